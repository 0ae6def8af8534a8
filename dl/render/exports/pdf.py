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

BATCH_CHARACTERS = 200_000
"""A long text is set so many characters at a time, as typesetting holds it all in memory."""


def write(library: LibraryContext, contents: ExportContents) -> bytes:
    batches = list(_batches(_blocks(library, contents)))
    if len(batches) == 1:
        return _typeset(contents, batches[0], contents.title, 1, True)
    from pypdf import PdfWriter

    book = PdfWriter()
    running_head = contents.title
    for blocks in batches:
        part = _typeset(contents, blocks, running_head, len(book.pages) + 1, blocks is batches[-1])
        book.append(io.BytesIO(part))
        running_head = next(
            (str(b.pieces[0]) for b in reversed(blocks) if b.kind == "work"), running_head
        )
    book.add_metadata({"/Title": contents.title})
    book.write(output := io.BytesIO())
    return output.getvalue()


def _blocks(library: LibraryContext, contents: ExportContents) -> Iterator[Block]:
    for section in sections_of(library, contents):
        if section.opens:
            yield Block("unit" if contents.is_passage else "work", "en", pieces=[section.opens])
        if section.title:
            yield Block("bookmark" if section.has_heading else "unit", "en", pieces=[section.title])
        language = section.stretch.part.version.language
        yield from blocks_of(shown_tokens(library, section), labels_of(section), language)


def _batches(blocks: Iterator[Block]) -> Iterator[list[Block]]:
    """Divide blocks into batches. Each starts a page, so breaks fall at headings if possible."""
    break_after = {"work": 0.5, "unit": 1.5, "bookmark": 1.5, "heading": 2}
    batch = list[Block]()
    size = 0
    for block in blocks:
        if size > break_after.get(block.kind, 3) * BATCH_CHARACTERS:
            yield batch
            batch = []
            size = 0
        batch.append(block)
        size += len(str(block.pieces))
    yield batch


def _typeset(
    contents: ExportContents, blocks: list[Block], running_head: str, page: int, is_last: bool
) -> bytes:
    book = {
        "title": contents.title,
        "subtitle": contents.subtitle,
        "credits": contents.credits,
        "is_passage": contents.is_passage,
        "running": running_head,
        "first_page": page,
        "is_last": is_last,
        "blocks": list(map(vars, blocks)),
    }
    template = TEMPLATES / "exports" / "book.typ"
    inputs = {"book": json.dumps(book)}
    try:
        # Joining batches would lose their tags, which cost time and memory.
        is_alone = page == 1 and is_last
        return typst.compile(
            template, font_paths=_fonts(), sys_inputs=inputs, format="pdf", pdf_tags=is_alone
        )
    except typst.TypstError as error:
        raise RequestError(f"{contents.title} cannot be set as PDF: {error.message}") from None


@cache
def _fonts() -> typst.Fonts:
    """Noto Serif has the rarer signs of editions, and the system's fonts have other scripts."""
    return typst.Fonts(font_paths=[str(files("fontpkg_noto_serif"))])
