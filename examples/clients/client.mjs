// Registers a query, sends readings and prints the alerts. Usage: node client.mjs [URL]
import process from "node:process";
import { createInterface } from "node:readline";
import { Readable } from "node:stream";

const weir = process.argv[2] ?? "http://127.0.0.1:8175";
const query = "SELECT ?bar WHERE { STREAM <boilers> [RANGE 1m] { ?boiler <urn:pressure> ?bar FILTER(?bar > 12) } }";

/**
 * @param {string} path
 * @param {RequestInit} options
 */
async function send(path, options) {
  const reply = await fetch(weir + path, options);
  if (!reply.ok) throw new Error(await reply.text());
  return reply;
}

await send("/queries/overload", { method: "PUT", body: query });
// In a browser, `new EventSource(url)` does this, and reconnects with no gap.
const events = await send("/queries/overload/results", { headers: { Accept: "text/event-stream" } });
for (const pressure of [11.2, 12.4, 11.9, 13.1]) {
  await send("/streams/boilers", { method: "POST", body: `<urn:boiler:1> <urn:pressure> ${pressure} .` });
}

for await (const line of createInterface(Readable.from(events.body ?? []))) {
  if (!line.startsWith("data:")) continue;
  const report = JSON.parse(line.slice("data:".length));
  for (const row of report.results.bindings) console.log(`alert ${report.sequence}: ${row.bar.value} bar`);
  if (report.sequence === 2) break;
}

await send("/queries/overload", { method: "DELETE" });
