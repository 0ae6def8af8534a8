"""`citeStructure`: a tree of XPaths, which may branch."""

import re
from itertools import pairwise
from typing import Any, NamedTuple

from lxml import etree

from dl.model.units import Level
from dl.structure.source.xpath import compile_xpath, string_of
from dl.structure.units.declarations.base import (
    CORRECT_THE_HEADER,
    DeclarationError,
    DeclaredScheme,
    prefixes_at,
)
from dl.structure.units.document import Document
from dl.structure.units.mark_pool import MarkPool
from dl.structure.units.marks import (
    Mark,
    as_milestones_if_empty,
    commonest_kind,
    mark_of,
    unit_name,
)
from dl.structure.units.nodes import Tier

_XML_ID = "{http://www.w3.org/XML/1998/namespace}id"
_TITLE = re.compile(r"purl\.org/dc/(terms|elements/1\.1)/title$|^(dc|dcterms):title$")


class _Branch(NamedTuple):
    """What one structure selects."""

    delim: str
    """What stands before its component."""
    marks: list[Mark]


def read_cite_structures(
    document: Document, pool: MarkPool, structures: list[etree._Element]
) -> DeclaredScheme:
    """Return a scheme with a level for each depth of the nested structures."""
    declaration = structures[0].getparent()
    assert declaration is not None
    walker = _Walker(document, pool)
    contexts = [document.tree.root]
    # An outer structure with no unit that matches once only says where the others start.
    while len(structures) == 1 and not structures[0].get("unit"):
        matches = walker.matches(structures[0], contexts[0])
        inner = document.tree.elements("citeStructure", structures[0])
        if len(matches) != 1 or not inner:
            break
        structures = inner
        contexts = matches
    walker.descend(structures, contexts, 0)
    levels = walker.levels
    if not levels:
        raise DeclarationError(
            f"match={structures[0].get('match')!r} selects nothing; {CORRECT_THE_HEADER}"
        )
    tiers = []
    for branches, below in pairwise([*levels, []]):
        delim, branch_delims = _delims(below)
        marks = [mark for branch in branches for mark in branch.marks]
        level = Level(commonest_kind(marks), delim, branch_delims=branch_delims)
        tiers.append(Tier(level, as_milestones_if_empty(document, marks)))
    return DeclaredScheme(tiers, unit_name(declaration.get("n") or declaration.get(_XML_ID, "")))


def _delims(branches: list[_Branch]) -> tuple[str, list[str]]:
    """The usual delimiter before a level, and the others, which it puts before their labels.

    That keeps paragraph "1:1" apart from line "1.1".
    """
    delims = list(dict.fromkeys(branch.delim for branch in branches))
    usual = "." if "." in delims or not delims else delims[0]
    for branch in branches:
        for mark in branch.marks if branch.delim != usual else ():
            mark.label = mark.label and branch.delim + mark.label
    return usual, [delim for delim in delims if delim and delim != usual]


class _Walker:
    def __init__(self, document: Document, pool: MarkPool) -> None:
        self._document = document
        self._pool = pool
        self.levels: list[list[_Branch]] = []

    def descend(
        self, structures: list[etree._Element], contexts: list[etree._Element], depth: int
    ) -> None:
        for structure in structures:
            marks = [
                self._mark(structure, element, position)
                for context in contexts
                for position, element in enumerate(self.matches(structure, context), 1)
            ]
            if not marks:
                self._document.warnings.append(
                    f"the citeStructure with match={structure.get('match')!r} selects nothing"
                )
                continue
            if not any(mark.label for mark in marks):
                raise DeclarationError(f"use={structure.get('use')!r} gives no labels")
            if len(self.levels) == depth:
                self.levels.append([])
            self.levels[depth].append(_Branch(structure.get("delim", "."), marks))
            inner = self._document.tree.elements("citeStructure", structure)
            self.descend(inner, [mark.element for mark in marks], depth + 1)

    def matches(self, structure: etree._Element, context: etree._Element) -> list[etree._Element]:
        result = self._evaluate(structure, "match", context)
        if not isinstance(result, list) or not all(map(etree.iselement, result)):
            raise DeclarationError(f"match={structure.get('match')!r} does not select elements")
        return self._document.without_header(result)

    def _mark(self, structure: etree._Element, element: etree._Element, position: int) -> Mark:
        label = string_of(self._evaluate(structure, "use", element, position))
        kind = unit_name(structure.get("unit", "")) or self._pool.kind_of(element)
        mark = self._pool.with_heading_and_data(mark_of(self._document, element, kind, label))
        for data in structure.iterchildren("{*}citeData"):
            result = self._evaluate(data, "use", element, position)
            name = data.get("property", "")
            nodes = result if isinstance(result, list) else [result]
            for value in map(string_of, nodes):
                if not value:
                    continue
                if _TITLE.search(name):
                    mark.heading = value
                else:
                    mark.data += ((name, value),)
        return mark

    def _evaluate(
        self, owner: etree._Element, attribute: str, context: etree._Element, position: int = 1
    ) -> Any:
        expression = written = owner.get(attribute, "")
        if attribute == "use" and "[" not in expression:
            expression = re.sub(r"position\(\s*\)", "$position", expression)
        try:
            path = compile_xpath(expression, self._document.tree.namespace, prefixes_at(owner))
            return path(context, position=position)
        except etree.XPathError as error:
            raise DeclarationError(f"{attribute}={written!r} is not XPath 1.0 ({error})") from None
