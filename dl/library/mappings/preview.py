"""A sample seen through a mapping that is not stored: its draft, its contents and a passage."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from dl.citation.names import Names
from dl.language.slugs import slug
from dl.library.context import LibraryContext
from dl.library.mappings.dry_run import DryRun, DryRunResult
from dl.model.errors import DocumentError, NotFoundError
from dl.model.labels import path_key
from dl.model.parts import chunkings
from dl.model.units import Point, Scheme, Unit
from dl.structure.drafting import draft_mapping
from dl.structure.mapping.loading import Mappings
from dl.structure.mapping.metadata import Metadata
from dl.structure.source.read import Source, read_source
from dl.structure.source.xpath import Tree
from dl.structure.text.fragment import frame, parse_fragment
from dl.structure.text.tokens import Close, Flow, Open, TextRun, Token
from dl.structure.units.parts import IndexedPart

Sample = Path | str
"""A file, or the id of a version in the library."""

_LISTED = 150
_SHOWN = 4000


class MappingDraft(NamedTuple):
    name: str
    text: str
    rival: str
    """The mapping that reads the sample already, if one does."""


class Preview(NamedTuple):
    metadata: Metadata
    language: str
    warnings: list[str]
    works: list[str]
    """The name by which each will be cited."""
    work: int
    """Which of them the rest is about."""
    schemes: list[Scheme]
    contents: list[Unit]
    """The top units, and those on the way down to the passage."""
    unit: Unit | None
    """The passage, unless it is the whole text."""
    tokens: list[Token]
    within: list[Unit]
    """The passage's units."""


def draft(library_folder: Path, sample: Sample) -> MappingDraft:
    source, file = _source(library_folder, sample)
    names = Names.load([library_folder / "names"])
    mappings = Mappings([library_folder / "mappings"])
    text = draft_mapping(source.root, lambda label: names.by_label(label) is not None)
    stem = slug(str(source.root.tag).rpartition("}")[2], 40) or "mapping"
    name = next(n for n in (stem, *(f"{stem}-{i}" for i in range(2, 999))) if n not in mappings)
    try:
        return MappingDraft(name, text, mappings.recognise(source.root, source.doctype, file).name)
    except DocumentError:
        return MappingDraft(name, text, "")


def preview(
    library_folder: Path, name: str, text: str, sample: Sample, work: int, ref: str
) -> Preview:
    dry_run = DryRun(library_folder, name, text)
    names = Names.load([library_folder / "names"])
    source, file = _source(library_folder, sample)
    tried = dry_run.read(source, dry_run.mapping, names)
    warnings = list(dict.fromkeys([*_doubts(dry_run, source, file), *source.warnings]))
    about = (tried.metadata, tried.language, warnings, list(_works(tried, names, file)))
    if not tried.parts:
        return Preview(*about, 0, [], [], None, [], [])
    work = work if work < len(tried.parts) else 0
    part = tried.parts[work]
    units = part.tables[0][1] if part.tables else []
    unit = _unit(part, units, ref, warnings)
    start, end = (unit.start, unit.end) if unit else (part.start, part.end)
    within = [
        u for u in units if start.char <= u.start.char < min(end.char, start.char + 4 * _SHOWN)
    ]
    tokens = list(_opening(_tokens(tried, source, start, end)))
    schemes = [scheme for scheme, _ in part.tables]
    return Preview(*about, work, schemes, _contents(units, unit), unit, tokens, within)


def _source(library_folder: Path, sample: Sample) -> tuple[Source, str]:
    if isinstance(sample, Path):
        return read_source(sample), sample.name
    from dl.library.mappings.registry import stored_source

    library = LibraryContext(library_folder)
    if not (documents := library.documents.of_version(sample)):
        raise NotFoundError(f"the library has no version {sample!r}")
    return stored_source(library, documents[0]), documents[0].path.name


def _doubts(dry_run: DryRun, source: Source, file: str) -> Iterator[str]:
    try:
        if (chosen := dry_run.chosen_for(source, file).name) != dry_run.name:
            yield f"{file} would be read by the mapping {chosen}, not by this one; see [recognise]"
    except DocumentError:
        yield f"[recognise] does not fit {file}, so this mapping would have to be chosen by hand"


def _works(tried: DryRunResult, names: Names, file: str) -> Iterator[str]:
    title = tried.metadata.get("title", [file.split(".")[0]])[0]
    for part in tried.parts:
        if part.label:
            known = names.by_label(part.label, tried.document.mapping.works.codes)
        else:
            known = names.identify(title, tried.metadata.get("author", [""])[0] or None)
        yield known.abbreviation if known else part.heading or part.label or title


def _unit(part: IndexedPart, units: list[Unit], ref: str, warnings: list[str]) -> Unit | None:
    """The one that was asked for, or else the first page's."""
    if ref:
        key = path_key([ref])
        if found := next((unit for unit in units if path_key(unit.unique_path) == key), None):
            return found
        warnings.append(f"with this mapping, the sample has no {ref}")
    scheme, level = chunkings([scheme for scheme, _ in part.tables]).get(part.chunking, (-1, 0))
    return next((unit for unit in units if unit.level == level), None) if scheme == 0 else None


def _contents(units: list[Unit], chosen: Unit | None) -> list[Unit]:
    unfolded = {u.seq for u in units if chosen and u.seq <= chosen.seq <= u.last} | {-1}
    siblings: dict[int, list[Unit]] = {}
    for unit in units:
        if unit.parent in unfolded:
            listed = siblings.setdefault(unit.parent, [])
            if len(listed) < _LISTED or unit.seq in unfolded:
                listed.append(unit)
    return sorted(unit for listed in siblings.values() for unit in listed)


def _tokens(tried: DryRunResult, source: Source, start: Point, end: Point) -> list[Token]:
    """From a fragment, as a reader gets them: a pattern that looks outside it finds nothing."""
    document = tried.document
    at_start, at_end = (document.offsets.open_tags(point.open) for point in (start, end))
    framing = frame(at_start, at_end, lambda tags: [source.delivery[a:b] for a, b in tags])
    root = parse_fragment(framing.around(source.delivery[start.byte : end.byte], start.byte))
    tree = Tree(root, document.mapping.namespaces)
    return Flow(tree, document.mapping, tried.language, document.beta_code).of(root, start.char)


def _opening(tokens: list[Token]) -> Iterator[Token]:
    """As many as fill a screen, with all that they open closed."""
    opened: list[Open] = []
    room = _SHOWN
    for token in tokens:
        if isinstance(token, TextRun):
            if (room := room - len(" ".join(token.text.split()))) < -_SHOWN // 4:
                yield token._replace(text=f"{token.text[: _SHOWN // 4]} …")
                break
        elif isinstance(token, Open):
            if room < 0:
                yield TextRun(token.offset, " …")
                break
            opened.append(token)
        elif isinstance(token, Close):
            opened.pop()
        yield token
    yield from (Close(token.role, token.offset) for token in reversed(opened))
