"""The demo's manuscript: three folios that are drawn here, and four hierarchies over their text."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from lxml import etree

from dl.demo.parchment import SIZE, Parchment
from dl.facsimile.formats.sheets import LayoutItem
from dl.facsimile.formats.tei import add_zone, child, new_body, new_document
from dl.facsimile.geometry import spell_points

TITLE = "Beatitudes"
_SOURCE = "Matthew 5:3-10 in the Vulgate. The folios and their damage are made up, and drawn by dl."
# A hyphen joins a word over two lines, and is not written. Brackets enclose what is damaged.
_FOLIOS = {
    "1r": "Beati pauperes spiritu|quoniam ipsorum est re-|gnum caelorum. Beati|"
    "mites quoniam i[psi pos-|sidebunt] terram. Beati|qui lugent quoniam ipsi|consolabuntur. Be-",
    "1v": "ati qui esuriunt et siti-|unt iustitiam quoniam|ipsi saturabuntur.|"
    "Beati miseri[cordes quo]-|niam ipsi misericordiam|consequentur. Beati|mundo corde quoniam",
    "2r": "ipsi deum uidebunt.|Beati pacifici quoniam|filii dei uocabun[tur. Be]-|"
    "ati qui persecutionem|patiuntur propter iusti-|tiam quoniam ipsorum|"
    "est regnum caelorum.",
}
_FOLIO_WITH_WORD_ZONES = "1r"  # elsewhere only lines are outlined, so that estimates are seen too


class _Tag(NamedTuple):
    """An element to be put around a span of the text."""

    name: str
    start: int
    end: int
    attributes: dict[str, str]


def draw_folios(folder: Path) -> None:
    """Write the images, and the four components of one distributed document."""
    folder.mkdir(parents=True, exist_ok=True)
    scribe = _Scribe()
    for seed, (label, lines) in enumerate(_FOLIOS.items()):
        scribe.write(label, lines.split("|"), Parchment(seed), folder)
    text = scribe.text
    verses = [_Tag("seg", *v.span(), {"type": "verse"}) for v in re.finditer(r"B[^.]*\.", text)]
    hierarchies = {"codex": scribe.breaks, "damage": scribe.damage, "verses": verses}
    for name, tags in (hierarchies | {"words": list(scribe.words())}).items():
        root = new_document(TITLE, _SOURCE)
        if name == "codex":
            root.append(scribe.facsimile)
        _mark_up(child(new_body(root, "la"), "ab"), text, tags)
        (folder / f"beatitudes-{name}.xml").write_bytes(etree.tostring(root, encoding="utf-8"))


def _mark_up(block: etree._Element, text: str, tags: list[_Tag]) -> None:
    block.text = text[: tags[0].start]
    for tag, following in zip(tags, [*(later.start for later in tags[1:]), None], strict=True):
        element = child(block, tag.name, **tag.attributes)
        element.text = text[tag.start : tag.end]
        element.tail = text[tag.end : following]


class _Scribe:
    """Writes the folios line by line, and collects their text, zones, breaks and damage."""

    def __init__(self) -> None:
        self.text = ""
        self.facsimile = child(new_document("", ""), "facsimile")
        self.breaks: list[_Tag] = []
        self.damage: list[_Tag] = []
        self._word_zones: dict[int, str] = {}
        self._damaged_from: int | None = None

    def write(self, label: str, lines: list[str], parchment: Parchment, folder: Path) -> None:
        corner = {"ulx": "0", "uly": "0", "lrx": str(SIZE[0]), "lry": str(SIZE[1])}
        surface = child(self.facsimile, "surface", id=f"f{label}", **corner)
        self._break("pb", n=label, facs=f"#f{label}")
        for row, line in enumerate(lines):
            self._line(line, row, parchment, surface, label)
        for name, light, image in (
            (f"{label}.jpg", "daylight", parchment.in_daylight()),
            (f"{label}-uv.jpg", "ultraviolet", parchment.in_ultraviolet()),
        ):
            image.save(folder / name, quality=85)
            child(surface, "graphic", url=name, n=light)

    def _break(self, name: str, **attributes: str) -> None:
        joined = {"break": "no"} if name == "lb" and self.text[-1:].strip() else {}
        self.breaks.append(_Tag(name, len(self.text), len(self.text), attributes | joined))

    def _line(
        self, line: str, row: int, parchment: Parchment, surface: etree._Element, label: str
    ) -> None:
        name = f"f{label}.{row + 1}"
        start = len(self.text)
        self._break("lb", facs=f"#{name}")
        damaged = list(self._append_letters(line.removesuffix("-")))
        written = self.text[start:]
        outline_of, baseline = parchment.write(row, written, damaged)
        zone = add_zone(
            surface, LayoutItem(outline=outline_of(0, len(written)), baseline=baseline), name
        )
        if label == _FOLIO_WITH_WORD_ZONES:
            for word in re.finditer(r"\w+", written):
                zone_id = f"{name}.{word.start()}"
                self._word_zones[start + word.start()] = zone_id
                child(zone, "zone", id=zone_id, points=spell_points(outline_of(*word.span())))
        if not line.endswith("-"):
            self.text += " "

    def _append_letters(self, line: str) -> Iterator[bool]:
        """Add a line's letters to the text, and say of each whether it is damaged."""
        for letter in line:
            if letter == "[":
                self._damaged_from = len(self.text)
            elif letter == "]" and self._damaged_from is not None:
                self.damage.append(
                    _Tag("damage", self._damaged_from, len(self.text), {"agent": "water"})
                )
                self._damaged_from = None
            else:
                self.text += letter
                yield self._damaged_from is not None

    def words(self) -> Iterator[_Tag]:
        for word in re.finditer(r"\w+", self.text):
            zones = [self._word_zones[i] for i in range(*word.span()) if i in self._word_zones]
            yield _Tag("w", *word.span(), {"facs": " ".join(f"#{zone}" for zone in zones)})
