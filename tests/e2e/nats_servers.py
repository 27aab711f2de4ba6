"""NATS servers with JetStream on loopback, which a test can kill, freeze and start again."""

import json
import os
import shutil
import signal
import socket
import subprocess
import time
from pathlib import Path

START_SECONDS = 60


def find_program():
    if named := os.environ.get("TEST_NATS_SERVER"):
        return named
    weir = Path(os.environ.get("TEST_WEIR_PROGRAM", Path(__file__).parents[2] / "build" / "weir"))
    found = shutil.which("nats-server", path=weir.parent / "tools") or shutil.which("nats-server")
    if not found:
        raise RuntimeError("nats-server is missing; run scripts/setup test, or name it in TEST_NATS_SERVER")
    return found


def free_ports(count):
    sockets = [socket.create_server(("127.0.0.1", 0)) for _ in range(count)]
    ports = [each.getsockname()[1] for each in sockets]
    for each in sockets:
        each.close()
    return ports


class NatsServer:
    def __init__(self, folder, port, monitor_port, config):
        self.port = port
        self.url = f"nats://127.0.0.1:{port}"
        self.log = folder / "log"
        self.process = None
        self._monitor_port = monitor_port
        self._config = folder / "nats.conf"
        self._store = folder / "store"
        folder.mkdir(parents=True, exist_ok=True)
        self._config.write_text(
            f"server_name: {folder.name}\nlisten: 127.0.0.1:{port}\nhttp: 127.0.0.1:{monitor_port}\n{config}\n")

    def start(self):
        """Starts it on the same port and store, and returns once it listens. Nats.wait_until_ready waits for more."""
        if self.process:
            return
        with self.log.open("ab") as log:
            self.process = subprocess.Popen([find_program(), "-js", "-sd", self._store, "-c", self._config],
                                            stdin=subprocess.DEVNULL, stdout=log, stderr=log)
        self.wait_for(self._is_listening, "listen")

    def kill(self):
        if self.process:
            self.process.kill()
            self.process.wait()
            self.process = None

    def freeze(self):
        self.process.send_signal(signal.SIGSTOP)

    def thaw(self):
        self.process.send_signal(signal.SIGCONT)

    def monitor(self, path):
        """A page of the server's monitoring, such as /jsz?streams=true."""
        with socket.create_connection(("127.0.0.1", self._monitor_port), timeout=2) as connection:
            connection.sendall(f"GET {path} HTTP/1.0\r\n\r\n".encode())
            with connection.makefile("rb") as answer:
                return json.loads(answer.read().partition(b"\r\n\r\n")[2])

    def wait_for(self, condition, what):
        deadline = time.monotonic() + START_SECONDS
        while self.process.poll() is None and time.monotonic() < deadline:
            try:
                if condition():
                    return
            except (OSError, ValueError):
                pass
            time.sleep(0.02)
        raise RuntimeError(f"nats-server at {self.url} did not {what}:\n{self.log.read_text()[-2000:]}")

    def is_healthy(self):
        return self.monitor("/healthz").get("status") == "ok"

    def _is_listening(self):
        with socket.create_connection(("127.0.0.1", self.port), timeout=2) as connection:
            return connection.recv(4) == b"INFO"


class Nats:
    """One server, or a cluster of `size`. `config` is added to each server's configuration file."""

    def __init__(self, folder, size=1, config=""):
        ports = free_ports(3 * size)
        route_ports = ports[2 * size:]
        routes = ", ".join(f'"nats://127.0.0.1:{port}"' for port in route_ports)
        self.servers = []
        for index in range(size):
            cluster = f"cluster {{ name: test, listen: 127.0.0.1:{route_ports[index]}, routes: [{routes}] }}\n"
            self.servers.append(NatsServer(Path(folder) / f"nats-{index}", ports[index], ports[size + index],
                                           (cluster if size > 1 else "") + config))
        self.urls = [server.url for server in self.servers]
        try:
            for server in self.servers:
                server.start()
            self.wait_until_ready()
        except BaseException:
            self.stop()
            raise

    def wait_until_ready(self):
        """Waits until JetStream has a leader, and each running server has caught up. None may be frozen."""
        running = [server for server in self.servers if server.process]
        for server in running:
            server.wait_for(server.is_healthy, "get JetStream ready")
        if len(self.servers) > 1:
            running[0].wait_for(lambda: any(self._leads(server, len(running)) for server in running), "find its peers")

    def stop(self):
        for server in self.servers:
            server.kill()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.stop()

    @staticmethod
    def _leads(server, running):
        """The leader can place replicas only on the servers that it has heard from."""
        group = server.monitor("/jsz").get("meta_cluster", {})
        current = [peer for peer in group.get("replicas") or [] if peer.get("current") and not peer.get("offline")]
        return group.get("leader") == server.log.parent.name and len(current) >= running - 1
