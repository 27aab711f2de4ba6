"""The queries of the C-SPARQL and CQELS papers, on data small enough to work out what each must report."""

import json

import pytest

from command_line import ROOT, Shell, at, reports_of, rows_of, trig

QUERIES = ROOT.parent / "shared/papers/queries"
pytestmark = pytest.mark.skipif(not QUERIES.is_dir(), reason="../shared/papers/queries is missing")

MINUTE = 60
PREFIXES = """
@prefix : <x:> . @prefix c: <http://linkedurbandata.org/city#> . @prefix t: <http://linkedurbandata.org/traffic#> .
@prefix lv: <http://deri.org/floorplan/> . @prefix dc: <http://purl.org/dc/elements/1.1/> .
@prefix foaf: <http://xmlns.com/foaf/0.1/> . @prefix dcterms: <http://purl.org/dc/terms/> .
@prefix swrc: <http://swrc.ontoware.org/ontology#> .
"""
CITY = """
:north c:contains :ash, :birch . :south c:contains :cedar .
:g1 c:placedIn :ash . :g2 c:placedIn :birch . :g3 c:placedIn :cedar .
:ash c:hasCapacity 3 . :birch c:hasCapacity 5 .
:camera c:placedAt :light . :light c:crossing :ash .
"""
CONFERENCE = """
lv: { :r1 lv:name "Room 1" ; lv:connected :r2 . :r2 lv:name "Room 2" ; lv:connected :r1 . :r3 lv:name "Room 3" }
:ann foaf:name "AUTHORNAME" . :bob foaf:name "Bob" . :eve foaf:name "Eve" .
:paper1 dc:creator :ann, :bob ; dcterms:partOf :proceedings . :proceedings swrc:editor :eve .
:paper2 dc:creator :ann, :bob, :cy .
"""
TOLLGATES = "www.uc.eu/tollgates.trdf"


def passages(*events):
    return [(minutes * MINUTE, f":{device} t:registers :car{n}") for n, (minutes, device) in enumerate(events)]


DISTRICT_TRAFFIC = {TOLLGATES: passages((1, "g1"), (2, "g2"), (3, "g3"), (7, "g3"))}
DISTRICT_COUNTS = [
    (5 * MINUTE, [("x:north", "2"), ("x:south", "1")]),
    *((minute * MINUTE, [("x:north", "2"), ("x:south", "2")]) for minute in range(10, 31, 5)),
    (35 * MINUTE, [("x:south", "1")]),
]


@pytest.fixture
def run(weir, tmp_path):
    def run(query, static, streams, *flags):
        shell = Shell(weir, tmp_path)
        shell.write({"static.trig": PREFIXES + static})
        for n, (name, elements) in enumerate(streams.items()):
            shell.write({f"{n}.trig": PREFIXES + trig(*elements)})
            flags += ("--stream", f"{name}={n}.trig")
        return shell("run", QUERIES / f"{query}.rq", "--graph", "static.trig", *flags).stdout

    return run


def graphs_of(text):
    """Turns JSON-LD elements into pairs of a time and sorted triples."""
    return [(element["http://www.w3.org/ns/prov#generatedAtTime"][0]["@value"],
             sorted((node["@id"], predicate, value.get("@id") or value["@value"])
                    for node in element["@graph"] for predicate in node.keys() - {"@id"} for value in node[predicate]))
            for element in map(json.loads, text.splitlines())]


def test_cars_per_tollgate_in_the_last_ten_minutes(run):
    traffic = {TOLLGATES: passages((0.5, "g1"), (0.75, "g1"), (1.5, "g2"))}
    assert reports_of(run("c-sparql-tollgates", "", traffic, "--until", at(20 * MINUTE))) == [
        (1 * MINUTE, [("x:g1", "2")]),
        *((minute * MINUTE, [("x:g1", "2"), ("x:g2", "1")]) for minute in range(2, 11)),
        (11 * MINUTE, [("x:g2", "1")]),
        (12 * MINUTE, []),
    ]


def test_cars_per_district(run):
    assert reports_of(run("c-sparql-districts", CITY, DISTRICT_TRAFFIC, "--until", at(35 * MINUTE))) == DISTRICT_COUNTS


def test_cars_per_district_as_a_stream(run):
    text = run("c-sparql-stream", CITY, DISTRICT_TRAFFIC, "--until", at(35 * MINUTE), "--format", "jsonld")
    entering = "http://linkedurbandata.org/traffic#has-entering-cars"
    assert graphs_of(text) == [(at(time), [(district, entering, count) for district, count in rows])
                               for time, rows in DISTRICT_COUNTS]


def test_streets_over_four_fifths_of_their_capacity(run):
    # Ash Street passes 2.4 only with the camera's car. Birch Street reaches 4, and does not pass it.
    traffic = {TOLLGATES: passages((1, "g1"), (2, "g1"), *[(3, "g2")] * 4, (6, "g1")),
               "www.uc.eu/cameras.trdf": passages((4, "camera"))}
    reports = reports_of(run("c-sparql-full-streets", CITY, traffic))
    assert reports == [(5 * MINUTE, [("x:ash", "3")]), (10 * MINUTE, [])]


def test_streets_with_more_than_five_sensors(run):
    sensors = "[] c:placedIn :ash . " * 6 + "[] c:placedIn :birch . " * 5
    assert rows_of(json.loads(run("c-sparql-sensors", sensors, {}))) == [("x:ash", "6")]


@pytest.mark.parametrize("query, sightings, expected", [
    # Where the author has just been seen.
    ("cqels-1", "1 ann r1, 2 bob r2, 3 ann r2", [(1, [("Room 1",)]), (3, [("Room 2",)])]),
    # Who arrives next door to someone seen in the last 3 s. Eve misses Ann, and Ann then just misses Bob.
    ("cqels-2", "1 ann r1, 2 bob r2, 3 cy r3, 4.5 eve r2, 5 ann r1",
     [(2, [("x:bob", "x:ann")]), (5, [("x:ann", "x:eve")])]),
    # Where the author meets a co-author seen in the last 5 s: Bob once for each paper, not Eve, not Bob later, and Cy.
    ("cqels-3", "1 bob r1, 2 ann r1, 3 eve r2, 4 ann r2, 10 ann r1, 11 cy r2, 12 ann r2",
     [(2, [("Room 1",), ("Room 1",)]), (12, [("Room 2",)])]),
    # The editor of the author's paper, seen next door in the last 15 s.
    ("cqels-4", "1 eve r2, 1.5 bob r2, 2 ann r1, 3 ann r3, 20 ann r1", [(2, [("Eve",)])]),
    # How many co-authors were next door in the last 30 s. Bob leaves the window at 31 s.
    ("cqels-5", "1 bob r2, 2 cy r2, 2.5 eve r2, 3 ann r1",
     [(3, [("x:r2", "Room 2", "2")]), (31, [("x:r2", "Room 2", "1")])]),
])
def test_cqels_at_a_conference(run, query, sightings, expected):
    rfid = [(float(time), f":{person} lv:detectedAt :{room}")
            for time, person, room in map(str.split, sightings.split(","))]
    assert reports_of(run(query, CONFERENCE, {"http://deri.org/streams/rfid": rfid}, "--until", at(60))) == expected


def test_cqels_joins_four_windows(run):
    # :a links L1 to L2, and :b links L1 to L3 through the object that it shares with :a. :c shares none.
    streams = {"L1": [(1, ":a :p :shared"), (2, ":b :p :shared . :c :p :other")],
               "L2": [(1, ":a :q :two")],
               "L3": [(2.5, ":b :r :three . :c :r :unmatched")]}
    streams = {f"http://deri.org/streams/{name}": elements for name, elements in streams.items()}
    assert graphs_of(run("cqels-joins", "", streams, "--format", "jsonld", "--until", at(60))) == [
        (at(3), [("x:a", "x:q", "x:two"), ("x:b", "x:r", "x:three")])]
