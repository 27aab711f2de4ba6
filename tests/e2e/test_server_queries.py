"""The routes under /queries, and the three ways to read results."""

import json
from urllib.parse import urlencode

import pytest
import websockets

from server_support import LEVELS, EventStream, WebSocket, eventually, level_of, problem, readings

RESULTS = "/queries/q/results"


@pytest.fixture
def levels(server):
    server.ok("PUT", "/queries/q", LEVELS)
    return server


def test_registering_again_and_replacing(server):
    created = server.ok("PUT", "/queries/q", LEVELS.encode("utf-16"))
    assert (created.status, created.headers["Location"]) == (201, "/queries/q")
    status = created.json()
    assert [status[name] for name in ["name", "text", "state", "streams"]] == ["q", LEVELS, "running", ["gauges"]]
    assert len(status["warnings"]) == 1 and "gauges" in status["warnings"][0]
    assert server.ok("PUT", "/queries/q", LEVELS).status == 200
    problem(server.request("PUT", "/queries/q", LEVELS + " LIMIT 1"), 409)
    server.ok("PUT", "/queries/q?replace=true", LEVELS + " LIMIT 1")
    assert [query["text"] for query in server.ok("GET", "/queries").json()] == [LEVELS + " LIMIT 1"]
    assert server.request("DELETE", "/queries/q").status == 204


def test_post_takes_the_registered_name_or_makes_one_up(server):
    form = {"Content-Type": "application/x-www-form-urlencoded"}
    named = server.ok("POST", "/queries", "REGISTER QUERY <urn:a/b> AS " + LEVELS, form)
    assert named.headers["Location"] == "/queries/urn%3Aa%2Fb"
    unnamed = server.ok("POST", "/queries", urlencode({"query": LEVELS}), form)
    assert server.ok("GET", unnamed.headers["Location"]).json()["text"] == LEVELS


def test_a_bad_query_is_refused_with_its_place(levels):
    broken = "SELECT *\nFROM STREAM <s> [RANGE 1s TUMLING] { ?s ?p ?o }"
    error = problem(levels.request("PUT", "/queries/q?replace=true", broken), 400)
    assert (error["line"], error["column"]) == (2, 27) and "TUMBLING" in error["detail"] and "^" in error["excerpt"]
    problem(levels.request("PUT", "/queries/q?replace=true", "ASK " + "{" * 100_000), 400)
    problem(levels.request("PUT", "/queries/q?replace=true", b"ASK { ?s ?p '\xff' }"), 400)
    problem(levels.request("PUT", "/queries/q?replace=true", ""), 400)
    problem(levels.request("PUT", "/queries/q", LEVELS, {"Content-Type": "text/turtle"}), 415)
    assert levels.ok("GET", "/queries/q").json()["text"] == LEVELS


def test_an_unknown_query_is_not_found(server):
    for method, rest in [("GET", ""), ("DELETE", ""), ("POST", "/pause"), ("POST", "/resume"), ("GET", "/plan"),
                         ("GET", "/results")]:
        assert "nobody" in problem(server.request(method, "/queries/nobody" + rest), 404)["detail"]
    with pytest.raises(websockets.InvalidStatusCode, match="404"):
        WebSocket(server, "/queries/nobody/results")


def test_from_earliest_starts_on_retained_elements(server):
    server.ok("POST", "/streams/gauges", readings([1, 2]))
    server.ok("PUT", "/queries/q?from=earliest", LEVELS)
    assert [level_of(report) for report in server.ok("GET", RESULTS).lines()] == [1, 2]


def test_a_paused_query_reports_nothing(levels):
    assert levels.ok("POST", "/queries/q/pause").json()["state"] == "paused"
    levels.ok("POST", "/streams/gauges", readings([1]))
    assert levels.ok("POST", "/queries/q/resume").json()["state"] == "running"
    levels.ok("POST", "/streams/gauges", readings([2]))
    assert [level_of(report) for report in levels.ok("GET", RESULTS).lines()] == [2]


def test_the_plan_has_row_counts(levels):
    levels.ok("POST", "/streams/gauges", readings([1]))
    plan = levels.ok("GET", "/queries/q/plan").json()
    assert plan["rows"] == 1
    assert plan["operator"] in levels.ok("GET", "/queries/q/plan", headers={"Accept": "text/plain"}).text


def test_plain_reads(levels):
    levels.ok("POST", "/streams/gauges", readings([1, 2, 3]))
    reply = levels.ok("GET", RESULTS + "?after=1&limit=1", headers={"Accept": "application/json"})
    assert (reply.headers["Content-Type"], reply.headers["Weir-Last-Sequence"]) == ("application/x-ndjson", "2")
    assert [(report["query"], report["sequence"], level_of(report)) for report in reply.lines()] == [("q", 2, 2)]
    assert levels.ok("GET", RESULTS + "?after=3").text == ""
    csv = levels.ok("GET", RESULTS + "?after=2", headers={"Accept": "text/html, text/csv;q=0.5"})
    assert csv.text.splitlines() == ["time,level", "1970-01-01T00:00:00.003Z,3"]
    problem(levels.request("GET", RESULTS, headers={"Accept": "text/html"}), 406)
    problem(levels.request("GET", RESULTS + "?format=trig"), 406)


def test_a_subscription_starts_at_its_handshake(levels):
    for n in range(1, 30):
        with WebSocket(levels, RESULTS) as socket, EventStream(levels, RESULTS) as events:
            levels.ok("POST", "/streams/gauges", readings([n]))
            assert socket.objects(1)[0]["sequence"] == int(events.next()["id"]) == n
    eventually(lambda: levels.ok("GET", "/queries/q").json()["subscribers"] == 0)


def test_a_subscription_resumes(levels):
    levels.ok("POST", "/streams/gauges", readings([1, 2, 3]))
    with WebSocket(levels, RESULTS + "?after=1&format=csv") as socket:
        assert "".join(socket.texts(2)) == levels.ok("GET", RESULTS + "?after=1&format=csv").text
    with EventStream(levels, RESULTS + "?after=0", {"Last-Event-ID": "2"}) as events:
        assert level_of(json.loads(events.next()["data"])) == 3
    problem(levels.request("GET", RESULTS, headers={"Accept": "text/event-stream", "Last-Event-ID": "4"}), 410)
    problem(levels.request("GET", RESULTS, headers={"Accept": "text/event-stream", "Last-Event-ID": "x"}), 400)


def test_text_cannot_forge_an_event(levels):
    with EventStream(levels, RESULTS + "?format=csv") as events:
        levels.ok("POST", "/streams/gauges?time=0", r'<urn:g> <urn:level> "a\n\nid: 9\revent: end" .')
        assert events.next() == {"id": "1", "data": 'time,level\n1970-01-01T00:00:00Z,"a\n\nid: 9\nevent: end"'}


def test_arrival_windows_close_by_the_clock(server):
    server.ok("PUT", "/queries/q", "SELECT ?level FROM STREAM <s> [RANGE 50ms TUMBLING] { ?gauge ?p ?level }")
    with WebSocket(server, RESULTS) as socket:
        server.ok("POST", "/streams/s", "<urn:gauge> <urn:level> 7 .")
        assert level_of(socket.objects(1)[0]) == 7


def test_every_report_of_a_burst_arrives(levels):
    expected = list(range(1, 30_001))
    with WebSocket(levels, RESULTS) as socket, EventStream(levels, RESULTS) as events:
        levels.ok("POST", "/streams/gauges", readings(expected))
        assert [level_of(report) for report in socket.objects(len(expected))] == expected
        assert [int(events.next()["id"]) for _ in expected] == expected
    assert len(levels.ok("GET", RESULTS + "?after=0").lines()) == len(expected)


def test_reports_no_longer_retained_are_gone(start_server):
    server = start_server("--retained-reports", "2")
    server.ok("PUT", "/queries/q", LEVELS)
    server.ok("POST", "/streams/gauges", readings(range(1, 6)))
    assert "after=3" in problem(server.request("GET", RESULTS + "?after=2"), 410)["detail"]
    with pytest.raises(websockets.InvalidStatusCode, match="410"):
        WebSocket(server, RESULTS + "?after=2")
    for path in [RESULTS, RESULTS + "?after=3"]:
        assert [report["sequence"] for report in server.ok("GET", path).lines()] == [4, 5]


def test_slow_and_vanished_subscribers_hold_up_no_one(start_server):
    server = start_server("--retained-reports-size", "1MiB")
    server.ok("PUT", "/queries/q", LEVELS)
    with WebSocket(server, RESULTS) as slow, EventStream(server, RESULTS) as slow_events:
        with WebSocket(server, RESULTS) as prompt:
            with EventStream(server, RESULTS):
                server.ok("POST", "/streams/gauges", readings([1]))
                prompt.texts(1)
            for n in range(2, 201):
                server.ok("POST", "/streams/gauges", readings([n], padding=100_000))
                assert level_of(prompt.objects(1)[0]) == n
        texts, code, reason = slow.until_closed()
        *events, end = slow_events.until_closed()

    assert [json.loads(text)["sequence"] for text in texts] == list(range(1, len(texts) + 1))
    assert code == 1008 and reason.startswith(f"too slow: {len(texts) + 1} to ")
    assert [int(event["id"]) for event in events] == list(range(1, len(events) + 1))
    for after in [int(reason.split("after=")[1]), json.loads(end["data"])["after"]]:
        assert server.ok("GET", f"{RESULTS}?after={after}").lines()[0]["sequence"] == after + 1


@pytest.mark.parametrize("method, path, body", [("DELETE", "/queries/q", None),
                                                ("PUT", "/queries/q?replace=true", LEVELS + " LIMIT 1")])
def test_subscribers_get_the_last_reports_and_a_reason(levels, method, path, body):
    with WebSocket(levels, RESULTS) as socket, EventStream(levels, RESULTS) as events:
        levels.ok("POST", "/streams/gauges", readings([1, 2]))
        levels.ok(method, path, body)
        texts, code, reason = socket.until_closed()
        assert (len(texts), code, reason) == (2, 1000, "the query was deleted or replaced")
        assert [event.get("event") for event in events.until_closed()] == [None, None, "end"]
