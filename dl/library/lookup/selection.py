"""What a citation comes to in one version: stretches of its parts."""

from collections.abc import Iterable
from typing import NamedTuple

from dl.citation.places import Locator, spell_place
from dl.library.lookup.places.find_unit import UnitMatch, match_of
from dl.model.labels import leading_number, path_key
from dl.model.parts import Part, Version, Work
from dl.model.units import EMPTY, Point, Scheme

OWN_LABELS_KEYWORD = "trans."
"""It stands before a translation's own numbers, which would otherwise be read as the work's."""


class Stretch(NamedTuple):
    """A continuous run of one part's text."""

    part: Part
    start: Point
    end: Point


class UnitRange(NamedTuple):
    """One entry of a citation's list: a unit or a range."""

    first: UnitMatch
    last: UnitMatch

    @property
    def locator(self) -> Locator:
        if self.last.is_open_ended:
            return Locator(self.first.path, (), "ff")
        end = self.last.path if self.last.path != self.first.path else ()
        return Locator(self.first.path, end)

    @property
    def covered(self) -> Locator:
        """All that it stands for: card 8 is the lines from 8 to the one before the next card."""
        table, unit = self.last.table, self.last.last
        own = leading_number(unit.label)
        is_sparse = table.scheme.levels[unit.level].gap or self.ends_in_anchor
        if not is_sparse or own is None or self.last.bounds or self.last.path[-1] != unit.label:
            return self.locator
        above = self.last.path[:-1]
        following = table.get(unit.last + 1)
        if following and following.parent == unit.parent:
            last = (leading_number(following.label) or 0) - 1
        elif path_key(above) in table.part.relation.last_numbers:
            last = table.part.relation.last_numbers[path_key(above)]
        elif self.first.path[:-1] == above:
            return Locator(self.first.path, (), "ff")
        else:
            return self.locator
        return Locator(self.first.path, (*above, str(last))) if last > own else self.locator

    @property
    def ends_in_anchor(self) -> bool:
        """Whether its last unit is labelled by the line at which it begins, as a card is."""
        table = self.last.table
        is_finest = self.last.last.level == len(table.scheme.levels) - 1
        return is_finest and table.scheme.name in table.part.relation.anchors

    def spellable(self) -> list["UnitRange"]:
        """From 1.5 to the end of 2 is "1.5-9; 2", since "1.5-2" would be read as ending at 1.2."""
        (first, last) = self
        table = self.first.table
        depth = len(self.last.path)
        if depth >= min(len(first.path), len(first.first.path)):
            return [self]
        holder = table.ancestors(first.first)[depth - 1]
        end = table.raised_to(first.first.level, table.get(holder.last) or first.first)
        pieces = UnitRange(first, match_of(table, end)).spellable()
        is_one_file = table.part.id == last.table.part.id
        if is_one_file and last.first.seq <= holder.seq:
            return pieces
        following = table.get(holder.last + 1) or last.table.get(0) or last.first
        own = table if following.seq > holder.last else last.table
        return [*pieces, UnitRange(match_of(own, following), last)]

    @property
    def is_exact(self) -> bool:
        return self.first.exact and self.last.exact

    @property
    def is_empty(self) -> bool:
        """Whether it is a verse that the version marks but leaves out."""
        return self.first.first.child_level == EMPTY and self.first.first == self.last.last


Reading = list[UnitRange]
"""One thing that a place may mean: a unit in all its pieces, or a range."""


def with_note(reading: Reading, note: str, exact: bool = False) -> Reading:
    """A reading with a sentence on how it differs from what was cited."""
    first, *others = reading
    noted = first.first._replace(note=note, exact=exact and first.first.exact)
    return [UnitRange(noted, first.last), *others]


class Selection(NamedTuple):
    """What a citation comes to in one version."""

    work: Work
    parts: list[Part]
    """All that the version has of the work."""
    pieces: list[UnitRange]
    """Empty for the whole work."""
    is_named: bool = False
    """Whether an address must name the scheme to lead here."""
    in_work_numbering: bool = False
    """Whether its paths are the work's numbers, where those are not the version's labels."""
    remark: str = ""
    """A sentence on how it was found, such as that it was renumbered."""
    keyword: str = ""
    """The word that a citation needs before its place to lead here, such as "page"."""
    cited_numbering: str = ""
    """The name of the numbering that it was converted from, if any."""

    @property
    def version(self) -> Version:
        return self.parts[0].version

    @property
    def scheme(self) -> Scheme | None:
        return self.pieces[0].first.table.scheme if self.pieces else None

    @property
    def is_exact(self) -> bool:
        return all(piece.is_exact for piece in self.pieces)

    @property
    def is_empty(self) -> bool:
        return bool(self.pieces) and all(piece.is_empty for piece in self.pieces)

    @property
    def note(self) -> str:
        """What the reader must know of whatever was widened, estimated or renumbered; or empty."""
        notes = (match.note for piece in self.pieces for match in piece if match.note)
        if note := self.remark or next(notes, ""):
            return note
        if self.is_empty:
            return f"This version leaves {self.place} out."
        if not self.is_exact:
            return "This version does not mark exactly that place; these are the words around it."
        if self.has_own_labels:
            return "These numbers are the translation's own, and not those of the original."
        return ""

    @property
    def has_own_labels(self) -> bool:
        """Whether its paths are a translation's own count, which the work is not cited by."""
        if self.in_work_numbering:
            return False
        return any(
            match.table.part.relation.is_own_label(match.table.scheme.name, match.path)
            for piece in self.pieces
            for match in piece
        )

    def as_inexact(self, remark: str = "") -> "Selection":
        pieces = [UnitRange(piece.first._replace(exact=False), piece.last) for piece in self.pieces]
        return self._replace(pieces=pieces, remark=remark or self.remark)

    @property
    def locators(self) -> list[Locator]:
        pieces = (each for piece in self.pieces for each in piece.spellable())
        return list(dict.fromkeys(piece.locator for piece in pieces))

    @property
    def cited_locators(self) -> list[Locator]:
        """The places as scholars cite them: a card by its lines, and not by its first."""
        if not self._is_cited_by_lines:
            return self.locators
        return list(dict.fromkeys(piece.covered for piece in self.pieces))

    @property
    def _is_cited_by_lines(self) -> bool:
        """Cards that are numbered apart from their books cannot say which book's lines they are."""
        if not self.pieces or not all(piece.ends_in_anchor for piece in self.pieces):
            return False
        last = self.pieces[-1].last
        return len(last.path) == last.table.part.line_depth

    @property
    def stretches(self) -> list[Stretch]:
        if not self.pieces:
            return [Stretch(part, part.start, part.end) for part in self.parts]
        return [stretch for piece in self.pieces for stretch in self.stretches_of(piece)]

    def stretches_of(self, piece: UnitRange) -> list[Stretch]:
        first = piece.first.table.part
        last = piece.last.table.part
        if first.id == last.id:
            return [Stretch(first, piece.first.start, max(piece.last.end, piece.first.end))]
        between = self.parts[self.parts.index(first) + 1 : self.parts.index(last)]
        return [
            Stretch(first, piece.first.start, first.end),
            *(Stretch(part, part.start, part.end) for part in between),
            Stretch(last, last.start, piece.last.end),
        ]

    @property
    def place(self) -> str:
        """The canonical spelling, without the work."""
        locators = self.cited_locators
        if self.work.single_chapter and locators == [Locator(("1",))] and not self.is_named:
            return ""
        spelled = spell_place(locators, self.work.style)
        if self.keyword and not self._is_cited_by_lines:
            # A word without a vowel is initials, as TLN is.
            is_initials = self.keyword.isascii() and not set(self.keyword) & set("aeiouy")
            spelled = f"{self.keyword.upper() if is_initials else self.keyword} {spelled}"
        return f"{OWN_LABELS_KEYWORD} {spelled}" if self.has_own_labels else spelled

    @property
    def citation(self) -> str:
        return cite(self.work, self.place)

    @property
    def reference(self) -> str:
        """The place as a permanent address has it: full paths, with no word left to guess."""
        return ";".join(
            "-".join(".".join(path) for path in (each.start, each.end) if path) + each.following
            for each in self.locators
        )


def notes_on(selections: Iterable[Selection]) -> str:
    """The notes of several selections, each said once."""
    return " ".join(dict.fromkeys(each.note for each in selections if each.note))


def cite(work: Work, place: str) -> str:
    """The citation of a place in a work."""
    joint = ":" if work.cited_as.startswith("urn:cts:") and " " not in place else " "
    if work.cited_as.endswith(".") and work.cited_as[-2:-1].isdigit() and place[:1].isdigit():
        joint = ""  # a speech that is cited by its number: "Dem. 18.5"
    return f"{work.cited_as}{joint}{place}" if place else work.cited_as
