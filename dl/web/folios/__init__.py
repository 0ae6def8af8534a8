"""The routes of folios: `api` for range queries, `iiif` for images, and `wall` for browsing."""

from flask import Blueprint

from dl.web.folios import api, iiif, vendor, wall

routes = Blueprint("folios", __name__)
for _module in (api, iiif, vendor, wall):
    routes.register_blueprint(_module.routes)
