import type { Api } from "../api";
import { element, patch } from "../dom";
import { Prefixes } from "../terms";
import type { Query } from "../types";
import { button, hint, note, tools } from "../widgets";
import { Chart } from "./chart";
import { downloadCsv } from "./csv";
import { follow } from "./follow";
import { History } from "./history";
import { readReport } from "./report";
import { rowsOf } from "./rows";

const millisecondsBetweenDrawings = 250;

/** A query's reports as a chart and a table. They are drawn a few times a second, however fast they come. */
export function liveResults(api: Api, query: Query): HTMLElement {
  const prefixes = new Prefixes(query.text);
  const history = new History();
  const chart = new Chart(history, prefixes, api.signal);
  const rows = element("div", {}, hint("No rows yet."));
  const gap = element("div", { role: "status" });
  let isFrozen = false;
  let isDue = false;

  const drawRows = () => {
    if (!isFrozen && !api.signal.aborted && history.rowCount > 0) patch(rows, rowsOf(history, prefixes));
  };
  const draw = () => {
    isDue = false;
    if (isFrozen || api.signal.aborted) return;
    chart.draw();
    // Together in one frame they would hold up scrolling and typing.
    setTimeout(() => requestAnimationFrame(drawRows), millisecondsBetweenDrawings / 2);
  };
  const freeze = button("Freeze", () => {
    isFrozen = !isFrozen;
    freeze.textContent = isFrozen ? "Unfreeze" : "Freeze";
    draw();
  });

  void follow(api, query, {
    onReport(sequence, text) {
      chart.add(history.add(sequence, readReport(text, query.result)));
      if (!isDue) setTimeout(() => requestAnimationFrame(draw), millisecondsBetweenDrawings);
      isDue = true;
    },
    onGap() {
      const last = history.entries.at(-1)?.sequence;
      patch(gap, note("warn", `There is a gap after report ${last}: the server no longer has what followed it.`));
    },
  });
  return element("div", {}, tools(freeze, button("Download CSV", () => downloadCsv(query.name, history))), gap, chart.root, rows);
}
