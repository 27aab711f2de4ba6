"""What a measure found, and its line in a table."""
import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Literal

HEADINGS = ("Measure", "Figures", "Ratio", "Target", "Verdict")


@dataclass(frozen=True)
class Target:
    relation: Literal["at most", "at least", "exactly"]
    bound: float

    def is_met_by(self, value: float) -> bool:
        if self.relation == "exactly":
            return value == self.bound
        return value <= self.bound if self.relation == "at most" else value >= self.bound


@dataclass(frozen=True)
class Result:
    measure: str
    figures: str
    value: float
    target: Target | None = None
    unit: str = ""  # For the few values that are not ratios.
    rates: Mapping[tuple[str, str], float] = field(default_factory=dict)  # Triples a second, by workload and engine.

    @property
    def missed(self) -> bool:
        return self.target is not None and not self.target.is_met_by(self.value)

    def cells(self) -> tuple[str, ...]:
        unit = f" {self.unit}" if self.unit else ""
        found = (self.measure, self.figures, rounded(self.value) + unit)
        if self.target is None:
            return (*found, "", "")
        return (*found, f"{self.target.relation} {self.target.bound:.3g}{unit}", "missed" if self.missed else "met")


def rounded(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def ratio(measure: str, over: float, under: float, unit: str, target: Target | None = None) -> Result:
    figures = f"{rounded(over)} / {rounded(under)} {unit}".rstrip()
    return Result(measure, figures, over / under if under else math.inf, target)


def text_line(cells: Iterable[str]) -> str:
    return "{:<64} {:<50} {:>8}  {:<15} {}".format(*(cell.replace("`", "") for cell in cells)).rstrip()


def markdown_table(results: Iterable[Result]) -> str:
    lines = [f"| {' | '.join(cells)} |" for cells in (HEADINGS, *(result.cells() for result in results))]
    return "\n".join([lines[0], "|---|---|--:|---|---|", *lines[1:]])
