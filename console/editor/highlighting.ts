import { StreamLanguage, type StringStream } from "@codemirror/language";

import type { Language } from "../types";

const ofSparql = `a aggregate all as asc ask base bind by computed construct desc describe distinct dstream elements every exists
  filter from graph group having in istream limit minus named not now offset on optional order prefix query range reduced register
  rstream select service silent slide step stream to triples tumbling undef union values where window`;
const ofTequila = `${ofSparql} any else get import like match source use`;
const ofXalib = `ArcsIn ArcsOut Distinct Filter From Fun Graph Group In IsBound Limit Optional Prefix RDFResults Resources Select
  Stream Triple Union Var Where Window With const let new var`;

type Rule = readonly [pattern: RegExp, style: string];

const strings: Rule = [/^("(\\.|[^"\\])*"?|'(\\.|[^'\\])*'?)/, "string"];
const sparqlRules: Rule[] = [
  [/^#.*/, "comment"],
  strings,
  [/^(<[^<>"{}|^`\\\s]*>|(\p{L}[\p{L}\d_.-]*|_)?:([\p{L}\d_%:-]|\.(?=[\p{L}\d_]))*)/u, "url"],
  [/^[?$][\p{L}\d_]+/u, "variableName"],
  [/^(\d+(\.\d+)?[\wµ]*|P(?=[T\d])[\dTDHMSW.]+\b|true\b|false\b)/, "number"],
];
const xalibRules: Rule[] = [[/^\/\/.*/, "comment"], strings, [/^(\d+|true\b|false\b)/, "number"], [/^_\w*/, "variableName"]];

interface State {
  /** What closes the long string or comment that is open. */
  closer: string;
}

function skipToCloser(stream: StringStream, state: State): string {
  const style = state.closer === "*/" ? "comment" : "string";
  if (stream.skipTo(state.closer)) {
    stream.match(state.closer);
    state.closer = "";
  } else {
    stream.skipToEnd();
  }
  return style;
}

/** Only colours words. The server's parser finds the errors. */
export function highlightingOf(language: Language): StreamLanguage<State> {
  const isScript = language === "xalib";
  const keywords = new Set({ sparql: ofSparql, tequila: ofTequila, xalib: ofXalib }[language].toLowerCase().split(/\s+/));
  return StreamLanguage.define<State>({
    languageData: { commentTokens: { line: isScript ? "//" : "#" } },
    startState: () => ({ closer: "" }),
    token(stream, state) {
      if (!state.closer && stream.match(isScript ? /^\/\*/ : /^("{3}|'{3})/)) state.closer = isScript ? "*/" : stream.current();
      if (state.closer) return skipToCloser(stream, state);
      for (const [pattern, style] of isScript ? xalibRules : sparqlRules) if (stream.match(pattern)) return style;
      if (!stream.match(/^\w+/)) stream.next();
      else if (keywords.has(stream.current().toLowerCase())) return "keyword";
      else if (stream.peek() === "(") return "typeName";
      return null;
    },
  });
}
