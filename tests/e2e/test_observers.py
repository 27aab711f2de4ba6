"""Observers, and sinks that post."""

import base64
import json
import socket

import pytest

from conftest import embedded_only
from connector_support import Receiver, certificate, define, full_disk, mentions, reaches
from server_support import LEVELS, eventually, problem, readings
from test_server_metrics import scrape

OBSERVERS = "/queries/q/observers"


@pytest.fixture
def receiver():
    with Receiver() as receiver:
        yield receiver


@pytest.fixture
def server(start_server):
    server = start_server()
    server.ok("PUT", "/queries/q", LEVELS)
    return server


def observe(server, url, **settings):
    return define(server, OBSERVERS, url=url, **settings).headers["Location"]


def feed(server, *numbers):
    server.ok("POST", "/streams/gauges", readings(numbers))


def test_each_report_from_then_on_is_posted_in_order(server, receiver):
    feed(server, 1)
    path = observe(server, receiver.url)
    feed(server, *range(2, 60))
    status = reaches(server, path, position=59, pending=0, delivered=58, state="running")
    assert receiver.sequences() == receiver.levels() == list(range(2, 60))
    headers = receiver.posts[0][0]
    assert (headers["Weir-Query"], headers["Content-Type"]) == ("q", "application/sparql-results+json")
    assert len({headers["Idempotency-Key"] for headers, _ in receiver.posts}) == 58
    assert server.ok("GET", OBSERVERS).json() == [status]
    samples = scrape(server)
    assert samples["weir_observer_delivered_reports_total", "q", status["id"]] == 58
    assert samples["weir_observer_state", "q", status["id"], "running"] == 1


def test_the_same_url_is_the_same_observer(server, receiver):
    first = server.ok("POST", OBSERVERS, receiver.url + "\n", {"Content-Type": "text/plain"})
    again = define(server, OBSERVERS, url=receiver.url)
    assert (first.status, again.status, first.json()["url"]) == (201, 200, receiver.url)
    assert first.json()["id"] == again.json()["id"] != define(server, OBSERVERS, url=receiver.url + "?b").json()["id"]
    server.ok("DELETE", first.headers["Location"])
    problem(server.request("GET", first.headers["Location"]), 404)
    problem(server.request("DELETE", first.headers["Location"]), 404)
    feed(server, 1)
    reaches(server, OBSERVERS + "/" + server.ok("GET", OBSERVERS).json()[0]["id"], position=1)
    assert receiver.levels() == [1]


def test_each_post_stands_alone_in_its_format(server, receiver):
    assert "cannot be written as rdfjson" in problem(
        server.request("POST", OBSERVERS, json.dumps({"url": receiver.url, "format": "rdfjson"})), 400)["detail"]
    reaches(server, observe(server, receiver.url, format="csv"), state="running")
    feed(server, 1, 2)
    eventually(lambda: len(receiver.posts) == 2)
    assert [body for _, body in receiver.posts] == [f"time,level\r\n1970-01-01T00:00:00.00{n}Z,{n}\r\n" for n in (1, 2)]

    server.ok("PUT", "/queries/g", "CONSTRUCT { ?s ?p ?o } FROM STREAM <gauges> [ELEMENTS 1] { ?s ?p ?o }")
    with Receiver() as other:
        define(server, "/queries/g/observers", url=other.url, format="rdfjson")
        feed(server, 3)
        eventually(lambda: other.posts)
        assert json.loads(other.posts[0][1])["urn:gauge"]["urn:level"][0]["value"] == "3"


def test_an_observer_that_fails_and_comes_back(server, receiver):
    path = observe(server, receiver.url)
    feed(server, 1)
    reaches(server, path, position=1)
    receiver.status = 503
    feed(server, 2, 3)
    status = reaches(server, path, state="retrying", pending=2, failures=lambda count: count >= 2)
    assert status["error"] == f"'{receiver.url}' answered report 2 with the status 503"
    assert len(status["errors"]) == 1 and status["errors"][0]["count"] >= 2 and status["error"] in server.log()
    receiver.status = 200
    assert "error" not in reaches(server, path, state="running", position=3)
    assert receiver.sequences() == [1, 2, 3]


def test_its_position_survives_a_kill(server, start_server, receiver):
    path = observe(server, receiver.url)
    feed(server, 1, 2)
    reaches(server, path, position=2)
    receiver.status = 500
    feed(server, 3, 4)
    server.kill()
    receiver.status = 200
    server = start_server()
    feed(server, 5)
    reaches(server, path, position=5)
    assert receiver.levels() in [[1, 2, 3, 4, 5], [1, 2, 3, 3, 4, 5]]  # The last try may be answered after the kill.


def test_reports_that_have_left_the_log_are_counted(start_server, receiver):
    server = start_server("--memory", "--retained-reports", "1000")
    server.ok("PUT", "/queries/q", LEVELS)
    receiver.status = 503
    path = observe(server, receiver.url)
    feed(server, *range(1, 1010))
    feed(server, 1010)
    reaches(server, path, missed=10, position=10, pending=1000, errors=mentions("to 10 were not delivered"))
    receiver.status = 200
    eventually(lambda: receiver.posts)
    assert receiver.sequences()[0] == 11


def test_it_outlives_a_replacement_of_its_query_but_not_a_deletion(server, start_server, receiver):
    receiver.status = 503
    path = observe(server, receiver.url)
    feed(server, 1, 2)
    eventually(lambda: receiver.attempts)
    server.ok("PUT", "/queries/q?replace=true", LEVELS + " LIMIT 1")
    feed(server, 3)
    receiver.status = 200
    reaches(server, path, delivered=3)
    assert (receiver.levels(), receiver.sequences()) == ([1, 2, 3], [1, 2, 1])
    numbers = [headers["Weir-Query-Number"] for headers, _ in receiver.posts]
    assert numbers[0] == numbers[1] != numbers[2]

    server.ok("DELETE", "/queries/q")
    for method in ["GET", "POST"]:
        problem(server.request(method, OBSERVERS, receiver.url), 404)
    server.kill()
    server = start_server()
    server.ok("PUT", "/queries/q", LEVELS)
    assert server.ok("GET", OBSERVERS).json() == []


def test_a_sink_waits_for_its_query(server, receiver):
    define(server, "/sinks/out", url=receiver.url, query="later", format="json")
    for number in [1, 2]:
        reaches(server, "/sinks/out", state="waiting", error="there is no query 'later'")
        server.ok("PUT", "/queries/later", LEVELS)
        feed(server, number)
        reaches(server, "/sinks/out", delivered=number)
        server.ok("DELETE", "/queries/later")
    assert receiver.levels() == [1, 2]
    server.ok("PUT", "/queries/later", "CONSTRUCT { ?s ?p ?o } FROM STREAM <gauges> [NOW] { ?s ?p ?o }")
    reaches(server, "/sinks/out", state="waiting", error=mentions("cannot be written as json"))


def test_a_sink_keeps_its_position_when_its_url_is_mended(server, receiver):
    with Receiver() as wrong:
        wrong.status = 404
        assert define(server, "/sinks/out", url=wrong.url, query="q").status == 201
        feed(server, 1, 2)
        reaches(server, "/sinks/out", state="retrying")
        assert define(server, "/sinks/out", url=receiver.url, query="q").status == 200
    reaches(server, "/sinks/out", position=2)
    assert receiver.levels() == [1, 2]


@embedded_only("a node's disk is only a cache")
@pytest.mark.parametrize("method, target", [("DELETE", "observer"), ("DELETE", "/queries/q"), ("POST", OBSERVERS)])
def test_a_change_that_cannot_be_saved_is_undone(server, receiver, method, target):
    path = observe(server, receiver.url)
    feed(server, 1)
    reaches(server, path, position=1)
    with full_disk(server):
        problem(server.request(method, path if target == "observer" else target, receiver.url + "/other"), 507)
    assert [each["url"] for each in server.ok("GET", OBSERVERS).json()] == [receiver.url]
    feed(server, 2)
    reaches(server, path, position=2)
    assert receiver.levels() == [1, 2]


def test_secrets_are_sent_but_never_shown(server, receiver):
    receiver.status = 401
    paths = [observe(server, receiver.url + "?key=hush-1", token="hush-2"),
             observe(server, receiver.url.replace("//", "//ann:hush-3@"))]
    feed(server, 1)
    for path in paths:
        reaches(server, path, state="retrying")
    receiver.status = 200
    eventually(lambda: len(receiver.posts) == 2)
    assert {headers["Authorization"] for headers, _ in receiver.posts} == {
        "Bearer hush-2", "Basic " + base64.b64encode(b"ann:hush-3").decode()}
    assert "hush" not in server.ok("GET", OBSERVERS).text + server.ok("GET", "/metrics").text + server.log()


def test_a_redirect_is_checked_against_the_allow_list(start_server, receiver):
    server = start_server("--memory", "--allowed-url", receiver.url)
    server.ok("PUT", "/queries/q", LEVELS)
    with Receiver() as other:
        assert "allowed-urls" in problem(server.request("POST", OBSERVERS, other.url), 403)["detail"]
        receiver.status, receiver.location = 307, other.url
        path = observe(server, receiver.url)
        feed(server, 1)
        reaches(server, path, state="retrying", error=mentions("allowed-urls"))
        assert other.attempts == 0


def test_a_sink_in_the_configuration_file_needs_no_allow_list(start_server, tmp_path):
    pem = certificate(tmp_path, "hook")
    (tmp_path / "token").write_text("from-a-file\n")
    with Receiver(pem) as receiver:
        (tmp_path / "weir.toml").write_text(f'allowed-urls = []\n[sinks.out]\nurl = "{receiver.url}"\nquery = "q"\n'
                                            f'caFile = "{pem[0]}"\ntokenFile = "token"\n')
        server = start_server("--config", "weir.toml")
        server.ok("PUT", "/queries/q", LEVELS)
        problem(server.request("POST", OBSERVERS, receiver.url), 403)
        for number in [1, 2]:
            feed(server, number)
            reaches(server, "/sinks/out", position=number, declared=True)
            server.kill()
            server = start_server("--config", "weir.toml")
        assert receiver.levels() == [1, 2] and receiver.posts[0][0]["Authorization"] == "Bearer from-a-file"


def test_a_receiver_that_never_answers_holds_nothing_up(server, receiver):
    with socket.create_server(("127.0.0.1", 0)) as silent:
        stuck = observe(server, f"http://127.0.0.1:{silent.getsockname()[1]}/")
        path = observe(server, receiver.url)
        feed(server, 1)
        with silent.accept()[0]:
            reaches(server, path, position=1)
            assert server.ok("GET", stuck).json()["pending"] == 1
            assert server.stop() == 0
