"""Plain text: the reading text, under its titles, and then the credits."""

from collections.abc import Iterator

from dl.library.context import LibraryContext
from dl.library.lookup.fragments import tokens_of
from dl.library.reader.export_contents import ExportContents, sections_of
from dl.structure.text.reading_text import reading_text


def write(library: LibraryContext, volume: ExportContents) -> bytes:
    return ("\n\n".join(filter(None, _blocks(library, volume))) + "\n").encode()


def _blocks(library: LibraryContext, volume: ExportContents) -> Iterator[str]:
    yield f"{volume.title}\n{volume.subtitle}".strip()
    for section in sections_of(library, volume):
        yield section.opens
        yield "" if section.has_heading else section.title
        yield reading_text(tokens_of(library, section.stretch))
    yield credits_text(volume)


def credits_text(volume: ExportContents) -> str:
    lines = (("\n".join(map(": ".join, credit))) for credit in volume.credits)
    return "\n\n".join(lines)
