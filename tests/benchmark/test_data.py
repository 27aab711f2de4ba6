"""The generator, and that Weir and the reference agree on what it writes."""
import os
import re
from collections import Counter
from dataclasses import replace
from pathlib import Path

import pytest

from answers import WrongAnswer
from bench import ROOT, Bench
from datasets import DataFolder, Stream
from workloads import SHAPES, make_workload

BUILD = Path(os.environ.get("TEST_WEIR_BUILD", ROOT / "build"))
GENERATOR = BUILD / "tests/benchmark/generate_data"


@pytest.fixture
def bench(tmp_path):
    return Bench(BUILD / "weir", DataFolder(tmp_path, GENERATOR), tmp_path, runs=1, scale=1)


def test_the_seed_alone_decides_the_bytes(tmp_path, monkeypatch):
    def contents(name):
        data = DataFolder(tmp_path / name, GENERATOR)
        return [file.path.read_bytes() for file in (data.stream(Stream("climate", 2)), data.assets(50))]

    first = contents("first")
    assert contents("second") == first
    monkeypatch.setattr("datasets.SEED", 2)
    assert not set(contents("first")) & set(first)


def test_a_file_is_kept_only_with_its_receipt(bench):
    path = bench.data.assets(5).path
    path.write_text("cut short")
    assert bench.data.assets(5).path.read_text() == "cut short"
    path.with_name(f"{path.name}.receipt").unlink()
    assert len(bench.data.assets(5).path.read_text().splitlines()) == 40


def test_a_skewed_stream_has_half_its_elements_on_one_key(bench):
    quads = bench.data.stream(Stream("tolls", 10, skewed=True)).path.read_text().splitlines()[1::2]
    [(_, count)] = Counter(quad.split()[0] for quad in quads).most_common(1)
    assert count == pytest.approx(len(quads) / 2, rel=0.05)


def test_the_text_of_each_distinct_term_counts_once(bench):
    assets = bench.data.assets(100)
    terms = {term for line in assets.path.read_text().splitlines() for term in line[:-2].split(" ", 2)}
    assert assets.term_bytes == sum(len(re.match(r'[<"]([^>"]*)', term)[1]) for term in terms)


@pytest.mark.parametrize("name", SHAPES)
def test_weir_gives_the_right_answer(bench, name):
    bench.checked_weir_run(make_workload(name, rate=20).on(seconds=40))


@pytest.mark.parametrize("syntax", ["trig", "jsonld"])
def test_each_syntax_holds_the_same_stream(bench, syntax):
    bench.checked_weir_run(make_workload("extremes", rate=5).on(seconds=10, syntax=syntax))


def test_a_window_that_is_a_second_short_is_caught(bench):
    right = make_workload("districts", rate=5).on(seconds=40)
    with pytest.raises(WrongAnswer):
        bench.checked_weir_run(replace(right, query=right.with_range(29).query))
