"""The data folder: restarts, its lock and format, a full disk, damage, and backups."""

import random
import resource
import shutil
import subprocess
import threading
from pathlib import Path

import pytest

from conftest import TIMEOUT, embedded_only
from server_support import LEVELS, EventStream, WebSocket, eventually, level_of, problem, readings

FIXTURES = Path(__file__).parent / "data"


@pytest.fixture
def folder(tmp_path):
    return tmp_path / "data"


@pytest.fixture
def serve(start_server, folder):
    return lambda *flags, data=folder: start_server("--data", data, *flags)


def run(weir, *arguments):
    return subprocess.run([weir, *arguments], capture_output=True, text=True, timeout=TIMEOUT)


def refusal(weir, folder):
    done = run(weir, "serve", "--listen", "127.0.0.1:0", "--data", folder)
    assert (done.returncode, done.stdout) == (1, ""), done.stderr
    return done.stderr


def levels(server, after=0):
    return [level_of(report) for report in server.ok("GET", f"/queries/q/results?after={after}").lines()]


def noise(size):
    """A message that takes this much room."""
    return f'<urn:a> <urn:b> "{random.Random(size).randbytes(size // 2).hex()}" .'


def state_of(server):
    documents = server.ok("GET", "/streams").json() + server.ok("GET", "/queries").json()
    for document in documents:
        for measure in ["memoryBytes", "retainedBytes", "nodes"]:
            document.pop(measure, None)
    return documents, [server.ok("GET", path).text for path in ["/graphs", "/streams/gauges/elements"]]


@pytest.mark.parametrize("fsync", ["always", "lazy"])
def test_everything_is_back_after_a_kill(serve, fsync):
    server = serve("--fsync", fsync)
    server.ok("PUT", "/streams/gauges", '{"lateness": "2ms", "retention": "1h", "timePredicate": null}')
    server.ok("PUT", "/queries/q", LEVELS)
    server.ok("PUT", "/queries/paused", LEVELS)
    server.ok("POST", "/queries/paused/pause")
    server.ok("PUT", "/queries/deleted", LEVELS)
    server.ok("DELETE", "/queries/deleted")
    server.ok("POST", "/sparql", 'INSERT DATA { [] <urn:p> "é"@fr } ; CREATE GRAPH <urn:empty>')
    first = server.ok("POST", "/streams/gauges", readings(range(1, 6)), {"Idempotency-Key": "k"})
    before = state_of(server)
    server.kill()

    server = serve()
    assert state_of(server) == before
    assert server.ok("GET", "/graphs?graph=urn:empty").text == ""
    assert server.ok("POST", "/streams/gauges", readings([9]), {"Idempotency-Key": "k"}).text == first.text
    with WebSocket(server, "/queries/q/results?after=2") as subscriber:
        server.ok("POST", "/streams/gauges/progress?through=100")
        assert [(report["sequence"], level_of(report)) for report in subscriber.objects(3)] == [(3, 3), (4, 4), (5, 5)]
    server.ok("POST", "/sparql", 'INSERT DATA { [] <urn:p> "é"@fr }')
    assert server.ok("GET", "/graphs?default&format=ntriples").text.count("\n") == 2


def test_an_acknowledged_websocket_message_is_on_the_disk(serve):
    server = serve()
    with WebSocket(server, "/streams/gauges/input?ack=true") as sender:
        sender.send(*(readings([n]) for n in range(1, 51)))
        sender.texts(50)
        server.kill()
    assert serve().ok("GET", "/streams/gauges").json()["elements"] == 50


@embedded_only("a cluster has no --memory")
def test_memory_leaves_no_folder(start_server, tmp_path):
    start_server("--memory").ok("POST", "/streams/gauges", readings([1]))
    assert not any(path.is_dir() for path in tmp_path.iterdir())


@embedded_only("a node's disk is only a cache")
def test_the_journal_follows_the_windows(serve, folder):
    server = serve("--retained-stream-size", "100kB", "--retained-reports", "10", "--fsync", "lazy")
    server.ok("PUT", "/queries/q", LEVELS)
    for start in range(1, 1500, 10):
        server.ok("POST", "/streams/gauges", readings(range(start, start + 10), padding=10_000))
    server.stop()
    assert sum(file.stat().st_size for file in folder.iterdir()) < 3_000_000
    assert levels(serve(), after=1499) == [1500]


def test_a_second_server_is_kept_out(weir, serve, folder):
    server = serve()
    assert "another server is using it" in refusal(weir, folder)
    server.ok("POST", "/streams/gauges", readings([1]))


def test_a_newer_format_is_refused(weir, serve, folder):
    serve().stop()
    (folder / "format").write_text("weir data format 999\n")
    assert "format 999" in refusal(weir, folder)


@embedded_only("a node's disk is only a cache")
def test_a_full_disk_changes_nothing_and_is_got_over(serve):
    server = serve()
    server.ok("PUT", "/queries/q", LEVELS)
    server.ok("POST", "/streams/gauges", readings([1]))
    before = state_of(server)
    with EventStream(server, "/queries/q/results") as subscriber:
        resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, (100_000, resource.RLIM_INFINITY))
        reply = server.request("POST", "/streams/gauges", readings([2], padding=500_000), {"Idempotency-Key": "k"})
        assert "Nothing was changed" in problem(reply, 507)["detail"] and reply.headers["Retry-After"]
        problem(server.request("PUT", "/graphs", noise(10)), 507)
        with WebSocket(server, "/streams/gauges/input") as sender:
            sender.send(readings([2]))
            assert sender.objects(1)[0]["status"] == 507
        assert server.request("GET", "/health").status == 503 and server.ok("GET", "/health/live").json()["live"]
        before[0][1]["subscribers"] = 1
        assert state_of(server) == before and levels(server) == [1]

        resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, (resource.RLIM_INFINITY,) * 2)
        eventually(lambda: server.request("GET", "/health/ready").status == 200)
        server.ok("POST", "/streams/gauges", readings([3]), {"Idempotency-Key": "k"})
        event = subscriber.next()
        assert event["id"] == "2" and '"3"' in event["data"]
    server.kill()
    assert levels(serve()) == [1, 3]


def overwrite(file, place, data):
    with file.open("r+b") as opened:
        opened.seek(place)
        opened.write(data)


def cut(file, size):
    file.write_bytes(file.read_bytes()[:size])


DAMAGE = {
    "emptied": lambda db: cut(db, 0),
    "deleted": lambda db: db.unlink(),
    "cut in half": lambda db: cut(db, db.stat().st_size // 2),
    "no header": lambda db: overwrite(db, 0, b"not a database at all"),
    "a page of noise": lambda db: overwrite(db, 2 * 8192, random.Random(1).randbytes(8192)),
    "one letter": lambda db: overwrite(db, db.read_bytes().index(b"urn:level"), b"U"),
    "no format": lambda db: (db.parent / "format").write_text(""),
}


@embedded_only("a node's disk is only a cache")
@pytest.mark.parametrize("damage", [*DAMAGE, "log cut", "log deleted"])
def test_damage_is_refused_and_left_as_it_is(weir, serve, folder, damage):
    server = serve()
    server.ok("PUT", "/graphs", noise(100_000))
    server.ok("POST", "/streams/gauges", readings([1]))
    log = folder / "weir.db-wal"
    if damage in DAMAGE:
        server.stop()
        DAMAGE[damage](folder / "weir.db")
    else:
        server.kill()
        cut(log, log.stat().st_size - 100) if damage == "log cut" else log.unlink()

    def content():
        return {file.name: file.read_bytes() for file in folder.iterdir()
                if file.stat().st_size and file.name != "weir.db-shm"}

    before = content()
    assert f"{folder} is damaged" in refusal(weir, folder)
    assert content() == before


@embedded_only("a node's disk is only a cache")
def test_a_backup_is_one_instant_of_a_busy_server(weir, serve, folder, tmp_path):
    server = serve()
    server.ok("PUT", "/queries/q", LEVELS)
    server.ok("POST", "/streams/gauges", readings([1]))
    done = threading.Event()

    def feed():
        for number in range(2, 100_000):
            if not done.is_set():
                server.ok("POST", "/streams/gauges", readings([number]))

    feeder = threading.Thread(target=feed)
    feeder.start()
    backup = run(weir, "backup", tmp_path / "copy", "--data", folder)
    done.set()
    feeder.join()
    assert backup.returncode == 0, backup.stderr
    copy = serve(data=tmp_path / "copy")
    count = copy.ok("GET", "/streams/gauges").json()["elements"]
    assert count >= 1 and levels(copy) == list(range(1, count + 1))

    again = run(weir, "backup", tmp_path / "copy", "--data", folder)
    assert again.returncode == 1 and "exists already" in again.stderr
    nothing = run(weir, "backup", tmp_path / "other", "--data", tmp_path / "missing")
    assert nothing.returncode == 1 and "not a data folder" in nothing.stderr and not (tmp_path / "other").exists()


def test_a_folder_of_format_1_opens_whole(serve, folder):
    """data/format-1/README.md says what it holds."""
    shutil.copytree(FIXTURES / "format-1", folder)
    server = serve()
    assert {query["name"]: query["state"] for query in server.ok("GET", "/queries").json()} == {
        "q": "running", "named": "running", "ids": "running", "copy": "running", "paused": "paused", "failed": "failed"}
    stream = server.ok("GET", "/streams/gauges").json()
    assert (stream["lateness"], stream["elements"], stream["buffered"]) == ("2ms", 6, 2)
    assert server.ok("GET", "/graphs?graph=urn:empty").text == ""
    assert server.ok("POST", "/streams/gauges", "x", {"Idempotency-Key": "first"}).json()["elements"] == 6

    server.ok("POST", "/streams/gauges/progress?through=6")
    assert levels(server) == [1, 2, 3, 4, 5, 6]
    assert server.ok("GET", "/streams/copy").json()["elements"] == 6

    def column(query, variable):
        reports = server.ok("GET", f"/queries/{query}/results").lines()
        return [[row[variable]["value"] for row in report["results"]["bindings"]] for report in reports]

    assert column("named", "name") == [["Mill"], ["Mühle"]]
    ids = column("ids", "id")
    assert len(ids) == 3 and ids[0] == ids[1] == ids[2]


def test_a_folder_of_format_2_opens_whole(serve, folder):
    """data/format-2/README.md says what it holds."""
    shutil.copytree(FIXTURES / "format-2", folder)
    server = serve("--allowed-url", "none")
    connectors = [each for path in ["/sources", "/sinks", "/queries/q/observers"]
                  for each in server.ok("GET", path).json()]
    assert [(each.get("name"), each["state"], each["position"]) for each in connectors] == [
        ("loop", "refused", 2), ("hook", "refused", 2), (None, "refused", 2)]

    server.ok("POST", "/streams/gauges", '{"time": 3, "level": 3}')
    server.ok("POST", "/streams/gauges/progress?through=3")
    assert levels(server) == [1, 2, 3]
    assert [report["rows"] for report in server.ok("GET", "/queries/rows/results").lines()] == [
        [{"level": level}] for level in [1, 2, 3]]
    assert "<urn:twice> 6" in server.ok("GET", "/queries/twice/results?after=2").text
    assert server.ok("GET", "/queries/named/results?after=2&format=csv").text.endswith(",Mill,3\r\n")
