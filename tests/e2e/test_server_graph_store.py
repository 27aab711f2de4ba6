"""Direct identification, new graphs and forms at /graphs."""

from urllib.parse import urlsplit

from server_support import problem

TRIPLE = "<urn:a> <urn:p> <urn:b> .\n"
TURTLE = {"Content-Type": "text/turtle"}
NTRIPLES = {"Accept": "application/n-triples"}
MULTIPART = {"Content-Type": 'multipart/form-data; boundary="Cut"'}


def form(*parts):
    """Each part is a file name, further header lines and a text."""
    return "".join(f'--Cut\r\nContent-Disposition: form-data; name="file"; filename="{name}"\r\n{headers}\r\n{text}\r\n'
                   for name, headers, text in parts) + "--Cut--\r\n"


def test_a_path_names_the_graph_of_its_url(server):
    assert server.ok("PUT", "/graphs/rivers/a%20b", TRIPLE).status == 201
    assert server.ok("GET", f"/graphs?graph={server.url}/graphs/rivers/a%2520b", headers=NTRIPLES).text == TRIPLE
    assert server.ok("POST", "/graphs/rivers/a%20b", "<urn:a> <urn:p> 2 .").status == 204
    assert len(server.ok("GET", "/graphs/rivers/a%20b?format=ntriples").text.splitlines()) == 2
    assert server.ok("HEAD", "/graphs/rivers/a%20b").text == ""
    assert server.request("HEAD", "/graphs/rivers").status == 404
    problem(server.request("DELETE", "/graphs/rivers/a%20b?default"), 400)
    problem(server.request("PUT", "/graphs/a|b", TRIPLE), 400)
    server.ok("DELETE", "/graphs/rivers/a%20b")
    problem(server.request("GET", "/graphs/rivers/a%20b"), 404)


def test_posting_triples_to_the_store_makes_a_graph(server):
    replies = [server.ok("POST", path, TRIPLE, TURTLE) for path in ["/graphs", "/graphs/"]]
    assert len({reply.headers["Location"] for reply in replies}) == 2
    for reply in replies:
        assert reply.status == 201
        assert server.ok("GET", urlsplit(reply.headers["Location"]).path, headers=NTRIPLES).text == TRIPLE
    assert server.ok("POST", "/graphs", "", TURTLE).status == 204
    assert server.ok("GET", "/graphs?default", headers=NTRIPLES).text == ""


def test_posting_what_may_have_graphs_merges_into_the_dataset(server):
    for body, headers in [(TRIPLE, {}), (TRIPLE, {"Content-Type": "application/trig"}),
                          (form(("a.ttl", "", TRIPLE)), MULTIPART)]:
        assert server.ok("POST", "/graphs", body, headers).status == 204
        assert server.ok("GET", "/graphs?format=nquads").text == TRIPLE
        server.ok("DELETE", "/graphs")


def test_each_part_of_a_form_is_a_document(server):
    server.ok("PUT", "/graphs?default", TRIPLE)
    parts = form(("a.nt", "", '_:b <urn:p> "1" .'),
                 ("b", "Content-Type: text/turtle; charset=iso-8859-1\r\n", '_:b <urn:p> """é\n--Cutting""" .'))
    server.ok("PUT", "/graphs?default", parts.encode("latin-1"), MULTIPART)
    rows = server.ok("POST", "/sparql", "SELECT * { ?s ?p ?o } ORDER BY ?o").json()["results"]["bindings"]
    assert [row["o"]["value"] for row in rows] == ["1", "é\n--Cutting"]
    assert rows[0]["s"] != rows[1]["s"]


def test_a_bad_form_loads_nothing(server):
    good = ("a.ttl", "", TRIPLE)
    for body, headers, status, cause in [
        (form(good, ("b.ttl", "", "broken")), MULTIPART, 400, "'b.ttl'"),
        (form(good, ("b.trig", "", "<urn:g> { <urn:a> <urn:p> 1 }")), MULTIPART, 400, "<urn:g>"),
        (form(good, ("b.png", "Content-Type: image/png\r\n", "")), MULTIPART, 415, "'b.png'"),
        (form(good, ("b", "Content-Transfer-Encoding: base64\r\n", "")), MULTIPART, 400, "base64"),
        (form(good, good).removesuffix("--Cut--\r\n"), MULTIPART, 400, "closing line"),
        (form(good), {"Content-Type": "multipart/form-data"}, 400, "boundary"),
    ]:
        assert cause in problem(server.request("POST", "/graphs?default", body, headers), status)["detail"]
    assert server.ok("GET", "/graphs?format=nquads").text == ""


def test_a_load_answers_with_its_warnings(server):
    document = '{"@id": "urn:a", "urn:p": 1, "unmapped": 2}'
    for status in [201, 200]:
        reply = server.ok("PUT", "/graphs?graph=urn:g", document, {"Content-Type": "application/ld+json"})
        assert reply.status == status and "unmapped" in reply.json()["warnings"][0]
    assert "Location" not in server.ok("POST", "/graphs", document, {"Content-Type": "application/ld+json"}).headers
