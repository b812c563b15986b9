"""The page that describes the API, drawn from its OpenAPI document."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from ninja import NinjaAPI
from ninja.openapi.docs import DocsBase

Node = dict[str, Any]


class Reference(DocsBase):
    """In place of Swagger UI, which does not meet WCAG 2.1 AA."""

    def render_page(self, request: HttpRequest, api: NinjaAPI, **kwargs: Any) -> HttpResponse:
        document = api.get_openapi_schema(path_params=kwargs)
        operations = [
            _operation(method, path, operation)
            for path, methods in document["paths"].items()
            for method, operation in methods.items()
        ]
        schemas = document["components"]["schemas"]
        named = _named([body for operation in operations for body in operation["bodies"]])
        context = {
            "info": document["info"],
            "operations": operations,
            "schemas": [(name, _fields(schemas[name])) for name in _reached(named, schemas)],
        }
        return render(request, "api/reference.html", context)


def _operation(method: str, path: str, operation: Node) -> Node:
    fields = [
        _field(each["name"], each["schema"], each["required"]) | {"place": each["in"]}
        for each in operation.get("parameters", ())
    ]
    bodies = []
    sent = operation.get("requestBody", {})
    for media, body in sent.get("content", {}).items():
        if "properties" in body["schema"]:
            fields += [each | {"place": media} for each in _fields(body["schema"])]
        else:
            note = sent.get("description", "")
            bodies.append({"label": "Body", "kind": _kind(body["schema"]), "note": note})
    for status, answer in operation["responses"].items():
        for body in answer.get("content", {}).values():
            bodies.append({"label": f"Answer {status}", "kind": _kind(body["schema"])})
    return {
        "id": operation["operationId"],
        "route": f"{method.upper()} {path}",
        "description": operation.get("description", ""),
        "fields": fields,
        "bodies": bodies,
    }


def _fields(schema: Node) -> list[Node]:
    required = schema.get("required", ())
    return [_field(name, each, name in required) for name, each in schema["properties"].items()]


def _field(name: str, schema: Node, required: bool) -> Node:
    notes = [schema.get("description", "")]
    for key, label in (("default", "Default"), ("maximum", "At most"), ("maxLength", "Longest")):
        if schema.get(key) not in (None, "", []):
            notes.append(f"{label}: {str(schema[key]).lower()}.")
    return {"name": name, "kind": _kind(schema), "required": required, "note": " ".join(notes)}


def _kind(schema: Node) -> list[Node]:
    """A type in pieces, each of them some words or the name of a schema."""
    if "$ref" in schema:
        return [{"schema": schema["$ref"].rpartition("/")[2]}]
    if "anyOf" in schema:  # Null goes first, where it cannot be taken for a list's item.
        kinds = sorted(schema["anyOf"], key=lambda each: each.get("type") != "null")
        return [piece for each in kinds for piece in ({"words": "or"}, *_kind(each))][1:]
    if "items" in schema:
        return [{"words": "list of"}, *_kind(schema["items"])]
    if isinstance(values := schema.get("additionalProperties"), dict):
        keys = _kind(schema.get("propertyNames", {"type": "any key"}))
        return [{"words": "object from"}, *keys, {"words": "to"}, *_kind(values)]
    choices = [schema["const"]] if "const" in schema else schema.get("enum", ())
    words = ", ".join(f'"{each}"' for each in choices)
    return [{"words": words or schema.get("format") or schema.get("type", "any")}]


def _named(rows: list[Node]) -> set[str]:
    return {piece["schema"] for row in rows for piece in row["kind"] if "schema" in piece}


def _reached(names: set[str], schemas: Node) -> list[str]:
    """These schemas and those within them. The rest only group query parameters."""
    within = _named([field for name in names for field in _fields(schemas[name])])
    return sorted(names) if within <= names else _reached(names | within, schemas)
