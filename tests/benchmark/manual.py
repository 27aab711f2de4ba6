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


def own_begin(title: str) -> str:
    """With this marker a table stands in a section of its own, and is measured without touching the others."""
    return f'<!-- scripts/benchmark --write-docs puts "{title}" from here -->'


def with_figures(page: str, begin: str, parts: list[str]) -> str:
    """A page without the markers gets them at its end."""
    before, _, rest = page.partition(begin)
    return "\n\n".join([before + begin, *parts, END]) + (rest.partition(END)[2] or "\n")


def charted(picture: Path, tables: Mapping[str, list[Result]]) -> list[str]:
    """Draws the rates, if there are any, and returns what shows the picture."""
    rates = {key: rate for results in tables.values() for result in results for key, rate in result.rates.items()}
    if not rates:
        return []
    picture.write_text(chart.draw(rates))
    return [f"![Triples a second for each engine and workload]({picture.name})"]


def write_page(page: Path, command: str, tables: Mapping[str, list[Result]], failed: list[str]) -> None:
    """The chart goes beside the page, under the same name."""
    preface = [f"Measured on {date.today()} by `{command}`,\non {machine()}."]
    if failed:
        preface.append(f"These failed, so their figures are missing: {', '.join(f'`{name}`' for name in failed)}.")
    text = page.read_text() if page.exists() else ""
    together = {}
    for title, results in tables.items():
        if own_begin(title) in text:
            text = with_figures(text, own_begin(title), [*preface, markdown_table(results)])
        else:
            together[title] = results
    if together:
        sections = [f"### {title}\n\n{markdown_table(results)}" for title, results in together.items() if results]
        text = with_figures(text, BEGIN, [*preface, *charted(page.with_suffix(".svg"), together), *sections])
    page.write_text(text)
