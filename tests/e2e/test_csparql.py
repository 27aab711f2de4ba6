"""The REST API of C-SPARQL's server, called as its Java client calls it."""

import http.server
import json
import queue
import threading
from urllib.parse import quote_plus, urlencode

import pytest

from conftest import TIMEOUT
from server_support import LEVELS, readings

STREAM = "http://example.org/streams/gauges"
LATIN = {"Content-Type": "text/plain; charset=ISO-8859-1"}
FORM = {"Content-Type": "application/x-www-form-urlencoded; charset=UTF-8"}
NAMES = f"REGISTER QUERY names AS SELECT ?name FROM STREAM <{STREAM}> [RANGE TRIPLES 1] WHERE {{ ?s <urn:name> ?name }}"
COPY = f"REGISTER STREAM copy AS CONSTRUCT {{ ?s ?p ?o }} FROM STREAM <{STREAM}> [RANGE TRIPLES 1] WHERE {{ ?s ?p ?o }}"


def rdf_json(name):
    return json.dumps({"urn:gauge": {"urn:name": [{"type": "literal", "value": name}]}}, ensure_ascii=False)


def rdf_xml(name):
    return ('<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:u="urn:">'
            f'<rdf:Description rdf:about="urn:gauge"><u:name>{name}</u:name></rdf:Description></rdf:RDF>')


class Client:
    """Takes nothing but a 200, and sends its later calls to the URLs that it got back."""

    def __init__(self, server, prefix):
        self.server = server
        self.base = server.url + prefix
        self.stream = f"{self.base}/streams/{quote_plus(STREAM)}"

    def reply(self, method, url, body, headers):
        assert url.startswith(self.base + "/")
        return self.server.request(method, url.removeprefix(self.server.url), body, headers)

    def call(self, method, url, body=None, headers=None):
        reply = self.reply(method, url, body, headers)
        assert reply.status == 200, reply.text
        assert method == "GET" or isinstance(reply.json(), str)
        return reply.json()

    def error(self, method, url, body=None, headers=None):
        reply = self.reply(method, url, body, headers)
        assert (reply.status, type(reply.json())) == (500, str), reply.text
        return reply.json()

    def register(self, name, text):
        return self.call("PUT", f"{self.base}/queries/{name}", text.encode("latin-1"), LATIN)


@pytest.fixture(params=["/csparql", ""], ids=["under /csparql", "at the root"])
def client(start_server, request):
    client = Client(start_server("--memory", *([] if request.param else ["--api", "csparql"])), request.param)
    client.call("PUT", client.stream)
    return client


@pytest.fixture
def callback():
    """A URL, and the queue of the JSON that is posted to it."""
    posts = queue.Queue()

    class Handler(http.server.BaseHTTPRequestHandler):
        def do_POST(self):
            posts.put(json.loads(self.rfile.read(int(self.headers["Content-Length"]))))
            self.send_response(200)
            self.end_headers()

    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), Handler) as listener:
        threading.Thread(target=listener.serve_forever, args=(0.01,)).start()
        yield f"http://127.0.0.1:{listener.server_port}/results", posts
        listener.shutdown()


def test_streams(client):
    status = {"streamIRI": STREAM, "status": "RUNNING"}
    assert client.call("GET", client.stream) == status
    assert client.call("GET", client.base + "/streams") == [status]
    assert "exists already" in client.error("PUT", client.stream)
    client.call("DELETE", client.stream)
    for method in ["GET", "POST", "DELETE"]:
        assert STREAM in client.error(method, client.stream, rdf_json("Mill") if method == "POST" else None)
    assert client.call("GET", client.base + "/streams") == []


def test_each_syntax_is_one_element_whatever_the_content_type(client, callback):
    url, posts = callback
    client.call("POST", client.register("names", NAMES), url, {"Content-Type": "text/plain"})
    for name, body, headers in [
            ("Mühle", rdf_json("Mühle").encode("latin-1"), {"Content-Type": "application/json"}),
            ("Mühle", rdf_json("Mühle").encode(), {"Content-Type": "application/json"}),
            ("Brücke", rdf_xml("Brücke").encode("latin-1"), LATIN),
            ("Ford", '<urn:gauge> <urn:name> "Ford" .', {"Content-Type": "application/rdf+xml"}),
            ("Weir", '@prefix u: <urn:> . u:gauge u:name "Weir" .', {"Content-Type": "image/png"})]:
        client.call("POST", client.stream, body, headers)
        assert posts.get(timeout=TIMEOUT)["results"]["bindings"] == [{"name": {"type": "literal", "value": name}}]
    assert client.error("POST", client.stream, "<urn:a> <urn:b>\n  .").startswith("line 2, column 3: ")
    status = client.server.ok("GET", "/weir/streams/" + quote_plus(STREAM)).json()
    assert (status["clock"], status["elements"]) == ("arrival", 5)


def test_a_stream_on_event_time_gets_the_time_of_arrival(client):
    client.server.ok("POST", "/weir/streams/gauges", readings([1]))
    client.call("POST", client.base + "/streams/gauges", rdf_json("Mill"))
    assert client.server.ok("GET", "/weir/streams/gauges").json()["latest"] > "2020"


def test_queries(client):
    query = client.register("names", NAMES)
    assert query == client.base + "/queries/names"
    status = {"id": "names", "type": "query", "streams": [STREAM], "body": NAMES, "status": "RUNNING"}
    assert client.call("GET", client.base + "/queries") == [status]
    assert "another query" in client.error("PUT", query, NAMES + " LIMIT 1")
    assert client.error("PUT", query + "2", "SELEKT").startswith("line 1, column 1: ")

    for action, state in [("pause", "PAUSED"), ("restart", "RUNNING")]:
        client.call("POST", query, f"action={action}", FORM)
        assert "already" in client.error("POST", query, f"action={action}", FORM)
        assert client.call("GET", query) == {**status, "status": state}
    assert "did you mean 'pause'" in client.error("POST", query, "action=paus", FORM)

    client.call("DELETE", query)
    for method, body in [("GET", None), ("DELETE", None), ("POST", "action=pause"), ("POST", client.server.url)]:
        assert "names" in client.error(method, query, body)


def test_a_registered_stream_is_under_the_base_and_is_observed_as_rdf_json(client, callback):
    url, posts = callback
    copy = client.register("copy", COPY)
    assert client.call("GET", copy)["type"] == "stream"
    derived = client.base + "/streams/copy"
    names = client.register("names", NAMES.replace(STREAM, derived))
    client.call("POST", copy, url)
    client.call("POST", client.stream, rdf_json("Mill"))
    assert posts.get(timeout=TIMEOUT) == json.loads(rdf_json("Mill"))
    assert "Mill" in client.server.ok("GET", "/queries/names/results").text

    client.call("DELETE", names)
    client.call("DELETE", copy)
    assert [each["streamIRI"] for each in client.call("GET", client.base + "/streams")] == [STREAM]


def test_a_registered_stream_keeps_its_name_after_a_restart(start_server):
    client = Client(start_server(), "/csparql")
    client.call("PUT", client.stream)
    client.register("copy", COPY)
    assert client.server.stop() == 0
    again = Client(start_server(), "/csparql")
    again.call("POST", again.stream, rdf_json("Mill"))
    assert again.server.ok("GET", "/streams/" + quote_plus(client.base + "/streams/copy")).json()["elements"] == 1


def test_observers(client, callback):
    url, _ = callback
    query = client.register("names", NAMES)
    observer = client.call("POST", query, url)
    start, _, identifier = observer.rpartition("/")
    assert start == query + "/observers"
    assert client.call("POST", query, url) == observer
    assert client.call("GET", observer) == {"id": identifier, "observer": url}
    assert client.call("GET", start) == [{"id": identifier, "observer": url}]
    client.call("DELETE", observer)
    assert client.call("GET", start) == []
    for method in ["GET", "DELETE"]:
        assert identifier in client.error(method, observer)
    assert "callback URL" in client.error("POST", query, b"\xff")


def test_static_knowledge(client):
    def change(**fields):
        return client.call("POST", client.base + "/kb", urlencode(fields), FORM)

    def names():
        query = "SELECT ?name { GRAPH <urn:a+b> { ?s <urn:name> ?name } } ORDER BY ?name"
        rows = client.call("GET", client.base + "/kb?" + urlencode({"query": query}))["results"]["bindings"]
        return [row["name"]["value"] for row in rows]

    for name in ["Ford", "Mühle & Co"]:
        change(action="put", iri="urn:a+b", serialization=rdf_xml(name.replace("&", "&amp;")))
        assert names() == [name]
    change(action="update", queryBody='INSERT DATA { GRAPH <urn:a+b> { <urn:x> <urn:name> "Brücke" } }')
    assert names() == ["Brücke", "Mühle & Co"]
    for fields, cause in [({"action": "put", "iri": "urn:a+b"}, "'serialization' is missing"), ({}, "'action' is"),
                          ({"action": "update", "queryBody": "CLEAR ALL; DELETE"}, "line 1, column 18")]:
        assert cause in client.error("POST", client.base + "/kb", urlencode(fields), FORM)
    client.error("GET", client.base + "/kb?query=CLEAR+ALL")
    assert len(names()) == 2
    change(action="delete", iri="urn:a+b")
    assert names() == []


def test_weirs_own_routes_stay_within_reach(client):
    reply = client.server.ok("PUT", "/weir/queries/levels", LEVELS)
    assert (reply.status, reply.headers["Location"]) == (201, "/weir/queries/levels")
    assert client.server.ok("GET", "/weir/queries/levels").json()["state"] == "running"
    assert client.server.ok("GET", "/queries/levels/plan").json()["operator"]
