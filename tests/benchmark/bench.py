"""What all measures share: the programs, the data, and the right answers found so far."""
import hashlib
from dataclasses import dataclass, field, replace
from pathlib import Path

from answers import Digest, digest, expect, read_reports
from datasets import DataFolder
from reference import Window
from timing import Command, read_output
from workloads import FULL_RATE, Workload, make_workload

ROOT = Path(__file__).resolve().parents[2]
TOOLS = ROOT / "build/tests/benchmark"


def answer_of(command: Command) -> Digest:
    return read_output(command, lambda lines: digest(read_reports(lines)))


@dataclass
class Bench:
    weir: Path
    data: DataFolder
    scratch: Path
    runs: int
    scale: float
    _answers: dict[Workload, Digest] = field(default_factory=dict)

    def scaled(self, amount: int, least: int = 1) -> int:
        return max(least, round(amount * self.scale))

    def workload(self, name: str) -> Workload:
        return make_workload(name, self.scaled(FULL_RATE))

    def town_map(self, workload: Workload) -> Path:
        return self.data.town_map(workload.rate).path

    def triples(self, workload: Workload) -> int:
        return sum(self.data.stream(stream).triples for stream in workload.streams)

    def query_file(self, query: str) -> Path:
        path = self.scratch / f"query-{hashlib.sha256(query.encode()).hexdigest()[:8]}.rq"
        path.write_text(query)
        return path

    def weir_run(self, workload: Workload) -> Command:
        streams = [f"--stream={stream.name}={self.data.stream(stream).path}" for stream in workload.streams]
        return [self.weir, "run", self.query_file(workload.query), "--format=json", "--graph", self.town_map(workload),
                *streams]

    def checked_weir_run(self, workload: Workload) -> Command:
        """Runs the command once to check its answer, which also warms the page cache."""
        command = self.weir_run(workload)
        expect(f"weir run on {workload.name}", answer_of(command), self.right_answer(workload))
        return command

    def serd(self, workload: Workload) -> Command:
        streams = [self.data.stream(stream).path for stream in workload.streams]
        return [TOOLS / "serd_count", self.town_map(workload), *streams]

    def right_answer(self, workload: Workload) -> Digest:
        plain = replace(workload.on(syntax="nq"), query="")  # Neither changes the answer.
        if plain not in self._answers:
            windows = [Window(stream, self.data.stream(stream).path, seconds)
                       for stream, seconds in zip(plain.streams, plain.ranges)]
            self._answers[plain] = digest(plain.solve(self.town_map(plain), windows))
        return self._answers[plain]
