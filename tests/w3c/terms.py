"""RDF terms, and readers for them that share no code with the program under test."""
import logging
import re
from typing import NamedTuple

import rdflib

XSD = "http://www.w3.org/2001/XMLSchema#"
RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"

# rdflib would rewrite "01" as "1", and log each ill-typed literal.
rdflib.NORMALIZE_LITERALS = False
logging.getLogger("rdflib").setLevel(logging.ERROR)


class Term(NamedTuple):
    kind: str
    text: str
    datatype: str = ""
    language: str = ""


Row = tuple[Term, ...]
NO_TERM = Term("none", "")


def iri(text: str) -> Term:
    return Term("iri", text)


def blank(label: str) -> Term:
    return Term("blank", label)


def literal(text: str, datatype: str = "", language: str = "") -> Term:
    """RDF 1.1 Concepts 3.3: a simple literal is an xsd:string, and a tag may be put in lower case."""
    return Term("literal", text, "" if language or datatype == XSD + "string" else datatype, language.lower())


TERM = re.compile(r'<([^>]*)>|_:([^\s<"]*[^\s<".])|"((?:[^"\\]|\\.)*)"(?:\^\^<([^>]*)>|@([\w-]+))?')
ESCAPE = re.compile(r"\\(?:u(.{4})|U(.{8})|(.))")
ESCAPED = dict(zip("tbnrf\"'\\", "\t\b\n\r\f\"'\\"))


def unescape(text: str) -> str:
    return ESCAPE.sub(lambda match: ESCAPED[match[3]] if match[3] else chr(int(match[1] or match[2], 16)), text)


def term_of(match: re.Match[str]) -> Term:
    if match[1] is not None:
        return iri(unescape(match[1]))
    return blank(match[2]) if match[2] else literal(unescape(match[3]), unescape(match[4] or ""), match[5] or "")


def read_nquads(text: str) -> list[Row]:
    """Rows of subject, predicate, object and graph."""
    quads: set[Row] = set()
    for line in re.split(r"[\r\n]+", text):
        if line.strip() and not line.lstrip().startswith("#"):
            terms = [term_of(match) for match in TERM.finditer(line)]
            if len(terms) not in (3, 4):
                raise ValueError(f"not N-Quads: {line}")
            quads.add((*terms, NO_TERM)[:4])
    return sorted(quads)


def read_graph(data: bytes, syntax: str, base: str) -> list[Row]:
    """Rows as from read_nquads, all in the default graph. `syntax` is rdflib's name for it."""
    def convert(node: object) -> Term:
        if isinstance(node, rdflib.Literal):
            return literal(str(node), str(node.datatype or ""), node.language or "")
        return blank(str(node)) if isinstance(node, rdflib.BNode) else iri(str(node))

    graph = rdflib.Graph()
    graph.parse(data=data, format=syntax, publicID=base)
    return sorted({(*map(convert, triple), NO_TERM) for triple in graph})


class Graph:
    """Triples to walk through."""

    def __init__(self, triples: list[Row]) -> None:
        self.triples = triples
        self._objects: dict[tuple[Term, str], list[Term]] = {}
        for subject, predicate, value, _ in triples:
            self._objects.setdefault((subject, predicate.text), []).append(value)

    def all(self, subject: Term, predicate: str) -> list[Term]:
        return self._objects.get((subject, predicate), [])

    def one(self, subject: Term, predicate: str) -> Term:
        return next(iter(self.all(subject, predicate)), NO_TERM)

    def members(self, subject: Term, predicate: str) -> list[Term]:
        """The members of the list that the subject has under the predicate."""
        members = []
        cell = self.one(subject, predicate)
        while self.all(cell, RDF + "first"):
            members.append(self.one(cell, RDF + "first"))
            cell = self.one(cell, RDF + "rest")
        return members

    def instances(self, type_iri: str) -> list[Term]:
        return [row[0] for row in self.triples if row[1:3] == (iri(RDF + "type"), iri(type_iri))]
