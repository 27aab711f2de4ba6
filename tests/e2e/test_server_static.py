"""/graphs and /sparql."""

from urllib.parse import urlencode

import pytest

from server_support import problem

DATASET = '<urn:a> <urn:p> "é" . <urn:g+1> { <urn:b> <urn:p> "2" }'
SELECT = "SELECT ?o { ?s ?p ?o FILTER(1 + 1 = 2 && true) }"
FORM = {"Content-Type": "application/x-www-form-urlencoded"}


@pytest.fixture
def loaded(server):
    server.ok("PUT", "/graphs", DATASET, {"Content-Type": "application/trig"})
    return server


def quads(server):
    return sorted(server.ok("GET", "/graphs", headers={"Accept": "application/n-quads"}).text.splitlines())


def test_reading_graphs(loaded):
    assert quads(loaded) == ['<urn:a> <urn:p> "é" .', '<urn:b> <urn:p> "2" <urn:g+1> .']
    assert loaded.ok("GET", "/graphs").headers["Content-Type"] == "application/trig"
    assert loaded.ok("GET", "/graphs?graph=urn:g+1&format=ntriples").text == '<urn:b> <urn:p> "2" .\n'
    default, head = loaded.ok("GET", "/graphs?default"), loaded.ok("HEAD", "/graphs?default")
    assert head.headers["Content-Type"] == "text/turtle; charset=utf-8"
    assert int(head.headers["Content-Length"]) == len(default.text.encode())
    problem(loaded.request("GET", "/graphs?graph=urn:none"), 404)
    problem(loaded.request("GET", "/graphs", headers={"Accept": "text/turtle"}), 406)


def test_changing_graphs(loaded):
    assert loaded.ok("PUT", "/graphs?graph=urn:h", "<urn:c> <urn:p> <urn:1> .").status == 201
    assert loaded.ok("PUT", "/graphs?graph=urn:h", "<urn:c> <urn:p> <urn:2> .").status == 204
    assert loaded.ok("POST", "/graphs?graph=urn:h", "<urn:c> <urn:p> <urn:3> .", FORM).status == 204
    loaded.ok("DELETE", "/graphs?default")
    loaded.ok("DELETE", "/graphs?graph=urn:g%2B1")
    assert quads(loaded) == ["<urn:c> <urn:p> <urn:2> <urn:h> .", "<urn:c> <urn:p> <urn:3> <urn:h> ."]
    problem(loaded.request("DELETE", "/graphs?graph=urn:g%2B1"), 404)
    loaded.ok("DELETE", "/graphs")
    assert quads(loaded) == []


def test_a_failed_request_changes_no_graph(loaded):
    before = quads(loaded)
    assert problem(loaded.request("PUT", "/graphs", "<urn:x> <urn:y> 1 .\nbroken"), 400)["line"] == 2
    problem(loaded.request("PUT", "/graphs?default", DATASET), 400)
    problem(loaded.request("PUT", "/graphs", "", {"Content-Type": "image/png"}), 415)
    for parameters in ["grpah=urn:g", "graph=", "graph=%3Curn:g%3E", "default&graph=urn:g", "default=false"]:
        problem(loaded.request("DELETE", "/graphs?" + parameters), 400)
    assert quads(loaded) == before


def test_every_way_to_ask(loaded):
    for method, path, body, headers in [
        ("GET", "/sparql?" + urlencode({"query": SELECT, "output": "json"}), None, {}),
        ("POST", "/sparql", urlencode({"format": "json", "query": SELECT}), FORM),
        ("POST", "/sparql", SELECT, FORM),
        ("POST", "/sparql", SELECT.encode("utf-8-sig"), {"Content-Type": "application/sparql-query"}),
    ]:
        answer = loaded.ok(method, path, body, headers).json()
        assert answer == {"head": {"vars": ["o"]}, "results": {"bindings": [{"o": {"type": "literal", "value": "é"}}]}}


def test_negotiation(loaded):
    for query, accept, expected in [
        (SELECT, "*/*", "application/sparql-results+json"),
        (SELECT, "*/*, text/csv", "text/csv"),
        (SELECT, "application/json;q=0.1, application/sparql-results+xml", "application/sparql-results+xml"),
        (SELECT, "text/csv;q=nan, application/sparql-results+xml;q=0.5", "text/csv"),
        (SELECT, "text/csv;q=-1, application/sparql-results+xml;q=0.5", "text/csv"),
        (SELECT, "text/*, text/csv;q=0", "text/tab-separated-values"),
        ("CONSTRUCT WHERE { ?s ?p ?o }", "", "text/turtle"),
        ("CONSTRUCT WHERE { ?s ?p ?o }", "application/json", "application/ld+json"),
        ("ASK {}", "text/turtle", "application/problem+json"),
    ]:
        assert loaded.request("POST", "/sparql", query, {"Accept": accept}).headers.get_content_type() == expected
    assert loaded.ok("POST", "/sparql?format=csv", SELECT, {"Accept": "application/json"}).text == "o\r\né\r\n"


def test_what_is_not_supported_is_refused_by_name(server):
    for path, body, headers, name in [
        ("/sparql?language=gremlin", SELECT, {}, "gremlin"),
        ("/sparql?query=ASK%7B%7D", "query=ASK{}", FORM, "more than once"),
        ("/sparql", "", {}, "no query"),
    ]:
        assert name in problem(server.request("POST", path, body, headers), 400)["detail"]
    assert problem(server.request("POST", "/sparql", "SELECT *\nWHERE { ?s }"), 400)["line"] == 2


def test_the_parameter_base_resolves_relative_iris(server):
    base = "base=http://example.org/a/b"
    server.ok("PUT", f"/graphs?default&{base}", "<s> <../p> <#o> .")
    assert quads(server) == ["<http://example.org/a/s> <http://example.org/p> <http://example.org/a/b#o> ."]
    assert server.ok("POST", f"/sparql?{base}", "ASK { <s> ?p ?o }").json()["boolean"]
    assert not server.ok("POST", "/sparql", "ASK { <s> ?p ?o }").json()["boolean"]
    server.ok("POST", f"/streams/s?{base}", "<x> <y> 1 .")
    assert "<http://example.org/a/x>" in server.ok("GET", "/streams/s/elements?format=nquads").text
    assert "absolute" in problem(server.request("POST", "/sparql?base=a/b", "ASK {}"), 400)["detail"]
