"""Schemes that no mapping asks for: shortcuts, and those of the units and words left over."""

import re
from dataclasses import replace

from dl.model.units import Level
from dl.structure.units.document import Document
from dl.structure.units.gaps import GAP, gap_marks
from dl.structure.units.mark_pool import MarkPool
from dl.structure.units.nesting import nest
from dl.structure.units.nodes import Tier, tier_of
from dl.structure.units.numbering import number_in_heading
from dl.structure.units.scheme_list import BuiltScheme, SchemeList

NEGLIGIBLE_REPEATED_SHARE = 0.05
_MIN_WRAPPED_SHARE = 0.9
_WHOLE_REFERENCE = re.compile(r"[^.]\.+[^.]|^\d+[a-z]\d+$")


def put_unwrapped_first(document: Document, found: SchemeList) -> None:
    """Cite a poem's books as 1 and 2, and not as 1.1 and 1.2, though a title stands beside it.

    That is for a body that is nearly all one unnumbered division. The longer form still answers.
    """
    usual = found.schemes[0] if found.schemes else None
    if not usual or usual.source != "mapping" or usual.named_only or usual.is_around_body:
        return
    body = [node for node in usual.nested.top if not node.mark.matter]
    sizes = {node: document.word_count(node.start.char, node.end.char) for node in body}
    wrapper = max(sizes, key=sizes.__getitem__, default=None)
    if not wrapper or sizes[wrapper] < _MIN_WRAPPED_SHARE * document.body_words:
        return
    mark = wrapper.mark
    has_peers = sum(node.mark.kind == mark.kind for node in body) > 1
    if has_peers or mark.label or mark.milestone or number_in_heading(mark.heading):
        return
    tiers: list[Tier] = []
    for tier in usual.tiers[1:]:
        if inside := [each for each in tier.marks if mark.start <= each.start < mark.end]:
            tiers.append(replace(tier_of(inside), fills_gaps=tier.fills_gaps and bool(tiers)))
    if len(wrapper.children) > 1 and tiers:
        found.put_first(BuiltScheme(tiers, nest(document, tiers)))
        usual.named_only = False


def add_shortcuts(document: Document, found: SchemeList) -> None:
    """Add schemes for numbers that run through a work: "1277a" as well as "3.1277a"."""
    for scheme in [scheme for scheme in found.schemes if not scheme.named_only]:
        for first, depth in scheme.nested.running:
            tiers = [_of_body(tier) for tier in scheme.tiers[:first] + scheme.tiers[depth:]]
            if not scheme.is_around_body and not found.has_scheme_with(tiers):
                nested = nest(document, tiers)
                if nested.top and nested.repeated[first] < NEGLIGIBLE_REPEATED_SHARE:
                    found.add(BuiltScheme(tiers, nested))
        if _is_numbered_in_one_place(scheme):
            tiers = scheme.tiers[-1:]
            found.add(BuiltScheme(tiers, nest(document, tiers), named_only=True))


def _is_numbered_in_one_place(scheme: BuiltScheme) -> bool:
    """Whether only one counted division has numbered units, so that "§ 3" needs no division."""
    levels = scheme.nested.levels
    if scheme.source != "mapping" or len(levels) != 2 or levels[0].numbered or levels[1].counted:
        return False
    return sum(1 for node in scheme.nested.top if node.children) == 1


def _of_body(tier: Tier) -> Tier:
    """Without its parent's label, a commentary's note on 3.1 would pass for 3.1."""
    marks = [mark for mark in tier.marks if mark.milestone or not mark.matter]
    return Tier(tier.level, marks or tier.marks)


def add_unused_units(document: Document, pool: MarkPool, found: SchemeList) -> None:
    """Add a scheme, cited by name, for pages, cards and any other numbered unit."""
    used = {mark.element for s in found.schemes for tier in s.tiers for mark in tier.marks}
    in_use = [tier.marks for scheme in found.schemes for tier in scheme.tiers]
    above = found.schemes[0].tiers if found.schemes and not found.schemes[0].is_around_body else []
    for kind in pool.kinds:
        for marks in pool.by_rule(kind):
            is_new = 2 * sum(mark.element in used for mark in marks) < len(marks)
            if marks[0].series and len(pool.by_rule(kind)) > 1:
                is_new = marks not in in_use  # two editions may share their breaks
            if is_new and not pool.is_nested(kind) and any(mark.label for mark in marks):
                if built := _under_fewest(document, above, Tier(Level(kind), marks)):
                    if marks is not pool.named(kind) and marks[0].series:
                        built.name = "-".join([*built.units, marks[0].series])
                    found.add(built)
                used.update(mark.element for mark in marks)


def _under_fewest(document: Document, above: list[Tier], tier: Tier) -> BuiltScheme | None:
    """A scheme with a unit under as few of some levels as make its labels unique."""
    options = []
    # Labels are unique in a file of one book too, and yet are cited with that book's number.
    is_one_book = above and len(above[0].marks) == 1 and above[0].marks[0].label
    min_depth = 1 if is_one_book else 0
    for depth in range(min_depth, len(above) + 1):
        if depth and len(above[depth - 1].marks) > 2 * len(tier.marks):
            break
        tiers = [*above[:depth], tier]
        nested = nest(document, tiers)
        if nested.levels[-1].count:
            options.append(BuiltScheme(tiers, nested, named_only=not has_whole_references(tier)))
            if nested.repeated[-1] < NEGLIGIBLE_REPEATED_SHARE:
                break
    return min(options, key=lambda built: built.nested.repeated[-1], default=None)


def has_whole_references(tier: Tier) -> bool:
    """Whether most labels are citations such as "3.1.64" or "848c7", which need no unit's name."""
    whole = sum(1 for mark in tier.marks if _WHOLE_REFERENCE.search(mark.label))
    return 2 * whole > len(tier.marks)


def add_remainder(document: Document, schemes: list[BuiltScheme]) -> None:
    """Append a scheme, cited by name, of the body's stretches that lie in no unit of any other."""
    if not schemes or document.mapping.works.codes:
        return
    held = sorted((node.start, node.end) for scheme in schemes for node in scheme.nested.top)
    if marks := gap_marks(document, held, document.start, document.end):
        tiers = [Tier(Level(GAP), [replace(mark, label="") for mark in marks])]
        schemes.append(BuiltScheme(tiers, nest(document, tiers), named_only=True))
