"""The engine's limits, each just under and far over, in a server whose memory is capped."""

import resource
import threading
from pathlib import Path
from urllib.parse import quote

import pytest

from conftest import IN_CLUSTER, embedded_only
from server_support import LEVELS, eventually, level_of, problem, readings

CAP = 4 << 30
PRODUCT = "SELECT * { STREAM <gauges> [RANGE 1h STEP 1s] { ?g <urn:level> ?a, ?b, ?c } }"
ENDLESS = "?g <urn:level> ?a, ?b, ?c, ?d FILTER(CONCAT(?a, ?b, ?c, ?d) = 'never')"


@pytest.fixture
def serve(weir, start_server):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (CAP, CAP))

    # The sanitizers reserve terabytes of addresses.
    sanitized = b"san.so" in Path(weir).read_bytes()
    return lambda *flags: start_server(*flags, preexec_fn=None if sanitized else cap)


def status_of(server, query):
    return server.ok("GET", f"/queries/{query}").json()


def ask(server, query):
    return server.request("GET", "/sparql?query=" + quote(query))


def static_levels(count):
    return "".join(f'<urn:gauge> <urn:level> "{n}" .\n' for n in range(count))


def test_streams(serve):
    server = serve("--max-streams", "2")
    server.ok("POST", "/streams/a", readings([1]))
    server.ok("PUT", "/queries/q", LEVELS)
    many = "SELECT * { " + " ".join(f"STREAM <s{n}> [NOW] {{}}" for n in range(50)) + " }"
    for method, path, body in [("POST", "/streams/b", readings([1])), ("PUT", "/streams/b", None),
                               ("POST", "/streams/b/progress?through=1", None), ("PUT", "/queries/many", many)]:
        assert "max-streams" in problem(server.request(method, path, body), 409)["detail"]
    server.ok("DELETE", "/streams/a")
    server.ok("PUT", "/streams/b")


def test_queries(serve):
    server = serve("--max-queries", "2")
    for name in ["a", "b"]:
        server.ok("PUT", f"/queries/{name}", LEVELS)
    for number in range(50):
        assert "max-queries" in problem(server.request("PUT", f"/queries/q{number}", LEVELS), 409)["detail"]
    server.ok("PUT", "/queries/a?replace=true", PRODUCT)


@pytest.mark.parametrize("clauses, status", [
    ("SELECT * FROM STREAM <s> [RANGE 1000s STEP 1ms] {}", 201),
    ("SELECT * FROM STREAM <s> [RANGE 1000d] {}", 201),
    ("SELECT * FROM STREAM <s> [RANGE 1001s STEP 1ms] {}", 400),
    ("SELECT * FROM STREAM <s> [RANGE 1000d STEP 1ns] {}", 400),
    ("SELECT * FROM STREAM <s> [RANGE 1000d] FROM STREAM <s> [RANGE 1ms STEP 1ms] {}", 400),
    ("REGISTER QUERY q COMPUTED EVERY 1ns AS SELECT * FROM STREAM <s> [RANGE 1d] {}", 400),
])
def test_range_over_step(serve, clauses, status):
    reply = serve().request("PUT", "/queries/q", clauses)
    assert reply.status == status and ("max-range-over-step" in reply.text) == (status == 400)


def test_a_cross_product_fails_alone_and_stays_failed(serve):
    server = serve("--max-query-memory", "16MiB", "--data", "kept")
    server.ok("PUT", "/queries/q", LEVELS)
    server.ok("PUT", "/queries/product", PRODUCT)
    server.ok("POST", "/streams/gauges", readings(range(1, 31)))
    server.ok("POST", "/streams/gauges/progress?through=1000")
    assert status_of(server, "product")["rows"] == 30 ** 3
    server.ok("POST", "/streams/gauges", readings(range(1001, 4001)))
    failed = status_of(server, "product")
    assert failed["state"] == "failed" and "max-query-memory" in failed["error"]
    assert level_of(server.ok("GET", "/queries/q/results?after=3029").json()) == 4000
    server.stop()
    assert status_of(serve("--data", "kept"), "product") == failed


def test_an_all_window_answers_for_the_terms_that_it_holds(serve):
    server = serve("--max-query-memory", "4MiB")
    for name, window in [("all", "ALL"), ("last", "ELEMENTS 10")]:
        server.ok("PUT", f"/queries/{name}", f"SELECT (COUNT(?o) AS ?n) {{ STREAM <s> [{window}] {{ ?s ?p ?o }} }}")
    for number in range(1, 121):
        server.ok("POST", "/streams/s", readings([number], padding=100_000))
        assert number > 35 or status_of(server, "all")["state"] == "running"
    assert (status_of(server, "all")["state"], status_of(server, "last")["state"]) == ("failed", "running")


@pytest.mark.parametrize("keeping, state", [
    ("--fsync=lazy", "running"), pytest.param("--memory", "failed", marks=embedded_only("a cluster has no --memory"))])
def test_the_backlog_of_a_waiting_query_goes_to_the_disk_if_there_is_one(serve, keeping, state):
    server = serve(keeping, "--max-query-memory", "4MiB", "--retained-stream-size", "100kB")
    server.ok("PUT", "/queries/q", LEVELS)
    server.ok("PUT", "/queries/both", "SELECT (COUNT(*) AS ?n) FROM STREAM <gauges> [RANGE 1s STEP 1s] "
                                      "FROM STREAM <silent> [NOW] { ?g <urn:other> ?o }")
    for number in range(1, 101):
        server.ok("POST", "/streams/gauges", readings([number], padding=100_000))
    assert (status_of(server, "both")["state"], status_of(server, "q")["reports"]) == (state, 100)
    eventually(lambda: server.ok("GET", "/streams/gauges").json()["retained"] <= 1)
    server.ok("POST", "/streams/silent/progress?through=1000")
    assert status_of(server, "both")["elements"] == (100 if state == "running" else 0)


def test_memory_of_a_one_shot_query(serve):
    server = serve("--max-query-memory", "16MiB")
    server.ok("PUT", "/graphs", static_levels(200))
    assert ask(server, "SELECT * { ?g ?p ?a, ?b }").status == 200
    long_strings = "SELECT ?s { ?g ?p ?a, ?b BIND(CONCAT(?a, '" + "x" * 20_000 + "', ?b) AS ?s) }"
    for query in ["SELECT * { ?g ?p ?a, ?b, ?c, ?d, ?e }", long_strings]:
        assert "max-query-memory" in problem(ask(server, query), 422)["detail"]
    update = "INSERT { ?g ?a ?b, ?c, ?d, ?e } WHERE { ?g ?p ?a, ?b, ?c, ?d, ?e }"
    problem(server.request("POST", "/sparql", "CREATE GRAPH <urn:none> ; " + update), 422)
    problem(server.request("GET", "/graphs?graph=urn:none"), 404)


def test_time_of_a_query_and_of_an_evaluation(serve):
    server = serve("--query-timeout", "200ms", "--evaluation-timeout", "200ms")
    server.ok("PUT", "/graphs", static_levels(5))
    assert ask(server, f"ASK {{ {ENDLESS} }}").json()["boolean"] is False
    server.ok("PUT", "/graphs", static_levels(1000))
    assert "query-timeout" in problem(ask(server, f"ASK {{ {ENDLESS} }}"), 422)["detail"]
    server.ok("PUT", "/queries/slow", f"ASK {{ STREAM <gauges> [RANGE 1h STEP 1h] {{ {ENDLESS} }} }}")
    server.ok("POST", "/streams/gauges", readings(range(1, 1001)))
    assert "evaluation-timeout" in status_of(server, "slow")["error"]


def in_background(request):
    replies = []
    thread = threading.Thread(target=lambda: replies.append(request()))
    thread.start()
    return thread, replies


def test_streams_keep_their_pace_during_a_one_shot_query(serve):
    server = serve("--query-timeout", "1h")
    server.ok("PUT", "/queries/q", LEVELS)
    server.ok("PUT", "/graphs", static_levels(1000))
    thread, replies = in_background(lambda: ask(server, f"ASK {{ {ENDLESS} }}"))
    for number in range(1, 51):
        server.ok("POST", "/streams/gauges", readings([number]))
    assert len(server.ok("GET", "/queries/q/results").lines()) == 50 and thread.is_alive()
    server.stop()
    thread.join()
    problem(replies[0], 503)


def test_overload_holds_senders_up_and_then_refuses_them(serve):
    server = serve("--max-queue-size", "1", "--overload-timeout", "200ms", "--evaluation-timeout", "1h", "--data", "d")
    server.ok("PUT", "/queries/slow", f"ASK {{ STREAM <gauges> [RANGE 1h STEP 1h] {{ {ENDLESS} }} }}")
    server.ok("POST", "/streams/gauges", readings([1]))
    senders = [in_background(lambda: server.request("POST", "/streams/gauges", readings(range(2, 1002))))
               for _ in range(6)]
    eventually(lambda: sum(len(replies) for _, replies in senders) >= 4)
    for reply in [reply for _, replies in senders for reply in replies]:
        assert "overload-timeout" in problem(reply, 429)["detail"] and reply.headers["Retry-After"]
    server.ok("GET", "/health")
    server.stop()
    for thread, _ in senders:
        thread.join()
    if IN_CLUSTER:
        return  # The log has the message, so the evaluation starts again.
    # The stop cut the evaluation short, which is neither saved nor the query's fault.
    restarted = serve("--data", "d")
    assert (status_of(restarted, "slow")["state"], status_of(restarted, "slow")["elements"]) == ("running", 1)


def test_memory_of_the_server(weir, serve):
    if b"san.so" in Path(weir).read_bytes():
        pytest.skip("a sanitizer holds on to freed memory")
    server = serve("--max-memory", "128MiB", "--memory")
    server.ok("PUT", "/queries/q", LEVELS)
    server.ok("PUT", "/queries/product", PRODUCT)
    server.ok("POST", "/streams/gauges", readings(range(1, 2001)))
    assert "max-memory" in status_of(server, "product")["error"] and status_of(server, "q")["state"] == "running"

    def load(number):
        return server.request("PUT", f"/graphs?graph=urn:g{number}", f'<urn:a> <urn:b> "{number}{" " * 4_000_000}" .')

    eventually(lambda: load(0).status < 300)
    refused = next(reply for reply in map(load, range(1, 200)) if reply.status >= 300)
    assert "max-memory" in problem(refused, 429)["detail"]
    server.ok("DELETE", "/graphs")
    eventually(lambda: load(0).status < 300)
