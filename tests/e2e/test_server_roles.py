"""Every route, with no token, a wrong one, and each role. Each answer must be as the OpenAPI description says."""

import json
import re
import socket
from urllib.parse import urlencode

import pytest

from conftest import Reply
from openapi_support import API, check_answer
from server_support import HANDSHAKE, LEVELS, bearer, problem, readings

TOKENS = {"read": "token-of-a-reader", "feed": "token-of-a-feeder", "admin": "token-of-an-admin"}
TRIPLE = "<urn:a> <urn:b> <urn:c> ."
UPDATE = f"INSERT DATA {{ {TRIPLE} }}"
EVENTS = {"Accept": "text/event-stream"}
FORM = {"Content-Type": "application/x-www-form-urlencoded"}

# The method and path as in the server's table, the role needed, and the URL's end, a body and headers that succeed.
ROWS = [
    ("GET", "/streams", "read", "", None, {}),
    ("GET", "/streams/{name}", "read", "", None, {}),
    ("PUT", "/streams/{name}", "admin", "", '{"lateness": "1s"}', {}),
    ("POST", "/streams/{name}", "feed", "", readings([5]), {}),
    ("DELETE", "/streams/{name}", "admin", "", None, {}),
    ("GET", "/streams/{name}/input", "feed", "", None, HANDSHAKE),
    ("POST", "/streams/{name}/progress", "feed", "?through=1970-01-01T00:00:00.002Z", None, {}),
    *[("GET", "/streams/{name}/elements", "read", "", None, headers) for headers in [{}, EVENTS, HANDSHAKE]],
    ("GET", "/queries", "read", "", None, {}),
    ("POST", "/queries", "admin", "", LEVELS, {}),
    ("GET", "/queries/{name}", "read", "", None, {}),
    ("PUT", "/queries/{name}", "admin", "?replace=true", LEVELS + " LIMIT 1", {}),
    ("DELETE", "/queries/{name}", "admin", "", None, {}),
    ("POST", "/queries/{name}/pause", "admin", "", None, {}),
    ("POST", "/queries/{name}/resume", "admin", "", None, {}),
    ("GET", "/queries/{name}/plan", "read", "", None, {}),
    *[("GET", "/queries/{name}/results", "read", "", None, headers) for headers in [{}, EVENTS, HANDSHAKE]],
    ("GET", "/queries/{name}/observers", "read", "", None, {}),
    ("POST", "/queries/{name}/observers", "admin", "", "http://PEER/other", {}),
    ("GET", "/queries/{name}/observers/{id}", "read", "", None, {}),
    ("DELETE", "/queries/{name}/observers/{id}", "admin", "", None, {}),
    ("GET", "/sources", "read", "", None, {}),
    ("GET", "/sources/{name}", "read", "", None, {}),
    ("PUT", "/sources/{name}", "admin", "", '{"url": "ws://PEER/other", "stream": "n"}', {}),
    ("DELETE", "/sources/{name}", "admin", "", None, {}),
    ("GET", "/sinks", "read", "", None, {}),
    ("GET", "/sinks/{name}", "read", "", None, {}),
    ("PUT", "/sinks/{name}", "admin", "", '{"url": "http://PEER/other", "query": "n"}', {}),
    ("DELETE", "/sinks/{name}", "admin", "", None, {}),
    ("GET", "/graphs", "read", "", None, {}),
    ("PUT", "/graphs", "admin", "?default", TRIPLE, {}),
    ("POST", "/graphs", "admin", "?default", TRIPLE, {}),
    ("DELETE", "/graphs", "admin", "", None, {}),
    ("GET", "/graphs/{path}", "read", "", None, {}),
    ("PUT", "/graphs/{path}", "admin", "", TRIPLE, {}),
    ("POST", "/graphs/{path}", "admin", "", TRIPLE, {}),
    ("DELETE", "/graphs/{path}", "admin", "", None, {}),
    ("GET", "/sparql", "read", "", None, {}),
    ("GET", "/sparql", "read", "?query=ASK%7B%7D", None, {}),
    ("POST", "/sparql", "read", "", "ASK {}", {}),
    ("POST", "/sparql", "admin", "", UPDATE, {}),
    ("POST", "/sparql", "admin", "", UPDATE, {"Content-Type": "application/sparql-update"}),
    ("POST", "/sparql", "admin", "", urlencode({"update": UPDATE}), FORM),
    ("POST", "/sparql", "admin", "?" + urlencode({"update": UPDATE}), None, {}),
    ("GET", "/csparql/streams", "read", "", None, {}),
    ("GET", "/csparql/streams/{name}", "read", "", None, {}),
    ("PUT", "/csparql/streams/{name}", "admin", "ew", None, {}),
    ("POST", "/csparql/streams/{name}", "feed", "", TRIPLE, {}),
    ("DELETE", "/csparql/streams/{name}", "admin", "", None, {}),
    ("GET", "/csparql/queries", "read", "", None, {}),
    ("GET", "/csparql/queries/{name}", "read", "", None, {}),
    ("PUT", "/csparql/queries/{name}", "admin", "ew", LEVELS, {}),
    ("POST", "/csparql/queries/{name}", "admin", "", "action=pause", FORM),
    ("DELETE", "/csparql/queries/{name}", "admin", "", None, {}),
    ("GET", "/csparql/queries/{name}/observers", "read", "", None, {}),
    ("GET", "/csparql/queries/{name}/observers/{id}", "read", "", None, {}),
    ("DELETE", "/csparql/queries/{name}/observers/{id}", "admin", "", None, {}),
    ("GET", "/csparql/kb", "read", "?query=ASK%7B%7D", None, {}),
    ("POST", "/csparql/kb", "admin", "", urlencode({"action": "update", "queryBody": UPDATE}), FORM),
    ("POST", "/check", "read", "", "SELECT * FROM STREAM <n> [RANGE 10] { ?s ?p ?o }", {}),
    *[("GET", "/" + name, None, "", None, {})
      for name in ["", "console.js", "console.css", "icon.svg", "licences.txt", "openapi.json"]],
    ("GET", "/cluster", "read", "", None, {}),
    ("GET", "/metrics", "read", "", None, {}),
    ("GET", "/weir.js", None, "", None, {}),
    ("GET", "/weir.d.ts", None, "", None, {}),
    ("GET", "/health", None, "", None, {}),
    ("GET", "/health/live", None, "", None, {}),
    ("GET", "/health/ready", None, "", None, {}),
]


def test_every_route_has_a_row():
    described = {(method.upper(), path) for path, item in API["paths"].items()
                 for method in item.keys() - {"parameters"}}
    assert described == {row[:2] for row in ROWS}


@pytest.fixture
def peer():
    """The address of a port that says nothing."""
    with socket.create_server(("127.0.0.1", 0)) as listener:
        yield "%s:%d" % listener.getsockname()


@pytest.fixture
def guarded(peer, start_server):
    server = start_server("--memory", *(part for role, token in TOKENS.items() for part in [f"--{role}-token", token]))
    for method, path, body in [("POST", "/streams/n", readings([1])), ("PUT", "/queries/n", LEVELS),
                               ("PUT", "/graphs/n", "<urn:x> <urn:y> <urn:z> ."),
                               ("PUT", "/sources/n", json.dumps({"url": f"ws://{peer}", "stream": "n"})),
                               ("PUT", "/sinks/n", json.dumps({"url": f"http://{peer}", "query": "n"})),
                               ("POST", "/queries/n/observers", f"http://{peer}")]:
        server.ok(method, path, body, bearer(TOKENS["admin"]))
    return server


def state_of(server):
    admin = bearer(TOKENS["admin"])
    return ([(each["name"], each["elements"], each["lateness"], each["progress"])
             for each in server.ok("GET", "/streams", headers=admin).json()],
            [(each["text"], each["state"]) for each in server.ok("GET", "/queries", headers=admin).json()],
            [each["url"] for path in ["/sources", "/sinks", "/queries/n/observers"]
             for each in server.ok("GET", path, headers=admin).json()],
            server.ok("GET", "/graphs", headers=admin).text)


def reply_to(server, method, path, body, headers):
    """Does not wait for the end of a subscription."""
    connection = server.connection()
    connection.request(method, path, body, headers)
    with connection.getresponse() as reply:
        text = reply.read().decode() if reply.length else ""
        connection.close()
        return Reply(reply.status, reply.headers, text)


@pytest.mark.parametrize("method, route, needed, query, body, headers", ROWS,
                         ids=[f"{row[0]} {row[1]}" for row in ROWS])
def test_who_may_use_a_route(guarded, peer, method, route, needed, query, body, headers):
    observer, = guarded.ok("GET", "/queries/n/observers", headers=bearer(TOKENS["read"])).json()
    path = re.sub(r"{\w+}", "n", route.replace("{id}", observer["id"])) + query
    body = body and body.replace("PEER", peer)
    callers = {"nobody": {}, "stranger": bearer("token-of-a-stranger"),
               **{role: bearer(token) for role, token in TOKENS.items()}}
    allowed = [name for name in callers if needed is None or name in [needed, "admin"]]
    before = state_of(guarded)
    for name in callers.keys() - allowed:
        status = 403 if name in TOKENS else 401
        reply = guarded.request(method, path, body, {**headers, **callers[name]})
        detail = problem(reply, status)["detail"]
        check_answer(method, route, reply)
        assert reply.headers["WWW-Authenticate"].startswith("Bearer ")
        # A feeder is turned away before its body can show that it is an update.
        named = "read" if (route, name) == ("/sparql", "feed") and headers in [{}, FORM] else needed
        assert status == 401 or detail.endswith(f"the role {named}")
        assert method != "GET" or guarded.request("HEAD", path, None, callers[name]).status == status
    assert state_of(guarded) == before
    for name in allowed:
        reply = reply_to(guarded, method, path, body, {**headers, **callers[name]})
        assert reply.status in ([101] if headers is HANDSHAKE else [200, 201, 204]), name
        check_answer(method, route, reply)


def test_a_reader_cannot_pass_an_update_off_as_a_query(guarded):
    reader = bearer(TOKENS["read"])
    before = state_of(guarded)
    problem(guarded.request("POST", "/sparql", UPDATE, {**reader, "Content-Type": "application/sparql-query"}), 400)
    problem(guarded.request("POST", "/sparql", urlencode({"query": UPDATE}), {**reader, **FORM}), 400)
    problem(guarded.request("GET", "/sparql?" + urlencode({"update": UPDATE}), None, reader), 403)
    assert state_of(guarded) == before


def test_only_a_caller_with_a_token_is_told_that_there_is_no_route(guarded):
    for method, path, status in [("GET", "/nothing", 404), ("PATCH", "/streams/n", 405), ("GET", "/health/../x", 404)]:
        problem(guarded.request(method, path), 401)
        problem(guarded.request(method, path, headers=bearer(TOKENS["feed"])), status)


def test_the_description_is_served(guarded):
    assert guarded.ok("GET", "/openapi.json").json() == API
