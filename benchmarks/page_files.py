"""Exports every manuscript as ALTO and as PAGE, adds the exports, and compares their lines.

    python -m benchmarks.page_files DATA SCHEMAS

DATA is the folder of real files. SCHEMAS holds the official `alto.xsd`, `page.xsd` and `mets.xsd`,
with what they import.
"""

import sys
import tempfile
from pathlib import Path

from lxml import etree

import dl
from dl.library.context import LibraryContext
from dl.library.folios.export_version import export_version
from dl.library.folios.manuscript import Manuscript

SOURCES = ("ms-*", "print-page-*", "hocr", "tei-sourcedoc-*")
TOLERANCE = 0.5  # pixels: PAGE has only whole numbers

Row = tuple[tuple[str, str, str, str], list[float]]
"""A line's folio, image, label and text, and the coordinates of its outline and baseline."""


def rows(library: Path, version: str) -> list[Row]:
    manuscript = Manuscript(LibraryContext(library), version)
    found = []
    for folio in manuscript.folios():
        image = next((scan.id for scan in manuscript.scans(folio)), "")
        for line in manuscript.tree.lines(folio).values():
            coordinates = [number for point in line.outline + line.baseline for number in point]
            found.append(((folio.label, image, line.label, line.text), coordinates))
    return found


def is_same(row: Row, other: Row) -> bool:
    if row[0] != other[0] or len(row[1]) != len(other[1]):
        return False
    return all(abs(a - b) <= TOLERANCE for a, b in zip(row[1], other[1], strict=True))


def round_trip(library: Path, version: str, form: str, schemas: Path) -> str:
    """One row of the report."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch, "exports", "copy")
        written = export_version(LibraryContext(library), version, form, folder)
        documents = [path for path in written if path.suffix == ".xml"]
        validators = {
            name: etree.XMLSchema(file=schemas / f"{name}.xsd") for name in (form, "mets")
        }
        valid = sum(
            validators["mets" if path.parent == folder else form].validate(etree.parse(path))
            for path in documents
        )
        copy = Path(scratch, "library")
        (added,) = dl.Library(copy).add(folder).added
        before = rows(library, version)
        after = rows(copy, added.version)
    same = sum(map(is_same, before, after))
    return (
        f"{version}, {form}: {valid} of {len(documents)} files valid;"
        f" {same} of {max(len(before), len(after))} lines the same"
    )


def main() -> None:
    data, schemas = map(Path, sys.argv[1:])
    with tempfile.TemporaryDirectory() as scratch:
        library = dl.Library(scratch)
        library.add(*(path for pattern in SOURCES for path in data.glob(pattern)))
        for version in library.versions():
            for form in ("alto", "page"):
                print(round_trip(Path(scratch), version, form, schemas), flush=True)


if __name__ == "__main__":
    main()
