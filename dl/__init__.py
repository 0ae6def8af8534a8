"""A digital library engine: add XML of any DTD, type a citation, read the passage.

Start with `Library`. The names in `__all__`, and those of `dl.markup`, are the public ones.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from dl.model.errors import (
    AmbiguousError,
    DlError,
    DocumentError,
    LibraryError,
    MappingError,
    MarkupError,
    NotFoundError,
    RequestError,
)

__version__ = "0.1.0"

__all__ = [
    "AddReport",
    "AmbiguousError",
    "Citing",
    "ContentsEntry",
    "Definition",
    "DlError",
    "DocumentError",
    "FolioInfo",
    "FoundCitation",
    "KwicLine",
    "LemmaInfo",
    "Library",
    "LibraryError",
    "LineRegion",
    "MappingError",
    "MarkupError",
    "NotFoundError",
    "Passage",
    "RegionContents",
    "RegionElement",
    "RequestError",
    "SearchHit",
    "SearchResults",
    "Span",
    "TextUnit",
    "VersionInfo",
    "WordInfo",
    "WordParse",
    "WorkInfo",
]

# Imported on first use, so that `dl.markup` and `dl --help` do not load the library.
_LAZY_NAMES = {
    "dl.api.catalogue": ("VersionInfo", "WorkInfo"),
    "dl.api.citations": ("Citing", "FoundCitation"),
    "dl.api.folios": ("FolioInfo", "LineRegion", "RegionContents", "RegionElement"),
    "dl.api.library": ("Library",),
    "dl.api.passage": ("Passage",),
    "dl.api.search": ("KwicLine", "SearchHit", "SearchResults"),
    "dl.api.units": ("ContentsEntry", "TextUnit"),
    "dl.api.words": ("Definition", "LemmaInfo", "WordInfo", "WordParse"),
    "dl.library.ingest.add": ("AddReport",),
    "dl.model.spans": ("Span",),
}

if TYPE_CHECKING:
    from dl.api.catalogue import VersionInfo, WorkInfo
    from dl.api.citations import Citing, FoundCitation
    from dl.api.folios import FolioInfo, LineRegion, RegionContents, RegionElement
    from dl.api.library import Library
    from dl.api.passage import Passage
    from dl.api.search import KwicLine, SearchHit, SearchResults
    from dl.api.units import ContentsEntry, TextUnit
    from dl.api.words import Definition, LemmaInfo, WordInfo, WordParse
    from dl.library.ingest.report import AddReport
    from dl.model.spans import Span
else:
    # Hidden from type checkers, which would otherwise accept any misspelt name.
    def __getattr__(name: str) -> object:
        for module, names in _LAZY_NAMES.items():
            if name in names:
                return getattr(import_module(module), name)
        raise AttributeError(f"module 'dl' has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
