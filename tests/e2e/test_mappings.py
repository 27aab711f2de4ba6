"""Plain JSON and CSV through a stream's mapping, in the server and in the commands."""

import gzip
import json
import re
import subprocess

import pytest

from broker import Broker
from command_line import EXAMPLES, ROOT, TIMEOUT, Shell
from connector_support import define, reaches
from server_support import LEVELS, WebSocket, eventually, level_of, problem, readings

TEMPLATE = """PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>
CONSTRUCT { <urn:gauge> <urn:level> ?number } WHERE { BIND(xsd:integer(?level) AS ?number) }"""
MAPPING = {"template": TEMPLATE, "time": "at", "timeUnit": "ms"}
BY_CONTEXT = {"context": {"level": "urn:level"}, "time": "at", "timeUnit": "ms"}
CSV = {"Content-Type": "text/csv"}
FLOOD = ["run", EXAMPLES / "flood.rq", "--graph", EXAMPLES / "stations.ttl", "--format", "csv"]


@pytest.fixture
def shell(weir, tmp_path):
    return Shell(weir, tmp_path)


def blocks_of(page):
    return re.findall(r"^```(\w+)\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL)


def set_mapping(server, mapping):
    return server.ok("PUT", "/streams/gauges", json.dumps({"mapping": mapping})).json()


def levels(server):
    server.ok("POST", "/streams/gauges/progress?through=1000")
    return [level_of(report) for report in server.ok("GET", "/queries/q/results?after=0").lines()]


def test_a_mapped_stream_takes_json_csv_and_rdf(server):
    assert set_mapping(server, MAPPING)["mapping"] == MAPPING
    server.ok("PUT", "/queries/q", LEVELS)
    for body, headers in [
        ('{"at": 1, "level": 1}', {"Content-Type": "application/json"}),
        ('[{"at": 3, "level": 3}, {"at": 2, "level": 2}]', {"Content-Type": "application/senml+json"}),
        ('{"at": 4, "level": 4}\n{"at": 5, "level": 5}\n', {"Content-Type": "application/x-ndjson"}),
        ("Lévels\nAT;Level\n6;6,0\n".encode("cp1252"), {"Content-Type": "text/csv; charset=windows-1252"}),
        (gzip.compress("at\tlevel\n7\t7\n".encode("utf-16")), {}),
        (readings([8]), {"Content-Type": "application/n-quads"}),
        (readings([9]), {}),
    ]:
        assert "warnings" not in server.ok("POST", "/streams/gauges", body, headers).json()
    with WebSocket(server, "/streams/gauges/input?ack=true") as socket:
        socket.send('{"at": 10, "level": 10}', "at,level\n11,high", "at,level\n11,11", readings([12]))
        assert [answer.get("elements", answer.get("line")) for answer in socket.objects(4)] == [1, 2, 1, 1]
    assert levels(server) == list(range(1, 13))


def test_a_template_sees_the_topic_of_each_mqtt_message(server, tmp_path):
    set_mapping(server, {"template": 'CONSTRUCT { <urn:gauge> <urn:level> ?n } { BIND(STRAFTER(?topic, "/") AS ?n) }',
                         "columns": ["time"], "timeUnit": "ms"})
    server.ok("PUT", "/queries/q", LEVELS)
    with Broker(tmp_path) as broker:
        define(server, "/sources/in", url=broker.url, topic="gauges/+", stream="gauges")
        reaches(server, "/sources/in", state="running")
        broker.publish("gauges/7", '{"time": 1}')
        broker.publish("gauges/8", "2")
        eventually(lambda: server.ok("GET", "/streams/gauges").json()["elements"] == 2)
    assert levels(server) == [7, 8]


def test_a_bad_row_refuses_the_whole_message(server):
    set_mapping(server, MAPPING)
    error = problem(server.request("POST", "/streams/gauges", "at,level\n1,1\n2,high\n", CSV), 400)
    assert error["line"] == 3 and '?level = "high"' in error["detail"]
    assert server.ok("GET", "/streams/gauges").json()["elements"] == 0


def test_a_bad_mapping_changes_nothing(server):
    for mapping, expected in [
        ("CONSTRUCT { ?s ?p }", "on line 1, column 19 of the template"),
        ({"context": {"a": 1}}, "in the context"),
        ({"template": TEMPLATE, "tme": "at"}, "did you mean 'time'?"),
        (5, "either a 'template' or a 'context'"),
        (json.loads('{"context":' * 70 + "1" + "}" * 70), "nested too deep"),
    ]:
        reply = server.request("PUT", "/streams/gauges", json.dumps({"lateness": "1s", "mapping": mapping}))
        assert expected in problem(reply, 400)["detail"]
    assert server.ok("GET", "/streams").json() == []

    server.ok("POST", "/streams/gauges", readings([1]))
    problem(server.request("PUT", "/streams/gauges", json.dumps({"clock": "arrival", "mapping": MAPPING})), 409)
    assert server.ok("GET", "/streams/gauges").json()["mapping"] is None


def test_a_mapping_is_replaced_removed_and_deleted_with_its_stream(server):
    assert set_mapping(server, TEMPLATE)["mapping"] == {"template": TEMPLATE}
    set_mapping(server, BY_CONTEXT)
    assert server.ok("PUT", "/streams/gauges", '{"lateness": "1s"}').json()["mapping"] == BY_CONTEXT
    assert "CSV needs a template" in problem(server.request("POST", "/streams/gauges", "at,level\n1,1"), 400)["detail"]
    assert set_mapping(server, None)["mapping"] is None
    assert "no mapping" in problem(server.request("POST", "/streams/gauges", "at,level\n1,1", CSV), 415)["detail"]

    set_mapping(server, MAPPING)
    server.ok("DELETE", "/streams/gauges")
    assert server.ok("PUT", "/streams/gauges").json()["mapping"] is None


@pytest.mark.parametrize("mapping", [MAPPING, BY_CONTEXT], ids=["template", "context"])
def test_a_mapping_and_its_elements_survive_a_crash(start_server, mapping):
    server = start_server()
    set_mapping(server, mapping)
    server.ok("POST", "/streams/gauges", '{"at": 1, "level": 1}')
    server.kill()

    server = start_server()
    assert [stream["mapping"] for stream in server.ok("GET", "/streams").json()] == [mapping]
    server.ok("POST", "/streams/gauges", '{"at": 2, "level": 2}')
    server.ok("PUT", "/queries/q?from=earliest", LEVELS)
    assert levels(server) == [1, 2]


def test_the_configuration_file_sets_streams_up_at_each_start(start_server, shell):
    declaration = next(text for kind, text in blocks_of(ROOT / "docs/mappings.md") if kind == "toml")
    shell.write({"weir.toml": declaration, "bad.toml": '\n[streams.s.mapping]\ntemplate = "ASK {}"\n'})
    for number in (1, 2):
        server = start_server("--config", "weir.toml")
        assert server.ok("GET", "/streams/rooms").json()["lateness"] == "5s"
        server.ok("POST", "/streams/rooms", json.dumps({"ts": 1769851800 + number, "temp": 21.5}))
        assert server.ok("PUT", "/streams/rooms", '{"mapping": null, "lateness": "9s"}').json()["elements"] == number
        server.stop()
    error = shell("serve", "--listen", "127.0.0.1:0", "--memory", "--config", "bad.toml", code=1).stderr
    assert "bad.toml:2:" in error and "a template is a CONSTRUCT query" in error


def test_the_manuals_first_commands_work(server):
    commands = next(text for _, text in blocks_of(ROOT / "docs/mappings.md") if "curl" in text)
    assert "http://127.0.0.1:8175" in commands
    subprocess.run(["bash", "-ec", commands.replace("http://127.0.0.1:8175", server.url)], cwd=ROOT, check=True,
                   timeout=TIMEOUT)
    status = server.ok("GET", "/streams/gauges").json()
    rows = len((EXAMPLES / "csv/gauges.csv").read_text().splitlines()) - 1
    assert (status["elements"], status["triples"]) == (rows + 1, 2 * (rows + 1))


def test_the_example_prints_what_it_shows(weir):
    (_, command), (_, shown) = blocks_of(EXAMPLES / "csv/README.md")
    done = subprocess.run(["bash", "-ec", command.replace("build/weir", '"$0"'), weir], cwd=ROOT, capture_output=True,
                          text=True, timeout=TIMEOUT)
    assert (done.returncode, done.stderr, done.stdout) == (0, "", shown)


def test_run_maps_a_pipe_and_leaves_rdf_alone(shell):
    expected = shell(*FLOOD, "--stream", f"gauges={EXAMPLES / 'gauges.trig'}").stdout
    for file in ("csv/gauges.csv", "gauges.trig"):
        done = shell(*FLOOD, "--stream", "gauges=-", "--mapping", f"gauges={EXAMPLES / 'csv/mapping.rq'}",
                     stdin=(EXAMPLES / file).read_text())
        assert (done.stdout, done.stderr) == (expected, "")


@pytest.mark.parametrize("flags, code, expected", [
    ("", 1, "s.csv: error: CSV needs a mapping"),
    ("--mapping m.json", 1, 's.csv:3: error: "soon" is not a time'),
    ("--mapping bad.rq", 1, "bad.rq:2:3: error: a template's WHERE holds only BIND and FILTER"),
    ("--mapping gone.rq", 1, "gone.rq: error: cannot open"),
    ("--mapping other=m.json", 2, "no --stream goes with 'other=m.json'"),
    ("--mapping m.json --mapping bad.rq", 2, "a stream has one mapping"),
])
def test_run_names_the_faulty_file(shell, flags, code, expected):
    shell.write({"q.rq": LEVELS, "m.json": json.dumps(MAPPING), "bad.rq": "CONSTRUCT { ?s ?p 1 }\n{ ?s ?p ?o }",
                 "s.csv": "at,level\n1,1\nsoon,2\n"})
    assert expected in shell("run", "q.rq", "--stream", "gauges=s.csv", *flags.split(), code=code).stderr


def test_replay_sends_mapped_rows_as_rdf(server, shell):
    server.ok("PUT", "/queries/q", LEVELS)
    shell.write({"m.json": json.dumps(MAPPING), "s.csv": "at,level\n2,2\n1,1\n"})
    done = shell("replay", "s.csv", server.url + "/streams/gauges", "--mapping", "m.json", "--speed", "max")
    assert done.stdout == "2 elements, 2 triples, 0 late\n"
    assert levels(server) == [1, 2]
