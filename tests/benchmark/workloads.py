"""The workloads of a folder, and their right answers, as the table in its README.md gives them."""
import json
import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from decimal import Decimal
from pathlib import Path

ROW = re.compile(r"^\| `([\w-]+)` \| ([\w, ]+) \| ([\d,]+) rows(.*)\|$", re.MULTILINE)
REPORTS = re.compile(r"in ([\d,]+) reports")
SUM = re.compile(r"`\?(\w+)` sum to ([\d,]*\d)")


@dataclass(frozen=True)
class Answer:
    rows: int
    reports: int | None = None
    sums: dict[str, Decimal] = field(default_factory=dict)

    def __str__(self) -> str:
        reports = "" if self.reports is None else f" in {self.reports:,} reports"
        sums = "".join(f", sum of ?{name} {total:,}" for name, total in self.sums.items())
        return f"{self.rows:,} rows{reports}{sums}"


@dataclass(frozen=True)
class Workload:
    name: str
    query: Path
    streams: list[str]
    answer: Answer


def number(text: str) -> int:
    return int(text.replace(",", ""))


def read_workloads(folder: Path) -> list[Workload]:
    workloads = []
    for name, streams, rows, rest in ROW.findall((folder / "README.md").read_text()):
        reports = REPORTS.search(rest)
        sums = {variable: Decimal(number(total)) for variable, total in SUM.findall(rest)}
        answer = Answer(number(rows), number(reports[1]) if reports else None, sums)
        workloads.append(Workload(name, folder / f"{name}.rq", streams.split(", "), answer))
    return workloads


def summarise(lines: Iterable[bytes], like: Answer) -> Answer:
    """Takes from JSON reports the same figures that `like` has."""
    rows = reports = 0
    sums = dict.fromkeys(like.sums, Decimal(0))
    for line in lines:
        bindings = json.loads(line)["results"]["bindings"]
        reports += 1
        rows += len(bindings)
        for variable in sums:
            sums[variable] += sum(Decimal(row[variable]["value"]) for row in bindings)
    return Answer(rows, None if like.reports is None else reports, sums)
