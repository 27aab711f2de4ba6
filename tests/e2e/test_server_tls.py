"""TLS, in the server and in `weir replay`."""

import socket
import ssl
import subprocess

import pytest

from command_line import Shell, readings as recording
from server_support import LEVELS, EventStream, WebSocket, eventually, exchange, level_of, problem, readings


@pytest.fixture(scope="module")
def pem(tmp_path_factory):
    """Gives the path of a file. The certificate `own` is for 127.0.0.1, and `other` for another name."""
    folder = tmp_path_factory.mktemp("pem")
    for name, subject, secrecy in [("own", "IP:127.0.0.1", "-nodes"), ("other", "DNS:other.example", "-nodes"),
                                   ("locked", "IP:127.0.0.1", "-passout=pass:word")]:
        subprocess.run(["openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", secrecy,
                        "-subj", f"/CN={name}", "-addext", f"subjectAltName={subject}", "-keyout", f"{name}.key",
                        "-out", f"{name}.crt"], cwd=folder, check=True, capture_output=True)
    return lambda name: str(folder / name)


@pytest.fixture
def start_secure(start_server, pem):
    def start(*flags, name="own"):
        server = start_server("--memory", "--tls-certificate", pem(f"{name}.crt"), "--tls-key", pem(f"{name}.key"),
                              *flags)
        server.tls = ssl.create_default_context(cafile=pem(f"{name}.crt"))
        return server

    return start


@pytest.mark.parametrize("version", [ssl.TLSVersion.TLSv1_2, ssl.TLSVersion.TLSv1_3])
def test_requests_websockets_and_event_streams(start_secure, version):
    server = start_secure()
    assert server.url.startswith("https://")
    server.tls.minimum_version = server.tls.maximum_version = version
    server.ok("PUT", "/queries/q", LEVELS)
    path = "/queries/q/results"
    with (WebSocket(server, path) as subscriber, EventStream(server, path) as events,
          WebSocket(server, "/streams/gauges/input?ack=true") as sender):
        server.ok("POST", "/streams/gauges", readings([1], padding=6 << 20))
        sender.send(readings([2], padding=6 << 20), readings([3]))
        assert [answer["elements"] for answer in sender.objects(2)] == [1, 1]
        assert [level_of(report) for report in subscriber.objects(3)] == [1, 2, 3]
        assert [events.next()["id"] for _ in range(3)] == ["1", "2", "3"]
        assert [level_of(report) for report in server.ok("GET", path).lines()] == [1, 2, 3]
        server.ok("DELETE", "/queries/q")
        assert subscriber.until_closed()[1] == 1000
        assert [event["event"] for event in events.until_closed()] == ["end"]


def test_urls_and_the_own_origin_have_the_scheme(start_secure):
    server = start_secure()
    assert f"<{server.url}/sparql>" in server.ok("GET", "/sparql", headers={"Origin": server.url}).text
    server.ok("PUT", "/graphs/g", "<urn:a> <urn:b> <urn:c> .")
    assert f"<{server.url}/graphs/g>" in server.ok("GET", "/graphs").text
    problem(server.request("GET", "/sparql", headers={"Origin": server.url.replace("https", "http")}), 403)


def test_refusals_reach_a_client_that_is_still_sending(start_secure):
    server = start_secure("--max-message-size", "1KiB", "--max-connections", "1")
    problem(server.request("POST", "/streams/s", " " * (20 << 20)), 413)
    seated = server.connection()

    def takes_the_seat():
        seated.request("GET", "/health")
        reply = seated.getresponse()
        return reply.read() and reply.status == 200

    eventually(takes_the_seat)
    problem(server.request("POST", "/streams/s", " " * (1 << 20)), 503)


def test_old_versions_are_refused(start_secure):
    server = start_secure()
    done = subprocess.run(["openssl", "s_client", "-connect", "%s:%d" % server.address, "-tls1_1", "-cipher",
                           "ALL:@SECLEVEL=0"], input="", capture_output=True, text=True)
    assert "alert protocol version" in done.stderr


def test_what_is_not_tls_is_answered_or_closed(start_secure):
    server = start_secure("--tls-handshake-timeout", "300ms", "--idle-timeout", "1h")
    assert "https://" in problem(exchange(server, b"PUT /streams/s HTTP/1.1\r\n\r\n"), 400)["detail"]
    for start in [b"", b"\x16\x03\x01"]:
        with server.socket() as connection:
            connection.sendall(start)
            assert connection.recv(1) == b""
    with server.socket() as connection:
        connection.sendall(b"\x16\x03\x01\x00\x04\x01\x00\x00\x00")
        assert connection.recv(1) == b"\x15"  # An alert.
    assert server.ok("GET", "/streams").json() == []


@pytest.mark.parametrize("certificate, key, code, expected", [
    ("own.crt", None, 2, "needs both"),
    ("missing.crt", "own.key", 1, "missing.crt: No such file"),
    ("own.crt", "missing.key", 1, "missing.key: No such file"),
    ("own.key", "own.key", 1, "own.key is not a usable certificate"),
    ("own.crt", "own.crt", 1, "own.crt is not a private key"),
    ("own.crt", "other.key", 1, "does not belong to"),
    ("locked.crt", "locked.key", 1, "without a passphrase"),
])
def test_bad_files_stop_the_start(weir, tmp_path, pem, certificate, key, code, expected):
    flags = ["--tls-certificate", pem(certificate), *(["--tls-key", pem(key)] if key else [])]
    done = Shell(weir, tmp_path)("serve", "--listen", "127.0.0.1:0", "--memory", *flags, code=code)
    assert expected in done.stderr and done.stdout == ""


def test_replay_checks_the_certificate(weir, tmp_path, start_secure, pem):
    def replay(url, *flags, code):
        done = Shell(weir, tmp_path)("replay", "-", f"{url}/streams/s", "--speed", "max", *flags,
                                     stdin=recording(*range(5000)), code=code)
        return done.stdout + done.stderr

    own, other = start_secure(), start_secure(name="other")
    assert "self-signed" in replay(own.url, code=1)
    assert "address mismatch" in replay(other.url, "--ca-file", pem("other.crt"), code=1)
    if socket.gethostbyname("localhost") == "127.0.0.1":
        by_name = other.url.replace("127.0.0.1", "localhost")
        assert "hostname mismatch" in replay(by_name, "--ca-file", pem("other.crt"), code=1)
    assert "No such file" in replay(own.url, "--ca-file", pem("missing.crt"), code=1)
    assert "use https://" in replay(own.url.replace("https", "http"), code=1)
    assert replay(own.url, "--ca-file", pem("own.crt"), code=0).startswith("5000 elements")
