"""Writes a run's figures into a page of the manual."""
import os
import platform
from collections.abc import Mapping
from datetime import date
from pathlib import Path

import chart
from results import Result, markdown_table

BEGIN = "<!-- scripts/benchmark --write-docs replaces all from here -->"
END = "<!-- to here -->"


def machine() -> str:
    lines = Path("/proc/cpuinfo").read_text().splitlines()
    processor = next((line.partition(": ")[2] for line in lines if line.startswith("model name")), platform.machine())
    gibibytes = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    system = platform.freedesktop_os_release()["PRETTY_NAME"]
    return f"{len(os.sched_getaffinity(0))} cores of {processor} with {gibibytes:.0f} GiB, under {system}"


def with_figures(page: str, figures: str) -> str:
    """A page without the markers gets them at its end."""
    before, _, rest = page.partition(BEGIN)
    return f"{before}{BEGIN}\n\n{figures}\n\n{END}" + (rest.partition(END)[2] or "\n")


def write_page(page: Path, command: str, tables: Mapping[str, list[Result]], failed: list[str]) -> None:
    """The chart goes beside the page, under the same name."""
    parts = [f"Measured on {date.today()} by `{command}`,\non {machine()}."]
    if failed:
        parts.append(f"These failed, so their figures are missing: {', '.join(f'`{name}`' for name in failed)}.")
    rates = {key: rate for results in tables.values() for result in results for key, rate in result.rates.items()}
    if rates:
        picture = page.with_suffix(".svg")
        picture.write_text(chart.draw(rates))
        parts.append(f"![Triples a second for each engine and workload]({picture.name})")
    parts += [f"### {title}\n\n{markdown_table(results)}" for title, results in tables.items() if results]
    page.write_text(with_figures(page.read_text() if page.exists() else "", "\n\n".join(parts)))
