"""Expands pointers that are abbreviated by TEI's `prefixDef`, such as "aen:1.2"."""

import re
from collections.abc import Sequence

from lxml import etree

_GROUP = re.compile(r"\$(\d)")


def expand_pointers(pointers: str, definitions: Sequence[etree._Element]) -> str:
    """Expand each of some space-separated pointers by the first definition that matches it."""
    return " ".join(_expand(pointer, definitions) for pointer in pointers.split())


def _expand(pointer: str, definitions: Sequence[etree._Element]) -> str:
    prefix, _, rest = pointer.partition(":")
    for definition in definitions:
        if rest and definition.get("ident") == prefix and (expanded := _apply(definition, rest)):
            return expanded
    return pointer


def _apply(definition: etree._Element, text: str) -> str | None:
    """The replacement for a text; None if the pattern does not match it, or is faulty."""
    try:
        found = re.fullmatch(definition.get("matchPattern", ""), text)
        if found is None:
            return None
        replacement = definition.get("replacementPattern", "")
        return _GROUP.sub(lambda group: found[int(group[1])] or "", replacement)
    except (re.error, IndexError):
        return None
