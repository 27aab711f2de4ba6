"""Measures of a cluster beside a single server with its journal."""
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial

from answers import digest, expect, read_reports
from bench import Bench
from clusters import Cluster, Deployment, single_server, weir_cluster
from datasets import Stream
from results import Result, Target, ratio
from timing import medians
from workloads import Workload, edited, make_workload, query_text

CONNECTIONS = 8
SMALL_RATE = 50
SMALL_SECONDS = 10
DELAY_RATE = 1000
DELAY_SECONDS = 2
A_THIRD = Target("at least", 1 / 3)


def compare(bench: Bench, measure: str, trial: Callable[[Cluster], float], unit: str,
            target: Target | None = None) -> Iterator[Result]:
    def on(deploy: Callable[[], Deployment]) -> float:
        with deploy() as cluster:
            return trial(cluster)

    journal, one, three = medians(bench.runs, partial(on, partial(single_server, bench)),
                                  partial(on, partial(weir_cluster, bench, nodes=1)),
                                  partial(on, partial(weir_cluster, bench, nodes=3, nats_servers=3)))
    yield ratio(f"{measure}: one node / the journal", one, journal, unit, target)
    yield ratio("The same: three nodes and three replicas / the journal", three, journal, unit)


def check(bench: Bench, workload: Workload, reports: dict[str, bytes]) -> None:
    for query, lines in reports.items():
        expect(f"the query {query}", digest(read_reports(lines.splitlines())), bench.right_answer(workload))


def large_requests(bench: Bench, workload: Workload, cluster: Cluster) -> float:
    """Triples a second. A node acknowledges what its queries have yet to see, so reading the reports is timed too."""
    cluster.nodes[0].install(bench, workload)
    feeding = cluster.post(bench, workload.streams[0])
    start = time.perf_counter()
    reports = cluster.reports([workload.name])
    seconds = feeding + time.perf_counter() - start
    check(bench, workload, reports)
    return bench.triples(workload) / seconds


def small_requests(bench: Bench, cluster: Cluster) -> float:
    """Requests a second. Connections that shared a stream would make each other's elements late."""
    workload = make_workload("districts", SMALL_RATE).on(seconds=bench.scaled(SMALL_SECONDS))
    stream = workload.streams[0]
    file = bench.data.stream(stream).path
    names = [f"{stream.name}{number}" for number in range(CONNECTIONS)]
    cluster.nodes[0].request("PUT", "/graphs?default", bench.town_map(workload).read_bytes())
    for name in names:
        cluster.nodes[0].register(name, edited(workload.query, f"<{stream.name}>", f"<{name}>"))

    def feed(number: int) -> None:
        node = cluster.nodes[number % len(cluster.nodes)]
        node.drive("post", f"/streams/{names[number]}", file, 0)  # No size is too small for one element.
        node.finish(Stream(names[number], stream.rate, stream.seconds))

    start = time.perf_counter()
    with ThreadPoolExecutor(CONNECTIONS) as senders:
        list(senders.map(feed, range(CONNECTIONS)))
    reports = cluster.reports(names)
    seconds = time.perf_counter() - start
    check(bench, workload, reports)
    return CONNECTIONS * stream.elements / seconds


def delay(bench: Bench, cluster: Cluster) -> float:
    """In milliseconds. The first node runs the query, and the last has the sender and the subscriber."""
    file = bench.data.stream(Stream("tolls", DELAY_RATE, bench.scaled(DELAY_SECONDS))).path
    cluster.nodes[0].register("relay", query_text("relay"))
    return 1000 * cluster.nodes[-1].drive("delay", "/streams/tolls/input", file, DELAY_RATE, "/queries/relay/results")


def against_the_journal(bench: Bench) -> Iterator[Result]:
    for workload in map(bench.workload, ("threshold", "districts")):
        yield from compare(bench, f"`{workload.name}`, 1 MB requests", partial(large_requests, bench, workload),
                           "triples a second", A_THIRD)
    yield from compare(bench, f"One element a request, {CONNECTIONS} connections", partial(small_requests, bench),
                       "a second")
    yield from compare(bench, "Element to subscriber, 99th percentile", partial(delay, bench), "ms")
