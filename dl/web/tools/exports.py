"""The links that download what a page shows, its work, or its whole version."""

from typing import Any

from flask import request

from dl.library.lookup.selection import Stretch
from dl.library.reader.page import ReaderPage
from dl.library.reader.parallel import versions_beside
from dl.render.html import Overlay
from dl.structure.text.tokens import Token

PARAMETERS: tuple[str, ...] = ()


def overlays(page: ReaderPage, stretch: Stretch, tokens: list[Token]) -> list[Overlay]:
    return []


def panel(page: ReaderPage) -> dict[str, Any] | None:
    selection = page.selection
    version = selection.version
    work = selection.work
    beside = versions_beside(page.work_versions, version.id, request.args.getlist("with"))
    passages = [selection] if selection.pieces else []
    if len(page.sections) == 1 and (page.cited or not passages):
        passages.append(page.shown)
    downloads: list[tuple[str, dict[str, Any]]] = []
    for citation in dict.fromkeys(each.citation for each in passages if each.place or beside):
        caption = f"{citation}, in all {len(beside) + 1} versions" if beside else citation
        downloads.append((caption, {"q": citation, "version": version.id, "with": beside}))
    if selection.parts[0].label and not version.id.startswith("urn:cts:"):
        downloads.append((work.title, {"version": version.id, "work": work.id}))
    return {"orders": [*downloads, ("The whole version", {"version": version.id})]}
