"""Measures of the ways into the server and out of it."""
import resource
import subprocess
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from statistics import median

from answers import digest, expect, read_reports
from bench import Bench
from datasets import Stream
from results import Result, Target, ratio
from servers import PATIENCE_SECONDS, bare_server, started, weir_server
from timing import cost_of, in_turns, medians
from workloads import Workload, query_text

DELAY_RATE = 10_000
DELAY_SECONDS = 3
SUBSCRIBERS = 1000


def through_http(bench: Bench) -> Iterator[Result]:
    def posting(workload: Workload) -> float:
        with weir_server(bench, journal=True) as weir:
            weir.install(bench, workload)
            seconds = weir.post(bench, workload.streams[0])
            expect(f"{workload.name} through HTTP", weir.answer(workload.name), bench.right_answer(workload))
            return seconds

    for workload in map(bench.workload, ("threshold", "districts")):
        command = bench.weir_run(workload)
        http, files = medians(bench.runs, partial(posting, workload), lambda: cost_of(command).seconds)
        yield ratio(f"`{workload.name}`: HTTP in 1 MB requests, journal on / `weir run`", http, files, "s",
                    Target("at most", 2.5))


def through_websocket(bench: Bench) -> Iterator[Result]:
    workload = bench.workload("districts")
    stream = workload.streams[0]
    file = bench.data.stream(stream).path

    def weirs_rate(messages_per_write: int) -> float:
        with weir_server(bench) as weir:
            weir.install(bench, workload)
            seconds = weir.drive("send", f"/streams/{stream.name}/input", file, messages_per_write)
            seconds += weir.finish(stream)
            expect("districts through a WebSocket", weir.answer(workload.name), bench.right_answer(workload))
            return stream.elements / seconds

    def bare_rate(messages_per_write: int) -> float:
        with bare_server("discard") as bare:
            return stream.elements / bare.drive("send", "/", file, messages_per_write)

    # With a system call for each message, the sender may be what holds the bare server back. The second row shows that.
    for measure, per_write, target in (("WebSocket, one element a message", 1, Target("at least", 0.5)),
                                       ("The same, 100 messages a write", 100, None)):
        weir, bare = medians(bench.runs, partial(weirs_rate, per_write), partial(bare_rate, per_write))
        yield ratio(f"{measure}: Weir / bare Beast", weir, bare, "a second", target)


def delay(bench: Bench) -> Iterator[Result]:
    file = bench.data.stream(Stream("tolls", DELAY_RATE, bench.scaled(DELAY_SECONDS))).path

    def weirs_delay() -> float:
        with weir_server(bench) as weir:
            weir.register("relay", query_text("relay"))
            return weir.drive("delay", "/streams/tolls/input", file, DELAY_RATE, "/queries/relay/results")

    def bare_delay() -> float:
        with bare_server("echo") as bare:
            return bare.drive("delay", "/", file, DELAY_RATE, "/")

    weir, bare = medians(bench.runs, weirs_delay, bare_delay)
    yield ratio("Element to subscriber, 99th percentile: Weir / bare echo", weir * 1e6, bare * 1e6, "µs",
                Target("at most", 5))


@dataclass(frozen=True)
class Delivery:
    cpu_seconds: float
    serialisations: float


def deliver(bench: Bench, workload: Workload, subscribers: int) -> Delivery:
    stream = workload.streams[0]
    with weir_server(bench) as weir:
        weir.install(bench, workload)
        command = weir.load_command("subscribe", f"/queries/{workload.name}/results", subscribers, stream.seconds)
        with started(command) as (reader, _):
            weir.post(bench, stream)
            received, _ = reader.communicate(timeout=PATIENCE_SECONDS)
            if reader.returncode != 0:
                raise subprocess.CalledProcessError(reader.returncode, command)
        expect("the subscriptions", digest(read_reports(received.splitlines())), bench.right_answer(workload))
        return Delivery(weir.metric("process_cpu_seconds_total"),
                        weir.metric(f'weir_query_serialisations_total{{query="{workload.name}"}}'))


def many_subscribers(bench: Bench) -> Iterator[Result]:
    _, most_files = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (most_files, most_files))  # The usual 1,024 would be a close call.
    workload = bench.workload("districts")
    reports = workload.streams[0].seconds
    many, one = in_turns(bench.runs, [partial(deliver, bench, workload, count) for count in (SUBSCRIBERS, 1)])
    yield ratio(f"{SUBSCRIBERS:,} subscribers: serialisations / reports", max(run.serialisations for run in many),
                reports, "", Target("exactly", 1))
    yield ratio(f"The server's CPU time for {SUBSCRIBERS:,} subscribers / one", median(run.cpu_seconds for run in many),
                median(run.cpu_seconds for run in one), "s")
