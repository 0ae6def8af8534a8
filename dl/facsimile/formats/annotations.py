"""What `dl` knows of a line and ALTO and PAGE have no attribute for, as names with values.

ALTO carries them in tags, and PAGE in user-defined attributes. Other programs ignore them.
"""

from collections.abc import Iterator, Mapping

from dl.facsimile.formats.sheets import LayoutItem, Sheet

PREFIX = "dl:"
LABEL = "dl:label"
LANGUAGE = "dl:language"
_ASIDE = "dl:aside"
_CONTINUES_WORD = "dl:continues-word"

Annotations = Mapping[str, str]


def annotations_of_lines(sheet: Sheet) -> Iterator[Annotations]:
    """The annotations of each line of a sheet. Labels are given only if counting would not do."""
    counted = [line for block in sheet.blocks if not block.is_aside for line in block.parts]
    needs_labels = any(
        line.label != str(number) or not (line.text or line.outline)
        for number, line in enumerate(counted, 1)
    )
    for block in sheet.blocks:
        for line in block.parts:
            annotations = {
                LABEL: line.label if needs_labels else "",
                _ASIDE: "true" if block.is_aside else "",
                _CONTINUES_WORD: "true" if line.continues_word else "",
            }
            yield {name: value for name, value in annotations.items() if value}


def annotate(block: LayoutItem, line: LayoutItem, annotations: Annotations) -> None:
    """Give a line, and the block that holds it, what its annotations say."""
    line.label = annotations.get(LABEL, "")
    line.continues_word = _CONTINUES_WORD in annotations
    block.is_aside |= _ASIDE in annotations
