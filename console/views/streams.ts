import { type Api, pathOf } from "../api";
import { element, patch } from "../dom";
import { Outcome } from "../outcome";
import { Rates } from "../rates";
import type { Receipt, Stream } from "../types";
import { card, type Column, facts, field, heading, hint, link, links, table, tools } from "../widgets";
import { bytes, count, counted, instant } from "../wording";
import { dataBox } from "./data_box";
import { polled } from "./polled";
import { deleteButton } from "./removal";

const latestShown = 10;
const longestElement = 4000;

const columns: Column[] = [
  { title: "Name" },
  { title: "Elements/s", class: "number" },
  { title: "Elements", class: "number minor" },
  { title: "Late", class: "number" },
  { title: "Progress" },
  { title: "Read by", class: "minor" },
];

function typeOf(data: string | File): string {
  if (typeof data === "string") return "text/plain; charset=utf-8";
  return /\.csv$/i.test(data.name) ? "text/csv" : "application/octet-stream";
}

function feedBox(api: Api, name: string | HTMLInputElement): HTMLElement {
  const placeholder = "Paste RDF in any syntax, or JSON or CSV if the stream has a mapping. Or drop files here.";
  return dataBox("Feed", placeholder, typeof name !== "string" && field("Stream", name), async (data) => {
    const stream = typeof name === "string" ? name : name.value.trim();
    if (!stream) throw new Error("Name the stream. It is created if need be.");
    const response = await api.send("POST", pathOf("streams", stream), data, { "Content-Type": typeOf(data) });
    const { elements, triples, late, warnings = [] } = (await response.json()) as Receipt;
    const accepted = `Accepted ${counted(elements, "element")} with ${counted(triples, "triple")}`;
    return [late > 0 ? `${accepted}; ${count(late)} came too late.` : `${accepted}.`, ...warnings].join("\n");
  });
}

export function streamsView(api: Api): HTMLElement {
  const list = element("section", { class: "card" }, hint("Loading…"));
  const rates = new Rates();
  const refusal = polled(api, async () => {
    const streams = await api.get<Stream[]>(pathOf("streams"));
    rates.note(streams.map((stream) => [stream.name, stream.elements]));
    const rows = streams.map((stream) => [
      link("streams", stream.name),
      rates.of(stream.name),
      count(stream.elements),
      count(stream.late),
      element("time", {}, instant(stream.progress)),
      links("queries", stream.readers),
    ]);
    patch(list, rows.length > 0 ? table("Streams", columns, rows) : hint("There is no stream yet. Feeding one creates it."));
  });
  const feed = card("Feed a stream", feedBox(api, element("input", { spellcheck: "false" })));
  return element("div", {}, heading("Streams"), refusal, list, feed);
}

function factsOf(stream: Stream, rate: string): HTMLElement {
  return facts({
    "Elements/s": rate,
    Elements: count(stream.elements),
    Triples: count(stream.triples),
    Late: count(stream.late),
    Clock: stream.clock ?? "not yet set",
    Lateness: stream.buffered > 0 ? `${stream.lateness}, ${count(stream.buffered)} waiting` : stream.lateness,
    Retained: `${count(stream.retained)} in ${bytes(stream.retainedBytes)}`,
    "Read by": stream.readers.length > 0 && links("queries", stream.readers),
    "Made by": stream.publisher && link("queries", stream.publisher),
    Progress: instant(stream.progress),
  });
}

/** As TriG, the newest first. Only the end of an element's graph is a brace at the start of a line. */
async function latestOf(api: Api, stream: Stream): Promise<string[]> {
  const limit = Math.min(latestShown, stream.retained);
  if (limit === 0) return [];
  const response = await api.send("GET", `${pathOf("streams", stream.name)}/elements?after=${stream.lastSequence - limit}&limit=${limit}`);
  const elements = (await response.text()).split(/(?<=^}\n)/m).reverse();
  return elements.map((text) => (text.length > longestElement ? `${text.slice(0, longestElement)}…` : text.trim()));
}

export function streamView(api: Api, name: string): HTMLElement {
  const [summary, outcome, rates] = [element("div"), new Outcome(), new Rates()];
  const latest = element("div", { class: "scroll elements", tabindex: "0", role: "group", "aria-label": "Elements" });
  const feed = card("Feed it", feedBox(api, name));
  const freeze = element("input", { type: "checkbox" });
  const refusal = polled(api, async () => {
    const stream = await api.get<Stream>(pathOf("streams", name));
    rates.note([[name, stream.elements]]);
    patch(summary, factsOf(stream, rates.of(name)));
    feed.hidden = stream.publisher !== null;
    // A fast stream may have dropped them since its status was read; the next round will do.
    const elements = freeze.checked ? undefined : await latestOf(api, stream).catch(() => undefined);
    if (elements) patch(latest, ...elements.map((text) => element("pre", {}, text)), elements.length === 0 && hint("None is retained."));
  });
  const top = heading(name, deleteButton(api, "streams", name, outcome));
  return element("div", {}, top, refusal, outcome.root, summary, card("Latest elements", tools(field("Freeze", freeze)), latest), feed);
}
