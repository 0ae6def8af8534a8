"""The markers of USFM 2 and 3, by kind, and their attributes. See https://docs.usfm.bible."""

import re


def _markers(listed: str) -> frozenset[str]:
    return frozenset(listed.split())


# Markers are listed without their level: "q" stands for \q, \q1 and \q2.
VERSE_PARAGRAPHS = _markers(
    "p m po pr cls pmo pm pmc pmr pi pc mi nb ph phi ps psi q qc qr qm qd b d lh li lf lim lit"
)
"""Paragraphs that hold the text of verses."""

PARAGRAPHS = VERSE_PARAGRAPHS | _markers(
    "ide h toc toca rem sts restore usfm cp cl cd mt mte ms mr s sr r sp sd qa pb"
    " imt imte is iot io ip ipc im ipi imi ili ipq imq ipr ib iq iex ie"
)
NOTES = _markers("f fe ef efe x ex")
NOTE_PARTS = _markers("fr ft fk fq fqa fl fw fp fdc xo xop xt xta xk xq xdc")
"""Character markers that need no end marker, since the next of them ends them."""

CHARACTERS = NOTE_PARTS | _markers(
    "add addpn bd bdit bk ca cat dc em fig fm fv ior iqt it jmp k lik litl liv nd ndx no ord"
    " pn png pro qac qs qt rb ref rq sc sig sls sup ta tl va vp w wa wg wh wj wl xnt xot"
)
CELL_ALIGNMENTS = {
    "th": "start",
    "tc": "start",
    "thc": "center",
    "tcc": "center",
    "thr": "end",
    "tcr": "end",
}
BLOCKS = PARAGRAPHS | set(CELL_ALIGNMENTS) | _markers("tr esb esbe periph")

_DEFAULT_ATTRIBUTES = {
    "w": "lemma",
    "rb": "gloss",
    "k": "key",
    "xt": "link-href",
    "jmp": "link-href",
    "ref": "loc",
    "qt-s": "who",
    "ts-s": "sid",
    "ts-e": "eid",
    "qt-e": "eid",
}
_FIGURE_FIELDS = ("alt", "file", "size", "loc", "copy", "caption", "ref")
_ATTRIBUTE = re.compile(r'(?<![\w-])([A-Za-z_][A-Za-z0-9_-]*)\s*=\s*"((?:\\.|[^"\\])*)"')
_LEVEL = re.compile(r"\d+(-\d+)?")


def without_level(marker: str) -> str:
    """The marker's name in the lists above: "q" for "q2", and "tc" for the cells "tc1-2"."""
    return marker if marker.isalpha() else _LEVEL.sub("", marker)


def split_attributes(marker: str, content: str) -> tuple[str, dict[str, str]]:
    """Part `grace|strong="G5485"` into text and attributes. A bar that is only text stays."""
    if marker == "fig" and content.count("|") == len(_FIGURE_FIELDS) - 1:  # USFM 2
        fields = dict(zip(_FIGURE_FIELDS, content.split("|"), strict=True))
        return fields.pop("caption"), {name: value for name, value in fields.items() if value}
    text, bar, listed = content.partition("|")
    if attributes := dict(_ATTRIBUTE.findall(listed)):
        if marker == "fig" and "src" in attributes:
            attributes["file"] = attributes.pop("src")
        return text, {name: value.replace('\\"', '"') for name, value in attributes.items()}
    if bar and (default := _DEFAULT_ATTRIBUTES.get(without_level(marker))):
        return text, {default: listed} if listed else {}
    return content, {}
