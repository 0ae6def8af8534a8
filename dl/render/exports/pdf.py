"""PDF, set by Typst in fonts that come from packages."""

import io
import json
from collections.abc import Iterator
from functools import cache
from importlib.resources import files

import typst

from dl.library.context import LibraryContext
from dl.library.reader.export_contents import ExportContents, sections_of
from dl.model.errors import RequestError
from dl.render.exports.blocks import Block, blocks_of
from dl.render.exports.content import labels_of, shown_tokens
from dl.support.shipped import TEMPLATES

GATHERING = 200_000
"""A long text is set so many characters at a time, as typesetting holds it all in memory."""


def write(library: LibraryContext, volume: ExportContents) -> bytes:
    gatherings = list(_gatherings(_blocks(library, volume)))
    if len(gatherings) == 1:
        return _typeset(volume, gatherings[0], volume.title, 1, True)
    from pypdf import PdfWriter

    book = PdfWriter()
    running = volume.title
    for blocks in gatherings:
        part = _typeset(volume, blocks, running, len(book.pages) + 1, blocks is gatherings[-1])
        book.append(io.BytesIO(part))
        running = next((str(b.pieces[0]) for b in reversed(blocks) if b.kind == "work"), running)
    book.add_metadata({"/Title": volume.title})
    book.write(output := io.BytesIO())
    return output.getvalue()


def _blocks(library: LibraryContext, volume: ExportContents) -> Iterator[Block]:
    for section in sections_of(library, volume):
        if section.opens:
            yield Block("unit" if volume.is_passage else "work", "en", pieces=[section.opens])
        if section.title:
            yield Block("bookmark" if section.has_heading else "unit", "en", pieces=[section.title])
        language = section.stretch.part.version.language
        yield from blocks_of(shown_tokens(library, section), labels_of(section), language)


def _gatherings(blocks: Iterator[Block]) -> Iterator[list[Block]]:
    """Each begins a page, so it begins with a work or a unit if one comes in time."""
    patience = {"work": 0.5, "unit": 1.5, "bookmark": 1.5, "heading": 2}
    gathered = list[Block]()
    size = 0
    for block in blocks:
        if size > patience.get(block.kind, 3) * GATHERING:
            yield gathered
            gathered = []
            size = 0
        gathered.append(block)
        size += len(str(block.pieces))
    yield gathered


def _typeset(
    volume: ExportContents, blocks: list[Block], running: str, page: int, is_last: bool
) -> bytes:
    book = {
        "title": volume.title,
        "subtitle": volume.subtitle,
        "credits": volume.credits,
        "is_passage": volume.is_passage,
        "running": running,
        "first_page": page,
        "is_last": is_last,
        "blocks": list(map(vars, blocks)),
    }
    template = TEMPLATES / "exports" / "book.typ"
    inputs = {"book": json.dumps(book)}
    try:
        # Joining gatherings would lose their tags, which cost time and memory.
        is_alone = page == 1 and is_last
        return typst.compile(
            template, font_paths=_fonts(), sys_inputs=inputs, format="pdf", pdf_tags=is_alone
        )
    except typst.TypstError as error:
        raise RequestError(f"{volume.title} cannot be set as PDF: {error.message}") from None


@cache
def _fonts() -> typst.Fonts:
    """Noto Serif has the rarer signs of editions, and the system's fonts have other scripts."""
    return typst.Fonts(font_paths=[str(files("fontpkg_noto_serif"))])
