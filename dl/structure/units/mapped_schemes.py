"""A mapping's schemes, with those of their optional levels that fit the document."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from dl.structure.mapping.rules import SchemeRule
from dl.structure.units.coverage import holds_much_of_text, is_embedded
from dl.structure.units.document import Document
from dl.structure.units.mark_pool import MarkPool, by_depth
from dl.structure.units.marks import Mark
from dl.structure.units.nesting import NestedUnits, nest
from dl.structure.units.nodes import Tier, tier_of
from dl.structure.units.scheme_list import MAX_LEVELS, MAX_REPEATED_SHARE, BuiltScheme, SchemeList


class _ChosenTier(NamedTuple):
    tier: Tier
    is_optional: bool
    is_division: bool = False
    """Whether it is one depth of a unit that holds its own kind."""


class MappedSchemes:
    """Builds the schemes that a mapping asks for, and adds them to a list."""

    def __init__(self, document: Document, pool: MarkPool, found: SchemeList) -> None:
        self._document = document
        self._pool = pool
        self._found = found

    def add(self, rule: SchemeRule) -> None:
        """Add a mapping's scheme, without those of its optional levels that do not fit."""
        chosen = self._choose_tiers(rule.units)
        around = [each for each in chosen if each.is_division and self._is_around_body(each.tier)]
        if around and around[0] is chosen[0] and chosen[0].is_optional:
            # Only the preface and the appendix are divided, and the body must not depend on them.
            self._add_fitting(rule, self._choose_tiers(rule.units, with_divisions=False))
            chosen = around
        if rule.use == "fallback" and len(chosen) > 1 and self._is_scattered(chosen[-1].tier):
            chosen.pop()
        self._add_fitting(rule, chosen)

    def _is_scattered(self, tier: Tier) -> bool:
        """Whether a level is a few unnumbered units: the verses on a page are not its lines."""
        is_counted = not any(mark.label for mark in tier.marks)
        return is_counted and not holds_much_of_text(self._document, tier.marks)

    def _is_around_body(self, tier: Tier) -> bool:
        return all(mark.matter for mark in tier.marks) and self._document.has_body_text

    def _add_fitting(self, rule: SchemeRule, chosen: list[_ChosenTier]) -> None:
        while chosen:
            is_first = all(scheme.named_only for scheme in self._found.schemes)
            is_usual = is_first and rule.use != "named"
            tiers = self._filling_gaps(chosen) if is_usual else [each.tier for each in chosen]
            nested = nest(self._document, tiers)
            unusable = next(self._unusable_levels(nested, chosen), None)
            if unusable is None:
                built = BuiltScheme(tiers, nested, rule.name, named_only=rule.use == "named")
                built.is_around_body = self._is_around_body(tiers[0])
                self._found.add(built)
                return
            if not chosen[unusable].is_optional:
                return
            del chosen[unusable]

    def _filling_gaps(self, chosen: list[_ChosenTier]) -> list[Tier]:
        """The tiers, of which divisions and pages make units of the text that they leave out."""
        tiers: list[Tier] = []
        for tier, _, is_division in chosen:
            if self._document.mapping.works.codes or self._is_around_body(tier):
                fills_gaps = False
            elif tiers:
                fills_gaps = is_division and not is_embedded(tier, tiers[-1])
            else:
                fills_gaps = is_division or tier.level.unit == "page"
            tiers.append(replace(tier, fills_gaps=fills_gaps))
        return tiers

    def _unusable_levels(self, nested: NestedUnits, chosen: list[_ChosenTier]) -> Iterator[int]:
        for index, (level, repeated) in enumerate(zip(nested.levels, nested.repeated, strict=True)):
            is_stray = chosen[index].is_optional and level.milestone
            can_do_without = bool(self._found.schemes) or is_stray
            if not level.count or (repeated > MAX_REPEATED_SHARE and can_do_without):
                yield index

    def _choose_tiers(self, units: Sequence[str], with_divisions: bool = True) -> list[_ChosenTier]:
        """A tier for each unit that the document has, and whether the scheme can do without it."""
        pool = self._pool
        names = [(unit.rstrip("?").lower(), unit.endswith("?")) for unit in units]
        divisions = {m for name, _ in names if pool.is_nested(name) for m in pool.named(name)}
        chosen: list[_ChosenTier] = []
        for name, optional in names:
            if is_division := pool.is_nested(name):
                depths = by_depth(pool.named(name))[: MAX_LEVELS // 2] if with_divisions else []
            else:
                marks = [mark for mark in pool.named(name) if mark not in divisions]
                fits = marks and (not optional or self._is_worth_a_level(marks, chosen))
                depths = [marks] if fits else []
            if not depths and not optional:
                return []
            if not optional:
                chosen = [each for each in chosen if not _is_too_fine(each, depths[0])]
            chosen += [_ChosenTier(tier_of(marks), optional, is_division) for marks in depths]
        while len(chosen) > 1 and chosen[0].is_optional and self._is_wrapper(chosen[0].tier):
            del chosen[0]
        return chosen

    def _is_wrapper(self, tier: Tier) -> bool:
        return len(tier.marks) == 1 and not tier.marks[0].label and not self._is_around_body(tier)

    def _is_worth_a_level(self, marks: list[Mark], above: list[_ChosenTier]) -> bool:
        """False for a few quoted verses, stray line breaks, or units coarser than their parent."""
        if marks[0].milestone:
            is_coarser = any(len(marks) < len(each.tier.marks) for each in above)
            is_stray = not any(mark.label for mark in marks)
            if is_stray or is_coarser or self._has_other_parent(marks[0], above):
                return False
        return holds_much_of_text(self._document, marks)

    def _has_other_parent(self, mark: Mark, above: list[_ChosenTier]) -> bool:
        """Whether a scheme has this unit under another parent, as pages have Bekker's lines."""
        return any(
            tier.marks[0] is mark and not (above and above[-1].tier.marks[0] is parent.marks[0])
            for scheme in self._found.schemes
            if scheme.source == "mapping"
            for parent, tier in pairwise(scheme.tiers)
        )


def _is_too_fine(above: _ChosenTier, marks: list[Mark]) -> bool:
    """Whether counted units outnumber those that they should hold, as a dialogue's speeches do."""
    is_counted = not any(mark.label for mark in above.tier.marks)
    is_plain = above.is_optional and not above.is_division
    return is_plain and is_counted and len(above.tier.marks) > len(marks)
