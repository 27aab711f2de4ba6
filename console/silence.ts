// Works out why a query reports no rows, from its status, its streams and the row counts of its plan.

import type { Prefixes } from "./terms";
import type { PlanNode, Query, Stream } from "./types";
import { counted, instant } from "./wording";

export interface Reason {
  text: string;
  /** The part of the plan that is to blame. */
  node?: PlanNode;
}

function rowsWithin(node: PlanNode): number {
  return node.inputs.reduce((sum, input) => sum + rowsWithin(input), node.rows);
}

/** The lowest parts of the plan that leave `node` empty. */
function culpritsOf(node: PlanNode, prefixes: Prefixes): Reason[] {
  if (node.rows > 0) return [];
  const detail = prefixes.within(node.detail);
  const blame = (text: string) => [{ text, node }];
  if (node.operator === "Pattern") return blame(`${node.changes > 0 ? "At the moment nothing" : "Nothing"} matches the pattern ${detail}.`);
  if (node.operator === "Merge") {
    // A part may be empty only because no key falls to it, so the fullest one speaks for a split query.
    const [fullest] = [...node.inputs].sort((one, other) => rowsWithin(other) - rowsWithin(one));
    return fullest ? culpritsOf(fullest, prefixes) : [];
  }
  if (node.operator === "Search") {
    const first = node.inputs.find((input) => input.operator === "Pattern" && input.rows === 0);
    return first ? culpritsOf(first, prefixes) : blame("The patterns have matches, but none leads to a solution.");
  }

  // What OPTIONAL, MINUS and NOT EXISTS look for may well be missing, and is only sought for the rows on their left.
  const isJoin = node.operator === "Join" || node.operator === "Match";
  const [left] = node.inputs;
  const needsAll = isJoin || node.operator === "Union" || (node.operator === "SemiJoin" && left?.rows !== 0);
  const below = (needsAll ? node.inputs : node.inputs.slice(0, 1)).flatMap((input) => culpritsOf(input, prefixes));
  if (below.length > 0 || !left) return below;
  if (left.detail.startsWith("shared by")) return blame("The patterns match, but not with the IRIs and literals that this query names.");
  if (isJoin) return blame(`Each pattern has matches, but none agree on their shared variables${detail && ` and pass ${detail}`}.`);
  return blame(`${node.operator} ${detail} leaves nothing of ${counted(left.rows, "row")}.`);
}

function waitingFor(stream: Stream): string {
  if (stream.publisher) return `It waits for the stream <${stream.name}>, which the query “${stream.publisher}” makes.`;
  if (stream.progress === null) return `It waits for the stream <${stream.name}>, which has had no element yet.`;
  if (stream.clock === "arrival") return `It waits for the next element of <${stream.name}>, or for its window to close.`;
  return (
    `It waits for the stream <${stream.name}>, which is complete only through ${instant(stream.progress)}. ` +
    "A window closes when a later element comes, or when the stream's setting “idle” runs out."
  );
}

/** `isStalled` says that the query's progress has stood still for some seconds. */
export function reasonsForSilence(query: Query, streams: Stream[], plan: PlanNode, prefixes: Prefixes, isStalled: boolean): Reason[] {
  if (query.state === "failed") return [{ text: `It has failed: ${query.error}` }];
  if (query.state === "paused") return [{ text: "It is paused." }];

  const missing = query.streams.filter((name) => !streams.some((stream) => stream.name === name));
  const others = streams.slice(0, 5).map((stream) => `<${stream.name}>`).join(", ") + (streams.length > 5 ? " and more" : "");
  if (missing.length > 0) return missing.map((name) => ({ text: `There is no stream <${name}>.${others && ` There are ${others}.`}` }));

  const inputs = streams.filter((stream) => query.streams.includes(stream.name));
  const reasons: Reason[] = [];
  const holder = inputs.find((stream) => stream.name === query.waitingOn);
  if (holder && (isStalled || query.evaluations === 0)) reasons.push({ text: waitingFor(holder) });
  if (query.elements === 0) {
    reasons.push({ text: "It has taken no element since it was registered." });
  } else if (query.evaluations > 0) {
    reasons.push(...culpritsOf(plan, prefixes));
    if (plan.rows > 0 && query.operator !== "RSTREAM") {
      const change = query.operator === "ISTREAM" ? "gains" : "loses";
      reasons.push({ text: `Its result has ${counted(plan.rows, "row")}, but ${query.operator} reports only what that ${change}.` });
    }
  }
  if (reasons.length === 0) reasons.push({ text: "It waits for its next evaluation." });
  for (const { name, late } of inputs.filter((stream) => stream.late > 0)) {
    reasons.push({ text: `<${name}> has dropped ${counted(late, "late element")}; its setting “lateness” allows for disorder.` });
  }
  return reasons;
}
