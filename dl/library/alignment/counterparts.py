"""The same passage in another version, or in another scheme."""

from collections.abc import Callable, Iterator
from contextlib import suppress

from dl.citation.places import Locator
from dl.library.context import LibraryContext
from dl.library.lookup.convert_scheme import convert
from dl.library.lookup.find_version import WorkVersions
from dl.library.lookup.numbering.named_numberings import version_numbering
from dl.library.lookup.places.find_unit import UnitMatch
from dl.library.lookup.selection import Selection, notes_on
from dl.model.errors import NotFoundError, RequestError
from dl.model.labels import leading_number

_SHORTFALL = 6
_WIDER = "The two versions are numbered differently, so this is a passage that holds the other."


def counterpart(
    library: LibraryContext, work_versions: WorkVersions, selection: Selection, version: str
) -> Selection | None:
    """The stretch of another version that answers to a selection; None if it has none."""
    if version not in work_versions.versions and version in work_versions.versions_elsewhere:
        with suppress(NotFoundError, RequestError):
            return (
                _same_place(library, work_versions, selection, version, "")
                if selection.pieces
                else None
            )
        return None
    place_finder = work_versions.place_finder(version)
    scheme = selection.scheme
    if scheme is None:
        return place_finder.selection([])
    if version == selection.version.id:
        return selection
    if selection.has_own_labels:
        wider = work_versions.citable(selection)
        found = counterpart(library, work_versions, wider, version)
        return found.as_inexact(_WIDER) if found else None
    found = _by_label(library, work_versions, selection, version)
    theirs = (
        [found.scheme] if found else [each[0].scheme for each in place_finder.schemes.values()][:1]
    )
    if any(each and each.is_of_folios for each in (scheme, *theirs)):
        return _in_witness(library, work_versions, selection, version, found)
    return found


def _by_label(
    library: LibraryContext, work_versions: WorkVersions, selection: Selection, version: str
) -> Selection | None:
    place_finder = work_versions.place_finder(version)
    scheme = selection.pieces[0].first.table.scheme
    with suppress(NotFoundError, RequestError):
        is_named = selection.is_named and selection.cited_locators == selection.locators
        if scheme.name in place_finder.schemes or not is_named:
            name = scheme.name if is_named else ""
            return _same_place(library, work_versions, selection, version, name)
    if selection.pieces[0].first.table.position:
        with suppress(NotFoundError, RequestError):
            usual = convert(library, selection, selection.parts[0].schemes[0].name)
            return _same_place(library, work_versions, usual, version, "")
    return None


def _in_witness(
    library: LibraryContext,
    work_versions: WorkVersions,
    selection: Selection,
    version: str,
    labelled: Selection | None,
) -> Selection | None:
    """Two manuscripts' folios 3r hold different text, so the words are sought.

    Failing that a scheme that both have serves; and labels, only where words cannot be compared.
    """
    from dl.library.alignment.witnesses import (
        has_words,
        same_words,  # NumPy is slow to import
    )

    found = same_words(library, selection, work_versions.place_finder(version))
    if found := found or _by_usual_scheme(library, work_versions, selection, version):
        return found.as_inexact()
    if labelled is None or not labelled.is_exact:
        return None
    is_translation = len({labelled.version.language, selection.version.language} - {""}) > 1
    if is_translation or not all(has_words(library, each.parts) for each in (selection, labelled)):
        return labelled.as_inexact()
    return None


def _by_usual_scheme(
    library: LibraryContext, work_versions: WorkVersions, selection: Selection, version: str
) -> Selection | None:
    if not (usual := selection.pieces[0].first.table.part.schemes[0]).is_of_folios:
        with suppress(NotFoundError, RequestError):
            found = _same_place(
                library, work_versions, convert(library, selection, usual.name), version, ""
            )
            return None if found.pieces[0].first.table.scheme.is_of_folios else found
    return None


def _same_place(
    library: LibraryContext,
    work_versions: WorkVersions,
    selection: Selection,
    version: str,
    scheme: str,
) -> Selection:
    """What a version has at a selection's numbers, converted if a table links the two."""
    is_usual_scheme = selection.pieces[0].first.table.position == 0
    numbering = version_numbering(library, selection.parts[0]) if is_usual_scheme else None

    def look_up(locator: Locator) -> Selection:
        return work_versions.at(version, [locator], scheme, numbering)

    answers = [_as_much_as(look_up, piece.covered) for piece in selection.pieces]
    pieces = [piece for each in answers if each.work == answers[0].work for piece in each.pieces]
    if any(answer.remark for answer in answers) and numbering:
        return answers[0]._replace(pieces=pieces, remark=notes_on(answers))
    if selection.in_work_numbering or any(answer.in_work_numbering for answer in answers):
        return answers[0]._replace(pieces=pieces)
    own = selection.pieces[0].first
    if _is_elsewhere(own, pieces[0].first):
        raise NotFoundError("the versions are divided differently")
    found = work_versions.place_finder(version).selection(pieces)
    return found.as_inexact() if _is_counted(own) != _is_counted(pieces[0].first) else found


def _is_counted(hit: UnitMatch) -> bool:
    """Lines that are only counted drift from an edition's numbers at each split or prose line."""
    level = hit.table.scheme.levels[hit.first.level]
    return level.unit == "line" and not level.numbered


def _as_much_as(look_up: Callable[[Locator], Selection], locator: Locator) -> Selection:
    """The other version may lack the last verses of a range."""
    try:
        return look_up(locator)
    except NotFoundError:
        last = leading_number(locator.end[-1]) if locator.end else None
        for number in range((last or 0) - 1, max((last or 0) - _SHORTFALL, 0), -1):
            with suppress(NotFoundError):
                return look_up(Locator(locator.start, (*locator.end[:-1], str(number))))
        raise


def _is_elsewhere(own: UnitMatch, other: UnitMatch) -> bool:
    """Chapter 4 is not section 4, where the first version has both."""
    kinds = {level.unit for scheme in own.table.part.schemes for level in scheme.levels}
    pair = {own.first.kind, other.first.kind}
    is_other_unit = len(pair) == 2 and other.first.kind in kinds and pair != {"line", "card"}
    return is_other_unit and len(other.first.path) == len(own.first.path)


def other_versions(
    library: LibraryContext, work_versions: WorkVersions, selection: Selection
) -> Iterator[Selection]:
    """The counterpart of a selection in each other version that has one."""
    for version in work_versions.versions | work_versions.versions_elsewhere:
        found = counterpart(library, work_versions, selection, version)
        if found and version != selection.version.id:
            yield found
