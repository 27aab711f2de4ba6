from xml.etree import ElementTree

import pytest

from manual import BEGIN, END, own_begin, write_page
from results import Result, Target, ratio
from timing import cost_of, in_turns


@pytest.mark.parametrize("relation, verdicts", [
    ("at most", ["met", "met", "missed"]), ("at least", ["missed", "met", "met"]),
    ("exactly", ["missed", "met", "missed"])])
def test_verdicts(relation, verdicts):
    assert [ratio("it", over, 2, "s", Target(relation, 2)).cells()[-1] for over in (3, 4, 5)] == verdicts


def test_trials_take_turns():
    numbers = iter(range(6))
    assert in_turns(3, [numbers.__next__, numbers.__next__]) == [[0, 2, 4], [1, 3, 5]]


def test_a_program_is_not_charged_with_the_memory_of_the_harness():
    ballast = b"x" * 100_000_000
    assert 0 < cost_of(["true"]).peak_bytes < len(ballast) / 4


def test_only_the_marked_part_of_a_page_is_replaced(tmp_path):
    page = tmp_path / "page.md"
    page.write_text(f"before\n{BEGIN}\nstale\n{END}\nafter\n")
    result = Result("fresh", "1 / 2", 0.5, rates={("threshold", "Weir"): 2e6, ("threshold", "Jena"): 3e4})
    write_page(page, "scripts/benchmark", {"Title": [result]}, ["delay"])
    text = page.read_text()
    assert text.startswith(f"before\n{BEGIN}\n") and text.endswith(f"{END}\nafter\n")
    assert "stale" not in text and "| fresh | 1 / 2 | 0.5 |" in text and "`delay`" in text and "(page.svg)" in text
    labels = ElementTree.parse(tmp_path / "page.svg").getroot().itertext()
    assert {"threshold", "Weir", "Jena", "10,000,000"} <= set(labels)


@pytest.mark.parametrize("measured, kept", [("Apart", "common"), ("Other", "apart")])
def test_a_table_with_its_own_markers_and_the_others_leave_each_other_alone(tmp_path, measured, kept):
    page = tmp_path / "page.md"
    page.write_text(f"{BEGIN}\nold common\n{END}\nbetween\n{own_begin('Apart')}\nold apart\n{END}\nafter\n")
    write_page(page, "the command", {measured: [Result("fresh", "1 / 2", 0.5)]}, [])
    blocks = dict(zip(("common", "apart"), page.read_text().split("between")))
    assert f"old {kept}" in blocks.pop(kept)
    (rewritten,) = blocks.values()
    assert "| fresh |" in rewritten and "`the command`" in rewritten and "old " not in rewritten
