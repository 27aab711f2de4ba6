"""Updates, datasets, warnings and the service description at /sparql."""

import json
from urllib.parse import urlencode

import pytest
from rdflib import RDF, Graph, Namespace, URIRef

from server_support import problem

FORM = {"Content-Type": "application/x-www-form-urlencoded"}
QUERY = {"Content-Type": "application/sparql-query"}
UPDATE = {"Content-Type": "application/sparql-update"}
SD = Namespace("http://www.w3.org/ns/sparql-service-description#")


@pytest.fixture
def loaded(server):
    server.ok("POST", "/sparql", "INSERT DATA { <a> <p> 0 GRAPH <urn:g> { <a> <p> 1 } GRAPH <urn:h> { <a> <p> 2 } }")
    return server


def values(server, query="SELECT ?n { <a> <p> ?n }", parameters=""):
    return sorted(server.ok("POST", f"/sparql?format=csv&{parameters}", query).text.split()[1:])


def test_every_way_to_update(server):
    ways = [("/sparql", str.encode, UPDATE), ("/sparql/", str.encode, {}), ("/sparql", str.encode, FORM),
            ("/sparql", lambda text: text.encode("utf-16"), {"Content-Type": "text/plain"}),
            ("/sparql", lambda text: urlencode({"update": text}), FORM)]
    for number, (path, encode, headers) in enumerate(ways):
        update = f"# é\nPREFIX x: <urn:x> INSERT DATA {{ <a> <p> {number} }}"
        assert server.ok("POST", path, encode(update), headers).status == 204
    assert values(server) == list("01234")
    assert server.ok("POST", "/sparql", "", UPDATE).status == 204


def test_refused_requests_change_nothing(loaded):
    for method, path, body, headers, status, cause in [
        ("GET", "/sparql?update=CLEAR+ALL", None, {}, 400, "POST"),
        ("GET", "/sparql", "CLEAR ALL", {}, 400, "POST"),
        ("GET", "/sparql?query=CLEAR+ALL", None, {}, 400, "this is an update"),
        ("POST", "/sparql", "CLEAR ALL", QUERY, 400, "this is an update"),
        ("POST", "/queries", "CLEAR ALL", {}, 400, "this is an update"),
        ("POST", "/sparql", "ASK {}", UPDATE, 400, "this is a query"),
        ("POST", "/sparql", "update=CLEAR+ALL&query=ASK{}", FORM, 400, "not both"),
        ("POST", "/sparql", "update=CLEAR+ALL", {"Content-Type": "text/plain"}, 415, "a form needs"),
        ("POST", "/sparql", "CLEAR ALL".encode("utf-16"),
         {"Content-Type": "application/sparql-update; charset=utf-16"}, 415, "UTF-8"),
        ("POST", "/sparql", "CLEAR ALL; LOAD <urn:document>", {}, 400, "/graphs"),
        ("POST", "/sparql?default-graph-uri=urn:g", "DELETE WHERE { ?s ?p ?o }", {}, 400, "using-graph-uri"),
        ("POST", "/sparql?using-graph-uri=urn:g", "ASK {}", {}, 400, "default-graph-uri"),
        ("POST", "/sparql?using-graph-uri=urn:g", "CLEAR ALL; WITH <urn:h> INSERT {} WHERE {}", {}, 400, "WITH"),
    ]:
        assert cause in problem(loaded.request(method, path, body, headers), status)["detail"]
    failed = problem(loaded.request("POST", "/sparql", "CLEAR ALL;\nDROP GRAPH <urn:none>"), 400)
    assert (failed["line"], failed["column"]) == (2, 12) and "DROP GRAPH" in failed["excerpt"]
    assert values(loaded) == ["0"]


def test_parameters_replace_the_dataset(loaded):
    both = "SELECT ?n FROM <urn:g> { { <a> <p> ?n } UNION { GRAPH ?g { <a> <p> ?n } } }"
    assert values(loaded, both, "default-graph-uri=") == ["1"]
    assert values(loaded, both, "named-graph-uri=urn:h") == ["2"]
    assert values(loaded, parameters="default-graph-uri=urn:g&default-graph-uri=urn:h") == ["1", "2"]
    loaded.ok("POST", "/sparql?using-graph-uri=urn:h", "INSERT { <a> <p> ?n } WHERE { <a> <p> ?n }")
    assert values(loaded) == ["0", "2"]


def test_an_update_has_the_size_limit_of_a_message(start_server):
    server = start_server("--max-message-size", "1KiB", "--max-query-size", "100")
    server.ok("POST", "/sparql", "CLEAR ALL".ljust(1024))
    assert "max-message-size" in problem(server.request("POST", "/sparql", "CLEAR ALL".ljust(1025)), 413)["detail"]
    server = start_server("--max-message-size", "100", "--max-query-size", "1KiB", "--memory")
    server.ok("POST", "/sparql", "ASK {}".ljust(1024))
    assert "max-message-size" in problem(server.request("POST", "/sparql", "CLEAR ALL".ljust(101)), 413)["detail"]


def test_warnings(loaded):
    reply = loaded.ok("POST", "/sparql", "LOAD SILENT <urn:document>")
    assert reply.status == 200 and "nothing was loaded" in reply.json()["warnings"][0]
    assert "Weir-Warnings" not in loaded.ok("POST", "/sparql", "ASK FROM <urn:g> {}").headers
    header = loaded.ok("POST", "/sparql", "ASK FROM <urn:é\u2028> {}").headers["Weir-Warnings"]
    assert header.isascii()
    assert json.loads(header) == ["line 1, column 10: the graph <urn:é\u2028> does not exist yet"]
    many = "".join(f"FROM <urn:missing:{number}> " for number in range(500))
    header = loaded.ok("POST", "/sparql", f"ASK {many} {{}}").headers["Weir-Warnings"]
    *shown, rest = json.loads(header)
    assert len(header) < 2100 and rest == f"and {500 - len(shown)} more"
    assert "/queries" in loaded.ok("POST", "/sparql", "REGISTER QUERY q AS ASK {}").headers["Weir-Warnings"]


@pytest.mark.parametrize("media_type", ["text/turtle", "application/n-triples", "application/ld+json"])
def test_the_service_description(server, media_type):
    reply = server.ok("GET", "/sparql", headers={"Accept": media_type, "Host": "weir.localhost:81"})
    graph = Graph().parse(data=reply.text, format=media_type)
    service = graph.value(None, RDF.type, SD.Service)
    assert graph.value(service, SD.endpoint) == URIRef("http://weir.localhost:81/sparql")
    assert (service, SD.supportedLanguage, SD.SPARQL11Update) in graph
    assert (service, SD.resultFormat, URIRef("http://www.w3.org/ns/formats/SPARQL_Results_CSV")) in graph
    assert (service, SD.extensionFunction, URIRef("http://www.w3.org/2005/xpath-functions/math#pow")) in graph


def test_a_host_that_is_no_host_is_refused(start_server):
    server = start_server("--allowed-host", "*")
    assert "Host" in problem(server.request("GET", "/sparql", headers={"Host": "a> <b"}), 400)["detail"]
