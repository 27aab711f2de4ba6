import { type Api, pathOf } from "../api";
import { element, patch } from "../dom";
import { Rates } from "../rates";
import type { Query } from "../types";
import { badge, type Column, heading, hint, link, links, table } from "../widgets";
import { bytes, count } from "../wording";
import { placeOf } from "./cluster";
import { polled } from "./polled";

function columnsFor(isCluster: boolean): Column[] {
  // On a narrow screen the nodes take the place of the counts.
  const counts = isCluster ? "number minor" : "number";
  return [
    { title: "Name" },
    { title: "State" },
    ...(isCluster ? [{ title: "Runs on" }] : []),
    { title: "Reads", class: "minor" },
    { title: "Publishes", class: "minor" },
    { title: "Rows/s", class: counts },
    { title: "Reports", class: counts },
    { title: "Memory", class: "number minor" },
  ];
}

export function stateOf(query: Query): HTMLElement {
  return badge(query.state === "running" && query.rows === 0 ? "silent" : query.state);
}

export function queriesView(api: Api): HTMLElement {
  const list = element("section", { class: "card" }, hint("Loading…"));
  const rates = new Rates();
  const refusal = polled(api, async () => {
    const queries = await api.get<Query[]>(pathOf("queries"));
    rates.note(queries.map((query) => [query.name, query.rows]));
    const isCluster = queries.some((query) => query.nodes);
    const rows = queries.map((query) => [
      link("queries", query.name),
      stateOf(query),
      ...(isCluster ? [placeOf(query)] : []),
      links("streams", query.streams),
      query.publishes && link("streams", query.publishes),
      rates.of(query.name),
      count(query.reports),
      bytes(query.memoryBytes),
    ]);
    const none = hint("No query is registered yet. Write one, or start ", element("code", {}, "weir demo"), " for a city full of data.");
    patch(list, rows.length > 0 ? table("Queries", columnsFor(isCluster), rows) : none);
  });
  return element("div", {}, heading("Queries", element("a", { class: "button primary", href: "#/new" }, "New query")), refusal, list);
}
