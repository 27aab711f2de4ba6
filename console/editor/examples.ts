// The demo's own queries, so they run as they are under `weir demo`.

import humidity from "../../demo/humidity.xalib";
import routes from "../../demo/routes.tql";
import speeding from "../../demo/speeding.rq";
import temperature from "../../demo/temperature.rq";
import traffic from "../../demo/traffic.rq";
import type { Language } from "../types";

export interface Example {
  title: string;
  language: Language;
  text: string;
}

/** Under another name, a copy does not clash with the demo's query or its stream. */
function copyOf(text: string): string {
  return text.replace(/^(REGISTER \w+ <?)/m, "$1my-");
}

export const examples: Example[] = [
  { title: "C-SPARQL: traffic by district", language: "sparql", text: copyOf(traffic) },
  { title: "CQELS: temperatures", language: "sparql", text: copyOf(temperature) },
  { title: "RSP-QL: a stream of offences", language: "sparql", text: copyOf(speeding) },
  { title: "Tequila: load along each route", language: "tequila", text: copyOf(routes) },
  { title: "XaLib: humidity", language: "xalib", text: copyOf(humidity) },
];
