"""Writes exports, each with the credit and the licence of its sources.

Each format has a module with a `write` function; start at `text`, the simplest. `background` makes
long exports for the web.
"""

from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple

from dl.model.errors import RequestError

if TYPE_CHECKING:
    from dl.library.context import LibraryContext
    from dl.library.reader.export_contents import ExportContents


class ExportFormat(NamedTuple):
    name: str
    caption: str
    suffix: str
    media_type: str

    def write(self, library: "LibraryContext", contents: "ExportContents") -> bytes:
        """The bytes of an export. Its module is imported only now, as Typst loads slowly."""
        content: bytes = import_module(f"{__name__}.{self.name}").write(library, contents)
        return content


FORMATS = {
    file_format.name: file_format
    for file_format in (
        ExportFormat("pdf", "PDF", ".pdf", "application/pdf"),
        ExportFormat("epub", "EPUB", ".epub", "application/epub+zip"),
        ExportFormat("html", "HTML", ".html", "text/html"),
        ExportFormat("text", "Text", ".txt", "text/plain"),
        ExportFormat("xml", "XML", ".xml", "application/xml"),
    )
}


def format_named(name: str) -> ExportFormat:
    """The format with this name. Raises RequestError if there is none."""
    if name not in FORMATS:
        raise RequestError(f"the format {name!r} is not one of {', '.join(FORMATS)}")
    return FORMATS[name]
