"""Measures of Tequila and XaLib, on static data."""
import json
from collections.abc import Iterator
from pathlib import Path

from answers import WrongAnswer
from bench import Bench
from results import Result, Target, ratio
from timing import Command, median_costs, read_output

RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
ITEMS = 100_000
TRIPS = 200_000
JOIN = "?trip :by ?bus . ?bus :of ?line . ?line :in ?zone ."
JOINS = {
    "rows.rq": f"PREFIX : <urn:> SELECT ?trip ?zone {{ {JOIN} }}",
    "graph.rq": f"PREFIX : <urn:> CONSTRUCT WHERE {{ {JOIN} }}",
    "graph.tql": f"prefix : <urn:> get {{ {JOIN} }}",
    "rows.xalib": """var trip = Var("trip"), bus = Var("bus"), line = Var("line"), zone = Var("zone");
        q = {RDFResults: true, Select: [trip, zone], Where: [
          Triple(trip, "<urn:by>", bus), Triple(bus, "<urn:of>", line), Triple(line, "<urn:in>", zone)]}""",
}


def written(bench: Bench, name: str, text: str) -> Path:
    (bench.scratch / name).write_text(text)
    return bench.scratch / name


def checked(bench: Bench, query: Path, data: Path, expected: list[str]) -> Command:
    """The command, once it has given the expected lines of N-Triples, or rows as such lines."""
    is_graph = query.stem != "rows"
    command: Command = [bench.weir, "run", query, "--graph", data, f"--format={'ntriples' if is_graph else 'json'}"]
    lines = read_output(command, lambda output: [line.decode() for line in output])
    if not is_graph:
        lines = [f"{row['trip']['value']} {row['zone']['value']}"
                 for row in json.loads(lines[0])["results"]["bindings"]]
    if sorted(lines) != sorted(expected):
        raise WrongAnswer(f"{query.name} gave {len(lines):,} lines that are not the {len(expected):,} expected")
    return command


def list_walk(bench: Bench) -> Iterator[Result]:
    query = written(bench, "walk.tql", f"import 'lists.tql' get {{ use <{RDF}list>(<urn:cell0>) }}")

    def walk(items: int) -> Command:
        cells = [*(f"<urn:cell{n}>" for n in range(items)), f"<{RDF}nil>"]
        lines = [line for n in range(items)
                 for line in (f"{cells[n]} <{RDF}first> <urn:item{n}> .\n",
                              f"{cells[n]} <{RDF}rest> {cells[n + 1]} .\n")]
        return checked(bench, query, written(bench, f"list-{items}.nt", "".join(lines)), lines)

    items = bench.scaled(ITEMS, 10)
    longer, shorter = median_costs(bench.runs, walk(items), walk(items // 10))
    yield ratio(f"Tequila walks a list of {items:,} / {items // 10:,} items", longer.seconds, shorter.seconds, "s",
                Target("at most", 12))


def three_patterns(bench: Bench) -> Iterator[Result]:
    trips = bench.scaled(TRIPS, 100)
    buses, lines, zones = trips // 10, trips // 100, 7
    triples = [f"<urn:{subject}{n}> <urn:{predicate}> <urn:{target}{n % targets}> .\n"
               for subject, count, predicate, target, targets in
               (("trip", trips, "by", "bus", buses), ("bus", buses, "of", "line", lines),
                ("line", lines, "in", "zone", zones))
               for n in range(count)]
    rows = [f"urn:trip{n} urn:zone{n % buses % lines % zones}" for n in range(trips)]
    data = written(bench, "trips.nt", "".join(triples))
    commands = [checked(bench, written(bench, name, text), data, rows if name.startswith("rows") else triples)
                for name, text in JOINS.items()]
    select, construct, tequila, xalib = (cost.seconds for cost in median_costs(bench.runs, *commands))
    yield ratio("A join of three patterns: Tequila / `CONSTRUCT`", tequila, construct, "s", Target("at most", 3))
    yield ratio("The same: XaLib / `SELECT`", xalib, select, "s", Target("at most", 3))
