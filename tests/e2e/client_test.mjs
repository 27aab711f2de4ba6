// Run by test_languages.py, with the server's URL and a token.
import assert from "node:assert/strict";
import process from "node:process";
import { once } from "node:events";

const [first, token] = process.argv.slice(2);
const options = { url: first, token };
const source = await (await fetch(`${first}/weir.js`)).text();
const { Var, Triple, Optional, Filter, Fun, In, run, subscribe, WeirError } = await import(
  `data:text/javascript,${encodeURIComponent(source)}`
);
const send = (method, path, body) => fetch(first + path, { method, body, headers: { Authorization: `Bearer ${token}` } });

const [gauge, level, part] = ["gauge", "level", "part"].map((name) => new Var(name));
const hostile = 'a"b\\\n\u2028*/ 😀 \\u0022';
const values = { Select: [level, part], Where: [new In([hostile, 7n, new Date(0)], level), Optional(Fun(level, "match", /a(")|\//, part))] };
assert.deepEqual(await run(values, options), { rows: [{ level: hostile, part: '"' }, { level: 7 }, { level: "1970-01-01T00:00:00Z" }] });
await assert.rejects(run(values, { url: first }), { status: 401 });
await assert.rejects(run({ Select: [], Where: [Filter(level, "=", 1)] }, options), (error) => error instanceof WeirError && error.line === 2);

const query = {
  Prefix: { u: "urn:" },
  Select: [gauge, level],
  From: [{ Stream: "<gauges>", Window: "ELEMENTS 1" }],
  Where: [Triple(gauge, "<u:level>", level), Filter(level, ">", 1)],
};
const reports = [];
const until = async (count) => {
  while (reports.length < count) await new Promise((resolve) => setTimeout(resolve, 5));
};
const feed = (number) => send("POST", `/streams/gauges?time=${number}`, `<urn:g> <urn:level> ${number} .`);
const subscription = await subscribe(query, (report) => reports.push(report), options);
await feed(1);
await feed(2);
await until(2);
process.stdout.write("restart\n");
await once(process.stdin, "data");
process.stdin.destroy();
await feed(3);
await until(3);
assert.deepEqual(reports.map(({ sequence, rows }) => [sequence, rows]), [
  [1, []],
  [2, [{ gauge: "<u:g>", level: 2 }]],
  [3, [{ gauge: "<u:g>", level: 3 }]],
]);
assert.deepEqual([reports[2].query, reports[2].time], [subscription.name, "1970-01-01T00:00:00.003Z"]);
await subscription.close();
await subscription.done;
assert.equal((await send("GET", `/queries/${subscription.name}`)).status, 404);

const named = await subscribe(query, () => {}, { ...options, name: "kept" });
const ended = assert.rejects(named.done, { status: 404 });
await send("DELETE", "/queries/kept");
await ended;
