"""How a version was understood: title, language, schemes, sample citations and doubtful guesses.

It is worked out when a librarian asks, from the index and the stored files.
"""

import shlex
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from dl.language.codes import choose_language, is_evident, language_name
from dl.library.catalogue.records import CatalogueRecord
from dl.library.context import LibraryContext
from dl.library.lookup.citation_trees import WorkInVersion, editions_of_version
from dl.library.lookup.find_version import WorkVersions
from dl.library.lookup.passage import PassageContent
from dl.library.lookup.places.find_unit import match_of
from dl.library.lookup.selection import Selection, UnitRange
from dl.model.parts import Part, Version
from dl.model.statements import HEADER, iri_of
from dl.model.units import Level, Unit
from dl.structure.mapping.metadata import read_metadata
from dl.structure.source.offsets import Offsets
from dl.structure.source.xpath import Tree
from dl.structure.text.fragment import parse_fragment
from dl.structure.units.document import Document, sample_of_body
from dl.structure.units.text_audit import TextAudit, audit_text
from dl.support.messages import count_of

_SAMPLE_POSITIONS = (0.15, 0.5, 0.85)
_MAX_SAMPLE_CHARACTERS = 70
_MAX_UNITS_TRIED = 8
_MAX_BYTES_READ = 12 << 20
"""No further file is read after so many, so that a whole Bible's page comes in a few seconds."""


class SchemeSummary(NamedTuple):
    """A scheme, with the units of all the version's works counted together."""

    name: str
    source: str
    named_only: bool
    levels: list[Level]


class Sample(NamedTuple):
    """A citation, and the words that its passage opens with."""

    citation: str
    words: str


@dataclass
class Interpretation:
    """What the library made of a version's files. `text` covers the first `files_read`."""

    version: Version
    mappings: list[str]
    schemes: list[SchemeSummary]
    samples: list[Sample]
    text: TextAudit
    files: int
    files_read: int
    doubts: list[str]
    """Each doubtful guess, and how to settle it."""

    def as_json(self) -> dict[str, Any]:
        return {
            "version": self.version.id,
            "title": self.version.title,
            "lang": self.version.language,
            "mappings": self.mappings,
            "schemes": [
                scheme._asdict() | {"levels": list(map(_level_json, scheme.levels))}
                for scheme in self.schemes
            ],
            "samples": [sample._asdict() for sample in self.samples],
            "files": self.files,
            "files_read": self.files_read,
            "words": self.text.words,
            "share_in_no_unit": round(self.text.share_in_no_unit, 4),
            "share_outside_first_scheme": round(self.text.share_outside_first_scheme, 4),
            "unnamed_elements": dict(self.text.unnamed_elements.most_common()),
            "doubts": self.doubts,
        }


def _level_json(level: Level) -> dict[str, Any]:
    numbers = "partly counted" if level.counted else "stated"
    return {
        "unit": level.unit,
        "count": level.count,
        "numbers": numbers if level.numbered else "counted",
    }


def interpret(library: LibraryContext, version_id: str) -> Interpretation | None:
    """How a version was understood; None if it has no text. Its stored files must be intact."""
    editions = editions_of_version(library, version_id)
    if not editions:
        return None
    version = editions[0].version
    parts = [part for edition in editions for part in edition.parts]
    by_file: dict[int, list[Part]] = {}
    for part in parts:
        by_file.setdefault(part.document, []).append(part)
    text = TextAudit()
    doubts: list[str] = []
    files_read = 0
    for document, own in _documents(library, list(by_file.values())):
        text.add(audit_text(document, [_top_units(library, part) for part in own]))
        if not files_read:
            doubts += _doubts_of_record(library, version, document)
        files_read += 1
    return Interpretation(
        version=version,
        mappings=list(dict.fromkeys(part.mapping for part in parts)),
        schemes=_schemes(parts),
        samples=_samples(library, editions),
        text=text,
        files=len(by_file),
        files_read=files_read,
        doubts=[*doubts, *text.warnings()],
    )


def _documents(
    library: LibraryContext, files: list[list[Part]]
) -> Iterator[tuple[Document, list[Part]]]:
    """Parse the stored copy of each file, which is given as its parts."""
    bytes_read = 0
    for parts in files:
        if bytes_read > _MAX_BYTES_READ:
            return
        part = parts[0]
        delivery = library.blobs.get(part.delivery)
        bytes_read += len(delivery)
        mapping = library.mapping(part.mapping, part.recipe)
        root = parse_fragment(delivery)
        tree = Tree(root, mapping.namespaces)
        yield Document(tree, Offsets(delivery, root), mapping, part.version.language, []), parts


def _top_units(library: LibraryContext, part: Part) -> list[list[Unit]]:
    positions = range(len(part.schemes))
    return [library.lookup.table(part, position).children(None) for position in positions]


def _schemes(parts: list[Part]) -> list[SchemeSummary]:
    summaries: dict[tuple[str, int], SchemeSummary] = {}
    for scheme in (scheme for part in parts for scheme in part.schemes):
        key = scheme.name, len(scheme.levels)
        levels = list(scheme.levels)
        if earlier := summaries.get(key):
            levels = list(map(_summed, earlier.levels, levels))
        summaries[key] = SchemeSummary(scheme.name, scheme.source, scheme.named_only, levels)
    return list(summaries.values())


def _summed(one: Level, other: Level) -> Level:
    return Level(
        one.unit,
        count=one.count + other.count,
        counted=one.counted or other.counted,
        numbered=one.numbered or other.numbered,
    )


def _samples(library: LibraryContext, editions: list[WorkInVersion]) -> list[Sample]:
    """A smallest unit from the beginning, the middle and the end of a version."""
    parts = [(edition, part) for edition in editions for part in edition.parts]
    samples = []
    for position in _SAMPLE_POSITIONS:
        index, within = divmod(position * len(parts), 1)
        edition, part = parts[int(index)]
        for selection in _selections_at(library, edition, part, within):
            passage = PassageContent(library, [selection])
            sample = Sample(passage.citation, _opening_words(passage.text))
            if sample.words and sample not in samples:
                samples.append(sample)
                break
    return samples


def _selections_at(
    library: LibraryContext, edition: WorkInVersion, part: Part, position: float
) -> Iterator[Selection]:
    """The smallest units from a position on. It runs from 0 to 1 through the first scheme."""
    if not part.schemes:
        yield Selection(edition.work, [part], [])
        return
    version = edition.version.id
    place_finder = WorkVersions(library, edition.work, version).place_finder(version)
    table = library.lookup.table(part, 0)
    top = table.children(None)
    body = [unit for unit in top if unit.label[:1].isdigit()] or top  # a preface has no number
    first = body[0].seq + int(position * (body[-1].last + 1 - body[0].seq))
    for unit in map(table.get, range(first, first + _MAX_UNITS_TRIED)):
        if unit and unit.last == unit.seq:
            match = match_of(table, unit)
            yield place_finder.selection([UnitRange(match, match)])


def _opening_words(text: str) -> str:
    text = " ".join(text.split())
    if len(text) <= _MAX_SAMPLE_CHARACTERS:
        return text
    return text[:_MAX_SAMPLE_CHARACTERS].rsplit(" ", 1)[0] + " …"


def _doubts_of_record(
    library: LibraryContext, version: Version, document: Document
) -> Iterator[str]:
    """Doubts of the title and the language, unless a librarian or an inventory has given them."""
    record = CatalogueRecord(library, iri_of("version", version.id))
    header = read_metadata(document.tree, document.mapping)
    sample = sample_of_body(document.tree, document.mapping, document.offsets)
    stated = [*header.get("language", ()), *header.get("possible_languages", ())]
    if version.id.startswith("urn:cts:"):
        stated.append(version.language)  # by its inventory, or by the end of its URN
    doubts = {
        "title": _doubt_of_title(library, version, "title" in header),
        "language": _doubt_of_language(version.language, stated, sample),
    }
    for name, doubt in doubts.items():
        if doubt and all(statement.rank >= HEADER for statement in record.all(name)):
            command = f"dl catalog set {shlex.quote(version.id)} {name} {name.upper()}"
            yield f"{doubt}; settle it in the record, or with `{command}`"


def _doubt_of_title(library: LibraryContext, version: Version, is_stated: bool) -> str:
    if not is_stated:
        return "the mapping finds no title, so the file's name stands for one"
    if version.id.startswith("urn:cts:"):  # its URN says which work it is
        return ""
    namesakes = [
        other
        for other in library.records.versions()
        if (other.title, other.language) == (version.title, version.language) and other != version
    ]
    if namesakes:
        others = count_of(len(namesakes), "other text has", "other texts have")
        return f"{others} the same title, which may be that of a series"
    return ""


def _doubt_of_language(language: str, stated: list[str], sample: str) -> str:
    if not language:
        return "the language is not stated, and could not be told from the words"
    name = language_name(language)
    if language not in stated and not is_evident(language, sample):
        return f"the language is not stated, and {name} is a guess"
    if (likelier := choose_language([language], sample)) != language:
        return (
            f"the language is stated as {name}, but the words look like {language_name(likelier)}"
        )
    return ""
