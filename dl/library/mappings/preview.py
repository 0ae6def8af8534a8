"""Drafting a mapping from a sample document, and previewing the sample through a mapping."""

from collections.abc import Iterator
from itertools import chain, count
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
from dl.structure.text.flow import Flow
from dl.structure.text.fragment import frame, parse_fragment
from dl.structure.text.milestone_pairs import find_pairs, with_spanning_roles
from dl.structure.text.tokens import Close, Open, TextRun, Token
from dl.structure.units.parts import IndexedPart
from dl.structure.units.text_audit import audit_text

Sample = Path | str
"""A file, or the id of a version in the library."""

_MAX_SIBLINGS_LISTED = 150
_SCREEN_CHARACTERS = 4000


class MappingDraft(NamedTuple):
    """A drafted mapping: a name that is still free, and the TOML text."""

    name: str
    text: str
    rival: str
    """The mapping that reads the sample already, if one does."""


class Preview(NamedTuple):
    """What a sample would be like if it were added with a mapping."""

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
    """Draft a mapping from the shape of a sample."""
    source, file = _read_sample(library_folder, sample)
    names = Names.load([library_folder / "names"])
    mappings = Mappings([library_folder / "mappings"])
    text = draft_mapping(source.root, lambda code, system: bool(names.by_label(code, system)))
    stem = slug(str(source.root.tag).rpartition("}")[2], 40) or "mapping"
    numbered = (f"{stem}-{number}" for number in count(2))
    name = next(name for name in chain([stem], numbered) if name not in mappings)
    try:
        return MappingDraft(name, text, mappings.recognise(source.root, source.doctype, file).name)
    except DocumentError:
        return MappingDraft(name, text, "")


def preview(
    library_folder: Path, name: str, text: str, sample: Sample, work: int, ref: str
) -> Preview:
    """Read a sample with the mapping in `text`, and show the passage `ref` of one of its works."""
    dry_run = DryRun(library_folder, name, text)
    names = Names.load([library_folder / "names"])
    source, file = _read_sample(library_folder, sample)
    result = dry_run.read(source, dry_run.mapping, names)
    all_warnings = [*_recognition_warnings(dry_run, source, file), *source.warnings]
    all_warnings += audit_text(result.document, map(_top_units, result.parts)).warnings()
    warnings = list(dict.fromkeys(all_warnings))
    without_passage = Preview(
        metadata=result.metadata,
        language=result.language,
        warnings=warnings,
        works=list(_work_names(result, names, file)),
        work=0,
        schemes=[],
        contents=[],
        unit=None,
        tokens=[],
        within=[],
    )
    if not result.parts:
        return without_passage
    work = work if work < len(result.parts) else 0
    part = result.parts[work]
    units = part.tables[0][1] if part.tables else []
    unit = _chosen_unit(part, units, ref, warnings)
    passage = unit or part
    last_char = min(passage.end.char, passage.start.char + 4 * _SCREEN_CHARACTERS)
    return without_passage._replace(
        work=work,
        schemes=[scheme for scheme, _ in part.tables],
        contents=_contents(units, unit),
        unit=unit,
        tokens=list(_first_screen(_tokens(result, passage.start, passage.end))),
        within=[inner for inner in units if passage.start.char <= inner.start.char < last_char],
    )


def _read_sample(library_folder: Path, sample: Sample) -> tuple[Source, str]:
    if isinstance(sample, Path):
        return read_source(sample), sample.name
    from dl.library.mappings.registry import stored_source

    library = LibraryContext(library_folder)
    if not (documents := library.documents.of_version(library.records.version_id(sample))):
        raise NotFoundError(f"the library has no version {sample!r}")
    return stored_source(library, documents[0]), documents[0].path.name


def _recognition_warnings(dry_run: DryRun, source: Source, file: str) -> Iterator[str]:
    try:
        if (chosen := dry_run.chosen_for(source, file).name) != dry_run.name:
            yield f"{file} would be read by the mapping {chosen}, not by this one; see [recognise]"
    except DocumentError:
        yield f"[recognise] does not fit {file}, so this mapping would have to be chosen by hand"


def _top_units(part: IndexedPart) -> list[list[Unit]]:
    return [[unit for unit in units if unit.parent < 0] for _, units in part.tables]


def _work_names(result: DryRunResult, names: Names, file: str) -> Iterator[str]:
    title = result.metadata.get("title", [file.split(".")[0]])[0]
    for part in result.parts:
        if part.label:
            known = names.by_label(part.label, result.document.mapping.works.codes)
        else:
            known = names.identify(title, result.metadata.get("author", [""])[0] or None)
        yield known.abbreviation if known else part.heading or part.label or title


def _chosen_unit(
    part: IndexedPart, units: list[Unit], ref: str, warnings: list[str]
) -> Unit | None:
    """The unit that `ref` names, or else the one that a reader's first page would show."""
    if ref:
        key = path_key([ref])
        if named := next((unit for unit in units if path_key(unit.unique_path) == key), None):
            return named
        warnings.append(f"with this mapping, the sample has no {ref}")
    scheme, level = chunkings([scheme for scheme, _ in part.tables]).get(part.chunking, (-1, 0))
    return next((unit for unit in units if unit.level == level), None) if scheme == 0 else None


def _contents(units: list[Unit], chosen: Unit | None) -> list[Unit]:
    unfolded = {u.seq for u in units if chosen and u.seq <= chosen.seq <= u.last} | {-1}
    siblings: dict[int, list[Unit]] = {}
    for unit in units:
        if unit.parent in unfolded:
            listed = siblings.setdefault(unit.parent, [])
            if len(listed) < _MAX_SIBLINGS_LISTED or unit.seq in unfolded:
                listed.append(unit)
    return sorted(unit for listed in siblings.values() for unit in listed)


def _tokens(result: DryRunResult, start: Point, end: Point) -> list[Token]:
    """Tokens made from a fragment, as a reader's are, so no pattern can see outside it."""
    document = result.document
    delivery = document.offsets.delivery
    at_start, at_end = (document.offsets.open_tags(point.open) for point in (start, end))
    enclosing = frame(at_start, at_end, lambda tags: [delivery[a:b] for a, b in tags])
    root = parse_fragment(enclosing.around(delivery[start.byte : end.byte], start.byte))
    tree = Tree(root, document.mapping.namespaces)
    tokens = Flow(tree, document.mapping, result.language, document.beta_code).of(root, start.char)
    pairs = find_pairs(document.tree.root, document.offsets, document.mapping, document.flow.roles)
    return with_spanning_roles(tokens, pairs)


def _first_screen(tokens: list[Token]) -> Iterator[Token]:
    """As many tokens as fill a screen, with a Close for each Open."""
    opened: list[Open] = []
    room = _SCREEN_CHARACTERS
    for token in tokens:
        if isinstance(token, TextRun):
            room -= len(" ".join(token.text.split()))
            if room < -_SCREEN_CHARACTERS // 4:
                yield token._replace(text=f"{token.text[: _SCREEN_CHARACTERS // 4]} …")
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
