"""Reading a document's title, author and other metadata through its mapping."""

import re
from copy import deepcopy

from lxml import etree

from dl.language.codes import language_code
from dl.model.roles import UNREAD
from dl.structure.mapping.rules import Mapping
from dl.structure.source.xpath import Tree, string_of

Metadata = dict[str, list[str]]
COMMENTARY = re.compile(r"(?i)\b(?:commentary|notes|kommentar) (?:on|upon|to|zu[mr]?) (.+)")
"""The title of a commentary, and the name of what it is on."""

MAX_VALUE = 1000
_MULTI_VALUED_FIELDS = ("author", "editor", "translator", "identifier", "possible_languages")


def read_metadata(tree: Tree, mapping: Mapping) -> Metadata:
    """Return each field's values, from the first of its expressions that finds any."""
    metadata: Metadata = {}
    for field, expressions in mapping.metadata.items():
        for expression in expressions:
            found = _found(tree, expression)
            if field == "title":
                found = [_as_read(value, mapping) for value in found]
            values = (_tidy(field, _text(value)) for value in found)
            distinct = list(dict.fromkeys(value for value in values if value))
            if distinct:
                metadata[field] = distinct if field in _MULTI_VALUED_FIELDS else distinct[:1]
                break
    return metadata


def _found(tree: Tree, expression: str) -> list[object]:
    nodes, mapped, value = expression.partition(" ! ")
    if mapped:
        return [tree.evaluate(value, node) for node in tree.elements(nodes, tree.root)]
    result = tree.evaluate(expression, tree.root)
    return result if isinstance(result, list) else [result]


def _as_read(value: object, mapping: Mapping) -> object:
    """A copy of an element without its notes, and with a space for each line break."""
    if not etree.iselement(value) or not len(value):
        return value
    copy = deepcopy(value)
    for element, role in mapping.roles_in(Tree(copy, mapping.namespaces)).items():
        if element is not copy and (role in UNREAD or role == "break"):
            element.clear(keep_tail=True)
            element.text = " " if role == "break" else None
    return copy


def _text(value: object) -> str:
    if isinstance(value, list) and value:
        value = value[0]
    if not etree.iselement(value) or not len(value):
        return string_of(value)
    # The fields of a name or a reference follow one another without spaces.
    is_mixed = any((text or "").strip() for text in (value.text, *(c.tail for c in value)))
    if is_mixed:
        return string_of(value)
    texts = (_text(child) for child in value.iterchildren(etree.Element))
    return " ".join(text for text in texts if text)


def _tidy(field: str, value: str) -> str:
    if field in ("language", "possible_languages"):
        return language_code(value)
    if len(value) > 1 and value[0] == value[-1] == '"':
        value = value[1:-1]
    if field == "title" and re.fullmatch(r"\[[^\[\]]+\]", value):  # an editor supplied it
        value = value[1:-1]
    is_stopped_year = field == "date" and re.search(r"\d\.$", value)
    return (value.rstrip(". ") if field == "title" or is_stopped_year else value)[:MAX_VALUE]
