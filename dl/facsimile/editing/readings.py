"""Expanding abbreviations, and marking gaps. Unlike tags, these change what a line says."""

from collections.abc import Mapping

from dl.facsimile.editing.change import Change
from dl.facsimile.editing.page import PageLine
from dl.facsimile.editing.tags import crossing, span_indexes, widened
from dl.facsimile.editing.text import clean_text, insertion_index
from dl.markup.element import Element
from dl.markup.stream import Edge, StreamElement
from dl.markup.syntax import require_writable
from dl.model.errors import MarkupError, RequestError


def expand(change: Change, number: int, start: int, end: int, expansion: str) -> str:
    """Make some characters an abbreviation, as `<choice><abbr>ꝑ</abbr><expan>per</expan>`."""
    line = change.page.line(number)
    low, high = span_indexes(change, (number, start), (number, end))
    selected = line.text[start:end]
    written = selected.strip()
    if not (expansion := clean_text(expansion)):
        raise RequestError("the expansion is empty")
    low, high = _whole_elements(change, low, high, written)
    choice, abbr, expan = (_new(change, line, name) for name in ("choice", "abbr", "expan"))
    change.patch.insert(low, [Edge(choice, True), Edge(abbr, True)])
    change.patch.insert(high, [Edge(abbr, False), *expan.holding(expansion), Edge(choice, False)])
    expanded = selected.replace(written, expansion)
    change.texts[number] = line.text[:start] + expanded + line.text[end:]
    change.focus = number
    return f"Expand “{written[:32]}” to “{expansion[:32]}”"


def _whole_elements(change: Change, low: int, high: int, written: str) -> tuple[int, int]:
    """The range of an abbreviation, with the tags of the elements that it holds."""
    inside = (edge.node for _, edge in change.stream.edges_in(low, high))
    if not change.edition.options.isdisjoint([*change.stream.around(low), *inside]):
        raise MarkupError(f"“{written}” has an expansion or another reading already")
    low, high = widened(change, low, high, set(change.patch.roots))
    if in_the_way := crossing(change, low, high):
        raise MarkupError(f"<{in_the_way[0].name}> begins or ends within “{written}”")
    return low, high


def unexpand(change: Change, number: int, which: int) -> str:
    """Put an abbreviation back in the place of its expansion."""
    line = change.page.line(number)
    abbreviations = change.page.abbreviations(line)
    if not 0 <= which < len(abbreviations):
        raise RequestError(f"{change.name(line)} has no abbreviation {which}")
    found = abbreviations[which]
    change.patch.unwrap(found.choice)
    change.patch.unwrap(found.abbr)
    change.erase_with_text(found.expan)
    change.texts[number] = line.text[: found.start] + found.written + line.text[found.end :]
    change.focus = number
    return f"Remove the expansion of “{found.written[:32]}”"


def add_gap(
    change: Change, number: int, at: int, attributes: Mapping[str, str], is_spaced: bool
) -> str:
    """Put a gap before a character. A spaced gap is no part of the words beside it."""
    line = change.page.line(number)
    if not 0 <= at <= len(line.text):
        raise RequestError(f"line {number} has no position {at}")
    if is_spaced and 0 < at < len(line.text) and " " not in line.text[at - 1 : at + 1]:
        raise RequestError("a gap within a word cannot be spaced")
    gap = _new(change, line, "gap", attributes)
    written = Element(gap.name, 0, 0, gap.hierarchy, tuple(attributes.items()))
    require_writable(written, change.patch.roots[gap.hierarchy])
    if not attributes.keys().isdisjoint({"facs", "xml:id"}):
        raise RequestError("a gap cannot be given a zone or an xml:id")
    space = " " if is_spaced else ""
    before = space if line.text[:at][-1:].strip() else ""
    after = space if line.text[at : at + 1].strip() else ""
    index = insertion_index(change, line, at, space)
    change.patch.insert(index, [*before, *gap.holding(), *after])
    change.focus = number
    return f"Mark a gap in {change.name(line)}"


def remove_gap(change: Change, number: int, which: int) -> str:
    """Remove a line's gap, by its index among that line's gaps."""
    line = change.page.line(number)
    gaps = change.page.gaps(line)
    if not 0 <= which < len(gaps):
        raise RequestError(f"{change.name(line)} has no gap {which}")
    change.erase_with_text(gaps[which].node)
    change.focus = number
    return f"Remove a gap from {change.name(line)}"


def _new(
    change: Change, line: PageLine, name: str, attributes: Mapping[str, str] | None = None
) -> StreamElement:
    return change.new(line.holder or line.mark or change.edition.bodies[0], name, attributes)
