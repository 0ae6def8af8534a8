"""Hierarchies as layers over the text, and the choice of which to lay it out by."""

from collections.abc import Iterator
from typing import Any

from flask import request

from dl.library.context import LibraryContext
from dl.library.lookup.fragments import fragment_of
from dl.library.lookup.hierarchies import MAX_STRETCH, markup_of, milestone_schemes, pairs_over
from dl.library.lookup.selection import Stretch
from dl.library.reader.page import ReaderPage
from dl.markup import Element
from dl.render.html import Overlay
from dl.structure.text.tokens import Token
from dl.web.current import argument
from dl.web.unit_names import scheme_name

PARAMETERS: tuple[str, ...] = ("layer", "by")
_COLOURS = 5
# Without one of these a stretch has no hierarchies but its schemes', and need not be read again.
_OVERLAP_SIGNS = (b"urn:dl:markup", b"next=", b"prev=", b":sID=", b"link=", b"part=")


def overlays(page: ReaderPage, stretch: Stretch, tokens: list[Token]) -> Iterator[Overlay]:
    if not (shown := request.args.getlist("layer")) or not _is_short_enough(stretch):
        return
    document = markup_of(page.library, stretch)
    for element in document.elements:
        if element.hierarchy in shown:
            attributes = {
                "class": f"layer layer-{shown.index(element.hierarchy) % _COLOURS}",
                "data-element": f"{element.hierarchy} {element.name} {element.start} {element.end}",
                "title": _title(element),
            }
            yield from (
                Overlay(part.start, part.end, "span", attributes)
                for part in element.parts or [element]
            )


def _title(element: Element) -> str:
    attributes = (
        f'{name}="{value}"' for name, value in element.attributes if not name.endswith(":cut")
    )
    return " ".join([element.name, *attributes])[:200]


def _is_short_enough(stretch: Stretch) -> bool:
    return stretch.end.char - stretch.start.char <= MAX_STRETCH


def _may_overlap(library: LibraryContext, stretch: Stretch) -> bool:
    """A quick test, which parses nothing, of whether a stretch may have overlapping markup."""
    fragment = fragment_of(library, stretch)
    return any(sign in fragment for sign in _OVERLAP_SIGNS) or bool(pairs_over(library, stretch))


def panel(page: ReaderPage) -> dict[str, Any] | None:
    stretch = page.sections[0].stretch
    shown = request.args.getlist("layer")
    names = [scheme.name for _, scheme in milestone_schemes(stretch.part)]
    is_master = any(scheme.source == "hierarchy" for scheme in stretch.part.schemes)
    if _is_short_enough(stretch) and _may_overlap(page.library, stretch):
        hierarchies = markup_of(page.library, stretch).hierarchies
        # The first is the document's own tree, which only a master document counts as a layer.
        names = list(hierarchies if is_master else hierarchies[1:])
    finest = {
        scheme.levels[-1].unit: scheme
        for scheme in reversed(stretch.part.schemes)
        if scheme.levels[-1].count
    }
    structures = [
        scheme.name
        for scheme in stretch.part.schemes
        if scheme in finest.values() and (scheme.source != "hierarchy" or not scheme.named_only)
    ]
    if not names and len(structures) < 2:
        return None
    colours = {name: shown.index(name) % _COLOURS for name in shown}
    titles = {scheme.name: scheme_name(scheme) for scheme in stretch.part.schemes}
    return {
        "layers": [{"name": name, "colour": colours.get(name)} for name in names],
        "titles": {name: name.replace("-", " ") for name in names} | titles,
        "structures": structures,
        "by": argument("by"),
        "is_prominent": is_master or bool(shown or argument("by")),
    }
