"""Lists of subject terms."""

import re
from collections.abc import Iterator

from dl.language.tables import read_csv_rows, split_values
from dl.model.errors import DocumentError
from dl.model.words import NamedSubject, Subject

COLUMNS = {
    "name": ("name", "title", "term", "place", "placename", "toponym", "label", "headword"),
    "names": ("names", "aliases", "alias", "variants", "altnames", "alternatenames", "othernames"),
    "description": ("description", "definition", "note", "gloss"),
}


def read_terms(text: str, name: str) -> Iterator[NamedSubject]:
    """Read the terms of a CSV table with headings, or of a file with one term on each line."""
    if (rows := read_csv_rows(text, name, COLUMNS, ["name"])) is None:
        yield from _from_lines(text, name)
    for line, row in rows or ():
        if not (term := row["name"]):
            raise DocumentError(f"{name}: line {line} has no term")
        names = (term, *split_values(row.get("names", "")))
        yield NamedSubject(Subject(term, term, row.get("description", "")), names)


def _from_lines(text: str, name: str) -> Iterator[NamedSubject]:
    if name.lower().endswith((".csv", ".tsv")) and re.search('[,;\t"]', text):
        raise DocumentError(f"{name}: no row at the top has the heading `term`")
    for line in text.split("\n"):
        if (names := split_values(" ".join(line.split()))) and not names[0].startswith("#"):
            yield NamedSubject(Subject(names[0], names[0]), tuple(names))
