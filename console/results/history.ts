import type { Report, Row } from "./report";

const mostRows = 50_000;
const mostReports = 10_000;

export interface Entry {
  sequence: number;
  time: string;
  /** In the order of the history's columns. */
  rows: Row[];
}

/** The latest reports of one query. */
export class History {
  readonly columns: string[] = [];
  entries: Entry[] = [];
  rowCount = 0;

  static of(answer: Report): History {
    const history = new History();
    history.add(1, answer);
    return history;
  }

  add(sequence: number, report: Report): Entry {
    // A row of XaLib names only what it binds, so a later report may bring another column.
    for (const name of report.columns) if (!this.columns.includes(name)) this.columns.push(name);
    const places = this.columns.map((name) => report.columns.indexOf(name));
    const isAligned = report.columns.every((name, index) => this.columns[index] === name);
    const rows = isAligned ? report.rows : report.rows.map((row) => places.map((place) => row[place]));
    const entry = { sequence, time: report.time, rows };
    this.entries.push(entry);
    this.rowCount += rows.length;
    if (this.rowCount > 1.2 * mostRows || this.entries.length > 1.2 * mostReports) this.trim();
    return entry;
  }

  private trim(): void {
    let dropped = 0;
    for (const entry of this.entries.slice(0, -1)) {
      if (this.rowCount <= mostRows && this.entries.length - dropped <= mostReports) break;
      this.rowCount -= entry.rows.length;
      dropped++;
    }
    this.entries = this.entries.slice(dropped);
  }
}
