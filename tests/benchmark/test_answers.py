import json

import pytest

from answers import XSD, WrongAnswer, digest, expect, from_turtle, only_new, read_reports

ANSWER = [(1, [("<a>", "<b>"), ("<c>", "<d>")]), (2, [("<a>", "<b>")])]


def test_the_order_of_rows_and_empty_reports_do_not_count():
    assert digest([(1, [("<c>", "<d>"), ("<a>", "<b>")]), (2, [("<a>", "<b>")]), (3, [])]) == digest(ANSWER)


@pytest.mark.parametrize("other", [
    [(1, [("<a>", "<b>"), ("<c>", "<x>")]), (2, [("<a>", "<b>")])],
    [(1, [("<a>", "<d>"), ("<c>", "<b>")]), (2, [("<a>", "<b>")])],
    [(1, [("<b>", "<a>"), ("<c>", "<d>")]), (2, [("<a>", "<b>")])],
    [(1, [("<a>", "<b>")]), (2, [("<a>", "<b>"), ("<c>", "<d>")])],
], ids=["term", "pairing", "columns", "time"])
def test_answers_with_as_many_rows_are_told_apart(other):
    with pytest.raises(WrongAnswer):
        expect("it", digest(other), digest(ANSWER))


def test_repeated_rows_do_not_cancel():
    assert digest([(1, [("<a>",)] * 2)]) != digest([(1, [("<b>",)] * 2)])


def test_an_empty_answer_proves_nothing():
    with pytest.raises(WrongAnswer):
        expect("it", digest([]), digest([]))


def test_numbers_are_compared_by_value():
    assert from_turtle("2.50") == from_turtle(f'"2.5"^^<{XSD}decimal>') != from_turtle('"2.5"')
    assert from_turtle("0.333333333333333333") == from_turtle("0.333333333333333333333333") != from_turtle("0.333334")


def test_json_and_turtle_terms_meet():
    row = {"b": {"type": "literal", "value": "7", "datatype": f"{XSD}integer"}, "a": {"type": "uri", "value": "urn:x"}}
    report = {"time": "1970-01-01T00:00:01.0002Z", "head": {"vars": ["a", "b"]}, "results": {"bindings": [row]}}
    assert list(read_reports([json.dumps(report)])) == [(1_000_200, [(from_turtle("<urn:x>"), from_turtle("7"))])]


def test_only_new_takes_the_difference_of_multisets():
    assert list(only_new([(1, ["a"]), (2, ["a", "a"]), (3, []), (4, ["a"])])) == [
        (1, ["a"]), (2, ["a"]), (3, []), (4, ["a"])]
