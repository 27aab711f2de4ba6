"""`weir replay`."""

import socket
import time

import pytest

from command_line import Shell, at, readings, trig, values_of

EACH = "SELECT ?v { STREAM <s> [ELEMENTS 1] { ?s <urn:v> ?v } }"


@pytest.fixture
def shell(weir, tmp_path):
    return Shell(weir, tmp_path)


@pytest.fixture
def replay(shell, server):
    """Registers a query, replays a recording to the stream <s>, and returns the process and the reports."""

    def run(recording, *flags, query=EACH, file="s.trig", code=0):
        server.ok("PUT", "/queries/q", query)
        shell.write({"s.trig": recording})
        done = shell("replay", file, f"{server.url}/streams/s", *flags, stdin=recording, code=code)
        return done, values_of(server.ok("GET", "/queries/q/results?after=0").text)

    return run


def test_a_small_file_is_sorted_and_not_sent_ahead_of_its_pace(replay):
    start = time.monotonic()
    done, reports = replay(readings(61, 1, 2), "--speed", "80")
    assert time.monotonic() - start >= 60 / 80
    assert reports == [(1, "1"), (2, "2"), (61, "61")]
    assert done.stdout == "3 elements, 3 triples, 0 late\n"


def test_a_long_pipe_at_full_speed(replay):
    count = "SELECT (COUNT(*) AS ?n) FROM STREAM <s> [RANGE 1d TUMBLING] { ?s ?p ?o }"
    _, reports = replay(readings(*range(1, 8001)), "--speed", "max", "--until", at(86400), query=count, file="-")
    assert reports == [(86400, "8000")]


def test_until_leaves_later_elements_out(replay):
    done, reports = replay(readings(1, 2, 3), "--speed", "max", "--until", at(2))
    assert reports == [(1, "1"), (2, "2")] and done.stdout.startswith("2 elements")


def test_a_blank_node_is_one_node_within_a_request(replay):
    join = "SELECT ?v { STREAM <s> [ALL] { ?b <urn:p> 1 ; <urn:v> ?v } }"
    _, reports = replay(trig((1, "_:b <urn:p> 1"), (1, "_:b <urn:v> 2 . _:c <urn:v> 3")), query=join)
    assert reports == [(1, "2")]


def test_time_predicate(replay):
    observation = f'<urn:s> <urn:v> 7 ; <http://www.w3.org/ns/sosa/resultTime> "{at(5)}" .'
    assert "--time-predicate" in replay(observation, code=1)[0].stderr
    assert replay(observation, "--time-predicate", "sosa:resultTime")[1] == [(5, "7")]


@pytest.mark.parametrize("speed", ["max", "10"])
def test_late_elements_are_reported_and_the_rest_go_on(replay, server, speed):
    server.ok("POST", f"/streams/s/progress?through={at(2)}")
    done, reports = replay(readings(1, 2, 3), "--speed", speed, code=1)
    assert done.stdout == "1 elements, 1 triples, 2 late\n" and "s.trig:1: warning" in done.stderr
    assert reports == [(3, "3")]


def test_a_refusal_gives_the_servers_reason(replay):
    done, reports = replay(readings(200 * 365 * 86400), code=1)
    assert "s.trig:1: error: the server answered 400" in done.stderr and "maxAhead" in done.stderr
    assert reports == []


def test_no_server(shell):
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        url = f"http://127.0.0.1:{reserved.getsockname()[1]}/streams/s"
        assert "refused" in shell("replay", "-", url, stdin=readings(1), code=1).stderr


@pytest.mark.parametrize("url, flags, message", [
    ("ftp://{}/streams/s", [], "http://"),
    ("http://{}/streams/s", ["--token", "a\r\nb"], "--token"),
    ("http://{}", [], "/streams/NAME"),
    ("http://{}/streams/http://example.org/s", [], "percent-encoded"),
    ("http://{}/streams/a\r\nb", [], "percent-encoded"),
    ("http://{}x/streams/s", [], "HOST:PORT"),
    ("http://{}/streams/s", ["--speed", "0"], "--speed"),
    ("http://{}/streams/s", ["--speed", "2x"], "--speed"),
])
def test_bad_usage(shell, server, url, flags, message):
    assert message in shell("replay", "-", url.format(server.url.removeprefix("http://")), *flags, code=2).stderr
