"""The tests of queries and updates."""
import re
import subprocess
from pathlib import Path
from urllib.parse import urljoin

import solutions
from compare import by_value, require, require_same
from endpoint import Endpoint
from manifest import MF, Entry
from terms import NO_TERM, Graph, Row, Term, blank, iri, literal, read_nquads

QT = "http://www.w3.org/2001/sw/DataAccess/tests/test-query#"
UT = "http://www.w3.org/2009/sparql/tests/test-update#"
LABEL = "http://www.w3.org/2000/01/rdf-schema#label"
RESULT_FORMATS = {".srx": ("xml", solutions.read_xml), ".srj": ("json", solutions.read_json),
                  ".csv": ("csv", solutions.read_csv), ".tsv": ("tsv", solutions.read_tsv)}


def check_syntax(endpoint: Endpoint, entry: Entry) -> None:
    command = [str(endpoint.program), "check", str(endpoint.files.path(entry.action.text))]
    done = subprocess.run(command, capture_output=True, text=True)
    require(done.returncode == ("Negative" in entry.type), f"exit code {done.returncode}: {done.stderr}")


def require_same_solutions(got: solutions.Solutions, expected: solutions.Solutions, ordered: bool, lax: bool) -> None:
    require(got.boolean == expected.boolean, f"answered {got.boolean}")
    require(sorted(got.variables) == sorted(expected.variables), f"variables {got.variables}")
    got_rows, expected_rows = got.rows(), expected.rows()
    if lax:
        require(len(got_rows) <= len(expected_rows), f"{len(got_rows)} rows are too many")
        got_rows, expected_rows = list(set(got_rows)), list(set(expected_rows))
    if ordered:
        got_rows, expected_rows = ([(literal(str(place)), *row) for place, row in enumerate(rows)]
                                   for rows in (got_rows, expected_rows))
    require_same(by_value(got_rows), by_value(expected_rows))


def check_query(endpoint: Endpoint, entry: Entry) -> None:
    graph, files = entry.graph, endpoint.files
    query = graph.one(entry.action, QT + "query").text
    text = files.read(query).decode()
    endpoint.clear()
    for data in graph.all(entry.action, QT + "data"):
        endpoint.load(data.text)
    named = {data.text for data in graph.all(entry.action, QT + "graphData")}
    named |= {urljoin(query, name) for name in re.findall(r"\bFROM\s+(?:NAMED\s+)?<([^>]*)>", text, re.IGNORECASE)}
    for name in named:
        endpoint.load(name, name)

    result = entry.result.text
    name, read = RESULT_FORMATS.get(Path(result).suffix, RESULT_FORMATS[".srj"])
    if Path(result).suffix in RESULT_FORMATS:
        expected = read(files.read(result))
    elif result_set := solutions.read_result_set(Graph(files.quads(result))):
        expected = result_set
    else:
        built = read_nquads(endpoint.send("POST", "/sparql", query, format="ntriples").ok().body.decode())
        return require_same(by_value(built), by_value(files.quads(result)))
    require_same_solutions(read(endpoint.send("POST", "/sparql", query, format=name).ok().body), expected,
                           ordered=bool(re.search(r"ORDER\s+BY[^}]*$", text, re.IGNORECASE)),
                           lax=graph.one(entry.node, MF + "resultCardinality") == iri(MF + "LaxCardinality"))


def graph_files(graph: Graph, state: Term) -> list[tuple[str, str]]:
    """The files of a graph store's state, each with its graph's name, which is empty for the default graph."""
    named = [(graph.one(data, UT + "graph").text, graph.one(data, LABEL).text)
             for data in graph.all(state, UT + "graphData")]
    return [(data.text, "") for data in graph.all(state, UT + "data")] + named


def check_update(endpoint: Endpoint, entry: Entry) -> None:
    endpoint.clear()
    for file, name in graph_files(entry.graph, entry.action):
        endpoint.load(file, name)
    endpoint.send("POST", "/sparql", entry.graph.one(entry.action, UT + "request").text).ok()
    expected: list[Row] = []
    for file, name in graph_files(entry.graph, entry.result):
        for quad in endpoint.files.quads(file):
            apart = (blank(name + term.text) if term.kind == "blank" else term for term in quad[:3])
            expected.append((*apart, iri(name) if name else NO_TERM))
    require_same(by_value(endpoint.quads()), by_value(expected))
