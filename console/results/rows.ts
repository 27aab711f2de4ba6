import { type Child, element } from "../dom";
import type { Prefixes, Term } from "../terms";
import { type Column, hint, table } from "../widgets";
import { count, counted, instant } from "../wording";
import type { Entry, History } from "./history";
import type { Row } from "./report";

const mostShown = 100;
const longestCell = 500;

function cell(term: Term | undefined, prefixes: Prefixes): Child {
  if (!term) return "";
  let text = prefixes.term(term);
  if (Math.abs(term.number ?? 0) >= 0.1) text = text.replace(/(\.\d{4})\d+$/, "$1…");
  if (text.length > longestCell) text = `${text.slice(0, longestCell)}…`;
  const title = term.text.slice(0, 4 * longestCell) + (term.tag ? ` (${term.tag})` : "");
  return element("bdi", { class: term.kind, title }, text);
}

/** The rows of the latest reports, the newest report first. */
export function rowsOf(history: History, prefixes: Prefixes): HTMLElement {
  const shown: [Entry, Row][] = [];
  for (let index = history.entries.length - 1; shown.length < mostShown; index--) {
    const entry = history.entries[index];
    if (!entry) break;
    for (const row of entry.rows.slice(0, mostShown - shown.length)) shown.push([entry, row]);
  }
  const first = shown[0];
  if (!first) return hint("No rows.");

  const isTimed = first[0].time !== "";
  const columns: Column[] = history.columns.map((title, index) => ({
    title,
    class: shown.every(([, row]) => !row[index] || row[index].number !== undefined) ? "number" : undefined,
  }));
  if (isTimed) columns.unshift({ title: "Report", class: "number minor" }, { title: "Time" });
  const rows = shown.map(([entry, row]) => [
    ...(isTimed ? [count(entry.sequence), element("time", {}, instant(entry.time))] : []),
    ...history.columns.map((_, index) => cell(row[index], prefixes)),
  ]);
  const rest = history.rowCount > shown.length && hint(`${shown.length} of ${counted(history.rowCount, "row")}; the CSV has them all.`);
  return element("div", { class: "rows" }, table("Rows", columns, rows), rest);
}
