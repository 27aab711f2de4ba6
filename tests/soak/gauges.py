"""What the soak measures of a server, and when that counts as growth."""

import contextlib
import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import median

MIB = 1 << 20


@dataclass(frozen=True)
class Gauge:
    """It may grow by `share` of its level, plus `slack`."""

    name: str
    share: float
    slack: float

    def allowance(self, level: float) -> float:
        return level * self.share + self.slack


GAUGES = (Gauge("memory, MiB", 0.05, 1), Gauge("descriptors", 0, 4), Gauge("data, MiB", 0.05, 0.5))

Sample = tuple[float, float, float]


def folder_bytes(folder: Path) -> int:
    total = 0
    for file in folder.rglob("*"):
        with contextlib.suppress(FileNotFoundError):
            total += file.stat().st_size
    return total


def measure(pid: int, data: Path) -> Sample:
    """A value for each of GAUGES."""
    pages = int(Path(f"/proc/{pid}/statm").read_text().split()[1])
    return pages * os.sysconf("SC_PAGESIZE") / MIB, len(os.listdir(f"/proc/{pid}/fd")), folder_bytes(data) / MIB


def quarter_medians(values: Sequence[float]) -> list[float]:
    return [median(values[len(values) * n // 4:len(values) * (n + 1) // 4]) for n in range(4)]


def judge(samples: Sequence[Sample]) -> tuple[str, list[str]]:
    """A table, and the gauges that grew from the second quarter to the last. The first quarter is for filling up."""
    titles = ["quarter 1", "quarter 2", "quarter 3", "quarter 4", "peak", "growth", "allowed"]
    lines = [f"{'median':<12}" + "".join(f"{title:>11}" for title in titles)]
    grown = []
    for index, gauge in enumerate(GAUGES):
        values = [sample[index] for sample in samples]
        medians = quarter_medians(values)
        growth, allowed = medians[3] - medians[1], gauge.allowance(medians[1])
        lines.append(f"{gauge.name:<12}" + "".join(f"{x:11.1f}" for x in [*medians, max(values), growth, allowed]))
        if growth > allowed:
            grown.append(gauge.name)
    return "\n".join(lines), grown
