"""`weir demo`, and the route that checks a query."""

from conftest import IN_CLUSTER
from server_support import LEVELS, bearer, eventually, problem


def test_the_city_has_a_past_and_every_query_goes_on(start_demo, tmp_path):
    demo = start_demo("--read-token", "token-of-a-reader", env={"WEIR_DATA": "precious"})

    def queries():
        return demo.ok("GET", "/queries", headers=bearer("token-of-a-reader")).json()

    first = queries()
    assert {query["language"] for query in first} == {"sparql", "tequila", "xalib"}
    assert all(query["warnings"] == [] for query in first)
    assert {query["name"]: query["reports"] for query in first}["traffic"] > 100
    assert {query["name"]: query["streams"] for query in first}["hotspots"] == ["offences"]
    eventually(lambda: all(now["rows"] > then["rows"] for now, then in zip(queries(), first)))
    assert demo.stop() == 0
    assert IN_CLUSTER or [file.name for file in tmp_path.iterdir()] == ["server0.log"]


def test_a_second_run_on_the_same_data_adds_nothing_twice(start_demo):
    demo = start_demo("--data", "city")
    demo.ok("PUT", "/queries/traffic?replace=true", LEVELS)
    triples = demo.ok("GET", "/graphs?format=nquads").text
    assert demo.stop() == 0
    demo = start_demo("--data", "city")
    assert sorted(demo.ok("GET", "/graphs?format=nquads").text.splitlines()) == sorted(triples.splitlines())
    assert demo.ok("GET", "/queries/traffic").json()["text"] == LEVELS
    assert [stream["late"] for stream in demo.ok("GET", "/streams").json()] == [0] * 5


def test_checking_a_query_gives_its_faults_and_registers_nothing(server):
    verdict = server.ok("POST", "/check", "ASK\nFROM STREAM <s> [RANGE 10] { ?s ?p ?o }").json()
    assert (verdict["result"], verdict["continuous"]) == ("boolean", True)
    assert [(each["line"], each["column"]) for each in verdict["warnings"]] == [(2, 24)]
    assert "?s ?p ?o" in str(verdict["plan"])
    assert server.ok("POST", "/check?language=tequila", "get { ?s ?p ?o }").json()["result"] == "graph"
    assert problem(server.request("POST", "/check", "SELECT * { WINDOW <w> { ?s ?p ?o } }"), 400)["line"] == 1
    assert server.ok("GET", "/queries").json() == server.ok("GET", "/streams").json() == []
