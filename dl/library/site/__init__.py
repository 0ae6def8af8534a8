"""What makes a library an institution's own site: `site.toml`, and the pages and images in `site/`.

`settings` reads them, and `editing` writes them for the desk.
"""
