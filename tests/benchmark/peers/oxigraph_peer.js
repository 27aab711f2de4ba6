// @ts-check
// Answers continuous queries with Oxigraph. peer_engines.py describes the input and the output.
"use strict";

const { readFileSync } = require("node:fs");
const { performance } = require("node:perf_hooks");
const process = require("node:process");
const { createInterface } = require("node:readline");
const { Store, namedNode } = require("oxigraph");

const N_TRIPLES = "application/n-triples";

/** @typedef {{time: number, triples: string[]}} StreamElement */
/** @typedef {{graph: string, file: string, range: number}} WindowSpec */
/** @typedef {{query: string, map: string, step: number, windows: WindowSpec[]}} Job */

/**
 * Leaves the triples as text: Oxigraph parses a batch much faster than it takes them as objects, one by one.
 * @param {string} file
 * @returns {StreamElement[]}
 */
function readElements(file) {
  /** @type {StreamElement[]} */
  const elements = [];
  for (const line of readFileSync(file, "utf8").trimEnd().split("\n")) {
    const graphStart = line.lastIndexOf(" <urn:");
    if (graphStart >= 0) {
      elements[elements.length - 1].triples.push(line.slice(0, graphStart) + " .\n");
    } else {
      const [second, microseconds] = line.split('"')[1].slice(0, -1).split(".");
      elements.push({ time: Date.parse(second + "Z") * 1000 + Number(microseconds), triples: [] });
    }
  }
  return elements;
}

/** A named graph that follows a stream. A triple stays until its last copy has left. */
class SlidingGraph {
  /** @type {Map<string, number>} */
  #copies = new Map();
  #entered = 0;
  #left = 0;

  /**
   * @param {WindowSpec} spec
   * @param {StreamElement[]} elements
   */
  constructor(spec, elements) {
    this.spec = spec;
    this.elements = elements;
  }

  /**
   * @param {Store} store
   * @param {number} time
   */
  moveTo(store, time) {
    let added = "";
    let removed = "";
    while (this.#entered < this.elements.length && this.elements[this.#entered].time <= time) {
      for (const triple of this.elements[this.#entered++].triples) if (this.#count(triple, 1) === 1) added += triple;
    }
    while (this.#left < this.#entered && this.elements[this.#left].time <= time - this.spec.range) {
      for (const triple of this.elements[this.#left++].triples) if (this.#count(triple, -1) === 0) removed += triple;
    }
    if (added) store.load(added, { format: N_TRIPLES, to_graph_name: namedNode(this.spec.graph) });
    if (removed) store.update(`DELETE DATA { GRAPH <${this.spec.graph}> { ${removed} } }`);
  }

  /**
   * @param {string} triple
   * @param {number} change
   */
  #count(triple, change) {
    const copies = (this.#copies.get(triple) ?? 0) + change;
    if (copies === 0) this.#copies.delete(triple);
    else this.#copies.set(triple, copies);
    return copies;
  }
}

/**
 * @param {StreamElement[]} elements
 * @param {number} step
 */
function evaluationTimes(elements, step) {
  return [...new Set(elements.map(({ time }) => (step === 0 ? time : time + ((step - (time % step)) % step))))];
}

/** @param {Job} job */
function run(job) {
  const store = new Store();
  store.load(readFileSync(job.map, "utf8"), { format: N_TRIPLES });
  const start = performance.now();
  /** @type {Map<string, StreamElement[]>} */
  const streams = new Map();
  const graphs = job.windows.map((spec) => {
    const elements = streams.get(spec.file) ?? readElements(spec.file);
    streams.set(spec.file, elements);
    return new SlidingGraph(spec, elements);
  });
  const results = evaluationTimes(graphs[0].elements, job.step).map((time) => {
    for (const graph of graphs) graph.moveTo(store, time);
    const table = String(store.query(job.query, { results_format: "text/tab-separated-values" }));
    return `@${time}${table.slice(table.indexOf("\n"))}`;
  });
  return { seconds: (performance.now() - start) / 1000, results };
}

/**
 * @param {string} line
 * @returns {Job}
 */
function readJob(line) {
  const [queryFile, map, step, ...rest] = line.split("\t");
  const windows = [];
  for (let at = 0; at < rest.length; at += 3) {
    windows.push({ graph: rest[at], file: rest[at + 1], range: Number(rest[at + 2]) });
  }
  return { query: readFileSync(queryFile, "utf8"), map, step: Number(step), windows };
}

createInterface({ input: process.stdin }).on("line", (line) => {
  const { seconds, results } = run(readJob(line));
  process.stdout.write(`${results.join("")}=${seconds}\n`);
});
