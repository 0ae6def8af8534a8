"""The results of a search with one row for a verse or line, however many versions match there.

A common word matches in every verse of every Bible, so all but the reading of labels is in arrays.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from dl.language.positions import Numbers
from dl.library.context import LibraryContext
from dl.library.lookup.numbering.usual_numbers import UsualNumbers
from dl.library.search.index import passage_number
from dl.library.search.results import Result, Search
from dl.model.labels import LabelPath, leading_number
from dl.model.parts import Part
from dl.store.blocks import Blocks
from dl.store.lookup import UnitTable


class VerseRow(NamedTuple):
    """A matching passage in the most preferred version, and in the others that match there."""

    result: Result
    others: list[Result]


class VerseRows:
    """All the rows of a search. `preferred` holds versions and languages, the most wanted first."""

    def __init__(
        self, library: LibraryContext, search: Search, ranked: bool, preferred: Sequence[str]
    ) -> None:
        self._library = library
        self._search = search
        ordered = search.passages_in_order(ranked)
        # These arrays have an item for each matching passage, in the order of their numbers.
        self._turns = ordered.argsort()
        """Where each comes in the results."""
        self._all = ordered[self._turns]
        self._places = np.arange(len(ordered))
        """The index of the most preferred version's passage at the same place."""
        self._preferences = np.zeros(len(ordered), np.int64)
        """0 for the most preferred version of a work, 1 for the next, and so on."""
        groups = list(_comparable_parts(library, search))
        for parts in groups:
            self._match_up(sorted(parts, key=lambda part: _rank(part, preferred)), ranked)
        self.passages = self._one_for_each_place() if groups else ordered
        """The passage that each row shows."""

    def page(self, offset: int, limit: int) -> list[VerseRow]:
        """Return some of the rows, with their snippets."""
        rows = [self._in_all_versions(passage) for passage in self.passages[offset:][:limit]]
        results = self._search.results_at(np.concatenate([self._all[:0], *rows]))
        return [VerseRow(next(results), [next(results) for _ in row[1:]]) for row in rows]

    def _in_all_versions(self, passage: int) -> Numbers:
        same = np.flatnonzero(self._places == self._places[self._all.searchsorted(passage)])
        return self._all[same[self._preferences[same].argsort(kind="stable")]]

    def _match_up(self, parts: list[Part], ranked: bool) -> None:
        """Point each passage of these parts at the first of them that has the same labels."""
        places_by_kind: dict[str, dict[LabelPath, int]] = {}
        for preference, part in enumerate(parts):
            base = passage_number(part.id, 0)
            low, high = self._all.searchsorted([base, passage_number(part.id + 1, -1)])
            self._preferences[low:high] = preference
            table = _numbered_table(self._library, part)
            if table is None:
                continue
            labelled = _shared_labels(self._library, table, (self._all[low:high] - base).tolist())
            at = self._all.searchsorted(np.fromiter(labelled, np.int64) + base)
            places = places_by_kind.setdefault(table.scheme.levels[-1].unit, {})
            self._places[at] = list(map(places.setdefault, labelled.values(), at.tolist()))
        if not ranked:
            for places in places_by_kind.values():
                self._put_in_order(places)

    def _put_in_order(self, places: dict[LabelPath, int]) -> None:
        """Sort in the verses that match in only a later version, which would come after all."""
        number = cache(lambda label: leading_number(label) or 0)
        paths = sorted(places, key=lambda path: list(map(number, path)))
        in_order = np.array([places[path] for path in paths], np.int64)
        self._turns[in_order] = np.sort(self._turns[in_order])

    def _one_for_each_place(self) -> Numbers:
        """The passage of the most preferred version at each place, in that passage's turn."""
        shown = np.flatnonzero(self._places == np.arange(len(self._places)))
        return self._all[shown[self._turns[shown].argsort()]]


def _comparable_parts(library: LibraryContext, search: Search) -> Iterator[list[Part]]:
    """Yield each group of parts, of several versions, in which equal labels mean one passage.

    Translations of the Bible keep its verses. Those of other works seldom keep their lines.
    """
    groups: dict[tuple[str, str], dict[int, str]] = {}
    for summary in search.matching_parts:
        known = library.names.work(summary.work)
        language = "" if known and known.style == "bible" else summary.language
        groups.setdefault((summary.work, language), {})[summary.part] = summary.version
    for versions in groups.values():
        if len(set(versions.values())) > 1:
            yield list(map(library.parts.get, versions))


def _rank(part: Part, preferred: Sequence[str]) -> tuple[object, ...]:
    version = part.version
    fitting = (at for at, wish in enumerate(preferred) if wish in (version.id, version.language))
    return next(fitting, len(preferred)), -version.priority, version.id


def _numbered_table(library: LibraryContext, part: Part) -> UnitTable | None:
    """The scheme that a part is searched by, unless its labels are folios or only a count."""
    if not part.schemes:
        return None
    table = library.lookup.table(part, Blocks(library.database).streams([part.id])[0].scheme)
    return table if table.scheme.levels[-1].numbered and not table.scheme.is_of_folios else None


def _shared_labels(
    library: LibraryContext, table: UnitTable, seqs: list[int]
) -> dict[int, LabelPath]:
    """What the work's usual numbering calls some units, for those that it has exactly."""
    part = table.part
    labelled = table.paths_of(seqs)
    if table.scheme.name in part.relation.own_labels:
        is_own = part.relation.is_own_label
        labelled = {s: path for s, path in labelled.items() if not is_own(table.scheme.name, path)}
    numbers = UsualNumbers(library, part)
    renumbered = {
        top for top in {path[0] for path in labelled.values()} if not numbers.is_usual(top)
    }
    for seq in [seq for seq, path in labelled.items() if path[0] in renumbered]:
        usual = numbers.of(labelled.pop(seq))
        if usual.is_exact and usual.work == part.work and len(usual.locators) == 1:
            labelled[seq] = usual.locators[0].start + usual.locators[0].end
    return labelled
