"""The syntax of TEI P4's extended pointers, as far as they walk the tree."""

import re
from dataclasses import dataclass

from dl.structure.units.declarations.base import DeclarationError

AXES = ("CHILD", "DESCENDANT", "ANCESTOR", "PREVIOUS", "NEXT", "PRECEDING", "FOLLOWING")
_TOKEN = re.compile(r"""\s*("[^"]*"|'[^']*'|[()]|[^\s()"']+)""")


@dataclass(frozen=True)
class Term:
    """One move: `CHILD (1 DIV N %1)`, `ID (x)`, `ROOT` or `DITTO`."""

    keyword: str
    instance: str = "1"
    element: str = "*"
    attributes: tuple[tuple[str, str], ...] = ()


def parse_pointer(pointer: str) -> list[Term]:
    """A pointer's terms in order. Raises DeclarationError if it is malformed or unsupported."""
    terms: list[Term] = []
    keyword = ""
    for item in _items(pointer, pointer):
        if not item.startswith("("):
            keyword = item.upper()
            if keyword in ("ROOT", "DITTO"):
                terms.append(Term(keyword))
            elif keyword not in (*AXES, "ID"):
                raise DeclarationError(f"the keyword {item} in {pointer!r} is not supported")
        elif keyword == "ID":
            terms.append(Term("ID", attributes=(("id", item[1:-1].strip()),)))
        elif keyword in AXES:
            terms.append(_term(keyword, item[1:-1], pointer))
        else:
            raise DeclarationError(f"a bracket in {pointer!r} follows no keyword that takes one")
    if not terms:
        raise DeclarationError(f"the pointer {pointer!r} names no location")
    return terms


def _term(keyword: str, arguments: str, pointer: str) -> Term:
    # Perseus writes "N%1" for "N %1".
    arguments = re.sub(r"(?i)(?<=\s)(n|id)(%\d)(?=\s*$)", r"\1 \2", arguments)
    items = _items(arguments, pointer)
    instance, element, *rest = items + ["*"] * (2 - len(items))
    if not re.fullmatch(r"(?i)ALL|[+-]?0*[1-9]\d{0,8}|%\d", instance):
        raise DeclarationError(f"{instance!r} in {pointer!r} is not a number or ALL")
    if len(rest) % 2:
        raise DeclarationError(f"the attribute {rest[-1]} in {pointer!r} has no value")
    if element.startswith("#"):
        raise DeclarationError(f"{element} in {pointer!r} is not supported")
    for item in (element, *rest):
        if item.startswith("(") and not re.fullmatch(r"\((?:[\w%. |:-]|\[[\w-]+\])+\)", item):
            raise DeclarationError(f"{item} in {pointer!r} is not a list of alternatives")
    return Term(keyword, instance.upper(), element, tuple(zip(rest[::2], rest[1::2], strict=True)))


def _items(text: str, pointer: str) -> list[str]:
    """Words, literals and whole bracketed groups."""
    items = []
    depth = 0
    start = 0
    for token in _TOKEN.finditer(text):
        if depth == 0:
            start = token.start(1)
        if token[1] == "(":
            depth += 1
        elif token[1] == ")":
            depth -= 1
        if depth < 0:
            break
        if depth == 0:
            items.append(text[start : token.end()])
    if depth:
        raise DeclarationError(f"the brackets of {pointer!r} do not balance")
    return items
