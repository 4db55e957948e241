"""What the OpenAPI schema says beyond what drf-spectacular finds in the views."""

from typing import Any

from drf_spectacular import openapi
from drf_spectacular.contrib.pydantic import PydanticExtension

from units.api.protocol import ERROR_CODES
from units.files.spreadsheets import DIALECTS, KINDS

Schema = dict[str, Any]
_TEXT = {"type": "string"}
_ERROR = {
    "type": "object",
    "properties": {
        "code": _TEXT | {"enum": [*ERROR_CODES.values(), "error"], "description": "For programs."},
        "detail": _TEXT | {"description": "For people."},
        "fields": {
            "type": "object",
            "additionalProperties": {"type": "array", "items": _TEXT},
            "description": "Messages by the path of a field, such as `rows[3].time`. It may be empty.",
        },
    },
    "required": ["code", "detail", "fields"],
}
_EXPORT = {
    "export": (_TEXT | {"enum": list(KINDS)}, "All pages as one file for a spreadsheet, in place of JSON."),
    "table": (_TEXT, "With `export`: the path to a list within the answer, such as `result.units`."),
    "dialect": (_TEXT | {"enum": list(DIALECTS)}, "With `export=csv`: the separators and the form of dates."),
}
_BOUNDS = {"ge": "minimum", "le": "maximum", "gt": "exclusiveMinimum", "lt": "exclusiveMaximum"}


def _ref(section: str, name: str) -> Schema:
    return {"$ref": f"#/components/{section}/{name}"}


class AutoSchema(openapi.AutoSchema):
    def get_operation(self, *arguments: Any, **options: Any) -> Schema | None:
        if (operation := super().get_operation(*arguments, **options)) is None:
            return None
        for parameter in operation.get("parameters", []):
            if parameter["in"] == "path" and parameter["name"].endswith("id"):
                parameter["schema"] = {"type": "integer"}
        responses = operation["responses"]
        if self.method == "GET" and "application/json" in (content := responses["200"]["content"]):
            operation.setdefault("parameters", []).extend(_ref("parameters", name) for name in _EXPORT)
            content |= {kind.partition(";")[0]: {} for kind in KINDS.values()}
        responses["4XX"] = _ref("responses", "Error")
        return operation

    def _map_basic_serializer(self, serializer: Any, direction: Any) -> Schema:
        """An answer has every field; an unknown value is null."""
        schema: Schema = super()._map_basic_serializer(serializer, direction)
        return schema | {"required": sorted(schema["properties"])} if direction == "response" else schema


class SpecExtension(PydanticExtension):
    """Every field of a PATCH is optional, and one that is left out keeps its value."""

    priority = 1

    def map_serializer(self, auto_schema: Any, direction: Any) -> Schema:
        schema: Schema = super().map_serializer(auto_schema, direction)
        if auto_schema.method == "PATCH":
            schema.pop("required", None)
            for field in schema["properties"].values():
                field.pop("default", None)
        return schema


def complete(result: Schema, **context: Any) -> Schema:
    """The last step of generation: the parts that operations share."""
    components = result["components"]
    components["schemas"] = _mended(dict(sorted((components["schemas"] | {"Error": _ERROR}).items())))
    components["responses"] = {
        "Error": {
            "description": "The request was refused, and nothing has changed.",
            "content": {"application/json": {"schema": _ref("schemas", "Error")}},
        }
    }
    components["parameters"] = {
        name: {"name": name, "in": "query", "schema": schema, "description": description}
        for name, (schema, description) in _EXPORT.items()
    }
    return result


def _mended(part: Any) -> Any:
    if isinstance(part, list):
        return [_mended(item) for item in part]
    if not isinstance(part, dict):
        return part
    own = {key: _mended(value) for key, value in part.items()}
    if own.get("oneOf") == [{}, {"type": "null"}]:  # null fits both, and so would not be allowed
        del own["oneOf"]
    if own.get("type") == "number":  # pydantic leaves the bounds of a narrowed type under its own names
        own |= {keyword: own.pop(name) for name, keyword in _BOUNDS.items() if name in own}
    return own
