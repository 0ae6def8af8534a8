"""Checking that the versions of a work say the same thing where the library pairs them."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import groupby
from typing import NamedTuple

from dl.language.parallel_texts import MAX_LENGTH_COST, Bead, UnitSummary, align
from dl.library.alignment.counterparts import counterpart
from dl.library.alignment.unit_summaries import Summarizer
from dl.library.context import LibraryContext
from dl.library.lookup.find_version import WorkVersions
from dl.library.lookup.places.find_unit import match_of
from dl.library.lookup.selection import Selection, Stretch, UnitRange
from dl.model.parts import Part

_MAX_NAMED = 5
_MIN_RUN = 4
"""Translators move a clause across a border or two, so a shorter run of misfits is not reported."""


class Disagreement(NamedTuple):
    """A passage of one version that does not fit another version."""

    version: str
    other: str
    citation: str
    """As `version` numbers it."""
    units: int
    problem: str
    """What is wrong, as the rest of a sentence about the passage."""


class _Pair(NamedTuple):
    """Units of one version, and what the library gives for them in the other."""

    own: list[Selection]
    other: list[Stretch]
    """Empty if the other version lacks them."""


def compare_versions(library: LibraryContext, only: Sequence[str] = ()) -> Iterator[Disagreement]:
    """Compare each version of each work with the one that is offered first.

    With `only`, a pair is compared if one of the two is among those versions.
    """
    for work in library.records.works():
        versions = WorkVersions(library, work)
        ids = [name for name, parts in versions.versions.items() if _has_units_of_text(parts)]
        comparison = _Comparison(library, versions)
        for version in ids[1:]:
            if not only or version in only or ids[0] in only:
                yield from comparison.disagreements(version, ids[0])


def _has_units_of_text(parts: list[Part]) -> bool:
    """Two manuscripts' folios are not expected to agree."""
    return all(part.schemes and not part.schemes[0].is_of_folios for part in parts)


class _Comparison:
    def __init__(self, library: LibraryContext, versions: WorkVersions) -> None:
        self._library = library
        self._versions = versions
        self._summarizer = cache(
            lambda part: Summarizer(library, Stretch(part, part.start, part.end))
        )

    def disagreements(self, version: str, other: str) -> Iterator[Disagreement]:
        pairs = self._pairs(version, other)
        lacking = [pair for pair in pairs if not pair.other]
        if lacking:
            yield self._lacking(lacking, other)
        found = [pair for pair in pairs if pair.other]
        own_summaries = []
        other_summaries = []
        for index, pair in enumerate(found):
            stretches = [stretch for selection in pair.own for stretch in selection.stretches]
            own_summaries.append(self._summary(str(index), stretches))
            other_summaries.append(self._summary(str(index), pair.other))
        for units, problem in _drifts(align(own_summaries, other_summaries)):
            first = found[units[0]].own[0]
            last = found[units[-1]].own[-1]
            run = first._replace(pieces=[UnitRange(first.pieces[0].first, last.pieces[-1].last)])
            yield Disagreement(version, other, run.citation, len(units), f"{problem} in {other}")

    def _lacking(self, pairs: list[_Pair], other: str) -> Disagreement:
        """All that the other version lacks is one report, which names the first few units."""
        selections = [pair.own[0] for pair in pairs]
        places = [selection.place for selection in selections[1:_MAX_NAMED]]
        citation = "; ".join([selections[0].citation, *places])
        more = f"and {len(pairs) - _MAX_NAMED} more " if len(pairs) > _MAX_NAMED else ""
        problem = f"{more}cannot be found in {other}"
        return Disagreement(selections[0].version.id, other, citation, len(pairs), problem)

    def _pairs(self, version: str, other: str) -> list[_Pair]:
        """Units whose counterparts overlap, as the lines of one card do, make one pair."""
        pairs: list[_Pair] = []
        for selection in self._smallest_citable(version, other):
            found = counterpart(self._library, self._versions, selection, other)
            stretches = found.stretches if found else []
            if not (stretches and pairs and _overlap(pairs[-1].other, stretches)):
                pairs.append(_Pair([selection], stretches))
                continue
            *earlier, last = pairs[-1].other
            joined = last._replace(end=max(last.end, stretches[0].end))
            pairs[-1].own.append(selection)
            pairs[-1].other[:] = [*earlier, joined, *stretches[1:]]
        return pairs

    def _smallest_citable(self, version: str, other: str) -> Iterator[Selection]:
        """The version's smallest units that have words and that the work's numbers can cite."""
        finder = self._versions.place_finder(version)
        usual = self._versions.versions[other][0].schemes[0].name
        for table in finder.schemes.get(usual) or next(iter(finder.schemes.values())):
            part = table.part
            done = -1
            for unit in table.starting_between(part.start.char, part.end.char):
                if unit.child_level >= 0 or unit.end.char <= done:
                    continue
                match = match_of(table, unit)
                own = finder.selection([UnitRange(match, match)])
                selection = self._versions.citable(own)
                if not selection.pieces:
                    return
                done = selection.pieces[-1].last.end.char
                if self._summary("", selection.stretches).letters:
                    yield selection

    def _summary(self, label: str, stretches: list[Stretch]) -> UnitSummary:
        summaries = [
            self._summarizer(part).summary(label, start.char, end.char)
            for part, start, end in stretches
        ]
        if len(summaries) == 1:
            return summaries[0]
        names = frozenset(name for summary in summaries for name in summary.names)
        return UnitSummary(label, sum(summary.letters for summary in summaries), names)


def _overlap(earlier: list[Stretch], later: list[Stretch]) -> bool:
    if not earlier or earlier[-1].part.id != later[0].part.id:
        return False
    return earlier[-1].start.char <= later[0].start.char < earlier[-1].end.char


def _drifts(beads: list[Bead]) -> Iterator[tuple[range, str]]:
    """Each run of units that are shifted or fit nothing near, with the words for that."""
    for shift, run in groupby(beads, key=_shift):
        units = [index for bead in run for index in bead.first]
        if shift == 0 or len(units) < _MIN_RUN:
            continue
        if shift is None:
            problem = "differs in length and names from its counterpart"
        else:
            distance = "one unit" if abs(shift) == 1 else f"{abs(shift)} units"
            problem = f"seems to stand {distance} {'later' if shift > 0 else 'earlier'}"
        yield range(units[0], units[-1] + 1), problem


def _shift(bead: Bead) -> int | None:
    """How much later a bead's words stand in the second text; None if it fits badly."""
    return None if bead.cost >= MAX_LENGTH_COST else bead.second.start - bead.first.start
