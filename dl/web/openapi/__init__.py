"""The OpenAPI description, derived from what each route declares.

A route of the API carries a decorator such as `@READING.operation(...)`; `dl.web.api` has examples.
Start at `operations`, which defines it. `shapes` is the notation for schemas, `schemas`,
`desk_schemas` and `common` hold what routes share, and `description` builds the document.
"""
