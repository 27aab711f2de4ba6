import type { Api } from "../api";
import { element } from "../dom";
import { Outcome } from "../outcome";
import { History } from "../results/history";
import { readReport, type Report, type Row } from "../results/report";
import { rowsOf } from "../results/rows";
import { Prefixes } from "../terms";
import { button, card, type Column, field, heading, hint, row, table } from "../widgets";
import { count } from "../wording";
import { dataBox } from "./data_box";

const mostGraphs = 500;
const columns: Column[] = [{ title: "Graph" }, { title: "Triples", class: "number" }, { title: "Actions" }];

// The empty groups list the graphs that have no triples.
const sizes = `SELECT ?graph (COUNT(?s) AS ?size) { { ?s ?p ?o } UNION {} UNION { GRAPH ?graph { ?s ?p ?o } } UNION { GRAPH ?graph {} } }
  GROUP BY ?graph ORDER BY ?graph LIMIT ${mostGraphs}`;

/** The parameter that selects a graph, or with no IRI the default graph. */
function selector(iri?: string): string {
  return iri ? `graph=${encodeURIComponent(iri)}` : "default";
}

async function select(api: Api, query: string, graph?: string): Promise<Report> {
  const path = `sparql?format=json${graph ? `&default-graph-uri=${encodeURIComponent(graph)}` : ""}`;
  const response = await api.send("POST", path, query, { "Content-Type": "application/sparql-query" });
  return readReport(await response.text(), "solutions");
}

function uploadBox(api: Api, onDone: () => void): HTMLElement {
  const name = element("input", { placeholder: "the default graph", spellcheck: "false", class: "wide" });
  const placeholder = "Paste RDF in any syntax, or drop files here. With no graph named above, quads keep their own graphs.";
  return dataBox("Add", placeholder, field("Graph IRI", name), async (data) => {
    const iri = name.value.trim().replace(/^<(.*)>$/, "$1");
    // A form carries the file's name, which tells its syntax. The browser's guess at its type is dropped.
    const form = new FormData();
    form.append("data", new Blob([data]), typeof data === "string" ? "text" : data.name);
    const response = await api.send("POST", iri ? `graphs?${selector(iri)}` : "graphs", form);
    onDone();
    return ["Stored.", ...(JSON.parse(response.headers.get("Weir-Warnings") ?? "[]") as string[])].join("\n");
  });
}

export function graphsView(api: Api): HTMLElement {
  const outcome = new Outcome();
  const list = element("section", { class: "card" }, hint("Loading…"));
  const sample = element("div");

  const rowOf = ([graph, size]: Row) => {
    const title = graph ? new Prefixes().term(graph) : "the default graph";
    const show = async () => {
      const triples = await select(api, "SELECT ?subject ?predicate ?object { ?subject ?predicate ?object } LIMIT 100", graph?.text);
      sample.replaceChildren(card(`The first triples of ${title}`, rowsOf(History.of(triples), new Prefixes())));
    };
    const remove = () => api.send("DELETE", `graphs?${selector(graph?.text)}`).then(refresh);
    const actions = row(
      button("Show", () => outcome.of(show)),
      button("Delete", () => confirm(`Delete all triples of ${title}?`) && outcome.of(remove), "danger"),
    );
    return [element("span", { class: "breakable" }, title), count(size?.number ?? 0), graph?.kind !== "blank" && actions];
  };
  const refresh = async (): Promise<void> => {
    const { rows } = await select(api, sizes);
    sample.replaceChildren();
    list.replaceChildren(table("Graphs", columns, rows.map(rowOf)));
    if (rows.length === mostGraphs) list.append(hint(`These are the first ${mostGraphs}.`));
  };
  const reload = () => void refresh().catch((error: unknown) => outcome.fail(error));
  reload();
  return element("div", {}, heading("Static data"), outcome.root, list, sample, card("Add data", uploadBox(api, reload)));
}
