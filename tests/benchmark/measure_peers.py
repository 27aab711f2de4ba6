"""Weir's speed against that of stores which evaluate each window again."""
from collections.abc import Iterator
from functools import partial

from answers import expect
from bench import Bench, answer_of
from peer_engines import Peer, prepare_jena, prepare_oxigraph, running
from results import Result, Target, rounded
from timing import cost_of, medians
from workloads import MAIN_WORKLOADS, Workload

# The peers get a thinner stream. In the mere beginning of a dense one, no window would fill and nothing would expire.
PEER_RATE = 400
PEER_SECONDS = dict.fromkeys(MAIN_WORKLOADS, 60) | {"neighbours": 15}


def against_peers(bench: Bench) -> Iterator[Result]:
    with running(prepare_jena(bench.scratch / "jena")) as jena, running(prepare_oxigraph()) as oxigraph:
        for name in MAIN_WORKLOADS:
            yield compare(bench, bench.workload(name), {"Jena": jena, "Oxigraph": oxigraph})


def compare(bench: Bench, full: Workload, peers: dict[str, Peer]) -> Result:
    short = full.on(rate=bench.scaled(PEER_RATE, least=10), seconds=PEER_SECONDS[full.name])
    for peer in peers.values():
        peer.run(bench, short.on(seconds=PEER_SECONDS[full.name] // 3))  # To warm up.
    weirs_answer = answer_of(bench.weir_run(short))
    expect(f"weir run on the short {short.name}", weirs_answer, bench.right_answer(short))
    weir_run = bench.weir_run(full)

    def weirs_rate() -> float:
        return bench.triples(full) / cost_of(weir_run).seconds

    def peers_rate(name: str) -> float:
        seconds, answer = peers[name].run(bench, short)
        expect(f"{name} on the short {short.name}", answer, weirs_answer)
        return bench.triples(short) / seconds

    weir, *others = medians(bench.runs, weirs_rate, *(partial(peers_rate, name) for name in peers))
    rates = dict(zip(peers, others))
    figures = f"{rounded(weir)} / {', '.join(f'{name} {rounded(rate)}' for name, rate in rates.items())}"
    return Result(f"`{full.name}`: triples a second, Weir / the faster peer", figures, weir / max(others),
                  Target("at least", 20), rates={(full.name, name): rate for name, rate in rates.items()})
