"""The lines of each edition or manuscript whose breaks a text marks."""

from dl.model.units import Level
from dl.structure.units.derived_schemes import NEGLIGIBLE_REPEATED_SHARE, has_whole_references
from dl.structure.units.document import Document
from dl.structure.units.mark_pool import MarkPool, by_depth, by_series
from dl.structure.units.marks import find_marks
from dl.structure.units.nesting import nest
from dl.structure.units.nodes import Tier, tier_of
from dl.structure.units.scheme_list import MAX_LEVELS, BuiltScheme, SchemeList


def add_series(document: Document, pool: MarkPool, found: SchemeList) -> None:
    """Add a scheme for each series of each rule that says which units it is numbered `within`."""
    for rule in document.mapping.units:
        for marks in by_series(find_marks(document, rule)) if rule.within else ():
            series = marks[0].series
            parents = [
                Tier(Level(name), parent_marks)
                for name in rule.within
                for parent_marks in pool.by_rule(name)
                if parent_marks[0].series == series and any(m.label for m in parent_marks)
            ]
            if not parents and any(mark.label for mark in marks):
                parents = [tier_of(each) for each in by_depth(pool.divisions)[: MAX_LEVELS // 2]]
            if built := _best_scheme(document, parents, Tier(Level(rule.name), marks)):
                built.name = "-".join([*built.units, series]) if series else ""
                found.add(built)


def _best_scheme(document: Document, parents: list[Tier], tier: Tier) -> BuiltScheme | None:
    """The lines alone if their numbers never repeat, and otherwise under their parents."""
    labels = [mark.label for mark in tier.marks if mark.label]
    is_unique = len(set(labels)) > (1 - NEGLIGIBLE_REPEATED_SHARE) * len(labels)
    if labels and (is_unique or not parents):
        nested = nest(document, [tier])
        return BuiltScheme([tier], nested, named_only=not has_whole_references(tier))
    if not parents:
        return None
    tiers = [*parents, tier]
    nested = nest(document, tiers)
    return BuiltScheme(tiers, nested, named_only=True) if nested.levels[-1].count else None
