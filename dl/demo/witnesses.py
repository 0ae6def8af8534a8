"""Two more versions of the demo's manuscript: a smaller codex, and an edition without images."""

from pathlib import Path

from lxml import etree
from PIL import Image, ImageChops, ImageFilter

from dl.demo.parchment import Parchment
from dl.facsimile.formats.sheets import LayoutItem, Sheet
from dl.facsimile.formats.tei import child, new_body, new_document, write_tei

_SOURCE = "Matthew 5:3-10 in the Vulgate. "
_SIZE = (800, 960)
_TINT = "#eeeef0"
_EDGE = "#d8d2c6"
# Its scribe spells a few words in the medieval way, and has left out the seventh beatitude.
_FOLIOS = {
    "10r": "Beati|pauperes|spiritu quoniam|ipsorum est",
    "10v": "regnum|celorum.|Beati mites|quoniam ipsi",
    "11r": "possidebunt|terram. Beati|qui lugent|quoniam ipsi",
    "11v": "consolabuntur.|Beati qui|esuriunt et|sitiunt iusticiam",
    "12r": "quoniam ipsi|saturabuntur.|Beati|misericordes",
    "12v": "quoniam ipsi|misericordiam|consequentur.|Beati mundo",
    "13r": "corde quoniam|ipsi deum|uidebunt.|Beati qui",
    "13v": "persecutionem|patiuntur|propter|iusticiam",
    "14r": "quoniam|ipsorum est|regnum|celorum.",
}
# Each verse, and its note. What stands between braces is a citation.
_VERSES = (
    (
        "Beati pauperes spiritu, quoniam ipsorum est regnum caelorum.",
        "The small codex spells celorum: {Beatitudes 10v.2}. Compare {Luke 6:20}.",
    ),
    (
        "Beati mites, quoniam ipsi possidebunt terram.",
        "Water has washed out two words at {Beatitudes 1r.4-5}; they show under ultraviolet.",
    ),
    ("Beati qui lugent, quoniam ipsi consolabuntur.", ""),
    (
        "Beati qui esuriunt et sitiunt iustitiam, quoniam ipsi saturabuntur.",
        "The small codex spells iusticiam: {Beatitudes 11v.4}.",
    ),
    (
        "Beati misericordes, quoniam ipsi misericordiam consequentur.",
        "Stained at {Beatitudes 1v.4}, and clear at {Beatitudes 12r.4}.",
    ),
    ("Beati mundo corde, quoniam ipsi Deum videbunt.", ""),
    (
        "Beati pacifici, quoniam filii Dei vocabuntur.",
        "Only at {Beatitudes 2r.2-3}: the other scribe’s eye leapt on at {Beatitudes 13r.4}.",
    ),
    (
        "Beati qui persecutionem patiuntur propter iustitiam, quoniam ipsorum est regnum caelorum.",
        "",
    ),
)


def write_witnesses(folder: Path) -> None:
    """Write the small codex, its images and the edition into a folder."""
    folder.mkdir(parents=True, exist_ok=True)
    sheets = [
        _sheet(seed, label, text, folder) for seed, (label, text) in enumerate(_FOLIOS.items(), 10)
    ]
    made_up = f"{_SOURCE}The folios are made up, and drawn by dl."
    codex = write_tei(sheets, "Beatitudes (small codex)", made_up, "la")
    for name, root in (("small-codex", codex), ("edition", _edition())):
        (folder / f"{name}.xml").write_bytes(etree.tostring(root, encoding="utf-8"))


def _sheet(seed: int, label: str, text: str, folder: Path) -> Sheet:
    parchment = Parchment(seed)
    lines = []
    for row, line in enumerate(text.split("|")):
        outline_of, baseline = parchment.write(row, line, [False] * len(line))
        lines.append(LayoutItem(line, outline_of(0, len(line)), baseline=baseline))
    _cut_down(parchment.in_daylight()).save(folder / f"{label}.jpg", quality=85)
    return Sheet([LayoutItem(parts=lines)], _SIZE, [(f"{label}.jpg", "")], label)


def _cut_down(leaf: Image.Image) -> Image.Image:
    """A smaller and greyer leaf, whose new edges are as worn as its old ones."""
    wear = Image.new("RGB", _SIZE, _EDGE)
    wear.paste(_TINT, (0, 0, _SIZE[0] - 30, _SIZE[1] - 35))
    return ImageChops.multiply(leaf.crop((0, 0, *_SIZE)), wear.filter(ImageFilter.GaussianBlur(28)))


def _edition() -> etree._Element:
    root = new_document("Beatitudes (edition)", f"{_SOURCE}The notes were written for the demo.")
    body = new_body(root, "la")
    for number, (text, remark) in enumerate(_VERSES, 3):
        verse = child(child(body, "div", type="verse", n=str(number)), "p")
        verse.text = text
        if remark:
            _write_note(child(verse, "note"), remark)
    return root


def _write_note(note: etree._Element, remark: str) -> None:
    note.set("{http://www.w3.org/XML/1998/namespace}lang", "en")
    note.text, *pieces = remark.split("{")
    for citation, _, tail in (piece.partition("}") for piece in pieces):
        reference = child(note, "ref", cRef=citation)
        reference.text = citation.removeprefix("Beatitudes ")
        reference.tail = tail
