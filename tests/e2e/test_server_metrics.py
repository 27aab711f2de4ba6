"""/metrics: its format, its figures and its manual."""

import os
import re
import shutil
import subprocess
import time
from urllib.parse import quote

import pytest

from command_line import ROOT
from conftest import TIMEOUT, embedded_only
from server_support import LEVELS, EventStream, WebSocket, eventually, readings

ODD_STREAM = "http://example.org/é?😀=1,#"
ODD_QUERIES = ['say "hi"', "back\\slash\\", "a\\nb", '"} 1 # {x="', ODD_STREAM]
LABEL = r'(\w+)="((?:[^"\\]|\\.)*)"'


def scrape(server):
    """The samples, each under its metric's name and its labels' values."""
    samples = {}
    for line in server.ok("GET", "/metrics").text.split("\n")[:-1]:
        if line.startswith("#"):
            continue
        name, labels, value = re.fullmatch(r"(\w+)(\{.*\})? (\S+)", line).groups("")
        values = [re.sub(r"\\(.)", lambda m: m[1].replace("n", "\n"), text) for _, text in re.findall(LABEL, labels)]
        key = (name, *values) if values else name
        assert key not in samples
        samples[key] = float(value)
    return samples


def figures(server, kind, name):
    prefix = f"weir_{kind}_"
    return {" ".join([key[0].removeprefix(prefix), *key[2:]]): value for key, value in scrape(server).items()
            if key[0].startswith(prefix) and key[1] == name}


@pytest.fixture
def odd_server(server):
    for name in ODD_QUERIES:
        server.ok("PUT", "/queries/" + quote(name, safe=""), LEVELS)
    server.ok("POST", "/streams/" + quote(ODD_STREAM, safe=""), readings([1]))
    server.ok("POST", "/queries", r"REGISTER STREAM <a\u0085\u2028b> AS CONSTRUCT { ?s ?p ?o } "
                                  "FROM STREAM <gauges> [ELEMENTS 1] { ?s ?p ?o }")
    server.ok("POST", "/streams/gauges", readings([1, 2]))
    return server


def test_promtool_accepts_it(odd_server):
    promtool = shutil.which("promtool") or shutil.which("promtool", path=ROOT / "build" / "tools")
    if not promtool:
        pytest.skip("promtool is missing; scripts/setup test fetches it")

    def check(text):
        done = subprocess.run([promtool, "check", "metrics"], input=text.encode(), capture_output=True, timeout=TIMEOUT)
        return done.returncode, done.stdout + done.stderr

    reply = odd_server.ok("GET", "/metrics")
    assert reply.headers["Content-Type"] == "text/plain; version=0.0.4; charset=utf-8"
    assert check(reply.text) == (0, b"")
    assert check(reply.text.replace('\\"', '"'))[0] != 0


def test_names_come_back_as_they_were_given(odd_server):
    samples = scrape(odd_server)
    for name in ODD_QUERIES:
        assert samples["weir_query_reports_total", name] == 2
    assert samples["weir_stream_elements_total", ODD_STREAM] == 1
    assert samples["weir_stream_elements_total", "a\x85\u2028b"] == 2


def test_a_stream_s_figures(server):
    server.ok("PUT", "/streams/gauges", '{"lateness": "2s"}')
    empty = figures(server, "stream", "gauges")
    assert set(empty.values()) == {0} and "lag_seconds" not in empty

    server.ok("POST", "/streams/gauges", readings([1000, 2000, 5000]) + "<urn:a> <urn:b> <urn:c> <urn:e5000> .\n")
    server.ok("POST", "/streams/gauges", readings([1, 2, 4000]))
    before = time.time()
    fed = figures(server, "stream", "gauges")
    assert before - 3.01 < fed.pop("lag_seconds") < time.time() - 2.99
    assert fed.pop("retained_bytes") == server.ok("GET", "/streams/gauges").json()["retainedBytes"] > 0
    assert fed == {"elements_total": 4, "triples_total": 5, "late_elements_total": 2, "buffered_elements": 2,
                   "retained_elements": 2, "progress_timestamp_seconds": pytest.approx(3), "subscribers": 0}

    server.ok("POST", f"/streams/gauges/progress?through={int(time.time() + 3600) * 1000}")
    assert figures(server, "stream", "gauges")["lag_seconds"] == 0
    server.ok("DELETE", "/streams/gauges")
    assert figures(server, "stream", "gauges") == {}


def test_a_query_s_figures(server):
    server.ok("PUT", "/queries/q", "SELECT * FROM STREAM <gauges> [ELEMENTS 2] { ?gauge <urn:level> ?level }")
    idle = figures(server, "query", "q")
    assert (idle["state running"], idle["evaluations_total"]) == (1, 0)
    server.ok("POST", "/streams/gauges", readings([1000, 2000, 3000]))
    server.ok("POST", "/queries/q/pause")
    server.ok("POST", "/streams/gauges", readings([4000]))
    before = time.time()
    fed = figures(server, "query", "q")
    assert before - 4.01 < fed.pop("lag_seconds") < time.time() - 3.99
    assert fed.pop("evaluation_seconds_total") > idle["evaluation_seconds_total"]
    assert fed.pop("memory_bytes") == server.ok("GET", "/queries/q").json()["memoryBytes"] > idle["memory_bytes"]
    fed = {name: value for name, value in fed.items() if not name.startswith("node ")}
    assert fed == {"elements_total": 4, "late_elements_total": 0, "evaluations_total": 4, "reports_total": 3,
                   "rows_total": 5, "progress_timestamp_seconds": pytest.approx(4), "subscribers": 0,
                   "serialisations_total": 0, "state running": 0, "state paused": 1, "state failed": 0}
    server.ok("DELETE", "/queries/q")
    assert figures(server, "query", "q") == {}


@embedded_only("a node's disk is only a cache")
def test_the_journal_s_figures(server):
    before = scrape(server)
    server.ok("PUT", "/graphs", f'<urn:a> <urn:b> "{"x" * 100_000}", "y" .')
    grown = {name: value - before[name] for name, value in scrape(server).items()}
    assert (grown["weir_journal_commits_total"], grown["weir_static_quads"]) == (1, 2)
    assert grown["weir_journal_bytes"] > 100_000 and grown["weir_journal_commit_seconds_total"] > 0


def test_subscribers_come_and_go(server):
    def counts():
        return figures(server, "query", "q")["subscribers"], figures(server, "stream", "gauges")["subscribers"]

    server.ok("PUT", "/streams/gauges")
    server.ok("PUT", "/queries/q", LEVELS)
    with WebSocket(server, "/queries/q/results"), EventStream(server, "/queries/q/results"):
        with WebSocket(server, "/streams/gauges/elements"):
            eventually(lambda: counts() == (2, 1))
    eventually(lambda: counts() == (0, 0))


def test_the_process_s_figures(weir, start_server):
    started = time.time()
    server = start_server()
    samples = scrape(server)
    version = subprocess.check_output([weir, "--version"], text=True).split()[1]
    assert samples["weir_build_info", version] == 1
    assert started - 5 < samples["process_start_time_seconds"] < time.time() + 5
    assert 1 << 20 < samples["process_resident_memory_bytes"] < samples["process_virtual_memory_bytes"]
    assert 0 < samples["process_cpu_seconds_total"] < scrape(server)["process_cpu_seconds_total"]
    with server.socket(), server.socket():
        # The scrape's own connection is the one more.
        eventually(lambda: len(os.listdir(f"/proc/{server.process.pid}/fd")) + 1 == scrape(server)["process_open_fds"])
    assert samples["process_open_fds"] < samples["process_max_fds"]


def test_the_manual_names_every_metric_and_no_other(start_server, nats):
    server = start_server("--nats", nats.urls[0])  # A node has them all.
    served = set(re.findall(r"^# TYPE (\w+)", server.ok("GET", "/metrics").text, re.MULTILINE))
    assert served == set(re.findall(r"\b(?:weir|process)_\w+", (ROOT / "docs" / "monitoring.md").read_text()))
