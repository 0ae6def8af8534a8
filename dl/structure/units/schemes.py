"""Which schemes a document has: those it declares, the mapping's, and one for each other unit."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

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
_MOST_REPEATS = 0.3
_LEAST_COVERAGE = 0.3


@dataclass
class BuiltScheme:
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


def find_schemes(document: Document) -> list[BuiltScheme]:
    """Every scheme, in the order in which a citation tries them."""
    finder = _Finder(document)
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
    finder.add_leftovers()
    # The document's own numbers serve better than a fallback's, and any better than none.
    finder.promote(but={unit.rstrip("?") for rule in fallbacks for unit in rule.units})
    for rule in fallbacks:
        if not finder.is_citable():
            finder.add_mapped(rule)
    finder.promote(but=set())
    useful = [scheme for scheme in finder.schemes if not _is_trivial(scheme)] or finder.schemes
    return sorted(useful, key=lambda scheme: scheme.named_only)


def _is_trivial(scheme: BuiltScheme) -> bool:
    """A mapping's scheme of one unit would take the "1" that a finer scheme should answer."""
    return scheme.size == 1 and scheme.source == "mapping" and not scheme.named_only


def _all_units(document: Document) -> tuple[str, ...]:
    return tuple(dict.fromkeys(rule.name + "?" for rule in document.mapping.units))


def _spells_references(tier: Tier) -> bool:
    """Labels such as "3.1.64" are whole citations, which need no word before them."""
    return 2 * sum("." in mark.label.strip(".") for mark in tier.marks) > len(tier.marks)


def _is_wrapper(tier: Tier) -> bool:
    return len(tier.marks) == 1 and not tier.marks[0].label


class _Finder:
    def __init__(self, document: Document) -> None:
        self._document = document
        self.pool = MarkPool(document)
        self.schemes: list[BuiltScheme] = []
        self._contents: list[set[tuple[object, ...]]] = []

    def is_citable(self) -> bool:
        return any(scheme.size > 1 and not scheme.named_only for scheme in self.schemes)

    def promote(self, but: set[str]) -> None:
        """If no scheme answers a bare number, let the finest of the named ones."""
        named = [scheme for scheme in self.schemes if scheme.units[-1] not in but]
        if named and not self.is_citable():
            max(named, key=lambda scheme: scheme.size).named_only = False

    def add_declared(self, declared: DeclaredScheme) -> None:
        nested = nest(self._document, declared.tiers, declared.source in EXACT_SOURCES)
        empty = [level.unit for level in nested.levels if not level.count]
        fault = f"no {empty[0]} lies in a unit of the level above" if empty else ""
        if declared.source not in EXACT_SOURCES and max(nested.repeated) > _MOST_REPEATS:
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
        """Each hierarchy of a master is a scheme. One that numbers nothing must be named.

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
                tiers = [Tier(Level(commonest_kind(marks)), marks) for marks in depths]
                nested = nest(document, tiers)
                named_only = is_tagged or not numbered
                self._add(BuiltScheme(tiers, nested, unit_name(name), "hierarchy", named_only))

    def add_mapped(self, rule: SchemeRule) -> None:
        chosen = self._choose(rule.units)
        while chosen:
            nested = nest(self._document, [tier for tier, _ in chosen])
            unfit = next(self._unfit_levels(nested, chosen), None)
            if unfit is None:
                tiers = [tier for tier, _ in chosen]
                self._add(BuiltScheme(tiers, nested, rule.name, named_only=rule.use == "named"))
                return
            if not chosen[unfit][1]:
                return
            del chosen[unfit]

    def _unfit_levels(self, nested: NestedUnits, chosen: list[tuple[Tier, bool]]) -> Iterator[int]:
        for at, (level, repeated) in enumerate(zip(nested.levels, nested.repeated, strict=True)):
            can_do_without = bool(self.schemes) or (chosen[at][1] and level.milestone)
            if not level.count or (repeated > _MOST_REPEATS and can_do_without):
                yield at

    def _choose(self, units: Sequence[str]) -> list[tuple[Tier, bool]]:
        """A tier for each unit that the document has, and whether the scheme can do without it."""
        names = [(unit.rstrip("?").lower(), unit.endswith("?")) for unit in units]
        spine = {m for name, _ in names if self.pool.is_nested(name) for m in self.pool.named(name)}
        chosen: list[tuple[Tier, bool]] = []
        for name, optional in names:
            if self.pool.is_nested(name):
                depths = by_depth(self.pool.named(name))[: MAX_LEVELS // 2]
            else:
                marks = [mark for mark in self.pool.named(name) if mark not in spine]
                fits = marks and (not optional or self._is_worth_a_level(marks, chosen))
                depths = [marks] if fits else []
            if not depths and not optional:
                return []
            chosen += [(Tier(Level(commonest_kind(marks)), marks), optional) for marks in depths]
        while len(chosen) > 1 and chosen[0][1] and _is_wrapper(chosen[0][0]):
            del chosen[0]
        return chosen

    def _is_worth_a_level(self, marks: list[Mark], above: list[tuple[Tier, bool]]) -> bool:
        """Not a few quoted verses, nor stray line breaks, nor something coarser than its parent."""
        if marks[0].milestone and not any(mark.label for mark in marks):
            return False
        if marks[0].milestone and self._lies_elsewhere(marks[0], above):
            return False
        if above and len(marks) < max(len(tier.marks) for tier, _ in above) and marks[0].milestone:
            return False
        document = self._document
        sample = marks[:: len(marks) // 200 + 1]
        words = sum(document.word_count(mark.start.char, mark.end.char) for mark in sample)
        whole = document.word_count(document.start.char, document.end.char)
        return words * len(marks) / len(sample) >= _LEAST_COVERAGE * whole

    def _lies_elsewhere(self, mark: Mark, above: list[tuple[Tier, bool]]) -> bool:
        """Whether a scheme has this unit under another parent, as pages have Bekker's lines."""
        return any(
            tier.marks[0] is mark and not (above and above[-1][0].marks[0] is parent.marks[0])
            for scheme in self.schemes
            if scheme.source == "mapping"
            for parent, tier in pairwise(scheme.tiers)
        )

    def add_shortcuts(self) -> None:
        """Numbers that run through a work are cited alone too: "1277a" as well as "3.1277a"."""
        for scheme in [scheme for scheme in self.schemes if not scheme.named_only]:
            for first, depth in scheme.nested.running:
                tiers = scheme.tiers[:first] + scheme.tiers[depth:]
                if not self._has(tiers):
                    nested = nest(self._document, tiers)
                    if nested.top and nested.repeated[first] < 0.05:
                        self._add(BuiltScheme(tiers, nested))

    def _has(self, tiers: list[Tier]) -> bool:
        wanted = [tier.marks for tier in tiers]
        return any([tier.marks for tier in scheme.tiers] == wanted for scheme in self.schemes)

    def add_leftovers(self) -> None:
        """Pages, cards and any other numbered unit can be cited by name."""
        used = {mark.element for s in self.schemes for tier in s.tiers for mark in tier.marks}
        above = self.schemes[0].tiers if self.schemes else []
        for kind in self.pool.kinds:
            for marks in self.pool.rivals(kind):
                is_new = 2 * sum(mark.element in used for mark in marks) < len(marks)
                if is_new and not self.pool.is_nested(kind) and any(mark.label for mark in marks):
                    self._add_under(above, Tier(Level(kind), marks))
                    used.update(mark.element for mark in marks)

    def _add_under(self, above: list[Tier], tier: Tier) -> None:
        """Put a unit under as few levels of the first scheme as make its labels unique."""
        options = []
        # Labels are unique in a file of one book too, and yet are cited with that book's number.
        least = int(bool(above) and len(above[0].marks) == 1 and bool(above[0].marks[0].label))
        for depth in range(least, len(above) + 1):
            if depth and len(above[depth - 1].marks) > 2 * len(tier.marks):
                break
            tiers = [*above[:depth], tier]
            nested = nest(self._document, tiers)
            if nested.levels[-1].count:
                options.append(BuiltScheme(tiers, nested, named_only=not _spells_references(tier)))
                if nested.repeated[-1] < 0.05:
                    break
        if options:
            self._add(min(options, key=lambda built: built.nested.repeated[-1]))

    def _add(self, built: BuiltScheme) -> None:
        """Keep a scheme unless an earlier one holds all its units. It may extend an earlier one."""
        content = set(self._content(built.nested.top, ()))
        for at, (earlier, held) in enumerate(zip(self.schemes, self._contents, strict=True)):
            is_own_tree = built.source in ("citeStructure", "hierarchy")
            if content <= held and built.named_only >= earlier.named_only and not is_own_tree:
                earlier.chunk = earlier.chunk or built.chunk
                return
            if held < content and earlier.source not in EXACT_SOURCES and not built.named_only:
                levels = earlier.nested.levels
                built.nested.levels[: len(levels)] = [
                    replace(new, unit=old.unit, delim=old.delim, length=old.length)
                    for old, new in zip(levels, built.nested.levels, strict=False)
                ]
                self.schemes[at] = replace(built, source=earlier.source, chunk=earlier.chunk)
                self._contents[at] = content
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
