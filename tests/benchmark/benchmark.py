"""Runs each workload through `weir run`, checks its answer, and times it against Serd parsing the same files.

The first run of a workload is checked, and warms the page cache. The timed runs write their JSON reports to /dev/null.
"""
import argparse
import os
import statistics
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

from workloads import Answer, Workload, read_workloads, summarise

ROOT = Path(__file__).resolve().parents[2]
STREAM_PREFIX = "http://example.org/streams/"
STATIC_DATA = "city.nt"
LINE = "{:<12} {:>8} {:>8} {:>8} {:>8} {:>6}  {}"


@dataclass(frozen=True)
class Cost:
    seconds: float
    cpu_seconds: float
    peak_megabytes: float


def measure(command: list[str]) -> Cost:
    start = time.perf_counter()
    discard = (os.POSIX_SPAWN_OPEN, 1, os.devnull, os.O_WRONLY, 0)
    _, status, usage = os.wait4(os.posix_spawn(command[0], command, os.environ, file_actions=[discard]), 0)
    seconds = time.perf_counter() - start
    if status != 0:
        raise subprocess.CalledProcessError(os.waitstatus_to_exitcode(status), command)
    return Cost(seconds, usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024 / 1e6)


def answer_of(command: list[str], like: Answer) -> Answer:
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        assert process.stdout is not None
        answer = summarise(process.stdout, like)
    if process.returncode != 0:
        raise subprocess.CalledProcessError(process.returncode, command)
    return answer


def generate(folder: Path, data: Path, workloads: list[Workload]) -> None:
    """Fills `data` unless all is there. Files move in only when they are whole."""
    needed = {STATIC_DATA} | {f"{stream}.nq" for workload in workloads for stream in workload.streams}
    if all((data / name).exists() for name in needed):
        return
    print(f"Generating the data in {data}", file=sys.stderr)
    partial = data / "partial"
    subprocess.run([sys.executable, folder / "generate.py", partial], check=True)
    for file in partial.iterdir():
        file.replace(data / file.name)
    partial.rmdir()


def run(workload: Workload, build: Path, data: Path, runs: int) -> bool:
    """Prints the workload's line, and returns whether its answer is right."""
    weir = [str(build / "weir"), "run", str(workload.query), "--format", "json", "--graph", str(data / STATIC_DATA)]
    serd = [str(build / "tests/benchmark/serd_count"), str(data / STATIC_DATA)]
    for stream in workload.streams:
        weir += ["--stream", f"{STREAM_PREFIX}{stream}={data / stream}.nq"]
        serd.append(f"{data / stream}.nq")

    answer = answer_of(weir, workload.answer)
    pairs = [(measure(weir), measure(serd)) for _ in range(runs)]  # In turns, so that other load hits both alike.
    seconds = statistics.median(ours.seconds for ours, _ in pairs)
    cpu_seconds = statistics.median(ours.cpu_seconds for ours, _ in pairs)
    peak = max(ours.peak_megabytes for ours, _ in pairs)
    parsing = statistics.median(theirs.seconds for _, theirs in pairs)
    right = answer == workload.answer
    verdict = f"right: {answer}" if right else f"WRONG: {answer}; expected {workload.answer}"
    print(LINE.format(workload.name, f"{seconds:.2f}", f"{cpu_seconds:.2f}", f"{peak:.0f}", f"{parsing:.2f}",
                      f"{seconds / parsing:.2f}", verdict), flush=True)
    return right


def parse_arguments() -> tuple[argparse.Namespace, list[Workload]]:
    parser = argparse.ArgumentParser(prog="scripts/benchmark", description=__doc__)
    parser.add_argument("folder", type=Path, help="holds the queries, generate.py, and README.md with the answers")
    parser.add_argument("--data", type=Path, default=ROOT / "build/workloads", help="where generated data is kept")
    parser.add_argument("--build", type=Path, default=ROOT / "build", help="the build to measure")
    parser.add_argument("--runs", type=int, default=3, help="timed runs of each workload (default: 3)")
    parser.add_argument("--only", action="append", metavar="NAME", help="run just this workload; may be repeated")
    arguments = parser.parse_args()
    workloads = read_workloads(arguments.folder) if (arguments.folder / "README.md").is_file() else []
    names = [workload.name for workload in workloads]
    if not workloads:
        parser.error(f"{arguments.folder} has no README.md with a table of workloads")
    if not set(arguments.only or []) <= set(names):
        parser.error(f"--only takes one of {', '.join(names)}")
    if arguments.runs < 1:
        parser.error("--runs must be at least 1")
    return arguments, [workload for workload in workloads if workload.name in (arguments.only or names)]


def main() -> int:
    arguments, workloads = parse_arguments()
    try:
        generate(arguments.folder, arguments.data, workloads)
        print(LINE.format("workload", "weir s", "CPU s", "peak MB", "Serd s", "ratio", "answer"), flush=True)
        right = [run(workload, arguments.build, arguments.data, arguments.runs) for workload in workloads]
    except (subprocess.CalledProcessError, OSError) as error:
        print(f"benchmark: {error}", file=sys.stderr)
        return 1
    return 0 if all(right) else 1


if __name__ == "__main__":
    sys.exit(main())
