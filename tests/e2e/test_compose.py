"""The files that docker/compose.yaml mounts, with loopback and a temporary folder for their hosts and paths."""

import getpass
import os
import re
import shutil
import subprocess

import pytest

from broker import Broker
from command_line import EXAMPLES, ROOT, TIMEOUT
from connector_support import free_port
from server_support import bearer, eventually

DOCKER = ROOT / "docker"


def adapted(name, folder, replacements):
    text = (DOCKER / name).read_text()
    for old, new in replacements.items():
        assert old in text
        text = text.replace(old, new)
    (folder / name).write_text(text)
    return folder / name


class ComposeBroker(Broker):
    def __init__(self, folder):
        self.folder, self.port = folder, free_port()
        adapted("mosquitto.conf", folder, {"listener 1883": f"user {getpass.getuser()}\nlistener {self.port} 127.0.0.1",
                                           "/mosquitto/data": str(folder)})
        self.start()


def make_tokens(folder):
    folder.mkdir(exist_ok=True)
    subprocess.run(["sh", DOCKER / "make-tokens", folder, folder], check=True, timeout=TIMEOUT)
    return [(folder / name).read_text().strip() for name in ("admin-token", "read-token")]


def test_tokens_are_random_and_kept(tmp_path):
    first = make_tokens(tmp_path / "one")
    assert make_tokens(tmp_path / "one") == first
    assert len({*first, *make_tokens(tmp_path / "other")}) == 4


def test_ports_are_published_on_loopback_only():
    ports = re.findall(r"ports:(.*)", (DOCKER / "compose.yaml").read_text())
    assert len(ports) == 3 and all(re.fullmatch(r' \["127\.0\.0\.1:\d+:\d+"\]', port) for port in ports)


def test_a_reading_becomes_an_alert_and_a_metric(start_server, tmp_path):
    admin, read = make_tokens(tmp_path)
    with ComposeBroker(tmp_path) as broker:
        settings = adapted("weir.toml", tmp_path, {"mosquitto:1883": f"127.0.0.1:{broker.port}"})
        server = start_server(env={**os.environ, "WEIR_CONFIG": settings, "WEIR_TOKEN_FILE": tmp_path / "tokens"})
        server.ok("PUT", "/queries/high", (EXAMPLES / "mqtt/high.rq").read_text(), bearer(admin))
        eventually(lambda: all(server.ok("GET", path, headers=bearer(read)).json()["state"] == "running"
                               for path in ("/sources/gauges", "/sinks/alerts")))
        broker.subscribe("river/alerts")
        broker.publish("river/gauges/mill-bridge", '{"level": 2.7}')
        header, row = broker.take("river/alerts", 1)[:2]
    assert header == "time,station,level" and row.endswith("Z,mill-bridge,2.7")
    assert 'weir_stream_elements_total{stream="gauges"} 1\n' in server.ok("GET", "/metrics", headers=bearer(read)).text
    assert server.request("GET", "/metrics").status == 401
    assert server.request("DELETE", "/queries/high", headers=bearer(read)).status == 403


def test_promtool_accepts_the_settings(tmp_path):
    promtool = shutil.which("promtool", path=f"{os.environ['PATH']}:{ROOT}/build/tools")
    if not promtool:
        pytest.skip("promtool is missing; scripts/setup test fetches it")
    make_tokens(tmp_path)
    settings = adapted("prometheus.yaml", tmp_path, {"/run/weir": str(tmp_path)})
    subprocess.run([promtool, "check", "config", settings], check=True, timeout=TIMEOUT)
