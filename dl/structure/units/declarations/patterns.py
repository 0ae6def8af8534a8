"""`cRefPattern`: an XPath with placeholders, such as `//div[@n='$1']/l[@n='$2']`.

To list every reference that it answers, `@n='$1'` is replaced by a test that `@n` exists, and the
attribute's value becomes the label.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from lxml import etree

from dl.model.units import Level
from dl.structure.source.xpath import Prefixes, compile_xpath, split_outside_brackets, string_of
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

_PLACEHOLDER = re.compile(r"\$(\d)")
_COMPARISON = re.compile(
    r"""((?:[\w-]+\([^()]*\)|[@\w:./-]+))\s*=\s*(?:'([^']*\$\d[^']*)'|"([^"]*\$\d[^"]*)"|(\$\d))"""
)
_POSITION = re.compile(r"\[\s*(?:position\(\)\s*=\s*)?\$(\d)\s*\]")
_BETWEEN_GROUPS = re.compile(r"\)([^()]*)\(")

Match = tuple[etree._Element, dict[int, str]]
"""An element, and the values of the placeholders that lead to it, by number."""


@dataclass(frozen=True)
class _Segment:
    """The steps of a path up to one that has placeholders."""

    path: str
    templates: tuple[tuple[str, str], ...]
    """An expression, and the text with placeholders that it must equal."""
    position: int = 0
    """The placeholder that is a position, if any."""


def read_patterns(
    document: Document, pool: MarkPool, patterns: list[etree._Element]
) -> DeclaredScheme:
    """Return a scheme with a level for each placeholder of the deepest pattern."""
    paths = {pattern: _xpath_of(pattern) for pattern in patterns}
    depths = {
        pattern: max(map(int, _PLACEHOLDER.findall(path)), default=0)
        for pattern, path in paths.items()
    }
    deepest = max(patterns, key=depths.__getitem__)
    delims = _delims(deepest.get("matchPattern", ""))
    tiers: list[Tier] = []
    for depth in range(1, depths[deepest] + 1):
        of_depth = [pattern for pattern in patterns if depths[pattern] == depth]
        marks = [
            mark
            for pattern in of_depth or [deepest]
            for mark in _marks(document, pool, pattern, paths[pattern], depth, bool(of_depth))
        ]
        if not marks:
            fault = f"{paths[(of_depth or [deepest])[0]]} selects nothing"
            if not tiers:
                raise DeclarationError(fault)
            document.warnings.append(f"the cRefPattern {fault}; {CORRECT_THE_HEADER}")
            break
        level = Level(commonest_kind(marks), delims[depth - 1] if depth <= len(delims) else ".")
        tiers.append(Tier(level, as_milestones_if_empty(document, marks)))
    if not tiers:
        raise DeclarationError("no replacementPattern has a $1")
    return DeclaredScheme(tiers)


def _xpath_of(pattern: etree._Element) -> str:
    replacement = pattern.get("replacementPattern", "").strip()
    if match := re.fullmatch(r"#xpath1?\((.*)\)", replacement, re.DOTALL):
        return match.group(1).replace("\\'", "'").strip()
    if re.fullmatch(r"#[\w.$:-]+", replacement):
        return f"//*[@xml:id='{replacement[1:]}']"
    raise DeclarationError(f"replacementPattern={replacement!r} is neither #xpath(...) nor #id")


def _delims(match_pattern: str) -> list[str]:
    between = (text.replace("\\s", " ") for text in _BETWEEN_GROUPS.findall(match_pattern))
    literal = (re.sub(r"[\\+*?]", "", text) for text in between)
    return [text if text and "[" not in text else "." for text in literal]


def _marks(
    document: Document,
    pool: MarkPool,
    pattern: etree._Element,
    path: str,
    depth: int,
    is_whole_path: bool,
) -> Iterator[Mark]:
    """The marks of one level. A deeper level's pattern is followed only as far as this one."""
    matches: list[Match] = [(document.tree.root, {})]
    for segment in _segments(path):
        matches = [
            match
            for context, labels in matches
            for match in _follow(document, segment, prefixes_at(pattern), context, labels)
        ]
        if not is_whole_path and matches and depth in matches[0][1]:
            break
    named = unit_name(pattern.get("n", "")) if is_whole_path else ""
    for element, labels in matches:
        kind = named or pool.kind_of(element)
        mark = pool.with_heading_and_data(mark_of(document, element, kind, labels.get(depth, "")))
        mark.repeats = max(labels, default=0) > depth
        if mark.label:
            yield mark


def _segments(path: str) -> list[_Segment]:
    segments = []
    pending = ""
    for step in split_outside_brackets(path, ("/", "//")):
        pending += step
        if _PLACEHOLDER.search(step):
            segments.append(_segment(pending))
            pending = "."
    return segments if pending == "." else [*segments, _Segment(pending, ())]


def _segment(path: str) -> _Segment:
    position = _POSITION.search(path)
    general = _POSITION.sub("", path)
    templates = tuple(
        (match[1], match[2] or match[3] or match[4]) for match in _COMPARISON.finditer(general)
    )
    general = _COMPARISON.sub(lambda match: f"boolean({match[1]})", general)
    if _PLACEHOLDER.search(general):
        raise DeclarationError(f"a $ in {path} is neither compared with = nor used as a position")
    return _Segment(general, templates, int(position[1]) if position else 0)


def _follow(
    document: Document,
    segment: _Segment,
    prefixes: Prefixes,
    context: etree._Element,
    above: dict[int, str],
) -> Iterator[Match]:
    namespace = document.tree.namespace
    elements = compile_xpath(segment.path, namespace, prefixes)(context)
    if not isinstance(elements, list) or not all(map(etree.iselement, elements)):
        raise DeclarationError(f"{segment.path} does not select elements")
    if segment.position:
        elements = document.without_header(elements)
    for position, element in enumerate(elements, 1):
        labels = above | ({segment.position: str(position)} if segment.position else {})
        for expression, template in segment.templates:
            if expression == "@n":
                value = document.tree.string(expression, element)
            else:
                value = string_of(compile_xpath(expression, namespace, prefixes)(element))
            if (values := _placeholder_values(template, value)) is None:
                break
            labels |= values
        else:
            yield element, labels


def _placeholder_values(template: str, value: str) -> dict[int, str] | None:
    """What the placeholders of a template must hold for it to equal `value`."""
    if len(template) == 2:  # a fast path for a bare "$1"
        return {int(template[1]): value}
    pieces = _PLACEHOLDER.split(template)
    match = re.fullmatch("([^.]+?)".join(map(re.escape, pieces[::2])), value)
    return dict(zip(map(int, pieces[1::2]), match.groups(), strict=True)) if match else None
