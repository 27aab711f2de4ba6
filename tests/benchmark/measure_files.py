"""Measures of `weir run`, against Serd and against itself."""
from collections.abc import Iterator
from dataclasses import replace

from bench import Bench
from results import Result, Target, ratio
from timing import Cost, median_costs
from workloads import Workload, query_text

MEGABYTE = 1e6


def weir_costs(bench: Bench, *workloads: Workload) -> list[Cost]:
    return median_costs(bench.runs, *map(bench.checked_weir_run, workloads))


def against_serd(name: str, bench: Bench) -> Iterator[Result]:
    workload = bench.workload(name)
    weir, serd = median_costs(bench.runs, bench.checked_weir_run(workload), bench.serd(workload))
    target = Target("at most", 1.0 if name == "neighbours" else 0.5)  # It writes a report for most elements.
    triples = bench.triples(workload)
    yield replace(ratio(f"`{name}`: `weir run` / Serd", weir.seconds, serd.seconds, "s", target),
                  rates={(name, "Weir"): triples / weir.seconds, (name, "Serd, parsing only"): triples / serd.seconds})
    yield Result(f"`{name}`: peak memory", f"{triples:,} triples in, {bench.right_answer(workload).rows:,} rows out",
                 weir.peak_bytes / MEGABYTE, Target("at most", 250), "MB")


def longer_window(bench: Bench) -> Iterator[Result]:
    for workload in map(bench.workload, ("districts", "extremes")):
        long, short = weir_costs(bench, workload.with_range(60), workload.with_range(6))
        yield ratio(f"`{workload.name}`: a window of 60 s / 6 s", long.seconds, short.seconds, "s",
                    Target("at most", 1.5))


def longer_stream(bench: Bench) -> Iterator[Result]:
    workload = bench.workload("districts")
    long, short = weir_costs(bench, workload.on(seconds=10 * workload.streams[0].seconds), workload)
    measure = "`districts`: a stream ten times as long"
    yield ratio(f"{measure}, time", long.seconds, short.seconds, "s", Target("at most", 11))
    yield ratio(f"{measure}, peak memory", long.peak_bytes / MEGABYTE, short.peak_bytes / MEGABYTE, "MB",
                Target("at most", 1.1))


def worst_order(bench: Bench) -> Iterator[Result]:
    workload = bench.workload("districts")
    worst, best = weir_costs(bench, replace(workload, query=query_text("districts-disordered")), workload)
    yield ratio("`districts`: patterns in the worst / best order", worst.seconds, best.seconds, "s",
                Target("at most", 1.5))


def other_syntaxes(bench: Bench) -> Iterator[Result]:
    workload = bench.workload("districts")
    runs = [bench.checked_weir_run(workload.on(syntax=syntax)) for syntax in ("nq", "trig", "jsonld")]
    quads, trig, json_ld, serd = median_costs(bench.runs, *runs, bench.serd(workload.on(syntax="trig")))
    yield ratio("`districts`: TriG / N-Quads", trig.seconds, quads.seconds, "s")
    yield ratio("`districts`: TriG, `weir run` / Serd", trig.seconds, serd.seconds, "s")
    yield ratio("`districts`: JSON-LD / N-Quads", json_ld.seconds, quads.seconds, "s")


def path_query(bench: Bench) -> Iterator[Result]:
    workload = bench.workload("contacts")
    weir, serd = median_costs(bench.runs, bench.checked_weir_run(workload), bench.serd(workload))
    yield ratio("`contacts`, a path query: `weir run` / Serd", weir.seconds, serd.seconds, "s")


def skewed_stream(bench: Bench) -> Iterator[Result]:
    for workload in map(bench.workload, ("districts", "extremes")):
        skewed, even = weir_costs(bench, workload.on(skewed=True), workload)
        yield ratio(f"`{workload.name}`: half the triples on one key / even", skewed.seconds, even.seconds, "s")
