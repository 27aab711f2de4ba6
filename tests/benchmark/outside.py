"""Runs the workloads of another folder, whose README.md has a table of their right answers."""
import json
import re
import subprocess
import sys
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from pathlib import Path

from answers import WrongAnswer
from bench import TOOLS, Bench
from results import Result, ratio
from timing import Command, median_costs, read_output

STREAM_PREFIX = "http://example.org/streams/"
STATIC_DATA = "city.nt"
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
class OutsideWorkload:
    name: str
    query: Path
    streams: list[str]
    answer: Answer


def number(text: str) -> int:
    return int(text.replace(",", ""))


def read_workloads(folder: Path) -> list[OutsideWorkload]:
    workloads = []
    for name, streams, rows, rest in ROW.findall((folder / "README.md").read_text()):
        reports = REPORTS.search(rest)
        sums = {variable: Decimal(number(total)) for variable, total in SUM.findall(rest)}
        answer = Answer(number(rows), number(reports[1]) if reports else None, sums)
        workloads.append(OutsideWorkload(name, folder / f"{name}.rq", streams.split(", "), answer))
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


def generate(workload: OutsideWorkload, data: Path) -> None:
    """Fills `data` with the folder's own generator, unless the workload's files are there. They move in when whole."""
    if all((data / name).exists() for name in (STATIC_DATA, *(f"{stream}.nq" for stream in workload.streams))):
        return
    print(f"Generating the data in {data}", file=sys.stderr)
    partial = data / "partial"
    subprocess.run([sys.executable, workload.query.with_name("generate.py"), partial], check=True)
    for file in partial.iterdir():
        file.replace(data / file.name)
    partial.rmdir()


def outside_workload(workload: OutsideWorkload, data: Path, bench: Bench) -> Iterator[Result]:
    generate(workload, data)
    files = {stream: data / f"{stream}.nq" for stream in workload.streams}
    run: Command = [bench.weir, "run", workload.query, "--format=json", "--graph", data / STATIC_DATA,
                    *(f"--stream={STREAM_PREFIX}{stream}={file}" for stream, file in files.items())]
    answer = read_output(run, lambda lines: summarise(lines, workload.answer))
    if answer != workload.answer:
        raise WrongAnswer(f"weir run gave {answer}, not {workload.answer}")
    weir, serd = median_costs(bench.runs, run, [TOOLS / "serd_count", data / STATIC_DATA, *files.values()])
    yield ratio(f"`{workload.name}`: `weir run` / Serd", weir.seconds, serd.seconds, "s")
    yield Result(f"`{workload.name}`: peak memory", str(answer), weir.peak_bytes / 1e6, unit="MB")
