"""EPUB 3: a title page with the credits, a file for each section, and a table of contents."""

import hashlib
import io
import uuid
import zipfile
from collections.abc import Iterator

from dl.library.context import LibraryContext
from dl.library.reader.export_contents import ExportContents
from dl.render.exports.html import Chapter, chapters_of, render_export_template


def write(library: LibraryContext, contents: ExportContents) -> bytes:
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w") as archive:
        # It must come first, and uncompressed. No entry has a date, so one text gives one file.
        archive.writestr(zipfile.ZipInfo("mimetype"), "application/epub+zip")
        for name, content in _files(library, contents):
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return output.getvalue()


def _files(library: LibraryContext, contents: ExportContents) -> Iterator[tuple[str, str]]:
    yield "META-INF/container.xml", render_export_template("epub/container.xml")
    yield "book/book.css", render_export_template("book.css")
    yield "book/title.xhtml", render_export_template("epub/title.xhtml", export=contents)
    chapters = list[Chapter]()
    digest = hashlib.sha256(repr(contents.credits).encode())
    for chapter in chapters_of(library, contents):
        page = render_export_template("epub/chapter.xhtml", export=contents, chapter=chapter)
        yield f"book/{chapter.id}.xhtml", page
        digest.update(page.encode())
        chapters.append(chapter)
    identifier = uuid.UUID(bytes=digest.digest()[:16], version=4).urn
    values = {"export": contents, "chapters": chapters, "identifier": identifier}
    yield "book/contents.xhtml", render_export_template("epub/contents.xhtml", **values)
    yield "book/package.opf", render_export_template("epub/package.opf", **values)
