"""MQTT in and out, against a real broker."""

import json
import re
import shutil
import signal
import socket
import subprocess

import pytest

from broker import Broker
from command_line import EXAMPLES
from conftest import TIMEOUT, embedded_only
from connector_support import certificate, define, full_disk, levels, mentions, reaches
from server_support import GENERATED_AT, LEVELS, eventually, level_of, problem, readings
from test_server_metrics import figures

SOURCE, SINK = "/sources/in", "/sinks/out"
both_versions = pytest.mark.parametrize("version", ["5", "3.1.1"])


@pytest.fixture
def broker(tmp_path):
    with Broker(tmp_path) as broker:
        yield broker


@pytest.fixture
def server(start_server):
    server = start_server()
    server.ok("PUT", "/queries/q", LEVELS)
    return server


def messages(numbers):
    """The elements of `readings`, each on one line."""
    return [f"<urn:e{n}> {GENERATED_AT} {n} . <urn:e{n}> {{ <urn:gauge> <urn:level> {n} }}" for n in numbers]


def add_source(server, broker, **settings):
    define(server, SOURCE, **{"url": broker.url, "topic": "gauges/+", "stream": "gauges", **settings})
    return reaches(server, SOURCE, state="running")


def add_sink(server, broker, **settings):
    broker.subscribe("alerts")
    define(server, SINK, **{"url": broker.url, "topic": "alerts", "query": "q", **settings})
    return reaches(server, SINK, state="running")


def alerts(broker):
    """The levels so far, each where it first came."""
    broker.publish("alerts", "end")
    with subprocess.Popen(broker.client("mosquitto_sub", "alerts", "-c", "-i", "reader", "-W", str(TIMEOUT)),
                          stdout=subprocess.PIPE, text=True) as reader:
        try:
            return list(dict.fromkeys(level_of(json.loads(line)) for line in iter(reader.stdout.readline, "end\n")))
        finally:
            reader.kill()


def test_the_example_leads_from_a_json_reading_to_an_alert(start_server, broker, tmp_path):
    shutil.copytree(EXAMPLES / "mqtt", tmp_path / "examples/mqtt")
    settings = tmp_path / "examples/mqtt/weir.toml"
    settings.write_text(settings.read_text().replace("mqtt://127.0.0.1:1883", broker.url))
    server = start_server("--config", settings)
    reaches(server, "/sources/gauges", state="running")
    broker.subscribe("river/alerts")
    page = (EXAMPLES / "mqtt/README.md").read_text()
    commands = [line.replace("http://127.0.0.1:8175", server.url).replace("_pub", f"_pub -h 127.0.0.1 -p {broker.port}")
                for line in page.splitlines() if line.startswith(("curl", "mosquitto_pub"))]
    subprocess.run(["bash", "-ec", "\n".join(commands)], cwd=tmp_path, check=True, timeout=TIMEOUT)
    assert broker.take("river/alerts", 1) == re.search(r"```text\n(.*?)```", page, re.DOTALL)[1].splitlines()


@both_versions
def test_in_and_out_with_a_bad_message_between(server, broker, version):
    add_source(server, broker, version=version)
    add_sink(server, broker, version=version)
    broker.publish("gauges/a", *messages(range(1, 300)), "<urn:a> oops", *messages([300, 1]))
    status = reaches(server, SOURCE, messages=302, elements=300, rejected=1, late=1, failures=0, state="running")
    assert status["errors"][0]["message"].startswith("a message on 'gauges/a' is rejected: line 1")
    assert status["errors"][0]["message"] in server.log()
    reaches(server, SINK, delivered=300, position=300, pending=0, failures=0)
    assert [level_of(json.loads(line)) for line in broker.take("alerts", 300)] == list(range(1, 301))
    source, sink = figures(server, "source", "in"), figures(server, "sink", "out")
    assert (source["messages_total"], source["rejected_messages_total"], source["state running"]) == (302, 1, 1)
    assert (sink["delivered_reports_total"], sink["state retrying"]) == (300, 0)


def test_only_the_last_errors_are_kept(server, broker):
    add_source(server, broker)
    broker.publish("gauges/a", *(" " * n + "?" for n in range(30)))
    assert len(reaches(server, SOURCE, rejected=30)["errors"]) == 10


@embedded_only("a node's disk is only a cache")
@both_versions
def test_a_message_is_acknowledged_only_once_it_is_saved(server, start_server, broker, version):
    client = add_source(server, broker, version=version)["clientId"]
    with full_disk(server):
        broker.publish("gauges/a", *messages([1]))
        reaches(server, SOURCE, state="retrying", failures=lambda count: count >= 2)
        assert f"Received PUBACK from {client}" not in broker.log()
    eventually(lambda: f"Received PUBACK from {client}" in broker.log())
    server.kill()
    assert levels(start_server()) == [1]


@both_versions
def test_nothing_is_lost_when_weir_is_killed(server, start_server, broker, version):
    add_source(server, broker, version=version)
    add_sink(server, broker, version=version)
    with subprocess.Popen(broker.client("mosquitto_pub", "gauges/a", "-l"), stdin=subprocess.PIPE, text=True) as sender:
        for start in range(1, 1501, 500):
            print(*messages(range(start, start + 500)), sep="\n", file=sender.stdin, flush=True)
            reaches(server, "/queries/q", reports=lambda count: count > start)
            server.kill()
            server = start_server()
    eventually(lambda: levels(server)[-1] == 1500)
    reaches(server, SINK, pending=0)
    assert alerts(broker) == list(range(1, 1501))


def test_nothing_is_lost_when_the_broker_is_killed(server, broker):
    add_source(server, broker)
    add_sink(server, broker)
    # The broker dies with messages that Weir has not acknowledged, and then with reports that it has not itself.
    server.process.send_signal(signal.SIGSTOP)
    broker.publish("gauges/a", *messages(range(1, 201)))
    broker.save()
    broker.kill()
    server.process.send_signal(signal.SIGCONT)
    broker.start()
    reaches(server, SINK, position=lambda position: position >= 200, pending=0)
    reaches(server, SOURCE, state="running", failures=lambda count: count >= 1)
    broker.publish("gauges/a", *messages([201]))
    eventually(lambda: levels(server)[-1] == 201)
    reaches(server, SINK, pending=0)
    broker.save()
    broker.process.send_signal(signal.SIGSTOP)
    server.ok("POST", "/streams/gauges", readings(range(202, 401)))
    broker.kill()
    reaches(server, SINK, state="retrying", pending=lambda count: count >= 199)
    broker.start()
    reaches(server, SINK, state="running", pending=0)
    assert alerts(broker) == list(range(1, 401))


@both_versions
def test_a_retained_message_is_fed_once(server, start_server, broker, version):
    broker.publish("gauges/a", *messages([1]), flags=["-r"])
    client = add_source(server, broker, version=version)["clientId"]
    eventually(lambda: f"Received PUBACK from {client}" in broker.log())
    server.stop()
    server = start_server()
    reaches(server, SOURCE, state="running", clientId=client)
    broker.publish("gauges/a", *messages([2]))
    eventually(lambda: levels(server)[-1] == 2)
    assert server.ok("GET", "/streams/gauges").json()["elements"] == 2


def test_the_session_follows_the_source(server, broker):
    client = add_source(server, broker, clientId="chosen")["clientId"]
    rival = json.dumps({"url": broker.url, "topic": "alerts", "query": "q", "clientId": client})
    assert "that of source 'in'" in problem(server.request("PUT", SINK, rival), 400)["detail"]
    add_source(server, broker, clientId=client, topic="other")
    broker.publish("gauges/a", *messages([1]))
    broker.publish("other", *messages([2]))
    reaches(server, SOURCE, messages=1)
    server.ok("DELETE", SOURCE)
    eventually(lambda: f"Received DISCONNECT from {client}" in broker.log())
    broker.publish("other", *messages([3]))
    add_source(server, broker, clientId=client, topic="other")
    broker.publish("other", *messages([4]))
    eventually(lambda: levels(server)[-1] == 4)
    assert levels(server) == [2, 4]


def test_a_report_has_labels_may_be_retained_and_is_left_out_if_too_large(server, tmp_path):
    with Broker(tmp_path, "max_packet_size 2000") as broker:
        add_sink(server, broker, retain=True)
        server.ok("POST", "/streams/gauges", readings([1], padding=5000) + readings([2]))
        reaches(server, SINK, position=2, delivered=1, missed=1, errors=mentions("report 1 is left out"))
        line = subprocess.check_output(broker.client("mosquitto_sub", "alerts", "-V", "5", "-C", "1", "-F", "%r %C %P"),
                                       text=True, timeout=TIMEOUT)
        assert re.fullmatch(r"1 application/sparql-results\+json Weir-Query:q \S+ Weir-Sequence:2\n", line)


def test_a_query_that_is_replaced_while_the_broker_is_away_is_still_delivered(server, broker):
    broker.subscribe("alerts")
    broker.save()
    broker.kill()
    define(server, SINK, url=broker.url, topic="alerts", query="q")
    reaches(server, SINK, state="retrying")
    server.ok("POST", "/streams/gauges", readings([1]))
    server.ok("PUT", "/queries/q?replace=true", LEVELS + " LIMIT 1")
    server.ok("POST", "/streams/gauges", readings([2]))
    broker.start()
    reaches(server, SINK, delivered=2)
    assert alerts(broker) == [1, 2]


def test_an_older_broker_is_asked_again_in_its_version(server):
    with socket.create_server(("127.0.0.1", 0)) as listener:
        listener.settimeout(TIMEOUT)
        define(server, SOURCE, url=f"mqtt://127.0.0.1:{listener.getsockname()[1]}", topic="t", stream="gauges")
        versions = []
        for _ in range(2):
            with listener.accept()[0] as connection:
                versions.append(connection.recv(1000).partition(b"MQTT")[2][0])
                connection.sendall(bytes([0x20, 2, 0, 1]))  # A CONNACK that refuses the version.
                reaches(server, SOURCE, failures=lambda count: count >= len(versions))
        assert versions == [5, 4]


def test_tls_passwords_and_rights(start_server, tmp_path):
    crt, key = certificate(tmp_path, "broker")
    subprocess.run(["mosquitto_passwd", "-b", "-c", tmp_path / "users", "ann", "hush-right"], check=True)
    (tmp_path / "rights").write_text("user ann\ntopic read gauges/#\ntopic write alerts\n")
    guarded = f"certfile {crt}\nkeyfile {key}\npassword_file {tmp_path}/users\nacl_file {tmp_path}/rights"
    with Broker(tmp_path, guarded=guarded) as broker:
        access = {"url": f"mqtts://127.0.0.1:{broker.guarded_port}", "user": "ann", "password": "hush-right"}
        source = {**access, "topic": "gauges/+", "stream": "gauges"}
        distrustful = start_server("--memory")
        define(distrustful, SOURCE, **source)
        reaches(distrustful, SOURCE, error=mentions("certificate verify failed"))
        distrustful.stop()

        server = start_server("--ca-file", crt)
        server.ok("PUT", "/queries/q", LEVELS)
        define(server, SOURCE, **{**source, "url": f"mqtts://localhost:{broker.guarded_port}"})
        reaches(server, SOURCE, error=mentions("host name verification failed"))
        define(server, SOURCE, **{**source, "password": "hush-wrong"})
        shown = [reaches(server, SOURCE, error=mentions("Not authorized")), add_source(server, broker, **access)]
        add_sink(server, broker, **access, topic="forbidden")
        broker.publish("gauges/a", *messages(range(1, 1001)))
        reaches(server, SINK, pending=1000, failures=lambda count: count >= 2)
        shown.append(reaches(server, SINK, position=0, error="the broker refuses report 1: Not authorized"))
        add_sink(server, broker, **access)
        broker.publish("gauges/a", readings([1001], padding=6 << 20))
        reaches(server, SINK, position=1001, failures=0)
        assert alerts(broker) == list(range(1, 1002))
        assert "hush" not in json.dumps(shown) + server.log()


def test_the_configuration_file_may_name_a_client_certificate(start_server, tmp_path):
    crt, key = certificate(tmp_path, "broker")
    own_crt, own_key = certificate(tmp_path, "weir")
    guarded = f"certfile {crt}\nkeyfile {key}\ncafile {own_crt}\nrequire_certificate true\nallow_anonymous true"
    with Broker(tmp_path, guarded=guarded) as broker:
        (tmp_path / "weir.toml").write_text(
            f'allowed-urls = []\n[sources.in]\nurl = "mqtts://127.0.0.1:{broker.guarded_port}"\ntopic = "t"\n'
            f'stream = "gauges"\ncaFile = "{crt}"\ncertificateFile = "{own_crt}"\nkeyFile = "{own_key}"\n')
        server = start_server("--config", "weir.toml")
        reaches(server, SOURCE, state="running")
        server.kill()
        broker.publish("t", *messages([1]))
        reaches(start_server("--config", "weir.toml"), SOURCE, elements=1)
