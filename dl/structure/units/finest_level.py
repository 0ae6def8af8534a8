"""Paragraphs, utterances or speeches, as a level below a text's divisions."""

from dataclasses import replace

from dl.structure.units.coverage import holds_much_of_text, is_embedded
from dl.structure.units.document import Document
from dl.structure.units.mark_pool import MarkPool
from dl.structure.units.marks import Mark
from dl.structure.units.nesting import nest
from dl.structure.units.nodes import Tier, tier_of, walk
from dl.structure.units.scheme_list import MAX_REPEATED_SHARE, BuiltScheme, SchemeList

_MIN_PER_UNIT = 1.5
"""How many paragraphs the smallest units must hold on average to be worth dividing."""


def add_finest_level(
    document: Document, pool: MarkPool, found: SchemeList, is_alone: bool = False
) -> None:
    """Add the first of the mapping's `below` schemes whose units make up the text.

    `is_alone` is for a text without divisions, whose paragraphs are counted through.
    """
    for rule in document.mapping.schemes:
        marks = pool.named(rule.units[0].rstrip("?").lower()) if rule.below else []
        if len(marks) > 1 and holds_much_of_text(document, marks):
            tier = tier_of(_without_stray_labels(marks))
            if is_alone:
                found.add(BuiltScheme([tier], nest(document, [tier]), rule.name, named_only=True))
            else:
                _add_below(document, found, tier, named_only=rule.use == "named")
            return


def _without_stray_labels(marks: list[Mark]) -> list[Mark]:
    """The few paragraphs that have numbers are the points of an argument, and are counted too."""
    labelled = sum(1 for mark in marks if mark.label)
    if 0 < labelled < len(marks) / 2:
        return [replace(mark, label="") for mark in marks]
    return marks


def _add_below(document: Document, found: SchemeList, tier: Tier, named_only: bool) -> None:
    usual = next(s for s in found.schemes if not (s.named_only or s.is_around_body))
    leaves = sum(1 for node in walk(usual.nested.top) if not (node.children or node.mark.matter))
    if sum(1 for mark in tier.marks if not mark.matter) < _MIN_PER_UNIT * leaves:
        return
    above = list(usual.tiers)
    if above[-1].level.unit == "line":
        named_only = True
        above.pop()
    elements = {mark.element for mark in tier.marks}
    while len(above) > 1 and (
        is_embedded(above[-1], above[-2]) or above[-1].marks[0].element in elements
    ):
        above.pop()
    tiers = [*above, tier]
    nested = nest(document, tiers)
    if not nested.levels[-1].count or nested.repeated[-1] > MAX_REPEATED_SHARE:
        return
    # In a work that has a canonical numbering, "1.2.3" is a section and not our third paragraph.
    named_only = named_only or document.has_canonical_numbering or usual.source != "mapping"
    built = BuiltScheme(tiers, nested, named_only=named_only)
    if not named_only and len(above) < len(usual.tiers):
        found.put_first(built)
    else:
        found.add(built)
