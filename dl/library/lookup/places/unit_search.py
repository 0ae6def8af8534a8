"""Seeking a path of labels in several schemes of one version, and choosing among them."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from dl.library.context import LibraryContext
from dl.library.lookup.places.find_unit import PartialMatch, UnitMatch, descend, find
from dl.library.lookup.places.near_units import approximate
from dl.library.lookup.places.not_found import explain
from dl.model.errors import NotFoundError
from dl.model.labels import LabelPath
from dl.model.parts import Part, Work
from dl.store.lookup import UnitTable

Tables = list[UnitTable]
"""One scheme, in each file that has it."""


@dataclass(frozen=True)
class UnitSearch:
    """The schemes in which a place is sought, with what is needed to choose among them."""

    library: LibraryContext
    work: Work
    parts: list[Part]
    schemes: dict[str, Tables]
    """All the version's schemes, by name."""
    candidates: list[Tables]
    """The schemes that may answer, the likeliest first."""
    customary_kind: Callable[[LabelPath], str]
    """The kind of unit that a path means in the work's principal version; or empty."""
    is_address: bool = False
    """Whether the version's own declaration decides what a path means, whatever others have."""
    is_narrowed: bool = False
    """Whether the candidates were chosen, and are not just all that need no naming."""

    def among(self, *candidates: Tables) -> "UnitSearch":
        """The same search in some schemes only."""
        return replace(self, candidates=list(candidates), is_narrowed=True)

    def scheme_of(self, match: UnitMatch) -> Tables:
        """The scheme in which a match was found."""
        return self.schemes[match.table.scheme.name]

    def exact(self, path: LabelPath) -> list[UnitMatch]:
        """The unit that has just these labels, in as many pieces as it has; or nothing."""
        rivals = []
        for tables in self.candidates:
            matches = [match for table in tables for match in find(table, path)]
            if not matches:
                continue
            table = matches[0].table
            if not table.scheme.levels[matches[0].first.level].composite:
                matches = [match for match in matches if match.table is table]
            rivals.append(matches)
            if len(rivals) == 1 and self._is_decisive(table):
                break
        if len({matches[0].first.kind for matches in rivals}) > 1:
            kind = self.customary_kind(path) or self._usual_kind(rivals[0][0])
            rivals.sort(key=lambda matches: matches[0].first.kind != kind)
        return rivals[0] if rivals else []

    def _usual_kind(self, first: UnitMatch) -> str:
        """The kind of the first match if the usual scheme has it; else that scheme's finest."""
        usual = self.candidates[0][0].scheme
        return first.first.kind if first.table.scheme.name == usual.name else usual.levels[-1].unit

    def _is_decisive(self, table: UnitTable) -> bool:
        """A translation may declare chapters, though the work is cited by its sections."""
        is_principal = not table.part.relation.original
        return table.scheme.is_declared_exactly and (is_principal or self.is_address)

    def partial_matches(self, path: LabelPath) -> list[PartialMatch]:
        """How far a path leads in each candidate."""
        return [descend(table, path) for tables in self.candidates for table in tables]

    def nearest(self, path: LabelPath) -> UnitMatch:
        """The smallest unit that holds the place, in the schemes where the path goes furthest.

        Raises NotFoundError, which says what the version has instead.
        """
        if not self.candidates:
            raise NotFoundError(f"{self.work.title} can be cited only as a whole")
        misses = self.partial_matches(path)
        if not self.is_narrowed:
            # A card bears the number of its first line, so it holds lines that nothing else marks.
            cards = (
                tables
                for tables in self.schemes.values()
                if tables[0].scheme.levels[-1].unit == "card" and not is_of_loose_cards(tables[0])
            )
            misses += self.among(*cards).partial_matches(path)
        furthest = max(map(_reach, misses))
        best = [miss for miss in misses if _reach(miss) == furthest]
        if matches := list(filter(None, map(approximate, best))):
            return min(matches, key=lambda each: (not each.exact, each.end.char - each.start.char))
        name = best[0].table.scheme.name
        raise explain(self.work, [miss for miss in best if miss.table.scheme.name == name])


def is_of_loose_cards(table: UnitTable) -> bool:
    """Whether a scheme has cards without their books, so that card 9 would pass for book 9."""
    levels = table.scheme.levels
    return levels[-1].unit == "card" and len(levels) < table.part.line_depth


def _reach(miss: PartialMatch) -> tuple[int, bool]:
    """Greater for a path that leads further, and then for one that could have gone on."""
    return -len(miss.rest), miss.parent is None or miss.parent.child_level >= 0
