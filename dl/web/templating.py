"""Where templates come from, and what they may call."""

from flask import Flask
from jinja2 import ChoiceLoader, FileSystemLoader, FunctionLoader, PrefixLoader
from jinja2.loaders import split_template_path

from dl.language.codes import direction, language_name
from dl.library.catalogue.layouts import layout_folders
from dl.library.context import LibraryContext
from dl.render.exports import FORMATS
from dl.support.shipped import TEMPLATES
from dl.web.urls import passage_url, site_url, text_url, work_url


def configure_templates(app: Flask, library: LibraryContext) -> None:
    environment = app.jinja_env
    layouts = PrefixLoader({"layouts": FileSystemLoader(layout_folders(library))})
    environment.loader = ChoiceLoader([layouts, FunctionLoader(_shipped)])
    environment.auto_reload = True  # so that an edited layout shows without a restart
    environment.trim_blocks = environment.lstrip_blocks = True
    # Flask's own globals lead to the application, and through it to the file system.
    for name in ("config", "request", "session", "g", "url_for", "get_flashed_messages"):
        environment.globals.pop(name, None)
    app.template_context_processors[None].clear()
    environment.globals.update(
        site_url=site_url, text_url=text_url, passage_url=passage_url, work_url=work_url
    )
    environment.globals["export_formats"] = [f._asdict() for f in FORMATS.values()]
    environment.filters.update(language_name=language_name, direction=direction)


def _shipped(name: str) -> tuple[str, str, None] | None:
    """These never change. A tool's optional template is empty, or it would be sought each time."""
    path = TEMPLATES.joinpath(*split_template_path(name))
    if path.is_file():
        return path.read_text("utf-8"), str(path), None
    return ("", name, None) if name.startswith("tools/") else None
