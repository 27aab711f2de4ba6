"""Nodes of one cluster, which a test can kill, freeze and start again."""

import contextlib
import http.client
import signal
import time
import uuid

from conftest import TIMEOUT
from server_support import eventually


class Cluster:
    def __init__(self, start_server, nats, *flags):
        self.start_server = start_server
        self.flags = ["--nats", ",".join(nats.urls), "--nats-replicas", str(len(nats.urls)),
                      "--cluster-name", uuid.uuid4().hex, *flags]
        self.nodes = {}
        self.frozen = set()

    def __getitem__(self, name):
        return self.nodes[name]

    def start(self, *names, data=None, flags=()):
        for name in names:
            self.nodes[name] = self.start_server(*self.flags, *flags, "--node-name", name, "--data", data or name)
        return self

    def kill(self, name):
        self.nodes.pop(name).kill()

    def stop(self, name):
        assert self.nodes.pop(name).stop() == 0

    def freeze(self, name):
        self.frozen.add(name)
        self[name].process.send_signal(signal.SIGSTOP)

    def thaw(self, name):
        self[name].process.send_signal(signal.SIGCONT)
        self.frozen.discard(name)

    def awake(self):
        return [node for name, node in list(self.nodes.items()) if name not in self.frozen]

    def placement(self):
        """The queries of each member."""
        return {node["name"]: node["queries"] for node in self.insist("GET", "/cluster").json()["nodes"]}

    def owner_of(self, query):
        return self.insist("GET", f"/queries/{query}").json()["nodes"][0]

    def await_members(self):
        def is_whole(node):
            cluster = node.ok("GET", "/cluster").json()
            return cluster["ready"] and sorted(each["name"] for each in cluster["nodes"]) == sorted(self.nodes)

        eventually(lambda: all(map(is_whole, self.awake())))

    def insist(self, method, path, body=None, headers=None, first=0):
        """Tries one node after the other, as a client behind a load balancer would."""
        deadline = time.monotonic() + 2 * TIMEOUT
        reply = None
        while time.monotonic() < deadline:
            nodes = self.awake()
            with contextlib.suppress(OSError, http.client.HTTPException):
                reply = nodes[first % len(nodes)].request(method, path, body, headers)
                if reply.status != 503:
                    assert 200 <= reply.status < 300, f"{method} {path}: {reply.text}"
                    return reply
            first += 1
            time.sleep(0.05)
        raise AssertionError(f"no node takes {method} {path}: {reply}")
