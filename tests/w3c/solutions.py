"""Readers for the results of SELECT and ASK."""
import csv
import io
import json
import re
from dataclasses import dataclass, field
from xml.etree import ElementTree

from terms import NO_TERM, TERM, XSD, Graph, Row, Term, blank, iri, literal, term_of

RESULTS = "{http://www.w3.org/2005/sparql-results#}"
RESULT_SET = "http://www.w3.org/2001/sw/DataAccess/tests/result-set#"


@dataclass
class Solutions:
    variables: list[str] = field(default_factory=list)
    bindings: list[dict[str, Term]] = field(default_factory=list)
    boolean: bool | None = None

    def rows(self) -> list[Row]:
        return [tuple(row.get(name, NO_TERM) for name in sorted(self.variables)) for row in self.bindings]


def term_by_kind(kind: str, text: str, datatype: str, language: str) -> Term:
    return iri(text) if kind == "uri" else blank(text) if kind == "bnode" else literal(text, datatype, language)


def read_json(data: bytes) -> Solutions:
    document = json.loads(data)
    if "boolean" in document:
        return Solutions(boolean=document["boolean"])
    return Solutions(document["head"]["vars"], [
        {name: term_by_kind(term["type"], term["value"], term.get("datatype", ""), term.get("xml:lang", ""))
         for name, term in row.items()} for row in document["results"]["bindings"]])


def read_xml(data: bytes) -> Solutions:
    def term(element: ElementTree.Element) -> Term:
        return term_by_kind(element.tag.removeprefix(RESULTS), element.text or "", element.get("datatype", ""),
                            element.get("{http://www.w3.org/XML/1998/namespace}lang", ""))

    root = ElementTree.fromstring(data)
    if (boolean := root.findtext(RESULTS + "boolean")) is not None:
        return Solutions(boolean=boolean.strip() == "true")
    return Solutions([variable.attrib["name"] for variable in root.iter(RESULTS + "variable")],
                     [{binding.attrib["name"]: term(binding[0]) for binding in result}
                      for result in root.iter(RESULTS + "result")])


def read_csv(data: bytes) -> Solutions:
    names, *rows = csv.reader(io.StringIO(data.decode(), newline=""))
    return Solutions(names, [{name: blank(cell) if cell.startswith("_:") else literal(cell)
                              for name, cell in zip(names, row, strict=True)} for row in rows])


def read_tsv(data: bytes) -> Solutions:
    def term(cell: str) -> Term:
        if match := TERM.fullmatch(cell):
            return term_of(match)
        if cell in ("true", "false"):
            return literal(cell, XSD + "boolean")
        return literal(cell, XSD + ("double" if re.search("[eE]", cell) else "decimal" if "." in cell else "integer"))

    header, *rows = [line.split("\t") for line in data.decode().splitlines()]
    names = [name.removeprefix("?") for name in header]
    return Solutions(names, [{name: term(cell) for name, cell in zip(names, row, strict=True) if cell} for row in rows])


def read_result_set(graph: Graph) -> Solutions | None:
    """The older tests write solutions in RDF. None if the graph is a plain one."""
    for root in graph.instances(RESULT_SET + "ResultSet"):
        if (boolean := graph.one(root, RESULT_SET + "boolean")) != NO_TERM:
            return Solutions(boolean=boolean.text == "true")
        rows = sorted(graph.all(root, RESULT_SET + "solution"),
                      key=lambda row: int(graph.one(row, RESULT_SET + "index").text or 0))
        return Solutions([name.text for name in graph.all(root, RESULT_SET + "resultVariable")], [
            {graph.one(binding, RESULT_SET + "variable").text: graph.one(binding, RESULT_SET + "value")
             for binding in graph.all(row, RESULT_SET + "binding")} for row in rows])
    return None
