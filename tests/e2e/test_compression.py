"""Gzip in files, pipes, bodies and messages."""

import gzip
import select
import zlib

import pytest

from command_line import TIMEOUT, Shell, readings, values_of
from server_support import WebSocket, problem

TRIPLE = b"<urn:a> <urn:b> <urn:c> .\n"
PACKED = gzip.compress(TRIPLE)
ONE = {"elements": 1, "triples": 1, "late": 0}


@pytest.fixture
def shell(weir, tmp_path):
    shell = Shell(weir, tmp_path)
    shell.write({"q.rq": "SELECT ?v { STREAM <s> [ELEMENTS 1] { ?s <urn:v> ?v } }"})
    return shell


def padded(text, size):
    """Gzip in many members, of the text and then blank lines up to the size."""
    mebibytes, rest = divmod(size - len(text), 1 << 20)
    return gzip.compress(text.encode() + b"\n" * rest) + gzip.compress(b" " * 1023 * 1024 + b"\n" * 1024) * mebibytes


@pytest.mark.parametrize("coding, body", [
    ("gzip", PACKED), ("X-Gzip", PACKED), ("identity", PACKED), ("gzip", gzip.compress(PACKED)),
    ("deflate", zlib.compress(TRIPLE)), ("deflate", zlib.compress(TRIPLE, wbits=-15)),
    ("deflate, gzip", gzip.compress(zlib.compress(TRIPLE))),
    ("gzip", gzip.compress(TRIPLE[:9]) + gzip.compress(TRIPLE[9:])),
], ids=range(8))
def test_content_encodings(server, coding, body):
    assert server.ok("POST", "/streams/s", body, {"Content-Encoding": coding}).json() == ONE


def test_every_route_with_a_body_takes_gzip(server):
    def send(method, path, text):
        return server.ok(method, path, gzip.compress(text), {"Content-Encoding": "gzip"})

    send("PUT", "/graphs?default", TRIPLE)
    assert send("POST", "/sparql", b"ASK { <urn:a> ?p ?o }").json()["boolean"]
    assert send("PUT", "/streams/s", b'{"clock": "arrival"}').status == 201
    assert send("PUT", "/queries/q", b"SELECT * { STREAM <s> [NOW] { ?s ?p ?o } }").json()["streams"] == ["s"]


@pytest.mark.parametrize("coding, body, status, cause", [
    ("gzip", PACKED[:-1], 400, "cut short"), ("", PACKED[:-8] + bytes(8), 400, "incorrect data check"),
    ("gzip", TRIPLE, 400, "the gzip data is not valid"), ("zstd", TRIPLE, 415, "zstd"),
    ("gzip, gzip, gzip", PACKED, 415, "too many"),
], ids=range(5))
def test_bad_compression_changes_nothing(server, coding, body, status, cause):
    assert cause in problem(server.request("POST", "/streams/s", body, {"Content-Encoding": coding}), status)["detail"]
    problem(server.request("GET", "/streams/s"), 404)


def test_limits_hold_after_decompression(start_server):
    server = start_server("--max-message-size", "4KiB", "--max-query-size", "1KiB")
    full, over = (gzip.compress(TRIPLE.ljust(size)) for size in (4096, 4097))
    assert server.ok("POST", "/streams/s", full).json() == ONE
    assert "max-message-size" in problem(server.request("POST", "/streams/s", over), 413)["detail"]
    assert "max-query-size" in problem(server.request("PUT", "/queries/q", full), 413)["detail"]
    with WebSocket(server, "/streams/s/input?ack=true") as socket:
        socket.send(*[full, over, PACKED[:-1]] * 20)
        assert [answer.get("status", 200) for answer in socket.objects(60)] == [200, 413, 400] * 20


def test_uploaded_files_are_unpacked_within_one_limit(start_server):
    def upload(parts):
        part = b'--edge\r\nContent-Disposition: form-data; name="f"; filename="a.nt.gz"\r\n\r\n%b\r\n'
        body = part % gzip.compress(TRIPLE.ljust(2000)) * parts + b"--edge--\r\n"
        return server.request("POST", "/graphs?default", body, {"Content-Type": "multipart/form-data; boundary=edge"})

    server = start_server("--max-message-size", "4KiB")
    assert "max-message-size" in problem(upload(3), 413)["detail"]
    assert upload(2).status == 204
    assert server.ok("GET", "/graphs?default&format=ntriples").text == TRIPLE.decode()


def test_a_file_is_one_message_by_its_unpacked_size(shell):
    disorder = readings(5, 6, 7, 1)
    shell.write({"small.trig.gz": padded(disorder, 64 << 20), "large.trig.gz": padded(disorder, (64 << 20) + 1),
                 "sorted.gz": padded(readings(1), 65 << 20) + gzip.compress(readings(2).replace("e0", "e1").encode())})
    assert [time for time, _ in values_of(shell("run", "q.rq", "--stream", "s=small.trig.gz").stdout)] == [1, 5, 6, 7]
    assert "--lateness" in shell("run", "q.rq", "--stream", "s=large.trig.gz", code=1).stderr
    assert values_of(shell("run", "q.rq", "--stream", "s=sorted.gz").stdout) == [(1, "1"), (2, "2")]


def test_a_pipe_is_unpacked_as_it_comes(shell):
    packer = zlib.compressobj(wbits=31)
    with shell.start("run", "q.rq", "--stream", "s=-") as process:
        process.stdin.write(packer.compress(readings(1, 2, 3).encode()) + packer.flush(zlib.Z_SYNC_FLUSH))
        assert select.select([process.stdout], [], [], TIMEOUT)[0]
        assert values_of(process.stdout.readline().decode()) == [(1, "1")]
        errors = process.communicate(timeout=TIMEOUT)[1]
    assert (process.returncode, errors) == (1, b"<stdin>: error: the gzip data is cut short\n")


def test_replay_unpacks(shell, server):
    shell.write({"s.trig.gz": gzip.compress(readings(2, 1).encode())})
    done = shell("replay", "s.trig.gz", server.url + "/streams/s", "--speed", "max")
    assert done.stdout == "2 elements, 2 triples, 0 late\n"
