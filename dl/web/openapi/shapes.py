"""A short notation for JSON Schema, in which a value is described by its shape.

str, int, float, bool, list, dict, None    a value of that JSON type; `bytes` is a file
str | None                                 a value of either type
"Feature"                                  exactly this string
[shape]                                    an array
{"total": int, "next?": str}               an object; a key that ends in `?` is optional
Schema(int, minimum=1)                     a shape with further keywords of JSON Schema
Named("Passage", shape)                    a shape that is listed once, and referred to
"""

from dataclasses import dataclass
from types import NoneType, UnionType
from typing import Any, get_args

Shape = object
Json = dict[str, Any]
_JSON_TYPES: dict[object, str] = {
    str: "string",
    int: "integer",
    float: "number",
    bool: "boolean",
    list: "array",
    dict: "object",
    NoneType: "null",
}


class Schema:
    """A shape with further keywords. With no shape, the keywords say everything."""

    def __init__(self, shape: Shape = Any, **keywords: Any) -> None:
        self.shape = shape
        self.keywords = keywords


@dataclass(frozen=True)
class Named:
    """A shape that the description lists under `components/schemas`."""

    name: str
    shape: Shape


def noted(shape: Shape, description: str) -> Schema:
    """Return the shape with a description."""
    return Schema(shape, description=description)


def enum(*values: str, **keywords: str) -> Schema:
    """Return the shape of a string that is one of `values`."""
    return Schema(str, enum=list(values), **keywords)


def integer(minimum: int = 0, **keywords: int) -> Schema:
    return Schema(int, minimum=minimum, **keywords)


def array_of(length: int, item: Shape) -> Schema:
    return Schema([item], minItems=length, maxItems=length)


def map_of(value: Shape) -> Schema:
    """Return the shape of an object with any keys."""
    return Schema(dict, additionalProperties=value)


def json_schema(shape: Shape, named: Json) -> Json:
    """Return a shape's JSON Schema, and add the schemas that it refers to to `named`."""
    match shape:
        case Named():
            return reference("schemas", shape.name, json_schema(shape.shape, named), named)
        case Schema():
            base = {} if shape.shape is Any else json_schema(shape.shape, named)
            return base | {key: _keyword(key, v, named) for key, v in shape.keywords.items()}
        case dict():
            properties = {key.rstrip("?"): json_schema(v, named) for key, v in shape.items()}
            required = [key for key in shape if not key.endswith("?")]
            return {"type": "object", "properties": properties, "required": required}
        case [item]:
            return {"type": "array", "items": json_schema(item, named)}
        case str():
            return {"const": shape}
        case UnionType():
            return {"type": [_JSON_TYPES[member] for member in get_args(shape)]}
        case None:
            return {"type": "null"}
    if shape is bytes:
        return {"type": "string", "contentMediaType": "application/octet-stream"}
    return {"type": _JSON_TYPES[shape]}


def reference(kind: str, name: str, component: Json, listed: Json) -> Json:
    """Add a component to `listed`, the components of its kind, and return a `$ref` to it."""
    if listed.setdefault(name, component) != component:
        raise ValueError(f"two different {kind} are named {name}")
    return {"$ref": f"#/components/{kind}/{name}"}


def _keyword(key: str, value: Any, named: Json) -> Any:
    if key in ("allOf", "anyOf", "oneOf"):
        return [json_schema(member, named) for member in value]
    return json_schema(value, named) if key == "additionalProperties" else value
