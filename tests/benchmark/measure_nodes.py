"""How a cluster's nodes divide the work. CPU times show that even where there are more nodes than cores."""
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import partial
from statistics import median

from answers import WrongAnswer, digest, expect, read_reports
from bench import Bench, answer_of
from clusters import Cluster, weir_cluster
from results import Result, rounded
from servers import ServerError, cpu_seconds
from timing import in_turns
from workloads import Workload, query_text

NODE_COUNTS = (1, 2, 4)
PARTS = 4
SECONDS = 30
RANGES = range(5, 21)  # Queries share nothing unless their windows are equal.


@dataclass(frozen=True)
class Usage:
    nodes: list[float]  # CPU seconds.
    nats: float
    reports: Mapping[str, bytes]


def cpu_times(cluster: Cluster) -> list[float]:
    return [sum(map(cpu_seconds, cluster.nats_pids)), *(cpu_seconds(node.pid) for node in cluster.nodes)]


def feed(bench: Bench, inputs: Workload, queries: Mapping[str, str], nodes: int, parts: int = 1,
         spread: bool = True) -> Usage:
    """From the first element until every node has all elements and reports. Unless spread, the last node is fed."""
    stream = inputs.streams[0]
    with weir_cluster(bench, nodes) as cluster:
        cluster.nodes[0].request("PUT", "/graphs?default", bench.town_map(inputs).read_bytes())
        for name, query in queries.items():
            cluster.nodes[0].register(name, query, parts)
        before = cpu_times(cluster)
        (cluster if spread else replace(cluster, nodes=cluster.nodes[-1:])).post(bench, stream)
        for node in cluster.nodes:
            node.finish(stream)
        reports = cluster.reports(queries)
        nats, *each = (end - start for start, end in zip(before, cpu_times(cluster)))
        if (placed := cluster.queries_of_each_node()) != [len(queries) * parts // nodes] * nodes:
            raise ServerError(f"the nodes run unequal numbers of queries: {placed}")
        return Usage(each, nats, reports)


def node_medians(runs: list[Usage]) -> list[float]:
    return [median(seconds) for seconds in zip(*(run.nodes for run in runs))]


def row(measure: str, runs: list[Usage], alone: list[Usage]) -> Result:
    """The ratio is that of the busiest node, which would set the pace, to a single one."""
    each, single = node_medians(runs), node_medians(alone)[0]
    figures = f"{', '.join(f'{seconds:.2f}' for seconds in each)} s; NATS {median(run.nats for run in runs):.2f} s"
    return Result(f"{measure}: CPU time of {len(each)} node{'s' * (len(each) > 1)}", figures,
                  max(each) / single if single else float("inf"))


def check(bench: Bench, inputs: Workload, queries: Mapping[str, str], usages: list[list[Usage]]) -> None:
    first = usages[0][0]
    for name, query in queries.items():
        expect(f"the query {name}", digest(read_reports(first.reports[name].splitlines())),
               answer_of(bench.weir_run(replace(inputs, query=query))))
        for usage in (usage for runs in usages for usage in runs):
            if usage.reports[name] != first.reports[name]:
                raise WrongAnswer(f"the reports of {name} on {len(usage.nodes)} nodes are not those of the first run")


def whole_queries(bench: Bench, measure: str, inputs: Workload, queries: Mapping[str, str]) -> Iterator[Result]:
    usages = in_turns(bench.runs, [partial(feed, bench, inputs, queries, nodes) for nodes in NODE_COUNTS])
    check(bench, inputs, queries, usages)
    return (row(measure, runs, usages[0]) for runs in usages)


def split_query(bench: Bench, inputs: Workload) -> Iterator[Result]:
    queries = {"convoys": query_text("convoys")}
    usages = in_turns(bench.runs, [partial(feed, bench, inputs, queries, 1),
                                   *(partial(feed, bench, inputs, queries, nodes, PARTS) for nodes in NODE_COUNTS)])
    check(bench, inputs, queries, usages)
    unsplit, *split = usages
    yield row("`convoys`, unsplit", unsplit, unsplit)
    yield from (row(f"`convoys` in {PARTS} parts", runs, unsplit) for runs in split)


def cost_of_a_triple(bench: Bench, inputs: Workload) -> Result:
    """Of three nodes, the second neither coordinates nor is fed, so it does only what every node must."""
    runs = [feed(bench, inputs, {}, 3, spread=False) for _ in range(bench.runs)]
    coordinator, reader, fed, nats = (seconds * 1e6 / bench.triples(inputs)
                                      for seconds in (*node_medians(runs), median(run.nats for run in runs)))
    return Result(f"No query, the stream of `{inputs.name}`: CPU time a triple on a node that only reads",
                  f"the fed node {rounded(fed)}, the coordinator {rounded(coordinator)}, NATS {rounded(nats)} µs",
                  reader, unit="µs")


def cpu_of_each_node(bench: Bench) -> Iterator[Result]:
    districts, threshold = (bench.workload(name).on(seconds=SECONDS) for name in ("districts", "threshold"))
    busiest = replace(districts, query=query_text("busiest"))
    yield from whole_queries(bench, f"{len(RANGES)} different queries", districts,
                             {f"range{seconds}": busiest.with_range(seconds).query for seconds in RANGES})
    yield from split_query(bench, districts)
    yield from whole_queries(bench, "No query", districts, {})
    yield from (cost_of_a_triple(bench, inputs) for inputs in (districts, threshold))
