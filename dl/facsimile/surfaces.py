"""The surfaces, images and zones that a document declares, found as its mapping says."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple, Protocol
from urllib.parse import urlsplit

from lxml import etree

from dl.facsimile.formats.sheets import Faults
from dl.facsimile.formats.tei import XML_ID
from dl.facsimile.geometry import Box, Outline, box_of, parse_numbers, parse_points
from dl.facsimile.labels import IMAGE_SUFFIXES

Paths = tuple[str, ...]
_FRAGMENT = re.compile(r"(.+)#xywh=(?:pixel:)?" + ",".join(["([0-9]{1,6})"] * 4))


class FacsimileRules(NamedTuple):
    """The `[facsimile]` table of a mapping."""

    surface: Paths = ()
    zone: Paths = ()
    image: Paths = ()
    folio_break: Paths = ()
    line_break: Paths = ()
    line: Paths = ()
    link: Paths = ()
    label: Paths = ()
    box: Paths = ()
    points: Paths = ()
    baseline: Paths = ()
    url: Paths = ()
    size: Paths = ()
    caption: Paths = ()


class Queries(Protocol):
    root: etree._Element

    def select(self, pattern: str) -> list[etree._Element]: ...

    def string(self, expression: str, at: etree._Element) -> str: ...

    def first_string(self, expressions: Paths, at: etree._Element) -> str: ...


class Graphic(NamedTuple):
    url: str
    caption: str = ""
    size: tuple[float, float] | None = None
    covers: Box | None = None
    """What it shows, in the surface's coordinates, where that is not the whole surface."""


@dataclass(eq=False)
class Surface:
    id: str = ""
    label: str = ""
    bounds: Box | None = None
    graphics: list[Graphic] = field(default_factory=list)


class Place(NamedTuple):
    """What a link leads to: a zone, or with no outline and no baseline, a whole surface."""

    surface: Surface
    outline: Outline = ()
    baseline: Outline = ()

    @property
    def is_zone(self) -> bool:
        return bool(self.outline or self.baseline)


class Facsimile:
    def __init__(self, tree: Queries, vocabulary: FacsimileRules) -> None:
        self._tree = tree
        self._words = vocabulary
        self._faults = Faults()
        self._dangling = list[str]()
        self.surfaces: list[Surface] = []
        self._places: dict[etree._Element, Place] = {}
        self._by_file: dict[str, Place] = {}
        self._ids: dict[str, etree._Element] = {}
        self._pointed_at: dict[etree._Element, list[Place]] = {}
        if declared := self.select(vocabulary.surface):
            self._read(declared)

    def select(self, patterns: Paths) -> set[etree._Element]:
        return {element for pattern in patterns for element in self._tree.select(pattern)}

    def declared(self) -> Iterator[tuple[etree._Element, Place]]:
        """The elements that are surfaces or zones. A surface comes before its zones."""
        return iter(self._places.items())

    def label(self, element: etree._Element) -> str:
        return self._tree.first_string(self._words.label, element)

    def names_file(self, element: etree._Element) -> bool:
        return any(map(_is_image_file, self._links(element)))

    def places_of(self, element: etree._Element, may_name_file: bool = False) -> list[Place]:
        """Where an element of the text is: it may link there, be linked to, or be a zone itself."""
        if own := self._places.get(element):
            return [own]
        found = list(self._pointed_at.get(element, ()))
        for link in self._links(element):
            if (target := self._target(link)) is not None:
                found += filter(None, [self._around(target) or self._only_within(target)])
            elif may_name_file and _is_image_file(link):
                found.append(self._by_file.get(link) or self._new_page(link))
            elif (part := _FRAGMENT.fullmatch(link)) and part[1] in self._by_file:
                x, y, width, height = map(int, part.groups()[1:])
                outline = Box(x, y, x + width, y + height).outline
                found.append(Place(self._by_file[part[1]].surface, outline))
            elif link.startswith("#") and self._ids:
                self._dangling.append(link)
        return list(dict.fromkeys(found))

    def warnings(self, linked: list[Place]) -> Iterator[str]:
        """Once `places_of` has found all that the text links to."""
        yield from self._faults.warnings()
        if lost := list(dict.fromkeys(self._dangling)):
            yield f"links that lead to nothing: {', '.join(lost[:5])}{', …' * (len(lost) > 5)}"
        has_zones = any(place.is_zone for place in self._places.values())
        if has_zones and not any(place.is_zone for place in linked):
            yield "the document has zones, and none of its text is linked to one"

    def _read(self, declared: set[etree._Element]) -> None:
        everything = list(self._tree.root.iter(etree.Element))
        self._ids = {name: e for e in reversed(everything) if (name := _id(e))}
        zones = self.select(self._words.zone)
        images = self.select(self._words.image)
        pictured = images | {above for image in images for above in image.iterancestors()}
        with_image = declared & pictured
        for element in filter(declared.__contains__, everything):
            if element in pictured or self._linked_surface(element, with_image) is None:
                self._add_surface(element)
        for element in everything:
            if element not in self._places and (element in zones or element in declared):
                self._add_zone(element, declared)
            if element in images:
                self._add_image(element)
        self._follow_links_to_text()

    def _links(self, element: etree._Element) -> Iterator[str]:
        for path in self._words.link if len(element.attrib) else ():
            value = self._tree.string(path, element)
            is_one_file = "#" not in value and _is_image_file(value)  # its name may have spaces
            yield from [value] if is_one_file else value.split()

    def _target(self, link: str) -> etree._Element | None:
        return self._ids.get(link.removeprefix("#"))

    def _linked_surface(
        self, element: etree._Element, surfaces: set[etree._Element]
    ) -> etree._Element | None:
        """A surface that, alone or in its group, links to another is a part of that one."""
        for holder in (element, *element.iterancestors()):
            for target in map(self._target, self._links(holder)):
                for each in () if target is None else (target, *target.iterancestors()):
                    if each in surfaces and each is not element:
                        return each
        return None

    def _add_surface(self, element: etree._Element) -> None:
        surface = Surface(_id(element), self.label(element), self._box(element))
        self.surfaces.append(surface)
        self._places[element] = Place(surface)
        for link in filter(_is_image_file, self._links(element)):
            surface.graphics.append(Graphic(link))
            self._by_file[link] = self._places[element]

    def _new_page(self, file: str) -> Place:
        self.surfaces.append(Surface(graphics=[Graphic(file)]))
        return self._by_file.setdefault(file, Place(self.surfaces[-1]))

    def _add_zone(self, element: etree._Element, surfaces: set[etree._Element]) -> None:
        outer = self._around(element)
        if outer is None and (linked := self._linked_surface(element, surfaces)) is not None:
            outer = self._places.get(linked)
        if outer:
            outline = self._points(self._words.points, element)
            if len(outline) < 3 and (box := self._box(element)):
                outline = box.outline
            baseline = self._points(self._words.baseline, element)
            self._places[element] = Place(outer.surface, outline, baseline if baseline[1:] else ())

    def _add_image(self, element: etree._Element) -> None:
        place = self._around(element)
        url = self._tree.first_string(self._words.url, element)
        if place and url:
            caption = self._tree.first_string(self._words.caption, element)
            covers = box_of(place.outline) if place.outline else None
            covers = covers if covers and covers.width and covers.height else None
            place.surface.graphics.append(Graphic(url, caption, self._size(element), covers))
            self._by_file.setdefault(url, Place(place.surface))

    def _follow_links_to_text(self) -> None:
        for element, place in self._places.items():
            for target in map(self._target, self._links(element)):
                if target is not None and self._around(target) is None:
                    self._pointed_at.setdefault(target, []).append(place)

    def _around(self, element: etree._Element) -> Place | None:
        if own := self._places.get(element):
            return own
        return next(filter(None, map(self._places.get, element.iterancestors())), None)

    def _only_within(self, element: etree._Element) -> Place | None:
        """Transkribus links each page to a wrapper around its one surface."""
        inner = list(filter(None, map(self._places.get, element)))
        return inner[0] if len(inner) == 1 else None

    def _points(self, paths: Paths, element: etree._Element) -> Outline:
        text = self._tree.first_string(paths, element)
        return self._faults.guard(element, lambda _: parse_points(text)) or ()

    def _box(self, element: etree._Element) -> Box | None:
        """Two numbers are the lower right corner of a box that begins at the origin."""
        corners = self._points(self._words.box, element)
        box = box_of((*corners, (0, 0))[:2]) if corners else None
        return box if box and (box.width or box.height) else None

    def _size(self, image: etree._Element) -> tuple[float, float] | None:
        try:
            width, height = parse_numbers(self._tree.first_string(self._words.size, image))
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
