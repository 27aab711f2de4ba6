"""`weir run` on good input."""

import json
import os
import pty
import select
from xml.etree import ElementTree

import pytest

from command_line import DATE_TIME, EXAMPLES, GENERATED_AT, TIMEOUT, Shell, at, readings, rows_of, trig, values_of

TUMBLING = "SELECT ?v FROM STREAM <s> [RANGE 2s TUMBLING] { ?s <urn:v> ?v }"
EACH = "SELECT ?v { STREAM <s> [ELEMENTS 1] { ?s <urn:v> ?v } }"
BOTH = "SELECT ?v { { STREAM <a> [ALL] { ?s ?p ?v } } UNION { STREAM <b> [ALL] { ?s ?p ?v } } }"
EXAMPLE_DATA = ("--graph", EXAMPLES / "stations.ttl", "--stream", f"gauges={EXAMPLES / 'gauges.trig'}")


@pytest.fixture
def shell(weir, tmp_path):
    return Shell(weir, tmp_path)


def next_line(process):
    assert select.select([process.stdout], [], [], TIMEOUT)[0]
    return process.stdout.readline().decode()


@pytest.mark.parametrize("flags, expected", [
    ((), [(2, "1 2"), (4, "3")]),
    (("--until", at(2)), [(2, "1 2")]),
    (("--until", at(3.5)), [(2, "1 2")]),
    (("--until", at(100)), [(2, "1 2"), (4, "3"), (6, "")]),
])
@pytest.mark.parametrize("file", ["s.trig", "-"])
def test_the_end_is_until_or_the_next_closing(shell, file, flags, expected):
    shell.write({"q.rq": TUMBLING, "s.trig": readings(1, 2, 3)})
    done = shell("run", "--stream", f"s={file}", "q.rq", *flags, stdin=readings(1, 2, 3))
    assert (values_of(done.stdout), done.stderr) == (expected, "")


def test_elements_after_until_are_not_taken(shell):
    shell.write({"q.rq": EACH, "s.trig": readings(3, 1, 2)})
    assert values_of(shell("run", "q.rq", "--stream", "s=s.trig", "--until", at(2)).stdout) == [(1, "1"), (2, "2")]


@pytest.mark.parametrize("order", ["ab", "ba"])
@pytest.mark.parametrize("file", ["a.trig", "-"])
def test_ties_follow_the_flags(shell, order, file):
    data = {name: trig((1, f'<urn:s> <urn:v> "{name}"')) for name in "ab"}
    shell.write({"q.rq": BOTH, "a.trig": data["a"], "b.trig": data["b"]})
    flags = [f"--stream={name}={file if name == 'a' else 'b.trig'}" for name in order]
    assert values_of(shell("run", "q.rq", *flags, stdin=data["a"]).stdout) == [(1, name) for name in order]


def test_the_files_of_one_stream_merge_in_time_order(shell):
    shell.write({"q.rq": EACH, "x.trig": readings(4, 2), "y.trig": readings(1, 3), "empty.nq": ""})
    done = shell("run", "q.rq", "--stream", "s=x.trig", "--stream", "s=empty.nq", "--stream", "s=y.trig")
    assert values_of(done.stdout) == [(n, str(n)) for n in (1, 2, 3, 4)]


def test_lateness_sorts_a_pipe(shell):
    shell.write({"q.rq": EACH})
    done = shell("run", "q.rq", "--stream", "s=-", "--lateness", "2s", stdin=readings(3, 1, 2))
    assert values_of(done.stdout) == [(1, "1"), (2, "2"), (3, "3")]


def test_a_pipe_is_answered_as_it_comes_and_an_ended_stream_holds_nothing_back(shell):
    shell.write({"q.rq": BOTH, "b.trig": readings(1)})
    with shell.start("run", "q.rq", "--stream", "a=-", "--stream", "b=b.trig", "--until", at(4)) as process:
        process.stdin.write(readings(2, 3, 4).encode())
        assert values_of(next_line(process) + next_line(process)) == [(1, "1"), (2, "2")]
        process.stdin.write(readings(5, 6).encode())
        assert process.wait(TIMEOUT) == 0
        assert values_of(process.stdout.read().decode()) == [(3, "3"), (4, "4")]


def test_a_file_over_64_mib_is_read_in_order(shell):
    shell.write({"q.rq": EACH, "s.trig": readings(2, 1) + ("#" * 1023 + "\n") * 65536})
    assert "s.trig:3: error: late element" in shell("run", "q.rq", "--stream", "s=s.trig", code=1).stderr
    assert values_of(shell("run", "q.rq", "--stream", "s=s.trig", "--lateness", "1s").stdout) == [(1, "1"), (2, "2")]


@pytest.mark.parametrize("file", ["s.ttl", "-"])
def test_data_without_times_runs_on_the_arrival_clock(shell, file):
    shell.write({"q.rq": TUMBLING, "s.ttl": "<urn:s> <urn:v> 7 ."})
    done = shell("run", "q.rq", "--stream", f"s={file}", stdin="<urn:s> <urn:v> 7 .")
    assert values_of(done.stdout)[0][1] == "7"
    assert "warning" in done.stderr and "--time-predicate" in done.stderr


@pytest.mark.parametrize("name", ["sosa:resultTime", "my:resultTime", "<http://www.w3.org/ns/sosa/resultTime>",
                                  "http://www.w3.org/ns/sosa/resultTime"])
def test_time_predicate(shell, name):
    shell.write({"q.rq": f"# PREFIX sosa: <urn:no>\nprefix my:<http://www.w3.org/ns/sosa/> {EACH}",
                 "s.ttl": f'<urn:s> <urn:v> 7 ; <http://www.w3.org/ns/sosa/resultTime> "{at(5)}" .'})
    assert values_of(shell("run", "q.rq", "--stream", "s=s.ttl", "--time-predicate", name).stdout) == [(5, "7")]


@pytest.mark.parametrize("stream, name", [("<urn:s?a=b>", "urn:s?a=b"), ("x:s", "x:s"), ("x:s", "urn:x/s"),
                                          ("?g", "n")])
def test_stream_names(shell, stream, name):
    shell.write({"q.rq": "PREFIX x: <urn:x/> " + EACH.replace("<s>", stream), "s.trig": readings(1)})
    assert values_of(shell("run", "q.rq", "--stream", f"{name}=s.trig").stdout) == [(1, "1")]


def test_base_applies_to_the_query_the_data_and_the_flags(shell):
    shell.write({"q.rq": "SELECT ?v { STREAM <s> [NOW] { <a> <p> ?o } ?o <p> ?v }", "g.ttl": "<b> <p> <c> .",
                 "s.trig": trig((1, "<a> <p> <b>"))})
    done = shell("run", "q.rq", "--stream", "s=s.trig", "--graph", "g.ttl", "--base", "http://example.org/")
    assert values_of(done.stdout) == [(1, "http://example.org/c")]


@pytest.mark.parametrize("register, name", [("", "my query"), ("REGISTER QUERY hot AS ", "hot")])
def test_the_name_is_the_registered_one_or_the_stem(shell, register, name):
    shell.write({"my query.rq": register + TUMBLING, "s.trig": readings(1)})
    assert json.loads(shell("run", "my query.rq", "--stream", "s=s.trig").stdout)["query"] == name


@pytest.mark.parametrize("format_", ["trig", "nquads"])
@pytest.mark.parametrize("query", ["s.rq", "my query.rq"])
def test_graph_reports_can_be_fed_back_in(shell, query, format_):
    shell.write({query: EACH.replace("SELECT ?v", "CONSTRUCT ISTREAM { ?s <urn:v> ?v }"), "q.rq": EACH,
                 "s.trig": trig((1, r'<urn:s> <urn:v> "a\"\n\u0000é"'), (2.5, "[] <urn:v> 1.50"))})
    graphs = shell("run", query, "--stream", "s=s.trig", "--format", format_).stdout
    assert values_of(shell("run", "q.rq", "--stream", "s=-", stdin=graphs).stdout) == [(1, 'a"\n\0é'), (2.5, "1.50")]


@pytest.mark.parametrize("file", ["s.nq", "-"])
def test_an_empty_stream_gives_a_warning_and_the_header(shell, file):
    shell.write({"q.rq": TUMBLING, "s.nq": ""})
    done = shell("run", "q.rq", "--stream", f"s={file}", "--format", "csv")
    assert done.stdout == "time,v\n" and "warning: there are no elements" in done.stderr


def test_named_pipes_may_be_written_in_any_order(shell):
    shell.write({"q.rq": BOTH})
    for name in "ab":
        os.mkfifo(shell.folder / name)
    with shell.start("run", "q.rq", "--stream", "a=a", "--stream", "b=b") as process:
        shell.write({"b": readings(2, 4), "a": readings(1, 3)})
        output, _ = process.communicate(timeout=TIMEOUT)
    assert values_of(output.decode()) == [(n, str(n)) for n in (1, 2, 3, 4)]


def test_windows_on_the_arrival_clock_close_while_the_pipe_is_silent(shell):
    shell.write({"q.rq": TUMBLING.replace("2s", "100ms")})
    with shell.start("run", "q.rq", "--stream", "s=-") as process:
        process.stdin.write(b"<urn:g1> { <urn:s> <urn:v> 1 }\n<urn:g2> { <urn:s> <urn:v> 2 }\n")
        assert values_of(next_line(process))[0][1] == "1"
        process.stdin.close()
        assert process.wait(TIMEOUT) == 0


def test_graph_flags(shell):
    shell.write({"q.rq": "REGISTER QUERY once AS SELECT ?g ?v "
                         "{ { ?s ?p ?v BIND('' AS ?g) } UNION { GRAPH ?g { ?s ?p ?v } } }",
                 "a=b.ttl": "<urn:s> <urn:p> 1 .", "c.trig": "<urn:c> { <urn:s> <urn:p> 2 }"})
    done = shell("run", "q.rq", "--graph", "a=b.ttl", "--graph", "c.trig", "--graph", "urn:d?x=y=-",
                 stdin="<urn:s> <urn:p> 3 .")
    assert "sequence" not in done.stdout
    assert rows_of(json.loads(done.stdout)) == [("", "1"), ("urn:c", "2"), ("urn:d?x=y", "3")]


def test_one_shot_formats(shell):
    shell.write({"g.ttl": '<urn:s> <urn:p> "<&>\\r" .'})
    xml = shell("run", "-", "--graph", "g.ttl", "--format", "xml", stdin="SELECT ?o { ?s ?p ?o }").stdout
    assert ElementTree.fromstring(xml).find(".//{*}literal").text == "<&>\r"
    turtle = shell("run", "-", "--graph", "g.ttl", stdin="CONSTRUCT WHERE { ?s ?p ?o }").stdout
    assert turtle == '<urn:s> <urn:p> "<&>\\r" .\n'
    assert json.loads(shell("run", "-", stdin="ASK { ?s ?p ?o }").stdout) == {"head": {}, "boolean": False}


def test_a_terminal_gets_a_table(shell):
    ours, theirs = pty.openpty()
    with open(ours, "rb", buffering=0) as terminal, open(theirs, "wb") as output:
        shell("run", "-", stdin="SELECT (1 AS ?one) {}", stdout=output)
        assert [terminal.readline().strip() for _ in range(4)] == [b"one", b"---", b"1", b"1 row"]


def test_the_examples(shell):
    warnings = shell("run", EXAMPLES / "downstream.rq", *EXAMPLE_DATA, "--format", "csv").stdout
    assert [line[11:] for line in warnings.splitlines()[1:] if "Quay" in line] == [
        "06:40:00Z,Town Quay,1.6", "06:50:00Z,Town Quay,1.8", "07:00:00Z,Town Quay,1.8"]
    means = shell("run", EXAMPLES / "means.rq", *EXAMPLE_DATA).stdout
    assert means.count("meanLevel") == 6
    assert f'{GENERATED_AT} "2025-03-14T06:30:00Z"^^{DATE_TIME}' in means
    assert "#millBridge> <http://example.org/river#meanLevel> 2.3 ." in means
