"""SERVICE, once and in registered queries, and what such queries keep of a fetched graph."""

import threading

import pytest

from command_line import at, trig
from conftest import IN_CLUSTER
from remote_site import Page, Site, ask, rows_in, solutions
from server_support import eventually, problem

PEOPLE = """PREFIX : <urn:>
:a :name "Ann"@en ; :knows :b, [ :name "x\\"\\n" ] ; :age 30 . :b :name "Bo" ; :knows :c ; :list (1 2.5) .
:c :name "Cy" ; :age 40 . :g { :a :in :g }"""


@pytest.fixture
def site():
    with Site() as started:
        yield started


@pytest.fixture
def people(server):
    server.ok("PUT", "/graphs", PEOPLE)
    return server


def test_a_pattern_means_the_same_at_an_endpoint_that_is_the_server_itself(people):
    itself = f"SERVICE <{people.url}/sparql>"
    for pattern in [
        '?s :name "Ann"@en ; :knows [ :name ?n ]', "?s :list (?x 2.5)", "GRAPH ?g { ?s :in ?o }",
        "?s (:knows|^:knows)+/:age ?n FILTER isIRI(?s)", ":a !(:name|:knows|^:x) ?o . :b :knows? ?k . :b :knows* ?l",
        "{ ?s :age ?n } UNION { ?s :name 'Bo' } OPTIONAL { ?s :knows ?k FILTER(?k IN (:c, :d)) } MINUS { ?s :age 40 }",
        "?s :name ?n FILTER NOT EXISTS { ?s :age ?a FILTER(-?a < (1 - 8) * 5) } "
        "FILTER(!isBlank(?s)) BIND(STRLEN(?n) AS ?l)",
        "VALUES (?s ?u) { (:a UNDEF) (UNDEF true) } ?s :age ?n",
        "SELECT DISTINCT ?s (COUNT(*) AS ?n) { ?s ?p ?o FILTER isIRI(?s) } GROUP BY ?s HAVING(COUNT(*) > 1) "
        "ORDER BY DESC(?n) LIMIT 2 OFFSET 1",
    ]:
        expected = ask(people, f"PREFIX : <urn:> SELECT * {{ {pattern} }}")
        assert expected[0], pattern
        assert ask(people, f"PREFIX : <urn:> SELECT * {{ {itself} {{ {pattern} }} }}") == expected
    nested = f"{itself} {{ " * 12 + "<urn:c> <urn:age> ?n" + " }" * 12
    assert ask(people, f"SELECT * {{ {nested} }}")[0] == [("40",)]


def test_sending_values_along_changes_no_result(people):
    for pattern in [
        "?s :age ?a . # { ?s :name ?n }", "?s :age ?a OPTIONAL { # { ?s :knows :b } BIND(1 AS ?one) }",
        "?s :age ?a MINUS { # { ?s :knows ?k } }", "?s :age ?a FILTER NOT EXISTS { # { ?s :knows ?k } }",
        "VALUES ?s { :a } { VALUES ?k { :c } OPTIONAL { # { ?s :knows ?k } } }",
        "VALUES ?s { :a UNDEF } # { ?s :age ?n }", "?s :age ?a . ?t :age ?b FILTER(?a < ?b) # { ?s :knows/:knows ?t }",
        "?s :age ?a { SELECT ?s { ?s :age ?a . # { ?s :name ?a2 } } }",
        "?s :knows ?k # { ?k :name 'Bo' } # { ?k :knows ?l }",
    ]:
        query = f"PREFIX : <urn:> SELECT * {{ {pattern} }}"
        assert ask(people, query.replace("#", f"SERVICE <{people.url}/sparql>")) == ask(people, query.replace("#", ""))


def test_what_an_endpoint_is_sent(people, site):
    url = site.put("/sparql", solutions({"s": "urn:b", "n": "far"}))
    assert ask(people, f"SELECT ?n {{ ?x <urn:knows> ?s SERVICE <{url}> {{ ?s <urn:p> ?n }} }}")[0] == [("far",)]
    sent = "SELECT * WHERE { VALUES (?s) { (<urn:b>) (<urn:c>) } { ?s <urn:p> ?n . } }"
    assert site.requests == [("GET", "/sparql", sent)]
    for count, is_sent in [(1000, True), (1001, False)]:
        values = " ".join(f"<urn:{n}>" for n in range(count - 1))
        query = f"SELECT ?n {{ VALUES ?s {{ <urn:b> {values} }} SERVICE <{url}> {{ ?s <urn:p> ?n }} }}"
        assert ask(people, query)[0] == [("far",)]
        assert (site.requests[-1][0], "VALUES" in site.requests[-1][2]) == ("POST" if is_sent else "GET", is_sent)
    # This value differs each time that the query is evaluated.
    random = "{ SELECT (COUNT(*) AS ?c) { VALUES ?x { %s } FILTER(RAND() < 0.5) } }" % " ".join(map(str, range(999)))
    assert ask(people, f"SELECT ?n {{ {random} SERVICE <{url}> {{ ?s ?c ?n }} }}")[0] == [("far",)]


def test_results_in_xml(server, site):
    url = site.put("/sparql", Page("""<?xml version="1.0"?><sparql xmlns="http://www.w3.org/2005/sparql-results#">
        <head><variable name="s"/></head><results><result><binding name="s"><bnode>x</bnode></binding>
        <binding name="o"><literal xml:lang="EN"> a &amp; b</literal></binding></result>
        <result><binding name="s"><uri>urn:s</uri></binding>
        <binding name="o"><literal datatype="urn:t">1</literal></binding></result><result/></results></sparql>""",
                                   "application/sparql-results+xml"))
    query = ("SELECT (isBlank(?s) AS ?b) ?o (LANG(?o) AS ?l) (DATATYPE(?o) = <urn:t> AS ?t) "
             f"{{ SERVICE <{url}> {{ ?s ?p ?o }} }}")
    assert ask(server, query)[0] == [("-", "-", "-", "-"), ("false", "1", "", "true"),
                                     ("true", " a & b", "en", "false")]


@pytest.mark.parametrize("page, cause", [
    (Page("out of order", status=500), "500: out of order"), (Page("<html/>", "text/html"), "SPARQL results"),
    (Page('{"boolean": true}'), "SPARQL results"), (Page('{"results": {"bindings": [{"n": 1}]}}'), "line 1"),
    (solutions({"n": 'urn:a"b'}), "not an IRI"), (Page(""), "SPARQL results")])
def test_an_endpoint_that_fails_is_an_error_unless_silent(server, site, page, cause):
    query = f"SELECT ?x ?n {{ VALUES ?x {{ 1 }}\nSERVICE <{site.put('/sparql', page)}> {{ ?s ?p ?n }} }}"
    detail = problem(server.request("POST", "/sparql", query), 502)["detail"]
    assert detail.startswith("line 2, column 1: SERVICE failed") and cause in detail
    rows, [warning] = ask(server, query.replace("SERVICE", "SERVICE SILENT"))
    assert rows == [("1", "-")] and cause in warning


def test_a_variable_endpoint(server, site):
    urls = " ".join(f"<{site.put(f'/{n}', solutions({'n': str(n)}))}>" for n in range(20))
    service = "SERVICE ?e { ?s ?p ?n }"
    for pattern in [f"VALUES ?e {{ {urls} }} {service}", f"{service} VALUES ?e {{ {urls} }}",
                    f"VALUES ?e {{ {urls} }} OPTIONAL {{ {{ {service} }} UNION {{ FILTER(false) }} }}",
                    f"VALUES ?e {{ {urls} <{site.url}/none> }} {service} FILTER(?e != <{site.url}/none>)"]:
        assert ask(server, f"SELECT ?e ?n {{ {pattern} }}")[0] == sorted((f"{site.url}/{n}", str(n)) for n in range(20))
    assert site.count("/none") == 0
    directory = site.put("/directory", solutions({"e": site.url + "/7"}))
    assert ask(server, f"SELECT ?n {{ SERVICE <{directory}> {{ ?d ?is ?e }} {service} }}")[0] == [("7",)]
    mixed = f"SELECT ?n {{ VALUES ?e {{ <{site.url}/1> <{site.url}/none> 5 }} SERVICE SILENT ?e {{ ?s ?p ?n }} }}"
    assert ask(server, mixed)[0] == [("-",), ("-",), ("1",)]
    for pattern, cause in [(service, "gives ?e a value"), (f"VALUES ?e {{ 5 }} {service}", "not an http"),
                           (f"SERVICE <{site.url}/1> {{ STREAM <s> [NOW] {{}} }}", "inside SERVICE")]:
        assert cause in problem(server.request("POST", "/sparql", f"ASK {{ {pattern} }}"), 400)["detail"]


def test_an_update_reads_an_endpoint_and_is_applied_once_or_not_at_all(server, site):
    url = site.put("/sparql", solutions({"n": "far"}))
    update = (f"INSERT DATA {{ [] <urn:at> <{url}> }} ;"
              "INSERT { ?s <urn:p> ?n } WHERE { ?s <urn:at> ?e SERVICE ?e { ?x ?y ?n } }")
    problem(server.request("POST", "/sparql", update.replace("/sparql", "/none")), 502)
    server.ok("POST", "/sparql", update)
    assert ask(server, "SELECT ?o { ?s ?p ?o }")[0] == [("far",), (url,)]


class Follower:
    """Feeds the stream s, and reads the query q."""

    def __init__(self, server):
        self.server = server
        self.second = 0
        self.seen = 0

    def feed(self, triples="<urn:s> <urn:v> 1"):
        self.second += 1
        self.server.ok("POST", "/streams/s", trig((self.second, triples)))

    def reports(self):
        lines = self.server.ok("GET", f"/queries/q/results?after={self.seen}").lines()
        self.seen += len(lines)
        return [rows_in(line) for line in lines]

    def step(self, *triples):
        self.feed(*triples)
        self.server.ok("POST", f"/streams/s/progress?through={at(self.second)}")
        return self.reports()

    def warnings(self):
        return " ".join(self.server.ok("GET", "/queries/q").json()["warnings"])


def names(kind, *values):
    if kind == "service":
        return solutions(*({"n": value} for value in values))
    return Page("".join(f"<urn:x> <urn:name> '{value}' ." for value in values))


def query_of(kind, url, operator):
    dataset, block = ("", f"SERVICE <{url}>") if kind == "service" else (f"FROM <{url}>", "")
    window = "STREAM <s> [ELEMENTS 1] { ?s <urn:v> ?v }"
    return f"SELECT {operator} ?n {dataset} {{ {window} {block} {{ ?x <urn:name> ?n }} }}"


@pytest.mark.parametrize("kind", ["service", "graph"])
def test_a_registered_query_keeps_its_answer_through_failures_and_restarts(start_server, site, kind):
    url = site.put("/remote", names(kind, "old"))
    follower = Follower(start_server())
    follower.server.ok("PUT", "/queries/q", query_of(kind, url, "ISTREAM"))
    assert [follower.step() for _ in range(3)] == [[[("old",)]], [], []]
    assert site.count("/remote") in ((1, 2) if IN_CLUSTER else (1,))  # A node that takes a query asks again.

    site.put("/remote", Page(status=503))
    follower.server.kill()
    follower.server = start_server("--fetch-cache-time", "10ms")
    eventually(lambda: "keeps what was last fetched" in follower.warnings())
    assert follower.step() == [] and "status 503" in follower.server.log()

    site.put("/remote", names(kind, "old", "new"))
    eventually(lambda: "last fetched" not in follower.warnings())
    assert follower.server.stop() == 0
    follower.server = start_server("--allowed-url", "none")
    assert follower.step() == [[("new",)]]
    eventually(lambda: "allowed-urls" in follower.warnings())


def test_an_endpoint_that_is_down_refuses_a_registration_unless_silent(start_server, site):
    follower = Follower(start_server("--fetch-cache-time", "10ms"))
    query = query_of("service", site.url + "/remote", "RSTREAM")
    problem(follower.server.request("PUT", "/queries/q", query), 502)
    assert follower.server.ok("GET", "/queries").json() == []
    follower.server.ok("PUT", "/queries/q", query.replace("SERVICE", "SERVICE SILENT"))
    assert follower.step() == [[("-",)]] and "404" in follower.warnings()
    site.put("/remote", names("service", "up"))
    eventually(lambda: follower.step() == [[("up",)]])


def test_a_graph_that_is_stored_later_takes_the_place_of_the_fetched_one(start_server, site):
    follower = Follower(start_server("--fetch-cache-time", "10ms"))
    url = site.url + "/remote"
    follower.server.ok("PUT", "/queries/q", query_of("graph", url, "RSTREAM"))
    assert follower.step() == [[]] and "allowed-urls" in follower.warnings()
    site.put("/remote", names("graph", "both", "fetched"))
    eventually(lambda: follower.step() == [[("both",), ("fetched",)]])
    follower.server.ok("PUT", f"/graphs?graph={url}", names("graph", "both", "stored").body)
    assert follower.step() == [[("both",), ("stored",)]]
    follower.server.kill()
    follower.server = start_server()
    assert follower.step() == [[("both",), ("stored",)]]


def test_only_the_query_that_needs_a_new_endpoint_waits_for_it(start_server, site):
    gate = site.gate()
    slow = site.put("/slow", solutions({"n": "slow"}, gate=gate))
    quick = site.put("/quick", solutions({"n": "quick"}))
    follower = Follower(start_server())
    window = "STREAM <s> [ELEMENTS 1] { ?s <urn:at> ?e }"
    follower.server.ok("PUT", "/queries/q", f"SELECT ISTREAM ?n {{ {window} SERVICE ?e {{ ?x ?y ?n }} }}")
    follower.server.ok("PUT", "/queries/other", f"SELECT RSTREAM ?e {{ {window} }}")
    assert follower.step(f"<urn:s> <urn:at> <{quick}>") == [[("quick",)]]
    assert follower.step(f"<urn:s> <urn:at> <{site.url}/none>") == [] and "404" in follower.warnings()
    for url in [slow, quick]:
        follower.feed(f"<urn:s> <urn:at> <{url}>")
    assert len(follower.server.ok("GET", "/queries/other/results?after=0").lines()) == 4
    follower.server.ok("POST", "/sparql", "INSERT DATA { <urn:a> <urn:b> <urn:c> }")
    assert follower.reports() == [] and "waiting" in follower.warnings() and site.count("/quick") == 1

    follower.server.kill()
    follower.server = start_server()
    threading.Timer(0.1, gate.set).start()
    assert follower.step("<urn:s> <urn:at> 'no endpoint'") == [[("slow",)], [("quick",)]]


def test_a_registered_query_may_name_its_own_server(start_server):
    follower = Follower(start_server("--fetch-cache-time", "10ms"))
    follower.server.ok("PUT", "/queries/q", query_of("service", follower.server.url + "/sparql", "RSTREAM"))
    assert follower.step() == [[]]
    follower.server.ok("PUT", "/graphs?default", names("graph", "own").body)
    eventually(lambda: follower.step() == [[("own",)]])
