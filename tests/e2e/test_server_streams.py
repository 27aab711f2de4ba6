"""The routes under /streams."""

import json
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import quote

import pytest

from server_support import LEVELS, EventStream, WebSocket, eventually, level_of, problem, readings

TRIPLE = "<urn:gauge> <urn:level> 42."


def test_feeding_counts_and_creates_the_stream(server):
    reply = server.ok("POST", "/streams/gauges", readings([2, 1]), {"Content-Type": "application/n-quads"})
    assert (reply.status, reply.json()) == (200, {"elements": 2, "triples": 2, "late": 0})
    status = server.ok("GET", "/streams/gauges").json()
    assert (status["clock"], status["elements"], status["latest"]) == ("event", 2, "1970-01-01T00:00:00.002Z")
    assert server.ok("GET", "/streams").json() == [status]


@pytest.mark.parametrize("media_type, body", [
    ("application/x-www-form-urlencoded", '<urn:a> <urn:b> "é+%zz" .'.encode()),
    ("application/json", '<urn:a> <urn:b> "é+%zz" .'.encode("utf-16")),
    ('Text/Turtle; charset="ISO-8859-1"', '<urn:a> <urn:b> "é+%zz" .'.encode("latin-1")),
])
def test_bodies_as_people_send_them(server, media_type, body):
    server.ok("POST", "/streams/s", body, {"Content-Type": media_type})
    assert '"é+%zz"' in server.ok("GET", "/streams/s/elements").text


def test_a_bad_message_changes_nothing(server):
    error = problem(server.request("POST", "/streams/s", TRIPLE + "\n<urn:a> <urn:b> ."), 400)
    assert (error["line"], error["column"]) == (2, 17)
    for header, value in [("Content-Type", "image/png"), ("Content-Encoding", "br")]:
        assert value in problem(server.request("POST", "/streams/s", TRIPLE, {header: value}), 415)["detail"]
    problem(server.request("POST", "/streams/s", b'<urn:a> <urn:b> "\xff" .'), 400)
    problem(server.request("GET", "/streams/s"), 404)


@pytest.mark.parametrize("time", ["2026-01-01T01:00:00+01:00", "2026-01-01T01:00:00%2B01:00", "2026-01-01+00:00:00",
                                  "1767225600000"])
def test_the_time_parameter(server, time):
    server.ok("POST", f"/streams/s?time={time}", TRIPLE)
    assert server.ok("GET", "/streams/s").json()["latest"] == "2026-01-01T00:00:00Z"


def test_late_elements_are_told_counted_and_logged(server):
    server.ok("POST", "/streams/gauges/progress?through=10")
    assert server.ok("POST", "/streams/gauges", readings([5, 20])).json() == {"elements": 1, "triples": 1, "late": 1}
    assert problem(server.request("POST", "/streams/gauges", readings([6, 7])), 409)["late"] == 2
    assert server.ok("GET", "/streams/gauges").json()["late"] == 3
    assert "stream 'gauges': 2 late elements" in server.log()


def test_progress_makes_reports_due(server):
    server.ok("PUT", "/queries/q", "SELECT (COUNT(*) AS ?level) FROM STREAM <gauges> [RANGE 1s TUMBLING] { ?s ?p ?o }")
    server.ok("POST", "/streams/gauges", readings([1, 2]))
    assert server.ok("GET", "/queries/q/results").lines() == []
    assert server.ok("POST", "/streams/gauges/progress?through=1000").json()["progress"] == "1970-01-01T00:00:01Z"
    assert [level_of(report) for report in server.ok("GET", "/queries/q/results").lines()] == [2]


def test_concurrent_repeats_of_a_key_are_fed_once(server):
    def post(stream):
        return server.ok("POST", f"/streams/{stream}", TRIPLE, {"Idempotency-Key": "k"}).json()

    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(post, "ab" * 16)) == [{"elements": 1, "triples": 1, "late": 0}] * 32
    assert [stream["elements"] for stream in server.ok("GET", "/streams").json()] == [1, 1]


def test_keys_are_forgotten_when_old_failed_or_deleted(start_server):
    server = start_server("--idempotency-keys", "2")

    def elements_after(*keys):
        for key in keys:
            server.ok("POST", "/streams/s", TRIPLE, {"Idempotency-Key": key})
        return server.ok("GET", "/streams/s").json()["elements"]

    problem(server.request("POST", "/streams/s", "broken", {"Idempotency-Key": "a"}), 400)
    assert elements_after("a", "b", "a", "c", "b") == 3
    assert elements_after("a") == 4
    server.ok("DELETE", "/streams/s")
    assert elements_after("a") == 1
    problem(server.request("POST", "/streams/s", TRIPLE, {"Idempotency-Key": "k" * 256}), 400)


def test_configuring_changes_only_what_is_given(server):
    settings = {"clock": "event", "timePredicate": "sosa:resultTime", "lateness": "90 SEC", "maxAhead": None}
    created = server.ok("PUT", "/streams/s", json.dumps(settings).encode("utf-8-sig"))
    assert (created.status, created.headers["Location"]) == (201, "/streams/s")
    changed = server.ok("PUT", "/streams/s", '{"retention": "PT1H"}')
    assert (changed.status, changed.json()) == (200, {**created.json(), "retention": "1h"})
    assert [changed.json()[name] for name in settings] == [
        "event", "http://www.w3.org/ns/sosa/resultTime", "1m30s", None]
    assert server.ok("PUT", "/streams/plain").json()["maxAhead"] == "1d"


def test_bad_settings_are_refused(server):
    for body, expected in [
        ('{"latenes": "1s"}', "did you mean 'lateness'?"),
        ('{"clock": "evnet"}', "did you mean 'event'?"),
        ('{"lateness": 5}', "has a unit"),
        ('{"idle": "soon"}', "'idle'"),
        ('{"timePredicate": "a b"}', "not an IRI"),
        ('{"idle": 1e999}', "not valid JSON"),
        ('"event"', "JSON object"),
        ('{"idle":' + "[" * 200_000, "JSON object"),
    ]:
        assert expected in problem(server.request("PUT", "/streams/s", body), 400)["detail"]
    error = problem(server.request("PUT", "/streams/s", '{\n "clock": event}'), 400)
    assert (error["line"], error["column"]) == (2, 11) and "^" in error["excerpt"]
    problem(server.request("PUT", "/streams/s", TRIPLE, {"Content-Type": "text/turtle"}), 415)
    assert server.ok("GET", "/streams").json() == []


def test_a_stream_that_a_query_reads_is_not_deleted(server):
    server.ok("PUT", "/streams/gauges")
    server.ok("PUT", "/queries/q", LEVELS)
    problem(server.request("DELETE", "/streams/gauges"), 409)
    server.ok("DELETE", "/queries/q")
    assert server.request("DELETE", "/streams/gauges").status == 204
    problem(server.request("DELETE", "/streams/gauges"), 404)


def test_names_are_percent_encoded(server):
    name = "http://example.org/écluse?a=b+c#d"
    reply = server.ok("PUT", "/streams/" + quote(name, safe=""))
    assert (reply.json()["name"], reply.headers["Location"]) == (name, "/streams/" + quote(name, safe=""))
    for bad in ["a%0D%0Ab", "%FF", "%C2%85", "100%", "%zz"]:
        problem(server.request("PUT", "/streams/" + bad), 400)
    assert "percent-encoded" in problem(server.request("PUT", "/streams/http://example.org/s"), 404)["detail"]


def test_input_keeps_order_and_acknowledges(server):
    server.ok("PUT", "/queries/q", LEVELS)
    with WebSocket(server, "/streams/gauges/input?ack=true") as sender:
        sender.send(*[readings([n], padding=50_000 * (n % 100 == 1)) for n in range(1, 1001)], b"broken")
        *acks, error = sender.objects(1001)
    assert acks == [{"elements": 1, "triples": 1, "late": 0}] * 1000
    assert (error["status"], error["line"]) == (400, 1)
    assert [level_of(report) for report in server.ok("GET", "/queries/q/results").lines()] == list(range(1, 1001))


def test_input_answers_only_errors_and_late_elements(server):
    with WebSocket(server, "/streams/gauges/input") as sender:
        sender.send(readings([5]), "broken", readings([6]), readings([1]), readings([2, 7]))
        answers = sender.objects(3)
    assert [(each["message"], each.get("status"), each.get("late")) for each in answers] == [
        (2, 400, None), (4, 409, 1), (5, None, 1)]
    assert server.request("GET", "/streams/gauges/input").status == 426


def test_input_is_fed_although_the_sender_closes_at_once(server):
    server.ok("PUT", "/streams/gauges")
    with WebSocket(server, "/streams/gauges/input") as sender:
        sender.send(*[readings([n]) for n in range(3000)])
    eventually(lambda: server.ok("GET", "/streams/gauges").json()["elements"] == 3000)


def test_a_full_queue_only_slows_senders(start_server):
    server = start_server("--max-queue-size", "1")
    with ThreadPoolExecutor(8) as pool:
        replies = pool.map(lambda n: server.ok("POST", f"/streams/s{n}", readings(range(500))), range(32))
        assert [reply.json()["elements"] for reply in replies] == [500] * 32


def test_elements_can_be_read_and_fed_back(server):
    server.ok("POST", "/streams/gauges", readings([1, 2, 3]))
    reply = server.ok("GET", "/streams/gauges/elements?after=1&limit=1")
    assert (reply.headers["Content-Type"], reply.headers["Weir-Last-Sequence"]) == ("application/trig", "2")
    server.ok("POST", "/streams/copy", reply.text)
    assert server.ok("GET", "/streams/copy/elements").text == reply.text
    assert len(server.ok("GET", "/streams/gauges/elements?format=jsonld").lines()) == 3
    assert server.ok("GET", "/streams/gauges/elements?after=9").text == ""
    problem(server.request("GET", "/streams/gauges/elements?format=csv"), 406)
    problem(server.request("GET", "/streams/none/elements"), 404)


def test_elements_can_be_followed_through_a_burst_until_deleted(server):
    server.ok("POST", "/streams/gauges", readings([1, 2]))
    with WebSocket(server, "/streams/gauges/elements?format=nquads") as live:
        with EventStream(server, "/streams/gauges/elements?after=1") as resumed:
            assert server.ok("GET", "/streams/gauges").json()["subscribers"] == 2
            server.ok("POST", "/streams/gauges", readings(range(3, 20_003)))
            server.ok("DELETE", "/streams/gauges")
            *events, end = resumed.until_closed()
        texts, code, reason = live.until_closed()
    assert [int(event["id"]) for event in events] == list(range(2, 20_003))
    assert [text.split()[0] for text in texts] == [f"<urn:e{n}>" for n in range(3, 20_003)]
    assert (code, reason, json.loads(end["data"])) == (1000, "the stream was deleted", {"reason": reason})


def test_elements_no_longer_retained_are_gone(start_server):
    server = start_server("--retained-stream-size", "64KiB")
    for n in range(1, 40):
        server.ok("POST", "/streams/gauges", readings([n], padding=10_000))
    eventually(lambda: server.ok("GET", "/streams/gauges").json()["retained"] < 10)
    for accept in ["*/*", "text/event-stream"]:
        problem(server.request("GET", "/streams/gauges/elements?after=0", headers={"Accept": accept}), 410)
    assert "<urn:e39>" in server.ok("GET", "/streams/gauges/elements").text


@pytest.mark.parametrize("with_reader", [False, True])
def test_a_follower_gets_elements_that_expire_at_once(server, with_reader):
    server.ok("PUT", "/streams/gauges", '{"retention": "2ms"}')
    if with_reader:
        server.ok("PUT", "/queries/q", LEVELS)
    with EventStream(server, "/streams/gauges/elements") as events:
        server.ok("POST", "/streams/gauges", readings(range(1, 11)))
        assert [events.next().get("id") for _ in range(10)] == [str(n) for n in range(1, 11)]
