"""rdflib as a client, through its SPARQL store."""

from datetime import date

import pytest
from rdflib import Dataset, Graph, Literal, Namespace
from rdflib.graph import DATASET_DEFAULT_GRAPH_ID
from rdflib.plugins.stores.sparqlstore import SPARQLUpdateStore

EX = Namespace("http://example.org/")


def store_on(server, **options):
    return SPARQLUpdateStore(server.url + "/sparql", server.url + "/sparql", **options)


@pytest.mark.parametrize("named", [True, False])
@pytest.mark.parametrize("options", [{}, {"method": "POST", "returnFormat": "json"}, {"method": "POST_FORM"}])
def test_a_graph_is_changed_and_queried(server, named, options):
    graph = Graph(store_on(server, context_aware=named, **options), EX.rivers)
    labels = {Literal('Écluse "7"\nnord', lang="fr"), Literal(date(2026, 3, 1))}
    for label in labels:
        graph.add((EX.lock, EX.label, label))
    graph.add((EX.lock, EX.level, Literal(2)))
    assert set(graph.objects(EX.lock, EX.label)) == labels

    graph.update("DELETE { ?s ex:level ?n } INSERT { ?s ex:level ?m } WHERE { ?s ex:level ?n BIND(?n * 3 AS ?m) }",
                 initNs={"ex": EX})
    graph.remove((EX.lock, EX.label, None))
    assert len(graph) == 1
    assert (EX.lock, EX.level, Literal(6)) in graph
    assert [row.n.value for row in graph.query("SELECT ?n { ?s ?p ?n }", initBindings={"s": EX.lock})] == [6]


def test_graphs_of_a_dataset(server):
    dataset = Dataset(store_on(server))
    dataset.graph(EX.a).add((EX.s, EX.p, EX.o))
    dataset.graph(EX.b)
    assert {EX.a, EX.b} <= set(dataset.store.contexts())
    dataset.remove_graph(EX.a)
    assert set(dataset.store.contexts()) == {EX.b}


def test_a_running_query_sees_a_transaction_once_it_is_committed(server):
    graph = Graph(store_on(server, autocommit=False), DATASET_DEFAULT_GRAPH_ID)
    server.ok("PUT", "/queries/q", "SELECT ?name { STREAM <s> [ELEMENTS 1] { ?gauge ?p ?o } ?gauge ?q ?name }")
    graph.add((EX.gauge, EX.name, Literal("Old Ford")))
    graph.set((EX.gauge, EX.name, Literal("New Ford")))
    server.ok("POST", "/streams/s", f"<{EX.gauge}> <urn:level> 1 .")
    assert server.ok("GET", "/queries/q/results").text == ""
    graph.commit()
    server.ok("POST", "/streams/s", f"<{EX.gauge}> <urn:level> 2 .")
    [report] = server.ok("GET", "/queries/q/results").lines()
    assert [row["name"]["value"] for row in report["results"]["bindings"]] == ["New Ford"]
