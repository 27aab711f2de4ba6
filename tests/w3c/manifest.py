"""The entries of the W3C manifests, and the files that they name."""
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from terms import RDF, Graph, Row, Term, read_graph, read_nquads

MF = "http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#"
RDF_TESTS = "https://w3c.github.io/rdf-tests/"
JSON_LD_TESTS = "https://w3c.github.io/json-ld-api/tests/"


@dataclass(frozen=True)
class Files:
    """The suites' files, by the IRIs under which they are published."""

    root: Path

    def path(self, name: str) -> Path:
        for prefix, folder in ((RDF_TESTS + "rdf/", "."), (RDF_TESTS, "."), (JSON_LD_TESTS, "json-ld")):
            if name.startswith(prefix):
                return self.root / folder / name.removeprefix(prefix)
        raise ValueError(f"{name} is not in the suites")

    def read(self, name: str) -> bytes:
        return self.path(name).read_bytes()

    def quads(self, name: str) -> list[Row]:
        if name.endswith((".nt", ".nq")):
            return read_nquads(self.read(name).decode())
        return read_graph(self.read(name), "xml" if name.endswith(".rdf") else "turtle", name)


@dataclass(frozen=True)
class Entry:
    name: str
    graph: Graph
    node: Term

    @property
    def type(self) -> str:
        return self.graph.one(self.node, RDF + "type").text.split("#")[-1]

    @property
    def action(self) -> Term:
        return self.graph.one(self.node, MF + "action")

    @property
    def result(self) -> Term:
        return self.graph.one(self.node, MF + "result")


def entries(files: Files, manifest: str) -> Iterator[Entry]:
    """A name is the manifest's folder and the entry's fragment."""
    graph = Graph(files.quads(manifest))
    for root in graph.instances(MF + "Manifest"):
        for included in graph.members(root, MF + "include"):
            yield from entries(files, included.text)
        for node in graph.members(root, MF + "entries"):
            yield Entry(f"{manifest.split('/')[-2]}/{node.text.split('#')[-1]}", graph, node)
