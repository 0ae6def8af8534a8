"""The routes of `search`, `quotation`, word `study`, `dictionaries`, `places` and `terms`."""

from flask import Blueprint

from dl.web.words import dictionaries, places, quotation, search, search_page, study, terms

routes = Blueprint("words", __name__)
for _module in (dictionaries, places, quotation, search, search_page, study, terms):
    routes.register_blueprint(_module.routes)
