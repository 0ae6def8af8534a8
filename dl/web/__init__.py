"""The site and the API. Routes read the request, call a use case in `dl.library`, and answer.

Start at `app`, which puts the application together, and at `api` or `reader` for typical routes.
`current` reads parameters. Nothing here touches `dl.store`.
"""
