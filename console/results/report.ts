// Reads SPARQL JSON, XaLib's rows and expanded JSON-LD into one shape. A graph is rows of three columns.

import { literal, type Term } from "../terms";
import type { ResultKind } from "../types";

export type Row = (Term | undefined)[];

export interface Report {
  /** Empty for a one-shot answer. */
  time: string;
  columns: string[];
  rows: Row[];
}

interface Binding {
  type: "uri" | "bnode" | "literal";
  value: string;
  datatype?: string;
  "xml:lang"?: string;
}

interface Solutions {
  time?: string;
  head?: { vars?: string[] };
  results?: { bindings: Record<string, Binding | undefined>[] };
  boolean?: boolean;
  rows?: Record<string, string | number | undefined>[];
}

interface Value {
  "@id"?: string;
  "@value"?: string;
  "@type"?: string;
  "@language"?: string;
}

type Subject = Record<string, unknown>;

const decimal = "http://www.w3.org/2001/XMLSchema#decimal";
const rdfType = "http://www.w3.org/1999/02/22-rdf-syntax-ns#type";
const generatedAt = "http://www.w3.org/ns/prov#generatedAtTime";

export function formatFor(kind: ResultKind): string {
  return kind === "graph" ? "jsonld" : "json";
}

export function readReport(text: string, kind: ResultKind): Report {
  return kind === "graph" ? readGraph(JSON.parse(text) as Subject | Subject[]) : readSolutions(JSON.parse(text) as Solutions);
}

function readSolutions({ time = "", head, results, boolean, rows }: Solutions): Report {
  if (boolean !== undefined) return { time, columns: ["answer"], rows: [[{ ...literal(String(boolean)), number: Number(boolean) }]] };
  if (rows) {
    const columns = [...new Set(rows.flatMap((each) => Object.keys(each)))];
    return { time, columns, rows: rows.map((each) => columns.map((name) => plainTerm(own(each, name)))) };
  }
  const columns = head?.vars ?? [];
  return { time, columns, rows: (results?.bindings ?? []).map((each) => columns.map((name) => boundTerm(own(each, name)))) };
}

/** A variable may be called `constructor`. */
function own<Member>(object: Record<string, Member>, name: string): Member | undefined {
  return Object.hasOwn(object, name) ? object[name] : undefined;
}

function boundTerm(binding: Binding | undefined): Term | undefined {
  if (!binding) return undefined;
  if (binding.type === "literal") return literal(binding.value, binding["xml:lang"] ?? binding.datatype);
  return { kind: binding.type === "uri" ? "iri" : "blank", text: binding.value };
}

/** XaLib writes only integers as numbers, and a decimal as a string. */
function plainTerm(value: string | number | undefined): Term | undefined {
  if (value === undefined) return undefined;
  return literal(String(value), typeof value === "number" || /^-?\d+\.\d+$/.test(value) ? decimal : undefined);
}

function resource(id: string): Term {
  return id.startsWith("_:") ? { kind: "blank", text: id.slice(2) } : { kind: "iri", text: id };
}

function readGraph(document: Subject | Subject[]): Report {
  const subjects = Array.isArray(document) ? document : (document["@graph"] as Subject[]);
  const time = Array.isArray(document) ? "" : ((document[generatedAt] as Value[] | undefined)?.[0]?.["@value"] ?? "");
  const rows: Row[] = [];
  for (const { "@id": id, ...properties } of subjects) {
    for (const [property, values] of Object.entries(properties)) {
      const start = [resource(id as string), resource(property === "@type" ? rdfType : property)];
      for (const value of [values].flat() as (Value | string)[]) rows.push([...start, objectOf(value)]);
    }
  }
  return { time, columns: ["subject", "predicate", "object"], rows };
}

function objectOf(value: Value | string): Term {
  if (typeof value === "string") return resource(value);
  return value["@id"] === undefined ? literal(value["@value"] ?? "", value["@language"] ?? value["@type"]) : resource(value["@id"]);
}
