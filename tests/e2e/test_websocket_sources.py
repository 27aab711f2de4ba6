"""A remote WebSocket as a source: another Weir, and TripleWave."""

import asyncio
import json
import ssl
import threading

import pytest
import websockets

from conftest import embedded_only
from connector_support import certificate, define, full_disk, levels, mentions, reaches
from server_support import LEVELS, bearer, readings

SOURCE = "/sources/far"
ELEMENTS = "/streams/gauges/elements"
RELAY = "CONSTRUCT { ?s ?p ?o } FROM STREAM <gauges> [ELEMENTS 1] { ?s ?p ?o }"


@pytest.fixture
def far(start_server):
    server = start_server("--data", "far")
    server.ok("PUT", "/streams/gauges")
    return server


@pytest.fixture
def near(start_server):
    server = start_server("--data", "near")
    server.ok("PUT", "/queries/q", LEVELS)
    return server


def follow(near, far, path=ELEMENTS):
    define(near, SOURCE, url=far.ws_url + path, stream="gauges")
    return reaches(near, SOURCE, state="running")


def feed(server, numbers):
    server.ok("POST", "/streams/gauges", readings(numbers))


def in_place_of(server, start_server, *flags):
    return start_server("--listen", "%s:%d" % server.address, *flags)


@pytest.mark.parametrize("path", [ELEMENTS, "/queries/relay/results"])
def test_no_gap_and_no_repeat_when_either_is_killed(start_server, far, near, path):
    far.ok("PUT", "/queries/relay", RELAY)
    feed(far, [1])
    assert follow(near, far, path)["position"] == 1
    # On arrival time, a repeat would not be dropped as late.
    near.ok("PUT", "/streams/gauges", '{"clock": "arrival"}')
    for start in range(2, 2002, 500):
        feed(far, range(start, start + 500))
        if start % 1000 == 2:
            near.kill()
            near = start_server("--data", "near", "--max-message-size", "4KiB")  # A batch then takes several commits.
        else:
            far.kill()
            far = in_place_of(far, start_server, "--data", "far")
    reaches(near, SOURCE, position=2001, missed=0)
    assert levels(near) == list(range(2, 2002))
    assert near.ok("GET", "/streams/gauges").json()["elements"] == 2000


@embedded_only("a node's disk is only a cache")
def test_a_full_disk_loses_nothing(far, near):
    follow(near, far)
    with full_disk(near):
        feed(far, range(1, 21))
        reaches(near, SOURCE, state="retrying", position=0, error=mentions("cannot write"))
    reaches(near, SOURCE, state="running", position=20, messages=20, late=0, rejected=0)
    assert levels(near) == list(range(1, 21))


def test_a_stream_that_is_made_later_or_anew_is_followed_from_its_start(start_server, far, near):
    far.ok("DELETE", "/streams/gauges")
    define(near, SOURCE, url=far.ws_url + ELEMENTS, stream="gauges")
    reaches(near, SOURCE, state="retrying", error=mentions("404"))
    feed(far, [1, 2])
    reaches(near, SOURCE, position=2)
    near.kill()
    far.ok("DELETE", "/streams/gauges")
    feed(far, [3, 4, 5])
    near = start_server("--data", "near")
    reaches(near, SOURCE, position=3, errors=mentions("started again"))
    assert levels(near) == [1, 2, 3, 4, 5]


def test_what_is_no_longer_retained_is_counted(start_server, far, near):
    far.ok("PUT", "/streams/gauges", '{"retention": "1s"}')
    feed(far, [1])
    follow(near, far, ELEMENTS + "?after=0&format=jsonld")
    reaches(near, SOURCE, position=1, elements=1)
    near.kill()
    feed(far, [2, 3, 5000])
    reaches(far, "/streams/gauges", retained=1)
    near = start_server("--data", "near")
    reaches(near, SOURCE, position=4, missed=2, errors=mentions("no longer retains 2 to 3"))
    assert levels(near) == [1, 5000]


def test_a_message_that_is_too_large_is_passed_over(start_server, far):
    near = start_server("--memory", "--max-message-size", "4KiB")
    near.ok("PUT", "/queries/q", LEVELS)
    follow(near, far)
    far.ok("POST", "/streams/gauges", readings([1]) + readings([2], padding=200_000) + readings([3]))
    reaches(near, SOURCE, position=3, rejected=1, failures=0, errors=mentions("max-message-size"))
    assert levels(near) == [1, 3]


def test_tls_and_a_token(start_server, near, tmp_path):
    crt, key = certificate(tmp_path, "far")
    far = start_server("--memory", "--tls-certificate", crt, "--tls-key", key, "--admin-token", "hush-of-the-admin",
                       "--read-token", "hush-of-the-reader")
    far.tls = ssl.create_default_context(cafile=crt)
    far.ok("POST", "/streams/gauges", readings([1]), bearer("hush-of-the-admin"))
    settings = {"url": far.ws_url + ELEMENTS + "?after=0", "stream": "gauges"}
    define(near, SOURCE, **settings, token="hush-of-a-stranger")
    reaches(near, SOURCE, error=mentions("certificate is not accepted"))
    near.stop()
    near = start_server("--data", "near", "--ca-file", crt)
    status = reaches(near, SOURCE, error=mentions("401"))
    define(near, SOURCE, **settings, token="hush-of-the-reader")
    assert "hush" not in json.dumps([status, reaches(near, SOURCE, elements=1)]) + near.log()
    assert levels(near) == [1]


def wave(number, graph):
    return json.dumps({"http://www.w3.org/ns/prov#generatedAtTime": f"2012-10-14T10:36:0{number}.822+02:00",
                       "@id": f"urn:e{number}", "@graph": graph, "@context": {"level": "urn:level"}})


@pytest.fixture
def triple_wave():
    """The URL of a server that sends some messages to each of its first connections, and hangs up."""
    sessions = [[wave(1, [{"@id": "urn:gauge", "level": 1}]), '{"@id": "urn:e2",\n oops', wave(2, [])],
                [wave(3, {"@id": "urn:gauge", "level": 3})]]

    async def serve(socket, *_):
        for message in sessions.pop(0):
            await socket.send(message)
        if not sessions:
            await socket.wait_closed()

    async def start():
        return await websockets.serve(serve, "127.0.0.1", 0, close_timeout=0.1)

    async def stop():
        server.close()
        await server.wait_closed()

    loop = asyncio.new_event_loop()
    server = loop.run_until_complete(start())
    thread = threading.Thread(target=loop.run_forever)
    thread.start()
    yield f"ws://127.0.0.1:{server.sockets[0].getsockname()[1]}/TripleWave/replay"
    asyncio.run_coroutine_threadsafe(stop(), loop).result()
    loop.call_soon_threadsafe(loop.stop)
    thread.join()
    loop.close()


def test_triple_wave_with_a_bad_message_and_a_break(near, triple_wave):
    define(near, SOURCE, url=triple_wave, stream="gauges")
    status = reaches(near, SOURCE, messages=4, rejected=1, failures=1, position=None)
    assert status["errors"][0]["message"].startswith("a message is rejected: line 2, column 2")
    reports = near.ok("GET", "/queries/q/results").lines()
    assert [report["time"] for report in reports] == ["2012-10-14T08:36:01.822Z", "2012-10-14T08:36:03.822Z"]
    assert levels(near) == [1, 3]
    near.ok("DELETE", SOURCE)
