// The nodes of a cluster, and what runs where.

import type { Api } from "../api";
import { type Child, element, patch } from "../dom";
import type { Cluster, ClusterNode, Query } from "../types";
import { badge, type Column, facts, heading, hint, link, table } from "../widgets";
import { count, counted } from "../wording";
import { polled } from "./polled";

const columns: Column[] = [{ title: "Node" }, { title: "Runs" }];

function tally(names: string[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
  return counts;
}

/** Each name once, as `describe` gives it with how often it occurs. */
function listOf(names: string[], describe: (name: string, times: number) => Child[]): HTMLElement {
  const items = [...tally(names)].flatMap(([name, times], index) => [index > 0 && ", ", ...describe(name, times)]);
  return element("span", { class: "names" }, ...items);
}

function aside(text: string): HTMLElement {
  return element("span", { class: "aside" }, `(${text})`);
}

/** Where a query runs. Nothing on a single server. */
export function placeOf({ nodes, partitions = 1 }: Query): Child {
  if (!nodes) return undefined;
  if (nodes.length === 0) return "no node";
  return listOf(nodes, (name, parts) => [element("a", { href: "#/cluster" }, name), ...(partitions > 1 ? [" ", aside(counted(parts, "part"))] : [])]);
}

function rowOf(node: ClusterNode, partitions: Map<string, number>): Child[] {
  const queries = listOf([...node.queries].sort(), (name, parts) => {
    const all = partitions.get(name) ?? 1;
    return [link("queries", name), ...(all > 1 ? [" ", aside(`${parts} of ${all} parts`)] : [])];
  });
  const roles = (node.self ? ["answering"] : []).concat(node.coordinator ? ["coordinator"] : []);
  return [
    element("span", { class: "names" }, node.name, ...roles.flatMap((role) => [" ", badge(role)])),
    node.queries.length > 0 ? queries : element("span", { class: "aside" }, "no query"),
  ];
}

export function clusterView(api: Api): HTMLElement {
  const [state, summary] = [element("span"), element("div")];
  const list = element("section", { class: "card" }, hint("Loading…"));
  const refusal = polled(api, async () => {
    const cluster = await api.get<Cluster>("cluster");
    if (cluster.name === null) return patch(list, hint("This server is not part of a cluster."));
    const partitions = tally(cluster.nodes.flatMap((node) => node.queries));
    patch(state, badge(cluster.ready ? "ready" : "not ready"));
    patch(summary, facts({ Name: cluster.name, "Answering node": cluster.node, "Log position": count(cluster.position), Checkpoint: count(cluster.checkpoint) }));
    patch(
      list,
      table("Nodes", columns, cluster.nodes.map((node) => rowOf(node, partitions))),
      hint("The coordinator also runs the sources, sinks and observers."),
    );
  });
  return element("div", {}, heading("Cluster", state), refusal, summary, list);
}
