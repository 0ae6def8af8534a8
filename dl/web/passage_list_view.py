"""What the page of passages from several works is given, as for "Matt 5:7; Luke 6:36"."""

from typing import Any

from dl.library.catalogue.version_names import display_names
from dl.library.context import LibraryContext
from dl.library.lookup.find_version import versions_of
from dl.library.lookup.selection import Selection
from dl.library.reader.page import ReaderPage
from dl.render.html import Renderer
from dl.web.text_view import excerpt_view
from dl.web.urls import passage_url, site_url

_MAX_PAGE_CHARACTERS = 150_000
_MAX_PASSAGE_CHARACTERS = 20_000


def passage_list_view(
    library: LibraryContext, selections: list[Selection], parameters: dict[str, str]
) -> dict[str, Any]:
    """Return the passages with their text, versions and downloads. `parameters` led to them."""
    pages = [ReaderPage(library, versions_of(library, each.work), each) for each in selections]
    versions = dict.fromkeys(
        parts[0].version for page in pages for parts in page.work_versions.versions.values()
    )
    names = display_names(library, versions)
    shown = {selection.version.id for selection in selections}
    renderer = Renderer()
    room = min(_MAX_PASSAGE_CHARACTERS, _MAX_PAGE_CHARACTERS // len(pages))
    return {
        "passages": [
            {
                "selection": page.selection,
                "url": passage_url(page.selection) + "#cited",
                "version_name": names[page.selection.version.id],
                "text_attributes": renderer.language_attributes(page.selection.version.language),
                **excerpt_view(page, renderer, room),
            }
            for page in pages
        ],
        "versions": [
            {
                "name": names[version.id],
                "language": version.language,
                "is_shown": version.id in shown,
                "url": site_url("read", **parameters, prefer=version.id),
            }
            for version in versions
        ],
        "downloads": _downloads(selections),
    }


def _downloads(selections: list[Selection]) -> list[tuple[str, dict[str, str]]]:
    """The caption and the parameters of one export for each version that is shown."""
    citations: dict[str, list[str]] = {}
    for selection in selections:
        citations.setdefault(selection.version.id, []).append(selection.citation)
    return [
        ("; ".join(own), {"q": "; ".join(own), "version": version})
        for version, own in citations.items()
    ]
