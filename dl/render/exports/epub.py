"""EPUB 3: a title page with the credits, a file for each section, and a table of contents."""

import hashlib
import io
import uuid
import zipfile
from collections.abc import Iterator

from dl.library.context import LibraryContext
from dl.library.reader.export_contents import ExportContents
from dl.render.exports.html import Chapter, chapters_of, filled


def write(library: LibraryContext, volume: ExportContents) -> bytes:
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w") as archive:
        # It must come first, and uncompressed. No entry has a date, so one text gives one file.
        archive.writestr(zipfile.ZipInfo("mimetype"), "application/epub+zip")
        for name, content in _files(library, volume):
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return output.getvalue()


def _files(library: LibraryContext, volume: ExportContents) -> Iterator[tuple[str, str]]:
    yield "META-INF/container.xml", filled("epub/container.xml")
    yield "book/book.css", filled("book.css")
    yield "book/title.xhtml", filled("epub/title.xhtml", volume=volume)
    chapters = list[Chapter]()
    digest = hashlib.sha256(repr(volume.credits).encode())
    for chapter in chapters_of(library, volume):
        page = filled("epub/chapter.xhtml", volume=volume, chapter=chapter)
        yield f"book/{chapter.id}.xhtml", page
        digest.update(page.encode())
        chapters.append(chapter)
    identifier = uuid.UUID(bytes=digest.digest()[:16], version=4).urn
    values = {"volume": volume, "chapters": chapters, "identifier": identifier}
    yield "book/contents.xhtml", filled("epub/contents.xhtml", **values)
    yield "book/package.opf", filled("epub/package.opf", **values)
