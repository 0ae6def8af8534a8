"""Finds what a URN names: a text, a range of its units, and perhaps the words at either end."""

import re
from collections.abc import Iterator
from typing import NamedTuple, Self
from urllib.parse import unquote

from dl.library.lookup.citation_trees import CitationTree, Range, TreeNode, WorkInVersion, trees_of
from dl.library.lookup.fragments import fragment_of
from dl.library.lookup.selection import Selection
from dl.library.lookup.subreferences import occurrences, trimmed_fragment
from dl.model.spans import Span
from dl.web.cts.errors import Code, CtsError
from dl.web.cts.urns import Urn, editions_under, reference_of, urn_of
from dl.web.current import current_library

_END = re.compile(r"([^@\[\]]+)(?:@([^@\[\]]+)(?:\[([1-9][0-9]{0,5})\])?)?")
_MAX_HYPHENS = 20


class _End(NamedTuple):
    """One end of a passage, such as `6.851@regere[1]`."""

    reference: str
    word: str
    nth: int

    @property
    def subreference(self) -> str:
        return f"@{self.word}[{self.nth}]" if self.word else ""


class Target(NamedTuple):
    """A text, or a passage of it."""

    edition: WorkInVersion
    tree: CitationTree | None
    within: Range | None = None
    """None for the whole text."""
    ends: tuple[_End, _End] | None = None
    """Set where it begins or ends at a word."""

    @property
    def urn(self) -> str:
        if self.within is None:
            return urn_of(self.edition).text
        words = [end.subreference for end in self.ends] if self.ends else ["", ""]
        ends = (
            reference_of(node.unit) + word for node, word in zip(self.within, words, strict=True)
        )
        return f"{urn_of(self.edition).text}:{'-'.join(dict.fromkeys(ends))}"

    @property
    def selection(self) -> Selection:
        if self.tree and self.within:
            return self.tree.selection(self.within)
        return Selection(self.edition.work, self.edition.parts, [])

    def moved_to(self, first: TreeNode, last: TreeNode) -> Self:
        """Return another range of whole units in the same text."""
        return self._replace(within=(first, last), ends=None)

    def fragments(self) -> list[bytes]:
        """Return the XML of each stretch, trimmed to the words that the URN names."""
        stretches = self.selection.stretches
        library = current_library()
        if not (self.ends and self.within):
            return [fragment_of(library, stretch) for stretch in stretches]
        spans = [Span(stretch.start.char, stretch.end.char) for stretch in stretches]
        spans[0] = spans[0]._replace(start=self._span(self.within[0], self.ends[0]).start)
        spans[-1] = spans[-1]._replace(end=self._span(self.within[1], self.ends[1]).end)
        if spans[0].length <= 0:
            raise CtsError(Code.UNKNOWN, f"the words of {self.urn} run backwards")
        pairs = zip(stretches, spans, strict=True)
        return [trimmed_fragment(library, stretch, span) for stretch, span in pairs]

    def _span(self, node: TreeNode, end: _End) -> Span:
        if not end.word:
            return Span(node.unit.start.char, node.unit.end.char)
        stretch = self.moved_to(node, node).selection.stretches[0]
        spans = occurrences(current_library(), stretch, unquote(end.word))
        if len(spans) < end.nth:
            times = f"only {len(spans)} times" if len(spans) > 1 else "only once"
            has = f"has {end.word!r} {times}" if spans else f"does not have {end.word!r}"
            raise CtsError(Code.UNKNOWN, f"{end.reference} {has}")
        return spans[end.nth - 1]


def target_of(urn: Urn) -> Target:
    """Return what a URN names. For a work's URN, the first version with the passage answers."""
    if urn.depth < 2:
        raise CtsError(Code.UNKNOWN, f"{urn.text} is a text group; name a work or a version")
    readings = list(_readings(urn.passage))
    editions = editions_under(urn)
    library = current_library()
    if not urn.passage:
        return Target(editions[0], next(iter(trees_of(library, editions[0])), None))
    if not readings:
        example = "6.851, 6.851-6.853 or 6.851@regere[1]"
        raise CtsError(Code.SYNTAX, f"{urn.passage!r} is not a passage such as {example}")
    for edition in editions:
        for position, tree in enumerate(trees_of(library, edition)):
            is_citable = position == 0 or not tree.scheme.named_only
            if is_citable and (target := _target_in(tree, readings)):
                return target
    raise CtsError(Code.UNKNOWN, f"{urn.text} has no passage {urn.passage}")


def _target_in(tree: CitationTree, readings: list[tuple[_End, _End]]) -> Target | None:
    for start, end in readings:
        first = tree.find(unquote(start.reference))
        last = first if end is start or not first else tree.find(unquote(end.reference))
        if first and last:
            ends = (start, end) if start.word or end.word else None
            return Target(tree.edition, tree, tree.range(first, last), ends)
    return None


def _readings(passage: str) -> Iterator[tuple[_End, _End]]:
    """Yield each way to read a passage as two ends, since a label or a word may hold a hyphen."""
    whole = _parse_end(passage)
    if whole and "-" not in whole.word:
        yield whole, whole
    for hyphen in list(re.finditer("-", passage))[:_MAX_HYPHENS]:
        if (start := _parse_end(passage[: hyphen.start()])) and (
            end := _parse_end(passage[hyphen.end() :])
        ):
            yield start, end
    if whole and "-" in whole.word:
        yield whole, whole


def _parse_end(text: str) -> _End | None:
    match = _END.fullmatch(text)
    return _End(match[1], match[2] or "", int(match[3] or 1)) if match else None
