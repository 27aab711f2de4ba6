"""Runs programs, for their cost or their output."""
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from statistics import median
from typing import TypeVar

Outcome = TypeVar("Outcome")
Command = Sequence[str | Path]


@dataclass(frozen=True)
class Cost:
    seconds: float
    peak_bytes: float


def cost_of(command: Command) -> Cost:
    """A child's ru_maxrss starts at its parent's peak, so the parent that calls wait4 is GNU time, which is tiny."""
    with tempfile.NamedTemporaryFile("r") as usage:
        start = time.perf_counter()
        subprocess.run(["time", "--format=%M", f"--output={usage.name}", *command], stdout=subprocess.DEVNULL,
                       check=True)
        return Cost(time.perf_counter() - start, int(usage.read()) * 1024)


def in_turns(runs: int, trials: Iterable[Callable[[], Outcome]]) -> list[list[Outcome]]:
    """The outcomes of each trial. They take turns, so that other load on the machine hits all alike."""
    records: list[tuple[Callable[[], Outcome], list[Outcome]]] = [(trial, []) for trial in trials]
    for trial, outcomes in records * runs:
        outcomes.append(trial())
    return [outcomes for _, outcomes in records]


def medians(runs: int, *trials: Callable[[], float]) -> list[float]:
    return [median(outcomes) for outcomes in in_turns(runs, trials)]


def median_costs(runs: int, *commands: Command) -> list[Cost]:
    return [Cost(median(cost.seconds for cost in costs), median(cost.peak_bytes for cost in costs))
            for costs in in_turns(runs, [partial(cost_of, command) for command in commands])]


def read_output(command: Command, read: Callable[[Iterable[bytes]], Outcome]) -> Outcome:
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        assert process.stdout is not None
        outcome = read(process.stdout)
    if process.returncode != 0:
        raise subprocess.CalledProcessError(process.returncode, command)
    return outcome
