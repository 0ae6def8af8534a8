"""The desk's forms for the site's settings and pages."""

from typing import Any

from flask import Blueprint, Response, request

from dl.language.slugs import slug
from dl.library.catalogue.listing import collections_of
from dl.library.site import editing
from dl.library.site.settings import CollectionEntry, SitePage
from dl.model.errors import NotFoundError, RequestError
from dl.web.current import argument, current_library, current_site, reading, whole_number
from dl.web.desk import actions
from dl.web.desk.pages import page, posted_text, see

routes = Blueprint("site", __name__, url_prefix="/site")
_TEXT_KEYS = ("name", "description", "accent", "language", "contact", "rights", "footer")
_MAX_POSITION = 9999


@routes.get("")
@reading
def settings() -> Response:
    site = current_site()
    described = {entry.name: entry for entry in site.collections}
    held = (collection.name for collection in collections_of(current_library()))
    names = dict.fromkeys([*described, *held])
    collections = [described.get(name, CollectionEntry(name))._asdict() for name in names]
    return page("site", values=site._asdict(), collections=collections, is_saved=argument("saved"))


@routes.post("")
def save_settings() -> Response:
    values: dict[str, Any] = {key: posted_text(key) for key in _TEXT_KEYS if key in request.form}
    if actions.field("remove_logo"):
        values["logo"] = ""
    file = request.files.get("logo")
    logo = (file.filename or "", file.read(editing.MAX_LOGO_BYTES + 1)) if file else None
    collections = _posted_collections()
    try:
        if collections:
            values["collections"] = _in_posted_order(collections)
        editing.save_settings(current_library().folder, values, logo)
    except RequestError as error:
        return page("site", 400, values=values, collections=collections, error=str(error))
    return see("desk", "site", saved="1")


def _posted_collections() -> list[dict[str, str]]:
    names = request.form.getlist("collection")
    descriptions = request.form.getlist("collection_description")
    return [
        {"name": name, "description": description.replace("\r\n", "\n")}
        for name, description in zip(names, descriptions, strict=False)
    ]


def _in_posted_order(collections: list[dict[str, str]]) -> list[dict[str, str]]:
    typed = request.form.getlist("collection_position")
    positions = [whole_number("a collection's place", each, _MAX_POSITION) for each in typed]
    if len(positions) != len(collections):
        raise RequestError("give each collection a place")
    return [collections[at] for at in sorted(range(len(positions)), key=positions.__getitem__)]


@routes.get("/page")
def edit_page() -> Response:
    stored = {each.name: each for each in current_site().pages} | {"": SitePage("", "", "")}
    if (name := argument("name")) not in stored:
        raise NotFoundError(f"the site has no page {name!r}")
    return page("site_page", page=stored[name])


@routes.post("/page")
def save_page() -> Response:
    folder = current_library().folder
    posted = SitePage(actions.field("name"), actions.field("title"), posted_text("markdown"))
    try:
        if actions.field("delete"):
            editing.delete_page(folder, posted.name)
            return see("desk", "site", saved="1")
        name = posted.name or _new_page_name(posted.title)
        editing.save_page(folder, name, posted.title, posted.markdown)
    except RequestError as error:
        return page("site_page", 400, page=posted, error=str(error))
    return see("site", name)


def _new_page_name(title: str) -> str:
    name = slug(title) or "page"
    if any(each.name == name for each in current_site().pages):
        raise RequestError(f"there is already a page {name!r}; edit it, or choose another title")
    return name
