"""The tests of the RDF syntaxes."""
import json
from collections.abc import Iterator
from dataclasses import dataclass

from compare import require, require_same
from endpoint import Endpoint
from manifest import JSON_LD_TESTS, Entry, Files

PROCESSOR_OPTIONS = {"expandContext", "processingMode", "produceGeneralizedRdf", "rdfDirection"}


def check_document(endpoint: Endpoint, file: str, base: str, expected: str, error: str | None) -> None:
    """With an `error`, which may be empty, the document must be refused in those words."""
    endpoint.clear()
    reply = endpoint.send("PUT", "/graphs", file, base=base)
    if error is not None:
        require(reply.status == 400, f"not refused: {reply}")
        require(error.lower() in json.loads(reply.body)["detail"].lower(), f"not refused as '{error}': {reply}")
        require(not endpoint.quads(), "refused, but partly loaded")
        return
    reply.ok()
    if expected:
        require_same(endpoint.quads(), endpoint.files.quads(expected))


def check_rdf(endpoint: Endpoint, entry: Entry) -> None:
    file = entry.action.text
    check_document(endpoint, file, file, entry.result.text, "" if "Negative" in entry.type else None)


@dataclass(frozen=True)
class JsonLdEntry:
    name: str
    for_1_1: bool
    needs_options: bool
    file: str
    base: str
    expected: str
    error: str | None


def json_ld_entries(files: Files) -> Iterator[JsonLdEntry]:
    for test in json.loads(files.read(JSON_LD_TESTS + "toRdf-manifest.jsonld"))["sequence"]:
        options = test.get("option", {})
        file = JSON_LD_TESTS + test["input"]
        yield JsonLdEntry("toRdf/" + test["@id"].removeprefix("#"), options.get("specVersion") == "json-ld-1.1",
                          bool(PROCESSOR_OPTIONS & options.keys()), file, options.get("base", file),
                          JSON_LD_TESTS + test["expect"] if "expect" in test else "", test.get("expectErrorCode"))


class RefusedByName(Exception):
    """A document for JSON-LD 1.1 was refused with the advice to declare its version."""


def check_json_ld(endpoint: Endpoint, entry: JsonLdEntry) -> None:
    if entry.for_1_1 and entry.error is None:
        reply = endpoint.send("PUT", "/graphs", entry.file, base=entry.base)
        if reply.status == 400 and '"@version": 1.1' in json.loads(reply.body)["detail"]:
            raise RefusedByName
    check_document(endpoint, entry.file, entry.base, entry.expected, entry.error)
