"""Sets up Jinja: where templates and static files are found, and what templates may call."""

from contextlib import suppress
from functools import partial

from flask import Flask, redirect
from jinja2 import ChoiceLoader, FileSystemLoader, FunctionLoader, PrefixLoader
from jinja2.loaders import split_template_path
from werkzeug import Response

from dl.language.codes import direction, language_name
from dl.library.catalogue.layouts import layout_folders
from dl.library.catalogue.status import draft_versions
from dl.library.context import LibraryContext
from dl.model.errors import LibraryError
from dl.render.exports import FORMATS
from dl.render.markdown import markdown_html, markdown_text
from dl.support.shipped import TEMPLATES
from dl.web.current import current_library, current_site
from dl.web.unit_names import scheme_name, unit_name
from dl.web.urls import absolute, passage_url, site_url, text_url, work_url

# A librarian's layout may include or link these by the names that they had in an earlier release.
_MOVED_TEMPLATES = {
    "wall/index.html": "folios/index.html",
    "wall/macros.html": "folios/macros.html",
    "wall/wall.html": "folios/wall.html",
}
_MOVED_STATIC_FILES = {
    "bookmarks-button.js": "tools/bookmarks/button.js",
    "bookmarks.css": "tools/bookmarks/workspace.css",
    "bookmarks.js": "tools/bookmarks/workspace.js",
    "desk.css": "desk/desk.css",
    "desk.js": "desk/desk.js",
    "folios.css": "folios/folios.css",
    "folios.js": "folios/folios.js",
    "layers.css": "tools/layers.css",
    "layers.js": "tools/layers.js",
    "places.css": "words/places.css",
    "places.js": "words/places.js",
    "wall.css": "folios/wall.css",
    "wall.js": "folios/wall.js",
    "words.css": "words/words.css",
    "words.js": "words/words.js",
    "workbench.css": "desk/workbench/workbench.css",
    "workbench/main.js": "desk/workbench/main.js",
}


def configure_templates(app: Flask, library: LibraryContext) -> None:
    """Give the application the shipped templates and the library's own layouts."""
    app.view_functions["static"] = partial(_send_static_file, app)
    environment = app.jinja_env
    layouts = PrefixLoader({"layouts": FileSystemLoader(layout_folders(library))})
    environment.loader = ChoiceLoader([layouts, FunctionLoader(_load_shipped_template)])
    environment.auto_reload = True  # so that an edited layout shows without a restart
    environment.trim_blocks = environment.lstrip_blocks = True
    # Flask's own globals lead to the application, and through it to the file system.
    for name in ("config", "request", "session", "g", "url_for", "get_flashed_messages"):
        environment.globals.pop(name, None)
    app.template_context_processors[None] = [_values_for_every_page]
    environment.globals.update(
        site_url=site_url, text_url=text_url, passage_url=passage_url, work_url=work_url
    )
    environment.globals["absolute"] = absolute
    environment.globals["export_formats"] = [form._asdict() for form in FORMATS.values()]
    environment.filters.update(language_name=language_name, direction=direction)
    environment.filters.update(
        markdown=markdown_html,
        markdown_text=markdown_text,
        unit_name=unit_name,
        scheme_name=scheme_name,
    )


def _values_for_every_page() -> dict[str, object]:
    drafts = frozenset[str]()
    with suppress(LibraryError):  # the page that reports damage must still be made
        drafts = draft_versions(current_library())
    return {"site": current_site(), "drafts": drafts}


def _load_shipped_template(name: str) -> tuple[str, str, None] | None:
    """Return a template's source and path, with no check for changes, since it never changes."""
    path = TEMPLATES.joinpath(*split_template_path(_MOVED_TEMPLATES.get(name, name)))
    if path.is_file():
        return path.read_text("utf-8"), str(path), None
    if name.startswith("tools/"):
        # A tool's templates are optional. Jinja caches an empty one, but not a missing one.
        return "", name, None
    return None


def _send_static_file(app: Flask, filename: str) -> Response:
    if filename in _MOVED_STATIC_FILES:
        # A redirect, so that the relative imports of a script start from its present folder.
        return redirect(site_url("static", *_MOVED_STATIC_FILES[filename].split("/")), 301)
    return app.send_static_file(filename)
