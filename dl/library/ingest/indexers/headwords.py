"""Indexing the entries of a dictionary by their headwords."""

import re
from collections.abc import Iterator

from dl.language import folding
from dl.language.greek import from_beta_code, looks_like_beta_code
from dl.language.strong import strong_numbers
from dl.language.words import words_of
from dl.library.ingest.reading_texts import ReadingTexts
from dl.model.units import Unit
from dl.store.database import Row
from dl.structure.units.parts import IndexedPart

_MAX_BRIEF_CHARS = 140
# Dictionaries' keys tell homonyms apart by a number, and mark the lengths of vowels.
_KEY_MARKS = re.compile(r"[_^]|(?<=\D)[\s#]*\(?\d+\)?$")


def entry_rows(part: IndexedPart, texts: ReadingTexts) -> Iterator[Row]:
    """For each entry: scheme, seq, headword, first key, definition, sort key, Strong's number."""
    seen = set()
    for scheme, (_, units) in enumerate(part.tables):
        entries = [unit for unit in units if unit.kind == "entry" and unit.start not in seen]
        is_beta_code = looks_like_beta_code(" ".join(unit.label for unit in entries))
        for unit in entries:
            seen.add(unit.start)
            label = _KEY_MARKS.sub("", unit.heading if unit.label.isdigit() else unit.label)
            headword = from_beta_code(label) if is_beta_code else label
            if words := words_of(headword):
                entry = (headword, folding.index_key(words[0]), _brief(unit, texts))
                numbers = strong_numbers(dict(unit.data).get("strong", ""), headword)
                yield scheme, unit.seq, *entry, folding.fold(headword), "".join(numbers[:1])


def _brief(unit: Unit, texts: ReadingTexts) -> str:
    text = dict(unit.data).get("brief", "").rstrip(" ,;:") or texts.between(
        unit.start.char, unit.end.char
    )
    return (
        text if len(text) <= _MAX_BRIEF_CHARS else text[:_MAX_BRIEF_CHARS].rpartition(" ")[0] + " …"
    )
