"""The files and settings of docker/compose.cluster.yaml, with loopback and a temporary folder for hosts and paths."""

import os
import re
import socket
import subprocess

import pytest

from command_line import ROOT, TIMEOUT
from nats_servers import find_program, free_ports
from server_support import LEVELS, bearer, eventually, level_of, readings

DOCKER = ROOT / "docker"
COMPOSE = (DOCKER / "compose.cluster.yaml").read_text()


def adapted(text, replacements):
    for old, new in replacements.items():
        assert old in text
        text = text.replace(old, str(new))
    return text


def make_secrets(folder):
    """Runs the scripts of the service `secrets`, and gives what they have written."""
    for volume in ["weir", "nats"]:
        (folder / volume).mkdir(parents=True, exist_ok=True)
    scripts = re.findall(r"sh /([\w-]+) /(\w+) /(\w+)", COMPOSE)
    assert len(scripts) == 2
    for script, *volumes in scripts:
        subprocess.run(["sh", DOCKER / script, *volumes], cwd=folder, check=True, timeout=TIMEOUT)
    return {str(file.relative_to(folder)): file.read_text().strip() for file in folder.glob("*/*")}


class ComposeNats:
    """The services nats-1 to nats-3. Like Compose, it does not wait for them to be ready."""

    def __init__(self, folder, passwords):
        commands = re.findall(r"command: \[(--config, .*, (nats-\d))\]", COMPOSE)
        ports = iter(free_ports(2 * len(commands)))
        self.clients = {f"{name}:4222": f"127.0.0.1:{next(ports)}" for _, name in commands}
        self.routes = {f"{name}:6222": f"127.0.0.1:{next(ports)}" for _, name in commands}
        self.processes = {}
        self.commands = {}
        for command, name in commands:
            home = folder / name
            (home / "secrets").mkdir(parents=True)
            (home / "secrets/passwords.conf").write_text(adapted(passwords, self.routes))
            (home / "nats.conf").write_text(adapted((DOCKER / "nats.conf").read_text(), {
                "0.0.0.0:4222": self.clients[f"{name}:4222"], "0.0.0.0:6222": self.routes[f"{name}:6222"],
                "/data": home / "data"}))
            self.commands[name] = [find_program(), *adapted(command, {"/etc/nats": home}).split(", ")]

    def start(self):
        self.processes = {name: subprocess.Popen(command) for name, command in self.commands.items()}

    def kill(self, *names):
        for name in names or list(self.processes):
            process = self.processes.pop(name)
            process.kill()
            process.wait()


@pytest.fixture
def secrets(tmp_path):
    return make_secrets(tmp_path / "secrets")


@pytest.fixture
def compose_nats(tmp_path, secrets):
    servers = ComposeNats(tmp_path, secrets["nats/passwords.conf"])
    servers.start()
    yield servers
    servers.kill()


@pytest.fixture
def nodes(compose_nats, start_server, tmp_path):
    shared = adapted(re.search(r"&weir-settings\n((?:  .*\n)+)", COMPOSE)[1],
                     {**compose_nats.clients, "/run/weir": tmp_path / "secrets/weir"})
    settings = {**os.environ, **dict(re.findall(r"(\w+): (.*)", shared))}
    return [start_server(env={**settings, "WEIR_NODE_NAME": name, "WEIR_DATA": name})
            for name in re.findall(r"WEIR_NODE_NAME: (.*)", COMPOSE)]


def test_passwords_are_random_and_kept(tmp_path):
    first, other = make_secrets(tmp_path / "one"), make_secrets(tmp_path / "other")
    assert make_secrets(tmp_path / "one") == first
    assert len({each[f"nats/{kind}-password"] for each in [first, other] for kind in ["client", "route"]}) == 4
    assert all(first["nats/route-password"] not in text for name, text in first.items() if name.startswith("weir/"))


def test_only_weir_is_published_and_on_loopback():
    assert re.findall(r"ports:(.*)", COMPOSE) == [f' ["127.0.0.1:{port}:8175"]' for port in [8175, 8176, 8177]]


def test_the_cluster_outlives_a_node_and_a_nats_server(nodes, compose_nats, secrets, tmp_path):
    admin, read = bearer(secrets["weir/admin-token"]), bearer(secrets["weir/read-token"])

    def members(node):
        reply = node.request("GET", "/cluster", headers=read)
        return reply.status == 200 and reply.json()["ready"] and sorted(each["name"] for each in reply.json()["nodes"])

    def feed(node, number):
        headers = {**admin, "Idempotency-Key": str(number)}
        eventually(lambda: node.request("POST", "/streams/gauges", readings([number]), headers).status == 200)

    eventually(lambda: all(node.request("GET", "/health").status == 200 for node in nodes))
    eventually(lambda: all(members(node) == ["weir-1", "weir-2", "weir-3"] for node in nodes))
    assert [node.request("GET", "/cluster").status for node in nodes] == [401] * 3
    for address in [*compose_nats.clients.values(), *compose_nats.routes.values()]:
        host, port = address.split(":")
        with socket.create_connection((host, int(port)), TIMEOUT) as connection, connection.makefile("rb") as answer:
            connection.sendall(b"CONNECT {}\r\n")
            assert answer.readline().startswith(b"INFO") and b"Authorization Violation" in answer.readline()
    stores = [len(list(home.glob("data/jetstream/*/streams/*/meta.inf"))) for home in tmp_path.glob("nats-?")]
    assert len(stores) == 3 and min(stores) >= 3

    nodes[0].ok("PUT", "/queries/levels?partitions=3", LEVELS, admin)
    feed(nodes[1], 1)
    nodes[0].kill()
    compose_nats.kill("nats-1")
    for number in [2, 3]:
        feed(nodes[1], number)
    eventually(lambda: members(nodes[2]) == ["weir-2", "weir-3"])
    reports = nodes[2].ok("GET", "/queries/levels/results", headers=read).lines()
    assert [level_of(report) for report in reports] == [1, 2, 3]
