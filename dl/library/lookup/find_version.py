"""The versions of a work, and which of them answers a citation."""

from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property

from dl.citation.places import Locator, parse_place
from dl.library.context import LibraryContext
from dl.library.lookup.find_place import PlaceFinder
from dl.library.lookup.not_found import NoSuchUnitError
from dl.library.lookup.options import LookupOptions
from dl.library.lookup.renumber import renumbered
from dl.library.lookup.selection import Selection
from dl.library.lookup.work_numbering import WorkNumbering
from dl.model.errors import NotFoundError, RequestError
from dl.model.labels import LabelPath
from dl.model.parts import Part, Work


class WorkVersions:
    """The versions of one work, in the order in which they are offered."""

    def __init__(self, library: LibraryContext, work: Work, only: str = "") -> None:
        self._library = library
        self.work = work
        self._only = only
        self._place_finders: dict[str, PlaceFinder] = {}
        self._work_numberings: dict[str, WorkNumbering] = {}

    @cached_property
    def versions(self) -> dict[str, list[Part]]:
        by_version: dict[str, list[Part]] = {}
        for part in self._library.parts.of_work(self.work.id):
            by_version.setdefault(part.version.id, []).append(part)
        return dict(sorted(by_version.items(), key=lambda item: self._rank(item[1][0])))

    def _rank(self, part: Part) -> tuple[object, ...]:
        """The librarian's choice, then the original, then English; then the better structured."""
        version = part.version
        language = part.version.language
        is_declared = bool(part.schemes and part.schemes[0].is_declared_exactly)
        tongue = (language != self.work.language, language != "en")
        return -version.priority, *tongue, not is_declared, version.id

    def place_finder(self, version: str) -> PlaceFinder:
        if version not in self._place_finders:
            is_only = version == self._only  # one version's parts are found without the others'
            own = self._library.parts.of_version_and_work(version, self.work.id) if is_only else []
            if not (parts := own or self.versions.get(version)):
                raise NotFoundError(self._lacks(version))
            self._place_finders[version] = PlaceFinder(
                self._library, self.work, parts, self._customary_kind
            )
        return self._place_finders[version]

    def work_numbering(self, version: str) -> WorkNumbering:
        """Lookups in a version by the work's numbers, where `place_finder` goes by its labels."""
        if version not in self._work_numberings:
            finder = self.place_finder(version)
            original = finder.parts[0].relation.original
            self._work_numberings[version] = WorkNumbering(
                finder, lambda: self.place_finder(original) if original in self.versions else None
            )
        return self._work_numberings[version]

    def cited(self, version: str, place: str, scheme: str = "", numbering: str = "") -> Selection:
        """What one version gives for a place. `numbering` names the one that the place is in."""
        finder = self.place_finder(version)
        if place and numbering and finder.parts[0].numbering not in ("", numbering):
            return self.at(version, parse_place(place, self.work.style), scheme, numbering)
        return self.work_numbering(version).cited(place, scheme)

    def at(
        self, version: str, locators: Sequence[Locator], scheme: str = "", numbering: str = ""
    ) -> Selection:
        """As `cited`, for a place that is parsed already."""
        finder = self.place_finder(version)
        own = [renumbered(self._library, finder, each, numbering) for each in locators]
        return self.work_numbering(version).at(own, scheme)

    def citable(self, selection: Selection) -> Selection:
        """A selection by a version's own labels, widened until the work's numbers can cite it."""
        return self.work_numbering(selection.version.id).widened(selection)

    def first(self, place: str, options: "LookupOptions") -> Selection:
        """Look in each version until one has the place."""
        if self._only:
            return self.cited(self._only, place, options.scheme, options.numbering)
        groups = [group for group in self._by_preference(options.preferred) if group]
        if not groups:
            raise NotFoundError(f"the library has no text of {self.work.title}")
        # Psalm 23:7 must not turn into another psalm because the first version lacks that verse.
        numbering = options.numbering or self.versions[groups[0][0]][0].numbering
        errors: list[NotFoundError | RequestError] = []
        empty: list[Selection] = []
        for group in groups:
            near: list[Selection] = []
            for version in group:
                try:
                    selection = self.cited(version, place, options.scheme, numbering)
                except (NotFoundError, RequestError) as error:
                    errors.append(error)
                    continue
                if selection.is_exact and not selection.is_empty:
                    return selection
                (empty if selection.is_empty else near).append(selection)
            if near := [each for each in near if not _is_refuted(each, errors)]:
                return near[0]
        if empty:
            return empty[0]
        raise errors[0]

    def _by_preference(self, preferred: tuple[str, ...]) -> list[list[str]]:
        groups: dict[str, list[str]] = {wish: [] for wish in (*preferred, "*")}
        for version, parts in self.versions.items():
            fitting = (version, parts[0].version.language, "*")
            groups[next(wish for wish in groups if wish in fitting)].append(version)
        return list(groups.values())

    def _customary_kind(self, path: LabelPath) -> str:
        """What a path means in a version that declares its scheme exactly, it means in all."""
        for version, parts in self.versions.items():
            if parts[0].schemes and parts[0].schemes[0].is_declared_exactly:
                plain = PlaceFinder(self._library, self.work, self.versions[version])
                with suppress(NotFoundError):
                    return plain.at([Locator(path)]).pieces[0].first.first.kind
        return ""

    def _lacks(self, version: str) -> str:
        if self._library.records.version(version) is None:
            return f"the library has no version {version!r}"
        others = f"; it is in {', '.join(self.versions)}" if self.versions else ""
        return f"the version {version} does not hold {self.work.title}{others}"


def versions_of(library: LibraryContext, work: Work, only: str = "") -> WorkVersions:
    return library.database.state_cache.one(
        "holdings", (work, only), lambda: WorkVersions(library, work, only)
    )


def _is_refuted(near: Selection, errors: Sequence[Exception]) -> bool:
    """A version without sections does not hold section 99, where another shows there is none."""
    depth = len(near.pieces[0].first.first.path)
    return any(isinstance(error, NoSuchUnitError) and error.depth >= depth for error in errors)
