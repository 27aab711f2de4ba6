"""Holds the server's answers against its OpenAPI description."""

import json

from jsonschema import Draft202012Validator

from command_line import ROOT

API = json.loads((ROOT / "client/openapi.json").read_text())


def resolved(part):
    if "$ref" not in part:
        return part
    kind, name = part["$ref"].split("/")[2:]
    return API["components"][kind][name]


def members_of(schema):
    schema = resolved(schema)
    return set(schema.get("properties", {})).union(*map(members_of, schema.get("allOf", [])))


def check_answer(method, route, reply):
    """Its status, media type and JSON must be described, and so must each member of the JSON."""
    answers = API["paths"][route][method.lower()]["responses"]
    answer = resolved(answers[str(reply.status) if reply.status < 400 else "default"])
    if "content" not in answer:
        assert reply.text == ""
    elif schema := answer["content"][reply.headers.get_content_type()].get("schema"):
        Draft202012Validator({**schema, "components": API["components"]}).validate(reply.json())
        items, schema = (reply.json(), schema["items"]) if "items" in schema else ([reply.json()], schema)
        if members := members_of(schema):
            assert all(set(item) <= members for item in items), items
