"""`weir run` on bad input and bad usage."""

import pytest

from command_line import GENERATED_AT, TIMEOUT, Shell, readings, values_of

EACH = "SELECT ?v { STREAM <weather> [ELEMENTS 1] { ?s ?p ?v } }"


@pytest.fixture
def shell(weir, tmp_path):
    shell = Shell(weir, tmp_path)
    shell.write({"q.rq": EACH, "s.trig": readings(1, 2), "once.rq": "ASK {}"})
    return shell


@pytest.mark.parametrize("arguments, message", [
    ("", "Usage"),
    ("rn", "rn"),
    ("run", "QUERY is required"),
    ("run q.rq --nonsense", "--nonsense"),
    ("run q.rq", "--stream weather=FILE"),
    ("run q.rq --stream wether=s.trig", "did you mean <weather>?"),
    ("run q.rq --stream weather=s.trig --stream other=s.trig", "does not read <other>"),
    ("run once.rq --stream weather=s.trig", "--graph"),
    ("run q.rq --stream s.trig", "NAME=FILE"),
    ("run q.rq --stream weather=", "NAME=FILE"),
    ("run q.rq --stream a{b=s.trig", "not an IRI"),
    ("run q.rq --stream weather=- --graph -", "only once"),
    ("run q.rq --stream weather=- --stream weather=s.trig", "the only file"),
    ("run q.rq --stream weather=s.trig --format turtle", "json, csv, tsv, table"),
    ("run q.rq --stream weather=s.trig --until 03/04/2026", "--until"),
    ("run q.rq --stream weather=s.trig --lateness soon", "--lateness"),
    ("run q.rq --stream weather=s.trig --base here", "--base"),
])
def test_bad_usage(shell, arguments, message):
    done = shell(*arguments.split(), code=2)
    assert message in done.stderr and done.stdout == ""


@pytest.mark.parametrize("name, content, message", [
    ("bad.trig", readings(1, 2) + "<urn:a> <urn:b> .\n", "bad.trig:5:17: error:"),
    ("bad.trig", readings(1) + f'<urn:g> {GENERATED_AT} "03/04/2026" .\n<urn:g> {{}}', "bad.trig:3: error:"),
    ("bad.trig", readings(1) + "<urn:g> { <urn:a> <urn:b> 1 }", "bad.trig:3: error: the element <urn:g> has no time"),
    ("bad.trig", readings(1) + "<urn:a> <urn:b> 1 .", "--graph"),
    ("bad.ttl", "<urn:a> <urn:b> 1 .", "others have none"),
    ("bad.ttl", b'<urn:a> <urn:b> "\xe9" .', "UTF-8"),
    ("bad.nq.gz", "", "the gzip data is cut short"),
    ("missing.nq", None, "missing.nq: error: cannot open"),
])
def test_nothing_is_printed_before_a_bad_small_file(shell, name, content, message):
    shell.write({} if content is None else {name: content})
    done = shell("run", "q.rq", "--stream", "weather=s.trig", "--stream", f"weather={name}", "--format", "csv", code=1)
    assert message in done.stderr and done.stdout == ""


@pytest.mark.parametrize("graph, message", [("bad.ttl", "bad.ttl:2:"), ("urn:g=s.trig", "s.trig:2"),
                                            (".", "directory")])
def test_bad_static_data(shell, graph, message):
    shell.write({"bad.ttl": "\n<urn:a> <urn:b> ."})
    assert message in shell("run", "once.rq", "--graph", graph, code=1).stderr


@pytest.mark.parametrize("name, message", [("q.tql", "q.tql:1:1: error:"), ("q.xalib", "q.xalib:1:8: error:"),
                                           ("bad.rq", "bad.rq:1:8: error:")])
def test_bad_query_files(shell, name, message):
    shell.write({name: "SELECT {}"})
    assert message in shell("run", name, code=1).stderr


def test_a_late_element_in_a_pipe_names_its_line_and_the_flag(shell):
    done = shell("run", "q.rq", "--stream", "weather=-", stdin=readings(1, 3, 2), code=1)
    assert "<stdin>:5: error: late element" in done.stderr and "--lateness" in done.stderr


def test_warnings_go_to_standard_error(shell):
    shell.write({"q.rq": "SELECT ?v\nFROM STREAM <s> [RANGE 1s STEP 2s] { ?s ?p ?v }"})
    done = shell("run", "q.rq", "--stream", "s=s.trig")
    assert done.stderr.startswith("q.rq:2:") and done.stderr.count("warning") == 1
    assert values_of(done.stdout) == [(2, "2")]


def test_messages_hold_no_control_characters(shell):
    assert "\\u001B[2J" in shell("run", "\x1b[2J.rq", code=1).stderr


def test_a_full_disk_is_an_error(shell):
    with open("/dev/full", "w") as full:
        assert "No space left" in shell("run", "q.rq", "--stream", "weather=s.trig", stdout=full, code=1).stderr


def test_a_closed_output_ends_it_quietly_while_input_is_still_open(shell):
    with shell.start("run", "q.rq", "--stream", "weather=-") as process:
        process.stdout.close()
        process.stdin.write(readings(1, 2, 3).encode())
        assert (process.wait(TIMEOUT), process.stderr.read()) == (0, b"")


@pytest.mark.parametrize("command", [[], ["run"], ["check"], ["replay"]])
def test_help_has_examples(shell, command):
    assert shell(*command, "--help").stdout.count("Examples:\n  weir") == 1


def test_version(shell):
    assert shell("--version").stdout.startswith("weir 0.")
