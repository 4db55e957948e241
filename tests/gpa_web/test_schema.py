import json
import re

import pytest
from django.core.management import call_command

from tests.gpa_web.test_routes import routes
from tests.support.compatibility import COMMITTED, breaks, committed, released, without_prose

TEXT, NUMBER = {"type": "string"}, {"type": "number"}


def ref(name):
    return {"$ref": f"#/components/schemas/{name}"}


def as_json(schema):
    return {"content": {"application/json": {"schema": schema}}}


def kind(name, **fields):
    return {"type": "object", "properties": {"kind": TEXT | {"const": name}, **fields}}


OPERATION = {
    "operationId": "ask",
    "security": [{"token": []}],
    "parameters": [{"name": "since", "in": "query", "schema": TEXT}],
    "requestBody": as_json({"oneOf": [ref("Ask"), kind("other")]}),
    "responses": {"200": as_json(ref("Answer")) | {"headers": {"Location": {}}}},
}
ASK = kind(
    "ask",
    goal=TEXT | {"enum": ["fuel", "cost"], "default": "fuel"},
    flow={"anyOf": [NUMBER | {"maximum": 100}, {"type": "null"}]},
    days={"type": "integer"},
    code=TEXT,
    ends={"type": "array", "prefixItems": [NUMBER, NUMBER]},
)
ANSWER = {
    "type": "object",
    "required": ["description"],
    "properties": {
        "description": TEXT,
        "time": {"type": ["string", "null"], "format": "date-time"},
        "state": TEXT | {"enum": ["queued", "done"]},
        "parts": {"type": "array", "items": ref("Answer")},
        "flows": {"type": "object", "additionalProperties": NUMBER},
        "result": {},
    },
}
SMALL = {"paths": {"/a/": {"post": OPERATION}}, "components": {"schemas": {"Ask": ASK, "Answer": ANSWER}}}
PLACES = {
    "post": "paths /a/ post",
    "ask": "components schemas Ask",
    "asked": "components schemas Ask properties",
    "answer": "components schemas Answer",
    "answered": "components schemas Answer properties",
}


def after(place, value):
    """What breaks if this part of SMALL gets this value, or with None is removed."""
    first, *rest = place.split()
    *steps, last = [int(key) if len(key) == 1 else key for key in (*PLACES.get(first, first).split(), *rest)]
    part = changed = json.loads(json.dumps(SMALL))
    for step in steps:
        part = part[step]
    if value is None:
        del part[last]
    else:
        part[last] = value
    return breaks(without_prose(SMALL), changed)


def test_the_committed_schema_is_current_valid_and_complete(tmp_path):
    call_command("spectacular", "--validate", "--fail-on-warn", "--file", tmp_path / "schema.yaml")
    is_current = (tmp_path / "schema.yaml").read_text() == COMMITTED.read_text()
    assert is_current, "run `make schema`"
    documented = {re.sub(r"\{\w+\}", "1", path) for path in committed()["paths"]}
    undocumented = {path for path in routes() if path.startswith("/api/")} - documented
    assert undocumented == {"/api/v1/", "/api/v1/docs/", "/api/v1/schema/"}


def test_the_schema_breaks_no_client_of_the_released_one():
    schema = committed()
    assert breaks(released(), schema) == []
    del schema["components"]["schemas"]["Error"]["properties"]["code"]
    schema["components"]["schemas"]["BwrSpec"]["required"].append("colour")
    found = " ".join(breaks(released(), schema))
    assert "4XX.code: the field is gone" in found
    assert "body.gas.colour: newly required" in found


@pytest.mark.parametrize(
    ("place", "value", "cause"),
    [
        ("paths /a/", None, "POST /a/: the operation is gone"),
        ("post", None, "POST /a/: the operation is gone"),
        ("post operationId", "tell", "operationId changed"),
        ("post security", [{"cookie": []}], "a way to authenticate is gone"),
        ("post parameters", [], "query since: the parameter is gone"),
        ("post parameters 0 required", True, "query since: newly required"),
        ("post parameters 0", {"name": "X", "in": "header", "required": True}, "header X: newly required"),
        ("post parameters 0 schema", NUMBER, "query since: the type string is gone"),
        ("post requestBody required", True, "body: newly required"),
        ("post requestBody content", {"text/csv": {}}, "the media type application/json is gone"),
        ("post requestBody", as_json(ref("Ask")), "the type object other is gone"),
        ("post responses", {"202": {}}, "200: the status is gone"),
        ("post responses 200 headers", None, "the header Location is gone"),
        ("ask required", ["days"], "body.days: newly required"),
        ("ask additionalProperties", False, "other fields are newly refused"),
        ("asked days", None, "body.days: the field is gone"),
        ("asked days minimum", 1, "body.days: minimum is stricter"),
        ("asked goal enum", ["fuel"], "body.goal: the value cost is gone"),
        ("asked goal default", "cost", "body.goal: the default changed"),
        ("asked flow anyOf 1", None, "body.flow: the type null is gone"),
        ("asked flow anyOf 0 maximum", 99, "body.flow: maximum is stricter"),
        ("asked flow anyOf 0 type", "integer", "body.flow: the type number is gone"),
        ("asked code enum", ["a"], "body.code: the value any other is gone"),
        ("asked code pattern", "^a$", "body.code: the pattern changed"),
        ("asked ends prefixItems 1", TEXT, "body.ends[1]: the type number is gone"),
        ("asked ends prefixItems 1", None, "body.ends: the length changed"),
        ("answer required", [], "200.description: no longer always there"),
        ("answered description", None, "200.description: the field is gone"),
        ("answered description type", ["string", "null"], "200.description: the type null is new"),
        ("answered time format", "date", "200.time: the format changed"),
        ("answered state enum", ["queued", "finished"], "200.state: the value done is gone"),
        ("answered parts items", TEXT, "200.parts[]: the type object is gone"),
        ("answered flows additionalProperties", TEXT, "200.flows[]: the type string is new"),
    ],
)
def test_the_checker_catches_a_break(place, value, cause):
    assert any(cause in found for found in after(place, value))


@pytest.mark.parametrize(
    ("place", "value"),
    [
        ("paths /b/", {"get": OPERATION}),
        ("paths /a/ get", OPERATION),
        ("post parameters", [*OPERATION["parameters"], {"name": "until", "in": "query", "schema": TEXT}]),
        ("post requestBody", as_json({"oneOf": [kind("new"), kind("other"), ASK]})),
        ("post responses 201", {}),
        ("asked note", TEXT),
        ("asked goal enum", ["fuel", "cost", "power"]),
        ("asked days type", ["number", "null"]),
        ("asked flow anyOf 0 maximum", None),
        ("answered more", TEXT),
        ("answer required", ["description", "time"]),
        ("answered time type", "string"),
        ("answered state enum", ["queued", "running", "done"]),
        ("answered result", kind("known")),
    ],
)
def test_the_checker_lets_an_addition_pass(place, value):
    assert after(place, value) == []
