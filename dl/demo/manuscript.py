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
_WITH_WORDS = "1r"  # elsewhere only lines are outlined, so that estimates are seen too


class _Span(NamedTuple):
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
    verses = [_Span("seg", *v.span(), {"type": "verse"}) for v in re.finditer(r"B[^.]*\.", text)]
    hierarchies = {"codex": scribe.breaks, "damage": scribe.damage, "verses": verses}
    for name, spans in (hierarchies | {"words": list(scribe.words())}).items():
        root = new_document(TITLE, _SOURCE)
        root.extend([scribe.facsimile] if name == "codex" else [])
        _mark_up(child(new_body(root, "la"), "ab"), text, spans)
        (folder / f"beatitudes-{name}.xml").write_bytes(etree.tostring(root, encoding="utf-8"))


def _mark_up(block: etree._Element, text: str, spans: list[_Span]) -> None:
    block.text = text[: spans[0].start]
    for span, following in zip(spans, [*(each.start for each in spans[1:]), None], strict=True):
        element = child(block, span.name, **span.attributes)
        element.text, element.tail = text[span.start : span.end], text[span.end : following]


class _Scribe:
    def __init__(self) -> None:
        self.text = ""
        self.facsimile = child(new_document("", ""), "facsimile")
        self.breaks: list[_Span] = []
        self.damage: list[_Span] = []
        self._word_zones: dict[int, str] = {}
        self._damaged_from: int | None = None

    def write(self, label: str, lines: list[str], sheet: Parchment, folder: Path) -> None:
        corner = {"ulx": "0", "uly": "0", "lrx": str(SIZE[0]), "lry": str(SIZE[1])}
        surface = child(self.facsimile, "surface", id=f"f{label}", **corner)
        self._break("pb", n=label, facs=f"#f{label}")
        for row, line in enumerate(lines):
            self._line(line, row, sheet, surface, label)
        for name, light, image in (
            (f"{label}.jpg", "daylight", sheet.in_daylight()),
            (f"{label}-uv.jpg", "ultraviolet", sheet.in_ultraviolet()),
        ):
            image.save(folder / name, quality=85)
            child(surface, "graphic", url=name, n=light)

    def _break(self, name: str, **attributes: str) -> None:
        joined = {"break": "no"} if name == "lb" and self.text[-1:].strip() else {}
        self.breaks.append(_Span(name, len(self.text), len(self.text), attributes | joined))

    def _line(
        self, line: str, row: int, sheet: Parchment, surface: etree._Element, label: str
    ) -> None:
        name = f"f{label}.{row + 1}"
        start = len(self.text)
        self._break("lb", facs=f"#{name}")
        damaged = list(self._take(line.removesuffix("-")))
        written = self.text[start:]
        outline_of, baseline = sheet.write(row, written, damaged)
        zone = add_zone(
            surface, LayoutItem(outline=outline_of(0, len(written)), baseline=baseline), name
        )
        for word in re.finditer(r"\w+", written) if label == _WITH_WORDS else ():
            own = self._word_zones[start + word.start()] = f"{name}.{word.start()}"
            child(zone, "zone", id=own, points=spell_points(outline_of(*word.span())))
        self.text += "" if line.endswith("-") else " "

    def _take(self, line: str) -> Iterator[bool]:
        """Add a line's letters to the text, and say of each whether it is damaged."""
        for letter in line:
            if letter == "[":
                self._damaged_from = len(self.text)
            elif letter == "]" and self._damaged_from is not None:
                span = self._damaged_from, len(self.text)
                self.damage.append(_Span("damage", *span, {"agent": "water"}))
                self._damaged_from = None
            else:
                self.text += letter
                yield self._damaged_from is not None

    def words(self) -> Iterator[_Span]:
        for word in re.finditer(r"\w+", self.text):
            zones = filter(None, map(self._word_zones.get, range(*word.span())))
            yield _Span("w", *word.span(), {"facs": " ".join(f"#{zone}" for zone in zones)})
