"""Where tokens come from, how they are sent, and where they must not show."""

import hashlib
import os
import re
import socket
import stat
import subprocess
from urllib.parse import quote

import pytest

from command_line import Shell, readings as recording
from conftest import TIMEOUT, embedded_only
from server_support import HANDSHAKE, LEVELS, EventStream, WebSocket, bearer, problem, readings, reply_on

ADMIN, FEED, READ, OTHER = (f"Secret{n}Secret+/Secret==" for n in range(4))
EVERYWHERE = ["--listen", "0.0.0.0:0"]


def printed_tokens(server):
    return re.findall(r"^admin token: (\S+)$", server.log(), re.MULTILINE)


def status_with(server, token):
    return server.request("GET", "/streams", headers=bearer(token)).status


def test_loopback_needs_no_token(server, tmp_path):
    server.ok("PUT", "/streams/s")
    assert status_with(server, OTHER) == 200
    assert printed_tokens(server) == [] and not list(tmp_path.rglob("admin-token*"))


def test_elsewhere_a_token_is_made_once_and_can_be_replaced(start_server, tmp_path):
    flags = [*EVERYWHERE, "--data", "state", "--log-level", "off", "--read-token", READ]
    file = tmp_path / "state" / "admin-token.sha256"
    first = start_server(*flags)
    [token] = printed_tokens(first)
    problem(first.request("GET", "/streams"), 401)
    first.ok("PUT", "/streams/s", headers=bearer(token))
    first.stop()
    assert file.read_text() == hashlib.sha256(token.encode()).hexdigest() + "\n"
    assert [stat.S_IMODE(path.stat().st_mode) for path in [file, file.parent]] == [0o600, 0o700]

    second = start_server(*flags)
    assert (printed_tokens(second), status_with(second, token), status_with(second, READ)) == ([], 200, 200)
    second.stop()

    configured = start_server(*flags, "--admin-token", ADMIN)
    assert (printed_tokens(configured), status_with(configured, token)) == ([], 401)
    configured.stop()

    file.unlink()
    third = start_server(*flags)
    assert [status_with(third, each) for each in [token, *printed_tokens(third)]] == [401, 200]


@embedded_only("a cluster has no --memory")
def test_in_memory_each_start_has_its_own_token(start_server, tmp_path):
    servers = [start_server(*EVERYWHERE, "--memory") for _ in range(2)]
    [token] = printed_tokens(servers[0])
    assert [status_with(server, token) for server in servers] == [200, 401]
    assert not list(tmp_path.rglob("admin-token*"))


def test_a_damaged_digest_is_refused_and_kept(weir, start_server, tmp_path):
    start_server(*EVERYWHERE, "--data", "state").stop()
    file = tmp_path / "state" / "admin-token.sha256"
    file.write_text("abc")
    assert "delete it" in Shell(weir, tmp_path)("serve", *EVERYWHERE, "--data", "state", code=1).stderr
    assert file.read_text() == "abc"


def test_no_auth(start_server):
    server = start_server(*EVERYWHERE, "--memory", "--no-auth")
    server.ok("GET", "/streams", headers={"Host": "weir.example"})
    server.stop()
    assert printed_tokens(server) == [] and "no-auth" in server.log()


def test_tokens_come_from_files_and_variables(start_server, tmp_path):
    (tmp_path / "tokens").write_text(f"# Who may feed\r\n\r\nfeed\t{FEED}  # and read\r\nread {FEED}\r\n")
    (tmp_path / "weir.toml").write_text(f'admin-tokens = ["{ADMIN}"]\ntoken-file = "tokens"\n')
    server = start_server("--config", "weir.toml", env={**os.environ, "WEIR_READ_TOKENS": f"{READ}, {OTHER}"})
    assert [status_with(server, token) for token in [ADMIN, FEED, READ, OTHER]] == [200] * 4
    assert [status_with(server, token) for token in [ADMIN[:-1], ADMIN + "=", ADMIN.lower(), ""]] == [401] * 4
    server.ok("POST", "/streams/s", readings([1]), {"Authorization": f"bearer  {FEED}"})
    problem(server.request("DELETE", "/streams/s", headers=bearer(FEED)), 403)
    problem(server.request("GET", "/streams", headers={"Authorization": f"Basic {ADMIN}"}), 401)


def test_a_token_holds_for_one_request_of_a_connection(start_server):
    connection = start_server("--admin-token", ADMIN).connection()
    for headers, status in [({}, 401), (bearer(ADMIN), 200), ({}, 401)]:
        connection.request("GET", "/streams", headers=headers)
        reply = connection.getresponse()
        assert (reply.status, reply.will_close) == (status, False), reply.read()
        reply.read()


@pytest.mark.parametrize("expect", ["", "Expect: 100-continue\r\n"])
@pytest.mark.parametrize("path, token, status", [("/streams/s", OTHER, 401), ("/streams/s", READ, 403),
                                                 ("/sparql", READ, 403)])
def test_a_refusal_does_not_wait_for_the_body(start_server, expect, path, token, status):
    with start_server("--read-token", READ).socket() as connection:
        connection.sendall(f"POST {path} HTTP/1.1\r\nAuthorization: Bearer {token}\r\n{expect}"
                           "Content-Type: application/sparql-update\r\nContent-Length: 50000000\r\n\r\n".encode())
        assert connection.recv(12, socket.MSG_PEEK) == f"HTTP/1.1 {status}".encode()
        assert reply_on(connection).headers["Connection"] == "close"


def test_subscriptions_take_a_token_in_the_url_and_none_is_shown(start_server):
    server = start_server("--log-level", "debug", "--admin-token", ADMIN, "--feed-token", FEED, "--read-token", READ)
    server.ok("PUT", "/queries/q", LEVELS, bearer(ADMIN))
    results = "/queries/q/results"
    with (WebSocket(server, f"{results}?access_token={quote(READ, safe='')}") as subscriber,
          EventStream(server, f"{results}?after=0&access_token={READ}&format=csv") as events,
          WebSocket(server, f"/streams/gauges/input?access_token={FEED}&ack=true") as sender):
        sender.send(readings([1]))
        assert sender.objects(1)[0]["elements"] == subscriber.objects(1)[0]["sequence"] == 1
        assert events.next()["data"].startswith("time,level")

    for path, headers, status in [
        (f"{results}?access_token={READ}", {}, 401),
        (f"{results}?access_token={OTHER}", HANDSHAKE, 401),
        (f"{results}?access_token=%Secret", HANDSHAKE, 401),
        (f"{results}?access_token={FEED}", HANDSHAKE, 403),
        (f"{results}?access_token={READ}&afer=1", HANDSHAKE, 400),
        (f"{results}&access_token={READ}", bearer(READ), 404),
        (f"/nothing?access_token={READ}", HANDSHAKE, 404),
        ("/streams", bearer(OTHER), 401),
    ]:
        reply = server.request("GET", path, headers=headers)
        problem(reply, status)
        assert "Se" not in reply.text and "Secret" not in str(reply.headers)
    server.stop()
    assert f"GET {results}: 403" in server.log() and "Secret" not in server.log()


@pytest.mark.parametrize("flags, file, code, expected", [
    (["--admin-token", "Secret"], "", 2, "--admin-token: a token must have at least 16"),
    (["--admin-token", ""], "", 2, "--admin-token"),
    (["--read-token", f"{READ} {OTHER}"], "", 2, "--read-token: a token must"),
    (["--read-token", READ, OTHER], "", 2, "a flag of its own"),
    (["--read-token", READ, "--no-auth"], "", 2, "exclude each other"),
    (["--read-token", READ, "--help"], "", 0, "--read-token"),
    (["--config", "file"], "admin-tokens = [\n  fSecretSecretSecret,\n]", 2, "file:2:"),
    (["--config", "file"], f'[admin-tokens]\nme = "{ADMIN}"', 2, "file:1:"),
    (["--token-file", "file"], f"read {READ}\n{ADMIN}", 1, "file:2: expected admin, feed or read"),
    (["--token-file", "file"], "admin Secret", 1, "file:1: a token must"),
    (["--token-file", "file"], "# none yet", 1, "holds no token"),
    (["--token-file", "missing"], "", 1, "No such file"),
])
def test_mistakes_are_named_without_the_token(weir, tmp_path, flags, file, code, expected):
    shell = Shell(weir, tmp_path)
    shell.write({"file": file})
    done = shell("serve", "--listen", "127.0.0.1:0", "--memory", *flags, code=code)
    assert expected in done.stdout + done.stderr and not re.search("Secret|fS", done.stdout + done.stderr)


def test_replay_sends_its_token(weir, start_server, tmp_path):
    url = start_server("--feed-token", FEED, "--read-token", READ).url + "/streams/s"
    shell = Shell(weir, tmp_path)
    assert "401" in shell("replay", "-", url, stdin=recording(1), code=1).stderr
    assert "the role feed" in shell("replay", "-", url, "--token", READ, stdin=recording(1), code=1).stderr
    assert "Secret" not in shell("replay", "-", f"{url}?access_token={FEED}", code=2).stderr
    assert shell("replay", "-", url, "--token", FEED, stdin=recording(1)).stdout.startswith("1 elements")
    subprocess.run([weir, "replay", "-", url], input=recording(2).encode(), env={**os.environ, "WEIR_TOKEN": FEED},
                   check=True, timeout=TIMEOUT)
