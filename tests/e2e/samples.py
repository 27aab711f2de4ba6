"""One small graph in each input format."""

import json
from typing import NamedTuple

EX = "http://example.org/"
INTEGER = "http://www.w3.org/2001/XMLSchema#integer"
NAME = "Écluse à 5 €"
NOTE = "crue\nsévère"

# The graph, as sorted lines of N-Triples.
TRIPLES = [f'<{EX}écluse> <{EX}level> "3"^^<{INTEGER}> .',
           f'<{EX}écluse> <{EX}name> "{NAME}"@fr .',
           f'<{EX}écluse> <{EX}note> "crue\\nsévère" .']

LINES = "".join(line + "\n" for line in TRIPLES)
PREFIX = f"@prefix : <{EX}> .\n"
PROPERTIES = f':écluse :level 3 ;\n  :name "{NAME}"@fr ;\n  :note """{NOTE}""" .\n'

RDF_XML = f"""<?xml version="1.0" encoding="UTF-8"?>
<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="{EX}">
  <rdf:Description rdf:about="{EX}écluse">
    <level rdf:datatype="{INTEGER}">3</level>
    <name xml:lang="fr">{NAME}</name>
    <note>{NOTE}</note>
  </rdf:Description>
</rdf:RDF>
"""

JSON_LD = {"@context": {"@vocab": EX}, "@id": EX + "écluse", "level": 3, "name": {"@value": NAME, "@language": "fr"},
           "note": NOTE}

RDF_JSON = {EX + "écluse": {EX + "level": [{"type": "literal", "value": "3", "datatype": INTEGER}],
                            EX + "name": [{"type": "literal", "value": NAME, "lang": "fr"}],
                            EX + "note": [{"type": "literal", "value": NOTE}]}}


class Sample(NamedTuple):
    extension: str
    media_type: str
    text: str


def json_text(value: object) -> str:
    return json.dumps(value, ensure_ascii=False, indent=2) + "\n"


SAMPLES = [
    Sample("ttl", "text/turtle", PREFIX + PROPERTIES),
    Sample("trig", "application/trig", f"{PREFIX}:g {{\n{PROPERTIES}}}\n"),
    Sample("nt", "application/n-triples", LINES),
    Sample("nq", "application/n-quads", LINES.replace(" .\n", f" <{EX}g> .\n")),
    Sample("rdf", "application/rdf+xml", RDF_XML),
    Sample("jsonld", "application/ld+json", json_text(JSON_LD)),
    Sample("rj", "application/rdf+json", json_text(RDF_JSON)),
]
