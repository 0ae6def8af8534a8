"""The documents of IIIF: an image's information (Image API 3), and manifests (Presentation 3)."""

import math
from collections.abc import Callable
from typing import Any

from dl.facsimile.geometry import Box
from dl.facsimile.images import iiif
from dl.facsimile.rtree.folio import Folio, Scan
from dl.facsimile.rtree.lines import Line
from dl.library.catalogue.browse import credits_of
from dl.library.folios.manuscript import Manuscript
from dl.library.site.settings import Site, site_of
from dl.model.parts import Version

IMAGE_CONTEXT = "http://iiif.io/api/image/3/context.json"
PRESENTATION_CONTEXT = "http://iiif.io/api/presentation/3/context.json"
MAX_EMBEDDED = 100
"""A manifest of more folios than this refers to their transcriptions, and does not hold them."""
_THUMBNAIL = 200
_FEATURES = ("canonicalLinkHeader", "mirroring", "profileLinkHeader", "rotationArbitrary")

Json = dict[str, Any]
Address = Callable[..., str]
"""The absolute URL of some segments below the service's root."""


def image_information(scan: Scan, address: Address) -> Json:
    """An image's `info.json`."""
    factors = [2**level for level in range(iiif.level_count(scan.size))]
    sizes = [(math.ceil(scan.width / f), math.ceil(scan.height / f)) for f in reversed(factors)]
    return {
        "@context": IMAGE_CONTEXT,
        **_service(scan, address),
        "protocol": "http://iiif.io/api/image",
        "width": scan.width,
        "height": scan.height,
        "maxWidth": iiif.MAX_SIDE,
        "maxHeight": iiif.MAX_SIDE,
        "maxArea": iiif.MAX_AREA,
        "sizes": [{"width": w, "height": h} for w, h in sizes if iiif.largest(w, h) == (w, h)],
        "tiles": [{"width": iiif.TILE, "height": iiif.TILE, "scaleFactors": factors}],
        "extraQualities": list(iiif.QUALITIES[1:]),
        "extraFormats": [name for name in iiif.FORMATS if name not in ("jpg", "png")],
        "extraFeatures": list(_FEATURES),
    }


def _service(scan: Scan, address: Address) -> Json:
    return {"id": address(scan.id), "type": "ImageService3", "profile": "level2"}


def _words(*values: str, language: str = "") -> Json:
    return {language or "none": list(values)}


def collection(versions: list[Version], address: Address, site: Site) -> Json:
    """A IIIF collection of the versions' manifests."""
    return {
        "@context": PRESENTATION_CONTEXT,
        "id": address(""),
        "type": "Collection",
        "label": _words(site.name) if site.is_named else _words("Folios", language="en"),
        **_provider(site, address),
        "items": [_reference(version, address) for version in versions],
    }


def _provider(site: Site, address: Address) -> Json:
    if not site.is_named:
        return {}
    agent = {"id": address("") + "#provider", "type": "Agent", "label": _words(site.name)}
    return {"provider": [agent]}


def _reference(version: Version, address: Address) -> Json:
    return {
        "id": address(version.id, "manifest"),
        "type": "Manifest",
        "label": _words(version.title),
    }


class Presentation:
    """Builds a version's IIIF manifest, canvases and annotation pages."""

    def __init__(self, manuscript: Manuscript, address: Address) -> None:
        self._manuscript = manuscript
        self._version = manuscript.version
        self._address = address

    def manifest(self, homepage: str, is_right_to_left: bool) -> Json:
        folios = self._manuscript.folios()
        credits = credits_of(self._manuscript.library, self._version)
        pairs = {
            name: {
                "label": _words(name.capitalize(), language="en"),
                "value": _words(*map(_as_text, values)),
            }
            for name, values in credits.items()
        }
        page = {"id": homepage, "type": "Text", "label": _words(self._version.title)}
        return {
            "@context": PRESENTATION_CONTEXT,
            **_reference(self._version, self._address),
            **({"metadata": list(pairs.values())} if pairs else {}),
            **({"requiredStatement": pairs["licence"]} if "licence" in pairs else {}),
            **_provider(site_of(self._manuscript.library.folder), self._address),
            "homepage": [page | {"format": "text/html"}],
            "viewingDirection": "right-to-left" if is_right_to_left else "left-to-right",
            "items": [self.canvas(folio, len(folios) <= MAX_EMBEDDED) for folio in folios],
        }

    def canvas(self, folio: Folio, with_text: bool = True) -> Json:
        scans = self._manuscript.scans(folio)
        own = self._id(folio)
        text = self.transcription(folio) if with_text else _page(self._id(folio, "text"))
        painted = _page(self._id(folio, "images")) | {"items": self._paintings(folio, scans)}
        return {
            "id": own,
            "type": "Canvas",
            "label": _words(folio.label),
            "width": folio.width,
            "height": folio.height,
            **({"thumbnail": [self._thumbnail(scans[0])]} if scans else {}),
            "items": [painted],
            "annotations": [text],
        }

    def transcription(self, folio: Folio) -> Json:
        lines = self._manuscript.tree.lines(folio).items()
        items = [self._line(folio, key.number, line) for key, line in lines if line.characters]
        return _page(self._id(folio, "text")) | {"items": items}

    def _id(self, folio: Folio, kind: str = "canvas") -> str:
        return self._address(self._version.id, kind, folio.label)

    def _line(self, folio: Folio, number: int, line: Line) -> Json:
        body = {"type": "TextualBody", "value": line.text, "format": "text/plain"}
        body |= {"language": self._version.language} if self._version.language else {}
        place = ",".join(map(str, line.box.xywh if line.box else ()))
        own = f"{self._id(folio, 'text')}#{number}"
        target = f"{self._id(folio)}#xywh={place}"
        return _annotation(own, "supplementing", body, target)

    def _paintings(self, folio: Folio, scans: list[Scan]) -> list[Json]:
        """Images of the same part of a folio are a choice."""
        by_place: dict[str, list[Json]] = {}
        for scan in (scan for scan in scans if scan.covers.meets(folio.box)):
            place = scan.covers.within(folio.box).grown(-1e-6).whole
            fragment = "" if place == folio.box else "#xywh=" + ",".join(map(str, place.xywh))
            by_place.setdefault(fragment, []).append(self._image(scan, folio))
        own = self._id(folio)
        page = self._id(folio, "images")
        return [
            _annotation(f"{page}#{number}", "painting", _choice(images), own + fragment)
            for number, (fragment, images) in enumerate(by_place.items(), 1)
        ]

    def _image(self, scan: Scan, folio: Folio) -> Json:
        region = scan.own(folio.box) or folio.box
        request = iiif.ImageRequest(region, iiif.largest(region.width, region.height))
        return self._picture(scan, request) | {"label": _words(scan.caption or scan.name)}

    def _thumbnail(self, scan: Scan) -> Json:
        size = iiif.fitted(scan.size, _THUMBNAIL, _THUMBNAIL)
        return self._picture(scan, iiif.ImageRequest(Box(0, 0, *scan.size), size))

    def _picture(self, scan: Scan, request: iiif.ImageRequest) -> Json:
        return {
            "id": self._address(scan.id, *request.canonical(scan.size).split("/")),
            "type": "Image",
            "format": request.media_type,
            "width": request.size[0],
            "height": request.size[1],
            "service": [_service(scan, self._address)],
        }


def _as_text(value: str) -> str:
    """A viewer takes a value between angle brackets for HTML."""
    return f" {value}" if value.startswith("<") else value


def _page(identifier: str) -> Json:
    return {"id": identifier, "type": "AnnotationPage"}


def _choice(images: list[Json]) -> Json:
    return {"type": "Choice", "items": images} if images[1:] else images[0]


def _annotation(identifier: str, motivation: str, body: Json, target: str) -> Json:
    kind = {"id": identifier, "type": "Annotation", "motivation": motivation}
    return kind | {"body": body, "target": target}
