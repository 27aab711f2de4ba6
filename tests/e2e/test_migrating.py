"""What the manual's page on moving from other engines says, and the example clients."""

import json
import re
import subprocess
import sys

import pytest

from command_line import EXAMPLES, ROOT, TIMEOUT, rows_of
from server_support import LEVELS, WebSocket

RSP_JS = """PREFIX : <https://example.org/>
    REGISTER RStream <output> AS
    SELECT ?t
    FROM NAMED WINDOW :w ON STREAM :ticks [RANGE 10 STEP 10]
    WHERE{
        WINDOW :w { ?s ?p ?t}
    }"""
TICKS = "/streams/https%3A%2F%2Fexample.org%2Fticks"


def results(server, query):
    reports = server.ok("GET", f"/queries/{query}/results").lines()
    return [" ".join(row[0] for row in rows_of(report)) for report in reports]


@pytest.mark.parametrize("shift, windows", [(0, ["10", "19 20"]), (1, ["10 19", "20"])])
def test_rsp_js_windows_are_in_milliseconds_and_a_shift_gives_their_old_bounds(server, shift, windows):
    warnings = server.ok("POST", "/queries", RSP_JS).json()["warnings"]
    assert any("milliseconds" in warning for warning in warnings)
    for tick in [10, 19, 20]:
        server.ok("POST", f"{TICKS}?time={tick + shift}", f"<urn:s> <urn:p> {tick} .")
    server.ok("POST", f"{TICKS}/progress?through={20 + 10 * shift}")
    assert results(server, "output") == windows


@pytest.mark.parametrize("query, expected", [
    ("SELECT ?o FROM STREAM <s> [RANGE TRIPLES 2] { ?s ?p ?o }", ["1", "1 2", "1 2", "1 3"]),
    ("SELECT ?o FROM STREAM <s> [RANGE TRIPLES 2 STEP 2] { ?s ?p ?o }", ["1 2", "1 3"]),
    ("SELECT ?o { STREAM <s> [RANGE 1m] { ?s ?p ?o } }", ["1", "2", "3"]),
    ("SELECT ?o { STREAM <s> [RANGE 1m] { GRAPH ?element { ?s ?p ?o } } }", ["1", "2", "1", "3"]),
])
def test_the_ways_to_the_old_results(server, query, expected):
    server.ok("PUT", "/queries/q", query)
    for time, value in enumerate([1, 2, 1, 3]):
        server.ok("POST", f"/streams/s?time={time}", f"<urn:s> <urn:p> {value} .")
    server.ok("POST", "/streams/s/progress?through=3")
    assert results(server, "q") == expected


def test_triplewave_messages(server):
    """The time is a plain string, the context may be missing or last, and the graph may be one object."""
    def message(second, graph, **rest):
        return json.dumps({"http://www.w3.org/ns/prov#generatedAtTime": f"2020-05-01T12:00:0{second}.250+02:00",
                           "@id": f"http://example.org/{second}", "@graph": graph, **rest})

    server.ok("PUT", "/queries/q", LEVELS)
    with WebSocket(server, "/streams/gauges/input?ack=true") as socket:
        socket.send(message(1, [{"@id": "urn:g", "urn:level": 1}]),
                    message(2, {"@id": "urn:g", "level": 2}, **{"@context": {"level": "urn:level"}}),
                    message(3, [], **{"@context": {}}))
        assert [(each["elements"], each["triples"]) for each in socket.objects(3)] == [(1, 1), (1, 1), (1, 0)]
    assert [(report["time"], rows_of(report)) for report in server.ok("GET", "/queries/q/results").lines()] == [
        ("2020-05-01T10:00:01.25Z", [("1",)]), ("2020-05-01T10:00:02.25Z", [("2",)])]


def test_the_commands_on_the_page(server):
    commands, = re.findall(r"^```sh\n(.*?)^```", (ROOT / "docs/migrating.md").read_text(), re.MULTILINE | re.DOTALL)
    assert "http://127.0.0.1:8175" in commands
    done = subprocess.run(["bash", "-ec", commands.replace("http://127.0.0.1:8175", server.url)], capture_output=True,
                          text=True, timeout=TIMEOUT, check=True)
    assert f'"{server.url}/csparql/queries/high"' in done.stdout
    assert server.ok("GET", "/streams/urn%3Aboilers").json()["elements"] == 1


@pytest.mark.parametrize("program, example", [(sys.executable, "client.py"), ("node", "client.mjs")])
def test_an_example_client_prints_its_alerts_each_time(server, program, example):
    for _ in range(2):
        done = subprocess.run([program, EXAMPLES / "clients" / example, server.url], capture_output=True, text=True,
                              timeout=TIMEOUT)
        assert (done.returncode, done.stderr) == (0, "")
        assert done.stdout.splitlines() == ["alert 1: 12.4 bar", "alert 2: 13.1 bar"]
