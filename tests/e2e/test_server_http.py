"""Routing, limits, timeouts, and the parts of HTTP and WebSocket that Beast leaves to its user."""

import asyncio
import resource
import time
from urllib.parse import urlencode

import pytest

from server_support import HANDSHAKE, LEVELS, EventStream, WebSocket, eventually, exchange, problem, readings, reply_on

TRIPLE = b"<urn:a> <urn:b> <urn:c> ."
CHUNKED = b"POST /streams/s HTTP/1.1\r\nHost: localhost\r\nTransfer-Encoding: chunked\r\n\r\n"


def test_health(server):
    assert server.ok("GET", "/health").json()["status"] == "ok"


def test_unknown_routes_and_methods(server):
    assert "/queries/{name}/results?" in problem(server.request("GET", "/queries/q/result"), 404)["detail"]
    problem(server.request("GET", "/nothing"), 404)
    refused = server.request("PATCH", "/streams/s")
    problem(refused, 405)
    assert refused.headers["Allow"] == "GET, HEAD, PUT, POST, DELETE"


def test_bad_parameters_are_named(server):
    server.ok("PUT", "/queries/q", LEVELS)
    for method, path, expected in [
        ("GET", "/queries/q/results?afer=1", "did you mean 'after'?"),
        ("GET", "/queries/q/results?after=-1", "whole number"),
        ("GET", "/queries/q/results?after=1&after=2", "more than once"),
        ("GET", "/queries/q/results?format=jsno", "did you mean 'json'?"),
        ("GET", "/queries?verbose", "takes none"),
        ("PUT", "/queries/q?from=earlist", "did you mean 'earliest'?"),
        ("PUT", "/queries/q?replace=please", "true or false"),
        ("POST", "/streams/s?time=03/04/2026", "03/04/2026"),
        ("POST", "/streams/s/progress", "'through' is missing"),
    ]:
        assert expected in problem(server.request(method, path, LEVELS), 400)["detail"]


def test_pipelined_requests_keep_their_order(server):
    with server.socket() as connection:
        connection.sendall(b"POST /streams/s HTTP/1.1\r\nContent-Length: 25\r\n\r\n" + TRIPLE + b"\r\n"
                           b"HEAD /streams/s HTTP/1.1\r\n\r\n"
                           b"DELETE http://localhost/streams/s HTTP/1.1\r\n\r\n"
                           b"GET /streams/s HTTP/1.0\r\n\r\n")
        lines = connection.makefile("rb").read().splitlines()
    assert [line[9:12] for line in lines if line.startswith(b"HTTP/1.1")] == [b"200", b"200", b"204", b"404"]


def test_a_request_may_arrive_byte_by_byte(server):
    with server.socket() as connection:
        for byte in CHUNKED + b"19;a=b\r\n" + TRIPLE + b"\r\n0\r\nContent-Type: image/png\r\n\r\n":
            connection.send(bytes([byte]))
            time.sleep(0.001)
        assert reply_on(connection).json()["triples"] == 1


def test_expect_continue(server):
    head = b"POST /streams/s HTTP/1.1\r\nExpect: 100-continue\r\nContent-Length: %d\r\n\r\n"
    with server.socket() as connection:
        connection.sendall(head % len(TRIPLE))
        assert connection.recv(100) == b"HTTP/1.1 100 Continue\r\n\r\n"
        connection.sendall(TRIPLE)
        assert reply_on(connection).status == 200
    with server.socket() as connection:
        connection.sendall(head % (64 * 2**20 + 1))
        assert connection.recv(100).startswith(b"HTTP/1.1 413")


def test_large_requests_pass_on_a_reused_connection(server):
    connection = server.connection()
    for _ in range(2):
        for method, path, body in [("POST", "/streams/s", readings([1], padding=3 << 20)),
                                   ("GET", "/sparql?" + urlencode({"query": "ASK {}" + " " * 50_000}), None)]:
            connection.request(method, path, body)
            reply = connection.getresponse()
            assert (reply.status, reply.will_close) == (200, False), reply.read()
            reply.read()


def test_size_limits(start_server):
    server = start_server("--max-message-size", "1KiB", "--max-query-size", "100")
    server.ok("POST", "/streams/s", TRIPLE.ljust(1024))
    server.ok("POST", "/sparql", "ASK {}".ljust(100))
    for body in [TRIPLE.ljust(1025), TRIPLE.ljust(20 << 20), iter([TRIPLE] * 100)]:
        assert "max-message-size" in problem(server.request("POST", "/streams/s", body), 413)["detail"]
    assert "max-query-size" in problem(server.request("POST", "/sparql", "ASK {}".ljust(101)), 413)["detail"]
    problem(server.request("GET", "/sparql?query=ASK%7B%7D" + "+" * 100), 413)
    with WebSocket(server, "/streams/s/input") as sender:
        sender.send(TRIPLE.ljust(1025))
        assert sender.until_closed()[1] == 1009


def test_the_depth_limit_is_a_setting(start_server):
    server = start_server("--max-depth", "3")
    server.ok("POST", "/sparql", "ASK {{}}")
    problem(server.request("POST", "/sparql", "ASK {{{{{}}}}}"), 400)
    problem(server.request("POST", "/streams/s", "<urn:a> <urn:b> ((((( )))))."), 400)


@pytest.mark.parametrize("header_size", ["64KiB", "80KiB"])
def test_malformed_and_oversized_framing(start_server, header_size):
    server = start_server("--max-header-size", header_size)
    for request, status in [
        (b"hello\r\n\r\n", 400),
        (b"POST /streams/s HTTP/1.1\r\nContent-Length: 1\r\nContent-Length: 2\r\n\r\n", 400),
        (b"POST /streams/s HTTP/1.1\r\nTransfer-Encoding: gzip\r\n\r\n", 400),
        (b"POST /streams/s HTTP/1.1\r\nExpect: more\r\n\r\n", 417),
        (b"GET /" + b"a" * 100_000 + b" HTTP/1.1\r\n\r\n", 414),
        (b"GET /health HTTP/1.1\r\nA: " + b"a" * 70_000 + b"\r\n\r\n", 431),
        (b"GET /health HTTP/1.1\r\n" + b"A: b\r\n" * 20_000 + b"\r\n", 431),
        (CHUNKED + b"zz\r\n", 400),
        (CHUNKED + b"0\r\nA: " + b"a" * 70_000 + b"\r\n\r\n", 431),
        (CHUNKED + b"0\r\n" + b"A: b\r\n" * 20_000, 431),
        (CHUNKED + b"1;" + b"a" * 100_000, 431),
        (CHUNKED + (b"1;" + b"a" * 1000 + b"\r\n \r\n") * 100, 431),
    ]:
        problem(exchange(server, request), status)
    assert server.ok("GET", "/streams").json() == []


@pytest.mark.parametrize("header, value, status", [("Connection", "close", 400), ("Sec-WebSocket-Key", "short", 400),
                                                   ("Sec-WebSocket-Version", "8", 426)])
def test_a_malformed_websocket_handshake(server, header, value, status):
    reply = server.request("GET", "/streams/s/input", headers={**HANDSHAKE, header: value})
    assert header in problem(reply, status)["detail"]


def test_silent_and_stalled_connections_are_closed(start_server):
    server = start_server("--idle-timeout", "200ms")
    with server.socket() as connection:
        assert connection.recv(1) == b""
    problem(exchange(server, b"GET /health HT"), 408)
    problem(exchange(server, b"POST /streams/s HTTP/1.1\r\nContent-Length: 9\r\n\r\nab"), 408)


def test_quiet_subscribers_stay_while_they_respond(start_server):
    server = start_server("--idle-timeout", "300ms", "--subscriber-timeout", "1s", "--keep-alive-interval", "50ms")
    server.ok("PUT", "/queries/q", LEVELS)
    path = "/queries/q/results"
    with WebSocket(server, path) as alive, WebSocket(server, path), EventStream(server, path) as events:
        alive.run(alive.run(alive.socket.ping()))
        while server.ok("GET", "/queries/q").json()["subscribers"] == 3:
            alive.run(asyncio.sleep(0.05))
        alive.run(asyncio.sleep(0.6))
        server.ok("POST", "/streams/gauges", readings([1]))
        assert alive.objects(1)[0]["sequence"] == 1
        assert events.next() == {"": "keep-alive"}
        assert next(event for event in iter(events.next, {}) if "id" in event)["id"] == "1"


def test_a_stalled_event_stream_is_dropped(start_server):
    server = start_server("--subscriber-timeout", "200ms")
    server.ok("PUT", "/queries/q", LEVELS)
    with EventStream(server, "/queries/q/results"):
        server.ok("POST", "/streams/gauges", readings(range(100), padding=100_000))
        eventually(lambda: server.ok("GET", "/queries/q").json()["subscribers"] == 0)


def test_running_out_of_file_descriptors_is_survived(weir, start_server):
    with open(weir, "rb") as program:
        if b"libubsan" in program.read():
            pytest.skip("the undefined-behaviour sanitizer needs a free descriptor to check a virtual call")
    server = start_server()
    resource.prlimit(server.process.pid, resource.RLIMIT_NOFILE, (32, 32))
    connections = [server.socket() for _ in range(40)]
    eventually(lambda: "Too many open files" in server.log())
    for connection in connections:
        connection.close()
    server.ok("GET", "/health")
