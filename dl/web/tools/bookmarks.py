"""The button that keeps a passage among the reader's bookmarks."""

from typing import Any

from dl.library.lookup.selection import Stretch
from dl.library.reader.page import ReaderPage
from dl.render.html import Overlay
from dl.structure.text.tokens import Token

PARAMETERS: tuple[str, ...] = ()


def overlays(page: ReaderPage, stretch: Stretch, tokens: list[Token]) -> list[Overlay]:
    return []


def panel(page: ReaderPage) -> dict[str, Any] | None:
    return {"cited": (page.selection if page.cited else page.shown).citation}
