"""Finding a document's citation schemes: the declared, the mapping's, and one per other unit."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

from dl.model.units import EXACT_SOURCES, Level
from dl.structure.mapping.rules import SchemeRule
from dl.structure.source.masters import hierarchies_of
from dl.structure.units.declarations import declared_schemes
from dl.structure.units.declarations.base import DeclaredScheme
from dl.structure.units.document import Document
from dl.structure.units.mark_pool import MarkPool, by_depth
from dl.structure.units.marks import Mark, commonest_kind, unit_name
from dl.structure.units.nesting import NestedUnits, nest
from dl.structure.units.nodes import Tier, UnitNode

MAX_LEVELS = 12
_MAX_REPEATED_SHARE = 0.3
_NEGLIGIBLE_REPEATED_SHARE = 0.05
_MIN_COVERAGE = 0.3
"""The share of the words that an optional level's units must hold."""


@dataclass
class BuiltScheme:
    """A scheme with its tree of units. `chunk` is the unit that it asks to be paged by."""

    tiers: list[Tier]
    nested: NestedUnits
    name: str = ""
    source: str = "mapping"
    named_only: bool = False
    chunk: str = ""

    @property
    def units(self) -> list[str]:
        return [level.unit for level in self.nested.levels]

    @property
    def size(self) -> int:
        return sum(level.count for level in self.nested.levels)


class _ChosenTier(NamedTuple):
    tier: Tier
    is_optional: bool


def find_schemes(document: Document) -> list[BuiltScheme]:
    """Every scheme, in the order in which a citation tries them."""
    finder = _SchemeFinder(document)
    if document.mapping.text.declarations == "tei":
        for declared in declared_schemes(document, finder.pool):
            finder.add_declared(declared)
    finder.add_hierarchies()
    rules = document.mapping.schemes or (SchemeRule(_all_units(document)),)
    fallbacks = [rule for rule in rules if rule.use == "fallback"]
    for rule in rules:
        if rule not in fallbacks:
            finder.add_mapped(rule)
    finder.add_shortcuts()
    finder.add_unused_units()
    # The document's own numbers serve better than a fallback's, and any better than none.
    finder.ensure_citable(excluded={unit.rstrip("?") for rule in fallbacks for unit in rule.units})
    for rule in fallbacks:
        if not finder.is_citable():
            finder.add_mapped(rule)
    finder.ensure_citable(excluded=set())
    useful = [scheme for scheme in finder.schemes if not _is_trivial(scheme)] or finder.schemes
    return sorted(useful, key=lambda scheme: scheme.named_only)


def _is_trivial(scheme: BuiltScheme) -> bool:
    """Whether a mapping's scheme has one unit, and so would take a finer scheme's "1"."""
    return scheme.size == 1 and scheme.source == "mapping" and not scheme.named_only


def _all_units(document: Document) -> tuple[str, ...]:
    return tuple(dict.fromkeys(rule.name + "?" for rule in document.mapping.units))


def _has_full_references(tier: Tier) -> bool:
    """Whether most labels are whole citations such as "3.1.64", which need no unit's name."""
    return 2 * sum("." in mark.label.strip(".") for mark in tier.marks) > len(tier.marks)


def _tier_of(marks: list[Mark]) -> Tier:
    return Tier(Level(commonest_kind(marks)), marks)


def _is_wrapper(tier: Tier) -> bool:
    return len(tier.marks) == 1 and not tier.marks[0].label


class _SchemeFinder:
    """Collects schemes in order of precedence, and drops those that add nothing."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self.pool = MarkPool(document)
        self.schemes: list[BuiltScheme] = []
        self._contents: list[set[tuple[object, ...]]] = []

    def is_citable(self) -> bool:
        """Whether some scheme answers a bare number, without the name of a unit."""
        return any(scheme.size > 1 and not scheme.named_only for scheme in self.schemes)

    def ensure_citable(self, excluded: set[str]) -> None:
        """If no scheme answers a bare number, let the one with the most units answer it."""
        named = [scheme for scheme in self.schemes if scheme.units[-1] not in excluded]
        if named and not self.is_citable():
            max(named, key=lambda scheme: scheme.size).named_only = False

    def add_declared(self, declared: DeclaredScheme) -> None:
        nested = nest(self._document, declared.tiers, declared.source in EXACT_SOURCES)
        empty = [level.unit for level in nested.levels if not level.count]
        fault = f"no {empty[0]} lies in a unit of the level above" if empty else ""
        if declared.source not in EXACT_SOURCES and max(nested.repeated) > _MAX_REPEATED_SHARE:
            fault = "too many of its labels repeat"
        if fault:
            self._document.warnings.append(f"{declared.title} was not used: {fault}")
            return
        built = BuiltScheme(
            declared.tiers, nested, declared.name, declared.source, chunk=declared.chunk
        )
        # Cards are a way to show a text. Their numbers are line numbers, which lines should answer.
        built.named_only = built.units[-1] == "card" and declared.source not in EXACT_SOURCES
        self._add(built)

    def add_hierarchies(self) -> None:
        """Add a scheme for each hierarchy of a master. One without numbers is cited by name.

        An ordinary document that has been tagged is the hierarchy "main", and is cited as before.
        """
        document = self._document
        hierarchies = hierarchies_of(self._document.tree.root)
        is_tagged = hierarchies.pop("main", None) is not None
        for name, elements in hierarchies.items():
            marks = [self.pool.mark_for(e) for e in document.in_text(elements)]
            marks = [m for m in marks if document.start <= m.start and m.start.char < m.end.char]
            numbered = [mark for mark in marks if mark.label]
            if depths := by_depth(numbered or marks)[: MAX_LEVELS if numbered else 1]:
                tiers = [_tier_of(marks) for marks in depths]
                nested = nest(document, tiers)
                named_only = is_tagged or not numbered
                self._add(BuiltScheme(tiers, nested, unit_name(name), "hierarchy", named_only))

    def add_mapped(self, rule: SchemeRule) -> None:
        """Add a mapping's scheme, without those of its optional levels that do not fit."""
        chosen = self._choose_tiers(rule.units)
        while chosen:
            tiers = [tier for tier, _ in chosen]
            nested = nest(self._document, tiers)
            unusable = next(self._unusable_levels(nested, chosen), None)
            if unusable is None:
                self._add(BuiltScheme(tiers, nested, rule.name, named_only=rule.use == "named"))
                return
            if not chosen[unusable].is_optional:
                return
            del chosen[unusable]

    def _unusable_levels(self, nested: NestedUnits, chosen: list[_ChosenTier]) -> Iterator[int]:
        for index, (level, repeated) in enumerate(zip(nested.levels, nested.repeated, strict=True)):
            can_do_without = bool(self.schemes) or (chosen[index].is_optional and level.milestone)
            if not level.count or (repeated > _MAX_REPEATED_SHARE and can_do_without):
                yield index

    def _choose_tiers(self, units: Sequence[str]) -> list[_ChosenTier]:
        """A tier for each unit that the document has, and whether the scheme can do without it."""
        names = [(unit.rstrip("?").lower(), unit.endswith("?")) for unit in units]
        nested_marks = {
            m for name, _ in names if self.pool.is_nested(name) for m in self.pool.named(name)
        }
        chosen: list[_ChosenTier] = []
        for name, optional in names:
            if self.pool.is_nested(name):
                depths = by_depth(self.pool.named(name))[: MAX_LEVELS // 2]
            else:
                marks = [mark for mark in self.pool.named(name) if mark not in nested_marks]
                fits = marks and (not optional or self._is_worth_a_level(marks, chosen))
                depths = [marks] if fits else []
            if not depths and not optional:
                return []
            chosen += [_ChosenTier(_tier_of(marks), optional) for marks in depths]
        while len(chosen) > 1 and chosen[0].is_optional and _is_wrapper(chosen[0].tier):
            del chosen[0]
        return chosen

    def _is_worth_a_level(self, marks: list[Mark], above: list[_ChosenTier]) -> bool:
        """False for a few quoted verses, stray line breaks, or units coarser than their parent."""
        if marks[0].milestone and not any(mark.label for mark in marks):
            return False
        if marks[0].milestone and self._has_other_parent(marks[0], above):
            return False
        if above and len(marks) < max(len(tier.marks) for tier, _ in above) and marks[0].milestone:
            return False
        document = self._document
        sample = marks[:: len(marks) // 200 + 1]
        words = sum(document.word_count(mark.start.char, mark.end.char) for mark in sample)
        whole = document.word_count(document.start.char, document.end.char)
        return words * len(marks) / len(sample) >= _MIN_COVERAGE * whole

    def _has_other_parent(self, mark: Mark, above: list[_ChosenTier]) -> bool:
        """Whether a scheme has this unit under another parent, as pages have Bekker's lines."""
        return any(
            tier.marks[0] is mark and not (above and above[-1].tier.marks[0] is parent.marks[0])
            for scheme in self.schemes
            if scheme.source == "mapping"
            for parent, tier in pairwise(scheme.tiers)
        )

    def add_shortcuts(self) -> None:
        """Add schemes for numbers that run through a work: "1277a" as well as "3.1277a"."""
        for scheme in [scheme for scheme in self.schemes if not scheme.named_only]:
            for first, depth in scheme.nested.running:
                tiers = scheme.tiers[:first] + scheme.tiers[depth:]
                if not self._has_scheme_with(tiers):
                    nested = nest(self._document, tiers)
                    if nested.top and nested.repeated[first] < _NEGLIGIBLE_REPEATED_SHARE:
                        self._add(BuiltScheme(tiers, nested))

    def _has_scheme_with(self, tiers: list[Tier]) -> bool:
        wanted = [tier.marks for tier in tiers]
        return any([tier.marks for tier in scheme.tiers] == wanted for scheme in self.schemes)

    def add_unused_units(self) -> None:
        """Add a scheme, cited by name, for pages, cards and any other numbered unit."""
        used = {mark.element for s in self.schemes for tier in s.tiers for mark in tier.marks}
        above = self.schemes[0].tiers if self.schemes else []
        for kind in self.pool.kinds:
            for marks in self.pool.by_rule(kind):
                is_new = 2 * sum(mark.element in used for mark in marks) < len(marks)
                if is_new and not self.pool.is_nested(kind) and any(mark.label for mark in marks):
                    self._add_under(above, Tier(Level(kind), marks))
                    used.update(mark.element for mark in marks)

    def _add_under(self, above: list[Tier], tier: Tier) -> None:
        """Put a unit under as few levels of the first scheme as make its labels unique."""
        options = []
        # Labels are unique in a file of one book too, and yet are cited with that book's number.
        is_one_book = above and len(above[0].marks) == 1 and above[0].marks[0].label
        min_depth = 1 if is_one_book else 0
        for depth in range(min_depth, len(above) + 1):
            if depth and len(above[depth - 1].marks) > 2 * len(tier.marks):
                break
            tiers = [*above[:depth], tier]
            nested = nest(self._document, tiers)
            if nested.levels[-1].count:
                options.append(
                    BuiltScheme(tiers, nested, named_only=not _has_full_references(tier))
                )
                if nested.repeated[-1] < _NEGLIGIBLE_REPEATED_SHARE:
                    break
        if options:
            self._add(min(options, key=lambda built: built.nested.repeated[-1]))

    def _add(self, built: BuiltScheme) -> None:
        """Keep a scheme unless an earlier one holds all its units. It may extend an earlier one."""
        content = set(self._content(built.nested.top, ()))
        for index, (earlier, earlier_content) in enumerate(
            zip(self.schemes, self._contents, strict=True)
        ):
            is_own_tree = built.source in ("citeStructure", "hierarchy")
            is_easier_to_cite = earlier.named_only and not built.named_only
            if content <= earlier_content and not is_easier_to_cite and not is_own_tree:
                earlier.chunk = earlier.chunk or built.chunk
                return
            if (
                earlier_content < content
                and earlier.source not in EXACT_SOURCES
                and not built.named_only
            ):
                levels = earlier.nested.levels
                built.nested.levels[: len(levels)] = [
                    replace(new, unit=old.unit, delim=old.delim, length=old.length)
                    for old, new in zip(levels, built.nested.levels, strict=False)
                ]
                self.schemes[index] = replace(built, source=earlier.source, chunk=earlier.chunk)
                self._contents[index] = content
                return
        self.schemes.append(built)
        self._contents.append(content)

    def _content(
        self, nodes: Sequence[UnitNode], above: tuple[str, ...]
    ) -> Iterator[tuple[object, ...]]:
        for node in nodes:
            path = (*above, node.label)
            yield path, node.start.byte, node.end.byte
            if node.children:
                yield from self._content(node.children, path)
