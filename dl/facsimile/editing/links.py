"""A zone's links to a note, a passage or a web page. Each is a note at the end of its line."""

import re
from typing import NamedTuple

from dl.facsimile.editing.change import Change
from dl.facsimile.editing.page import EditableFolio
from dl.facsimile.editing.text import clean_text
from dl.markup.stream import Item, StreamElement
from dl.model.errors import RequestError

KINDS = ("note", "passage", "url")
_WEB_ADDRESS = re.compile(r"https?://[^\s/?#]+\S*")


class Link(NamedTuple):
    kind: str
    value: str


def link_of(page: EditableFolio, note: StreamElement) -> Link:
    """The link that a note element stands for."""
    low, high = page.stream.extents[note]
    kind = note.attributes.get("subtype", "")
    return Link(kind if kind in KINDS else "note", " ".join(page.stream.text(low, high).split()))


def link(change: Change, number: int, new: Link) -> str:
    """Add a link at the end of a line."""
    line = change.page.line(number)
    kind = new.kind
    value = clean_text(new.value)
    if kind not in KINDS:
        raise RequestError(f"the kind {kind!r} is not one of {', '.join(KINDS)}")
    if not value:
        raise RequestError(f"the {kind} is empty")
    if kind == "url" and not _WEB_ADDRESS.fullmatch(value):
        raise RequestError(f"{value[:80]!r} is not an address that begins http:// or https://")
    like = line.holder or line.mark or change.edition.bodies[0]
    content: list[Item] = [value]
    if kind != "note":
        target = {"cRef" if kind == "passage" else "target": value}
        content = change.new(like, "ref", target).holding(value)
    note = change.new(like, "note", {"type": "link", "subtype": kind})
    index = change.stream.extents[line.holder][1] if line.holder else line.high
    items = change.stream.items
    while index > line.low and isinstance(item := items[index - 1], str) and item.isspace():
        index -= 1
    change.patch.insert(index, note.holding(*content))
    change.focus = number
    return f"Link {change.name(line)} to a {'web page' if kind == 'url' else kind}"


def unlink(change: Change, number: int, which: int) -> str:
    """Remove a line's link, by its index among that line's links."""
    line = change.page.line(number)
    if not 0 <= which < len(line.links):
        raise RequestError(f"{change.name(line)} has no link {which}")
    change.patch.erase(line.links[which])
    change.focus = number
    return f"Remove a link from {change.name(line)}"
