"""`cRefPattern`: an XPath with holes. Opening the holes lists every reference that it answers."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from lxml import etree

from dl.model.units import Level
from dl.structure.source.xpath import Prefixes, compile_xpath, split_outside_brackets, string_of
from dl.structure.units.declarations.base import DeclaredScheme, UnfitError, prefixes_at
from dl.structure.units.document import Document
from dl.structure.units.mark_pool import MarkPool
from dl.structure.units.marks import Mark, commonest_kind, mark_of, run_on_if_empty, unit_name
from dl.structure.units.nodes import Tier

_HOLE = re.compile(r"\$(\d)")
_COMPARISON = re.compile(
    r"""((?:[\w-]+\([^()]*\)|[@\w:./-]+))\s*=\s*(?:'([^']*\$\d[^']*)'|"([^"]*\$\d[^"]*)"|(\$\d))"""
)
_POSITION = re.compile(r"\[\s*(?:position\(\)\s*=\s*)?\$(\d)\s*\]")
_BETWEEN_GROUPS = re.compile(r"\)([^()]*)\(")

Match = tuple[etree._Element, dict[int, str]]


@dataclass(frozen=True)
class _Leg:
    """The steps of a path up to one that has holes."""

    path: str
    templates: tuple[tuple[str, str], ...]
    """An expression, and the text with holes that it must equal."""
    position: int = 0
    """The hole that is a position, if any."""


def read_patterns(
    document: Document, pool: MarkPool, patterns: list[etree._Element]
) -> DeclaredScheme:
    paths = {pattern: _xpath_of(pattern) for pattern in patterns}
    depths = {p: max(map(int, _HOLE.findall(path)), default=0) for p, path in paths.items()}
    deepest = max(patterns, key=depths.__getitem__)
    delims = _delims(deepest.get("matchPattern", ""))
    tiers: list[Tier] = []
    for depth in range(1, depths[deepest] + 1):
        own = [pattern for pattern in patterns if depths[pattern] == depth]
        marks = [
            mark
            for pattern in own or [deepest]
            for mark in _marks(document, pool, pattern, paths[pattern], depth, bool(own))
        ]
        if not marks:
            fault = f"{paths[(own or [deepest])[0]]} selects nothing"
            if not tiers:
                raise UnfitError(fault)
            document.warnings.append(f"the cRefPattern {fault}")
            break
        level = Level(commonest_kind(marks), delims[depth - 1] if depth <= len(delims) else ".")
        tiers.append(Tier(level, run_on_if_empty(document, marks)))
    if not tiers:
        raise UnfitError("no replacementPattern has a $1")
    return DeclaredScheme(tiers)


def _xpath_of(pattern: etree._Element) -> str:
    replacement = pattern.get("replacementPattern", "").strip()
    if found := re.fullmatch(r"#xpath1?\((.*)\)", replacement, re.DOTALL):
        return found.group(1).replace("\\'", "'").strip()
    if re.fullmatch(r"#[\w.$:-]+", replacement):
        return f"//*[@xml:id='{replacement[1:]}']"
    raise UnfitError(f"replacementPattern={replacement!r} is neither #xpath(...) nor #id")


def _delims(match_pattern: str) -> list[str]:
    between = (text.replace("\\s", " ") for text in _BETWEEN_GROUPS.findall(match_pattern))
    literal = (re.sub(r"[\\+*?]", "", text) for text in between)
    return [text if text and "[" not in text else "." for text in literal]


def _marks(
    document: Document, pool: MarkPool, pattern: etree._Element, path: str, depth: int, whole: bool
) -> Iterator[Mark]:
    """The marks of one level. Unless the pattern is that level's own, it is followed part way."""
    matches: list[Match] = [(document.tree.root, {})]
    for leg in _legs(path):
        matches = [
            found
            for context, labels in matches
            for found in _follow(document, leg, prefixes_at(pattern), context, labels)
        ]
        if not whole and matches and depth in matches[0][1]:
            break
    named = unit_name(pattern.get("n", "")) if whole else ""
    for element, labels in matches:
        kind = named or pool.kind_of(element)
        mark = pool.described(mark_of(document, element, kind, labels.get(depth, "")))
        mark.repeats = max(labels, default=0) > depth
        if mark.label:
            yield mark


def _legs(path: str) -> list[_Leg]:
    legs = []
    pending = ""
    for step in split_outside_brackets(path, ("/", "//")):
        pending += step
        if _HOLE.search(step):
            legs.append(_leg(pending))
            pending = "."
    return legs if pending == "." else [*legs, _Leg(pending, ())]


def _leg(path: str) -> _Leg:
    position = _POSITION.search(path)
    opened = _POSITION.sub("", path)
    templates = tuple((m[1], m[2] or m[3] or m[4]) for m in _COMPARISON.finditer(opened))
    opened = _COMPARISON.sub(lambda found: f"boolean({found[1]})", opened)
    if _HOLE.search(opened):
        raise UnfitError(f"a $ in {path} is neither compared with = nor used as a position")
    return _Leg(opened, templates, int(position[1]) if position else 0)


def _follow(
    document: Document,
    leg: _Leg,
    prefixes: Prefixes,
    context: etree._Element,
    above: dict[int, str],
) -> Iterator[Match]:
    namespace = document.tree.namespace
    found = compile_xpath(leg.path, namespace, prefixes)(context)
    if not isinstance(found, list) or not all(map(etree.iselement, found)):
        raise UnfitError(f"{leg.path} does not select elements")
    for position, element in enumerate(found, 1):
        labels = above | ({leg.position: str(position)} if leg.position else {})
        for expression, template in leg.templates:
            if expression == "@n":
                value = document.tree.string(expression, element)
            else:
                value = string_of(compile_xpath(expression, namespace, prefixes)(element))
            if (filled := _fill(template, value)) is None:
                break
            labels |= filled
        else:
            yield element, labels


def _fill(template: str, value: str) -> dict[int, str] | None:
    """What the holes of a template must hold for it to equal `value`."""
    if len(template) == 2:
        return {int(template[1]): value}
    pieces = _HOLE.split(template)
    found = re.fullmatch("([^.]+?)".join(map(re.escape, pieces[::2])), value)
    return dict(zip(map(int, pieces[1::2]), found.groups(), strict=True)) if found else None
