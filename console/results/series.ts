import type { Prefixes } from "../terms";
import type { Entry } from "./history";

export const mostLines = 12;
const mostPoints = 1200;
const pointsInASecond = 10;

/** What to draw: a column's numbers, or else the count of rows, with a line for each value of some other columns. */
export interface Choice {
  measure: number | null;
  split: number[];
}

interface Point {
  seconds: number;
  totals: Map<string, { sum: number; count: number }>;
}

/** Lines over time. Values that fall on one line within a tenth of a second are averaged. */
export class Series {
  /** Whether there are more lines than are drawn. */
  isCrowded = false;
  private readonly lastSeen = new Map<string, number>();
  private readonly points: Point[] = [];

  constructor(
    readonly choice: Choice,
    private readonly title: string,
    private readonly prefixes: Prefixes,
  ) {}

  get labels(): string[] {
    return [...this.lastSeen.keys()].sort();
  }

  add({ time, rows }: Entry): void {
    const seconds = Math.floor((Date.parse(time) * pointsInASecond) / 1000) / pointsInASecond;
    if (Number.isNaN(seconds)) return;
    const point = this.pointAt(seconds);
    const { measure, split } = this.choice;
    if (measure === null) return this.put(point, this.title, rows.length);
    for (const row of rows) {
      const value = row[measure]?.number;
      if (value === undefined) continue;
      const names = split.map((column) => (row[column] ? this.prefixes.term(row[column]) : "unbound"));
      this.put(point, names.join(" ").slice(0, 200) || this.title, value);
    }
  }

  /** The times, and then each line. */
  data(): [number[], ...(number | null)[][]] {
    const line = (label: string) =>
      this.points.map((point) => {
        const total = point.totals.get(label);
        return total ? total.sum / total.count : null;
      });
    return [this.points.map((point) => point.seconds), ...this.labels.map(line)];
  }

  private pointAt(seconds: number): Point {
    const last = this.points.at(-1);
    if (last && last.seconds >= seconds) return last;
    const point = { seconds, totals: new Map() };
    this.points.push(point);
    if (this.points.length > mostPoints) {
      const left = this.points.shift();
      for (const [label, seen] of this.lastSeen) if (seen === left?.seconds) this.lastSeen.delete(label);
    }
    return point;
  }

  private put(point: Point, label: string, value: number): void {
    if (!this.lastSeen.has(label) && this.lastSeen.size === mostLines) {
      this.isCrowded = true;
      return;
    }
    this.lastSeen.set(label, point.seconds);
    const total = point.totals.get(label) ?? { sum: 0, count: 0 };
    point.totals.set(label, { sum: total.sum + value, count: total.count + 1 });
  }
}
