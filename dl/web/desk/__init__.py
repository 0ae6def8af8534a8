"""The librarian's desk: its pages, and the same for programs under /api/desk.

Start at `actions`, which both `pages` and `api` call. `editor` is the editor of mappings, and
`workbench` the editor of transcriptions.
"""

from flask import Blueprint

from dl.web.desk import api, editor, pages, records, site, workbench

pages.routes.register_blueprint(editor.routes)
pages.routes.register_blueprint(records.routes)
pages.routes.register_blueprint(site.routes)
pages.routes.register_blueprint(workbench.routes)
api.routes.register_blueprint(workbench.api)
BLUEPRINTS: tuple[Blueprint, ...] = (api.routes, pages.routes)
