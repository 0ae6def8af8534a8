"""`robots.txt`, and a sitemap of the catalogue and of each text's first page."""

from collections.abc import Iterable, Iterator

from flask import Blueprint, Response, request
from lxml import etree
from lxml.builder import ElementMaker

from dl.library.catalogue.harvesting import count_works, texts_of_works
from dl.model.errors import NotFoundError
from dl.web.current import current_library, current_site, reading
from dl.web.urls import absolute, site_url, text_url

routes = Blueprint("sitemap", __name__)
WORKS_PER_FILE = 2000
_MAX_ADDRESSES = 50_000
"""What the protocol allows in one file."""
_NAMESPACE = "http://www.sitemaps.org/schemas/sitemap/0.9"
E = ElementMaker(namespace=_NAMESPACE, nsmap={None: _NAMESPACE})
_ALLOWED = ("oai?", "accent.css?")
_DISALLOWED = ("desk", "api/", "*?")
"""A query is a search, a word tool or another view of a page. There is no end to those."""


@routes.get("/robots.txt")
def robots() -> Response:
    lines = [
        "User-agent: *",
        *(f"Allow: {request.script_root}/{path}" for path in _ALLOWED),
        *(f"Disallow: {request.script_root}/{path}" for path in _DISALLOWED),
        f"Sitemap: {absolute(site_url('sitemap.xml'))}",
    ]
    return Response("\n".join(lines) + "\n", mimetype="text/plain")


@routes.get("/sitemap.xml")
@reading
def sitemap() -> Response:
    """The sitemap, or in a large library the index of its files."""
    if (count := _file_count()) == 1:
        return _file(1)
    paths = (site_url(f"sitemap-{number}.xml") for number in range(1, count + 1))
    return _xml(E.sitemapindex(*(E.sitemap(E.loc(absolute(path))) for path in paths)))


@routes.get("/sitemap-<int:number>.xml")
@reading
def sitemap_file(number: int) -> Response:
    if not 1 <= number <= _file_count():
        raise NotFoundError(f"the sitemap has no file {number}")
    return _file(number)


def _file_count() -> int:
    return max(1, -(-count_works(current_library()) // WORKS_PER_FILE))


def _file(number: int) -> Response:
    texts = texts_of_works(current_library(), (number - 1) * WORKS_PER_FILE, WORKS_PER_FILE)
    changes = dict.fromkeys(_general_pages() if number == 1 else (), "")
    for path, changed in _pages_of(texts):
        changes[path] = max(changed, changes.get(path, ""))
    host = absolute("")
    urls = (
        E.url(E.loc(host + path), *([E.lastmod(changed)] if changed else []))
        for path, changed in list(changes.items())[:_MAX_ADDRESSES]
    )
    return _xml(E.urlset(*urls))


def _general_pages() -> list[str]:
    own = (site_url("site", page.name) for page in current_site().pages)
    return [site_url(), site_url("catalogue"), site_url("authors"), *own]


def _pages_of(texts: Iterable[tuple[str, str, str]]) -> Iterator[tuple[str, str]]:
    for work, version, changed in texts:
        yield site_url("works", work), changed
        yield site_url("versions", version), changed
        yield text_url(version, work), changed


def _xml(root: etree._Element) -> Response:
    content = etree.tostring(root, encoding="UTF-8", xml_declaration=True)
    return Response(content, mimetype="application/xml")
