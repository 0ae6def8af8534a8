"""The routes of `search`, word `study`, `places` and `terms`. They share `options`."""

from flask import Blueprint

from dl.web.words import places, search, study, terms

routes = Blueprint("words", __name__)
for _module in (places, search, study, terms):
    routes.register_blueprint(_module.routes)
