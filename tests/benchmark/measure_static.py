"""Measures of a large static graph."""
import mmap
import time
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from answers import Digest, WrongAnswer, digest, expect, from_turtle
from bench import TOOLS, Bench, answer_of
from datasets import SECOND, START, TOWN, DataFile
from results import Result, Target, ratio, rounded
from servers import Weir, weir_server
from timing import Command, median_costs
from workloads import QUERIES, query_text

ASSETS = 1_250_000
PROPERTIES = 8
PIECE_BYTES = 32_000_000  # Under the server's limit for a message.


def describe(file: Path, subject: str) -> dict[str, str]:
    """An asset's properties, read from the file."""
    with file.open("rb") as opened, mmap.mmap(opened.fileno(), 0, access=mmap.ACCESS_READ) as text:
        text.seek(text.find(f"{subject} <http://www.w3.org/1999/02/22-rdf-syntax-ns#type>".encode()))
        triples = [text.readline().decode().removesuffix(" .\n").split(" ", 2) for _ in range(PROPERTIES)]
    return {predicate: from_turtle(value) for _, predicate, value in triples}


def bytes_a_triple(measure: str, peak_bytes: float, assets: DataFile) -> Result:
    figures = f"{rounded(peak_bytes / 1e6)} MB at the peak, {rounded(assets.term_bytes / 1e6)} MB of text"
    return Result(f"{measure}: bytes a triple beside the text", figures,
                  (peak_bytes - assets.term_bytes) / assets.triples, Target("at most", 100), "B")


def first_report(weir: Weir, run: int, expected: Digest) -> float:
    """The seconds to register a query and get its first report, so that work put off until then counts too."""
    name = f"faults{run}"
    start = time.perf_counter()
    weir.register(name, query_text("faults"))
    weir.request("POST", f"/streams/faults?time={START // 1000 + 1000 * run}", f"<{TOWN}asset0> <{TOWN}reported> 1 .")
    answer = weir.answer(name)
    seconds = time.perf_counter() - start
    expect("the query that probes the assets", answer, expected)
    return seconds


def static_data(bench: Bench) -> Iterator[Result]:
    assets = bench.data.assets(bench.scaled(ASSETS))
    measure = f"{assets.triples:,} static triples"
    fed = describe(assets.path, f"<{TOWN}asset0>")[f"<{TOWN}feeds>"]
    properties = describe(assets.path, fed)

    load: Command = [bench.weir, "run", QUERIES / "asset.rq", "--format=json", "--graph", assets.path]
    expect("weir run on the assets", answer_of(load), digest([(0, list(properties.items()))]))
    files, serd = median_costs(bench.runs, load, [TOOLS / "serd_count", assets.path])
    yield ratio(f"{measure}: `weir run` / Serd", files.seconds, serd.seconds, "s", Target("at most", 2))
    yield bytes_a_triple("The same", files.peak_bytes, assets)

    with weir_server(bench) as weir:
        posting = weir.drive("post", "/graphs", assets.path, PIECE_BYTES)
        if (stored := weir.metric("weir_static_quads")) != assets.triples:
            raise WrongAnswer(f"the server holds {stored:,.0f} of {measure}")
        row = (fed, properties[f"<{TOWN}madeBy>"])
        times = [first_report(weir, run, digest([(START + run * SECOND, [row])])) for run in range(bench.runs)]
        yield ratio("The same, posted once to a server / Serd", posting, serd.seconds, "s")
        yield replace(bytes_a_triple("The same server", weir.peak_bytes(), assets), target=None)
    # The slowest, because a median would hide an index that only the first registration builds.
    yield Result("Registering a query that probes them, to its first report", f"the slowest of {bench.runs}",
                 max(times) * 1000, Target("at most", 10), "ms")
