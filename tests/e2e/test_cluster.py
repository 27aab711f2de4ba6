"""Several nodes on one NATS server."""

import contextlib
import http.client
import random
import shutil
import subprocess
from pathlib import Path

import pytest

from cluster_support import Cluster
from connector_support import Receiver, free_port, full_disk
from nats_servers import Nats
from server_support import GENERATED_AT, LEVELS, WebSocket, eventually, level_of, problem, readings

PREFIXES = "PREFIX : <urn:> "
SHORT_LEASE = ["--lease-time", "2s"]
IN_ZONES = PREFIXES + "SELECT ISTREAM ?zone FROM STREAM <gauges> [RANGE 1h STEP 10ms] { ?g :level ?level ; :in ?zone }"


@pytest.fixture
def make_cluster(start_server, nats):
    clusters = []

    def make(*flags, on=nats):
        clusters.append(Cluster(start_server, on, *flags))
        return clusters[-1]

    yield make
    for cluster in clusters:
        for name in list(cluster.frozen):
            cluster.thaw(name)


@pytest.fixture
def own_nats(tmp_path):
    with Nats(tmp_path / "nats", config="max_payload: 16384") as started:
        yield started


def results(node, query):
    return node.ok("GET", f"/queries/{query}/results").lines()


def levels(node, query="levels"):
    reports = results(node, query)
    assert [report["sequence"] for report in reports] == list(range(1, len(reports) + 1))
    return [level_of(report) for report in reports]


def zones(node):
    return [[row["zone"]["value"] for row in report["results"]["bindings"]] for report in results(node, "zones")]


def test_any_node_takes_any_request(make_cluster):
    cluster = make_cluster().start("a", "b", "c")
    a, b, c = cluster.awake()
    assert b.ok("PUT", "/queries/levels", LEVELS).json()["nodes"] == ["a"]
    with WebSocket(c, "/queries/levels/results") as subscriber:
        for number, node in enumerate([a, b, c, b], 1):
            node.ok("POST", "/streams/gauges", readings([number]))
        assert [level_of(report) for report in subscriber.objects(4)] == [1, 2, 3, 4]
    assert levels(a) == levels(b) == levels(c) == [1, 2, 3, 4]
    assert a.ok("GET", "/queries/levels/plan").json() == c.ok("GET", "/queries/levels/plan").json()

    key = {"Idempotency-Key": "once"}
    assert a.ok("POST", "/streams/gauges", readings([5]), key).text == c.ok("POST", "/streams/gauges", "?", key).text
    problem(b.request("POST", "/streams/gauges", readings([2])), 409)
    problem(c.request("PUT", "/queries/levels", LEVELS + " LIMIT 1"), 409)
    c.ok("DELETE", "/queries/levels")
    problem(a.request("GET", "/queries/levels"), 404)


def test_what_chance_or_a_clock_decides_is_the_same_on_every_node(make_cluster):
    cluster = make_cluster().start("a").start("b", flags=["--stream-lateness", "1h"])
    a, b = cluster.awake()
    a.ok("POST", "/sparql", "INSERT { [] <urn:p> ?id, ?now } WHERE { BIND(UUID() AS ?id) BIND(NOW() AS ?now) }")
    for node in (b, a, b):
        node.ok("POST", "/streams/arrivals", "[] <urn:p> 1 .")
    for path in ("/graphs", "/streams/arrivals/elements"):
        assert a.ok("GET", path).text == b.ok("GET", path).text != ""
    assert [node.ok("GET", "/streams/arrivals").json()["lateness"] for node in (a, b)] == ["1h", "1h"]


def test_queries_spread_and_move_as_nodes_come_and_go(make_cluster):
    cluster = make_cluster().start("a")
    names = [f"q{n}" for n in range(6)]
    for name in names:
        cluster.insist("PUT", f"/queries/{name}", LEVELS)
    steps = [(lambda: cluster.start("b"), {"a": 3, "b": 3}), (lambda: cluster.start("c"), {"a": 2, "b": 2, "c": 2}),
             (lambda: cluster.stop("a"), {"b": 3, "c": 3})]
    for number, (step, loads) in enumerate(steps, 1):
        cluster.insist("POST", "/streams/gauges", readings([number]))
        step()
        assert {name: len(queries) for name, queries in cluster.placement().items()} == loads
    cluster.insist("POST", "/streams/gauges", readings([4]))
    assert all(levels(cluster["b"], name) == [1, 2, 3, 4] for name in names)

    metrics = cluster["c"].ok("GET", "/metrics").text
    assert "weir_cluster_nodes 2\n" in metrics and 'weir_cluster_node_queries{node="b"} 3\n' in metrics
    assert f'weir_query_node{{query="q0",part="1",node="{cluster.owner_of("q0")}"}} 1\n' in metrics


def test_a_request_waits_for_a_query_whose_node_has_died(make_cluster):
    cluster = make_cluster(*SHORT_LEASE).start("a", "b")
    cluster["b"].ok("PUT", "/queries/levels", LEVELS)
    cluster["b"].ok("POST", "/streams/gauges", readings([1]))
    assert cluster.owner_of("levels") == "a"
    cluster.kill("a")
    cluster["b"].ok("POST", "/streams/gauges", readings([2, 3]))
    assert levels(cluster["b"]) == [1, 2, 3]
    assert cluster.placement() == {"b": ["levels"]}


def test_a_node_that_wakes_without_its_lease_publishes_nothing(make_cluster):
    cluster = make_cluster(*SHORT_LEASE).start("a", "b")
    random_levels = LEVELS.replace("?level WHERE", "?level (STRUUID() AS ?draw) WHERE")
    cluster["b"].ok("PUT", "/queries/levels", random_levels)
    with WebSocket(cluster["a"], "/queries/levels/results") as subscriber:
        cluster.freeze("a")
        cluster["b"].ok("POST", "/streams/gauges", readings([1, 2]))
        made_by_b = results(cluster["b"], "levels")
        cluster.thaw("a")
        cluster.await_members()
        cluster["a"].ok("POST", "/streams/gauges", readings([3]))
        assert subscriber.objects(2) == made_by_b
        assert [level_of(report) for report in subscriber.objects(1)] == [3]
    assert levels(cluster["a"]) == levels(cluster["b"]) == [1, 2, 3]
    assert "lost its lease" in cluster["a"].log()


def test_a_static_change_comes_after_what_a_dead_node_had_yet_to_evaluate(make_cluster):
    cluster = make_cluster(*SHORT_LEASE).start("a", "b")
    b = cluster["b"]
    b.ok("PUT", "/graphs?default", "<urn:gauge> <urn:in> 'old' .")
    b.ok("PUT", "/queries/zones", IN_ZONES)
    cluster.freeze("a")
    b.ok("POST", "/streams/gauges", readings([1, 11]))
    b.ok("PUT", "/graphs?default", "<urn:gauge> <urn:in> 'new' .")
    b.ok("POST", "/streams/gauges/progress?through=20")
    assert zones(b) == [["old"], ["new", "new"]]


def test_a_derived_stream_is_merged_as_on_one_server(make_cluster, start_server):
    latest = "STREAM <s> [ELEMENTS 1] { ?g :v ?v }"
    copy = PREFIXES + "REGISTER STREAM copies AS CONSTRUCT ISTREAM { ?g :copy ?v } { %s }" % latest
    both = PREFIXES + "SELECT RSTREAM * { %s STREAM <copies> [ELEMENTS 1] { ?g :copy ?c } }" % latest
    tied = "".join(f"<urn:e{n}> {GENERATED_AT} {n // 3} . <urn:e{n}> {{ <urn:g> <urn:v> {n} }}\n" for n in range(8))

    def play(server):
        server.ok("PUT", "/queries/copy", copy)
        server.ok("PUT", "/queries/both", both)
        server.ok("POST", "/streams/s", tied)
        return results(server, "both")

    cluster = make_cluster().start("a", "b")
    expected = play(start_server("--memory"))
    assert play(cluster["a"]) == expected and len(expected) == 16
    assert cluster.owner_of("copy") != cluster.owner_of("both")


SPLIT = {
    "means": "SELECT ?g ?zone (AVG(?v) AS ?mean) FROM STREAM <s> [RANGE 50ms STEP 10ms] { ?g :v ?v ; :in ?zone } "
             "GROUP BY ?g ?zone ORDER BY DESC(?mean) LIMIT 5",
    "rises": "SELECT ISTREAM ?v ?w { STREAM <s> [RANGE 20ms] { ?g :v ?v , ?w } FILTER(?v > ?w + 5) }",
    "alerts": "CONSTRUCT ISTREAM { [] :of ?g ; :v ?v } FROM STREAM <s> [RANGE 30ms STEP 10ms] "
              "{ ?g :v ?v FILTER(?v > 6) }",
}


def test_a_query_split_four_ways_reports_the_same(make_cluster, start_server):
    def play(server, suffix, upsets):
        choose = random.Random(1)
        for name, text in SPLIT.items():
            server.ok("PUT", f"/queries/{name}{suffix}", PREFIXES + text)
        for step in range(12):
            server.ok("POST", "/sparql", PREFIXES + f"INSERT DATA {{ :g{step} :in :zone{step % 3} }}")
            server.ok("POST", "/streams/s", PREFIXES + "".join(
                f":e{n} {GENERATED_AT} {n // 2} . :e{n} {{ :g{choose.randrange(12)} :v {choose.randrange(10)} }}\n"
                for n in range(step * 40, step * 40 + 40)))
            upsets.get(step, lambda: None)()
        server.ok("POST", "/streams/s/progress?through=1000")
        return {name: server.ok("GET", f"/queries/{name}/results").text for name in SPLIT}

    cluster = make_cluster(*SHORT_LEASE).start("a", "b", "c", "d")
    expected = play(start_server("--memory"), "", {})

    def kill_one():
        assert all(sorted(queries) == sorted(SPLIT) for queries in cluster.placement().values())
        cluster.kill("b")

    assert play(cluster["a"], "?partitions=4", {4: kill_one, 8: lambda: cluster.start("e", "b")}) == expected
    assert all(text.count("\n") > 10 for text in expected.values())
    assert len(cluster["c"].ok("GET", "/queries/means/plan").json()["inputs"]) == 4
    assert cluster["e"].ok("GET", "/queries/means/results").text == expected["means"]


@pytest.mark.parametrize("is_alone", [False, True])
def test_a_query_that_cannot_be_split_is_refused(make_cluster, start_server, is_alone):
    server = start_server("--memory") if is_alone else make_cluster().start("a")["a"]
    total = PREFIXES + "SELECT (COUNT(*) AS ?n) FROM STREAM <s> [RANGE 1s STEP 1s] { ?g :v ?v }"
    assert "cannot be split" in problem(server.request("PUT", "/queries/q?partitions=2", total), 400)["detail"]
    assert "from 1 to 64" in problem(server.request("PUT", "/queries/q?partitions=0", LEVELS), 400)["detail"]
    assert server.ok("GET", "/queries").json() == []
    assert server.ok("PUT", "/queries/q?partitions=2", LEVELS).status == 201


def test_what_is_larger_than_a_nats_message_stays_whole(own_nats, make_cluster):
    cluster = make_cluster(on=own_nats).start("a", "b")
    a, b = cluster.awake()
    triples = "".join(f"<urn:s{n}> <urn:p> {n} .\n" for n in range(20_000))
    b.ok("PUT", "/graphs?default", triples)
    b.ok("PUT", "/queries/levels", LEVELS)
    b.ok("POST", "/streams/gauges", readings(range(1, 6), padding=100_000))
    assert levels(a) == levels(b) == [1, 2, 3, 4, 5]
    assert a.ok("GET", "/graphs?default&format=ntriples").text.count("\n") == 20_000


def test_a_node_needs_nothing_from_its_own_disk(own_nats, make_cluster, tmp_path):
    cluster = make_cluster("--checkpoint-size", "100kB", *SHORT_LEASE, on=own_nats).start("a", "b", "c")
    a = cluster["a"]
    a.ok("PUT", "/graphs?default", "<urn:gauge> <urn:in> 'zone' .")
    a.ok("PUT", "/streams/plain", '{"mapping": {"template": "CONSTRUCT { <urn:s> <urn:p> ?p } {}"}}')
    a.ok("PUT", "/queries/levels", LEVELS)
    a.ok("PUT", "/queries/zones", IN_ZONES)
    a.ok("POST", "/streams/gauges", readings([1]))
    cluster.stop("b")
    cluster.freeze("c")
    missed = a.ok("GET", "/cluster").json()["position"] + 20
    count = 1

    def is_purged():
        nonlocal count
        a.ok("POST", "/streams/gauges", readings([count := count + 1], padding=2000))
        streams = own_nats.servers[0].monitor("/jsz?streams=true")["account_details"][0]["stream_detail"]
        return any(each["name"].endswith("-log") and each["state"]["first_seq"] > missed for each in streams)

    eventually(is_purged)
    expected = (levels(a), zones(a))
    assert expected[0] == list(range(1, count + 1))
    cluster.thaw("c")
    cluster.start("b", "new")
    cluster.await_members()
    assert all((levels(node), zones(node)) == expected for node in cluster.awake())

    for name in list(cluster.nodes):
        cluster.kill(name)
    shutil.rmtree(tmp_path / "b")
    (tmp_path / "a/cluster-cache/weir.db").write_bytes(b"not a database" * 1000)
    a, b = cluster.start("a", "b").awake()
    b.ok("POST", "/streams/gauges", readings([count + 1]))
    assert levels(a) == list(range(1, count + 2))
    assert b.ok("POST", "/streams/plain", '{"p": 1}').json()["triples"] == 1


@pytest.mark.parametrize("was_running", [False, True])
def test_a_node_follows_a_log_that_is_put_back_from_a_backup(own_nats, make_cluster, tmp_path, was_running):
    def while_nats_is_down(action):
        own_nats.servers[0].kill()
        action()
        own_nats.servers[0].start()

    store = tmp_path / "nats/nats-0/store"
    cluster = make_cluster(*SHORT_LEASE, on=own_nats).start("a")
    cluster.insist("PUT", "/queries/levels", LEVELS)
    cluster.insist("POST", "/streams/gauges", readings([1]))
    cluster.stop("a")
    while_nats_is_down(lambda: shutil.copytree(store, tmp_path / "backup"))
    cluster.start("a").insist("POST", "/streams/gauges", readings([2]))
    assert levels(cluster["a"]) == [1, 2]
    cluster.freeze("a") if was_running else cluster.stop("a")

    while_nats_is_down(lambda: (shutil.rmtree(store), shutil.move(tmp_path / "backup", store)))
    cluster.start("b")
    for number in range(3, 40):
        cluster["b"].ok("POST", "/streams/gauges", readings([number]))
    cluster.thaw("a") if was_running else cluster.start("a")
    expected = [1, *range(3, 40)]
    eventually(lambda: [[level_of(report) for report in reply.lines()] if reply.status == 200 else None for reply in (
        node.request("GET", "/queries/levels/results") for node in cluster.awake())] == [expected, expected])


def test_without_jetstream_writes_are_refused_until_it_is_back(own_nats, make_cluster):
    cluster = make_cluster(on=own_nats).start("a", "b")
    a, b = cluster.awake()
    a.ok("PUT", "/queries/levels", LEVELS)
    a.ok("POST", "/streams/gauges", readings([1]))
    assert levels(b) == [1]
    own_nats.servers[0].kill()
    eventually(lambda: b.request("GET", "/health").status == 503)
    assert b.request("GET", "/health").json()["ready"] is False
    b.ok("GET", "/health/live")
    for write in [("POST", "/streams/gauges", readings([2])), ("PUT", "/queries/other", LEVELS),
                  ("DELETE", "/queries/levels"), ("PUT", "/graphs?default", "")]:
        reply = b.request(*write)
        assert "Nothing was changed" in problem(reply, 503)["detail"] and reply.headers["Retry-After"]
    assert levels(b) == [1] and "weir_cluster_ready" in b.ok("GET", "/metrics").text
    for unknown in ["/queries/other", "/queries/levels/results?after=2", "/queries/levels/plan"]:
        problem(b.request("GET", unknown), 503)

    own_nats.servers[0].start()
    cluster.await_members()
    b.ok("GET", "/health")
    b.ok("POST", "/streams/gauges", readings([3]))
    assert levels(a) == [1, 3]


def test_a_node_with_a_full_disk_leaves_and_comes_back(make_cluster):
    cluster = make_cluster(*SHORT_LEASE).start("a", "b")
    a, b = cluster.awake()
    b.ok("PUT", "/queries/levels", LEVELS)
    with full_disk(a):
        b.ok("POST", "/streams/gauges", readings([1], padding=10_000))
        eventually(lambda: a.request("GET", "/health").json()["status"] == "cannot write")
        assert a.request("POST", "/streams/gauges", readings([2])).status in (503, 507)
        b.ok("POST", "/streams/gauges", readings([3]))
        assert levels(b) == [1, 3]
    cluster.await_members()
    assert levels(a) == [1, 3]


def test_a_node_that_starts_without_jetstream_waits_for_it(weir, own_nats, tmp_path):
    own_nats.servers[0].kill()
    address = ("127.0.0.1", free_port())

    def status_of(method, path):
        with contextlib.suppress(ConnectionError), contextlib.closing(http.client.HTTPConnection(*address)) as client:
            client.request(method, path)
            return client.getresponse().status

    command = [weir, "serve", "--listen", "%s:%d" % address, "--nats", own_nats.urls[0]]
    with subprocess.Popen(command, cwd=tmp_path) as node:
        try:
            eventually(lambda: status_of("GET", "/health/live") == 200)
            assert status_of("PUT", "/streams/s") == status_of("GET", "/health") == 503
            own_nats.servers[0].start()
            eventually(lambda: status_of("GET", "/health") == 200)
            assert status_of("PUT", "/streams/s") == 201
        finally:
            node.terminate()
    assert node.returncode == 0


def test_one_node_runs_an_observer_and_another_goes_on(make_cluster):
    cluster = make_cluster(*SHORT_LEASE).start("a", "b")
    b = cluster["b"]
    with Receiver() as receiver:
        b.ok("PUT", "/queries/levels", LEVELS)
        observer = b.ok("POST", "/queries/levels/observers", receiver.url).headers["Location"]
        b.ok("POST", "/streams/gauges", readings([1, 2]))
        eventually(lambda: b.ok("GET", observer).json()["position"] == 2)
        assert b.ok("GET", observer).json()["delivered"] == 2
        cluster.kill("a")
        b.ok("POST", "/streams/gauges", readings([3]))
        eventually(lambda: b.ok("GET", observer).json()["position"] == 3)
        assert receiver.sequences() == [1, 2, 3]


def test_a_cluster_starts_from_a_single_servers_data(make_cluster, start_server):
    def begin(data):
        alone = start_server("--data", data)
        alone.ok("PUT", "/streams/gauges", '{"idle": "1h", "lateness": "1ms"}')
        alone.ok("PUT", "/queries/levels", LEVELS)
        alone.ok("PUT", "/queries/zones", IN_ZONES)
        alone.ok("PUT", "/graphs?default", "<urn:gauge> <urn:in> 'old' .")
        alone.ok("POST", "/streams/gauges", readings([1, 12, 13]), {"Idempotency-Key": "first"})
        alone.ok("PUT", "/graphs?default", "<urn:gauge> <urn:in> 'new' .")
        return alone

    def go_on(server):
        assert server.ok("POST", "/streams/gauges", "?", {"Idempotency-Key": "first"}).json()["elements"] == 3
        server.ok("POST", "/streams/gauges", readings([25]))
        server.ok("POST", "/streams/gauges/progress?through=30")
        return levels(server), zones(server)

    assert begin("a").stop() == 0
    other = begin("b")
    expected = go_on(other)
    assert other.stop() == 0 and expected[0] == [1, 12, 13, 25]
    cluster = make_cluster().start("a", "b")
    assert "is not used" in cluster["b"].log()
    assert go_on(cluster["b"]) == expected
    cluster.stop("a")
    assert levels(start_server("--data", "a")) == [1, 12]


def test_a_cluster_of_format_1_opens_whole(start_server, tmp_path):
    """data/cluster-1/README.md says what it holds."""
    shutil.unpack_archive(Path(__file__).parent / "data/cluster-1/store.tar.xz", tmp_path / "nats-0")
    with Nats(tmp_path) as nats:
        node = start_server("--nats", nats.urls[0], *SHORT_LEASE)
        assert node.ok("POST", "/streams/gauges", "?", {"Idempotency-Key": "first"}).json()["elements"] == 3
        node.ok("POST", "/streams/gauges/progress?through=20")
        assert (levels(node), zones(node)) == ([1, 12, 13, 15], [["old"], ["new"] * 4])
        queries = node.ok("GET", "/queries").json()
        assert [(each["name"], each["state"], each["partitions"]) for each in queries] == [
            ("levels", "running", 2), ("paused", "paused", 1), ("zones", "running", 1)]
        node.ok("POST", "/streams/plain", '{"p": 2}')
        streams = node.ok("GET", "/streams").json()
        assert [(each["name"], each["elements"]) for each in streams] == [("gauges", 4), ("plain", 2)]
