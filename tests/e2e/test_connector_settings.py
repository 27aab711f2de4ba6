"""Defining sources and sinks: what is refused, the allow-list, and the configuration file."""

import json
import select
import socket
import subprocess

import pytest

from conftest import TIMEOUT
from connector_support import define, mentions, reaches
from server_support import LEVELS, problem

KINDS = [("/sources/n", "mqtt", {"stream": "s", "topic": "t"}), ("/sources/n", "ws", {"stream": "s"}),
         ("/sinks/n", "mqtt", {"query": "q", "topic": "t"}), ("/sinks/n", "http", {"query": "q"})]


@pytest.fixture
def listener():
    """A port that takes connections and says nothing."""
    with socket.create_server(("127.0.0.1", 0)) as listener:
        listener.settimeout(TIMEOUT)
        yield listener


def url_of(scheme, listener):
    return f"{scheme}://127.0.0.1:{listener.getsockname()[1]}/"


def test_bad_settings_are_refused_with_their_cause(server, listener):
    mqtt = {"url": url_of("mqtt", listener), "topic": "t"}
    source, sink = {**mqtt, "stream": "s"}, {**mqtt, "query": "q"}
    server.ok("PUT", "/queries/q", LEVELS)
    for path, settings, status, cause in [
        ("/sources/n", {}, 400, "'url' is missing"),
        ("/sources/n", mqtt, 400, "'stream' is missing"),
        ("/sources/n", {**source, "topic": None}, 400, "'topic' is missing"),
        ("/sources/n", {**source, "topic": "a/#/b"}, 400, "is not a topic filter"),
        ("/sources/n", {**source, "topic": ["a"]}, 400, "no array or object inside"),
        ("/sources/n", {**source, "topik": "a"}, 400, "did you mean 'topic'?"),
        ("/sources/n", {**source, "stream": "a\nb"}, 400, "control characters"),
        ("/sources/n", {**source, "version": 5}, 400, "'version' must be a string"),
        ("/sources/n", {**source, "version": "4"}, 400, "'version' cannot be '4'"),
        ("/sources/n", {**source, "password": "hush"}, 400, "needs a 'user'"),
        ("/sources/n", {**source, "token": "hush"}, 400, "no setting 'token'"),
        ("/sources/n", {**source, "url": mqtt["url"] + "t?hush"}, 400, "ends after its port"),
        ("/sources/n", {**source, "url": "mqtt://127.0.0.1:0"}, 400, "port"),
        ("/sources/n", {**source, "url": url_of("http", listener)}, 400, "a source's URL starts with"),
        ("/sources/n", {**source, "url": "file:///hush"}, 400, "expected a URL"),
        ("/sinks/n", {**sink, "url": url_of("ws", listener)}, 400, "a sink's URL starts with"),
        ("/sinks/n", {**sink, "topic": "a/+"}, 400, "cannot hold + or #"),
        ("/sinks/n", {**sink, "retain": "yes"}, 400, "true or false"),
        ("/sinks/n", {**sink, "format": "trig"}, 400, "cannot be written as trig"),
        ("/sinks/n", {**sink, "format": "jsn"}, 400, "did you mean 'json'?"),
        *[("/sinks/n", {**sink, "url": url_of("mqtts", listener), name: "server0.log"}, 403, "only the configuration")
          for name in ["caFile", "certificateFile", "keyFile", "passwordFile", "tokenFile"]],
    ]:
        reply = server.request("PUT", path, json.dumps(settings))
        assert cause in problem(reply, status)["detail"] and "hush" not in reply.text
    reply = server.request("PUT", "/sources/n", '{"user": "é",\n "password": "hush\n')
    assert (problem(reply, 400)["line"], reply.json()["column"], "hush" in reply.text) == (2, 19, False)
    assert server.ok("GET", "/sources").json() == server.ok("GET", "/sinks").json() == []
    assert not select.select([listener], [], [], 0)[0]


@pytest.mark.parametrize("path, scheme, settings", KINDS)
def test_the_allow_list_holds_after_a_restart_too(start_server, listener, path, scheme, settings):
    url = url_of(scheme, listener)
    server = start_server("--allowed-url", url)
    with socket.create_server(("127.0.0.1", 0)) as other:
        reply = server.request("PUT", path, json.dumps({"url": url_of(scheme, other), **settings}))
        assert "allowed-urls" in problem(reply, 403)["detail"]
        define(server, path, url=url, **settings)
        server.kill()
        while select.select([listener], [], [], 0)[0]:
            listener.accept()[0].close()
        server = start_server("--allowed-url", url_of(scheme, other))
        reaches(server, path, url=url, state="refused", error=mentions("allowed-urls"))
        assert not select.select([listener, other], [], [], 0)[0]
    server.ok("DELETE", path)
    problem(server.request("GET", path), 404)


@pytest.mark.parametrize("scheme", ["mqtt", "mqtts", "ws", "wss"])
def test_a_peer_that_hangs_up_or_says_nothing_is_tried_again(start_server, listener, scheme):
    server = start_server("--memory", "--fetch-timeout", "1s")
    define(server, "/sources/n", url=url_of(scheme, listener), stream="s", topic="t" if "mqtt" in scheme else None)
    listener.accept()[0].close()
    with listener.accept()[0]:
        reaches(server, "/sources/n", state="retrying", errors=mentions("fetch-timeout"))
        with listener.accept()[0]:
            assert server.stop() == 0


def test_the_server_stops_cleanly_while_tls_is_being_set_up(start_server, listener):
    for _ in range(10):
        server = start_server("--memory")
        for name in "abc":
            define(server, f"/sources/{name}", url=url_of("mqtts", listener), topic="t", stream="s")
        assert server.stop() == 0


def test_the_configuration_file_has_the_last_word(start_server, listener, tmp_path):
    server = start_server()
    settings = {"url": url_of("ws", listener), "stream": "from-the-api"}
    define(server, "/sources/n", **settings)
    server.stop()
    (tmp_path / "weir.toml").write_text(f'[sources.n]\nurl = "{settings["url"]}"\nstream = "from-the-file"\n')
    server = start_server("--config", "weir.toml")
    assert [(each["stream"], each["declared"]) for each in server.ok("GET", "/sources").json()] == [
        ("from-the-file", True)]
    for method in ["PUT", "DELETE"]:
        reply = server.request(method, "/sources/n", json.dumps(settings))
        assert "configuration file" in problem(reply, 409)["detail"]


@pytest.mark.parametrize("line, cause", [('topik = "t"', "did you mean 'topic'?"),
                                         ('topic = "t"\ncaFile = "absent"', "'absent', which cannot be read")])
def test_a_bad_table_keeps_the_server_from_starting(weir, listener, tmp_path, line, cause):
    (tmp_path / "weir.toml").write_text(f'[sinks.n]\nurl = "{url_of("mqtts", listener)}"\nquery = "q"\n{line}\n')
    done = subprocess.run([weir, "serve", "--memory", "--listen", "127.0.0.1:0", "--config", "weir.toml"], cwd=tmp_path,
                          capture_output=True, text=True, timeout=TIMEOUT)
    assert done.returncode == 2 and "weir.toml:1:8: sinks.n" in done.stderr and cause in done.stderr
