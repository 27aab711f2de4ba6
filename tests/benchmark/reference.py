"""The right answers, worked out from the files with no query engine, since the peers cannot manage the full size."""
from collections import Counter, defaultdict, deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from itertools import chain, islice
from pathlib import Path
from typing import TypeVar

from answers import Report, number, only_new
from datasets import SECOND, START, TOWN, Stream

Summary = TypeVar("Summary")
Pair = tuple[str, str]


@dataclass(frozen=True)
class Window:
    stream: Stream
    file: Path
    seconds: int

    def slide(self, summarise: Callable[[list[str]], Summary], triples: int = 1) -> Iterator[tuple[int, list[Summary]]]:
        """At each step, a summary of the lines of each second in the window. An element has this many triples."""
        held: deque[Summary] = deque(maxlen=self.seconds)
        with self.file.open() as lines:
            for second in range(1, self.stream.seconds + 1):
                held.append(summarise(list(islice(lines, self.stream.rate * (1 + triples)))))
                yield START + second * SECOND, list(held)


def pairs(lines: list[str]) -> list[Pair]:
    """The subject and object of elements that have one triple."""
    return [(terms[0], terms[2]) for terms in map(str.split, lines[1::2])]


def measurements(lines: list[str]) -> Iterator[tuple[str, str, str, Decimal]]:
    """Each one's name, probe, property and level."""
    for probe, observed, level in zip(*(map(str.split, lines[offset::5]) for offset in (2, 3, 4))):
        yield probe[0], probe[2], observed[2], Decimal(level[2].split('"')[1])


def links(town_map: Path, predicate: str) -> list[Pair]:
    triples = map(str.split, town_map.read_text().splitlines())
    return [(terms[0], terms[2]) for terms in triples if terms[1] == f"<{TOWN}{predicate}>"]


def threshold(_: Path, windows: list[Window]) -> Iterator[Report]:
    def loud(lines: list[str]) -> list[tuple[str, ...]]:
        return [(name, probe, number(level)) for name, probe, observed, level in measurements(lines)
                if level > 98 and observed == f"<{TOWN}noiseLevel>"]

    return only_new((time, list(chain(*held))) for time, held in windows[0].slide(loud, triples=4))


def districts(town_map: Path, windows: list[Window]) -> Iterator[Report]:
    maintainer = {road: ward for ward, road in links(town_map, "maintains")}
    ward_of = {booth: maintainer[road] for booth, road in links(town_map, "standsOn")}

    def by_ward(lines: list[str]) -> dict[str, set[str]]:
        scans = defaultdict(set)
        for booth, plate in pairs(lines):
            scans[ward_of[booth]].add(booth + plate)
        return scans

    for time, held in windows[0].slide(by_ward):
        yield time, [(ward, number(len(set().union(*(scans[ward] for scans in held if ward in scans)))))
                     for ward in set(chain(*held))]


def extremes(_: Path, windows: list[Window]) -> Iterator[Report]:
    def by_probe(lines: list[str]) -> dict[str, tuple[Decimal, Decimal, Decimal, int]]:
        levels = defaultdict(list)
        for _, probe, _, level in measurements(lines):
            levels[probe].append(level)
        return {probe: (min(some), max(some), sum(some, Decimal()), len(some)) for probe, some in levels.items()}

    for time, held in windows[0].slide(by_probe, triples=4):
        rows: list[tuple[str, ...]] = []
        for probe in set(chain(*held)):
            least, greatest, totals, counts = zip(*[second[probe] for second in held if probe in second])
            rows.append((probe, number(min(least)), number(max(greatest)), number(sum(totals) / sum(counts))))
        yield time, rows


def sightings(_: Path, windows: list[Window]) -> Iterator[Report]:
    def by_plate(lines: list[str]) -> dict[str, list[str]]:
        watchers = defaultdict(list)
        for watcher, plate in pairs(lines):
            watchers[plate].append(watcher)
        return watchers

    def watchers_of(plate: str, held: list[dict[str, list[str]]]) -> set[str]:
        return {watcher for second in held if plate in second for watcher in second[plate]}

    return only_new((time, [(plate, booth, speedcam) for plate in set(chain(*tolls)).intersection(chain(*speedcams))
                            for booth in watchers_of(plate, tolls) for speedcam in watchers_of(plate, speedcams)])
                    for (time, tolls), (_, speedcams) in zip(windows[0].slide(by_plate), windows[1].slide(by_plate)))


def unseen(_: Path, windows: list[Window]) -> Iterator[Report]:
    plates = windows[1].slide(lambda lines: {plate for _, plate in pairs(lines)})
    for (time, tolls), (_time, speedcams) in zip(windows[0].slide(pairs), plates):
        seen = set(chain(*speedcams))
        missing = Counter([booth for booth, plate in set(chain(*tolls)) if plate not in seen])
        ranking = sorted(missing, key=lambda booth: (-missing[booth], booth.strip("<>")))
        yield time, [(booth, number(missing[booth])) for booth in ranking[:10]]


def neighbours(town_map: Path, windows: list[Window]) -> Iterator[Report]:
    adjoining = defaultdict(list)
    for here, there in links(town_map, "adjoins"):
        adjoining[here].append(there)
    rate, length = windows[0].stream.rate, windows[0].stream.rate * windows[0].seconds
    entries = [entry for _, held in windows[0].slide(pairs) for entry in held[-1]]
    inside: dict[str, list[str]] = defaultdict(list)
    for index, (newcomer, here) in enumerate(entries):
        inside[here].append(newcomer)
        if index >= length:
            inside[entries[index - length][1]].pop(0)
        yield (START + (index + 1) * SECOND // rate,
               [(newcomer, neighbour) for there in adjoining[here] for neighbour in set(inside[there])])


def contacts(_: Path, windows: list[Window]) -> Iterator[Report]:
    """All visitors in one component reach each other, and themselves."""
    for time, held in windows[0].slide(pairs):
        parents: dict[str, str] = {}

        def root(node: str) -> str:
            while parents.setdefault(node, node) != node:
                node = parents[node]
            return node

        for visitor, office in chain(*held):
            parents[root(visitor)] = root(office)
        sizes = Counter(map(root, {visitor for visitor, _ in chain(*held)}))
        yield time, [(number(sum(size * size for size in sizes.values())),)]
