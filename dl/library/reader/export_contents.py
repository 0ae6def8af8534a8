"""What an export holds: a passage, a work or a whole version, in sections, with its credits."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from dl.language.slugs import slug
from dl.library.alignment.counterparts import counterpart
from dl.library.catalogue.browse import credits_of, require_version
from dl.library.catalogue.version_names import display_names
from dl.library.context import LibraryContext
from dl.library.lookup.chunks import Chunker
from dl.library.lookup.citation_trees import editions_among
from dl.library.lookup.find_version import versions_of
from dl.library.lookup.former_ids import parts_served_as
from dl.library.lookup.options import LookupOptions
from dl.library.lookup.resolve import resolve
from dl.library.lookup.selection import Selection, Stretch, notes_on
from dl.library.site.settings import site_of
from dl.model.errors import NotFoundError, RequestError
from dl.model.parts import Part, Version, chunkings
from dl.store.lookup import UnitTable

Credit = list[tuple[str, str]]
"""Captions, each with its value."""


class ExportRequest(NamedTuple):
    """What to export: a citation, or else a whole version or one work of it."""

    citation: str
    lookup_options: LookupOptions
    work: str = ""
    beside: tuple[str, ...] = ()
    """The ids of further versions in which to give the cited passages."""


class ExportSection(NamedTuple):
    """A stretch that is rendered on its own, such as a chapter."""

    stretch: Stretch
    table: UnitTable | None
    """The scheme whose numbers are shown."""
    opens: str = ""
    """The work or the citation that begins here, where the export has several."""
    title: str = ""
    """The top-level unit that it is, if it is one."""
    has_heading: bool = False
    """Whether the text gives that title itself."""


class ExportContents(NamedTuple):
    """The passages of an export, with their title and credits."""

    title: str
    subtitle: str
    selections: list[Selection]
    credits: list[Credit]
    """Of each version."""
    is_whole_version: bool = False

    @property
    def version(self) -> Version:
        return self.selections[0].version

    @property
    def is_passage(self) -> bool:
        return any(selection.pieces for selection in self.selections)

    @property
    def stretches(self) -> list[Stretch]:
        return [stretch for selection in self.selections for stretch in selection.stretches]

    @property
    def size(self) -> int:
        return sum(stretch.end.char - stretch.start.char for stretch in self.stretches)

    @property
    def file_stem(self) -> str:
        own = slug(self.version.id.rpartition(":")[2])
        return own if self.is_whole_version else f"{slug(self.title)}-{own}"


def contents_for_request(library: LibraryContext, request: ExportRequest) -> ExportContents:
    """Resolve a request into the contents of its export."""
    if request.citation:
        selections = resolve(library, request.citation, request.lookup_options)
        return contents_for_selections(library, _with_others(library, selections, request.beside))
    if request.beside:
        raise RequestError("further versions need a citation, which may be just a work's name")
    contents = contents_for_selections(library, _works(library, request))
    if request.work:
        return contents
    by = contents.selections[0].work.author_name if len(contents.selections) == 1 else ""
    return contents._replace(title=contents.version.title, subtitle=by, is_whole_version=True)


def contents_for_selections(library: LibraryContext, selections: list[Selection]) -> ExportContents:
    """The contents of an export of these passages."""
    versions = list(dict.fromkeys(selection.version for selection in selections))
    authors = ", ".join(dict.fromkeys(filter(None, (s.work.author_name for s in selections))))
    editions = [version.title for version in versions if version.title != selections[0].work.title]
    title = "; ".join(dict.fromkeys(map(_title, selections)))
    subtitle = " · ".join(filter(None, [authors, *editions, notes_on(selections)]))
    credits = [_credit(library, version) for version in versions]
    return ExportContents(title, subtitle, selections, credits)


def _with_others(
    library: LibraryContext, selections: list[Selection], versions: Sequence[str]
) -> list[Selection]:
    """Each passage, followed by what each of the other versions has of it."""
    ids = dict.fromkeys(require_version(library, version).id for version in versions)
    passages: list[Selection | None] = []
    for selection in selections:
        work_versions = versions_of(library, selection.work)
        others = (version for version in ids if version != selection.version.id)
        passages.append(selection)
        passages += (counterpart(library, work_versions, selection, other) for other in others)
    return list(filter(None, passages))


def _title(selection: Selection) -> str:
    return f"{selection.work.title} {selection.place}".strip()


def _works(library: LibraryContext, request: ExportRequest) -> list[Selection]:
    if not (version := library.records.version_id(request.lookup_options.version)):
        raise RequestError("give a citation, or the id of a version")
    if numbering := request.lookup_options.numbering:
        raise RequestError(f"the numbering {numbering!r} needs a citation to be read in it")
    editions = editions_among(library, parts_served_as(library, version))
    if found := [Selection(*e, []) for e in editions if request.work in ("", e.work.id)]:
        return found
    what = (
        f"text of {request.work!r} in {version}" if editions else f"text of a version {version!r}"
    )
    raise NotFoundError(f"the library has no {what}")


def _credit(library: LibraryContext, version: Version) -> Credit:
    stated = credits_of(library, version)
    stated.setdefault("licence", ["Not stated in the source"])
    lines = [(name.capitalize(), "; ".join(values)) for name, values in stated.items()]
    if (site := site_of(library.folder)).is_named:
        lines.append(("Library", site.name))
    return [("Version", f"{version.title} ({version.id})"), *lines]


def sections_of(library: LibraryContext, contents: ExportContents) -> Iterator[ExportSection]:
    """Yield an export's sections in order."""
    versions = dict.fromkeys(selection.version for selection in contents.selections)
    names = display_names(library, versions) if len(versions) > 1 else {}
    for selection in contents.selections:
        opens = _title(selection) if len(contents.selections) > 1 else ""
        if names:
            opens += f" · {names[selection.version.id]}"
        for section in _sections(library, selection):
            yield section._replace(opens=opens)
            opens = ""


def _sections(library: LibraryContext, selection: Selection) -> Iterator[ExportSection]:
    if not selection.pieces:
        for part in selection.parts:
            yield from _sections_of_part(library, part)
        return
    hits = (hit for piece in selection.pieces for hit in piece)
    tables = {hit.table.part.id: hit.table for hit in hits}
    for stretch in selection.stretches:
        yield ExportSection(
            stretch, tables.get(stretch.part.id) or _usual_table(library, stretch.part)
        )


def _usual_table(library: LibraryContext, part: Part) -> UnitTable | None:
    return library.lookup.table(part, 0) if part.schemes else None


def _sections_of_part(library: LibraryContext, part: Part) -> Iterator[ExportSection]:
    """A section for each top-level unit if those are subdivided; else one for the whole part."""
    table = _usual_table(library, part)
    top = next((name for name, at in chunkings(part.schemes).items() if at == (0, 0)), "")
    if table is None or not top or len(table.scheme.levels) < 2:
        yield ExportSection(Stretch(part, part.start, part.end), table)
        return
    chunker = Chunker(library, part, top)
    chunk = chunker.first()
    while True:
        unit = chunk.unit
        name = f"{unit.kind.replace('-', ' ').capitalize()} {unit.label}" if unit else ""
        heading = unit.heading if unit else ""
        yield ExportSection(chunk.stretch, table, "", heading or name, bool(heading))
        if (following := chunker.after(chunk)) is None:
            return
        chunk = following
