"""Brings every engine's answer into one form, in which it can be compared."""
import hashlib
import json
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from datetime import datetime, timedelta, timezone
from decimal import Decimal

XSD = "http://www.w3.org/2001/XMLSchema#"
NUMERIC_TYPES = (f"{XSD}integer", f"{XSD}decimal")
LITERAL = re.compile(r'"(.*)"(?:@(.+)|\^\^<(.+)>)?')
EPOCH = datetime(1970, 1, 1, tzinfo=timezone.utc)

Solution = tuple[str, ...]  # Terms in the order of the query's SELECT.
Report = tuple[int, list[Solution]]  # With its time, in microseconds since 1970.


class WrongAnswer(Exception):
    pass


@dataclass(frozen=True)
class Digest:
    rows: int
    checksum: int

    def __str__(self) -> str:
        return f"{self.rows:,} rows with checksum {self.checksum:016x}"


def digest(reports: Iterable[Report]) -> Digest:
    """Adds up hashes, so that a row counts with its time and as often as it comes, but in any order."""
    rows = checksum = 0
    for time, solutions in reports:
        rows += len(solutions)
        for solution in solutions:
            text = "\t".join((str(time), *solution))
            checksum += int.from_bytes(hashlib.blake2b(text.encode(), digest_size=8).digest(), "big")
    return Digest(rows, checksum % 2**64)


def expect(who: str, found: Digest, expected: Digest) -> None:
    if expected.rows == 0:
        raise WrongAnswer(f"the answer that {who} should give is empty, and so proves nothing; raise --scale")
    if found != expected:
        raise WrongAnswer(f"{who} gave {found}, not {expected}")


def only_new(reports: Iterable[Report]) -> Iterator[Report]:
    """ISTREAM: what each result has gained."""
    before: Counter[Solution] = Counter()
    for time, solutions in reports:
        now = Counter(solutions)
        yield time, list((now - before).elements())
        before = now


def number(value: str | int | Decimal) -> str:
    """Engines spell numbers differently, and carry a division to different lengths."""
    return f"{Decimal(value):.9f}"


def literal(text: str, language: str | None, datatype: str | None) -> str:
    if datatype in NUMERIC_TYPES:
        return number(text)
    return f'"{text}"@{language}' if language else f'"{text}"^^<{datatype or XSD + "string"}>'


def from_turtle(term: str) -> str:
    if term.startswith("<"):
        return term
    quoted = LITERAL.fullmatch(term)
    return literal(quoted[1], quoted[2], quoted[3]) if quoted else number(term)


def from_json(term: Mapping[str, str] | None) -> str:
    if term is None:
        return ""
    if term["type"] == "uri":
        return f"<{term['value']}>"
    return literal(term["value"], term.get("xml:lang"), term.get("datatype"))


def read_reports(lines: Iterable[bytes]) -> Iterator[Report]:
    """Reads Weir's JSON. A one-shot answer gets the time 0."""
    for line in lines:
        report = json.loads(line)
        time = datetime.fromisoformat(report["time"]) if "time" in report else EPOCH
        names = report["head"]["vars"]
        solutions = [tuple([from_json(row.get(name)) for name in names]) for row in report["results"]["bindings"]]
        yield (time - EPOCH) // timedelta(microseconds=1), solutions
