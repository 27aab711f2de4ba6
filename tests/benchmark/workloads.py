"""The queries that are measured, each with its streams and the way to its right answer."""
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path

import reference
from answers import Report
from datasets import Stream

QUERIES = Path(__file__).with_name("queries")
FULL_RATE = 5000


def query_text(name: str) -> str:
    return (QUERIES / f"{name}.rq").read_text()


def edited(query: str, old: str, new: str) -> str:
    if query.count(old) != 1:
        raise ValueError(f"the query must hold '{old}' once")
    return query.replace(old, new)


@dataclass(frozen=True)
class Workload:
    name: str
    query: str
    streams: tuple[Stream, ...]
    ranges: tuple[int, ...]  # In seconds, for each stream.
    solve: Callable[[Path, list[reference.Window]], Iterator[Report]]

    @property
    def rate(self) -> int:
        return self.streams[0].rate

    def on(self, **changes: int | str) -> "Workload":
        """The same query on streams of another shape."""
        return replace(self, streams=tuple(replace(stream, **changes) for stream in self.streams))

    def with_range(self, seconds: int) -> "Workload":
        query = edited(self.query, f"RANGE {self.ranges[0]}s", f"RANGE {seconds}s")
        return replace(self, query=query, ranges=(seconds, *self.ranges[1:]))


SHAPES = {
    "threshold": (reference.threshold, {"climate": 10}),
    "districts": (reference.districts, {"tolls": 30}),
    "extremes": (reference.extremes, {"climate": 30}),
    "sightings": (reference.sightings, {"tolls": 10, "speedcams": 10}),
    "unseen": (reference.unseen, {"tolls": 10, "speedcams": 30}),
    "neighbours": (reference.neighbours, {"doors": 3}),
    "contacts": (reference.contacts, {"doors": 3}),
}
MAIN_WORKLOADS = ("threshold", "districts", "extremes", "sightings", "unseen", "neighbours")


def make_workload(name: str, rate: int) -> Workload:
    solve, ranges = SHAPES[name]
    streams = tuple(Stream(stream, rate) for stream in ranges)
    return Workload(name, query_text(name), streams, tuple(ranges.values()), solve)
