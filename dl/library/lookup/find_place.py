"""Finding a place in one version of a work. The form of the place picks the scheme."""

import re
from collections.abc import Callable, Sequence, Sized

from dl.citation.places import Locator, parse_place
from dl.library.context import LibraryContext
from dl.library.lookup.find_unit import (
    UnitMatch,
    approximate,
    descend,
    find,
    match_of,
    split_as_declared,
)
from dl.library.lookup.not_found import explain
from dl.library.lookup.selection import Selection, UnitRange
from dl.model.errors import NotFoundError, RequestError
from dl.model.labels import LabelPath, leading_number, path_key
from dl.model.parts import Part, Work
from dl.model.units import Scheme
from dl.store.lookup import UnitTable

Tables = list[UnitTable]
"""One scheme, in each file that has it."""

MAX_PIECES = 100
_LONGEST_CHECKED = 1000
_MOST_JOINED = 9
_KEYWORD = re.compile(r"([^\W\d_]+(?:-\w+)*)(?:\.\s*|\s+|(?=\d))(.+)")
_SHORT_KEYWORDS = {"p": "page", "pp": "page", "pages": "page", "lines": "line"}
_SHORT_KEYWORDS |= dict.fromkeys(("f", "ff", "fol", "fols"), "folio")


class PlaceFinder:
    """Lookups in what one version has of one work.

    `convention` says which kind of unit a path customarily means, where several schemes have it.
    """

    def __init__(
        self,
        library: LibraryContext,
        work: Work,
        parts: list[Part],
        convention: Callable[[LabelPath], str] = lambda path: "",
    ) -> None:
        self.work = work
        self.parts = parts
        self._convention = convention
        self.schemes: dict[str, Tables] = {}
        for part in parts:
            for at, scheme in enumerate(part.schemes):
                self.schemes.setdefault(scheme.name, []).append(library.lookup.table(part, at))
        self._by_form = [ts for ts in self.schemes.values() if not ts[0].scheme.named_only]
        self._oddly_joined = {
            ts[0].scheme.name for ts in self.schemes.values() if _is_oddly_joined(ts[0].scheme)
        }

    def cited(self, place: str, scheme: str = "") -> Selection:
        """A place as people write it, by this version's labels."""
        if not place:
            return Selection(self.work, self.parts, [])
        candidates = [self.named(scheme)] if scheme else self._by_form
        is_verse = self.work.single_chapter and place.isdecimal()
        if not is_verse and (pieces := self._literal(place, candidates)):
            return self.selection(pieces, bool(scheme))
        if (word := _KEYWORD.fullmatch(place)) and (tables := self._called(word[1].lower())):
            return self._of_kind(self._of(word[2], [tables]), word[1].lower())
        return self._of(place, candidates, bool(scheme))

    def addressed(self, reference: str, scheme: str = "") -> Selection:
        """A place as a permanent address has it."""
        candidates = [self.named(scheme)] if scheme else self._by_form
        pieces = self._literal(reference, candidates) if reference else []
        entries = reference.split(";") if reference and not pieces else []
        _check_length(entries)
        while entries:
            found, used = self._first_of(entries, candidates)
            pieces = pieces + found
            entries = entries[used:]
        return self.selection(pieces, bool(scheme))

    def at(self, locators: Sequence[Locator], scheme: str = "") -> Selection:
        candidates = [self.named(scheme)] if scheme else self._by_form
        return self.selection(self._all(locators, candidates), bool(scheme))

    def selection(self, pieces: list[UnitRange], was_named: bool = True) -> Selection:
        selection = Selection(self.work, self.parts, pieces)
        is_named = was_named and not self._form_suffices(selection)
        return selection._replace(is_named=True) if is_named else selection

    def named(self, name: str) -> Tables:
        if tables := self._called(name.lower()) or self._holding(name.lower()):
            return tables
        version = self.parts[0].version
        raise NotFoundError(
            f"{self.work.title} in {version.title} has no scheme {name!r};"
            f" it has {', '.join(self.schemes) or 'none'}"
        )

    def _of(self, place: str, candidates: list[Tables], was_named: bool = True) -> Selection:
        is_verse = self.work.single_chapter and place.isdecimal()
        pieces = [] if is_verse else self._literal(place, candidates)
        return self.selection(pieces or self._parsed(place, candidates, True), was_named)

    def _first_of(
        self, entries: list[str], candidates: list[Tables]
    ) -> tuple[list[UnitRange], int]:
        """What an address's list begins with, and in how many entries: a label may hold a ";"."""
        try:
            first = entries[0]
            return self._literal(first, candidates) or self._parsed(first, candidates, False), 1
        except (NotFoundError, RequestError):
            for used in range(2, min(len(entries), _MOST_JOINED) + 1):
                text = ";".join(entries[:used])
                if own := self._literal(text, candidates) or self._between_labels(text, candidates):
                    return own, used
            raise

    def _of_kind(self, selection: Selection, word: str) -> Selection:
        """ "Paragraph 1" is not section 1, though a scheme of sections and paragraphs has that."""
        if not selection.pieces:
            raise RequestError(f"{word!r} needs a number after it")
        hit = selection.pieces[0].first
        levels = hit.table.scheme.levels
        if word == levels[-1].unit != hit.table.scheme.name and hit.first.child_level >= 0:
            units = ", ".join(level.unit for level in levels)
            raise NotFoundError(f"in {self.work.title}, a {word} is cited by {units}")
        return selection

    def _called(self, word: str) -> Tables:
        word = _SHORT_KEYWORDS.get(word, word)
        by_unit = (ts for ts in self.schemes.values() if ts[0].scheme.levels[-1].unit == word)
        return self.schemes.get(word) or next(by_unit, [])

    def _holding(self, unit: str) -> Tables:
        return next((ts for name, ts in self.schemes.items() if unit in _units(ts[0].scheme)), [])

    def _form_suffices(self, selection: Selection) -> bool:
        scheme = selection.scheme
        if scheme is None or scheme.named_only:
            return scheme is None
        try:
            plain = self._all(selection.locators[:1], self._by_form)
        except (NotFoundError, RequestError):
            return False
        return plain[0].first.table.scheme.name == scheme.name

    def _literal(self, place: str, candidates: list[Tables]) -> list[UnitRange]:
        """A label may be any text, so the whole place is tried as one before it is parsed."""
        odd = (ts[0].scheme for ts in candidates if ts[0].scheme.name in self._oddly_joined)
        declared = [split_as_declared(place, scheme.levels) for scheme in odd]
        for path in (*declared, (place,)):
            if path and (hits := self._exact(path, candidates)):
                return [_honest(UnitRange(hit, hit)) for hit in hits]
        return []

    def _parsed(self, place: str, candidates: list[Tables], as_typed: bool) -> list[UnitRange]:
        if pieces := self._between_labels(place, candidates):
            return pieces
        locators = parse_place(place, self.work.style)
        _check_length(locators)
        if self.work.single_chapter and as_typed:
            locators = list(map(_in_chapter_one, locators))
        return self._all(locators, candidates)

    def _between_labels(self, place: str, candidates: list[Tables]) -> list[UnitRange]:
        """A range whose ends are worded labels, which the grammar of places would misread."""
        has_branches = any(
            level.branch_delims for ts in candidates for level in ts[0].scheme.levels
        )
        if not has_branches and not re.search(r"[^\W\d]{2}", place):
            return []
        for dash in re.finditer("-", place):
            first = self._exact((place[: dash.start()],), candidates)
            end = place[dash.end() :]
            if first and has_branches and end.isdecimal():
                end = place[: dash.start()].rstrip("0123456789") + end
            last = self._exact((end,), candidates) if first else []
            if last and len(first[0].path) == len(last[0].path):
                return [self._range(first[0], last[0])]
        return []

    def _all(self, locators: Sequence[Locator], candidates: list[Tables]) -> list[UnitRange]:
        pieces: list[UnitRange] = []
        for locator in locators:
            # A list keeps to one scheme.
            own = [self.schemes[pieces[0].first.table.scheme.name]] if pieces else candidates
            pieces += self._pieces(locator, own)
        return pieces

    def _pieces(self, locator: Locator, candidates: list[Tables]) -> list[UnitRange]:
        hits = self._hits(locator.start, candidates)
        own = self.schemes[hits[0].table.scheme.name]
        if locator.following:
            return [UnitRange(hits[0], _following(hits[0], locator.following))]
        if not locator.end:
            return [_honest(UnitRange(hit, hit)) for hit in hits]
        try:
            ends = self._hits(locator.end, [own])
        except NotFoundError:
            others = [tables for tables in candidates if tables is not own]
            if not others or not self._exact(locator.end, others):
                raise
            return self._pieces(locator, others)
        whole = _honest(self._range(hits[0], ends[-1]))
        if hits[-1].table is whole.last.table and hits[-1].end > whole.last.end:
            # The first unit has a piece that stands after the last.
            whole = UnitRange(whole.first, whole.last._replace(last=hits[-1].last))
        return [whole]

    def _range(self, first: UnitMatch, last: UnitMatch) -> UnitRange:
        def position(hit: UnitMatch) -> tuple[int, int, int]:
            return (
                self.parts.index(hit.table.part),
                hit.first.seq,
                leading_number(hit.path[-1]) or 0,
            )

        is_ancestor = first.path[: len(last.path)] == last.path
        if position(last) < position(first) and not is_ancestor:
            raise RequestError(
                f"the range runs backwards: in {self.work.title}, {'.'.join(last.path)}"
                f" comes before {'.'.join(first.path)}"
            )
        return UnitRange(first, last._replace(exact=False) if _leaves_out(first, last) else last)

    def _hits(self, path: LabelPath, candidates: list[Tables]) -> list[UnitMatch]:
        return self._exact(path, candidates) or [self._nearest(path, candidates)]

    def _exact(self, path: LabelPath, candidates: list[Tables]) -> list[UnitMatch]:
        rivals = []
        for tables in candidates:
            if hits := [hit for table in tables for hit in find(table, path)]:
                scheme = hits[0].table.scheme
                unit = hits[0].first
                in_first_file = [hit for hit in hits if hit.table is hits[0].table]
                rivals.append(hits if scheme.levels[unit.level].composite else in_first_file)
                if len(rivals) == 1 and scheme.is_declared_exactly:
                    break
        if len(rivals) > 1 and len({hits[0].first.kind for hits in rivals}) > 1:
            kind = self._convention(path)
            rivals.sort(key=lambda hits: hits[0].first.kind != kind)
        return rivals[0] if rivals else []

    def _nearest(self, path: LabelPath, candidates: list[Tables]) -> UnitMatch:
        """The smallest unit that holds the place, in the schemes where the path goes furthest."""
        if not candidates:
            raise NotFoundError(f"{self.work.title} can be cited only as a whole")
        if candidates == self._by_form:
            # A card bears the number of its first line, so it holds lines that nothing else marks.
            cards = (ts for ts in self.schemes.values() if _units(ts[0].scheme)[-1] == "card")
            candidates = [*candidates, *cards]
        misses = [descend(table, path) for tables in candidates for table in tables]
        reach = [(-len(m.rest), m.parent is None or m.parent.child_level >= 0) for m in misses]
        best = [miss for miss, far in zip(misses, reach, strict=True) if far == max(reach)]
        if hits := list(filter(None, map(approximate, best))):
            return min(hits, key=lambda hit: (not hit.exact, hit.end.char - hit.start.char))
        name = best[0].table.scheme.name
        raise explain(self.work, [miss for miss in best if miss.table.scheme.name == name])


def _check_length(places: Sized) -> None:
    if len(places) > MAX_PIECES:
        raise RequestError(f"the list has {len(places)} places; the most is {MAX_PIECES}")


def _units(scheme: Scheme) -> list[str]:
    return [level.unit for level in scheme.levels]


def _is_oddly_joined(scheme: Scheme) -> bool:
    return any(level.length or level.delim.strip(" .:,") for level in scheme.levels)


def _in_chapter_one(locator: Locator) -> Locator:
    if len(locator.start) > 1:
        return locator
    end = ("1", *locator.end) if len(locator.end) == 1 else locator.end
    return Locator(("1", *locator.start), end, locator.following)


def _following(hit: UnitMatch, mark: str) -> UnitMatch:
    """The next unit of its kind for "f", and the last of its parent for "ff"."""
    table = hit.table
    unit = hit.last
    if mark == "f":
        return match_of(table, table.next_at(unit.level, unit.last) or unit)
    parent = table.get(unit.parent) if unit.parent >= 0 else None
    last = table.get(parent.last) if parent else table.last_starting_by(table.part.end.char)
    return match_of(table, table.raised_to(unit.level, last or unit))


def _leaves_out(first: UnitMatch, last: UnitMatch) -> bool:
    """Whether an editor has moved a line that is numbered between the ends to outside them."""
    low, high = (leading_number(hit.first.label) or 0 for hit in (first, last))
    are_siblings = first.table is last.table and first.first.parent == last.last.parent
    if not are_siblings or not last.last.seq - first.first.seq < high - low < _LONGEST_CHECKED:
        return False
    keys = [path_key((*first.first.path[:-1], str(number))) for number in range(low, high)]
    between = (unit for unit in first.table.with_keys(keys) if unit.repeat == 1)
    return any(not first.first.seq <= unit.seq <= last.last.seq for unit in between)


def _honest(piece: UnitRange) -> UnitRange:
    """A marker of every fifth line begins its line exactly, but runs on through four more."""
    table = piece.last.table
    unit = piece.last.last
    level = table.scheme.levels[unit.level]
    if not (level.gap and level.milestone and level.unit == "line"):
        return piece
    following = table.get(unit.last + 1)
    number = leading_number(piece.last.path[-1])
    is_sibling = following is not None and following.parent == unit.parent
    exact = bool(following and is_sibling and number and following.label == str(number + 1))
    return UnitRange(piece.first, piece.last._replace(exact=exact))
