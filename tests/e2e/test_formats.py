"""Every input format as people save it, by file, pipe, HTTP and WebSocket; warnings; and the output formats."""

import gzip
import json
import select

import pytest

from command_line import GENERATED_AT, TIMEOUT, Shell, at, values_of
from samples import EX, LINES, RDF_XML, SAMPLES, TRIPLES
from server_support import WebSocket, problem

EVERYTHING = "CONSTRUCT { ?s ?p ?o } { { ?s ?p ?o } UNION { GRAPH ?g { ?s ?p ?o } } }"

each_format = pytest.mark.parametrize("sample", SAMPLES, ids=lambda sample: sample.extension)


def savings(text):
    windows = "\ufeff" + text.replace("\n", "\r\n")
    return {
        "clean": text.encode(),
        "mark": text.encode("utf-8-sig"),
        "crlf": text.replace("\n", "\r\n").encode(),
        "utf-16le": ("\ufeff" + text).encode("utf-16-le"),
        "utf-16be": ("\ufeff" + text).encode("utf-16-be"),
        "utf-16-unmarked": text.encode("utf-16-le"),
        "unended": text.rstrip("\n").encode(),
        "gzip": gzip.compress(text.encode()),
        "all": gzip.compress(windows.rstrip().encode("utf-16-le")),
    }


@pytest.fixture
def shell(weir, tmp_path):
    shell = Shell(weir, tmp_path)
    shell.write({"all.rq": EVERYTHING})
    return shell


def triples_in_file(shell, name, content):
    shell.write({name: content})
    return sorted(shell("run", "all.rq", "--graph", name, "--format", "ntriples").stdout.splitlines())


def triples_loaded(server, body, headers):
    server.ok("DELETE", "/graphs")
    server.ok("POST", "/graphs", body, headers)
    return sorted(server.ok("POST", "/sparql?format=ntriples", EVERYTHING).text.splitlines())


def triples_fed(server):
    """Takes the stream `s` away, and returns its triples without their graphs' names."""
    quads = server.ok("GET", "/streams/s/elements?format=nquads").text.splitlines()
    server.ok("DELETE", "/streams/s")
    return sorted(quad.rsplit(" ", 2)[0] + " ." for quad in quads if GENERATED_AT not in quad)


@each_format
def test_files_and_pipes_however_saved(shell, sample):
    for how, content in savings(sample.text).items():
        for name in [f"data.{sample.extension}{'.gz' if how == 'gzip' else ''}", "data"]:
            assert triples_in_file(shell, name, content) == TRIPLES, (how, name)
        with shell.start("run", "all.rq", "--graph", "-", "--format", "ntriples") as process:
            output, errors = process.communicate(content, TIMEOUT)
        assert (sorted(output.decode().splitlines()), errors) == (TRIPLES, b""), how


@each_format
def test_bodies_and_messages_however_saved(server, sample):
    for how, content in savings(sample.text).items():
        for headers in [{"Content-Type": sample.media_type}, {}]:
            assert triples_loaded(server, content, headers) == TRIPLES, (how, headers)
            assert server.ok("POST", "/streams/s", content, headers).json() == {"elements": 1, "triples": 3, "late": 0}
            assert triples_fed(server) == TRIPLES, (how, headers)
        with WebSocket(server, "/streams/s/input?ack=true") as socket:
            socket.send(content)
            assert socket.objects(1) == [{"elements": 1, "triples": 3, "late": 0}], how
        assert triples_fed(server) == TRIPLES, how


@each_format
def test_a_code_page_must_be_declared(server, shell, sample):
    legacy = sample.text.encode("cp1252")
    for media_type in [sample.media_type, "text/plain"]:
        assert triples_loaded(server, legacy, {"Content-Type": media_type + "; charset=windows-1252"}) == TRIPLES

    line = sample.text[:sample.text.index("é")].count("\n") + 1
    cause = "the byte 0xE9 is not valid UTF-8"
    error = problem(server.request("POST", "/streams/s", legacy, {"Content-Type": sample.media_type}), 400)
    assert error["line"] == line and error["detail"].startswith(cause)
    shell.write({f"old.{sample.extension}": legacy})
    errors = shell("run", "all.rq", "--graph", f"old.{sample.extension}", code=1).stderr
    assert errors.startswith(f"old.{sample.extension}:{line}:{error['column']}: error: {cause}")


def test_xml_declares_its_own_code_page(server, shell):
    legacy = RDF_XML.replace("UTF-8", "windows-1252").encode("cp1252")
    for name in ["old.rdf", "old.owl", "old.xml"]:
        assert triples_in_file(shell, name, legacy) == TRIPLES
    for media_type in ["application/rdf+xml", "application/xml", "text/xml"]:
        assert triples_loaded(server, legacy, {"Content-Type": media_type}) == TRIPLES


def test_json_lines_are_read_from_a_pipe_as_they_come(shell):
    def line(second):
        return json.dumps({"@id": f"urn:e{second}", GENERATED_AT[1:-1]: at(second), "unmapped": 1,
                           "@graph": {"urn:v": second}}).encode() + b"\n"

    shell.write({"q.rq": "SELECT (COUNT(DISTINCT ?s) AS ?n) { STREAM <s> [ELEMENTS 9] { ?s <urn:v> ?v } }"})
    with shell.start("run", "q.rq", "--stream", "s=-") as process:
        process.stdin.write(line(1) + line(2))
        for second in range(3, 9):
            process.stdin.write(line(second))
            assert select.select([process.stdout], [], [], TIMEOUT)[0]
            assert values_of(process.stdout.readline().decode()) == [(second - 2, str(second - 2))]
        errors = process.communicate(b'\n  {"@id": 5}\n', TIMEOUT)[1].decode().splitlines()
    assert errors[0].startswith("<stdin>: warning: line 1:") and "unmapped" in errors[0]
    assert errors[1].startswith("<stdin>:10:11: error:")


def test_warnings_reach_the_sender(server, shell):
    doubtful = RDF_XML.replace("note>", "rdf:note>")
    warnings = ["line 6: rdf:note is not in the RDF vocabulary, and is read like any other name"]
    answer = {"elements": 1, "triples": 3, "late": 0, "warnings": warnings}
    for body in [doubtful, LINES]:
        assert server.ok("POST", "/streams/s", body, {"Idempotency-Key": "k"}).json() == answer
    with WebSocket(server, "/streams/s/input") as socket:
        socket.send(LINES, doubtful)
        assert socket.objects(1) == [{**answer, "message": 2}]
    shell.write({"d.rdf": doubtful})
    assert shell("run", "all.rq", "--graph", "d.rdf").stderr == f"d.rdf: warning: {warnings[0]}\n"
    assert shell("run", "all.rq", "--graph", "-", stdin=doubtful).stderr == f"<stdin>: warning: {warnings[0]}\n"


def test_an_empty_file_of_static_data_is_warned_of(shell):
    shell.write({"empty.ttl": ""})
    assert shell("run", "all.rq", "--graph", "empty.ttl").stderr == "empty.ttl: warning: there are no triples in it\n"


@pytest.mark.parametrize("name, media_type", [
    ("turtle", "text/turtle"), ("ntriples", "application/n-triples"), ("trig", "application/trig"),
    ("nquads", "application/n-quads"), ("jsonld", "application/ld+json"), ("rdfxml", "application/rdf+xml"),
])
def test_every_graph_format_reads_back(server, shell, name, media_type):
    shell.write({"data.nt": LINES})
    written = shell("run", "all.rq", "--graph", "data.nt", "--format", name).stdout
    assert triples_in_file(shell, "written", written) == TRIPLES
    server.ok("PUT", "/graphs?default", LINES)
    for request in [("GET", "/graphs?default", None), ("POST", "/sparql", f"DESCRIBE <{EX}écluse>")]:
        reply = server.ok(*request, {"Accept": media_type})
        assert reply.headers.get_content_type() == media_type
        assert triples_in_file(shell, "written", reply.text) == TRIPLES


def test_rdf_xml_is_written_only_where_it_fits(server):
    def answer(path, accept):
        return server.request("GET", path, headers={"Accept": accept})

    assert answer("/graphs?default", "application/xml").headers.get_content_type() == "application/rdf+xml"
    assert answer("/graphs?default", "application/xml, */*;q=0.8").headers.get_content_type() == "text/turtle"
    problem(answer("/graphs", "application/rdf+xml"), 406)
    server.ok("PUT", "/graphs?default", "<urn:s> <urn:1> 2 .")
    assert "<urn:1>" in problem(answer("/graphs?default", "application/rdf+xml"), 400)["detail"]
