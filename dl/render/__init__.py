"""The library's answers as HTML, JSON, CSV and files, for the commands, the routes and the API.

Start with `html.py`, which turns any passage into HTML. `exports/` writes whole files.
"""
