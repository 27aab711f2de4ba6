"""What further queries on the same stream cost a server."""
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from answers import expect
from bench import Bench, answer_of
from results import Result, Target, ratio
from servers import weir_server
from timing import medians
from workloads import Workload, edited, query_text

PROBES = 1000  # As many as the generator's town has at the full rate.


def many_over_one(bench: Bench, measure: str, inputs: Workload, queries: list[str], target: Target) -> Result:
    checked = {0, len(queries) // 2, len(queries) - 1}
    answers = {query: answer_of(bench.weir_run(replace(inputs, query=query)))
               for query in {queries[index] for index in checked}}

    def feeding(count: int) -> float:
        with weir_server(bench) as weir:
            weir.request("PUT", "/graphs?default", bench.town_map(inputs).read_bytes())
            for index in range(count):
                weir.register(f"q{index}", queries[index])
            seconds = weir.post(bench, inputs.streams[0])
            for index in checked.intersection(range(count)):
                expect(f"query {index + 1} of {count}", weir.answer(f"q{index}"), answers[queries[index]])
            return seconds

    many, one = medians(bench.runs, partial(feeding, len(queries)), partial(feeding, 1))
    return ratio(measure, many, one, "s", target)


def one_query_a_sensor(bench: Bench) -> Iterator[Result]:
    probes = bench.scaled(PROBES)
    queries = [edited(query_text("one-probe"), "t:probe0", f"t:probe{number}") for number in range(probes)]
    yield many_over_one(bench, f"{probes:,} queries that each pick a sensor / one", bench.workload("extremes"),
                        queries, Target("at most", 3))


def copies_of_a_query(bench: Bench) -> Iterator[Result]:
    yield many_over_one(bench, "100 copies of a query / one", bench.workload("districts"),
                        [query_text("busiest")] * 100, Target("at most", 2))
