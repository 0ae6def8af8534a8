"""Making the marks that lie in one unit into its children."""

from dl.model.units import Point
from dl.structure.units.document import Document
from dl.structure.units.marks import Mark
from dl.structure.units.nodes import UnitNode


def make_siblings(
    document: Document, marks: list[Mark], parent: UnitNode, level: int, joined: list[UnitNode]
) -> list[UnitNode]:
    """Clip marks to their parent, and make one unit of those that are pieces of one.

    Neighbours that only happen to have one label become one unit too, and are added to `joined`.
    """
    nodes: list[UnitNode] = []
    by_element: dict[object, UnitNode] = {}
    by_label: dict[str, UnitNode] = {}
    links = document.earlier_pieces
    has_speakers = bool(document.speakers)
    low = parent.start
    high = parent.end
    for mark in marks:
        # Conditionals are faster than min() and max(), and this runs for every unit.
        start = mark.start if mark.start > low else low
        end = mark.end if mark.end < high else high
        last = nodes[-1] if nodes else None
        linked = by_element.get(links.get(mark.element)) if links else None
        if linked and mark.label not in ("", linked.mark.label):
            linked = None  # the edition numbers the pieces apart
        may_continue = last and mark.label in ("", last.label) and linked in (None, last)
        if last and may_continue and _continues(document, last, mark, linked is last):
            if mark.label and not _is_expected_again(document, last, mark):
                joined.append(last)
            last.end = max(last.end, end)
            last.is_empty = False
        else:
            is_empty = mark.kind == "verse" and not document.has_words(start, end)
            end = end if end > start else start
            if has_speakers:
                start = _with_speaker(document, start, end, last.end if last else low)
            node = UnitNode(mark, level, mark.label, start, end, is_empty=is_empty)
            earlier = linked or by_label.get(mark.label)
            if earlier and (linked or mark.is_piece or _is_split(document, mark)):
                node.first_piece = earlier.first_piece or earlier
            elif mark.label:
                by_label[mark.label] = node
            nodes.append(node)
        if links:
            by_element[mark.element] = nodes[-1]
    return nodes


def _with_speaker(document: Document, start: Point, end: Point, limit: Point) -> Point:
    """Move a start back, no further than `limit`, to the speaker whose speech it opens."""
    speaker = document.speakers.get(document.first_nonspace(start.char, end.char))
    return speaker if speaker and limit <= speaker < start else start


def _continues(document: Document, last: UnitNode, mark: Mark, is_linked: bool) -> bool:
    """Whether a mark that has no label, or that of the last unit, goes on with that unit."""
    if mark.matter != last.mark.matter:
        return False
    if mark.label:
        return document.first_nonspace(last.end.char, mark.start.char) is None
    if mark.element in document.earlier_pieces and not is_linked:
        return False  # it began in another parent
    return _is_split(document, mark) and mark.kind == last.mark.kind and not mark.heading


def _is_expected_again(document: Document, last: UnitNode, mark: Mark) -> bool:
    return mark.repeats or mark.is_piece or last.mark.repeats or _is_split(document, mark)


def _is_split(document: Document, mark: Mark) -> bool:
    if mark.milestone:
        return document.line_continues_at(document.first_nonspace(mark.start.char, mark.end.char))
    return document.continues(mark.element)
