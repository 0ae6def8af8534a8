"""The links that download what a page shows, its work, or its whole version."""

from typing import Any

from dl.library.lookup.selection import Stretch
from dl.library.reader.page import ReaderPage
from dl.render.html import Overlay
from dl.structure.text.tokens import Token

PARAMETERS: tuple[str, ...] = ()


def overlays(page: ReaderPage, stretch: Stretch, tokens: list[Token]) -> list[Overlay]:
    return []


def panel(page: ReaderPage) -> dict[str, Any] | None:
    selection = page.selection if page.selection.pieces else page.shown
    version = selection.version
    work = selection.work
    downloads = []
    if selection.place:
        downloads.append((selection.citation, {"q": selection.citation, "version": version.id}))
    if selection.parts[0].label and not version.id.startswith("urn:cts:"):
        downloads.append((work.title, {"version": version.id, "work": work.id}))
    return {"orders": [*downloads, ("The whole version", {"version": version.id})]}
