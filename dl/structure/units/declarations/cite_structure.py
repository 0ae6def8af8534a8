"""`citeStructure`: a tree of XPaths, which may branch."""

import re
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

from lxml import etree

from dl.model.units import Level
from dl.structure.source.xpath import compile_xpath, string_of
from dl.structure.units.declarations.base import DeclarationError, DeclaredScheme, prefixes_at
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


@dataclass
class _LevelMarks:
    delim: str
    """What stands before this component."""
    marks: list[Mark] = field(default_factory=list)
    branch_delims: list[str] = field(default_factory=list)
    """What stands instead before the components of other branches."""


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
        raise DeclarationError(f"match={structures[0].get('match')!r} selects nothing")
    tiers = [
        Tier(
            Level(commonest_kind(level.marks), below.delim, branch_delims=below.branch_delims),
            as_milestones_if_empty(document, level.marks),
        )
        for level, below in pairwise([*levels, _LevelMarks(".")])
    ]
    return DeclaredScheme(tiers, unit_name(declaration.get("n") or declaration.get(_XML_ID, "")))


class _Walker:
    def __init__(self, document: Document, pool: MarkPool) -> None:
        self._document = document
        self._pool = pool
        self.levels: list[_LevelMarks] = []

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
            self._add(marks, structure.get("delim", "."), depth)
            inner = self._document.tree.elements("citeStructure", structure)
            self.descend(inner, [mark.element for mark in marks], depth + 1)

    def _add(self, marks: list[Mark], delim: str, depth: int) -> None:
        """Add a branch to its level. Its own delimiter keeps "1:1" apart from "1.1"."""
        if len(self.levels) == depth:
            self.levels.append(_LevelMarks(delim))
        level = self.levels[depth]
        if depth and delim and delim != level.delim:
            level.branch_delims.append(delim)
            for mark in marks:
                mark.label = mark.label and delim + mark.label
        level.marks += marks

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
