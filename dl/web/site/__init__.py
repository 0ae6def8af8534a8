"""The site as an institution's own: its pages and looks, and what it tells indexers."""

from flask import Blueprint

from dl.web.site import cite, pages, sitemap

routes = Blueprint("site", __name__)
routes.register_blueprint(cite.routes)
routes.register_blueprint(pages.routes)
routes.register_blueprint(sitemap.routes)
