"""Starts a cluster on loopback, with NATS servers of its own, and drives it."""
import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager
from dataclasses import dataclass

from answers import WrongAnswer
from bench import ROOT, Bench
from datasets import Stream
from servers import LOAD_GENERATOR, PATIENCE_SECONDS, REQUEST_BYTES, ServerError, Weir, started, weir_server

sys.path.append(str(ROOT / "tests/e2e"))
from nats_servers import START_SECONDS, Nats  # type: ignore[import]  # noqa: E402


@dataclass(frozen=True)
class Cluster:
    nodes: list[Weir]  # The first is the coordinator.
    nats_pids: list[int]

    def post(self, bench: Bench, stream: Stream) -> float:
        """Feeds the whole stream to the nodes in turn, declares it complete, and returns the seconds that this took."""
        ports = ",".join(str(node.port) for node in self.nodes)
        file = bench.data.stream(stream).path
        feeding = subprocess.check_output([str(LOAD_GENERATOR), "post", ports, f"/streams/{stream.name}", str(file),
                                           str(REQUEST_BYTES)], timeout=PATIENCE_SECONDS)
        return float(feeding) + self.nodes[0].finish(stream)

    def reports(self, queries: Iterable[str]) -> dict[str, bytes]:
        """Each query's reports, once every node has given the same."""
        reports = {}
        for query in queries:
            reports[query], *others = {node.reports(query) for node in self.nodes}
            if others:
                raise WrongAnswer(f"the nodes differ on the reports of {query}")
        return reports

    def queries_of_each_node(self) -> list[int]:
        """The parts of a split query count one by one."""
        return [int(self.nodes[0].metric(f'weir_cluster_node_queries{{node="node-{index}"}}'))
                for index in range(len(self.nodes))]


def await_membership(node: Weir) -> None:
    deadline = time.monotonic() + START_SECONDS
    while not json.loads(node.request("GET", "/cluster"))["ready"]:
        if time.monotonic() > deadline:
            raise ServerError(f"a node did not join its cluster in {START_SECONDS} s")
        time.sleep(0.02)


@contextmanager
def weir_cluster(bench: Bench, nodes: int, nats_servers: int = 1) -> Iterator[Cluster]:
    """Each NATS server holds a replica."""
    with ExitStack() as stack:
        folder = stack.enter_context(tempfile.TemporaryDirectory(dir=bench.scratch))
        try:
            nats = stack.enter_context(Nats(folder, nats_servers))
        except RuntimeError as error:
            raise ServerError(error) from error
        members = []
        for index in range(nodes):
            members.append(Weir(*stack.enter_context(started([
                bench.weir, "serve", "--listen=127.0.0.1:0", "--log-level=warning", f"--data={folder}/node-{index}",
                f"--node-name=node-{index}", f"--nats={','.join(nats.urls)}", f"--nats-replicas={nats_servers}"]))))
            await_membership(members[-1])
        yield Cluster(members, [server.process.pid for server in nats.servers])


@contextmanager
def single_server(bench: Bench) -> Iterator[Cluster]:
    """A server with its own journal, to be driven exactly as a cluster is."""
    with weir_server(bench, journal=True) as weir:
        yield Cluster([weir], [])


Deployment = AbstractContextManager[Cluster]
