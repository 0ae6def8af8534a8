"""Removing a folio, and moving one to another place. Its image, zones and text go together."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from dl.facsimile.coupled_text.surfaces import Surface
from dl.facsimile.editing.change import Change
from dl.facsimile.editing.folios import end_of_text, labelled_elements
from dl.facsimile.editing.order import swap
from dl.markup.element import local_name
from dl.markup.stream import StreamElement
from dl.model.errors import MarkupError, RequestError

_REMOVE = "Remove folio"
_MOVE = "Move folio"
Stretch = tuple[int, int]


def shifts_folios(title: str) -> bool:
    """Whether the edit with this title gave folios other positions."""
    return title.startswith((_REMOVE, _MOVE))


def remove_folio(change: Change) -> str:
    """Remove the folio with its image, its zones and its text."""
    edition = change.edition
    surface = change.page.surface
    if len(edition.surfaces) == 1:
        raise RequestError("an edition needs a folio, so its only one cannot be removed")
    _require_own_image(change, edition.surfaces[change.page.position + 1 :])
    change.surfaces = [each for each in edition.surfaces if each is not surface]
    _pin_labels(change, change.surfaces)
    stretches = _stretches(change, [surface])
    for _, high in stretches:
        _unjoin(change, high)
    for element, place in edition.coupling.facsimile.declared():
        if place.surface is surface:
            low, high = change.stream.extents[edition.nodes[element]]
            stretches.append((low, high + 1))
    gone = {node for stretch in stretches for node in change.erase_range(*stretch)}
    _unlink(change, {f"#{name}" for name, node in edition.ids.items() if node in gone})
    change.loosen(edge.node for each in stretches for _, edge in change.stream.edges_in(*each))
    return f"{_REMOVE} {edition.coupling.surfaces[surface]}"


def move_folio(change: Change, to: str) -> str:
    """Move the folio to the position of the one that is labelled `to`."""
    edition = change.edition
    labels = list(edition.coupling.surfaces.values())
    position = change.page.position
    if labels.count(to) != 1:
        raise RequestError(f"{to[:30]!r} is not the label of one folio in the same file")
    if (target := labels.index(to)) == position:
        raise RequestError(f"folio {to} is there already")
    is_earlier = target < position
    surfaces = edition.surfaces
    passed = surfaces[target:position] if is_earlier else surfaces[position + 1 : target + 1]
    _require_own_image(change, passed)
    change.surfaces = list(surfaces)
    change.surfaces.insert(target, change.surfaces.pop(position))
    _pin_labels(change, surfaces)
    _move_text(change, passed, is_earlier)
    if not edition.is_source_doc:  # there the surfaces hold the text, and have moved with it
        _move_surface(change, passed, is_earlier)
    return f"{_MOVE} {labels[position]} {'before' if is_earlier else 'after'} {to}"


def _require_own_image(change: Change, others: Sequence[Surface]) -> None:
    """Folios that name one TIFF take its pages in turn, so a new order would mix them up."""
    urls = {graphic.url for other in others for graphic in other.graphics}
    for graphic in change.page.surface.graphics:
        if graphic.url in urls and graphic.url.lower().endswith((".tif", ".tiff")):
            raise MarkupError(f"the pages of {graphic.url} are in one file, and keep its order")


def _pin_labels(change: Change, surfaces: Sequence[Surface]) -> None:
    """Write down the labels that were only counted, so that citations stay true."""
    edition = change.edition
    stated = {leaf.surface for leaf in edition.coupling.leaves if leaf.first.get("n")}
    for surface in surfaces:
        if surface not in stated:
            for node in labelled_elements(edition, surface):
                change.patch.assign(node, {"n": edition.coupling.surfaces[surface]})


def _stretches(change: Change, surfaces: Sequence[Surface]) -> list[Stretch]:
    """The ranges of the text that lie on these surfaces, in order."""
    edition = change.edition
    extents = change.stream.extents
    if edition.is_source_doc:
        own = (edition.declarations[each] for each in surfaces if each in edition.declarations)
        return sorted((extents[node][0], extents[node][1] + 1) for node in own)
    leaves = edition.coupling.leaves
    starts = [extents[edition.nodes[leaf.first]][0] for leaf in leaves]
    ranges = zip(leaves, pairwise([*starts, end_of_text(change)]), strict=True)
    wanted = set(surfaces)
    return [stretch for leaf, stretch in ranges if leaf.surface in wanted]


def _unlink(change: Change, links: set[str]) -> None:
    """Take links to removed zones from what is left, such as a paragraph that ran on."""
    for node in change.stream.extents:
        own = node.attributes.get("facs", "").split()
        if not links.isdisjoint(own):
            kept = " ".join(link for link in own if link not in links)
            change.patch.assign(node, {"facs": kept or None})


def _unjoin(change: Change, index: int) -> None:
    """Remove `break="no"` from the breaks that begin a folio, as the text before it changes."""
    items = change.stream.items
    while index < len(items):
        if isinstance(item := items[index], str):
            if not item.isspace():
                return
        elif item.node.attributes.get("break") == "no":
            change.patch.assign(item.node, {"break": None})
        index += 1


def _move_surface(change: Change, passed: Sequence[Surface], is_earlier: bool) -> None:
    declarations = change.edition.declarations
    extents = change.stream.extents
    others = [extents[declarations[each]] for each in passed if each in declarations]
    if change.page.surface not in declarations or not others:
        return
    low, high = extents[declarations[change.page.surface]]
    index = others[0][0] if is_earlier else others[-1][1] + 1
    change.patch.insert(index, list(change.patch.items(low, high + 1)))
    change.patch.drop(range(low, high + 1))


def _move_text(change: Change, passed: Sequence[Surface], is_earlier: bool) -> None:
    own = _stretches(change, [change.page.surface])
    others = _stretches(change, passed)
    if not own or not others:
        return
    low, high = own[0]
    cuts = [others[0][0], low, high] if is_earlier else [low, high, others[-1][1]]
    if len(own) > 1 or cuts != sorted(cuts):
        raise MarkupError("the text does not follow the order of these folios, so none is moved")
    for cut in cuts:
        _unjoin(change, cut)
    paragraphs = {node for node, role in change.edition.roles.items() if role == "paragraph"}
    divisions = change.edition.containers - paragraphs
    first, middle, last = _in_the_same_divisions(change, cuts, divisions)
    swap(change, first, middle, last, kept_whole=divisions)


def _in_the_same_divisions(
    change: Change, cuts: Sequence[int], divisions: set[StreamElement]
) -> list[int]:
    """The cuts, moved past tags so that they part no division. A paragraph may be parted."""
    options = []
    for cut in cuts:
        by_divisions: dict[frozenset[StreamElement], int] = {}
        around = {index: change.stream.around(index) for index in _equivalent_cuts(change, cut)}
        for index in sorted(around, key=lambda index: len(around[index])):
            by_divisions.setdefault(frozenset(divisions.intersection(around[index])), index)
        options.append(by_divisions)
    if shared := set(options[0]).intersection(*options[1:]):
        innermost = max(shared, key=len)
        return [each[innermost] for each in options]
    outermost = [min(each, key=len) for each in options]
    parted = frozenset.union(*outermost) - frozenset.intersection(*outermost)
    name = local_name(min(parted, key=change.stream.extents.__getitem__).name) if parted else "div"
    raise MarkupError(f"the folio is not moved, because that would break up a <{name}>")


def _equivalent_cuts(change: Change, index: int) -> Iterator[int]:
    """An index, and those before it that only start tags and then end tags part from it."""
    yield index
    has_passed_end = False
    for before in range(index - 1, -1, -1):
        if isinstance(item := change.stream.items[before], str):
            if not item.isspace():
                return
        elif item.node not in change.edition.containers or (item.opens and has_passed_end):
            return
        else:
            has_passed_end = not item.opens
            yield before
