"""What a citation comes to in one version: stretches of its parts."""

from typing import NamedTuple

from dl.citation.places import Locator, spell_place
from dl.library.lookup.find_unit import UnitMatch, match_of
from dl.model.parts import Part, Version, Work
from dl.model.units import EMPTY, Point, Scheme


class Stretch(NamedTuple):
    part: Part
    start: Point
    end: Point


class UnitRange(NamedTuple):
    """One entry of a citation's list: a unit or a range."""

    first: UnitMatch
    last: UnitMatch

    @property
    def locator(self) -> Locator:
        end = self.last.path if self.last.path != self.first.path else ()
        return Locator(self.first.path, end)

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


class Selection(NamedTuple):
    work: Work
    parts: list[Part]
    """All that the version has of the work."""
    pieces: list[UnitRange]
    """Empty for the whole work."""
    is_named: bool = False
    """Whether a citation must name the scheme to lead here."""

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

    def as_inexact(self) -> "Selection":
        pieces = [UnitRange(piece.first._replace(exact=False), piece.last) for piece in self.pieces]
        return self._replace(pieces=pieces)

    @property
    def locators(self) -> list[Locator]:
        pieces = (each for piece in self.pieces for each in piece.spellable())
        return list(dict.fromkeys(piece.locator for piece in pieces))

    @property
    def stretches(self) -> list[Stretch]:
        if not self.pieces:
            return [Stretch(part, part.start, part.end) for part in self.parts]
        return [stretch for piece in self.pieces for stretch in self._stretches(piece)]

    def _stretches(self, piece: UnitRange) -> list[Stretch]:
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
        locators = self.locators
        scheme = self.scheme
        if self.work.single_chapter and locators == [Locator(("1",))] and not self.is_named:
            return ""
        spelled = spell_place(locators, self.work.style)
        return (
            f"{keyword(scheme, self.parts[0], self.pieces[0].first.first.level)} {spelled}"
            if scheme and self.is_named
            else spelled
        )

    @property
    def citation(self) -> str:
        return cite(self.work, self.place)

    @property
    def reference(self) -> str:
        """The place as a permanent address has it: full paths, with no word left to guess."""
        ranges = ((each.start, each.end) for each in self.locators)
        return ";".join("-".join(".".join(path) for path in ends if path) for ends in ranges)


def cite(work: Work, place: str) -> str:
    joint = ":" if work.cited_as.startswith("urn:cts:") and " " not in place else " "
    return f"{work.cited_as}{joint}{place}" if place else work.cited_as


def keyword(scheme: Scheme, part: Part, level: int) -> str:
    """The word that names a scheme in a citation: its finest unit, unless that names another."""
    unit = scheme.levels[-1].unit
    first = next((each for each in part.schemes if each.levels[-1].unit == unit), scheme)
    word = unit if first.name == scheme.name and level == len(scheme.levels) - 1 else scheme.name
    word = scheme.name if any(s.name == word != scheme.name for s in part.schemes) else word
    # A word without a vowel is initials, as TLN is.
    return word if set(word) & set("aeiouy") else word.upper()
