// @ts-check
// XaLib queries as JavaScript objects, for browsers and Node.js 18 or later. A Weir server has this module at /weir.js.

/** @typedef {string | number | bigint | Date} Constant A string between the delimiters is a resource. */
/** @typedef {Constant | Var} Operand */
/** @typedef {Element | Element[]} Elements */
/** @typedef {string | {Stream: string, Window: string}} DataSource */

/**
 * @typedef {object} Query
 * @property {Record<string, string>} [Prefix]
 * @property {string} [startDelimiter]
 * @property {string} [endDelimiter]
 * @property {Var[]} Select
 * @property {DataSource[]} [From]
 * @property {DataSource[]} [With]
 * @property {Elements[]} Where
 * @property {number} [Limit]
 * @property {boolean} [Distinct]
 * @property {boolean} [RDFResults]
 */

/**
 * @typedef {object} Result It has `rows`, or with RDFResults the `head` and `results` of SPARQL JSON.
 * @property {Record<string, string | number>[]} rows
 * @property {{vars: string[]}} [head]
 * @property {{bindings: Record<string, Record<string, string>>[]}} [results]
 */

/** @typedef {Result & {query: string, sequence: number, time: string}} Report */

/**
 * @typedef {object} Options
 * @property {string | URL} [url] The server. By default, the one that this module came from, or else 127.0.0.1:8175.
 * @property {string} [token]
 */

/**
 * @typedef {object} Subscription
 * @property {string} name The query's name on the server.
 * @property {Promise<void>} done Settles when it has ended. It rejects if the query fails or is deleted.
 * @property {() => Promise<void>} close Stops listening, and deletes the query unless it was given a name.
 */

export class Var {
  /** @param {string} name @param {Constant} [value] Binds it from the start. */
  constructor(name, value) {
    this.name = name;
    this.value = value;
  }
}

/** An element of Where. */
export class Element {
  /** @param {string} kind @param {unknown[]} parts */
  constructor(kind, parts) {
    this.kind = kind;
    this.parts = parts;
  }
}

/** What the server has refused. `line` and `column` are places in `toText(query)`. */
export class WeirError extends Error {
  /** @param {{detail: string, status?: number, line?: number, column?: number}} problem */
  constructor(problem) {
    super(problem.detail);
    this.name = "WeirError";
    this.status = problem.status;
    this.line = problem.line;
    this.column = problem.column;
  }
}

/** @template {unknown[]} Parts @typedef {{(...parts: Parts): Element, new (...parts: Parts): Element}} Maker */

/** @param {string} kind @returns {any} A function that works with or without `new`. */
function maker(kind) {
  return function (/** @type {unknown[]} */ ...parts) {
    return new Element(kind, parts);
  };
}

/** @type {Maker<Elements[]>} */
export const Group = maker("Group");
/** @type {Maker<Elements[]>} */
export const Optional = maker("Optional");
/** @type {Maker<Elements[]>} */
export const Union = maker("Union");
/** @type {Maker<[graph: string | Var, ...elements: Elements[]]>} */
export const Graph = maker("Graph");
/** @type {Maker<[subject: Operand, predicate: Operand, object: Operand]>} */
export const Triple = maker("Triple");
/** @type {Maker<[resource: Operand]>} */
export const Resources = maker("Resources");
/** @type {Maker<[subject: Operand, predicate: Operand]>} */
export const ArcsOut = maker("ArcsOut");
/** @type {Maker<[object: Operand, predicate: Operand]>} */
export const ArcsIn = maker("ArcsIn");
/** @type {Maker<[...values: (Constant | Constant[])[], variable: Var]>} */
export const In = maker("In");
/** @type {Maker<[Operand, "==" | "!=" | "<" | "<=" | ">" | ">=", Operand] | [Operand, "=~" | "!~", RegExp]>} */
export const Filter = maker("Filter");
/** @type {Maker<[Operand, "+" | "-" | "*" | "/" | "%" | "concat", Operand, Var] | [Operand, "match", RegExp, Var]>} */
export const Fun = maker("Fun");
/** @type {Maker<[variable: Var]>} */
export const IsBound = maker("IsBound");

/** @param {unknown} value @param {Map<Var, string>} names Gains the variables that it meets. @returns {string} */
function write(value, names) {
  const list = (/** @type {unknown[]} */ items) => items.map((item) => write(item, names)).join(", ");
  if (typeof value === "string") return JSON.stringify(value);
  if (["number", "bigint", "boolean"].includes(typeof value) || value instanceof RegExp) return String(value);
  if (value instanceof Date) return `new Date("${value.toISOString()}")`;
  if (value instanceof Element) return `${value.kind}(${list(value.parts)})`;
  if (Array.isArray(value)) return `[${list(value)}]`;
  if (value instanceof Var) {
    const name = names.get(value) ?? `_${names.size + 1}`;
    names.set(value, name);
    return name;
  }
  if (typeof value !== "object" || value === null) throw new TypeError(`a query cannot hold ${String(value)}`);
  const members = Object.entries(value).filter(([, member]) => member !== undefined);
  return `{${members.map(([key, member]) => `${JSON.stringify(key)}: ${write(member, names)}`).join(", ")}}`;
}

/** The text that the server parses. @param {Query} query @returns {string} */
export function toText(query) {
  /** @type {Map<Var, string>} */
  const names = new Map();
  const object = write(query, names);
  const declarations = [...names].map(([{ name, value }, identifier]) => {
    const parts = value === undefined ? [name] : [name, value];
    return `var ${identifier} = new Var(${parts.map((part) => write(part, names)).join(", ")});\n`;
  });
  return `${declarations.join("")}q = ${object};\n`;
}

/** @param {Options} options @param {string} path @param {RequestInit} init @returns {Promise<Response>} */
async function request(options, path, init) {
  const home = import.meta.url.startsWith("http") ? new URL(".", import.meta.url) : "http://127.0.0.1:8175";
  const headers = new Headers(init.headers);
  if (options.token) headers.set("Authorization", `Bearer ${options.token}`);
  const response = await fetch(String(options.url ?? home).replace(/\/$/, "") + path, { ...init, headers });
  if (response.ok) return response;
  const isProblem = response.headers.get("Content-Type") === "application/problem+json";
  throw new WeirError(isProblem ? await response.json() : { detail: response.statusText, status: response.status });
}

/** @param {string} method @param {Query} query @returns {RequestInit} */
function sending(method, query) {
  return { method, body: toText(query), headers: { "Content-Type": "text/plain; charset=utf-8" } };
}

/** Answers a query once. @param {Query} query @param {Options} [options] @returns {Promise<Result>} */
export async function run(query, options = {}) {
  return (await request(options, "/sparql?language=xalib", sending("POST", query))).json();
}

/** @param {Response} response @returns {AsyncGenerator<Map<string, string>>} The fields of each server-sent event. */
async function* eventsOf(response) {
  const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let piece = await reader?.read(); piece && !piece.done; piece = await reader?.read()) {
    const blocks = (rest + piece.value).split("\n\n");
    rest = blocks.pop() ?? "";
    for (const block of blocks) {
      yield new Map(block.split("\n").map((line) => [line.split(":", 1)[0], line.slice(line.indexOf(":") + 2)]));
    }
  }
}

/**
 * Gives each report once and in order, across lost connections and restarts of the server.
 * @param {Options} options @param {string} path @param {string} text @param {number} last
 * @param {AbortSignal} signal @returns {AsyncGenerator<Report>}
 */
async function* reportsOf(options, path, text, last, signal) {
  for (let pause = 100; !signal.aborted; pause = Math.min(2 * pause, 5000)) {
    try {
      const status = await (await request(options, path, { signal })).json();
      if (status.text !== text) throw new WeirError({ detail: "the query was replaced" });
      if (status.error && status.reports <= last) throw new WeirError({ detail: `the query failed: ${status.error}` });
      const headers = { Accept: "text/event-stream", "Last-Event-ID": String(last) };
      for await (const event of eventsOf(await request(options, `${path}/results`, { headers, signal }))) {
        if (!event.has("id")) continue;
        last = Number(event.get("id"));
        pause = 100;
        yield JSON.parse(event.get("data") ?? "");
      }
    } catch (error) {
      if (error instanceof WeirError && (error.status ?? 0) < 500 && error.status !== 429) throw error;
    }
    if (!signal.aborted) await new Promise((resolve) => setTimeout(resolve, pause));
  }
}

/**
 * Registers a query that has a stream in From or With, and calls back with each report from now on.
 * @param {Query} query
 * @param {(report: Report) => unknown} onReport If it returns a promise, the next report waits for that.
 * @param {Options & {name?: string, replace?: boolean, fromEarliest?: boolean}} [options]
 * @returns {Promise<Subscription>}
 */
export async function subscribe(query, onReport, options = {}) {
  const from = options.fromEarliest ? "earliest" : "latest";
  const target = options.name ? `/queries/${encodeURIComponent(options.name)}` : "/queries";
  const response = await request(options, `${target}?language=xalib&from=${from}&replace=${Boolean(options.replace)}`,
    sending(options.name ? "PUT" : "POST", query));
  const { name, text, reports } = await response.json();
  const path = `/queries/${encodeURIComponent(name)}`;
  const stop = new AbortController();
  const listen = async () => {
    for await (const report of reportsOf(options, path, text, response.status === 201 ? 0 : reports, stop.signal)) {
      if (!stop.signal.aborted) await onReport(report);
    }
  };
  const close = async () => {
    if (stop.signal.aborted) return;
    stop.abort();
    if (!options.name) await request(options, path, { method: "DELETE" });
  };
  return { name, done: listen().finally(() => stop.signal.aborted || close().catch(() => {})), close };
}
