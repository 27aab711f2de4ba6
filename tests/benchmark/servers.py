"""Starts servers on loopback, and drives them."""
import http.client
import json
import os
import re
import subprocess
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from answers import Digest, WrongAnswer, digest, read_reports
from bench import TOOLS, Bench
from datasets import Stream
from timing import Command
from workloads import Workload

LOAD_GENERATOR = TOOLS / "generate_load"
REQUEST_BYTES = 1_000_000
PATIENCE_SECONDS = 600


class ServerError(Exception):
    pass


@contextmanager
def started(command: Command) -> Iterator[tuple[subprocess.Popen[bytes], bytes]]:
    """A process and the first line that it printed. Weir's settings from the environment are left out."""
    environment = {name: value for name, value in os.environ.items() if not name.startswith("WEIR_")}
    with subprocess.Popen(command, stdout=subprocess.PIPE, env=environment) as process:
        try:
            assert process.stdout is not None
            line = process.stdout.readline()
            if not line:
                raise subprocess.CalledProcessError(process.wait(), command)
            yield process, line
        finally:
            process.kill()


def cpu_seconds(pid: int) -> float:
    """Of all its threads, in user and kernel mode."""
    user, system = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[11:13]
    return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")


class Server:
    def __init__(self, process: subprocess.Popen[bytes], greeting: bytes) -> None:
        self.pid = process.pid
        self.port = int(greeting.rpartition(b":")[2])

    def load_command(self, mode: str, target: str, *operands: object) -> Command:
        return [LOAD_GENERATOR, mode, str(self.port), target, *map(str, operands)]

    def drive(self, mode: str, target: str, *operands: object) -> float:
        """The seconds that the load generator measures."""
        return float(subprocess.check_output(self.load_command(mode, target, *operands), timeout=PATIENCE_SECONDS))


class Weir(Server):
    def request(self, method: str, target: str, body: str | bytes = b"") -> bytes:
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE_SECONDS)
        try:
            connection.request(method, target, body)
            response = connection.getresponse()
            content = response.read()
        finally:
            connection.close()
        if response.status >= 300:
            raise ServerError(f"{method} {target} got {response.status}: {content.decode()}")
        return content

    def register(self, name: str, query: str, partitions: int = 1) -> None:
        self.request("PUT", f"/queries/{name}" + (f"?partitions={partitions}" if partitions > 1 else ""), query)

    def install(self, bench: Bench, workload: Workload) -> None:
        self.request("PUT", "/graphs?default", bench.town_map(workload).read_bytes())
        self.register(workload.name, workload.query)

    def post(self, bench: Bench, stream: Stream) -> float:
        """Feeds the whole stream, and returns the seconds until its last report can be read."""
        feeding = self.drive("post", f"/streams/{stream.name}", bench.data.stream(stream).path, REQUEST_BYTES)
        return feeding + self.finish(stream)

    def finish(self, stream: Stream) -> float:
        """Declares the stream complete once all of it is in, and returns the seconds that this took."""
        start = time.perf_counter()
        while (count := json.loads(self.request("GET", f"/streams/{stream.name}"))["elements"]) != stream.elements:
            if time.perf_counter() - start > 30:
                raise WrongAnswer(f"the server took {count:,} of {stream.elements:,} elements")
            time.sleep(0.001)
        self.request("POST", f"/streams/{stream.name}/progress?through={stream.end // 1000}")
        return time.perf_counter() - start

    def reports(self, query: str) -> bytes:
        return self.request("GET", f"/queries/{query}/results?after=0")

    def answer(self, query: str) -> Digest:
        return digest(read_reports(self.reports(query).splitlines()))

    def metric(self, series: str) -> float:
        found = re.search(rf"^{re.escape(series)} (\S+)$", self.request("GET", "/metrics").decode(), re.MULTILINE)
        if not found:
            raise ServerError(f"/metrics has no {series}")
        return float(found[1])

    def peak_bytes(self) -> int:
        return int(Path(f"/proc/{self.pid}/status").read_text().partition("VmHWM:")[2].split()[0]) * 1024


@contextmanager
def weir_server(bench: Bench, journal: bool = False) -> Iterator[Weir]:
    with tempfile.TemporaryDirectory(dir=bench.scratch) as folder:
        storage = f"--data={folder}/data" if journal else "--memory"
        with started([bench.weir, "serve", "--listen=127.0.0.1:0", "--log-level=warning", storage]) as running:
            yield Weir(*running)


@contextmanager
def bare_server(behaviour: str) -> Iterator[Server]:
    with started([LOAD_GENERATOR, behaviour]) as running:
        yield Server(*running)
