"""The tests of the SPARQL Protocol, the Graph Store Protocol and the service description."""
import re
from http import HTTPStatus
from urllib.parse import quote

import solutions
from compare import require, require_same
from endpoint import Endpoint, Reply
from manifest import MF, Entry
from sparql_tests import graph_files
from terms import NO_TERM, Graph, Row, Term, iri, read_graph

HT = "http://www.w3.org/2011/http#"
CNT = "http://www.w3.org/2011/content#"
SD = "http://www.w3.org/ns/sparql-service-description#"
REPLY_BASE = "http://reply.example/"
GRAPH_SYNTAXES = {"text/turtle": "turtle", "application/rdf+xml": "xml", "application/n-triples": "nt"}
SOLUTION_READERS = {"application/sparql-results+json": solutions.read_json,
                    "application/sparql-results+xml": solutions.read_xml}
SD_PROPERTIES = {SD + name for name in """
    endpoint feature defaultEntailmentRegime entailmentRegime defaultSupportedEntailmentProfile
    supportedEntailmentProfile extensionFunction extensionAggregate languageExtension supportedLanguage propertyFeature
    defaultDataset availableGraphs resultFormat inputFormat defaultGraph namedGraph name graph""".split()}


def graph_in(reply: Reply) -> list[Row]:
    media_type = reply.headers.get_content_type()
    require(media_type in GRAPH_SYNTAXES, f"{media_type} is not RDF")
    return read_graph(reply.body, GRAPH_SYNTAXES[media_type], REPLY_BASE)


def has_status(reply: Reply, status: Term) -> bool:
    name = status.text.split("#")[-1].lower()
    return name in (f"statuscode{reply.status // 100}xx", HTTPStatus(reply.status).phrase.replace(" ", "").lower())


class Conversation:
    """One test's requests, with the suite's host and paths turned into the server's."""

    def __init__(self, endpoint: Endpoint, graph: Graph) -> None:
        self.endpoint = endpoint
        self.graph = graph
        self.location = ""

    def localise(self, text: str) -> str:
        text = re.sub("^/gsp", "/graphs", text).replace("$LOCATION$", quote(self.location, safe=""))
        ours = f"{self.endpoint.authority}/graphs"
        return text.replace("www.example/gsp", ours).replace("www.example%2Fgsp", quote(ours, safe=""))

    def headers(self, message: Term) -> dict[str, str]:
        return {self.graph.one(header, HT + "fieldName").text.lower(): self.graph.one(header, HT + "fieldValue").text
                for header in self.graph.members(message, HT + "headers")}

    def body(self, message: Term) -> bytes | None:
        body = self.graph.one(message, HT + "body")
        encoding = self.graph.one(body, CNT + "characterEncoding").text or "UTF-8"
        return None if body == NO_TERM else self.localise(self.graph.one(body, CNT + "chars").text).encode(encoding)

    def exchange(self, request: Term) -> None:
        method = self.graph.one(request, HT + "methodName").text
        path = self.localise(self.graph.one(request, HT + "absolutePath").text)
        reply = self.endpoint.request(method, path, self.body(request), self.headers(request))
        response = self.graph.one(request, HT + "resp")
        statuses = self.graph.all(response, MF + "expectedStatus")
        require(any(has_status(reply, status) for status in statuses), f"{method} {path}: {reply}")
        self.check_content(reply, response)

    def check_content(self, reply: Reply, response: Term) -> None:
        media_type = reply.headers.get_content_type()
        if expected_type := self.headers(response).get("content-type"):
            require(media_type == expected_type.split(";")[0], f"the type is {media_type}")
        if self.graph.all(response, MF + "expectedLocation"):
            self.location = reply.headers.get("Location", "")
            require(bool(self.location), "no Location")
        if (body := self.body(response)) is not None:
            require_same(graph_in(reply), read_graph(body, "turtle", REPLY_BASE))
        form = self.graph.one(response, MF + "expectedFormat").text
        if form == "RDF":
            graph_in(reply)
        elif form:
            require(media_type in SOLUTION_READERS, f"{media_type} is not a format for solutions")
            answer = SOLUTION_READERS[media_type](reply.body).boolean
            require((answer is None) == (form == "tabular"), f"the result is not {form}")
            expected = self.graph.one(response, MF + "expectedBoolean").text
            require(expected in ("", str(answer).lower()), f"answered {answer}")


def check_conversation(endpoint: Endpoint, entry: Entry) -> None:
    endpoint.clear()
    for file, name in graph_files(entry.graph, entry.node):
        endpoint.load(file, name)
    requests = entry.graph.members(entry.action, HT + "requests")
    require(bool(requests), "the test has no requests")
    conversation = Conversation(endpoint, entry.graph)
    for request in requests:
        conversation.exchange(request)


def check_service_description(endpoint: Endpoint, entry: Entry) -> None:
    """These tests are given only by their names."""
    graph = Graph(graph_in(endpoint.request("GET", "/sparql").ok()))
    services = graph.instances(SD + "Service")
    checks = {
        "returns-rdf": bool(graph.triples),
        "has-endpoint-triple": any(iri(f"http://{endpoint.authority}/sparql") in graph.all(service, SD + "endpoint")
                                   for service in services),
        "conforms-to-schema": bool(services) and all(
            predicate.text in SD_PROPERTIES and value.kind != "literal"
            for _, predicate, value, _ in graph.triples if predicate.text.startswith(SD)),
    }
    require(checks[entry.name.split("/")[1]], f"not so in {graph.triples}")
