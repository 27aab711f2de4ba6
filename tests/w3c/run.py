"""Runs the W3C suites against a server that it starts, and prints their counts as the manual's table."""
import argparse
import re
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from compare import Failure
from endpoint import Endpoint, serve
from exceptions import EXCEPTIONS
from manifest import RDF_TESTS, Files, entries
from protocol_tests import check_conversation, check_service_description
from service_tests import check_service
from sparql_tests import check_query, check_syntax, check_update
from syntax_tests import RefusedByName, check_json_ld, check_rdf, json_ld_entries

MANUAL = Path(__file__).resolve().parents[2] / "docs/conformance.md"
SKIPPED = 77
FEDERATION = "SPARQL 1.1 `SERVICE` evaluation"
MANIFESTS = {
    "SPARQL 1.0 queries": "sparql/sparql10/manifest.ttl",
    "SPARQL 1.1 queries": "sparql/sparql11/manifest-sparql11-query.ttl",
    "SPARQL 1.1 `SERVICE` syntax": "sparql/sparql11/syntax-fed/manifest.ttl",
    FEDERATION: "sparql/sparql11/service/manifest.ttl",
    "SPARQL 1.1 Update": "sparql/sparql11/manifest-sparql11-update.ttl",
    "Result formats": "sparql/sparql11/manifest-sparql11-results.ttl",
    "SPARQL Protocol": "sparql/sparql11/protocol/manifest.ttl",
    "Service description": "sparql/sparql11/service-description/manifest.ttl",
    "Graph Store Protocol": "sparql/sparql11/graph-store-protocol/manifest.ttl",
    "Turtle": "rdf/rdf11/rdf-turtle/manifest.ttl",
    "TriG": "rdf/rdf11/rdf-trig/manifest.ttl",
    "N-Triples": "rdf/rdf11/rdf-n-triples/manifest.ttl",
    "N-Quads": "rdf/rdf11/rdf-n-quads/manifest.ttl",
    "RDF/XML": "rdf/rdf11/rdf-xml/manifest.ttl",
}
CHECKS = {
    r"(Positive|Negative)(Update)?SyntaxTest(11)?": check_syntax,
    r"QueryEvaluationTest|CSVResultFormatTest": check_query,
    r"UpdateEvaluationTest": check_update,
    r"(GraphStore)?ProtocolTest": check_conversation,
    r"ServiceDescriptionTest": check_service_description,
    r"Test\w+(Eval|Syntax)": check_rdf,
}


@dataclass(frozen=True)
class Test:
    suite: str
    name: str
    check: Callable[[], None] | None  # None if it needs an option that Weir lacks.


@dataclass
class Tally:
    passed: int = 0
    refused: int = 0
    excepted: int = 0
    not_run: int = 0
    failed: list[str] = field(default_factory=list)

    def run(self, test: Test) -> None:
        if test.check is None:
            self.not_run += 1
            return
        try:
            test.check()
        except RefusedByName:
            self.refused += 1
        except Failure as failure:
            if test.name in EXCEPTIONS:
                self.excepted += 1
            else:
                self.failed.append(f"{test.name}: {failure}")
        else:
            self.passed += 1
            if test.name in EXCEPTIONS:
                self.failed.append(f"{test.name}: passes, but is listed as an exception")

    def line(self, suite: str) -> str:
        counts = (self.passed, self.refused, self.excepted, self.not_run)
        return f"| {suite} | {sum(counts) + len(self.failed)} | {' | '.join(map(str, counts))} |"


def all_tests(endpoint: Endpoint) -> Iterator[Test]:
    for suite, manifest in MANIFESTS.items():
        for entry in entries(endpoint.files, RDF_TESTS + manifest):
            [check] = [check for types, check in CHECKS.items() if re.fullmatch(types, entry.type)]
            yield Test(suite, entry.name, partial(check_service if suite == FEDERATION else check, endpoint, entry))
    for test in sorted(json_ld_entries(endpoint.files), key=lambda test: test.for_1_1):
        yield Test("JSON-LD to RDF, marked for 1.1" if test.for_1_1 else "JSON-LD to RDF", test.name,
                   None if test.needs_options else partial(check_json_ld, endpoint, test))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path)
    parser.add_argument("suites", type=Path, help="the folder that holds sparql/, rdf11/ and json-ld/")
    parser.add_argument("--only", metavar="REGEX", default="", help="run just the tests with such a name")
    arguments = parser.parse_args()
    if not arguments.suites.is_dir():
        print(f"Skipped the W3C suites: {arguments.suites} is missing.")
        return SKIPPED

    tallies: dict[str, Tally] = {}
    with serve(arguments.program.resolve(), Files(arguments.suites.resolve())) as endpoint:
        for test in all_tests(endpoint):
            if re.search(arguments.only, test.name):
                tallies.setdefault(test.suite, Tally()).run(test)
    failures = [failure for tally in tallies.values() for failure in tally.failed]
    table = "\n".join(tally.line(suite) for suite, tally in tallies.items())
    if not tallies:
        failures.append("no test has such a name")
    if not arguments.only and not failures and f"|\n{table}\n\n" not in MANUAL.read_text():
        failures.append(f"the table in docs/{MANUAL.name} differs from this run's")
    print(*(f"FAILED {failure}" for failure in failures), table, sep="\n")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
