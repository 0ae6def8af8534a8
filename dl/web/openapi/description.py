"""Builds /api/openapi.json from the URL map and the routes' declarations."""

import inspect
import re
from importlib.metadata import version

from flask import Blueprint, Flask, Response, current_app, jsonify, request

from dl.web.openapi.common import SERVICE
from dl.web.openapi.operations import (
    Answer,
    Content,
    Operation,
    Parameter,
    json_answer,
    operation_of,
)
from dl.web.openapi.shapes import Json, json_schema, reference

routes = Blueprint("openapi", __name__)
_EXTENSION = "dl.openapi"
_PATH_VARIABLE = re.compile(r"<(?:\w+:)?(\w+)>")
_ABOUT = "Reading is open. Routes under /api/desk need the librarian's credential."
_CREDENTIAL = {
    "type": "http",
    "scheme": "bearer",
    "description": "The credential that `dl credential` prints.",
}


@routes.get("/api/openapi.json")
@SERVICE.operation("getDescription", answer=json_answer("OpenAPI 3.1.", dict))
def description() -> Response:
    """This description."""
    extensions = current_app.extensions
    if _EXTENSION not in extensions:
        extensions[_EXTENSION] = describe(current_app)
    return jsonify(extensions[_EXTENSION] | {"servers": [{"url": request.script_root or "/"}]})


def describe(app: Flask) -> Json:
    """Return the OpenAPI document of the application's declared routes."""
    writer = _Writer()
    paths: dict[str, Json] = {}
    for rule in app.url_map.iter_rules():
        view = app.view_functions[rule.endpoint]
        if operation := operation_of(view):
            summary = (inspect.getdoc(view) or "").partition("\n")[0].removesuffix(".")
            variables = _PATH_VARIABLE.findall(rule.rule)
            by_method = paths.setdefault(_PATH_VARIABLE.sub(r"{\1}", rule.rule), {})
            for method in sorted((rule.methods or set()) - {"HEAD", "OPTIONS"}):
                by_method[method.lower()] = writer.operation(operation, summary, variables)
    return {
        "openapi": "3.1.0",
        "info": {"title": "dl", "version": version("dl"), "description": _ABOUT},
        "paths": paths,
        "components": writer.components,
    }


class _Writer:
    """Turns declarations into OpenAPI objects, and collects the components that they refer to."""

    def __init__(self) -> None:
        self.components: dict[str, Json] = {
            "parameters": {},
            "responses": {},
            "schemas": {},
            "securitySchemes": {"librarian": _CREDENTIAL},
        }

    def operation(self, operation: Operation, summary: str, variables: list[str]) -> Json:
        section = operation.section
        parameters = list(operation.parameters)
        declared = {parameter.name for parameter in parameters}
        parameters += [Parameter(name, "") for name in variables if name not in declared]
        answers = {**operation.answers, "4XX": section.refusal}
        written: Json = {
            "operationId": operation.id,
            "tags": [section.tag],
            "summary": summary,
            "parameters": [self._parameter(p, in_path=p.name in variables) for p in parameters],
            "responses": {str(status): self._answer(answer) for status, answer in answers.items()},
        }
        if operation.body:
            written["requestBody"] = {"required": True, "content": self._content(operation.body)}
        if section.needs_credential:
            written["security"] = [{"librarian": []}]
        return written

    def _parameter(self, parameter: Parameter, in_path: bool) -> Json:
        written: Json = {
            "name": parameter.name,
            "in": "path" if in_path else "query",
            "description": parameter.description,
            "schema": json_schema(parameter.shape, self.components["schemas"]),
        }
        if in_path or parameter.required:
            written["required"] = True
        if parameter.example is not None:
            written["example"] = parameter.example
        return self._shared("parameters", parameter.component, written)

    def _answer(self, answer: Answer) -> Json:
        written: Json = {"description": answer.description}
        if answer.content:
            written["content"] = self._content(answer.content)
        return self._shared("responses", answer.component, written)

    def _content(self, content: Content) -> Json:
        named = self.components["schemas"]
        return {
            media_type: {} if shape is None else {"schema": json_schema(shape, named)}
            for media_type, shape in content.items()
        }

    def _shared(self, kind: str, name: str, written: Json) -> Json:
        return reference(kind, name, written, self.components[kind]) if name else written
