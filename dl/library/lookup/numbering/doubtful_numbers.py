"""What a citation gives where a comparison of the versions has cast doubt on their numbers."""

from dl.library.lookup.places.find_unit import UnitMatch, find
from dl.library.lookup.selection import Selection, UnitRange
from dl.model.labels import path_key


def with_doubts(selection: Selection) -> Selection:
    """The selection, with whatever its version's relation says against it."""
    for match in (match for piece in selection.pieces for match in piece):
        kind = match.table.part.relation.loose_unit
        if kind == match.table.scheme.levels[match.first.level].unit:
            return selection.as_inexact(
                selection.note
                or f"This version marks its {kind}s only roughly, so the cited words may stand"
                " just before or after these."
            )
    return _with_rival_count(selection)


def _with_rival_count(selection: Selection) -> Selection:
    """The original names the translation's number, and the translation gives both readings.

    Either may be the one that errs: Perseus's English Suetonius has lost two chapter numbers, and
    its Latin *Histories* of Tacitus has gained some.
    """
    if len(selection.pieces) != 1:
        return selection
    first, last = selection.pieces[0]
    relation = first.table.part.relation
    kind = first.first.kind
    if label := relation.rival_labels.get(path_key(first.path)):
        remark = (
            f"Versions count their {kind}s differently here; another calls this {kind} {label}."
        )
        return selection._replace(remark=selection.remark or remark)
    if not (relation.is_disputed and first.bounds and last.bounds):
        return selection
    own_first = _by_own_label(first)
    own_last = _by_own_label(last)
    bounds = min(first.start, own_first.start), max(last.end, own_last.end)
    if bounds == (first.start, last.end):
        return selection
    remark = (
        f"Versions count their {kind}s differently here, so this runs over both readings: the"
        f" original's {kind} {first.path[-1]} begins in this version's {first.first.label}."
    )
    both = UnitRange(
        first._replace(bounds=bounds, likely_share=None),
        last._replace(bounds=bounds, likely_share=None),
    )
    return selection._replace(pieces=[both], remark=remark)


def _by_own_label(match: UnitMatch) -> UnitMatch:
    """The unit that the version itself labels with the cited number, if it has one."""
    return next(iter(find(match.table, match.path)), match)
