"""Surfaces: new ones for further scans, and a place for zones on those that have none."""

import re
from collections.abc import Sequence

from dl.facsimile.coupled_text.surfaces import Surface
from dl.facsimile.editing.change import Change, EditionDraft
from dl.facsimile.editing.edition import Edition
from dl.facsimile.formats.sheets import Sheet
from dl.facsimile.geometry import spell_number
from dl.facsimile.labels import bare_label
from dl.markup.element import local_name
from dl.markup.stream import Edge, Item, StreamElement
from dl.model.errors import MarkupError, RequestError

CORNERS = ("ulx", "uly", "lrx", "lry")
_LABEL = re.compile(r"[^\W_]{1,20}")


def room_for_zones(draft: EditionDraft, surface: Surface) -> tuple[StreamElement, list[Item]]:
    """The element that takes a surface's new zones, and the list to which they are to be added."""
    node = draft.edition.declarations.get(surface)
    if node is None:
        return _declare(draft)[surface]
    if local_name(node.name) == "surface":
        return node, draft.patch.room(draft.stream.extents[node][1])
    # A bare graphic has no zones, but a surface that links to it is a part of it.
    link = f"#{draft.id_for(node, 'image')}"
    for other in draft.edition.zones.values():
        is_bare = other.attributes == {"facs": link}
        if is_bare and local_name(other.name) == "surface":
            return other, draft.patch.room(draft.stream.extents[other][1])
    part = draft.new_container(node, "surface", {"facs": link})
    return part, draft.patch.room(draft.stream.extents[node][1] + 1, part)


def _declare(draft: EditionDraft) -> dict[Surface, tuple[StreamElement, list[Item]]]:
    """Declare a surface for each image that only a page break names, keeping their order."""
    edition = draft.edition
    declared = dict[Surface, tuple[StreamElement, list[Item]]]()
    undeclared = [each for each in edition.surfaces if each not in edition.declarations]
    if not undeclared:
        return declared
    body = _body(draft)
    facsimile = draft.new_container(body, "facsimile")
    index = draft.stream.extents[body][0]
    draft.patch.insert(index, [Edge(facsimile, True)])
    for surface in undeclared:
        node = draft.new_container(body, "surface")
        content = draft.patch.room(index, node)
        content += draft.new(body, "graphic", {"url": surface.graphics[0].url}).holding()
        declared[surface] = node, content
    draft.patch.insert(index, [Edge(facsimile, False)])
    return declared


def _body(draft: EditionDraft) -> StreamElement:
    if not draft.edition.bodies:
        raise MarkupError("the document has no text element, so its zones cannot be declared")
    return draft.edition.bodies[0]


def labelled_elements(edition: Edition, surface: Surface) -> list[StreamElement]:
    """The elements whose `n` gives a folio its label."""
    breaks = [first for first, _ in edition.leaves(surface) if local_name(first.name) == "pb"]
    declared = edition.declarations.get(surface)
    return breaks or ([declared] if declared else [])


def relabel(change: Change, label: str) -> str:
    """Change the label by which a folio is cited."""
    edition = change.edition
    surface = change.page.surface
    if not _LABEL.fullmatch(label) or bare_label(label) != label:
        raise RequestError(f"{label[:30]!r} cannot be a label; use letters and digits, as in 38v")
    if label.casefold() in map(str.casefold, edition.coupling.surfaces.values()):
        raise RequestError(f"there is a folio {label} already")
    for node in labelled_elements(edition, surface):
        change.patch.assign(node, {"n": label})
    return f"Call folio {edition.coupling.surfaces[surface]} {label}"


def append_folios(draft: EditionDraft, sheets: Sequence[Sheet]) -> str:
    """Add empty folios at the end, and return the edit's title. Images are named by URL."""
    edition = draft.edition
    _declare(draft)
    surfaces: list[Item] = []
    breaks: list[Item] = []
    like = edition.nodes[edition.coupling.leaves[-1].first]
    for sheet in sheets:
        surfaces += _surface(draft, sheet, name := draft.new_id("s"))
        breaks += *draft.new(like, "pb", {"n": sheet.label, "facs": f"#{name}"}).holding(), "\n"
    if edition.is_source_doc:
        draft.append(edition.bodies[-1], surfaces)
    else:
        _add_surfaces(draft, surfaces)
        draft.patch.insert(end_of_text(draft), breaks)
    return f"Add folio {sheets[0].label}" if len(sheets) == 1 else f"Add {len(sheets)} folios"


def _surface(draft: EditionDraft, sheet: Sheet, name: str) -> list[Item]:
    body = _body(draft)
    corners = map(spell_number, (0, 0, *(sheet.size or ())))
    attributes = {"xml:id": name, "n": sheet.label, **dict(zip(CORNERS, corners, strict=True))}
    images = (draft.new(body, "graphic", {"url": url, "n": n}) for url, n in sheet.images)
    content = (edge for image in images for edge in image.holding())
    return draft.new_container(body, "surface", attributes).holding(*content)


def _add_surfaces(draft: EditionDraft, surfaces: list[Item]) -> None:
    """After all others, as that is the order of the folios."""
    edition = draft.edition
    stream = draft.stream
    body = _body(draft)
    is_declared = len(edition.declarations) == len(edition.surfaces)
    last = stream.extents[edition.declarations[edition.surfaces[-1]]][1] if is_declared else 0
    outer = [node for node in stream.around(last) if local_name(node.name) == "facsimile"]
    if outer and outer[0].hierarchy == body.hierarchy:
        draft.append(outer[0], surfaces)
    else:
        ends = (stream.extents[node][1] + 1 for node in stream.around(last)[:1])
        index = max(stream.extents[body][0], *ends, 0)
        draft.patch.insert(index, draft.new_container(body, "facsimile").holding(*surfaces))


def end_of_text(draft: EditionDraft) -> int:
    """The index at the end of the last division, where a page break may stand."""
    extents = draft.stream.extents
    end = draft.edition.end
    last = extents[draft.edition.nodes[draft.edition.coupling.leaves[-1].first]][0]
    named = (n for n in draft.edition.containers if local_name(n.name) in ("body", "back", "front"))
    return max((extents[node][1] for node in named if last < extents[node][1] <= end), default=end)
