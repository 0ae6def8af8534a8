"""The same passage in another version, or in another scheme."""

from collections.abc import Iterator
from contextlib import suppress

from dl.citation.places import Locator
from dl.library.context import LibraryContext
from dl.library.lookup.convert_scheme import convert
from dl.library.lookup.find_place import PlaceFinder
from dl.library.lookup.find_unit import UnitMatch
from dl.library.lookup.find_version import WorkVersions
from dl.library.lookup.selection import Selection, UnitRange
from dl.model.errors import NotFoundError, RequestError
from dl.model.labels import leading_number

_SHORTFALL = 6


def counterpart(
    library: LibraryContext, work_versions: WorkVersions, selection: Selection, version: str
) -> Selection | None:
    """The stretch of another version that answers to a selection; None if it has none."""
    place_finder = work_versions.place_finder(version)
    scheme = selection.scheme
    if scheme is None:
        return place_finder.selection([])
    if version == selection.version.id:
        return selection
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
        if scheme.name in place_finder.schemes or not selection.is_named:
            name = scheme.name if selection.is_named else ""
            return _same_place(work_versions, selection, version, name)
    if selection.pieces[0].first.table.position:
        with suppress(NotFoundError, RequestError):
            usual = convert(library, selection, selection.parts[0].schemes[0].name)
            return _same_place(work_versions, usual, version, "")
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
            found = _same_place(work_versions, convert(library, selection, usual.name), version, "")
            return None if found.pieces[0].first.table.scheme.is_of_folios else found
    return None


def _same_place(
    work_versions: WorkVersions, selection: Selection, version: str, scheme: str
) -> Selection:
    place_finder = work_versions.place_finder(version)
    numbering = selection.parts[0].numbering
    pieces = [
        piece
        for own in selection.pieces
        for piece in _as_much_as(
            place_finder, place_finder.renumbered(_covered(own), numbering), scheme
        )
    ]
    if _is_elsewhere(selection.pieces[0].first, pieces[0].first):
        raise NotFoundError("the versions are divided differently")
    if _is_counted(selection.pieces[0].first) != _is_counted(pieces[0].first):
        pieces = [UnitRange(piece.first._replace(exact=False), piece.last) for piece in pieces]
    return place_finder.selection(pieces, bool(scheme))


def _is_counted(hit: UnitMatch) -> bool:
    """Lines that are only counted drift from an edition's numbers at each split or prose line."""
    level = hit.table.scheme.levels[hit.first.level]
    return level.unit == "line" and not level.numbered


def _as_much_as(place_finder: PlaceFinder, locator: Locator, scheme: str) -> list[UnitRange]:
    """The other version may lack the last verses of a range."""
    try:
        return place_finder.at([locator], scheme).pieces
    except NotFoundError:
        last = leading_number(locator.end[-1]) if locator.end else None
        for number in range((last or 0) - 1, max((last or 0) - _SHORTFALL, 0), -1):
            with suppress(NotFoundError):
                shorter = Locator(locator.start, (*locator.end[:-1], str(number)))
                return place_finder.at([shorter], scheme).pieces
        raise


def _is_elsewhere(own: UnitMatch, other: UnitMatch) -> bool:
    """Chapter 4 is not section 4, where the first version has both."""
    kinds = {level.unit for scheme in own.table.part.schemes for level in scheme.levels}
    pair = {own.first.kind, other.first.kind}
    is_other_unit = len(pair) == 2 and other.first.kind in kinds and pair != {"line", "card"}
    return is_other_unit and len(other.first.path) == len(own.first.path)


def _covered(piece: UnitRange) -> Locator:
    """Card 33 stands for its lines, from 33 to the one before the next card."""
    table = piece.last.table
    unit = piece.last.last
    if not table.scheme.levels[unit.level].gap or piece.last.path != unit.unique_path:
        return piece.locator
    following = table.get(unit.last + 1)
    if following is None or following.parent != unit.parent:
        return Locator(piece.first.path, (), "ff") if piece.first is piece.last else piece.locator
    number = leading_number(following.label)
    own = leading_number(unit.label)
    if number is None or own is None or number <= own + 1:
        return piece.locator
    return Locator(piece.first.path, (*unit.path[:-1], str(number - 1)))


def other_versions(
    library: LibraryContext, work_versions: WorkVersions, selection: Selection
) -> Iterator[Selection]:
    for version in work_versions.versions:
        found = counterpart(library, work_versions, selection, version)
        if found and version != selection.version.id:
            yield found
