import type { Term } from "../terms";
import type { History } from "./history";

/**
 * A spreadsheet runs a cell that starts with = + - or @, so such text gets an apostrophe. One that expects another
 * separator ignores the quotes, and starts a cell after each semicolon, tab or line break too.
 */
function guarded(text: string): string {
  const safe = text.replace(/(^|[;\t\r\n])(?=[ "]*[=+\-@＝＋－＠])/g, "$1'");
  return /[",;\t\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

function cell(term: Term | undefined): string {
  if (!term) return "";
  if (term.number !== undefined) return term.text;
  return guarded(term.kind === "blank" ? `_:${term.text}` : term.text);
}

function csvOf({ columns, entries }: History): string {
  const isTimed = entries.some((entry) => entry.time);
  const lines = [[...(isTimed ? ["report", "time"] : []), ...columns.map(guarded)].join()];
  for (const { sequence, time, rows } of entries) {
    const start = isTimed ? [sequence, guarded(time)] : [];
    for (const row of rows) lines.push([...start, ...columns.map((_, index) => cell(row[index]))].join());
  }
  // The byte order mark tells Excel that it is UTF-8.
  return `\uFEFF${lines.join("\r\n")}\r\n`;
}

export function downloadCsv(name: string, history: History): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([csvOf(history)], { type: "text/csv" }));
  link.download = `${name}.csv`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
