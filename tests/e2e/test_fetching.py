"""FROM, LOAD and JSON-LD contexts from other servers, and the limits on reaching them."""

import gzip
import http.client
import json
import socket
import ssl
import subprocess
import threading

import pytest

from command_line import Shell, readings, rows_of, values_of
from conftest import TIMEOUT
from remote_site import Page, Site, ask, redirect, solutions
from server_support import eventually, problem

VALUES = "SELECT ?o { ?s <urn:p> ?o }"


@pytest.fixture
def site():
    with Site() as started:
        yield started


def context(predicate):
    return Page(json.dumps({"@context": {"v": predicate}}), "application/ld+json")


def message(url, value="x"):
    return json.dumps({"@context": url, "@id": "urn:s", "v": value})


@pytest.mark.parametrize("path, page", [
    ("/a", Page("<#s> <urn:p> 'é' .")),
    ("/a", Page("<#s> <urn:p> 'é' .".encode("latin-1"), "text/turtle; charset=iso-8859-1")),
    ("/a", Page(gzip.compress("<#s> <urn:p> 'é' .".encode()), headers={"Content-Encoding": "gzip"})),
    ("/a", Page("<urn:g> { <#s> <urn:p> 'é' } <urn:h> { <#s> <urn:p> 'é' }", "application/trig")),
    ("/a", Page('{"@id": "#s", "urn:p": "é"}', "application/octet-stream")),
    ("/a.ttl", Page("<#s> <urn:p> 'é' .", "binary/octet-stream")),
])
def test_from_fetches_a_graph_that_is_not_stored(server, site, path, page):
    url = site.put(path, page)
    assert ask(server, f"SELECT ?s ?o FROM <{url}> {{ ?s ?p ?o }}") == ([(url + "#s", "é")], [])
    assert ask(server, f"SELECT ?g FROM NAMED <{url}> {{ GRAPH ?g {{ ?s ?p ?o }} }}") == ([(url,)], [])
    assert server.ok("GET", "/graphs?format=nquads").text == ""


def test_fetched_and_stored_graphs_merge_and_a_stored_one_is_not_fetched(server, site):
    one, two = (site.put(f"/{n}", f"<urn:s> <urn:p> 0, {n} . _:b <urn:q> {n} .") for n in (1, 2))
    server.ok("PUT", "/graphs?graph=urn:g", "<urn:s> <urn:p> 0, 3 .")
    dataset = f"FROM <{one}> FROM <{two}> FROM <urn:g>"
    assert ask(server, f"SELECT ?o {dataset} {{ ?s <urn:p> ?o }}")[0] == [("0",), ("1",), ("2",), ("3",)]
    assert ask(server, f"SELECT (COUNT(DISTINCT ?b) AS ?n) {dataset} {{ ?b <urn:q> ?o }}")[0] == [("2",)]
    site.requests.clear()
    server.ok("POST", "/sparql", f"CREATE GRAPH <{one}> ; WITH <{two}> INSERT {{ ?s ?p 9 }} WHERE {{ ?s ?p ?o }}")
    assert ask(server, f"SELECT ?o FROM <{one}> {{ ?s ?p ?o }}") == ([], [])
    assert ask(server, f"SELECT ?o {{ GRAPH <{two}> {{ ?s ?p ?o }} }}")[0] == []
    assert site.requests == []


def test_tequila_reads_a_fetched_graph(server, site):
    url = site.put("/a", "<urn:s> <urn:p> 'far' .")
    assert "far" in server.ok("POST", "/sparql?language=tequila", f"FROM <{url}> get {{ ?s ?p ?o. }}").text


@pytest.mark.parametrize("page, cause", [(Page(status=404), "404"), (Page("<html>", "text/html"), "text/html"),
                                         (Page("<urn:a> <urn:b> 1 .\n<urn:a> oops"), "line 2")])
def test_a_graph_that_cannot_be_fetched_is_empty_with_a_warning(server, site, page, cause):
    rows, [warning] = ask(server, f"SELECT * FROM <{site.put('/name', page)}> {{ ?s ?p ?o }}")
    assert rows == [] and "does not exist yet" in warning and "allowed-urls" in warning and cause in warning


def test_load(server, site):
    triples = site.put("/%C3%A9", "[] <urn:p> 1 .").replace("%C3%A9", "é")
    quads = site.put("/quads", Page("<urn:h> { <urn:s> <urn:p> 2 }", "application/trig"))
    server.ok("POST", "/sparql", f"LOAD <{triples}> ; LOAD <{triples}> ; LOAD <{triples}> INTO GRAPH <urn:g> ;"
                                 f"LOAD <{quads}> ; LOAD <{site.put('/empty', '')}> INTO GRAPH <urn:empty>")
    assert ask(server, VALUES)[0] == [("1",), ("1",)]
    assert ask(server, "SELECT ?g ?o { GRAPH ?g { OPTIONAL { ?s ?p ?o } } }")[0] == [
        ("urn:empty", "-"), ("urn:g", "1"), ("urn:h", "2")]
    assert "INTO" in problem(server.request("POST", "/sparql", f"LOAD <{quads}> INTO GRAPH <urn:g>"), 400)["detail"]


def test_a_load_that_fails_undoes_the_update_unless_it_is_silent(server, site, tmp_path):
    (tmp_path / "local.ttl").write_text("<urn:s> <urn:p> 'local' .")
    server.ok("POST", "/sparql", "INSERT DATA { <urn:s> <urn:p> 0 }")
    good = site.put("/good", "<urn:s> <urn:p> 1 .")
    for url, status in [(site.url + "/none", 502), (site.put("/bad", "<urn:s> <urn:p> 2 . oops"), 502),
                        ((tmp_path / "local.ttl").as_uri(), 400),
                        (site.put("/moved", redirect((tmp_path / "local.ttl").as_uri())), 400)]:
        reply = server.request("POST", "/sparql", f"CLEAR ALL ; LOAD <{good}> ; LOAD <{url}>")
        assert "LOAD" in problem(reply, status)["detail"]
        [warning] = server.ok("POST", "/sparql", f"LOAD SILENT <{url}> INTO GRAPH <urn:g>").json()["warnings"]
        assert "nothing was loaded" in warning
        assert ask(server, f"SELECT * FROM <{url}> {{ ?s ?p ?o }}")[0] == []
        assert server.ok("GET", "/graphs?format=nquads").text.count("\n") == 1
        assert ask(server, VALUES)[0] == [("0",)]


def test_a_context_is_fetched_once_and_renewed_in_time(start_server, site):
    inner = site.put("/contexts/inner", context("urn:p"))
    site.put("/contexts/outer", Page('{"@context": ["inner"]}', "application/ld+json"))
    link = '</other>; rel="next", </contexts/outer>; rel="alternate"; type="application/ld+json"'
    url = site.put("/", Page("<html>", "text/html", headers={"Link": link}))
    server = start_server("--memory")
    for value in "ab":
        server.ok("POST", "/graphs?default", message(url, value))
    assert server.ok("POST", "/streams/s", message(inner)).json()["triples"] == 1
    assert ask(server, VALUES)[0] == [("a",), ("b",)] and len(site.requests) == 3

    server = start_server("--memory", "--fetch-cache-time", "10ms")

    def predicate():
        server.ok("PUT", "/graphs?default", message(url))
        return ask(server, "SELECT ?p { ?s ?p ?o }")[0]

    assert predicate() == [("urn:p",)]
    site.put("/contexts/inner", context("urn:q"))
    eventually(lambda: predicate() == [("urn:q",)])
    for broken in [Page(status=500), Page("not JSON")]:
        site.put("/contexts/inner", broken)
        asked = site.count("/contexts/inner")
        while site.count("/contexts/inner") < asked + 3:
            assert predicate() == [("urn:q",)]


def test_a_context_that_fails_refuses_the_message_until_it_comes(server, site, tmp_path):
    (tmp_path / "local.jsonld").write_text(context("urn:p").body)
    for url, cause in [(site.url + "/late", "404"), (site.put("/plain", Page("{}", "application/json")), "@context"),
                       ((tmp_path / "local.jsonld").as_uri(), "only http")]:
        detail = problem(server.request("POST", "/streams/s", message(url)), 400)["detail"]
        assert "loading remote context failed" in detail and cause in detail
    url = site.put("/late", context("urn:p"))
    eventually(lambda: server.request("POST", "/streams/s", message(url)).status == 200)


def test_a_mapping_in_the_configuration_may_name_a_context(start_server, site, tmp_path):
    (tmp_path / "weir.toml").write_text(f'[streams.s.mapping]\ncontext = "{site.put("/context", context("urn:p"))}"')
    server = start_server("--config", "weir.toml")
    assert server.ok("POST", "/streams/s", '{"v": 1}').json()["triples"] == 1


@pytest.mark.parametrize("is_declared", [False, True])
def test_a_mapping_keeps_its_context_through_a_restart(start_server, site, tmp_path, is_declared):
    url = site.put("/context", context("urn:p"))
    (tmp_path / "weir.toml").write_text(f'[streams.s.mapping]\ncontext = "{url}"' if is_declared else "")
    server = start_server("--config", "weir.toml")
    server.ok("PUT", "/streams/s", "{}" if is_declared else json.dumps({"mapping": {"context": url}}))
    server.kill()
    site.put("/context", Page(status=503))
    server = start_server("--config", "weir.toml")
    server.ok("POST", "/streams/s", '{"time": "2026-01-01", "v": 1}')
    assert "<urn:p> 1" in server.ok("GET", "/streams/s/elements").text
    assert ("the saved copy is used" in server.log()) == is_declared


def test_a_record_that_comes_during_the_start_waits_for_its_mapping(weir, site, tmp_path):
    """The start is held up at the fetch of the mapping's context."""
    page = context("urn:p")
    page.gate = site.gate()
    (tmp_path / "weir.toml").write_text(f'[streams.s.mapping]\ncontext = "{site.put("/context", page)}"')
    with socket.create_server(("127.0.0.1", 0)) as probe:
        address = probe.getsockname()
    command = [weir, "serve", "--memory", "--config", "weir.toml", "--listen", "%s:%d" % address]
    with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.DEVNULL) as process:
        try:
            eventually(lambda: site.count("/context") == 1)
            feeding, asking = (http.client.HTTPConnection(*address, timeout=TIMEOUT) for _ in range(2))
            feeding.request("POST", "/streams/s", '{"v": 1}')
            asking.request("GET", "/health/live")
            assert asking.getresponse().status == 200
            page.gate.set()
            assert json.load(feeding.getresponse()) == {"elements": 1, "triples": 1, "late": 0}
        finally:
            process.terminate()


def assert_refused(server, url):
    for text in [f"LOAD <{url}>", f"ASK {{ SERVICE <{url}> {{}} }}",
                 f"ASK {{ VALUES ?e {{ <{url}> }} SERVICE ?e {{}} }}"]:
        assert "allowed-urls" in problem(server.request("POST", "/sparql", text), 403)["detail"]
    continuous = f"ASK {{ STREAM <s> [NOW] {{}} SERVICE <{url}> {{}} }}"
    assert "allowed-urls" in problem(server.request("PUT", "/queries/q", continuous), 403)["detail"]
    assert "allowed-urls" in problem(server.request("POST", "/streams/s", message(url)), 400)["detail"]
    rows, [warning] = ask(server, f"SELECT * FROM <{url}> {{ ?s ?p ?o }}")
    assert rows == [] and "allowed-urls" in warning
    status = server.ok("PUT", "/queries/named?replace", f"ASK FROM <{url}> {{ STREAM <s> [NOW] {{}} }}").json()
    assert any("allowed-urls" in warning for warning in status["warnings"])


def test_only_allowed_urls_are_reached_also_through_redirects(start_server, site):
    server = start_server("--allowed-url", site.url + "/open/")
    with Site() as other:
        elsewhere = other.put("/open/a", "<urn:s> <urn:p> 1 .")
        closed = site.put("/closed", "<urn:s> <urn:p> 1 .")
        for url in [elsewhere, closed, site.url + "/open/../closed", site.put("/open/out", redirect(elsewhere, 307)),
                    site.put("/open/up", redirect("../closed"))]:
            assert_refused(server, url)
        assert other.requests == [] and site.count("/closed") == 0
    target = site.put("/open/new/a", "<b> <urn:p> 1 .")
    moved = site.put("/open/old", redirect(target, 303))
    assert ask(server, f"SELECT ?s FROM <{moved}> {{ ?s ?p ?o }}") == ([(site.url + "/open/new/b",)], [])


def test_an_empty_list_allows_nothing(start_server, site):
    assert_refused(start_server("--allowed-url", "none"), site.put("/a", "<urn:s> <urn:p> 1 ."))
    assert site.requests == []


def test_limits_on_size_redirects_and_time(start_server, site):
    server = start_server("--memory", "--max-fetch-size", "1KiB")

    def cause(url):
        return problem(server.request("POST", "/sparql", f"LOAD <{url}>"), 502)["detail"]

    server.ok("POST", "/sparql", f"LOAD <{site.put('/fits', ' ' * 1024)}>")
    assert "max-fetch-size" in cause(site.put("/large", " " * 1025))
    packed = Page(gzip.compress(b" " * 9999), headers={"Content-Encoding": "gzip"})
    assert "max-fetch-size" in cause(site.put("/packed", packed))
    assert "redirects more than 5" in cause(site.put("/loop", redirect("/loop"))) and site.count("/loop") == 6
    assert "secret" not in cause(site.url.replace("//", "//me:secret@") + "/none?key=secret")
    server = start_server("--memory", "--fetch-timeout", "50ms")
    assert "fetch-timeout" in cause(site.put("/slow", Page(gate=site.gate())))


def test_a_stop_does_not_wait_for_a_fetch(server, site):
    url = site.put("/slow", Page(gate=site.gate()))
    statuses = []
    senders = [threading.Thread(target=lambda *request: statuses.append(server.request(*request).status), args=request)
               for request in [("POST", "/sparql", f"LOAD <{url}>"), ("POST", "/streams/s", message(url))]]
    for sender in senders:
        sender.start()
    eventually(lambda: site.count("/slow") == 2)
    assert server.stop() == 0
    for sender in senders:
        sender.join()
    assert statuses == [503, 503]


def test_https_needs_a_trusted_certificate(start_server, tmp_path):
    subprocess.run(["openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", "-nodes",
                    "-subj", "/CN=site", "-addext", "subjectAltName=IP:127.0.0.1", "-keyout", "site.pem",
                    "-out", "site.crt"], cwd=tmp_path, check=True, capture_output=True)
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain(tmp_path / "site.crt", tmp_path / "site.pem")
    with Site(tls) as site:
        load = f"LOAD <{site.put('/a', '<urn:s> <urn:p> 1 .')}>"
        assert "certificate" in problem(start_server("--memory").request("POST", "/sparql", load), 502)["detail"]
        trusting = start_server("--memory", "--ca-file", "site.crt")
        trusting.ok("POST", "/sparql", load)
        assert ask(trusting, VALUES)[0] == [("1",)]


def test_run_fetches_graphs_contexts_and_services(weir, tmp_path, site):
    shell = Shell(weir, tmp_path)
    graph = site.put("/graph", f"<urn:s> <urn:at> <{site.put('/sparql', solutions({'n': 'far'}))}> .")
    shell.write({"s.trig": readings(1, 2), "local.jsonld": message(site.put("/context", context("urn:p"))),
                 "once.rq": f"SELECT ?n FROM <{graph}> {{ ?s <urn:at> ?e SERVICE ?e {{ ?x ?y ?n }} }}",
                 "stream.rq": f"SELECT ?n FROM <{graph}> FROM STREAM <s> [ELEMENTS 1] "
                              "{ ?s <urn:v> ?v ; <urn:at> ?e SERVICE ?e { ?x ?y ?n } }"})
    assert rows_of(json.loads(shell("run", "once.rq").stdout)) == [("far",)]
    assert values_of(shell("run", "stream.rq", "--stream", "s=s.trig").stdout) == [(1, "far"), (2, "far")]
    assert rows_of(json.loads(shell("run", "-", "--graph", "local.jsonld", stdin=VALUES).stdout)) == [("x",)]

    site.requests.clear()
    assert shell("check", "once.rq", "stream.rq").stdout == "once.rq: ok\nstream.rq: ok\n"
    assert "--allowed-url" in shell("run", "once.rq", "--allowed-url", "none").stderr
    assert site.requests == []
    refused = shell("run", "stream.rq", "--stream", "s=s.trig", "--allowed-url", graph, code=1).stderr
    assert "SERVICE failed" in refused and "allowed-urls" in refused and site.count("/sparql") == 0
    assert "max-fetch-size" in shell("run", "once.rq", "--max-fetch-size", "5").stderr
    assert "--fetch-timeout" in shell("run", "once.rq", "--fetch-timeout", "soon", code=2).stderr
