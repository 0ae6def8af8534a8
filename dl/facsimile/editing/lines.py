"""Adding, dividing, joining and deleting a folio's lines."""

from collections.abc import Sequence

from dl.facsimile.editing.change import Change
from dl.facsimile.editing.edition import HOLDERS
from dl.facsimile.editing.folios import end_of_text
from dl.facsimile.editing.page import PageLine
from dl.facsimile.editing.text import clean_text, drop_emptied
from dl.facsimile.editing.zones import LineShape, draw
from dl.markup.element import local_name
from dl.markup.stream import Edge, Item, StreamElement
from dl.model.errors import MarkupError, RequestError

_HOLD_TEXT = ("paragraph", "line", "heading", "item", "note", "ignored", "speaker", "preformatted")


def add(change: Change, at: int | None, lines: Sequence[tuple[str, LineShape | None]]) -> str:
    """Insert lines before the one at `at`, or else after the last line of the main text."""
    if not all(clean_text(text) or shape for text, shape in lines):
        raise RequestError("a new line needs text or an outline")
    index, lead = _insertion_point(change, at)
    first = sum(line.low < index for line in change.page.lines)
    like = _line_element_near(change, index)
    items = list[Item]()
    for number, (text, shape) in enumerate(lines, first):
        link = {"facs": draw(change, shape) if shape else ""}
        if like:
            items += (
                *change.new_container(like, local_name(like.name), link).holding(clean_text(text)),
                "\n",
            )
        else:
            items += *change.line_break(index, link).holding(), clean_text(text), "\n"
        change.texts.insert(number, clean_text(text))
        if shape:
            change.outlined[number] = True
    containers = [node for node in change.stream.around(index) if node in change.edition.containers]
    if not like and containers and change.edition.roles.get(containers[-1]) not in _HOLD_TEXT:
        items = [*change.new_container(containers[-1], "ab").holding(*items), "\n"]
    is_parted = change.stream.text(max(index - 8, 0), index)[-1:].isspace()
    change.patch.insert(index, [*lead, *([] if is_parted else ["\n"]), *items])
    if not like and any(line.row is None for line in change.page.lines[max(first - 1, 0) :][:2]):
        change.mark_lines()
    change.focus = first
    return "Add a line" if len(lines) == 1 else f"Add {len(lines)} lines"


def _insertion_point(change: Change, at: int | None) -> tuple[int, list[Item]]:
    """Where new lines go, and the page break that must come first if the folio has none."""
    lines = change.page.lines
    if at is None:
        at = max((number + 1 for number, line in enumerate(lines) if not line.is_aside), default=0)
    following = None if at == len(lines) else change.page.line(at)
    if at and not (following and lines[at - 1].is_aside and not following.is_aside):
        return lines[at - 1].high, []
    return (following.low, []) if following and not following.is_aside else _start_of_folio(change)


def _start_of_folio(change: Change) -> tuple[int, list[Item]]:
    edition = change.edition
    extents = change.stream.extents
    surface = change.page.surface
    for first, _ in edition.leaves(surface):
        is_break = local_name(first.name) in ("pb", "graphic")
        return extents[first][1] + is_break, []
    later = (edition.leaves(each) for each in edition.surfaces[change.page.position + 1 :])
    index = next((extents[own[0][0]][0] for own in later if own), None) or end_of_text(change)
    link = {"facs": f"#{change.id_for(edition.declarations[surface], 's')}"}
    like = edition.nodes[edition.coupling.leaves[0].first]
    return index, change.new(
        like, "pb", {"n": edition.coupling.surfaces[surface], **link}
    ).holding()


def _line_element_near(change: Change, index: int) -> StreamElement | None:
    """An element like those that hold the lines near a place, unless breaks mark them."""
    nearest = change.nearest_line(index)
    if nearest is None and change.edition.is_source_doc:
        return change.new(change.edition.bodies[0], "line")
    return nearest if nearest and local_name(nearest.name) in HOLDERS else None


def delete(change: Change, number: int) -> str:
    """Delete a line with its text, its zone, its links and the markup within it."""
    line = change.page.line(number)
    within = change.erase_range(line.low, line.high)
    drop_emptied(change, line)
    drop_holder(change, line)
    change.release(within, filter(None, [line.zone]))
    unjoin(change, change.page.lines[number + 1 : number + 2])
    if not change.stream.text(max(line.low - 8, 0), line.low)[-1:].isspace():
        change.patch.insert(line.low, "\n")
    del change.texts[number]
    change.focus = min(number, len(change.texts) - 1) if change.texts else None
    return f"Delete {change.name(line)}"


def _sole_holder(change: Change, line: PageLine) -> StreamElement | None:
    """The note or the plain block that holds this line and nothing else."""
    stream = change.stream
    containers = [n for n in change.stream.around(line.low) if n in change.edition.containers]
    if not containers:
        return None
    name = local_name(containers[-1].name)
    low, high = stream.extents[containers[-1]]
    others = [*stream.items[low + 1 : line.low], *stream.items[line.high : high]]
    is_sole = all(isinstance(item, str) and item.isspace() for item in others)
    is_plain = name == "note" or (name == "ab" and not containers[-1].attributes)
    return containers[-1] if is_sole and is_plain else None


def drop_holder(change: Change, line: PageLine) -> None:
    """Remove the note or plain block that held only this line."""
    if holder := _sole_holder(change, line):
        change.patch.unwrap(holder)
        change.release([holder])


def set_aside(change: Change, number: int, is_aside: bool) -> str:
    """Move a line, such as a gloss, into an uncounted marginal note, or back out of one."""
    line = change.page.line(number)
    around = change.stream.around
    if line.is_aside == is_aside:
        raise RequestError(
            f"{change.name(line)} is {'beside' if is_aside else 'in'} the text already"
        )
    if not is_aside and not _sole_holder(change, line):
        raise MarkupError("the line stands in a note with more than itself; move it out instead")
    if is_aside:
        like = change.beginning(line)
        for node in set(around(line.low)) ^ set(around(line.high)):
            if node.hierarchy == like.hierarchy:
                raise MarkupError(f"<{node.name}> begins or ends within {change.name(line)}")
        note = change.new_container(like, "note", {"place": "margin"})
        change.patch.insert(line.low, [Edge(note, True)], first=True)
        change.patch.insert(line.high, [Edge(note, False), "\n"], first=True)
        unjoin(change, change.page.lines[number : number + 2])
    else:
        drop_holder(change, line)
    change.focus = number
    return f"Set {change.name(line)} {'beside' if is_aside else 'in'} the text"


def unjoin(change: Change, lines: Sequence[PageLine]) -> None:
    """Remove `break="no"` from lines whose preceding line has changed."""
    for line in lines:
        if line.mark and line.mark.attributes.get("break") == "no":
            change.patch.assign(line.mark, {"break": None})


def split(change: Change, number: int, at: int) -> str:
    """Divide a line at a character. The second part has no zone."""
    line = change.page.line(number)
    head = line.text[:at].strip()
    tail = line.text[at:].strip()
    if at < 0 or not (head and tail):
        raise RequestError("a line can only be divided between two of its characters")
    at = len(line.text) - len(tail)
    index = line.cells[at][0]
    items = change.stream.items
    is_in_word = line.text[at - 1] != " "
    while isinstance(edge := items[index - 1], Edge) and edge.opens:
        if edge.node in change.edition.containers or edge.node in change.edition.options:
            break
        index -= 1
    if line.holder:
        after = max(at for at, _ in change.stream.edges_in(line.low, line.high)) + 1
        _split_holder(change, line.holder, index, after)
    else:
        change.beginning(line)
        attributes = {"break": "no"} if is_in_word else {}
        change.patch.insert(index, change.line_break(index, attributes).holding())
    change.texts[number : number + 1] = [head, tail]
    change.focus = number + 1
    return f"Divide {change.name(line)}"


def _split_holder(change: Change, holder: StreamElement, index: int, after: int) -> None:
    around = change.stream.around(index)
    for node in around[around.index(holder) + 1 :]:
        if node.hierarchy == holder.hierarchy:
            raise RequestError(f"the line cannot be divided within <{node.name}>")
    second = change.new_container(holder, local_name(holder.name))
    end = change.stream.extents[holder][1]
    tail = list(change.patch.items(index, end))
    change.patch.drop(range(index, end))
    change.patch.insert(after, ["\n", *second.holding(*tail)])


def join(change: Change, number: int, is_joined: bool) -> str:
    """Set whether a line begins in the middle of a word."""
    line = change.page.line(number)
    if line.mark is None:
        raise RequestError(
            f"{change.name(line)} does not begin with a line break, so it cannot be joined"
        )
    change.patch.assign(line.mark, {"break": "no" if is_joined else None})
    change.focus = number
    return f"{'Join' if is_joined else 'Part'} the word at the start of {change.name(line)}"
