"""The tests of SERVICE. Each endpoint of a test is a further server on loopback."""
import re
from contextlib import ExitStack
from urllib.parse import urlencode

import solutions
from endpoint import Endpoint, serve
from manifest import Entry
from sparql_tests import QT, require_same_solutions

ENDPOINT_IRI = re.compile(rb"http://[\w.]+/sparql\b")


def check_service(endpoint: Endpoint, entry: Entry) -> None:
    graph, files = entry.graph, endpoint.files
    with ExitStack() as servers:
        addresses: dict[bytes, str] = {}
        for service in graph.all(entry.action, QT + "serviceData"):
            remote = servers.enter_context(serve(endpoint.program, files))
            remote.load(graph.one(service, QT + "data").text)
            addresses[graph.one(service, QT + "endpoint").text.encode()] = f"http://{remote.authority}/sparql"
        failing = f"http://{endpoint.authority}/no-endpoint"

        def localised(file: str) -> bytes:
            return ENDPOINT_IRI.sub(lambda found: addresses.get(found[0], failing).encode(), files.read(file))

        endpoint.clear()
        for data in graph.all(entry.action, QT + "data"):
            endpoint.request("POST", f"/graphs?default&{urlencode({'base': data.text})}", localised(data.text)).ok()
        query = localised(graph.one(entry.action, QT + "query").text)
        got = solutions.read_xml(endpoint.request("POST", "/sparql?format=xml", query).ok().body)
        require_same_solutions(got, solutions.read_xml(localised(entry.result.text)), ordered=False, lax=False)
