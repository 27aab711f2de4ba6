"""Starting, settings, logs and stopping."""

import asyncio
import os
import signal
import socket
import subprocess
import time

import pytest

from conftest import TIMEOUT
from server_support import LEVELS, EventStream, WebSocket


def refusal(weir, *flags, **variables):
    result = subprocess.run([weir, "serve", *flags], env={**os.environ, **variables}, capture_output=True, text=True,
                            timeout=TIMEOUT)
    assert result.stdout == ""
    return result.returncode, result.stderr


def has_ipv6():
    try:
        socket.create_server(("::1", 0), family=socket.AF_INET6).close()
    except OSError:
        return False
    return True


@pytest.mark.parametrize("host", ["localhost", "[::1]"])
def test_listening_on_a_name_or_ipv6(start_server, host):
    if host == "[::1]" and not has_ipv6():
        pytest.skip("the loopback interface has no IPv6 address")
    server = start_server("--listen", f"{host}:0")
    assert server.url.startswith(f"http://{host}:")
    server.ok("GET", "/health")


def test_a_port_in_use_is_named_and_free_again_after_a_stop(weir, start_server):
    first = start_server()
    address = first.url.removeprefix("http://")
    code, message = refusal(weir, "--memory", "--listen", address)
    assert code == 1 and f"{address}: the port is already in use" in message
    first.ok("GET", "/health", headers={"Connection": "close"})
    first.stop()
    start_server("--listen", address).ok("GET", "/health")


def test_flags_override_variables_which_override_the_file(start_server, tmp_path):
    file = tmp_path / "weir.toml"
    file.write_text('stream-lateness = "1s"\nstream-idle = "1s"\nstream-retention = "1s"\nstream-clock = "event"\n')
    variables = {**os.environ, "WEIR_STREAM_LATENESS": "2s", "WEIR_STREAM_IDLE": "PT2S"}
    server = start_server("--config", str(file), "--stream-lateness", "3 SEC", "--data", "state", env=variables)
    stream = server.ok("PUT", "/streams/s").json()
    assert [stream[name] for name in ["lateness", "idle", "retention", "clock"]] == ["3s", "2s", "1s", "event"]
    assert list((tmp_path / "state").rglob("weir.db"))


def test_bad_settings_are_bad_usage(weir, tmp_path):
    file = tmp_path / "weir.toml"
    file.write_text('\nlisen = "127.0.0.1:0"\n')
    for flags, variables, expected in [
        (["--config", str(file)], {}, "weir.toml:2:1: unknown setting 'lisen'; did you mean 'listen'?"),
        (["--lisen", "127.0.0.1:0"], {}, "did you mean '--listen'?"),
        (["--listen", "8175"], {}, "--listen: '8175' is not HOST:PORT"),
        (["--data", "here", "--memory"], {}, "exclude each other"),
        ([], {"WEIR_STREAM_IDLE": "soon"}, "WEIR_STREAM_IDLE: "),
    ]:
        code, message = refusal(weir, *flags, **variables)
        assert code == 2 and expected in message, message


def test_users_text_is_escaped_in_the_log(start_server):
    server = start_server("--log-level", "debug", "--memory")
    with server.socket() as connection:
        connection.sendall(b"GET /\xc2\x9b2J\xff HTTP/1.1\r\n\r\n")
        assert connection.recv(12) == b"HTTP/1.1 404"
    assert r"GET /\xC2\x9B2J\xFF: 404" in server.log()


@pytest.mark.parametrize("stop", [signal.SIGTERM, signal.SIGINT])
def test_a_signal_takes_leave_of_everyone(server, stop):
    server.ok("PUT", "/queries/q", LEVELS)
    path = "/queries/q/results"
    with WebSocket(server, path) as subscriber, WebSocket(server, "/streams/s/input") as sender:
        with EventStream(server, path) as events, WebSocket(server, path), server.socket():
            server.process.send_signal(stop)
            assert subscriber.until_closed() == sender.until_closed() == ([], 1001, "the server is stopping")
            assert [event["event"] for event in events.until_closed()] == ["end"]
            assert server.process.wait(TIMEOUT) == 0


NUMBERS = "".join(f"<urn:s{n}> <urn:p> {n} .\n" for n in range(3000))
ENDLESS = "?a ?b ?c . ?d ?e ?f . ?g ?h ?i FILTER(?c + ?f + ?i < 0)"


@pytest.mark.parametrize("continuous", [False, True])
def test_a_long_evaluation_blocks_neither_health_nor_stopping(start_server, continuous):
    server = start_server()
    busy = server.connection()
    if continuous:
        server.ok("PUT", "/queries/q", f"SELECT * FROM STREAM <s> [ALL] {{ {ENDLESS} }}")
        busy.request("POST", "/streams/s", NUMBERS)
    else:
        server.ok("PUT", "/graphs", NUMBERS)
        busy.request("POST", "/sparql", f"SELECT * {{ {ENDLESS} }}")
    busy.sock.settimeout(0.3)
    with pytest.raises(TimeoutError):
        busy.sock.recv(1)
    server.ok("GET", "/health")
    assert server.stop() == 0


def test_further_signals_do_not_cut_the_stop_short(start_server):
    server = start_server()
    server.ok("POST", "/streams/s", "<urn:a> <urn:b> 1 .")
    deadline = time.monotonic() + TIMEOUT
    while server.process.poll() is None and time.monotonic() < deadline:
        server.process.terminate()
        time.sleep(0.0002)
    assert server.process.poll() == 0


def test_a_sender_held_up_by_the_engine_is_not_taken_for_dead(start_server):
    server = start_server("--subscriber-timeout", "500ms")
    server.ok("PUT", "/queries/q", f"SELECT * FROM STREAM <s> [ALL] {{ {ENDLESS} }}")
    with WebSocket(server, "/streams/s/input") as sender:
        sender.send(NUMBERS, *["<urn:a> <urn:b> 1 ."] * 1000)
        sender.run(asyncio.sleep(1.2))
        server.process.terminate()
        assert sender.until_closed()[1] == 1001
