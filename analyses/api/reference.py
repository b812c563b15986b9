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
        named = {each["kind"]["schema"] for op in operations for each in op["bodies"]}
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


def _kind(schema: Node) -> Node:
    """A type in words, and the named schema that completes them, if there is one."""
    if "$ref" in schema:
        return {"words": "", "schema": schema["$ref"].rpartition("/")[2]}
    if "anyOf" in schema:  # Always a type, then null.
        inner = _kind(schema["anyOf"][0])
        return inner | {"words": f"null or {inner['words']}"}
    if "items" in schema:
        inner = _kind(schema["items"])
        return inner | {"words": f"list of {inner['words']}"}
    choices = ", ".join(f'"{each}"' for each in schema.get("enum", ()))
    return {"words": choices or schema.get("format") or schema.get("type", "any"), "schema": ""}


def _reached(names: set[str], schemas: Node) -> list[str]:
    """These schemas and those within them. The rest only group query parameters."""
    within = {each["kind"]["schema"] for name in names - {""} for each in _fields(schemas[name])}
    return sorted(names - {""}) if within <= names else _reached(names | within, schemas)
