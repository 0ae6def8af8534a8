"""The librarian's own pages, the images beside them, and the accent colour."""

from flask import Blueprint, Response, render_template, send_file

from dl.library.site.settings import IMAGE_TYPES, site_image
from dl.model.errors import NotFoundError
from dl.render.accent import accent_css
from dl.web.current import current_library, current_site

routes = Blueprint("pages", __name__)
_IMAGE_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; sandbox"
"""An SVG file that is opened by itself must not run scripts as this site."""


@routes.get("/site/<name>")
def page(name: str) -> Response | str:
    """A page or an image. They share a path, so that Markdown can refer to each by its name."""
    for site_page in current_site().pages:
        if name in (site_page.name, f"{site_page.name}.md"):
            return render_template("site/page.html", page=site_page)
    if (path := site_image(current_library().folder, name)) is None:
        raise NotFoundError(f"the site has no page {name!r}")
    response = send_file(path, IMAGE_TYPES[path.suffix.lower()])
    response.headers["Content-Security-Policy"] = _IMAGE_POLICY
    return response


@routes.get("/accent.css")
def accent() -> Response:
    colour = current_site().accent
    return Response(accent_css(colour) if colour else "", mimetype="text/css")
