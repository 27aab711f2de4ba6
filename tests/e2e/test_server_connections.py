"""The limits on connections, on uploads and on slow senders, each just under and far over."""

import contextlib
import gzip
import resource
import select
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from command_line import Shell, readings as recording
from conftest import IN_CLUSTER
from server_support import HANDSHAKE, LEVELS, EventStream, WebSocket, eventually, problem, reply_on

TRIPLE = b"<urn:a> <urn:b> <urn:c> ."
HEALTH = b"GET /health HTTP/1.1\r\n\r\n"
KIB, MIB = 1 << 10, 1 << 20


@pytest.fixture
def connect():
    """Opens connections that stay open until the test ends, and sends their first bytes."""
    with contextlib.ExitStack() as stack:
        def run(server, start=b""):
            connection = stack.enter_context(server.socket())
            connection.sendall(start)
            return connection

        yield run


def post(length, extra=b""):
    return b"POST /streams/s HTTP/1.1\r\nContent-Length: %d\r\n%s\r\n" % (length, extra)


def answered(connection, within):
    return bool(select.select([connection], [], [], within)[0])


def test_connections_over_the_limit_are_told_so(start_server, connect):
    server = start_server("--max-connections", "4")
    first = connect(server, b"PUT /queries/q HTTP/1.1\r\nContent-Length: %d\r\n\r\n" % len(LEVELS) + LEVELS.encode())
    assert reply_on(first).status == 201
    with WebSocket(server, "/queries/q/results"), EventStream(server, "/queries/q/results"):
        last = connect(server, HEALTH)
        assert reply_on(last).status == 200
        for connection in [connect(server), *(connect(server, HEALTH) for _ in range(600))]:
            reply = reply_on(connection)
            assert "max-connections" in problem(reply, 503)["detail"] and reply.headers["Retry-After"] == "1"
            connection.close()
        first.sendall(HEALTH)
        assert reply_on(first).status == 200
        last.close()
        eventually(lambda: server.request("GET", "/health").status == 200)


@pytest.mark.parametrize("hard, served", [(1024, 100), (128, 48)])
def test_the_limit_on_descriptors_is_raised_or_heeded(start_server, connect, hard, served):
    server = start_server("--max-connections", "100",
                          preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_NOFILE, (64, hard)))
    assert [reply_on(connect(server, HEALTH)).status for _ in range(served + 1)] == [200] * served + [503]
    server.stop()
    assert ("max-connections is lowered" in server.log()) == (served < 100)


def trickle(connection, piece):
    for _ in range(500):
        connection.sendall(piece)
        if answered(connection, 0.02):
            return
    pytest.fail("the trickle was not ended")


def test_a_trickle_ends(start_server, connect):
    server = start_server("--idle-timeout", "300ms")
    for start, piece, setting in [
        (b"GET /health HTTP/1.1\r\nA: ", b"a", "idle-timeout"),
        (post(9 * MIB) + b" " * MIB, b" ", "min-upload-rate"),
        (b"POST /streams/s HTTP/1.1\r\nTransfer-Encoding: chunked\r\n\r\n", b"1\r\n \r\n", "min-upload-rate"),
    ]:
        connection = connect(server, start)
        trickle(connection, piece)
        assert setting in problem(reply_on(connection), 408)["detail"]


@pytest.mark.parametrize("frame", [b"\x00\x81\0\0\0\0 ", b"\x8a\x80\0\0\0\0"], ids=["fragments", "pongs"])
def test_a_trickling_websocket_message_ends(start_server, connect, frame):
    headers = "".join(f"{name}: {value}\r\n" for name, value in {"Host": "localhost", **HANDSHAKE}.items())
    connection = connect(start_server("--idle-timeout", "300ms"),
                         f"GET /streams/s/input HTTP/1.1\r\n{headers}\r\n".encode())
    assert reply_on(connection).status == 101
    connection.sendall(b"\x01\x81\0\0\0\0 ")
    trickle(connection, frame)
    close = connection.recv(200)
    assert (close[0], int.from_bytes(close[2:4], "big")) == (0x88, 1008) and b"min-upload-rate" in close


def test_a_body_that_keeps_the_rate_may_outlast_the_timeout(start_server, connect):
    connection = connect(start_server("--idle-timeout", "1s"), post(30 * 100))
    for _ in range(30):
        connection.sendall(TRIPLE.ljust(100))
        time.sleep(0.05)
    assert reply_on(connection).status == 200


def fill_uploads(server, connect):
    """Leaves two bodies of 1 MiB a byte short: one within a limit of that size, and one that has gone past it."""
    stalled = []
    for _ in range(2):
        stalled.append(connect(server, post(MIB) + TRIPLE.ljust(MIB - 1)))
        eventually(lambda: unread_by(server) == 0)
    return stalled


def unread_by(server):
    """The bytes on their way to the server, as the kernel counts them."""
    port = f":{server.address[1]:04X}"
    sockets = [line.split() for line in Path("/proc/net/tcp").read_text().splitlines()[1:]]
    return sum(int(queues.split(":")[local.endswith(port)], 16) for _, local, remote, _, queues, *_ in sockets
               if local.endswith(port) or remote.endswith(port))


def test_uploads_are_held_back_and_go_on(start_server, connect):
    server = start_server("--max-uploads-size", "1MiB", "--upload-wait", "1h")
    stalled = fill_uploads(server, connect)
    server.ok("POST", "/streams/s", TRIPLE.ljust(64 * KIB))
    held = connect(server, post(65 * KIB) + TRIPLE.ljust(65 * KIB))
    with WebSocket(server, "/streams/w/input?ack=true") as sender:
        sender.send(TRIPLE.ljust(100 * KIB))
        assert not answered(held, 0.3)
        problem(server.request("GET", "/streams/w"), 404)
        stalled[1].close()
        assert reply_on(held).status == 200 and sender.objects(1)[0]["triples"] == 1
    stalled[0].sendall(b" ")
    assert reply_on(stalled[0]).status == 200


def test_an_upload_held_back_for_long_gets_a_429_which_replay_waits_out(weir, tmp_path, start_server, connect):
    server = start_server("--max-uploads-size", "1MiB", "--upload-wait", "100ms", "--log-level", "debug")
    stalled = fill_uploads(server, connect)
    shell = Shell(weir, tmp_path)
    shell.write({"s.trig": recording(*range(2000))})
    with shell.start("replay", "s.trig", f"{server.url}/streams/r", "--speed", "max") as replay:
        eventually(lambda: "refused a request: other uploads" in server.log())
        for body in [TRIPLE.ljust(20 * MIB), iter([TRIPLE.ljust(MIB)] * 20)]:
            reply = server.request("POST", "/streams/s", body)
            assert "max-uploads-size" in problem(reply, 429)["detail"] and reply.headers["Retry-After"] == "1"
        assert server.ok("GET", "/streams").json() == []
        stalled[1].close()
        assert replay.stdout.read().startswith(b"2000 elements")


def test_announcing_a_large_body_takes_nothing_from_others(start_server, connect):
    server = start_server("--max-uploads-size", "1MiB", "--upload-wait", "100ms")
    for _ in range(20):
        connect(server, post(64 * MIB) + TRIPLE)
    server.ok("POST", "/streams/s", TRIPLE.ljust(8 * MIB))


def peak_memory(server):
    status = Path(f"/proc/{server.process.pid}/status").read_text()
    return int(status.split("VmHWM:")[1].split()[0]) * KIB


@pytest.mark.parametrize("way", ["plain", "gzip", "websocket"])
def test_many_large_uploads_all_pass_in_bounded_memory(weir, start_server, way):
    server = start_server("--memory", "--max-uploads-size", "8MiB", "--upload-wait", "1h", "--parser-threads", "2",
                          "--max-queue-size", "16MiB", "--retained-stream-size", "16MiB")
    body = b'<urn:a> <urn:b> "%s" .\n' % (b"x" * 8 * MIB)
    body = gzip.compress(body) if way == "gzip" else body

    def upload(_):
        if way != "websocket":
            return server.ok("POST", "/streams/s", body).json()["triples"]
        with WebSocket(server, "/streams/s/input?ack=true") as sender:
            sender.send(body)
            return sender.objects(1)[0]["triples"]

    with ThreadPoolExecutor(48) as pool:
        assert list(pool.map(upload, range(48))) == [1] * 48
    sanitized = any(name in Path(weir).read_bytes() for name in [b"libasan", b"libtsan"])
    # A node has each body a few more times, on its way through the log.
    assert sanitized or peak_memory(server) < 48 * 8 * MIB / (1 if IN_CLUSTER else 2)
