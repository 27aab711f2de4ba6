export interface Term {
  kind: "iri" | "blank" | "literal";
  text: string;
  /** If it is a literal of a numeric datatype. */
  number?: number;
  /** Its datatype or language. */
  tag?: string;
}

const numericType = /^http:\/\/www\.w3\.org\/2001\/XMLSchema#(decimal|double|float|\w*(integer|long|int|short|byte))$/i;
const numeral = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

export function literal(text: string, tag?: string): Term {
  const term: Term = tag ? { kind: "literal", text, tag } : { kind: "literal", text };
  if (tag && numericType.test(tag) && numeral.test(text) && Number.isFinite(Number(text))) term.number = Number(text);
  return term;
}

/** Shortens IRIs by the prefixes that a query declares. */
export class Prefixes {
  private readonly declared: [prefix: string, namespace: string][];

  constructor(query = "") {
    const found = query.matchAll(/\bprefix\s+([\w.-]*:)\s*<([^>\s]+)>/gi);
    this.declared = Array.from(found, ([, prefix = "", namespace = ""]) => [prefix, namespace]);
    this.declared.push(["rdf:", "http://www.w3.org/1999/02/22-rdf-syntax-ns#"], ["xsd:", "http://www.w3.org/2001/XMLSchema#"]);
    this.declared.sort((a, b) => b[1].length - a[1].length);
  }

  iri(iri: string): string {
    const found = this.declared.find(([, namespace]) => iri.startsWith(namespace));
    return found ? found[0] + iri.slice(found[1].length) : `<${iri}>`;
  }

  /** For a line of a plan. */
  within(text: string): string {
    return text.replace(/<([^<>\s]+)>/g, (_, iri: string) => this.iri(iri));
  }

  term(term: Term): string {
    if (term.kind === "iri") return this.iri(term.text);
    return term.kind === "blank" ? `_:${term.text}` : term.text;
  }
}
