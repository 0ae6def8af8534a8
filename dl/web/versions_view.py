"""The versions that a page offers: to change to, and to set side by side."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import Any

from dl.library.alignment.counterparts import other_versions
from dl.library.catalogue.browse import require_version
from dl.library.catalogue.version_names import display_names
from dl.library.lookup.selection import Selection
from dl.library.reader.page import ReaderPage
from dl.library.reader.parallel import MAX_BESIDE, versions_beside
from dl.web.urls import passage_url
from dl.web.view_options import ViewOptions


class VersionsView:
    """A page's other versions. A version that cannot stand beside it is left out with a notice."""

    def __init__(self, page: ReaderPage, options: ViewOptions) -> None:
        self._page = page
        self._options = options
        self._own = page.selection.version
        self._asked = [require_version(page.library, name) for name in options.beside]
        asked_ids = list(dict.fromkeys(version.id for version in self._asked))
        self.beside = versions_beside(page.work_versions, self._own.id, asked_ids)
        """The ids of the versions that are shown side by side."""
        self._others = list(other_versions(page.library, page.work_versions, page.selection))

    @cached_property
    def names(self) -> dict[str, str]:
        """What readers call each version that the page mentions, by id."""
        versions = [self._own, *(other.version for other in self._others), *self._asked]
        return display_names(self._page.library, dict.fromkeys(versions))

    @property
    def languages(self) -> set[str]:
        """Those of the versions that are shown."""
        shown = (version for version in self._asked if version.id in self.beside)
        return {version.language for version in (self._own, *shown)}

    def links(self) -> list[dict[str, Any]]:
        """Return each other version that has the passage, with the links that choose it."""
        return [
            {
                "version": other.version,
                "name": self.names[other.version.id],
                "place": _place_if_different(other, self._page.selection),
                "url": self._url_in(other),
                "is_beside": other.version.id in self.beside,
                "beside_url": self.toggle_url(other.version.id),
            }
            for other in self._others
        ]

    def toggle_url(self, version: str) -> str:
        """Return the link that adds a version's column or removes it; empty if there is no room."""
        if version in self.beside:
            beside = [each for each in self.beside if each != version]
        elif len(self.beside) < MAX_BESIDE:
            beside = [*self.beside, version]
        else:
            return ""
        options = replace(self._options, beside=beside)
        return passage_url(self._page.selection, **options.parameters, remember="1")

    def notices(self) -> Iterator[str]:
        """Yield why a version that was asked for is missing, or may be out of step."""
        work_versions = self._page.work_versions
        for version in self._asked:
            if version.id in (self._own.id, *self.beside):
                continue
            name = self.names[version.id]
            if versions_beside(work_versions, self._own.id, [version.id]):
                yield f"{name} is left out, since at most {MAX_BESIDE + 1} versions fit on a page."
            else:
                yield f"{name} does not have {work_versions.work.title}."
        for other in self._others:
            if other.version.id in self.beside and not other.is_exact:
                name = self.names[other.version.id]
                yield f"{name} is divided or counted differently, so rows may not match."

    def _url_in(self, other: Selection) -> str:
        """The link that changes to a version. If that is beside the text, the two swap."""
        beside = [self._own.id if each == other.version.id else each for each in self.beside]
        options = replace(self._options, beside=beside)
        return passage_url(other, **options.portable_parameters, remember="1")


def _place_if_different(other: Selection, selection: Selection) -> str:
    if other.work != selection.work:
        return other.citation
    return other.place if other.place != selection.place else ""
