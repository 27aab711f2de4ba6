"""Fixtures for tests that drive the built program, whose path is in TEST_WEIR_PROGRAM.

With TEST_WEIR_STORE=cluster, each server is a node of a cluster on NATS.
"""

import http.client
import json
import os
import select
import signal
import socket
import subprocess
import uuid
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlsplit

import pytest

from nats_servers import Nats

TIMEOUT = int(os.environ.get("TEST_WEIR_TIMEOUT", 60))
IN_CLUSTER = os.environ.get("TEST_WEIR_STORE") == "cluster"


def embedded_only(reason):
    return pytest.mark.skipif(IN_CLUSTER, reason=reason)


@dataclass
class Reply:
    status: int
    headers: http.client.HTTPMessage
    text: str

    def json(self):
        return json.loads(self.text)

    def lines(self):
        return [json.loads(line) for line in self.text.splitlines()]


class Server:
    """A `weir serve` on a free loopback port."""

    def __init__(self, program, log_file, flags, command=None, **options):
        self.log_file = log_file
        listen = [] if "--listen" in flags else ["--listen", "127.0.0.1:0"]
        self.was_killed = False
        with log_file.open("wb") as log:
            self.process = subprocess.Popen([*(command or [program, "serve"]), *listen, *flags], cwd=log_file.parent,
                                            text=True, stdout=subprocess.PIPE, stderr=log, **options)
        ready, _, _ = select.select([self.process.stdout], [], [], TIMEOUT)
        line = self.process.stdout.readline() if ready else ""
        if not line.startswith(("listening on http://", "listening on https://")):
            self.stop()
            pytest.fail(f"the server did not start: {line}{self.log()}")
        self.url = line.split()[-1].replace("//0.0.0.0:", "//127.0.0.1:")
        self.tls = None  # A test of TLS puts its client's context here.
        self.ws_url = "ws" + self.url.removeprefix("http")
        self.address = (urlsplit(self.url).hostname, urlsplit(self.url).port)

    def log(self):
        return self.log_file.read_text()

    def connection(self):
        if self.tls:
            return http.client.HTTPSConnection(*self.address, timeout=TIMEOUT, context=self.tls)
        return http.client.HTTPConnection(*self.address, timeout=TIMEOUT)

    def socket(self):
        return socket.create_connection(self.address, timeout=TIMEOUT)

    def request(self, method, path, body=None, headers=None):
        connection = self.connection()
        try:
            connection.request(method, path, body.encode() if isinstance(body, str) else body, headers or {})
            reply = connection.getresponse()
            return Reply(reply.status, reply.headers, reply.read().decode())
        finally:
            connection.close()

    def ok(self, method, path, body=None, headers=None):
        """Makes a request that must succeed."""
        reply = self.request(method, path, body, headers)
        assert 200 <= reply.status < 300, f"{method} {path}: {reply.status} {reply.text}"
        return reply

    def kill(self):
        self.process.kill()
        self.was_killed = self.process.wait(TIMEOUT) == -signal.SIGKILL

    def stop(self):
        """Sends SIGTERM, and returns the exit code."""
        self.process.terminate()
        try:
            return self.process.wait(TIMEOUT)
        finally:
            self.process.kill()
            self.process.stdout.close()


@pytest.fixture(scope="session")
def weir():
    """The program's path."""
    default = Path(__file__).parents[2] / "build" / "weir"
    return str(Path(os.environ.get("TEST_WEIR_PROGRAM", default)).resolve())


@pytest.fixture(scope="session")
def nats(tmp_path_factory):
    with Nats(tmp_path_factory.mktemp("nats")) as started:
        yield started


@pytest.fixture
def for_store(request):
    """Fits a server's flags to the store. Each data folder has a cluster, and --memory one that is not used again."""
    test = uuid.uuid4()

    def fit(flags):
        flags = [str(flag) for flag in flags]
        if not IN_CLUSTER or "--nats" in flags:
            return flags
        if "--memory" in flags:
            flags.remove("--memory")
            flags += ["--data", uuid.uuid4().hex]
        folder = flags[flags.index("--data") + 1] if "--data" in flags else ""
        if "--cluster-name" not in flags:
            flags += ["--cluster-name", uuid.uuid5(test, folder).hex]
        return [*flags, "--nats", request.getfixturevalue("nats").urls[0]]

    return fit


@pytest.fixture
def start_server(weir, tmp_path, for_store):
    """Starts servers with the given flags. Each must exit with 0, which also catches a sanitizer's report."""
    servers = []

    def start(*flags, **options):
        servers.append(Server(weir, tmp_path / f"server{len(servers)}.log", for_store(flags), **options))
        return servers[-1]

    yield start
    codes = [server.stop() for server in servers]
    for server, code in zip(servers, codes):
        assert code == 0 or server.was_killed, server.log()


@pytest.fixture
def server(start_server):
    """A server with the default settings. In a cluster a peer runs its connectors, and every other query."""
    if not IN_CLUSTER:
        return start_server()
    cluster = ["--cluster-name", uuid.uuid4().hex]
    start_server(*cluster, "--data", "peer")
    return start_server(*cluster)


@pytest.fixture
def start_demo(weir, start_server):
    """Starts `weir demo`, and waits for its city."""
    def start(*flags, **options):
        keeping = ["--memory"] if IN_CLUSTER and "--data" not in flags else []
        demo = start_server(*flags, *keeping, command=[weir, "demo"], **options)
        assert demo.process.stdout.readline() == f"the city is running; open the console at {demo.url}/\n"
        return demo

    return start


@pytest.fixture(scope="module")
def driver():
    from browser import chromium  # Selenium is slow to import, and most tests do without it.
    with chromium() as driver:
        yield driver


@pytest.fixture
def page(driver, tmp_path):
    from browser import Page
    page = Page(driver, tmp_path)
    yield page
    driver.get("about:blank")
    assert page.faults() == []
