"""The log's formats, and what keeps it from flooding or stalling."""

import json
import os
import re
import subprocess
from datetime import datetime, timezone
from urllib.request import urlopen

import pytest

from conftest import TIMEOUT
from server_support import LEVELS, readings


def test_json_is_one_object_a_line_whatever_is_sent(start_server):
    server = start_server("--log-format", "json", "--log-level", "debug", env={**os.environ, "TZ": "XYZ-9"})
    with server.socket() as connection:
        connection.sendall(b'GET /"\\\xc2\x9b\xe2\x80\xa8\xff HTTP/1.1\r\n\r\n')
        assert connection.recv(12) == b"HTTP/1.1 404"
    server.ok("PUT", "/queries/%22%7D%5C", LEVELS)
    server.stop()
    events = [json.loads(line) for line in server.log().splitlines()]
    for event in events:
        assert list(event) == ["time", "level", "message"]
        assert abs((datetime.fromisoformat(event["time"]) - datetime.now(timezone.utc)).total_seconds()) < 3600
    pairs = [(event["level"], event["message"]) for event in events]
    assert ("debug", 'GET /"\\\x9b\u2028\ufffd: 404') in pairs
    assert ("info", "query '\"}\\' started") in pairs


def test_a_flood_of_late_elements_is_summed_up_and_hides_nothing_else(server):
    for stream, count in [("noisy", 200), ("quiet", 1)]:
        server.ok("POST", f"/streams/{stream}", readings([1000]))
        for _ in range(count):
            assert server.request("POST", f"/streams/{stream}", readings([1])).status == 409
    server.stop()
    shown = server.log().count("stream 'noisy': 1 late element")
    left_out = sum(map(int, re.findall(r"stream 'noisy': further warnings left out: (\d+)", server.log())))
    assert shown + left_out == 200 and shown <= 30
    assert server.log().count("stream 'quiet': 1 late element") == 1


@pytest.fixture
def piped(weir):
    """A server whose standard error is a pipe, and its URL."""
    with subprocess.Popen([weir, "serve", "--memory", "--listen", "127.0.0.1:0", "--log-level", "debug"], text=True,
                          stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        try:
            yield process, process.stdout.readline().split()[-1]
        finally:
            process.kill()


def test_a_log_that_nobody_reads_stalls_neither_requests_nor_stopping(piped):
    process, url = piped
    # Each of these makes a line of some 300 bytes, which in all is more than the pipe and the queue hold.
    subprocess.run(["curl", "-sS", f"{url}/{'x' * 200}[1-6000]"], stdout=subprocess.DEVNULL, check=True,
                   timeout=TIMEOUT)
    with urlopen(url + "/metrics", timeout=TIMEOUT) as reply:
        assert re.search(r"^weir_log_dropped_lines_total [1-9]", reply.read().decode(), re.MULTILINE)
    process.terminate()
    assert process.wait(TIMEOUT) == 0


def test_a_closed_log_stops_nothing(piped):
    process, url = piped
    process.stderr.close()
    urlopen(url + "/health", timeout=TIMEOUT).close()
    process.terminate()
    assert process.wait(TIMEOUT) == 0


def test_the_queue_is_flushed_at_exit(piped):
    process, url = piped
    subprocess.run(["curl", "-sS", f"{url}/{'x' * 100}[1-1000]"], stdout=subprocess.DEVNULL, check=True,
                   timeout=TIMEOUT)
    process.terminate()
    _, log = process.communicate(timeout=TIMEOUT)
    assert log.count(": 404\n") == 1000 and "stopping on SIGTERM" in log
