// One query: its results, why it has none, its plan and its text.

import { type Api, pathOf } from "../api";
import { element, patch } from "../dom";
import { Editor } from "../editor/editor";
import { Outcome } from "../outcome";
import { liveResults } from "../results/live";
import { type Reason, reasonsForSilence } from "../silence";
import { Prefixes } from "../terms";
import type { PlanNode, Query, Stream } from "../types";
import { addressOf, button, card, facts, heading, link, links, note, row } from "../widgets";
import { bytes, count, counted, instant } from "../wording";
import { placeOf } from "./cluster";
import { polled } from "./polled";
import { stateOf } from "./queries";
import { deleteButton } from "./removal";

const millisecondsToSilence = 5000;

/** Tells whether a value has stayed the same for a while. */
class Stillness {
  private value: unknown;
  private since = performance.now();

  has(value: unknown): boolean {
    if (value !== this.value) this.since = performance.now();
    this.value = value;
    return performance.now() - this.since > millisecondsToSilence;
  }
}

function treeOf(node: PlanNode, prefixes: Prefixes, reasons: Reason[]): HTMLElement {
  // A browser would break a line after a variable's question mark.
  const words = prefixes.within(node.detail).split(" ").flatMap((word) => [" ", element("code", {}, word)]);
  const line = element(
    "div",
    { class: reasons.some((reason) => reason.node === node) ? "step culprit" : "step" },
    element("span", {}, element("b", {}, node.operator), ...words),
    element("span", { class: "count" }, counted(node.rows, "row")),
  );
  const inputs = node.inputs.map((input) => treeOf(input, prefixes, reasons));
  return element("li", {}, line, inputs.length > 0 && element("ul", {}, ...inputs));
}

function factsOf(query: Query): HTMLElement {
  return facts({
    Reads: links("streams", query.streams),
    Publishes: query.publishes && link("streams", query.publishes),
    "Runs on": placeOf(query),
    Operator: query.operator,
    Elements: count(query.elements),
    Reports: count(query.reports),
    Rows: count(query.rows),
    Memory: bytes(query.memoryBytes),
    Progress: instant(query.progress),
  });
}

export function queryView(api: Api, name: string): HTMLElement {
  const path = pathOf("queries", name);
  const outcome = new Outcome();
  const toggle = button("Pause", () => outcome.of(() => api.send("POST", `${path}/${toggle.textContent?.toLowerCase()}`)));
  const edit = element("a", { class: "button", href: addressOf("edit", name) }, "Edit");
  const [state, summary, results, text, warnings] = [element("span"), element("div"), element("div"), element("div"), element("div")];
  const silence = element("div", { class: "silence", role: "status" });
  const tree = element("ul", { class: "plan" });
  const [rows, progress] = [new Stillness(), new Stillness()];
  let shown: { text: string; stop: AbortController } | undefined;

  const refusal = polled(api, async () => {
    const query = await api.get<Query>(path);
    if (shown?.text !== query.text) {
      shown?.stop.abort();
      shown = { text: query.text, stop: new AbortController() };
      const whileSame = api.until(shown.stop.signal);
      results.replaceChildren(liveResults(whileSame, query));
      text.replaceChildren(new Editor(query.text.trimEnd(), query.language, whileSame.signal).root);
    }
    patch(state, stateOf(query));
    patch(summary, factsOf(query));
    patch(toggle, query.state === "paused" ? "Resume" : "Pause");
    toggle.disabled = query.state === "failed";
    // A node that is out of touch with its cluster has all of the above, but no plan.
    const plan = await api.get<PlanNode>(`${path}/plan`);
    const prefixes = new Prefixes(query.text);
    const isStalled = progress.has(query.progress);
    const isSilent = rows.has(query.rows) || query.rows === 0 || query.state !== "running";
    const reasons = isSilent ? reasonsForSilence(query, await api.get<Stream[]>(pathOf("streams")), plan, prefixes, isStalled) : [];
    const why = element("ul", {}, ...reasons.map((reason) => element("li", {}, reason.text)));
    patch(silence, isSilent && element("div", { class: "note warn" }, element("h2", {}, "Why it is silent"), why));
    // The reasons say which streams are missing now, and the warnings only which were at the registration.
    const lasting = query.warnings.filter((warning) => !/^the stream .* does not exist yet/.test(warning));
    patch(warnings, ...lasting.map((warning) => note("warn", warning)));
    patch(tree, treeOf(plan, prefixes, reasons));
  });

  const top = heading(name, state, row(toggle, edit, deleteButton(api, "queries", name, outcome)));
  const details = element("div", { class: "columns" }, card("Text", warnings, text), card("Plan", tree));
  return element("div", {}, top, refusal, outcome.root, summary, silence, card("Results", results), details);
}
