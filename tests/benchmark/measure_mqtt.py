"""The rate of JSON readings over MQTT, against that of the broker's own subscriber."""
import getpass
import json
import os
import shutil
import socket
import subprocess
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial

from answers import WrongAnswer
from bench import Bench
from results import Result, ratio
from servers import PATIENCE_SECONDS, ServerError, Weir, weir_server
from timing import medians

MESSAGES = 100_000
IN_FLIGHT = 1000
MAPPING = {"template": "CONSTRUCT { [] <urn:probe> ?probe ; <urn:level> ?level } WHERE {}", "timeUnit": "ms"}
QUERY = "SELECT ISTREAM ?level WHERE { STREAM <readings> [ELEMENTS 1] { ?r <urn:level> ?level } FILTER (?level >= %d) }"


def wait_until(condition: Callable[[], object], what: str) -> None:
    deadline = time.monotonic() + 120
    while not condition():
        if time.monotonic() > deadline:
            raise ServerError(f"{what} has not come about")
        time.sleep(0.005)


@contextmanager
def broker(bench: Bench) -> Iterator[int]:
    """The port of a Mosquitto that drops nothing and saves nothing."""
    with socket.create_server(("127.0.0.1", 0)) as listener:
        port = listener.getsockname()[1]
    settings, log = bench.scratch / "mosquitto.conf", bench.scratch / "mosquitto.log"
    settings.write_text(f"user {getpass.getuser()}\nmax_queued_messages 0\nmax_inflight_messages {IN_FLIGHT}\n"
                        f"set_tcp_nodelay true\nlistener {port} 127.0.0.1\nallow_anonymous true\n")
    program = shutil.which("mosquitto", path=os.environ["PATH"] + ":/usr/sbin") or "mosquitto"
    with log.open("w") as lines, subprocess.Popen([program, "-c", settings], stderr=lines) as process:
        try:
            wait_until(lambda: " running" in log.read_text(), "the broker's start")
            yield port
        finally:
            process.kill()


def packet(kind: int, body: bytes) -> bytes:
    """For a body of less than 128 bytes, whose length takes one."""
    return bytes([kind, len(body)]) + body


def publications(count: int) -> list[bytes]:
    """PUBLISH packets of QoS 1. They are made beforehand, since mosquitto_pub would be the slowest part."""
    return [packet(0x32, b"\0\x08readings" + (n % 65535 + 1).to_bytes(2, "big")
                   + json.dumps({"time": n + 1, "probe": f"p{n % 500}", "level": n % 100}).encode())
            for n in range(count)]


def publish(port: int, packets: list[bytes]) -> None:
    connection = socket.create_connection(("127.0.0.1", port), PATIENCE_SECONDS)
    with connection, connection.makefile("rb") as acks:
        connection.sendall(packet(0x10, b"\0\x04MQTT\x04\x02\0\0\0\x06sender"))
        acks.read(4)
        for start in range(0, len(packets), IN_FLIGHT):
            some = packets[start:start + IN_FLIGHT]
            connection.sendall(b"".join(some))
            acks.read(4 * len(some))


def rate_to_subscriber(port: int, topic: str, packets: list[bytes], expected: int) -> float:
    """Readings a second, until mosquitto_sub has had its messages."""
    command = ["mosquitto_sub", "-h", "127.0.0.1", "-p", str(port), "-q", "1", "-t", topic, "-c", "-i", "reader"]
    subprocess.run([*command, "-E"], check=True)
    sender = threading.Thread(target=publish, args=(port, packets))
    start = time.perf_counter()
    sender.start()
    subprocess.run([*command, "-C", str(expected)], stdout=subprocess.DEVNULL, check=True, timeout=PATIENCE_SECONDS)
    seconds = time.perf_counter() - start
    sender.join()
    return len(packets) / seconds


def connect(weir: Weir, path: str, **settings: str) -> None:
    weir.request("PUT", path, json.dumps(settings))
    wait_until(lambda: json.loads(weir.request("GET", path))["state"] == "running", f"the connection of {path}")


def through_mqtt(bench: Bench) -> Iterator[Result]:
    packets = publications(100 * bench.scaled(MESSAGES // 100))

    def weirs_rate(least_level: int) -> float:
        alerts = len(packets) * (100 - least_level) // 100
        with broker(bench) as port, weir_server(bench, journal=True) as weir:
            weir.request("PUT", "/streams/readings", json.dumps({"mapping": MAPPING}))
            weir.register("high", QUERY % least_level)
            connect(weir, "/sources/in", url=f"mqtt://127.0.0.1:{port}", topic="readings", stream="readings")
            connect(weir, "/sinks/out", url=f"mqtt://127.0.0.1:{port}", topic="alerts", query="high")
            rate = rate_to_subscriber(port, "alerts", packets, alerts)
            status = json.loads(weir.request("GET", "/queries/high"))
            if (status["elements"], status["reports"]) != (len(packets), alerts):
                raise WrongAnswer(f"{status['elements']:,} readings over MQTT gave {status['reports']:,} reports")
            return rate

    def brokers_rate() -> float:
        with broker(bench) as port:
            return rate_to_subscriber(port, "readings", packets, len(packets))

    few, each, bare = medians(bench.runs, partial(weirs_rate, 99), partial(weirs_rate, 0), brokers_rate)
    yield ratio("MQTT, JSON in, 1% out, journal on: Weir / the broker alone", few, bare, "a second")
    yield ratio("The same, with a report out for each reading", each, bare, "a second")
