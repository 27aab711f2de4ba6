"""Measures Weir against Serd, Jena, Oxigraph, bare Beast servers and itself, and checks the answers.

The exit code is 1 for a wrong answer or a failure, but not for a missed target.
"""
import argparse
import http.client
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from answers import WrongAnswer
from bench import ROOT, TOOLS, Bench
from datasets import DataFolder
from manual import write_page
from measures import Plan, outside_plan, own_plan
from results import HEADINGS, Result, text_line
from servers import ServerError

FAILURES = (WrongAnswer, ServerError, subprocess.SubprocessError, http.client.HTTPException, OSError, ValueError)
DEFAULT_RUNS = 3


def names_in(plan: Plan) -> list[str]:
    return [name for measures in plan.values() for name in measures]


def parse_arguments() -> tuple[argparse.Namespace, Plan]:
    parser = argparse.ArgumentParser(prog="scripts/benchmark", description=__doc__, allow_abbrev=False)
    add = parser.add_argument
    add("--only", action="append", metavar="NAME", help=f"may be repeated; one of {', '.join(names_in(own_plan()))}")
    add("--runs", type=int, default=DEFAULT_RUNS, metavar="N", help="timed runs of everything (default: %(default)s)")
    add("--scale", type=float, default=1, metavar="X", help="shrinks the data for a trial, such as 0.01")
    add("--build", type=Path, default=ROOT / "build", metavar="DIR", help="measure the weir in this folder, as it is")
    add("--data", type=Path, default=ROOT / "build/benchmark-data", metavar="DIR", help="where generated data is kept")
    add("--workloads", type=Path, metavar="DIR", help="run this folder's queries, with its generate.py and README.md")
    add("--write-docs", type=Path, nargs="?", const=ROOT / "docs/performance.md", metavar="PAGE",
        help="put the tables in this Markdown page (default: docs/performance.md), and the chart beside it")
    arguments = parser.parse_args()
    if arguments.runs < 1 or not arguments.scale > 0:
        parser.error("--runs and --scale must be above 0")
    plan = own_plan()
    if folder := arguments.workloads:
        if arguments.scale != 1 or arguments.write_docs:
            parser.error("--workloads goes with neither --scale nor --write-docs")
        plan = outside_plan(folder, arguments.data / folder.resolve().name) if (folder / "README.md").is_file() else {}
        if not names_in(plan):
            parser.error(f"{folder} has no README.md with a table of workloads")
    chosen = arguments.only or names_in(plan)
    if not set(chosen) <= set(names_in(plan)):
        parser.error(f"--only takes one of {', '.join(names_in(plan))}")
    return arguments, {title: {name: measure for name, measure in measures.items() if name in chosen}
                       for title, measures in plan.items() if measures.keys() & chosen}


def carry_out(plan: Plan, bench: Bench) -> tuple[dict[str, list[Result]], list[str]]:
    """Prints the results as they come. Returns them by table, and the names of the measures that failed."""
    tables: dict[str, list[Result]] = {title: [] for title in plan}
    failed = []
    print(text_line(HEADINGS), flush=True)
    for title, measures in plan.items():
        for name, measure in measures.items():
            try:
                for result in measure(bench):
                    tables[title].append(result)
                    print(text_line(result.cells()), flush=True)
            except FAILURES as error:
                failed.append(name)
                print(f"{name}: {'WRONG ANSWER' if isinstance(error, WrongAnswer) else 'FAILED'}: {error}", flush=True)
    return tables, failed


def command_to_repeat(arguments: argparse.Namespace) -> str:
    """Without the folders, which are this machine's own."""
    scale = [f"--scale {arguments.scale:g}"] if arguments.scale != 1 else []
    runs = [f"--runs {arguments.runs}"] if arguments.runs != DEFAULT_RUNS else []
    return " ".join(["scripts/benchmark", *scale, *runs, *(f"--only {name}" for name in arguments.only or [])])


def main() -> int:
    arguments, plan = parse_arguments()
    start = time.monotonic()
    arguments.data.mkdir(parents=True, exist_ok=True)
    data = DataFolder(arguments.data, TOOLS / "generate_data")
    # Beside the data, because a journal in /tmp might never reach a disk.
    with tempfile.TemporaryDirectory(prefix="scratch-", dir=arguments.data) as scratch:
        bench = Bench(arguments.build.resolve() / "weir", data, Path(scratch), arguments.runs, arguments.scale)
        tables, failed = carry_out(plan, bench)
    judged = [result for results in tables.values() for result in results if result.target]
    met = sum(not result.missed for result in judged)
    verdict = f"Failed: {', '.join(failed)}." if failed else "All answers are right."
    print(f"\n{met} of {len(judged)} targets met, in {time.monotonic() - start:.0f} s. {verdict}")
    if arguments.write_docs:
        write_page(arguments.write_docs, command_to_repeat(arguments), tables, failed)
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
