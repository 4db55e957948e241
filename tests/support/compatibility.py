"""What in an OpenAPI schema would break a client that was written for an earlier one.

`python -m tests.support.compatibility` takes the committed schema as the released one, unless it breaks that.
"""

import json
import math
import sys

import yaml

from tests.support.needs import ROOT

COMMITTED, RELEASED = ROOT / "docs/openapi.yaml", ROOT / "tests/gpa_web/released_api.json"
_PROSE = ("description", "title", "example", "examples", "summary", "tags", "readOnly", "discriminator")
_LOWER = ("minimum", "exclusiveMinimum", "minLength", "minItems", "minProperties")
_UPPER = ("maximum", "exclusiveMaximum", "maxLength", "maxItems", "maxProperties")


def committed():
    return yaml.load(COMMITTED.read_text(), getattr(yaml, "CSafeLoader", yaml.SafeLoader))


def released():
    return json.loads(RELEASED.read_text())


def breaks(old, new):
    """Each as its place and its cause."""
    return list(_Comparison(old, new).operations())


class _Comparison:
    """A request may come to allow more, and an answer to hold more. Components' names do not matter."""

    def __init__(self, old, new):
        self._old, self._new, self._seen = old, new, set()

    def operations(self):
        for path, methods in self._old["paths"].items():
            for method, old in methods.items():
                place = f"{method.upper()} {path}"
                if (new := self._new["paths"].get(path, {}).get(method)) is None:
                    yield f"{place}: the operation is gone"
                    continue
                if old.get("operationId") != new.get("operationId"):
                    yield f"{place}: its operationId changed"
                if any(way not in new.get("security", [{}]) for way in old.get("security", [{}])):
                    yield f"{place}: a way to authenticate is gone"
                yield from self._parameters(place, old, new)
                yield from self._body(f"{place} body", old.get("requestBody", {}), new.get("requestBody", {}))
                yield from self._responses(place, old["responses"], new["responses"])

    def _parameters(self, place, old, new):
        def by_name(document, operation):
            resolved = (_resolved(document, own) for own in operation.get("parameters", []))
            return {f"{own['in']} {own['name']}": own for own in resolved}

        was, now = by_name(self._old, old), by_name(self._new, new)
        for name in was | now:
            if name not in now:
                yield f"{place} {name}: the parameter is gone"
            elif now[name].get("required") and not was.get(name, {}).get("required"):
                yield f"{place} {name}: newly required"
            elif name in was:
                yield from self._schema(f"{place} {name}", was[name]["schema"], now[name]["schema"], True)

    def _body(self, place, old, new):
        if new.get("required") and not old.get("required"):
            yield f"{place}: newly required"
        yield from self._content(place, old, new, True)

    def _responses(self, place, old, new):
        for status in old:
            if status not in new:
                yield f"{place} {status}: the status is gone"
                continue
            was, now = _resolved(self._old, old[status]), _resolved(self._new, new[status])
            for name in was.get("headers", {}).keys() - now.get("headers", {}).keys():
                yield f"{place} {status}: the header {name} is gone"
            yield from self._content(f"{place} {status}", was, now, False)

    def _content(self, place, old, new, is_request):
        for kind, was in old.get("content", {}).items():
            if (now := new.get("content", {}).get(kind)) is None:
                yield f"{place}: the media type {kind} is gone"
            else:
                yield from self._schema(place, was.get("schema", {}), now.get("schema", {}), is_request)

    def _schema(self, place, old, new, is_request):
        if "$ref" in old and "$ref" in new:  # once is enough, and a schema may hold itself
            if (pair := (json.dumps([old, new]), is_request)) in self._seen:
                return
            self._seen.add(pair)
        was, now = _variants(self._old, old), _variants(self._new, new)
        if "any" in (now if is_request else was):
            return
        for name, variant in was.items():
            wider = "number" if is_request and name == "integer" else name
            if (match := now.get(name, now.get(wider))) is not None:
                yield from self._variant(place, variant, match, is_request)
            elif is_request or name != "null":
                yield f"{place}: the type {name} is gone"
        for name in () if is_request else now.keys() - was.keys():
            if not name.startswith("object "):  # a new kind of object is an addition, as a new value is
                yield f"{place}: the type {name} is new"

    def _variant(self, place, old, new, is_request):
        if "enum" in new and ("enum" in old or is_request):
            for value in old.get("enum", ["any other"]):
                if value not in new["enum"]:
                    yield f"{place}: the value {value} is gone"
        if old.get("format") != new.get("format") and "format" in (new if is_request else old):
            yield f"{place}: the format changed"
        if is_request:
            yield from (f"{place}: {cause}" for cause in _narrowings(old, new))
        yield from self._fields(place, old, new, is_request)
        for key in ("items", "additionalProperties"):
            was, now = (own[key] if isinstance(own.get(key), dict) else {} for own in (old, new))
            if (was or now) and old.get(key) is not False:
                yield from self._schema(f"{place}[]", was, now, is_request)
        if len(was := old.get("prefixItems", [])) != len(now := new.get("prefixItems", [])):
            yield f"{place}: the length changed"
        for index, pair in enumerate(zip(was, now, strict=False)):
            yield from self._schema(f"{place}[{index}]", *pair, is_request)

    def _fields(self, place, old, new, is_request):
        was, now = set(old.get("required", [])), set(new.get("required", []))
        for name in sorted(now - was if is_request else (was - now) & new.get("properties", {}).keys()):
            yield f"{place}.{name}: " + ("newly required" if is_request else "no longer always there")
        for name, field in old.get("properties", {}).items():
            if (match := new.get("properties", {}).get(name)) is None:
                yield f"{place}.{name}: the field is gone"
                continue
            if is_request and "default" in field and not _keeps(field["default"], match.get("default")):
                yield f"{place}.{name}: the default changed"
            yield from self._schema(f"{place}.{name}", field, match, is_request)


def _keeps(old, new):
    """An object that is a default may gain fields."""
    if isinstance(old, dict) and isinstance(new, dict):
        return all(name in new and _keeps(value, new[name]) for name, value in old.items())
    return old == new


def _narrowings(old, new):
    for keys, sign in ((_LOWER, 1), (_UPPER, -1)):
        for key in keys:
            if key in new and sign * new[key] > sign * old.get(key, -sign * math.inf):
                yield f"{key} is stricter"
    if new.get("pattern", old.get("pattern")) != old.get("pattern"):
        yield "the pattern changed"
    if new.get("additionalProperties") is False and old.get("additionalProperties") is not False:
        yield "other fields are newly refused"


def _resolved(document, part):
    if "$ref" not in part:
        return part
    *_root, section, name = part["$ref"].split("/")
    return document["components"][section][name]


def _variants(document, schema):
    """By type. Objects of a union are told apart by their constant field, or else by their order."""
    found = {}
    for variant in _alternatives(document, schema):
        name = variant.get("type", "any")
        fields = variant.get("properties", {})
        name += "".join(
            f" {fields[key]['const']}" for key in ("kind", "model") if "const" in fields.get(key, {})
        )
        found[f"{name} {len(found)}" if name in found else name] = variant
    return found


def _alternatives(document, schema):
    schema = _resolved(document, schema)
    if parts := schema.get("oneOf") or schema.get("anyOf") or schema.get("allOf"):
        return [variant for part in parts for variant in _alternatives(document, part)]
    if "const" in schema:
        schema = schema | {"enum": [schema["const"]]}
    types = schema.get("type")
    return [schema | {"type": name} for name in types] if isinstance(types, list) else [schema]


def without_prose(part, are_names=False):
    """A field may itself be called `description`."""
    if isinstance(part, list):
        return [without_prose(item) for item in part]
    if not isinstance(part, dict):
        return part
    return {
        key: value
        if key == "default" and not are_names
        else without_prose(value, key == "properties" and not are_names)
        for key, value in part.items()
        if are_names or key not in _PROSE
    }


def _in_lines(part, depth):
    """JSON with a line for each entry at this depth, so that a release's diff can be read."""
    if not depth:
        return json.dumps(part, separators=(",", ":"))
    return "{\n" + ",\n".join(f'"{key}":{_in_lines(value, depth - 1)}' for key, value in part.items()) + "\n}"


if __name__ == "__main__":
    current = without_prose(committed())
    if RELEASED.exists() and (broken := breaks(released(), current)):
        sys.exit("\n".join(broken))
    RELEASED.write_text(_in_lines({key: current[key] for key in ("paths", "components")}, 3) + "\n")
