/** The text that the server parses. @param {Query} query @returns {string} */
export function toText(query: Query): string;
/** Answers a query once. @param {Query} query @param {Options} [options] @returns {Promise<Result>} */
export function run(query: Query, options?: Options): Promise<Result>;
/**
 * Registers a query that has a stream in From or With, and calls back with each report from now on.
 * @param {Query} query
 * @param {(report: Report) => unknown} onReport If it returns a promise, the next report waits for that.
 * @param {Options & {name?: string, replace?: boolean, fromEarliest?: boolean}} [options]
 * @returns {Promise<Subscription>}
 */
export function subscribe(query: Query, onReport: (report: Report) => unknown, options?: Options & {
    name?: string;
    replace?: boolean;
    fromEarliest?: boolean;
}): Promise<Subscription>;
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
    constructor(name: string, value?: Constant);
    name: string;
    value: Constant | undefined;
}
/** An element of Where. */
export class Element {
    /** @param {string} kind @param {unknown[]} parts */
    constructor(kind: string, parts: unknown[]);
    kind: string;
    parts: unknown[];
}
/** What the server has refused. `line` and `column` are places in `toText(query)`. */
export class WeirError extends Error {
    /** @param {{detail: string, status?: number, line?: number, column?: number}} problem */
    constructor(problem: {
        detail: string;
        status?: number;
        line?: number;
        column?: number;
    });
    status: number | undefined;
    line: number | undefined;
    column: number | undefined;
}
/** @type {Maker<Elements[]>} */
export const Group: Maker<Elements[]>;
/** @type {Maker<Elements[]>} */
export const Optional: Maker<Elements[]>;
/** @type {Maker<Elements[]>} */
export const Union: Maker<Elements[]>;
/** @type {Maker<[graph: string | Var, ...elements: Elements[]]>} */
export const Graph: Maker<[graph: string | Var, ...elements: Elements[]]>;
/** @type {Maker<[subject: Operand, predicate: Operand, object: Operand]>} */
export const Triple: Maker<[subject: Operand, predicate: Operand, object: Operand]>;
/** @type {Maker<[resource: Operand]>} */
export const Resources: Maker<[resource: Operand]>;
/** @type {Maker<[subject: Operand, predicate: Operand]>} */
export const ArcsOut: Maker<[subject: Operand, predicate: Operand]>;
/** @type {Maker<[object: Operand, predicate: Operand]>} */
export const ArcsIn: Maker<[object: Operand, predicate: Operand]>;
/** @type {Maker<[...values: (Constant | Constant[])[], variable: Var]>} */
export const In: Maker<[...values: (Constant | Constant[])[], variable: Var]>;
/** @type {Maker<[Operand, "==" | "!=" | "<" | "<=" | ">" | ">=", Operand] | [Operand, "=~" | "!~", RegExp]>} */
export const Filter: Maker<[Operand, "==" | "!=" | "<" | "<=" | ">" | ">=", Operand] | [Operand, "=~" | "!~", RegExp]>;
/** @type {Maker<[Operand, "+" | "-" | "*" | "/" | "%" | "concat", Operand, Var] | [Operand, "match", RegExp, Var]>} */
export const Fun: Maker<[Operand, "+" | "-" | "*" | "/" | "%" | "concat", Operand, Var] | [Operand, "match", RegExp, Var]>;
/** @type {Maker<[variable: Var]>} */
export const IsBound: Maker<[variable: Var]>;
export type Maker<Parts extends unknown[]> = {
    (...parts: Parts): Element;
    new (...parts: Parts): Element;
};
/**
 * A string between the delimiters is a resource.
 */
export type Constant = string | number | bigint | Date;
export type Operand = Constant | Var;
export type Elements = Element | Element[];
export type DataSource = string | {
    Stream: string;
    Window: string;
};
export type Query = {
    Prefix?: Record<string, string> | undefined;
    startDelimiter?: string | undefined;
    endDelimiter?: string | undefined;
    Select: Var[];
    From?: DataSource[] | undefined;
    With?: DataSource[] | undefined;
    Where: Elements[];
    Limit?: number | undefined;
    Distinct?: boolean | undefined;
    RDFResults?: boolean | undefined;
};
/**
 * It has `rows`, or with RDFResults the `head` and `results` of SPARQL JSON.
 */
export type Result = {
    rows: Record<string, string | number>[];
    head?: {
        vars: string[];
    } | undefined;
    results?: {
        bindings: Record<string, Record<string, string>>[];
    } | undefined;
};
export type Report = Result & {
    query: string;
    sequence: number;
    time: string;
};
export type Options = {
    /**
     * The server. By default, the one that this module came from, or else 127.0.0.1:8175.
     */
    url?: string | URL | undefined;
    token?: string | undefined;
};
export type Subscription = {
    /**
     * The query's name on the server.
     */
    name: string;
    /**
     * Settles when it has ended. It rejects if the query fails or is deleted.
     */
    done: Promise<void>;
    /**
     * Stops listening, and deletes the query unless it was given a name.
     */
    close: () => Promise<void>;
};
