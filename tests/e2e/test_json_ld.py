"""JSON-LD and RDF/JSON through the server and the commands, and the local copies of contexts."""

import json
import os
from urllib.parse import urlencode

import pytest

from command_line import Shell, at, rows_of, values_of
from server_support import LEVELS, WebSocket, level_of, problem

URL = "https://example.org/contexts/gauge.jsonld"
CONTEXT = json.dumps({"@context": {"level": "urn:level", "time": "http://www.w3.org/ns/prov#generatedAtTime"}})
JSON_LD = {"Content-Type": "application/ld+json"}


def element(second, context=URL):
    """As TripleWave writes it: an untyped time, and the context last."""
    return json.dumps({"time": at(second), "@id": f"e{second}", "@graph": {"@id": "urn:gauge", "level": second},
                       "@context": context}) + "\n"


def objects_in(server):
    return rows_of(server.ok("GET", "/sparql?" + urlencode({"query": "SELECT ?o { ?s ?p ?o }"})).json())


def load(server, context):
    return server.request("POST", "/graphs?default", json.dumps({"@context": context, "level": 4}), JSON_LD)


@pytest.fixture
def shell(weir, tmp_path):
    (tmp_path / "contexts").mkdir()
    shell = Shell(weir, tmp_path)
    shell.write({"contexts/gauge.jsonld": CONTEXT, "contexts/broken.json": "{\n,", "levels.rq": LEVELS,
                 "gauges.jsonld": element(1) + element(2)})
    return shell


@pytest.mark.parametrize("flags, variable, toml", [
    (["--json-ld-context", f"{URL}=contexts/gauge.jsonld",
      "--json-ld-context", "urn:x?a=b=contexts/gauge.jsonld"], "", ""),
    (["--json-ld-context", "https://example.org/contexts/=contexts/"], "", ""),
    ([], f"urn:x=contexts/gauge.jsonld, {URL}=contexts/gauge.jsonld", ""),
    ([], "", f'json-ld-contexts = ["{URL}=contexts/gauge.jsonld"]'),
    ([], "", f'[json-ld-contexts]\n"{URL}" = "contexts/gauge.jsonld"'),
])
def test_each_form_of_the_setting_maps_a_context(shell, start_server, flags, variable, toml):
    shell.write({"weir.toml": toml})
    server = start_server("--config", "weir.toml", *flags, env={**os.environ, "WEIR_JSON_LD_CONTEXTS": variable})
    assert load(server, URL).status < 300
    assert objects_in(server) == [("4",)]


def test_a_folder_gives_only_its_own_files_and_a_broken_one_matters_when_used(shell, start_server, tmp_path):
    shell.write({"outside.jsonld": CONTEXT})
    (tmp_path / "contexts" / "link.jsonld").symlink_to(tmp_path / "outside.jsonld")
    server = start_server("--json-ld-context", "https://example.org/contexts/=contexts")
    for name in ["../outside.jsonld", "link.jsonld", "missing.jsonld"]:
        detail = problem(load(server, "https://example.org/contexts/" + name), 400)["detail"]
        assert f"json-ld-contexts has no copy of <https://example.org/contexts/{name}>" in detail
    assert "line 2 of the context" in problem(load(server, "https://example.org/contexts/broken.json"), 400)["detail"]
    assert objects_in(server) == []


@pytest.mark.parametrize("command", [["serve", "--listen", "127.0.0.1:0"], ["run", "levels.rq"]])
@pytest.mark.parametrize("entry, cause", [
    ("urn:c=missing.jsonld", "cannot open"),
    ("urn:c=contexts/broken.json", "contexts/broken.json:2:1"),
    ("urn:c=contexts", "must end with '/'"),
    ("urn:c", "is not URL=FILE"),
])
def test_a_bad_entry_stops_the_start(shell, command, entry, cause):
    assert cause in shell(*command, "--json-ld-context", entry, code=2).stderr


def test_elements_arrive_by_websocket_and_by_replay(shell, start_server):
    flag = ["--json-ld-context", f"{URL}=contexts/gauge.jsonld"]
    server = start_server(*flag)
    server.ok("PUT", "/queries/levels", LEVELS)
    with WebSocket(server, "/queries/levels/results") as results:
        shell("replay", *flag, "gauges.jsonld", server.url + "/streams/gauges", "--speed", "max")
        with WebSocket(server, "/streams/gauges/input") as feed:
            feed.send(element(3), element(4))
            assert [level_of(report) for report in results.objects(3)] == [1, 2, 3]


def test_reports_in_json_ld_can_be_fed_back_in(shell):
    shell.write({"copy.rq": "CONSTRUCT ISTREAM { ?s ?p ?o } WHERE { STREAM <gauges> [ELEMENTS 1] { ?s ?p ?o } }"})
    copy = shell("run", "--json-ld-context", f"{URL}=contexts/gauge.jsonld", "copy.rq", "--stream",
                 "gauges=gauges.jsonld", "--format", "jsonld").stdout
    assert values_of(shell("run", "levels.rq", "--stream", "gauges=-", stdin=copy).stdout) == [(1, "1"), (2, "2")]


def test_a_dropped_key_is_warned_of_and_plain_json_is_refused(server):
    reply = server.ok("POST", "/streams/gauges", '{"@id": "urn:g",\n"unit": "m", "urn:level": 4}', JSON_LD)
    assert reply.json()["warnings"] == ['line 2: the key "unit" maps to no IRI, and is dropped with all it holds']
    reply = server.request("POST", "/streams/gauges", '{"level": 4}', {"Content-Type": "application/json"})
    assert "plain JSON with no @context" in problem(reply, 400)["detail"]


@pytest.mark.parametrize("media_type", ["application/rdf+json", "application/json"])
def test_rdf_json_loads_declared_or_not(server, media_type):
    body = json.dumps({"urn:g": {"urn:name": [{"type": "literal", "value": "Mühle", "lang": "de"}]}})
    server.ok("POST", "/graphs?default", body, {"Content-Type": media_type})
    assert objects_in(server) == [("Mühle",)]
