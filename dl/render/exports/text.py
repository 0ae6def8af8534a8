"""Plain text: the reading text, under its titles, and then the credits."""

from collections.abc import Iterator

from dl.library.context import LibraryContext
from dl.library.lookup.fragments import tokens_of
from dl.library.reader.export_contents import ExportContents, sections_of
from dl.structure.text.reading_text import reading_text


def write(library: LibraryContext, contents: ExportContents) -> bytes:
    return ("\n\n".join(filter(None, _blocks(library, contents))) + "\n").encode()


def _blocks(library: LibraryContext, contents: ExportContents) -> Iterator[str]:
    yield f"{contents.title}\n{contents.subtitle}".strip()
    for section in sections_of(library, contents):
        yield section.opens
        yield "" if section.has_heading else section.title
        yield reading_text(tokens_of(library, section.stretch))
    yield credits_text(contents)


def credits_text(contents: ExportContents) -> str:
    lines = (("\n".join(map(": ".join, credit))) for credit in contents.credits)
    return "\n\n".join(lines)
