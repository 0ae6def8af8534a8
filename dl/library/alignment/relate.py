"""Finding, when a work's versions change, how each one's labels relate to the work's numbering.

Labels are taken to agree only on evidence: the original has as many lines in the same poem, or the
version's own cards begin at the lines that they are numbered by.
"""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Container, Iterator
from dataclasses import replace

from dl.library.alignment.estimate_numbers import estimated_relation
from dl.library.alignment.loose_marks import has_loose_marks
from dl.library.context import LibraryContext
from dl.library.lookup.find_version import WorkVersions
from dl.library.lookup.places.find_unit import canonical_path
from dl.model.labels import leading_number, path_key
from dl.model.parts import Part, Work
from dl.model.relations import WORK_NUMBERING, Relation
from dl.model.statements import PROPERTIES, iri_of
from dl.model.units import Level, Scheme
from dl.store.lookup import UnitTable

Numbers = dict[str, list[int]]
"""The numbers of one level's units, under the key of their parent."""

_ANCIENT_LANGUAGES = frozenset({"grc", "la", "hbo", "arc", "syc", "cop", "sa", "ang", "non"})
_DEEPEST_ALIGNED = 2
"""Books and chapters are aligned by their words. Sections would mean reading most of a corpus."""
_DENSE = 0.9
"""A level that has at least this share of the numbers in its range counts every line."""


def relate_versions(library: LibraryContext, work: Work) -> None:
    """Store the relation of every part of a work."""
    if work.style == "bible":
        return  # its numberings are linked by tables
    versions = WorkVersions(library, work).versions
    drafts = library.drafts.versions() & versions.keys()
    if drafts:
        _relate(library, work, versions, drafts)
    # A draft must not change how the published versions are numbered.
    published = {version: parts for version, parts in versions.items() if version not in drafts}
    _relate(library, work, published, published.keys())


def _relate(
    library: LibraryContext, work: Work, versions: dict[str, list[Part]], stored: Container[str]
) -> None:
    """Relate some versions to one another, and store the relations of those in `stored`."""
    stated = [version for version in versions if _is_stated_standard(library, version)]
    original = stated[0] if stated else _original(library, work, versions)
    rival_labels: dict[str, str] = {}
    for version in sorted(versions, key=lambda version: version == original):
        for part in versions[version]:
            others = versions[original] if original not in ("", version) else []
            relation = _Comparison(library, work, part, _with_same_books(part, others)).relation()
            if relation.estimates and not stated:
                relation = replace(relation, is_disputed=True)
                rival_labels |= _differing_labels(relation)
            if version == original:
                relation = replace(relation, rival_labels=rival_labels)
            if version in stored and relation != part.relation:
                library.parts.set_relation(part.id, relation)


def _with_same_books(part: Part, original: list[Part]) -> list[Part]:
    """The files of the original that a part's books are in; or else its first, for its language."""
    if len(original) < 2 or not part.numbers or len(part.schemes[0].levels) < 2:
        return original
    low, high = part.numbers
    overlapping = [
        other
        for other in original
        if not other.numbers or (other.numbers[0] <= high and low <= other.numbers[1])
    ]
    return overlapping or original[:1]


def _is_stated_standard(library: LibraryContext, version: str) -> bool:
    """Whether the librarian has said that this version's labels are the work's numbering."""
    values = library.statements.values(iri_of("version", version), PROPERTIES["numbering"])
    return WORK_NUMBERING in values


def _differing_labels(relation: Relation) -> dict[str, str]:
    """For the key of each unit of the original, the version's label for it where that differs."""
    labels = {}
    for key, number in relation.estimates.items():
        parent, dot, label = key.rpartition(".")
        if label != str(number):
            labels[f"{parent}{dot}{number}"] = label
    return labels


def _original(library: LibraryContext, work: Work, versions: dict[str, list[Part]]) -> str:
    """The version whose labels are the work's numbering; empty if all are translations."""

    def rank(version: str) -> tuple[bool, ...]:
        parts = versions[version]
        translators = library.statements.values(
            iri_of("version", version), PROPERTIES["translator"]
        )
        is_declared = bool(parts[0].schemes) and parts[0].schemes[0].is_declared_exactly
        is_ancient = parts[0].version.language in _ANCIENT_LANGUAGES
        return bool(translators), not is_ancient, not is_declared

    candidates = [
        version
        for version, parts in versions.items()
        if not _are_different(work.language, parts[0].version.language)
    ]
    return min(sorted(candidates), key=rank, default="")


def _are_different(language: str, other: str) -> bool:
    return bool(language and other) and language != other


class _Comparison:
    """One part beside the parts of the original, of which there may be none."""

    def __init__(
        self, library: LibraryContext, work: Work, part: Part, original: list[Part]
    ) -> None:
        self._library = library
        self._part = part
        self._original = original[0].version.id if original else ""
        self._tables = list(_tables(library, [part]))
        self._original_tables = list(_tables(library, original))
        self._cards = [table for table in self._tables if _is_of_cards(table.scheme)]
        language = original[0].version.language if original else work.language
        self._is_translation = _are_different(language, part.version.language)

    def relation(self) -> Relation:
        line_tables = [table for table in self._tables if _line_level(table.scheme) is not None]
        main_lines = next((table for table in line_tables if table not in self._cards), None)
        follows_cards = self._follows_cards(main_lines) if main_lines else None
        if not self._is_translation and (
            follows_cards is not False or self._is_declared_original()
        ):
            last_numbers = _last_numbers(line_tables) if self._cards else {}
            return Relation(anchors=_names(self._cards), last_numbers=last_numbers)
        last_numbers = _last_numbers(self._original_tables)
        own_labels: dict[str, int] = {}
        agreeing: set[str] = set()
        anchors = list(self._cards)
        for table in (table for table in self._tables if table not in self._cards):
            depth = _line_level(table.scheme)
            if depth is not None and _marks_lines(_numbers(table, depth), last_numbers):
                anchors.append(table)
            elif depth is not None and self._follows_cards(table):
                continue
            elif found := self._own_count(table, depth, last_numbers):
                own_labels[table.scheme.name] = found[0]
                agreeing |= found[1]
        if not (own_labels or anchors):
            return self._by_contents()
        return Relation(
            self._original, own_labels, frozenset(agreeing), _names(anchors), last_numbers
        )

    def _by_contents(self) -> Relation:
        """Stated numbers are the original's, unless they end elsewhere and the words have moved."""
        if not (self._tables and self._original_tables):
            return Relation(self._original)
        table = self._tables[0]
        alike = [each for each in self._original_tables if each.scheme.name == table.scheme.name]
        for depth in range(min(len(table.scheme.levels), _DEEPEST_ALIGNED)):
            relation = estimated_relation(self._library, table, alike, depth)
            if relation.estimates:
                return replace(relation, original=self._original)
        if _line_level(table.scheme) is None and has_loose_marks(self._library, table, alike):
            return Relation(self._original, loose_unit=table.scheme.levels[-1].unit)
        return Relation(self._original)

    def _is_declared_original(self) -> bool:
        """An edition's stated line numbers outweigh its cards, which may only number its pages."""
        return self._part.version.language in _ANCIENT_LANGUAGES

    def _own_count(
        self, table: UnitTable, line_level: int | None, last_numbers: dict[str, int]
    ) -> tuple[int, set[str]] | None:
        """The first level that a scheme counts by itself, and the parents in which it agrees.

        Numbers of books, chapters and sections that a translator states are the original's.
        """
        for depth, level in enumerate(table.scheme.levels):
            if depth == line_level:
                theirs = last_numbers
            elif _is_counted(level) and not table.scheme.named_only:
                theirs = self._original_counts(depth, level.unit)
                if not self._original_tables:
                    continue
            else:
                continue
            own = _numbers(table, depth)
            agreeing = {key for key, numbers in own.items() if max(numbers) == theirs.get(key)}
            if own and len(agreeing) == len(own):
                continue
            # Among many poems of other lengths, one of the same length is a coincidence.
            return depth, agreeing if 2 * len(agreeing) > len(own) else set()
        return None

    def _original_counts(self, depth: int, unit: str) -> dict[str, int]:
        """The original's last number under each parent, in a scheme with that unit if any."""
        deep_enough = [table for table in self._original_tables if depth < len(table.scheme.levels)]
        alike = [table for table in deep_enough if table.scheme.levels[depth].unit == unit]
        tables = alike or deep_enough
        same_scheme = [table for table in tables if table.scheme.name == tables[0].scheme.name]
        return {
            key: max(numbers)
            for table in same_scheme
            for key, numbers in _numbers(table, depth).items()
        }

    def _follows_cards(self, lines: UnitTable) -> bool | None:
        """Whether most cards begin at the line that they are numbered by; None without cards."""
        depth = _line_level(lines.scheme)
        if depth is None or not self._cards:
            return None
        rows = lines.labels_at(depth)
        starts = [start for _, _, start in rows]
        votes = []
        for table in self._cards:
            for _, label, start in table.labels_at(len(table.scheme.levels) - 1):
                number = leading_number(label)
                index = bisect_right(starts, start)
                if number and number > 1:
                    near = [leading_number(row[1]) for row in rows[max(index - 1, 0) : index + 1]]
                    votes.append(number in near)
        return 2 * sum(votes) > len(votes) if votes else None


def _tables(library: LibraryContext, parts: list[Part]) -> Iterator[UnitTable]:
    for part in parts:
        for position, scheme in enumerate(part.schemes):
            if not scheme.is_of_folios:
                yield library.lookup.table(part, position)


def _names(tables: list[UnitTable]) -> tuple[str, ...]:
    return tuple(table.scheme.name for table in tables)


def _is_of_cards(scheme: Scheme) -> bool:
    """Cards numbered 1, 2, 3 only count themselves."""
    return scheme.levels[-1].unit == "card" and scheme.levels[-1].gap > 0


def _is_counted(level: Level) -> bool:
    return not level.numbered and level.count > 1 and level.unit != "page"


def _line_level(scheme: Scheme) -> int | None:
    """The level of a scheme's verse lines, which lines of a page, as Bekker's, are not."""
    for depth, level in enumerate(scheme.levels):
        if level.unit.endswith(("page", "column")):
            return None
        if level.unit == "line":
            return depth
    return None


def _numbers(table: UnitTable, depth: int) -> Numbers:
    by_parent: dict[int, list[int]] = defaultdict(list)
    for parent, label, _ in table.labels_at(depth):
        if (number := leading_number(label)) is not None:
            by_parent[parent].append(number)
    numbers: Numbers = defaultdict(list)
    for seq, own in by_parent.items():
        unit = table.get(seq) if seq >= 0 else None
        numbers[path_key(canonical_path(table, unit)) if unit else ""] += own
    return numbers


def _last_numbers(tables: list[UnitTable]) -> dict[str, int]:
    """The last line's number under each parent. Of rival schemes, the first holds."""
    last: dict[str, int] = {}
    for table in tables:
        depth = _line_level(table.scheme)
        if depth is not None and not table.scheme.levels[depth].gap:
            for key, numbers in _numbers(table, depth).items():
                last.setdefault(key, max(numbers))
    return last


def _marks_lines(own: Numbers, last_numbers: dict[str, int]) -> bool:
    """Whether a translation states only some numbers, and those fit the lines of the original."""
    stated = sum(len(set(numbers)) for numbers in own.values())
    spanned = sum(max(numbers) - min(numbers) + 1 for numbers in own.values())
    too_long = sum(
        max(numbers) > last_numbers.get(key, max(numbers)) + 5 for key, numbers in own.items()
    )
    return stated < _DENSE * spanned and 2 * too_long < len(own)
