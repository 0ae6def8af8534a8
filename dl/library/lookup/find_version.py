"""The versions of a work, and which of them answers a citation."""

from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property

from dl.citation.conversion import is_only_in
from dl.citation.numbering import Numbering
from dl.citation.places import Locator
from dl.library.context import LibraryContext
from dl.library.lookup.numbering.named_numberings import (
    assumed_numbering,
    likeliest_numbering,
    locators_of,
    named_numbering,
    version_numbering,
)
from dl.library.lookup.numbering.renumber import renumber
from dl.library.lookup.numbering.work_numbering import WorkNumbering
from dl.library.lookup.options import LookupOptions
from dl.library.lookup.places.find_place import PlaceFinder
from dl.library.lookup.places.not_found import NoSuchUnitError
from dl.library.lookup.selection import Selection
from dl.model.errors import NotFoundError, RequestError
from dl.model.labels import LabelPath
from dl.model.parts import Part, Version, Work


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
        """Lookups in a version by its own labels. Raises NotFoundError if it lacks the work."""
        if version not in self._place_finders:
            is_only = version == self._only  # one version's parts are found without the others'
            own = self._library.parts.of_version_and_work(version, self.work.id) if is_only else []
            if not (parts := own or self.versions.get(version)):
                raise NotFoundError(self._lacks(version))
            self._place_finders[version] = PlaceFinder(
                self._library, self.work, parts, self._customary_kind
            )
        return self._place_finders[version]

    def version(self, version: str) -> Version:
        """The version of an id. Raises NotFoundError unless it has some of the work."""
        parts = self.versions.get(version) or self.versions_elsewhere.get(version)
        if not parts:
            raise NotFoundError(self._lacks(version))
        return parts[0].version

    def work_numbering(self, version: str) -> WorkNumbering:
        """Lookups in a version by the work's numbers, where `place_finder` goes by its labels."""
        if version not in self._work_numberings:
            finder = self.place_finder(version)
            original = finder.parts[0].relation.original
            self._work_numberings[version] = WorkNumbering(
                finder, lambda: self.place_finder(original) if original in self.versions else None
            )
        return self._work_numberings[version]

    def cited(
        self, version: str, place: str, scheme: str = "", numbering: Numbering | None = None
    ) -> Selection:
        """What one version gives for a place that is in `numbering`, or else in its own."""
        locators = locators_of(self.work, place) if numbering else []
        if renumbered := self._renumbered(version, locators, scheme, numbering):
            return renumbered
        return self.work_numbering(version).cited(place, scheme)

    def at(
        self,
        version: str,
        locators: Sequence[Locator],
        scheme: str = "",
        numbering: Numbering | None = None,
    ) -> Selection:
        """As `cited`, for a place that is parsed already."""
        if renumbered := self._renumbered(version, locators, scheme, numbering):
            return renumbered
        return self.work_numbering(version).at(locators, scheme)

    def _renumbered(
        self, version: str, locators: Sequence[Locator], scheme: str, numbering: Numbering | None
    ) -> Selection | None:
        """The passage, if the version has it under other numbers in its usual scheme."""
        if not (numbering and locators):
            return None
        if scheme and self.place_finder(version).named(scheme)[0].position > 0:
            return None
        place = renumber(self._library, self.work, locators, numbering, version)
        if place is None:
            return None
        holder = self if place.work == self.work else versions_of(self._library, place.work)
        return place.marked(holder.work_numbering(version).at(place.locators, scheme))

    @cached_property
    def versions_elsewhere(self) -> dict[str, list[Part]]:
        """Versions that lack the work but may have its verses in another, as Susanna in Daniel."""
        return {
            part.version.id: [part]
            for work in self._library.concordances.of(self.work.id).shares_verses_with
            for part in self._library.parts.of_work(work)
            if part.version.id not in self.versions
        }

    def citable(self, selection: Selection) -> Selection:
        """A selection by a version's own labels, widened until the work's numbers can cite it."""
        return self.work_numbering(selection.version.id).widened(selection)

    def first(self, place: str, options: LookupOptions) -> Selection:
        """The place in the most preferred version that has it."""
        if self._only:
            return self._answer(self._only, place, options, self._only)
        groups = [group for group in self._by_preference(options.preferred) if group]
        if not groups:
            raise NotFoundError(f"the library has no text of {self.work.title}")
        errors: list[NotFoundError | RequestError] = []
        empty: list[Selection] = []
        for group in groups:
            near: list[Selection] = []
            for version in group:
                try:
                    selection = self._answer(version, place, options, groups[0][0])
                except (NotFoundError, RequestError) as error:
                    errors.append(error)
                    continue
                if near and selection.reference != near[0].reference and self._has_tables(version):
                    continue  # a half verse stays in the numbering that has the whole verse
                if selection.is_exact and not selection.is_empty:
                    return selection
                (empty if selection.is_empty else near).append(selection)
            if near := [each for each in near if not _is_refuted(each, errors)]:
                return near[0]
        if empty:
            return empty[0]
        raise errors[0]

    def _answer(self, version: str, place: str, options: LookupOptions, leader: str) -> Selection:
        """One version's answer. Unless a numbering is named, the most preferred version's holds."""
        if named := named_numbering(self._library, self.work.id, options.numbering):
            return self.cited(version, place, options.scheme, named)
        if version != leader:
            return self.cited(version, place, options.scheme, self._meant(place, leader, version))
        try:
            return self.cited(version, place, options.scheme)
        except NotFoundError:
            if meant := self._meant(place, leader, version):
                with suppress(NotFoundError):
                    return self.cited(version, place, options.scheme, meant)
            raise

    def _meant(self, place: str, leader: str, version: str) -> Numbering | None:
        """The numbering in which to read a place that the most preferred version did not give."""
        concordance = self._library.concordances.of(self.work.id)
        if not concordance.definitions:
            return None
        expected = self._numbering_of(leader)
        if expected is None:
            return None
        locators = locators_of(self.work, place)
        own = self._numbering_of(version)
        if own and all(is_only_in(own, expected, locator) for locator in locators):
            return own
        return likeliest_numbering(concordance, locators, expected)

    def _numbering_of(self, version: str) -> Numbering | None:
        """That of a version; the work's default for one that has its verses in another work."""
        if version in self.versions:
            return version_numbering(self._library, self.versions[version][0])
        return assumed_numbering(self._library, self.work, "", "")

    def _has_tables(self, version: str) -> bool:
        return any(part.numbering for part in self.versions.get(version, ()))

    def _by_preference(self, preferred: tuple[str, ...]) -> list[list[str]]:
        """The ids of the versions, in a group for each wish and a last one for the rest."""
        groups: dict[str, list[str]] = {wish: [] for wish in (*preferred, "*")}
        elsewhere = self.versions_elsewhere if preferred and self.work.style == "bible" else {}
        for version, parts in (self.versions | elsewhere).items():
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
    """A work's versions, kept between requests. With `only`, no other version answers."""
    return library.database.state_cache.one(
        "holdings", (work, only), lambda: WorkVersions(library, work, only)
    )


def _is_refuted(near: Selection, errors: Sequence[Exception]) -> bool:
    """A version without sections does not hold section 99, where another shows there is none."""
    depth = len(near.pieces[0].first.first.path)
    return any(isinstance(error, NoSuchUnitError) and error.depth >= depth for error in errors)
