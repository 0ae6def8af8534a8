"""The wall of witnesses. The page works without scripts, which add sliding and the viewer."""

from collections.abc import Iterator
from textwrap import shorten
from typing import Any

from flask import Blueprint, render_template

from dl.facsimile.images.iiif import fitted
from dl.facsimile.rtree.folio import Folio, Scan
from dl.library.folios.manuscript import Manuscript
from dl.library.folios.wall import Tile, Wall, first_folios
from dl.library.lookup.selection import Selection
from dl.library.reader.first_words import opening_of
from dl.library.reader.page_links import page_links
from dl.model.errors import NotFoundError
from dl.model.parts import Version
from dl.render.html import SAFE_LINK
from dl.support.messages import count_of
from dl.web.current import argument, current_library, number, reading
from dl.web.references_view import citer_view
from dl.web.urls import passage_url, site_url

routes = Blueprint("wall", __name__)
_THUMBNAIL = 560  # one size for all, so that nothing is fetched again as it comes near
_LONGEST_NOTE = 500


@routes.get("/wall")
@reading
def page() -> str:
    if not argument("version"):
        return render_template("folios/index.html", manuscripts=manuscripts())
    manuscript = Manuscript(current_library(), argument("version"))
    folios = manuscript.folios()
    wall = Wall(manuscript, folios, _focus(manuscript, folios), argument("row"))
    focus = wall.tile(wall.versions[wall.row], wall.at)
    return render_template(
        "folios/wall.html",
        work=wall.work,
        lead=manuscript.version,
        version=wall.versions[wall.row],
        labels=[folio.label for folio in folios],
        at=wall.at,
        rows=list(_rows(wall)),
        row=wall.row,
        row_count=len(wall.versions),
        url=_address(wall, wall.versions[wall.row], wall.at, Tile()),
        reader=passage_url(focus.selection) if focus.selection else "",
        citation=focus.selection.citation if focus.selection else "",
        folio=focus.folio.label if focus.folio else "",
        links=_links(focus.selection) if focus.selection else None,
    )


def manuscripts(limit: int | None = None) -> list[dict[str, Any]]:
    return [
        {"version": version, "url": site_url("wall", version=version.id), "image": _picture(scan)}
        for version, scan in first_folios(current_library(), limit)
    ]


def _focus(manuscript: Manuscript, folios: list[Folio]) -> int:
    if argument("folio"):
        return folios.index(manuscript.folio(argument("folio")))
    if not 1 <= (at := number("at", 1, 10**8)) <= len(folios):
        held = count_of(len(folios), "folio")
        raise NotFoundError(f"{manuscript.version.id} has {held}, and no number {at}")
    return at - 1


def _rows(wall: Wall) -> Iterator[dict[str, Any]]:
    for row in wall.rows:
        version = wall.versions[row]
        tiles = [_tile(wall, version, column) for column in wall.columns]
        yield {"version": version, "down": row - wall.row, "tiles": tiles}


def _tile(wall: Wall, version: Version, column: int) -> dict[str, Any]:
    tile = wall.tile(version, column)
    text = opening_of(current_library(), tile.selection) if tile.selection and not tile.scan else ""
    is_whole_folio = version.id == wall.manuscript.version.id
    place = tile.selection.place if tile.selection else ""
    return {
        "key": wall.folios[column].id,
        "across": column - wall.at,
        "url": _address(wall, version, column, tile),
        "label": tile.folio.label if tile.folio else place,
        "place": "" if is_whole_folio or not tile.folio else place,
        "image": _picture(tile.scan),
        "text": text,
        "is_split": tile.is_split,
        "is_absent": not (tile.folio or tile.selection),
    }


def _address(wall: Wall, version: Version, column: int, tile: Tile) -> str:
    """Another witness takes the lead when it is chosen, so that none of its folios is skipped."""
    lead = wall.manuscript.version.id
    if tile.folio and version.id != lead:
        return site_url("wall", version=version.id, folio=tile.folio.label)
    folio = wall.folios[column]
    row = version.id if version.id != lead else ""
    if wall.manuscript.is_found_by_label(folio):
        return site_url("wall", version=lead, folio=folio.label, row=row)
    return site_url("wall", version=lead, at=str(column + 1), row=row)  # two volumes have the label


def _picture(scan: Scan | None) -> dict[str, Any] | None:
    if scan is None:
        return None
    width, height = fitted(scan.size, _THUMBNAIL, _THUMBNAIL)
    address = site_url("iiif", "3", scan.id, "full", f"{width},{height}", "0", "default.jpg")
    return {"src": address, "width": width, "height": height}


def _links(selection: Selection) -> dict[str, Any]:
    found = page_links(current_library(), selection)
    return {
        "cites": found.cites,
        "addresses": {
            url: text for url, text in found.addresses.items() if SAFE_LINK.fullmatch(url)
        },
        "notes": [shorten(note, _LONGEST_NOTE, placeholder=" …") for note in found.notes],
        "citers": list(map(citer_view, found.citers)),
        "citer_count": found.citer_count,
    }
