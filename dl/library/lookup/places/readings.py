"""What a parsed place can mean in one version. Evidence decides, or every reading is given."""

from contextlib import suppress
from dataclasses import replace

from dl.citation.places import Locator, Wording
from dl.library.lookup.places.chapters_and_sections import chapter_and_section, section_or_chapter
from dl.library.lookup.places.label_variants import variants
from dl.library.lookup.places.ranges import between, each_alone, onward
from dl.library.lookup.places.scene_lines import by_line_alone, counted_in_scene
from dl.library.lookup.places.unit_search import UnitSearch
from dl.library.lookup.selection import Reading, UnitRange, with_note
from dl.model.errors import NotFoundError
from dl.model.labels import LabelPath, leading_number


def read_locator(search: UnitSearch, locator: Locator) -> list[UnitRange]:
    """The units that a locator means. Raises NotFoundError if it means none."""
    if locator.wording.bracketed:
        readings = _with_bracketed(search, locator)
    else:
        readings = _readings(search, locator)
    pieces = _joined(readings)
    within = locator.wording.within
    if within and pieces[0].first.first.kind != "line" and pieces[0].is_exact:
        kind = pieces[-1].last.last.kind
        return with_note(pieces, f"This is the whole {kind}; the citation points to its {within}.")
    return pieces


def _joined(readings: list[Reading]) -> list[UnitRange]:
    """The pieces of all readings, without those that lie within another reading's."""
    first, *others = readings
    pieces = list(first)
    for piece in (piece for reading in others for piece in reading):
        if _holds(piece, pieces[0]):
            pieces[0] = with_note([piece], pieces[0].first.note)[0]
        elif not any(_holds(each, piece) for each in pieces):
            pieces.append(piece)
    return pieces


def _holds(outer: UnitRange, inner: UnitRange) -> bool:
    is_same_file = outer.first.table.part.id == inner.first.table.part.id
    is_within = outer.first.start <= inner.first.start and inner.last.end <= outer.last.end
    return is_same_file and is_within


def _with_bracketed(search: UnitSearch, locator: Locator) -> list[Reading]:
    """ "3 (4), 21, 34" is whichever of 3.21.34 and 4.21.34 the version has, or both."""
    other = locator.wording.bracketed
    end = locator.end
    if end[:-1] == locator.start[:-1] and end:
        end = (*other[:-1], end[-1])
    found: list[Reading] = []
    errors = []
    for each in (locator, replace(locator, start=other, end=end)):
        own = search.among(search.scheme_of(found[0][0].first)) if found else search
        try:
            found.append(_joined(_readings(own, each)))
        except NotFoundError as error:
            errors.append(error)
    if not found:
        raise errors[0]
    if len(found) == 1:
        return found
    note = "This version has the place with and without the number in brackets; both are given."
    return [with_note(found[0], note), found[1]]


def _readings(search: UnitSearch, locator: Locator) -> list[Reading]:
    starts = _path_readings(search, locator.start, locator.wording)
    if locator.following:
        return [[onward(start[0], locator.following)] for start in starts]
    if not locator.end:
        return starts
    own = search.scheme_of(starts[0][0].first)
    try:
        ends = _end_readings(search, locator, starts[0][0])
    except NotFoundError:
        # "6, 19-22" begins in a scheme of chapters, but ends outside chapter 6.
        if others := [tables for tables in search.candidates if tables is not own]:
            with suppress(NotFoundError):
                readings = _readings(search.among(*others), locator)
                if all(piece.is_exact for piece in readings[0]):
                    return readings
        raise
    pairs = zip(starts, ends, strict=True) if len(starts) == len(ends) else [(starts[0], ends[0])]
    return [[between(search, start, end)] for start, end in pairs]


def _end_readings(search: UnitSearch, locator: Locator, start: UnitRange) -> list[Reading]:
    """The readings of a range's end, in the scheme of its start."""
    own = search.among(search.scheme_of(start.first))
    is_beside_start = locator.end[:-1] == locator.start[:-1]
    if is_beside_start and len(start.first.path) != len(locator.start):
        if not start.is_exact:
            readings = _path_readings(search, locator.end, locator.wording)
            if readings[0][0].first.table is start.first.table:
                return readings
        elif matches := own.exact((*start.first.path[:-1], locator.end[-1])):
            return [each_alone(matches)]
    return _path_readings(own, locator.end, locator.wording)


def _path_readings(search: UnitSearch, path: LabelPath, wording: Wording) -> list[Reading]:
    matches = search.exact(path)
    may_be_older = (wording.is_old_style or wording.within) and not any(wording.units[-1:])
    if matches and may_be_older:
        if readings := section_or_chapter(search, matches[0], wording):
            return readings
        if counted := counted_in_scene(search, path):
            note = (
                f"Older books count lines from the start of the scene, so both line {path[-1]}"
                " and the lines around that count are given."
            )
            line = by_line_alone(search, each_alone(matches)[0])
            if line.first.table is counted[0].first.table:
                return [with_note([line], note), counted]
    if matches:
        return [each_alone(matches)]
    if readings := _indirect_readings(search, path, wording):
        return readings
    return [each_alone([search.nearest(path)])]


def _indirect_readings(search: UnitSearch, path: LabelPath, wording: Wording) -> list[Reading]:
    """The readings of a path that no unit has."""
    if readings := chapter_and_section(search, path, wording):
        return readings
    if counted := counted_in_scene(search, path):
        # A number as high as the scene's own may be a line that this version passes over.
        is_lower = int(path[-1]) < (leading_number(counted[0].first.first.label) or 0)
        if is_lower or wording.is_old_style:
            return [counted]
    return _variant_readings(search, path, wording)


def _variant_readings(search: UnitSearch, path: LabelPath, wording: Wording) -> list[Reading]:
    for miss in search.partial_matches(path):
        found: list[Reading] = []
        for variant in variants(miss):
            with suppress(NotFoundError):
                reading = _joined(_path_readings(search, variant.path, wording))
                reading = [by_line_alone(search, piece) for piece in reading]
                first = reading[0].first
                found.append(with_note(reading, first.note or variant.note, first.exact))
        found = [reading for reading in found if reading[0].is_exact] or found
        if len(found) > 1:
            places = " and ".join(".".join(reading[0].first.path) for reading in found)
            found[0] = with_note(found[0], f"In this version that fits {places}; all are given.")
        if found:
            return found
    return []
