"""A volume as a file. Each form carries the credit and the licence of its sources."""

from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple

from dl.model.errors import RequestError

if TYPE_CHECKING:
    from dl.library.context import LibraryContext
    from dl.library.reader.export_contents import ExportContents


class Format(NamedTuple):
    name: str
    caption: str
    suffix: str
    media_type: str

    def written(self, library: "LibraryContext", volume: "ExportContents") -> bytes:
        """Each form's module is loaded when it is wanted, as typesetting is slow to load."""
        content: bytes = import_module(f"{__name__}.{self.name}").write(library, volume)
        return content


FORMATS = {
    form.name: form
    for form in (
        Format("pdf", "PDF", ".pdf", "application/pdf"),
        Format("epub", "EPUB", ".epub", "application/epub+zip"),
        Format("html", "HTML", ".html", "text/html"),
        Format("text", "Text", ".txt", "text/plain"),
        Format("xml", "XML", ".xml", "application/xml"),
    )
}


def format_named(name: str) -> Format:
    if name not in FORMATS:
        raise RequestError(f"the format {name!r} is not one of {', '.join(FORMATS)}")
    return FORMATS[name]
