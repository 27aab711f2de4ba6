"""Tequila and XaLib through the commands and the server."""

import json
import re
import shutil
import subprocess
from pathlib import Path

import pytest
import rdflib

from command_line import ROOT, Shell
from conftest import TIMEOUT
from server_support import LEVELS, eventually, level_of, problem, readings

PAPERS = ROOT.parent / "shared/papers/queries"
RDF = "prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> "
EX = rdflib.Namespace("http://www.example.org/term#")
PREFIXES = f"{RDF} prefix ex: <{EX}> "
WALK = RDF + "{} import 'lists.tql' get {{ ?trip <urn:route> ?list. use rdf:list(?list) }}"
CYCLE = RDF + "<urn:t> <urn:route> <urn:c> . <urn:c> rdf:first 1 ; rdf:rest <urn:c> ."
ROWS = "var _o = new Var('o'); q = {Select: [_o], Where: [In('<urn:a>', 7, _o)]}"


@pytest.fixture
def shell(weir, tmp_path):
    return Shell(weir, tmp_path)


def graph_of(text):
    return rdflib.Graph().parse(data=text, format="turtle")


def items_of(graph):
    """Of the list that ex:a is."""
    items, cell = [], graph.value(EX.a, EX["is"])
    while cell != rdflib.RDF.nil:
        items.append(next(graph.objects(cell, rdflib.RDF.first)))
        cell = next(graph.objects(cell, rdflib.RDF.rest))
    return items


@pytest.fixture
def listing(shell):
    if not PAPERS.is_dir():
        pytest.skip("the papers' listings are not here")

    def run(name, data, main=None):
        shell.write({"data.ttl": PREFIXES + data, "main.tql": f"{PREFIXES} import 'tequila-{name}.tql' {main}"})
        shutil.copy(PAPERS / f"tequila-{name}.tql", shell.folder)
        return graph_of(shell("run", "main.tql" if main else f"tequila-{name}.tql", "--graph", "data.ttl").stdout)
    return run


def test_listing_1_finds_an_author_with_what_there_is(listing):
    author = 'ex:r ex:name "Milan Rufus" . '
    others = 'ex:o ex:name "Other" ; ex:born ex:x . ex:b3 ex:author ex:o .'
    for more in ["", "ex:r ex:born ex:place . ex:b1 ex:author ex:r . ex:b2 ex:author ex:r ."]:
        assert set(listing("library", author + more + others)) == set(graph_of(PREFIXES + author + more))


def test_listing_2_selects_a_collection(listing):
    found = listing("list", "ex:a ex:is (1 2 3) . ex:b ex:is (4) .", "get { ex:a ex:is ?l. use rdf:list(?l) }")
    assert len(found) == 7 and [item.value for item in items_of(found)] == [1, 2, 3]


@pytest.mark.parametrize("entries, items", [("; rdf:_1 ex:x ; rdf:_2 ex:y ; rdf:_3 ex:z", "xyz"), ("", "")])
def test_listing_3_turns_a_bag_into_a_collection(listing, entries, items):
    found = listing("convert", f"ex:bag a rdf:Bag {entries} .",
                    "get { use ex:convert(ex:bag, ?l) construct ex:a ex:is ?l. }")
    assert len(found) == 1 + 2 * len(items)
    assert items_of(found) == [EX[item] for item in items]


@pytest.mark.parametrize("data, greatest", [("ex:a ex:v 3, 10 . ex:b ex:v 9, -1 .", 10), ("", "none")])
def test_listing_4_finds_the_greatest(listing, data, greatest):
    assert [value.value for value in listing("max", data, "get { use tql:max() }").objects()] == [greatest]


@pytest.mark.parametrize("page, extension", [("tequila.md", "tql"), ("xalib.md", "xalib")])
def test_the_manual(shell, page, extension):
    """Each query runs on the data and the stream last shown, and prints the block after it."""
    blocks = re.findall(r"^```(\w+)\n(.*?)^```", (ROOT / "docs" / page).read_text(), re.MULTILINE | re.DOTALL)
    queries = 0
    for (kind, text), (_, printed) in zip(blocks, blocks[1:]):
        if kind in ("turtle", "trig"):
            shell.write({"data.ttl" if kind == "turtle" else "stream.trig": text})
        elif kind in ("tequila", "xalib"):
            shell.write({f"example.{extension}": text})
            stream = ["--stream", "trips=stream.trig"] if "<trips>" in text else []
            done = shell("run", f"example.{extension}", "--graph", "data.ttl", *stream)
            assert (done.stdout, done.stderr) == (printed, "")
            queries += 1
    assert queries >= 2


def test_the_manuals_program(server, shell):
    program = re.search(r"^```js\n(.*?)^```", (ROOT / "docs/xalib.md").read_text(), re.MULTILINE | re.DOTALL)[1]
    shell.write({"weir.mjs": server.ok("GET", "/weir.js").text,
                 "main.mjs": program.replace("http://127.0.0.1:8175", server.url)})
    with subprocess.Popen(["node", "main.mjs"], cwd=shell.folder, stdout=subprocess.PIPE, text=True) as node:
        try:
            eventually(lambda: server.ok("GET", "/queries").json() or node.poll() is not None)
            server.ok("POST", "/streams/trips", "<urn:t> <urn:delay> 9 .")
            assert [node.stdout.readline() for _ in range(2)] == ["[]\n", "[ { trip: '<urn:t>', minutes: 9 } ]\n"]
        finally:
            node.kill()


def test_commands(shell):
    (shell.folder / "more").mkdir()
    shell.write({"q.xalib": ROWS.encode("utf-16"), "more/own.tql": "<urn:own>() { construct 1. }", "c.ttl": CYCLE,
                 "q.tql": "import 'own.tql'\nget { use <urn:own>() }", "walk.tql": WALK.format("")})
    assert json.loads(shell("run", "q.xalib").stdout) == {"rows": [{"o": "<urn:a>"}, {"o": 7}]}
    assert shell("run", "-", "--language", "xalib", "--format", "csv", stdin=ROWS).stdout == "o\nurn:a\n7\n"
    assert shell("check", "q.tql", code=1).stderr.startswith('q.tql:1:1: error: there is no file "own.tql"')
    assert shell("check", "q.tql", "q.xalib", "more/own.tql", "--library", "more").stdout.count(": ok") == 3
    assert "Pattern ?trip <urn:route> ?list at line 1" in shell("check", "walk.tql", "--explain").stdout
    shell("run", "more/own.tql", code=1)
    shell("run", "q.tql", "--language", "prolog", code=2)
    for flags, limit in [(["--max-steps", "500"], "max-steps"), (["--max-query-memory", "4MiB"], "max-query-memory")]:
        error = shell("run", "walk.tql", "--graph", "c.ttl", *flags, code=1).stderr
        assert re.fullmatch(rf"walk.tql: error: .*{limit}, in the pattern <.*#list> at line \d+ of lists.tql\n", error)


def test_one_shot_queries(server):
    for body in [ROWS, "q={Select: [], Where: []}", "_x=Var('x'); {Select: [], Where: []}"]:
        reply = server.ok("POST", "/sparql?language=xalib", body, {"Content-Type": "application/x-www-form-urlencoded"})
        assert reply.headers["Content-Type"] == "application/json" and reply.json()["rows"]
    built = server.ok("GET", "/sparql?language=Tequila&query=get%7Bconstruct+%3Ca%3E+%3Cb%3E+1%7D")
    assert built.text == "<a> <b> 1 .\n"
    error = problem(server.request("POST", "/sparql?language=tequila", "get {\n ?s ?p }"), 400)
    assert (error["line"], error["column"]) == (2, 8)
    update = server.request("POST", "/sparql?language=tequila", "CLEAR ALL",
                            {"Content-Type": "application/sparql-update"})
    assert "has no updates" in problem(update, 400)["detail"]
    assert "Stream:" in problem(server.request("POST", "/queries?language=xalib", ROWS), 400)["detail"]
    assert "export class Var" in server.ok("GET", "/weir.d.ts").text


def test_imports_stay_inside_the_library(start_server, tmp_path):
    library = tmp_path / "library"
    (library / "folder").mkdir(parents=True)
    (tmp_path / "secret.tql").write_text("<urn:f>() { construct 'secret'. }")
    (library / "folder/f.tql").write_text("<urn:f>() { construct 'mine'. }")
    (library / "up.tql").write_text("import '../secret.tql'")
    (library / "link.tql").symlink_to(tmp_path / "secret.tql")
    server = start_server("--library", library)

    def ask(name):
        return server.request("POST", "/sparql?language=tequila", f"import '{name}' get {{ use <urn:f>() }}")
    assert '"mine"' in ask("folder/../folder/f.tql").text
    for name in ["../secret.tql", "../missing.tql", tmp_path / "secret.tql", "folder/../../secret.tql",
                 "up.tql", "link.tql"]:
        assert "outside the folder of the setting library" in problem(ask(name), 400)["detail"]
    assert "is not a file" in problem(ask("folder"), 400)["detail"]
    assert "not the name of a file" in problem(ask(r"folder/f.tql\u0000"), 400)["detail"]


def test_a_query_that_never_ends_harms_nothing_else(start_server):
    server = start_server("--max-steps", "3000000")
    server.ok("PUT", "/queries/walk?language=tequila", WALK.format("FROM STREAM <gauges> [ELEMENTS 1]"))
    server.ok("PUT", "/queries/levels", LEVELS)
    server.ok("PUT", "/graphs", CYCLE)
    assert "max-steps" in problem(server.request("POST", "/sparql?language=tequila", WALK.format("")), 422)["detail"]
    server.ok("POST", "/streams/gauges", readings([1, 2]))
    assert [level_of(report) for report in server.ok("GET", "/queries/levels/results").lines()] == [1, 2]
    server.ok("POST", "/streams/gauges/progress?through=2")
    status = server.ok("GET", "/queries/walk").json()
    assert (status["language"], status["state"]) == ("tequila", "failed") and "#list> at line" in status["error"]


def test_tequila_publishes_to_c_sparql_across_a_restart(start_server, tmp_path):
    (tmp_path / "library").mkdir()
    (tmp_path / "library/stops.tql").write_text(
        "import 'lists.tql' <urn:stops>(?l, ?n) { use <urn:weir:library:length>(?l, ?n) }")
    server = start_server("--library", "library")
    server.ok("POST", "/queries?language=tequila", """REGISTER STREAM routes AS FROM STREAM <trips> [RANGE 2s STEP 1s]
        import "stops.tql"
        get { match ?trip <urn:route> ?list. use <urn:stops>(?list, ?n) construct ?trip <urn:stops> ?n. }""")
    server.ok("POST", "/queries", """REGISTER QUERY total AS SELECT (SUM(?n) AS ?level)
        FROM STREAM <routes> [RANGE 1 SEC TUMBLING] WHERE { ?trip <urn:stops> ?n }""")
    server.ok("POST", "/streams/trips?time=500", "<urn:a> <urn:route> (1 2 3) .")
    server.ok("POST", "/streams/trips?time=1500", "<urn:b> <urn:route> (1 2) .")
    server.kill()
    shutil.rmtree(tmp_path / "library")
    server = start_server()
    server.ok("POST", "/streams/trips/progress?through=3000")
    assert [level_of(report) for report in server.ok("GET", "/queries/total/results").lines()] == [3, 5, 2]


def test_node_subscribes_through_the_module(start_server):
    token = "a-token-that-is-long-enough"
    server = start_server("--admin-token", token)
    with subprocess.Popen(["timeout", str(TIMEOUT), "node", Path(__file__).parent / "client_test.mjs",
                           server.url, token],
                          stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as node:
        assert node.stdout.readline() == "restart\n"
        server.kill()
        start_server("--admin-token", token, "--listen", server.url.removeprefix("http://"))
        node.communicate("go on\n")
    assert node.returncode == 0
