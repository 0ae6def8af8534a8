"""The routes of `search`, word `study`, `dictionaries`, `places` and `terms`."""

from flask import Blueprint

from dl.web.words import dictionaries, places, search, study, terms

routes = Blueprint("words", __name__)
for _module in (dictionaries, places, search, study, terms):
    routes.register_blueprint(_module.routes)
