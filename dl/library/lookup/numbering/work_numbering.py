"""Reading a citation as the work is numbered, in a version whose own labels may differ."""

import re
import sys
from bisect import bisect_right
from collections.abc import Callable, Sequence
from contextlib import suppress

from dl.citation.places import Locator, parse_place, spell_place
from dl.library.lookup.numbering.anchors import Anchor, anchors_in, estimated_anchors
from dl.library.lookup.numbering.doubtful_numbers import with_doubts
from dl.library.lookup.places.find_place import PlaceFinder
from dl.library.lookup.places.find_unit import UnitMatch, find, match_of
from dl.library.lookup.places.not_found import WrongKindError
from dl.library.lookup.places.unit_search import is_of_loose_cards
from dl.library.lookup.selection import OWN_LABELS_KEYWORD, Selection, UnitRange
from dl.model.errors import NotFoundError, RequestError
from dl.model.labels import LabelPath, leading_number, path_key
from dl.model.units import Unit
from dl.store.lookup import UnitTable

_OWN_LABELS = re.compile(r"(?:transl?|tr)\.\s*(.+)|translation\s+(.+)", re.IGNORECASE)
_LINES_ASSUMED = 40
"""How long a parent's last anchor is taken to be where the original is absent, for estimates."""


class WorkNumbering:
    """Lookups in one version by the work's numbers. `PlaceFinder` goes by the version's labels.

    A place whose labels the version shares with the work is found as it stands. Any other is
    answered by the anchors around it, or by the smallest unit that is shared, and is not exact.
    """

    def __init__(self, finder: PlaceFinder, original: Callable[[], PlaceFinder | None]) -> None:
        self._finder = finder
        self._original = original
        relations = [part.relation for part in finder.parts]
        self._has_own_labels = any(relation.own_labels for relation in relations)
        self._is_same = not self._has_own_labels and not any(
            part.relation.anchors and part.schemes[0].name in part.relation.anchors
            for part in finder.parts
        )
        self._has_doubts = any(
            each.is_disputed or each.rival_labels or each.loose_unit for each in relations
        )
        self._deepest = max(
            (
                depth + 1
                for each in relations
                if each.estimates
                for depth in each.own_labels.values()
            ),
            default=sys.maxsize,
        )
        """How many labels of a path can be matched: a chapter's estimate places no section."""
        self._anchors: dict[LabelPath, list[Anchor]] = {}

    def cited(self, place: str, scheme: str = "") -> Selection:
        """A place as people write it. "trans. 6.1130" asks for a translation's own line."""
        if place[:1].isalpha() and (own := _OWN_LABELS.fullmatch(place)):
            if not self._has_own_labels:
                title = self._finder.parts[0].version.title
                raise NotFoundError(
                    f"{title} is numbered as the work is; leave out {OWN_LABELS_KEYWORD!r}"
                )
            return self._finder.cited(own[1] or own[2], scheme)
        if self._is_same:
            found = self._finder.cited(place, scheme)
        else:
            style = self._finder.work.style
            found = self._answer(
                lambda each: each.cited(place, scheme), lambda: parse_place(place, style)
            )
        return with_doubts(found) if self._has_doubts else found

    def at(self, locators: Sequence[Locator], scheme: str = "") -> Selection:
        if self._is_same:
            found = self._finder.at(locators, scheme)
            return with_doubts(found) if self._has_doubts else found
        return self._answer(lambda each: each.at(locators, scheme), lambda: locators)

    def widened(self, selection: Selection) -> Selection:
        """The smallest passage that holds a selection of this version and that scholars can cite.

        Line 1130 of Williams's sixth Aeneid comes back as 6.847-853.
        """
        if not selection.has_own_labels:
            return selection
        pieces = []
        for first, last in selection.pieces:
            start, end = (
                self._holding(first, first.start.char),
                self._holding(last, last.end.char - 1),
            )
            if start is None or end is None:
                return self._finder.selection([])
            pieces.append(UnitRange(start[0], end[1]))
        is_by_anchors = any(match.bounds for piece in pieces for match in piece)
        return (
            Selection(self._finder.work, self._finder.parts, pieces, in_work_numbering=True)
            if is_by_anchors
            else self._finder.selection(pieces)
        )

    def _holding(self, match: UnitMatch, position: int) -> tuple[UnitMatch, UnitMatch] | None:
        """The first and last line of the anchor that holds a character; or twice, its parent."""
        table = match.table
        shared = table.part.relation.own_labels.get(table.scheme.name, 0)
        if len(match.first.path) <= shared:
            return match, match
        parent = table.ancestors(match.first)[shared - 1] if shared else None
        above = match_of(table, parent).path if parent else ()
        try:
            anchors = self._anchors_in(above)
        except _NoLineError:  # it counts paragraphs, say, and nothing marks the original's
            anchors = []
        index = bisect_right(anchors, position, key=lambda anchor: anchor.start.char) - 1
        if len(anchors) < 2:
            return (match_of(table, parent),) * 2 if parent else None
        anchor = anchors[max(index, 0)]
        first = _match(anchor, (*above, str(anchor.first)), exact=True)
        last = _match(anchor, (*above, str(anchor.last or anchor.first)), exact=True)
        return first, last._replace(is_open_ended=anchor.last is None)

    def _answer(
        self, read: Callable[[PlaceFinder], Selection], parse: Callable[[], Sequence[Locator]]
    ) -> Selection:
        try:
            own = read(self._finder)
        except (NotFoundError, RequestError) as error:
            failure: Exception = error
        else:
            if self._is_shared(own) or _is_added_line(own):
                return own
            failure = NotFoundError(self._is_numbered_otherwise())
        in_original = None
        if original := self._original():
            with suppress(NotFoundError):
                in_original = read(original)
        if in_original is None and isinstance(failure, WrongKindError):
            raise failure
        try:
            locators = in_original.cited_locators if in_original else parse()
            pieces = [self._range(locator) for locator in locators]
        except _NoLineError:
            raise failure from None
        found = Selection(self._finder.work, self._finder.parts, pieces, in_work_numbering=True)
        if in_original and not in_original.is_exact:
            return found.as_inexact(in_original.note)
        return found if found.is_exact else found._replace(remark=self._note(pieces))

    def _is_shared(self, selection: Selection) -> bool:
        """Whether what was found by the version's labels is what the work's numbers mean."""
        if selection.has_own_labels:
            return False
        if (selection.is_named or selection.keyword) and selection.is_exact:
            return True  # "card 1.8"
        return not any(_is_anchored(match) for piece in selection.pieces for match in piece)

    def _range(self, locator: Locator) -> UnitRange:
        start, end = locator.start, locator.end or locator.start
        if locator.following == "f":
            end = (*start[:-1], str((leading_number(start[-1]) or 0) + 1))
        first = self._line(start, is_end=False)
        if locator.following == "ff":
            anchor = self._anchors_in(start[:-1])[-1]
            last = _match(anchor, (*start[:-1], str(anchor.last or start[-1])), exact=True)
            last = last._replace(is_open_ended=anchor.last is None)
        else:
            last = self._line(end, is_end=True)
        if last.end <= first.start or (start[:-1] == end[:-1] and _number(end) < _number(start)):
            ends = ".".join(end), ".".join(start)
            raise RequestError(f"the range runs backwards: {ends[0]} comes before {ends[1]}")
        return UnitRange(first, last)

    def _line(self, path: LabelPath, is_end: bool) -> UnitMatch:
        """The anchor that holds a line. It is exact if it begins, or ends, with just that line."""
        with suppress(NotFoundError):
            own = self._finder.at([Locator(path)])
            if own.is_exact and self._is_shared(own):
                return own.pieces[0].last if is_end else own.pieces[0].first
        is_whole = len(path) <= self._deepest
        path = path[: self._deepest]
        number = _number(path)
        anchors = self._anchors_in(path[:-1])
        index = bisect_right(anchors, number, key=lambda anchor: anchor.first) - 1
        anchor = anchors[max(index, 0)]
        if index < 0 or number > (anchor.last or self._likely_last(anchors)):
            raise NotFoundError(self._lacks(path, anchors))
        exact = is_whole and number == (anchor.last if is_end else anchor.first)
        lines = (anchor.last or max(number, anchor.first + _LINES_ASSUMED)) - anchor.first + 1
        share = (number - anchor.first + is_end) / lines
        can_estimate = anchor.last is not None or anchor.is_marked
        return _match(anchor, path, exact)._replace(likely_share=share if can_estimate else None)

    def _likely_last(self, anchors: list[Anchor]) -> float:
        """Without the original: the highest number that the last anchor has room for."""
        last = anchors[-1]
        characters_per_line = 15  # far fewer than most verse needs
        room = (last.end.char - last.start.char) / characters_per_line
        return last.first + max(room, _LINES_ASSUMED)

    def _anchors_in(self, above: LabelPath) -> list[Anchor]:
        if above not in self._anchors:
            table, parent = self._parent(above)
            relation = table.part.relation
            marking = [
                each
                for name in relation.anchors
                for each in self._finder.schemes[name]
                if each.part.id == table.part.id
            ]
            last = relation.last_numbers.get(path_key(above))
            estimated = estimated_anchors(table, parent, above)
            self._anchors[above] = estimated or anchors_in(table, parent, marking, last)
        return self._anchors[above]

    def _parent(self, above: LabelPath) -> tuple[UnitTable, Unit | None]:
        """The shared unit whose lines the version counts or marks in its own way."""
        for tables in self._finder.schemes.values():
            for table in tables:
                relation, scheme = table.part.relation, table.scheme
                if scheme.name in relation.own_labels:
                    depth = relation.own_labels[scheme.name]
                elif scheme.name in relation.anchors and not (
                    scheme.named_only or is_of_loose_cards(table)
                ):
                    depth = len(scheme.levels) - 1
                else:
                    continue
                if depth != len(above):
                    continue
                if above and (found := find(table, above)):
                    return table, found[0].first
                is_of_lines = (
                    scheme.levels[0].unit in ("line", "card") or "" in relation.last_numbers
                )
                if not above and is_of_lines:
                    return table, None
        raise _NoLineError(self._is_numbered_otherwise())

    def _note(self, pieces: list[UnitRange]) -> str:
        """Says which lines of the original an answer that is not exact stands for."""
        first, last = pieces[0]
        opening = "This version does not mark each line of the original"
        if first.table.part.relation.estimates:
            opening = "This version is not divided as the original is"
        if (
            len(pieces) > 1
            or first.path[:-1] != last.path[:-1]
            or not (first.bounds and last.bounds)
        ):
            return f"{opening}, so it gives more than was cited."
        above = first.path[:-1]
        anchors = [each for each in self._anchors_in(above) if first.start <= each.start < last.end]
        if anchors[0].is_estimate:
            kind = anchors[0].unit.kind
            return (
                f"This version counts its {kind}s in its own way; by lengths and names,"
                f" the passage begins in its {kind} {anchors[0].unit.label}."
            )
        if len(self._anchors_in(above)) == 1:
            whole = f"{anchors[0].unit.kind} {'.'.join(above)}" if above else "the text"
            return f"This version is not numbered as the original is, so this is all of {whole}."
        end = f"to {anchors[-1].last}" if anchors[-1].last else "onward"
        return f"{opening}; here it gives lines {anchors[0].first} {end}."

    def _lacks(self, path: LabelPath, anchors: list[Anchor]) -> str:
        work = self._finder.work
        whole = f"{work.title} {spell_place([Locator(path[:-1])], work.style)}".strip()
        extent = f"{anchors[0].first} to {anchors[-1].last or 'its end'}"
        title = self._finder.parts[0].version.title
        kind = anchors[0].unit.kind if anchors[0].is_estimate else "line"
        return f"{whole} runs from {extent} in {title}; there is no {kind} {path[-1]}"

    def _is_numbered_otherwise(self) -> str:
        title = self._finder.parts[0].version.title
        return (
            f"{title} is not numbered as {self._finder.work.title} is cited;"
            f" for its own numbers, write {OWN_LABELS_KEYWORD!r} before them"
        )


class _NoLineError(NotFoundError):
    """A path names no numbered unit of any parent that the version shares with the work."""


def _is_added_line(selection: Selection) -> bool:
    """Whether a label such as "1034x" was found just as it stands. It is not line 1034."""
    is_lettered = bool(selection.pieces) and not selection.pieces[0].first.path[-1].isdecimal()
    return is_lettered and selection.is_exact and not selection.has_own_labels


def _is_anchored(match: UnitMatch) -> bool:
    """Whether a path has the form of a line's number, in a version that only has anchors for those.

    Line 5 of a comedy is not its act 5 just because a translation marks no line 5.
    """
    part, scheme = match.table.part, match.table.scheme
    if scheme.name in part.relation.anchors and len(match.path) >= len(scheme.levels):
        return True
    is_like_a_line = len(match.path) == part.line_depth and match.path[-1].isdecimal()
    return is_like_a_line and part.schemes[0].name in part.relation.anchors


def _number(path: LabelPath) -> int:
    if (number := leading_number(path[-1])) is None:
        raise _NoLineError(f"{path[-1]!r} is not the number of a line")
    return number


def _match(anchor: Anchor, path: LabelPath, exact: bool) -> UnitMatch:
    exact = exact and not anchor.is_estimate
    bounds = anchor.start, anchor.end
    return UnitMatch(anchor.table, anchor.unit, anchor.unit, path, exact, bounds)
