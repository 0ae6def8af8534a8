"""A digital library engine: add XML of any DTD, type a citation, read the passage."""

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

if TYPE_CHECKING:
    from dl.api.library import Library
    from dl.library.lookup.passage import Passage

__all__ = [
    "AmbiguousError",
    "DlError",
    "DocumentError",
    "Library",
    "LibraryError",
    "MappingError",
    "MarkupError",
    "NotFoundError",
    "Passage",
    "RequestError",
]

# Imported on first use, so that `dl.markup` and `dl --help` do not load the library.
_LAZY = {"Library": "dl.api.library", "Passage": "dl.library.lookup.passage"}


def __getattr__(name: str) -> object:
    if name not in _LAZY:
        raise AttributeError(f"module 'dl' has no attribute {name!r}")
    return getattr(import_module(_LAZY[name]), name)
