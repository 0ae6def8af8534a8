"""The Flask application."""

import os
from functools import partial
from pathlib import Path

from flask import Flask, Response, request

from dl.api.library import DEFAULT_FOLDER
from dl.library.admin.opening import open_library
from dl.library.context import LibraryContext
from dl.library.words.available import prepare_word_tools
from dl.support.shipped import TEMPLATES
from dl.web import (
    access,
    api,
    browse,
    catalogue,
    cts,
    desk,
    dts,
    errors,
    exports,
    folios,
    hierarchies,
    oai,
    reader,
    site,
    words,
)
from dl.web.caching import Caching, allow_other_origins
from dl.web.current import LIBRARY_EXTENSION, POLICY, WITH_DRAFTS_EXTENSION
from dl.web.former_addresses import forward_former_address
from dl.web.openapi import description
from dl.web.proxy import BehindProxy
from dl.web.request_log import log_request
from dl.web.sandbox import Sandbox
from dl.web.templating import configure_templates

BLUEPRINTS = (
    api.routes,
    browse.routes,
    catalogue.routes,
    cts.routes,
    dts.routes,
    errors.routes,
    exports.routes,
    folios.routes,
    hierarchies.routes,
    oai.routes,
    description.routes,
    reader.routes,
    site.routes,
    words.routes,
    *desk.BLUEPRINTS,
)


class _Application(Flask):
    jinja_environment = Sandbox


def create_app(library: str | os.PathLike[str] | None = None) -> Flask:
    """Return the site of a library: by default the one at $DL_LIBRARY, or ./library."""
    context = open_library(Path(library or os.environ.get("DL_LIBRARY") or DEFAULT_FOLDER))
    context.warn_of_unindexed_names()
    prepare_word_tools(context)
    app = _Application("dl", static_folder=TEMPLATES / "static", template_folder=TEMPLATES)
    app.extensions[LIBRARY_EXTENSION] = LibraryContext(context.folder, is_public=True)
    app.extensions[WITH_DRAFTS_EXTENSION] = context
    app.json.ensure_ascii = app.json.sort_keys = False  # type: ignore[attr-defined]
    app.url_map.merge_slashes = False
    configure_templates(app, context)
    access.guard(app)
    for blueprint in BLUEPRINTS:
        app.register_blueprint(blueprint)
    app.after_request(partial(_finish_response, Caching()))
    app.after_request(forward_former_address)  # the last to be registered runs first
    app.wsgi_app = BehindProxy(app.wsgi_app)  # type: ignore[method-assign, assignment]
    return app


def _finish_response(caching: Caching, response: Response) -> Response:
    """Set the security, CORS and caching headers, and log the request."""
    # Asking Werkzeug for each absent header would cost more than finding a passage.
    header_names = {name.lower() for name, _ in response.headers}
    if "content-security-policy" not in header_names:
        response.headers.add("Content-Security-Policy", POLICY)
    response.headers.add("X-Content-Type-Options", "nosniff")
    if request.method in access.READING and not access.is_at_desk():
        allow_other_origins(response, header_names)
        caching.apply(response, header_names)
        if access.current_person():  # the answer may show a draft
            response.headers["Cache-Control"] = "private, no-cache"
    else:
        response.headers["Cache-Control"] = "no-store"
    log_request(response)
    return response
