import { type Api, pathOf } from "../api";
import { element, patch } from "../dom";
import { Rates } from "../rates";
import type { Query } from "../types";
import { badge, type Column, heading, hint, link, links, table } from "../widgets";
import { bytes, count } from "../wording";
import { polled } from "./polled";

const columns: Column[] = [
  { title: "Name" },
  { title: "State" },
  { title: "Reads", class: "minor" },
  { title: "Publishes", class: "minor" },
  { title: "Rows/s", class: "number" },
  { title: "Reports", class: "number" },
  { title: "Memory", class: "number minor" },
];

export function stateOf(query: Query): HTMLElement {
  return badge(query.state === "running" && query.rows === 0 ? "silent" : query.state);
}

export function queriesView(api: Api): HTMLElement {
  const list = element("section", { class: "card" }, hint("Loading…"));
  const rates = new Rates();
  const refusal = polled(api, async () => {
    const queries = await api.get<Query[]>(pathOf("queries"));
    rates.note(queries.map((query) => [query.name, query.rows]));
    const rows = queries.map((query) => [
      link("queries", query.name),
      stateOf(query),
      links("streams", query.streams),
      query.publishes && link("streams", query.publishes),
      rates.of(query.name),
      count(query.reports),
      bytes(query.memoryBytes),
    ]);
    const none = hint("No query is registered yet. Write one, or start ", element("code", {}, "weir demo"), " for a city full of data.");
    patch(list, rows.length > 0 ? table("Queries", columns, rows) : none);
  });
  return element("div", {}, heading("Queries", element("a", { class: "button primary", href: "#/new" }, "New query")), refusal, list);
}
