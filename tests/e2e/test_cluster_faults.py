"""Three NATS servers and three nodes are killed, frozen and restarted under load, and no report may change.

TEST_WEIR_FAULTS is how many faults there are. Each 12 are all there can be: both kinds for each of the six processes.
TEST_WEIR_SEED varies their order, their length and the data.
"""

import os
import random
import re
import subprocess
import threading
import time
from concurrent.futures import ThreadPoolExecutor

from cluster_support import Cluster
from nats_servers import Nats
from server_support import GENERATED_AT, eventually

FAULTS = int(os.environ.get("TEST_WEIR_FAULTS", 4))
SEED = int(os.environ.get("TEST_WEIR_SEED", 1))
NODES = ["a", "b", "c"]
PREFIXES = "PREFIX : <urn:> "
ZONES = PREFIXES + " ".join(f":g{n} :in :zone{n % 3} ." for n in range(8))
QUERIES = {
    "sums": "SELECT ?zone (SUM(?v) AS ?sum) FROM STREAM <s> [RANGE 5s STEP 1s] { ?g :v ?v ; :in ?zone } GROUP BY ?zone",
    "fresh": "SELECT ISTREAM ?g ?v FROM STREAM <s> [RANGE 3s STEP 2s] { ?g :v ?v }",
    "gone": "SELECT DSTREAM * { STREAM <s> [RANGE 2s] { ?g :v ?v } STREAM <t> [TRIPLES 7 STEP 3] { ?g :v ?w } }",
    "high": "REGISTER STREAM high AS CONSTRUCT ISTREAM { ?g :zone ?zone } "
            "FROM STREAM <t> [ELEMENTS 4] { ?g :v ?v ; :in ?zone FILTER(?v > 4) }",
    "alarms": "SELECT ?zone (COUNT(*) AS ?n) FROM STREAM <high> [RANGE 6s STEP 3s] { ?g :zone ?zone } GROUP BY ?zone",
    "total": "SELECT ISTREAM (COUNT(*) AS ?n) { STREAM <t> [ALL] { ?g :id ?id } }",
    "peaks": "SELECT ?g (MAX(?v) AS ?peak) FROM STREAM <s> [RANGE 4s STEP 1s] { ?g :v ?v } GROUP BY ?g",
}
SPLIT = {"peaks": 4}


def format_of(query):
    return "nquads" if "CONSTRUCT" in QUERIES[query] else "json"


def faults(choose):
    """Any four in a row have both kinds, for a node and for NATS."""
    while True:
        orders = [choose.sample(range(3), 3) for _ in range(4)]
        for turn in range(3):
            kinds = [(target, how) for target in ("node", "nats") for how in ("kill", "freeze")]
            yield from choose.sample([(*kind, order[turn]) for kind, order in zip(kinds, orders)], 4)


class Load:
    """Feeds each stream through changing nodes, and reads on in each query's reports."""

    def __init__(self, cluster):
        self.cluster = cluster
        self.is_over = threading.Event()
        self.steps = {"s": 0, "t": 0}
        self.sent = {"s": "", "t": ""}
        self.read = {name: "" for name in QUERIES}
        self.last = {name: 0 for name in QUERIES}

    def feed(self, stream):
        choose = random.Random(f"{SEED}{stream}")
        while not self.is_over.wait(0.01) or self.steps[stream] < max(self.steps.values()):
            step = self.steps[stream]
            # The streams have no times in common, whose order would depend on which came first.
            times = [step * 400 + n * 100 + (stream == "t") for n in range(1, 5)]
            bulk = f'; :bulk "{"x" * 1_200_000}"' if step % 200 == 50 else ""
            message = "".join(f":e{at} {GENERATED_AT} {at} . :e{at} {{ :g{choose.randrange(8)} :id {at} ; "
                              f":v {choose.randrange(10)} {bulk if at == times[0] else ''} }}\n" for at in times)
            key = {"Idempotency-Key": str(step)}
            reply = self.cluster.insist("POST", f"/streams/{stream}", PREFIXES + message, key, choose.randrange(3))
            assert reply.json()["elements"] == 4
            self.sent[stream] += message
            self.steps[stream] += 1

    def change(self):
        """Changes that no report depends on, so that faults also meet a node that holds the floor."""
        step = 0
        while not self.is_over.wait(0.05):
            step += 1
            self.cluster.insist("PUT", "/graphs?default", ZONES + f" :spare :in :zone{step} .", first=step)

    def read_on(self, name, first=0):
        path = f"/queries/{name}/results?format={format_of(name)}&after={self.last[name]}"
        reply = self.cluster.insist("GET", path, first=first)
        self.read[name] += reply.text
        self.last[name] = int(reply.headers["Weir-Last-Sequence"])

    def subscribe(self):
        choose = random.Random(SEED)
        while not self.is_over.wait(0.05):
            self.read_on(choose.choice(list(QUERIES)), choose.randrange(3))


def upset_node(cluster, how, name):
    """Returns how long its queries took to go on."""
    began = time.monotonic()
    had = set(cluster.placement().get(name, []))
    cluster.kill(name) if how == "kill" else cluster.freeze(name)
    for query in had:
        eventually(lambda: name not in cluster.insist("GET", f"/queries/{query}").json()["nodes"])
    took = time.monotonic() - began
    cluster.start(name) if how == "kill" else cluster.thaw(name)
    return took


def upset_nats(nats, how, server, seconds):
    server.kill() if how == "kill" else server.freeze()
    time.sleep(seconds)
    server.start() if how == "kill" else server.thaw()
    nats.wait_until_ready()


def run_on_files(weir, folder, sent, through):
    """Each query by itself. One that reads another's stream is given that one's output."""
    (folder / "zones.ttl").write_text(ZONES)
    for stream, text in sent.items():
        (folder / stream).write_text(PREFIXES + text)
    for name, text in QUERIES.items():
        streams = [f"--stream={stream}={stream}" for stream in re.findall(r"STREAM <(\w+)>", text)]
        (folder / f"{name}.rq").write_text(PREFIXES + text)
        command = [weir, "run", f"{name}.rq", "--graph=zones.ttl", f"--until={through}", f"--format={format_of(name)}"]
        with (folder / name).open("w") as output:
            subprocess.run([*command, *streams], cwd=folder, check=True, stdout=output)
    return {name: (folder / name).read_text() for name in QUERIES}


def test_faults_change_no_report(weir, start_server, tmp_path):
    choose = random.Random(SEED)
    with Nats(tmp_path / "nats", size=3) as nats, ThreadPoolExecutor(4) as pool:
        cluster = Cluster(start_server, nats, "--retained-stream-size", "100kB", "--retained-reports", "1000000",
                          "--checkpoint-size", "2MiB").start(*NODES)
        cluster.insist("PUT", "/graphs?default", ZONES)
        for name, text in QUERIES.items():
            cluster.insist("PUT", f"/queries/{name}?partitions={SPLIT.get(name, 1)}", PREFIXES + text)
        load = Load(cluster)
        clients = [pool.submit(load.feed, "s"), pool.submit(load.feed, "t"), pool.submit(load.change),
                   pool.submit(load.subscribe)]
        try:
            for _, (target, how, which) in zip(range(FAULTS), faults(choose)):
                time.sleep(choose.uniform(0.5, 1.5))
                if target == "node":
                    took = upset_node(cluster, how, NODES[which])
                    print(f"{how} node {NODES[which]}: its queries went on after {took:.1f} s")
                else:
                    upset_nats(nats, how, nats.servers[which], choose.uniform(1, 12))
                    print(f"{how} NATS server {which}")
                cluster.await_members()
        finally:
            load.is_over.set()
            for name in list(cluster.frozen):
                cluster.thaw(name)
        for client in clients:
            client.result()

        through = max(load.steps.values()) * 400 + 20_000
        for stream in load.sent:
            cluster.insist("POST", f"/streams/{stream}/progress?through={through}")
        expected = run_on_files(weir, tmp_path, load.sent, through)
        for name, reports in expected.items():
            # A node that is out of touch, as during a late election, answers with the reports that it has.
            eventually(lambda: load.read_on(name) or len(load.read[name]) >= len(reports))
            assert load.last[name] > 10 and load.read[name].splitlines() == reports.splitlines(), name
            for node in cluster.awake():
                path = f"/queries/{name}/results?format={format_of(name)}"
                eventually(lambda: node.request("GET", path).text == reports)
        print(f"{sum(load.steps.values())} messages, {sum(load.last.values())} reports")
        for name in NODES:
            cluster.stop(name)
