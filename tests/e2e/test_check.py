"""`weir check`."""

import pytest

from command_line import EXAMPLES, Shell


@pytest.fixture
def shell(weir, tmp_path):
    return Shell(weir, tmp_path)


def test_the_examples_are_clean(shell):
    queries = sorted(EXAMPLES.glob("*.rq"))
    done = shell("check", *queries)
    assert len(queries) == 3
    assert (done.stdout.splitlines(), done.stderr) == ([f"{query}: ok" for query in queries], "")


def test_every_file_is_checked_and_an_error_has_a_caret(shell):
    shell.write({"bad.rq": "SELECT *\nFROM STREAM <s> [RANGE 3s TUMLING] {}", "good.rq": "ASK {}"})
    done = shell("check", "bad.rq", "missing.rq", "good.rq", code=1)
    message, line, caret, second = done.stderr.splitlines()
    assert message.startswith("bad.rq:2:27: error:") and "TUMBLING" in message
    assert line.index("TUMLING") == caret.index("^")
    assert second.startswith("missing.rq: error: cannot open")
    assert done.stdout == "good.rq: ok\n"


def test_what_the_engine_refuses_is_an_error_with_its_place(shell):
    done = shell("check", "--explain", "-", stdin="ASK {\n  SERVICE <urn:elsewhere> { ?s ?p ?o } }", code=1)
    assert done.stderr.startswith("<stdin>:2:3: error:") and "SERVICE" in done.stderr and "^" in done.stderr


def test_updates_are_known_by_extension_or_text(shell):
    shell.write({"empty.ru": "", "a.sparql": "DELETE WHERE { ?s <urn:gone> ?o }", "load.ru": "LOAD <urn:d>",
                 "update.rq": "CLEAR ALL"})
    assert "urn:gone" in shell("check", "--explain", "empty.ru", "a.sparql").stdout
    errors = shell("check", "load.ru", "update.rq", code=1).stderr
    assert "load.ru:1:1: warning: LOAD" in errors and "update.rq:1:1: error: this is an update" in errors


@pytest.mark.parametrize("pattern, name", [("SERVICE <urn:e> {}", "SERVICE"), ("FILTER <urn:f>()", "<urn:f>")])
def test_valid_sparql_that_weir_lacks_gets_a_warning_and_does_not_run(shell, pattern, name):
    done = shell("check", "-", stdin=f"ASK {{ {pattern} }}")
    assert "warning" in done.stderr and name in done.stderr and "will not run" in done.stdout
    assert name in shell("run", "-", stdin=f"ASK {{ {pattern} }}", code=1).stderr


def test_a_warning_does_not_fail(shell):
    done = shell("check", "-", stdin="SELECT * FROM STREAM <s> [RANGE 1s STEP 2s] { ?s ?p ?o }")
    assert done.stderr.startswith("<stdin>:1:") and "warning" in done.stderr


def test_explain_prints_the_plan(shell):
    plan = shell("check", "--explain", EXAMPLES / "flood.rq").stdout
    assert "river#level" in plan and "river#bank" in plan


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_queries_as_windows_saves_them(shell, encoding):
    shell.write({"q.rq": 'ASK {\r\n?s ?p "é" }\r\n'.encode(encoding)})
    assert shell("check", "q.rq").stdout == "q.rq: ok\n"


def test_no_file_is_bad_usage(shell):
    assert "QUERY" in shell("check", code=2).stderr
