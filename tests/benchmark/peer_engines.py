"""Starts the programs in peers/, which keep each window in a store and evaluate a plain query at every step.

Each line of their input is a job: QUERY MAP STEP, and GRAPH FILE RANGE for each window, separated by tabs. Times are in
microseconds, and a step of 0 means at every element. They print each whole result: `@` and its time on one line, and
its rows as tab-separated Turtle terms. Last come `=` and the seconds taken, without loading the map and printing.
"""
import subprocess
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from answers import Digest, Report, digest, from_turtle, only_new
from bench import ROOT, Bench
from datasets import SECOND, TOWN
from timing import Command
from workloads import Workload

PEERS = Path(__file__).with_name("peers")
JARS = Path("/usr/share/java")
JENA_JARS = """jena-arq jena-base jena-core jena-iri commons-cli commons-codec commons-compress commons-csv commons-io
    commons-lang3 dexx.collection gson guava httpclient httpclient-cache httpcore jackson-annotations jackson-core
    jackson-databind jakarta.json-api jcl-over-slf4j jsonld-java protobuf slf4j-api slf4j-nop thrift
    titanium-json-ld""".split()


def prepare_jena(folder: Path) -> Command:
    # Debian's Jena keeps its Xerces messages under one name and looks for them under another.
    with zipfile.ZipFile(JARS / "jena-core.jar") as jar:
        for name in jar.namelist():
            if name.startswith("org/apache/jena/ext/xerces/") and name.endswith(".properties"):
                copy = folder / name.removeprefix("org/apache/jena/ext/")
                copy.parent.mkdir(parents=True, exist_ok=True)
                copy.write_bytes(jar.read(name))
    jars = [str(JARS / f"{name}.jar") for name in JENA_JARS]
    own_jars = ":".join(jar for jar in jars if "/jena-" in jar)
    subprocess.run(["javac", "-Xlint:all", "-Werror", "-cp", own_jars, "-d", folder, *PEERS.glob("*.java")], check=True)
    return ["java", "-XX:+UseParallelGC", "-cp", ":".join([str(folder), *jars]), "JenaPeer"]


def prepare_oxigraph() -> Command:
    subprocess.run([ROOT / "scripts/install-modules"], check=True)
    return ["node", PEERS / "oxigraph_peer.js"]


def job_line(bench: Bench, workload: Workload) -> str:
    files = [bench.data.stream(stream).path for stream in workload.streams]
    at_each_element = "[NOW]" in workload.query
    fields = [PEERS / f"queries/{workload.name}.rq", bench.town_map(workload), 0 if at_each_element else SECOND]
    for stream, file, seconds in zip(workload.streams, files, workload.ranges):
        fields += [TOWN + stream.name, file, seconds * SECOND]
    if at_each_element:
        fields += [f"{TOWN}now", files[0], 1]
    return "\t".join(map(str, fields))


class Peer:
    def __init__(self, process: subprocess.Popen[str]) -> None:
        self._process = process

    def run(self, bench: Bench, workload: Workload) -> tuple[float, Digest]:
        """The peer's seconds and its answer. ISTREAM's difference is taken here, at no cost to the peer."""
        assert self._process.stdout is not None
        print(job_line(bench, workload), file=self._process.stdin, flush=True)
        reports: list[Report] = []
        for line in self._process.stdout:
            if line.startswith("="):
                return float(line[1:]), digest(only_new(reports) if "ISTREAM" in workload.query else reports)
            if line.startswith("@"):
                reports.append((int(line[1:]), []))
            else:
                reports[-1][1].append(tuple(map(from_turtle, line.rstrip("\n").split("\t"))))
        raise subprocess.CalledProcessError(self._process.wait(), self._process.args)


@contextmanager
def running(command: Command) -> Iterator[Peer]:
    """One process takes all jobs, so that it keeps the code that it has compiled."""
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield Peer(process)
        finally:
            process.kill()
