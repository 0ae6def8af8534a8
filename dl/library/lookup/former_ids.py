"""Following an id that was once served to the ids that its text has now, or to its removal."""

import re
from typing import NamedTuple

from dl.library.context import LibraryContext
from dl.model.errors import RemovedError
from dl.model.identity import FormerId, TopLevel
from dl.model.labels import path_key
from dl.model.parts import Part

_MAX_STEPS = 100
_FIRST_LABEL = re.compile(r"[^.:;,\s-]*")


class Destination(NamedTuple):
    """The present ids of a text. One that was not asked about is empty."""

    version: str
    work: str
    top_level: TopLevel | None = None
    """Set if the text was a piece, and is now one book of its work."""

    def scheme(self, scheme: str) -> str:
        """The present name of a scheme that the text had."""
        top = self.top_level
        if top is None or not scheme or scheme.split("-")[0] == top.unit:
            return scheme
        return f"{top.unit}-{scheme}"

    def place(self, place: str, scheme: str = "", has_full_ends: bool = True) -> str:
        """A place in the former text, as the present one has it: "2.1" in book 45 is "45.2.1".

        Without `has_full_ends`, a range may be shortened as people write it: "2.1-3".
        """
        top = self.top_level
        if top is None or not place:
            return top.label if top else place
        own_label = "" if self.scheme(scheme) != scheme else top.former_label
        entries = []
        for entry in place.split(";"):
            start, dash, end = entry.strip().partition("-")
            if end and (has_full_ends or end.count(".") >= start.count(".")):
                end = _in_book(end, top.label, own_label)
            entries.append(_in_book(start, top.label, own_label) + dash + end)
        return ";".join(entries)


def _in_book(path: str, label: str, own_label: str) -> str:
    if own_label and first_label(path) == own_label:
        return label + path.removeprefix(own_label)
    return f"{label}.{path}"


def first_label(place: str) -> str:
    found = _FIRST_LABEL.match(place)
    return found.group() if found else ""


def follow(
    library: LibraryContext, version: str = "", work: str = "", place: str = ""
) -> Destination | None:
    """Where a version, a work, or a version's text of a work has gone; None if nowhere.

    Raises RemovedError if it was removed. With `place`, this also follows a single file that has
    left a version or a work which is still there.
    """
    here = Destination(version, work)
    for _ in range(_MAX_STEPS):
        row = _next_step(library, here, first_label(here.place(place)))
        if row is None:
            break
        if row.is_removed:
            raise _removed_error(library, row, names_version=bool(version))
        top_level = here.top_level or row.top_level
        if top_level and not version:  # some version of that piece may mark the book
            top_level = top_level._replace(former_label=top_level.former_label or top_level.label)
        new_work = row.new_work if work or top_level else ""
        here = Destination(row.new_version if version else "", new_work, top_level)
    return None if here[:2] == (version, work) else here


def present_version(library: LibraryContext, version: str) -> str:
    """The id that a version has now. An unknown id is returned as it is."""
    version = library.records.version_id(version)
    if not version or library.records.version(version):
        return version
    destination = follow(library, version=version)
    return destination.version if destination else version


def former_work_of(library: LibraryContext, version: str) -> str:
    """The work under which a former version's id was last served; empty if it is no former id."""
    rows = library.former_ids.of_version(version)
    return rows[-1].work if rows else ""


def parts_served_as(library: LibraryContext, version: str = "", work: str = "") -> list[Part]:
    """The parts that a version's id, or else a work's, stands for now; none if it is unknown."""
    version = library.records.version_id(version)
    parts = library.parts.of_version(version) if version else library.parts.of_work(work)
    destination = None if parts else follow(library, version, work)
    if destination is None:
        return parts
    parts = parts_served_as(library, destination.version, "" if version else destination.work)
    if top := destination.top_level:
        key = path_key((top.label,))
        return [p for p in parts if p.schemes and library.lookup.table(p, 0).with_key(key)]
    return parts


def present_author(library: LibraryContext, author: str) -> str:
    """The id of the author that a former author's works have now; empty if there is none."""
    removal = None
    for row in library.former_ids.of_author(author):
        try:
            destination = follow(library, work=row.work)
        except RemovedError as error:
            removal = error
            continue
        work = library.records.work(destination.work if destination else row.work)
        if work and work.author and work.author != author:
            return work.author
    if removal:
        raise removal
    return ""


def _next_step(library: LibraryContext, here: Destination, label: str) -> FormerId | None:
    """The row that says what became of some ids; None if they are in use, or never were."""
    version, work, _ = here
    if not (version or work):
        return None
    rows = library.former_ids.of_version(version, work) if version else []
    if not version:
        rows = library.former_ids.of_work(work)
    if not rows:
        return _step_of_work(library, here)
    key = path_key((label,))
    holding = [row for row in rows if label and key in (path_key((each,)) for each in row.labels)]
    if not _is_in_use(library, here):
        return (holding or rows)[0]
    if not holding or library.parts.has_top_unit(version, work or holding[0].work, key):
        return None
    return holding[0]


def _step_of_work(library: LibraryContext, here: Destination) -> FormerId | None:
    """A version's present id may be given with its work's former one."""
    if not (here.version and here.work) or library.records.work(here.work):
        return None
    moves = (row for row in library.former_ids.of_work(here.work) if not row.is_removed)
    return next((row._replace(new_version=here.version) for row in moves), None)


def _is_in_use(library: LibraryContext, ids: Destination) -> bool:
    if ids.version and ids.work:
        return bool(library.parts.of_version_and_work(ids.version, ids.work))
    if ids.version:
        return library.records.version(ids.version) is not None
    return library.records.work(ids.work) is not None


def _removed_error(library: LibraryContext, row: FormerId, names_version: bool) -> RemovedError:
    """An error that offers the work, if the library still has some other text of it."""
    work = library.records.work(row.work)
    title = work.title if work else row.title or row.work
    if not (work and library.records.is_held(work.id)):
        return RemovedError(f"{title} has been removed from the library", title=title)
    if names_version and not library.records.version(row.version):
        subject = f"the version {row.version} of {title}"
    else:
        subject = f"that part of {title}"
    return RemovedError(f"{subject} has been removed from the library", [work.cited_as], title)
