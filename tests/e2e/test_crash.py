"""The server is killed at random moments while a client retries. TEST_WEIR_KILLS and TEST_WEIR_SEED vary the run."""

import contextlib
import http.client
import itertools
import json
import os
import random
import signal
import subprocess
import threading
import time
from urllib.parse import urlsplit

from conftest import TIMEOUT

KILLS = int(os.environ.get("TEST_WEIR_KILLS", 25))
SEED = int(os.environ.get("TEST_WEIR_SEED", 1))
FLAGS = ["--retained-stream-size", "20kB", "--log-level", "error"]
PREFIXES = "PREFIX : <urn:> PREFIX prov: <http://www.w3.org/ns/prov#> "
QUERIES = {
    "sums": "SELECT ?zone (SUM(?v) AS ?sum) FROM STREAM <s> [RANGE 5s STEP 1s] { ?g :v ?v ; :in ?zone } GROUP BY ?zone",
    "fresh": "SELECT ISTREAM ?g ?zone FROM STREAM <s> [RANGE 3s STEP 2s] { ?g :v ?v ; :in ?zone }",
    "gone": "SELECT DSTREAM * { STREAM <s> [RANGE 2s] { ?g :v ?v } STREAM <t> [TRIPLES 7 STEP 3] { ?g :v ?w } }",
    "high": "REGISTER STREAM high AS CONSTRUCT ISTREAM { [] :of ?g ; :zone ?zone } "
            "FROM STREAM <t> [ELEMENTS 4] { ?g :v ?v ; :in ?zone FILTER(?v > 4) }",
    "alarms": "SELECT ?zone (COUNT(*) AS ?n) FROM STREAM <high> [RANGE 6s STEP 3s] { ?a :zone ?zone } GROUP BY ?zone",
    "total": "SELECT ISTREAM (COUNT(*) AS ?n) { STREAM <t> [ALL] { ?g :note ?blank } }",
    "arrived": "SELECT RSTREAM (SUM(?v) AS ?sum) { STREAM <clock> [ELEMENTS 3] { ?g :v ?v } }",
    "ticking": "SELECT (COUNT(*) AS ?n) FROM STREAM <clock> [RANGE 50ms TUMBLING] { ?g :n ?step }",
}


def requests(seed):
    """For ever. Each can be repeated without harm."""
    choose = random.Random(seed)
    yield "PUT", "/streams/s", '{"lateness": "1s"}', {}
    for name, text in QUERIES.items():
        yield "PUT", f"/queries/{name}", PREFIXES + text, {}
    for step in itertools.count():
        gauge, value, kind = f":g{choose.randrange(5)}", choose.randrange(10), choose.randrange(10)
        key = {"Idempotency-Key": str(step)}
        now = 2000 + step * 100
        if kind < 6:
            graphs = (f":e{step}x{n} prov:generatedAtTime {now - choose.randrange(1500 if kind < 3 else 50)} . "
                      f":e{step}x{n} {{ {gauge} :v {value + n} ; :note [] }}" for n in range(choose.randint(1, 3)))
            bulk = f' :e{step}x0 {{ :g :bulk "{"x" * 300_000}" }}' if kind < 3 and value == 0 else ""  # Is saved early.
            yield "POST", f"/streams/{'s' if kind < 3 else 't'}", PREFIXES + " ".join(graphs) + bulk, key
        elif kind < 8:
            yield "POST", "/streams/clock", f"{PREFIXES} {gauge} :v {value} ; :n {step} .", key
        elif kind == 8:
            verb = choose.choice(["INSERT", "INSERT", "DELETE"])
            yield "POST", "/sparql", f"{PREFIXES} {verb} DATA {{ {gauge} :in :zone{value % 2} }}", {}
        else:
            yield "POST", f"/streams/t/progress?through={now - 100}", "", {}


class Victim:
    """Starts the server again and again on one folder, and kills all but the last."""

    def __init__(self, weir, flags, kills):
        self.command = [weir, "serve", "--listen", "127.0.0.1:0", *flags, *FLAGS]
        self.address = None
        self.process = None
        self.fault = None
        self.killer = threading.Thread(target=self.kill_often, args=(kills,))
        self.killer.start()

    def start(self):
        self.address = None
        self.process = subprocess.Popen(self.command, stdout=subprocess.PIPE, text=True)

    def await_address(self):
        line = self.process.stdout.readline()
        if not line:
            self.fault = "the server did not come back"
            return
        url = urlsplit(line.split()[-1])
        self.address = (url.hostname, url.port)

    def kill_often(self, kills):
        choose = random.Random(SEED)
        recovery = 0.02
        for _ in range(kills):
            began = time.monotonic()
            self.start()
            if choose.random() < 0.3:
                time.sleep(choose.uniform(0, recovery))
            else:
                self.await_address()
                recovery = time.monotonic() - began
                time.sleep(choose.uniform(0, 0.08))
            self.address = None
            self.process.kill()
            self.process.stdout.close()
            if self.process.wait() != -signal.SIGKILL:
                self.fault = f"the server ended by itself, with {self.process.returncode}"
            if self.fault:
                return
        self.start()
        self.await_address()

    def insist(self, method, path, body=None, headers=None):
        deadline = time.monotonic() + TIMEOUT
        while not self.fault and time.monotonic() < deadline:
            if address := self.address:
                connection = http.client.HTTPConnection(*address, timeout=TIMEOUT)
                with contextlib.suppress(OSError, http.client.HTTPException), contextlib.closing(connection):
                    connection.request(method, path, body, headers or {})
                    reply = connection.getresponse()
                    return reply.status, reply.read().decode(), reply.headers
            time.sleep(0.002)
        raise AssertionError(self.fault or f"no answer to {method} {path}")

    def __enter__(self):
        return self

    def __exit__(self, *error):
        self.fault = self.fault or error[1]
        self.killer.join()
        self.process.terminate()
        self.process.stdout.close()
        assert self.process.wait(TIMEOUT) == 0 or self.fault


class Subscriber:
    """Resumes after the last report that it has."""

    def __init__(self, server, query):
        self.server, self.path, self.last, self.text = server, f"/queries/{query}/results", 0, ""

    def catch_up(self):
        status, text, headers = self.server.insist("GET", f"{self.path}?after={self.last}")
        assert status == 200, text
        self.text += text
        self.last = int(headers["Weir-Last-Sequence"])
        return self.text


def play(server, goes_on):
    """Returns the answers to the messages, and each query's reports."""
    subscribers = {name: Subscriber(server, name) for name in QUERIES}
    answers = []
    for step, (method, path, body, headers) in enumerate(requests(SEED)):
        if step > len(QUERIES) and not goes_on(step):
            break
        status, text, _ = server.insist(method, path, body, headers)
        assert status in (200, 201, 204, 409), text
        answers.append((status, text) if headers else None)
        if step > len(QUERIES):
            list(subscribers.values())[step % len(subscribers)].catch_up()
    server.insist("POST", f"/streams/clock/progress?through={int(time.time() * 1000) + 60_000}")
    reports = {name: subscriber.catch_up() for name, subscriber in subscribers.items()}
    assert reports == {name: Subscriber(server, name).catch_up() for name in QUERIES}, "a report has changed"
    return answers, reports


def test_kills_change_no_report(weir, tmp_path, for_store):
    with Victim(weir, for_store(["--data", tmp_path / "killed"]), KILLS) as server:
        answers, reports = play(server, lambda step: server.killer.is_alive() or step < 200)
    with Victim(weir, ["--data", tmp_path / "steady"], 0) as server:
        expected_answers, expected = play(server, lambda step: step < len(answers))
    assert answers == expected_answers
    print(f"{KILLS} kills, {len(answers)} requests, {sum(text.count(chr(10)) for text in reports.values())} lines")

    # The arrival clock gives each run its own times.
    for name in ["arrived", "ticking"]:
        got = [json.loads(line) for line in reports.pop(name).splitlines()]
        steady = [json.loads(line) for line in expected.pop(name).splitlines()]
        assert [report["sequence"] for report in got] == list(range(1, len(got) + 1))
        if name == "arrived":
            assert [report["results"] for report in got] == [report["results"] for report in steady]
            arrivals = len(got)
        else:
            assert len({report["time"] for report in got}) == len(got)
            assert sum(int(report["results"]["bindings"][0]["n"]["value"]) for report in got) == arrivals
    assert all(expected.values())
    assert reports == expected
