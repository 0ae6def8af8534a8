"""Lists of subject terms."""

import re
from collections.abc import Iterator

from dl.language.tables import rows_of, several
from dl.model.errors import DocumentError
from dl.model.words import NamedSubject, Subject

COLUMNS = {
    "name": ("name", "title", "term", "place", "placename", "toponym", "label", "headword"),
    "names": ("names", "aliases", "alias", "variants", "altnames", "alternatenames", "othernames"),
    "description": ("description", "definition", "note", "gloss"),
}


def read_terms(text: str, name: str) -> Iterator[NamedSubject]:
    """A table with headings, or else a term on each line."""
    if (rows := rows_of(text, name, COLUMNS, ["name"])) is None:
        yield from _from_lines(text, name)
    for line, row in rows or ():
        if not (term := row["name"]):
            raise DocumentError(f"{name}: line {line} has no term")
        names = (term, *several(row.get("names", "")))
        yield NamedSubject(Subject(term, term, row.get("description", "")), names)


def _from_lines(text: str, name: str) -> Iterator[NamedSubject]:
    if name.lower().endswith((".csv", ".tsv")) and re.search('[,;\t"]', text):
        raise DocumentError(f"{name}: no row at the top has the heading `term`")
    for line in text.split("\n"):
        if (names := several(" ".join(line.split()))) and not names[0].startswith("#"):
            yield NamedSubject(Subject(names[0], names[0]), tuple(names))
