"""The surfaces, images and zones that a document declares, found as its mapping says."""

import re
from collections.abc import Container, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol
from urllib.parse import urlsplit

from lxml import etree

from dl.facsimile.formats.sheets import Faults
from dl.facsimile.formats.tei import XML_ID
from dl.facsimile.geometry import Box, Outline, box_of, moved, parse_numbers, parse_points
from dl.facsimile.labels import IMAGE_SUFFIXES

Paths = tuple[str, ...]
_MAX_LISTED_LINKS = 5
_MEDIA_FRAGMENT = re.compile(r"(.+)#xywh=(?:pixel:)?" + ",".join(["([0-9]{1,6})"] * 4))


class FacsimileRules(NamedTuple):
    """The `[facsimile]` table of a mapping."""

    surface: Paths = ()
    zone: Paths = ()
    patch: Paths = ()
    image: Paths = ()
    folio_break: Paths = ()
    line_break: Paths = ()
    line: Paths = ()
    link: Paths = ()
    label: Paths = ()
    kind: Paths = ()
    box: Paths = ()
    points: Paths = ()
    baseline: Paths = ()
    url: Paths = ()
    size: Paths = ()
    caption: Paths = ()
    series: Paths = ()


class Queries(Protocol):
    """The XPath queries that reading a facsimile needs of a parsed document."""

    root: etree._Element

    def select(self, pattern: str) -> list[etree._Element]: ...

    def string(self, expression: str, at: etree._Element) -> str: ...

    def first_string(self, expressions: Paths, at: etree._Element) -> str: ...


class Graphic(NamedTuple):
    """An image as the document declares it."""

    url: str
    caption: str = ""
    size: tuple[float, float] | None = None
    covers: Box | None = None
    """What it shows, in the surface's coordinates, where that is not the whole surface."""


@dataclass(eq=False)
class Surface:
    """A page as the document declares it. Its `repr` is part of a folio's stored digest."""

    id: str = ""
    label: str = ""
    bounds: Box | None = None
    graphics: list[Graphic] = field(default_factory=list)


class Place(NamedTuple):
    """The target of a link: a zone, or a whole surface if it has no outline and no baseline."""

    surface: Surface
    outline: Outline = ()
    baseline: Outline = ()

    @property
    def is_zone(self) -> bool:
        return bool(self.outline or self.baseline)


class Patch(NamedTuple):
    """A surface within a zone, such as a pasted slip, which has coordinates of its own."""

    own: Box
    on_surface: Box

    def to_surface(self, points: Outline) -> Outline:
        return moved(points, self.own, self.on_surface)

    def from_surface(self, points: Outline) -> Outline:
        return moved(points, self.on_surface, self.own)


class Facsimile:
    """A document's surfaces and zones, and the places that its elements link to."""

    def __init__(self, tree: Queries, rules: FacsimileRules) -> None:
        self._tree = tree
        self._rules = rules
        self._faults = Faults()
        self._dangling = list[str]()
        self.surfaces: list[Surface] = []
        self._places: dict[etree._Element, Place] = {}
        self.patches: dict[etree._Element, Patch] = {}
        """The patch in whose coordinates a zone is given, for each zone that lies on one."""
        self._by_file: dict[str, Place] = {}
        self._ids: dict[str, etree._Element] = {}
        self._pointed_at: dict[etree._Element, list[Place]] = {}
        self.folio_breaks = self.select(rules.folio_break)
        if declared := self.select(rules.surface):
            self._read(declared)

    def select(self, patterns: Paths) -> set[etree._Element]:
        """The elements that match any of some XPath patterns."""
        return {element for pattern in patterns for element in self._tree.select(pattern)}

    def drop_other_editions(self, linked: Container[etree._Element]) -> None:
        """Where an edition's breaks lead to the images, other editions' breaks begin no folio."""
        series = {e: self._tree.first_string(self._rules.series, e) for e in self.folio_breaks}
        if pictured := {name for element, name in series.items() if element in linked}:
            self.folio_breaks = {element for element, name in series.items() if name in pictured}

    def declared(self) -> Iterator[tuple[etree._Element, Place]]:
        """The elements that are surfaces or zones. A surface comes before its zones."""
        return iter(self._places.items())

    def label(self, element: etree._Element) -> str:
        return self._tree.first_string(self._rules.label, element)

    def kind(self, zone: etree._Element) -> str:
        """The source's own word for a zone, such as "MainZone"."""
        return self._tree.first_string(self._rules.kind, zone)

    def names_file(self, element: etree._Element) -> bool:
        """Whether an element links straight to an image file."""
        return any(map(_is_image_file, self._links(element)))

    def places_of(self, element: etree._Element, may_name_file: bool = False) -> list[Place]:
        """The places of an element of the text: it may link to them, be linked to, or be a zone.

        With `may_name_file`, a link to an undeclared image file makes a new surface.
        """
        if zone := self._places.get(element):
            return [zone]
        places = list(self._pointed_at.get(element, ()))
        for link in self._links(element):
            if (target := self._target(link)) is not None:
                if place := self._enclosing_place(target) or self._wrapped_place(target):
                    places.append(place)
            elif may_name_file and _is_image_file(link):
                places.append(self._by_file.get(link) or self._add_surface_for_file(link))
            elif (part := _MEDIA_FRAGMENT.fullmatch(link)) and part[1] in self._by_file:
                x, y, width, height = map(int, part.groups()[1:])
                outline = Box(x, y, x + width, y + height).outline
                places.append(Place(self._by_file[part[1]].surface, outline))
            elif link.startswith("#") and self._ids:
                self._dangling.append(link)
        return list(dict.fromkeys(places))

    def warnings(self, linked: list[Place]) -> Iterator[str]:
        """The faults found. Call it last, with all that `places_of` has returned."""
        yield from self._faults.warnings()
        if dangling := list(dict.fromkeys(self._dangling)):
            more = ", …" if len(dangling) > _MAX_LISTED_LINKS else ""
            yield f"links that lead to nothing: {', '.join(dangling[:_MAX_LISTED_LINKS])}{more}"
        has_zones = any(place.is_zone for place in self._places.values())
        if has_zones and not any(place.is_zone for place in linked):
            yield "the document has zones, and none of its text is linked to one"

    def _read(self, declared: set[etree._Element]) -> None:
        elements = list(self._tree.root.iter(etree.Element))
        self._ids = {name: e for e in reversed(elements) if (name := _id(e))}
        zones = self.select(self._rules.zone)
        images = self.select(self._rules.image)
        patches = self.select(self._rules.patch)
        holding_images = images | {above for image in images for above in image.iterancestors()}
        with_image = declared & holding_images
        for element in (e for e in elements if e in declared):
            if element in holding_images or self._linked_surface(element, with_image) is None:
                self._add_surface(element)
        for element in elements:
            if element not in self._places and (element in zones or element in declared):
                self._add_zone(element, declared, element in patches)
            if element in images:
                self._add_image(element)
        self._follow_links_to_text()

    def _links(self, element: etree._Element) -> Iterator[str]:
        if not element.attrib:  # a fast path: most elements need no XPath query
            return
        for path in self._rules.link:
            value = self._tree.string(path, element)
            is_one_file = "#" not in value and _is_image_file(value)  # its name may have spaces
            yield from [value] if is_one_file else value.split()

    def _target(self, link: str) -> etree._Element | None:
        return self._ids.get(link.removeprefix("#"))

    def _linked_surface(
        self, element: etree._Element, surfaces: set[etree._Element]
    ) -> etree._Element | None:
        """The other surface that an element or an ancestor links to, and so is a part of."""
        for holder in (element, *element.iterancestors()):
            for target in map(self._target, self._links(holder)):
                if target is None:
                    continue
                for candidate in (target, *target.iterancestors()):
                    if candidate in surfaces and candidate is not element:
                        return candidate
        return None

    def _add_surface(self, element: etree._Element) -> None:
        surface = Surface(_id(element), self.label(element), self._box(element))
        self.surfaces.append(surface)
        self._places[element] = Place(surface)
        for link in filter(_is_image_file, self._links(element)):
            surface.graphics.append(Graphic(link))
            self._by_file[link] = self._places[element]

    def _add_surface_for_file(self, file: str) -> Place:
        self.surfaces.append(Surface(graphics=[Graphic(file)]))
        return self._by_file.setdefault(file, Place(self.surfaces[-1]))

    def _add_zone(
        self, element: etree._Element, surfaces: set[etree._Element], is_patch: bool
    ) -> None:
        outer = self._enclosing_place(element)
        if outer is None and (linked := self._linked_surface(element, surfaces)) is not None:
            outer = self._places.get(linked)
        if outer is None:
            return
        outline = self._points(self._rules.points, element)
        if len(outline) < 3 and (box := self._box(element)):
            outline = box.outline
        baseline = self._points(self._rules.baseline, element)
        own_patch = self._new_patch(element, outer) if is_patch else None
        if patch := own_patch or self._enclosing_patch(element):
            self.patches[element] = patch
            outline = patch.to_surface(outline)
            baseline = patch.to_surface(baseline)
        self._places[element] = Place(outer.surface, outline, baseline if len(baseline) > 1 else ())

    def _new_patch(self, element: etree._Element, zone: Place) -> Patch | None:
        """A patch that fills a zone, if both state their extent."""
        own = self._box(element)
        if own is None or not zone.outline:
            return None
        patch = Patch(own, box_of(zone.outline))
        return patch if all(box.width and box.height for box in patch) else None

    def _enclosing_patch(self, element: etree._Element) -> Patch | None:
        if not self.patches:  # a fast path: few documents have any
            return None
        return next((self.patches[e] for e in element.iterancestors() if e in self.patches), None)

    def _add_image(self, element: etree._Element) -> None:
        place = self._enclosing_place(element)
        url = self._tree.first_string(self._rules.url, element)
        if place and url:
            caption = self._tree.first_string(self._rules.caption, element)
            covers = box_of(place.outline) if place.outline else None
            covers = covers if covers and covers.width and covers.height else None
            place.surface.graphics.append(Graphic(url, caption, self._size(element), covers))
            self._by_file.setdefault(url, Place(place.surface))

    def _follow_links_to_text(self) -> None:
        for element, place in self._places.items():
            for target in map(self._target, self._links(element)):
                if target is not None and self._enclosing_place(target) is None:
                    self._pointed_at.setdefault(target, []).append(place)

    def _enclosing_place(self, element: etree._Element) -> Place | None:
        """The place of an element, or of its nearest ancestor that has one."""
        if element in self._places:
            return self._places[element]
        return next((self._places[e] for e in element.iterancestors() if e in self._places), None)

    def _wrapped_place(self, element: etree._Element) -> Place | None:
        """The place of an element's one placed child. Transkribus links pages to such wrappers."""
        inner = [self._places[child] for child in element if child in self._places]
        return inner[0] if len(inner) == 1 else None

    def _points(self, paths: Paths, element: etree._Element) -> Outline:
        text = self._tree.first_string(paths, element)
        return self._faults.guard(element, lambda _: parse_points(text)) or ()

    def _box(self, element: etree._Element) -> Box | None:
        """An element's box. Two numbers alone are its lower right corner, from the origin."""
        corners = self._points(self._rules.box, element)
        box = box_of((*corners, (0, 0))[:2]) if corners else None
        return box if box and (box.width or box.height) else None

    def _size(self, image: etree._Element) -> tuple[float, float] | None:
        try:
            width, height = parse_numbers(self._tree.first_string(self._rules.size, image))
        except ValueError:
            return None  # none, or one in centimetres, which says nothing of the pixels
        return (width, height) if min(width, height) > 0 else None


def _id(element: etree._Element) -> str:
    return element.get(XML_ID) or element.get("id", "")


def _is_image_file(link: str) -> bool:
    try:
        return link.lower().endswith(IMAGE_SUFFIXES) and not urlsplit(link).netloc
    except ValueError:
        return False
