"""Everything that is learnt from one file. It needs no database, so it runs on every core."""

import gc
import traceback
from dataclasses import dataclass
from pathlib import Path

from lxml import etree

from dl.citation.names import Names
from dl.language.codes import guess_language
from dl.library.ingest.assemblers import assemble
from dl.library.ingest.assemblers.pages import Pages
from dl.library.ingest.find_citations import find_citations
from dl.library.ingest.folio_scheme import with_folios
from dl.library.ingest.indexers import Extras, IndexerInput, analyse_all
from dl.library.ingest.input_document import InputDocument
from dl.library.ingest.input_files import InputFiles
from dl.library.ingest.reading_texts import ReadingTexts
from dl.model.citations import Citation
from dl.model.errors import DocumentError, LibraryError, MappingError, MarkupError
from dl.model.units import FACSIMILE, Point, Scheme, Unit
from dl.store.blobs import Blobs
from dl.store.database import Row
from dl.store.lookup import packed_tags, unit_rows
from dl.structure.mapping.loading import Mappings
from dl.structure.mapping.metadata import COMMENTARY, Metadata, read_metadata
from dl.structure.mapping.rules import Mapping
from dl.structure.source.cts_inventory import Inventory, read_inventory
from dl.structure.source.files import MAX_BYTES
from dl.structure.source.offsets import Offsets
from dl.structure.source.read import Source
from dl.structure.source.xpath import Tree
from dl.structure.units.document import Document, bodies_of
from dl.structure.units.parts import IndexedPart, split_into_parts
from dl.structure.units.schemes import find_schemes
from dl.support.subprocesses import (
    LimitExceededError,
    Limits,
    run_with_limits,
)


@dataclass
class AnalysedPart:
    label: str
    heading: str
    known_work: str
    start: Point
    end: Point
    schemes: list[Scheme]
    chunking: str
    rows: list[Row]
    described: list[Unit]
    """The units that have a heading or other indexed content."""
    top_labels: list[str]
    citations: list[Citation]


@dataclass
class AnalysedDocument:
    job: InputDocument
    sources: dict[Path, str | None]
    delivery: str
    mapping: str
    edition_is_folder: bool
    metadata: Metadata
    inventory: Inventory
    language: str
    beta_code: bool
    parts: list[AnalysedPart]
    open_tags: list[tuple[int, bytes]]
    extras: Extras
    warnings: list[str]
    refused: dict[Path, str]
    """The members that had to be left out, and why."""


class DocumentAnalyser:
    def __init__(self, library_folder: Path) -> None:
        self._mappings = Mappings([library_folder / "mappings"])
        self._names = Names.load([library_folder / "names"])
        self._blobs = Blobs(library_folder / "files")

    def __call__(self, job: InputDocument) -> AnalysedDocument | str:
        """The analysis, or why the file is refused."""
        if not self._mappings.may_run_away:
            return self._outcome(job)
        try:
            limits = Limits.for_input(size_of(job, self._blobs))
            return run_with_limits(lambda: self._outcome(job), limits)
        except LimitExceededError as error:
            return (
                f"{job.path.name}: {error}; look for a regular expression or an XPath"
                " of its mapping that does too much"
            )

    def _outcome(self, job: InputDocument) -> AnalysedDocument | str:
        was_collecting = gc.isenabled()
        gc.disable()  # it would walk a million live tuples again and again
        try:
            return self._analyse(job)
        except (DocumentError, MappingError, MarkupError) as error:
            return str(error)
        except etree.XPathError as error:
            return f"{job.path.name}: an XPath of its mapping cannot be evaluated: {error}"
        except MemoryError:
            return f"{job.path.name}: there is not enough memory to index it"
        except (LibraryError, OSError):
            raise
        except Exception as error:  # one odd file must not keep the others out
            return _own_fault(job, error)
        finally:
            if was_collecting:
                gc.enable()

    def _analyse(self, job: InputDocument) -> AnalysedDocument:
        files = files_of(job, self._blobs, stores=True)
        source = assemble(job, files)
        if len(source.delivery) > MAX_BYTES:
            raise DocumentError(f"{job.path.name}: larger than {MAX_BYTES >> 20} MB")
        mapping = self._mapping(job, source)
        warnings = source.warnings
        tree = Tree(source.root, mapping.namespaces)
        metadata = read_metadata(tree, mapping)
        inventory = read_inventory(job.path, metadata.get("urn", [""])[0], files, warnings)
        offsets = _offsets(source, job)
        language = inventory.language or language_of(metadata, tree, mapping, offsets)
        document = Document(tree, offsets, mapping, language, warnings)
        indexed = self._split(document, bool(inventory.work), metadata.get("title", [""])[0])
        texts = ReadingTexts(document)
        citations = find_citations(document, texts, self._names) if indexed else []
        extras = analyse_all(IndexerInput(job, files, document, texts, indexed, language))
        return AnalysedDocument(
            job,
            files.hashes(),
            self._blobs.put(source.delivery),
            mapping.name,
            mapping.works.edition == "folder",
            metadata,
            inventory,
            language,
            document.beta_code,
            [_part(part, self._known_work(part.label, mapping), citations) for part in indexed],
            _open_tags(offsets, indexed),
            extras,
            list(dict.fromkeys(warnings)),
            source.refused if isinstance(source, Pages) else {},
        )

    def _mapping(self, job: InputDocument, source: Source) -> Mapping:
        if job.mapping:
            return self._mappings.get(job.mapping)
        return self._mappings.recognise(source.root, source.doctype, job.path.name)

    def _split(self, document: Document, is_one_work: bool, title: str) -> list[IndexedPart]:
        def is_known(label: str) -> bool:
            # The books of "A Commentary on Matthew and Mark" are not those Gospels.
            return not COMMENTARY.search(title) and bool(self._known_work(label, document.mapping))

        parts = split_into_parts(
            document, with_folios(document, find_schemes(document)), is_known, is_one_work
        )
        for part in parts:
            if part.tables and part.tables[0][0].source == FACSIMILE:
                part.chunking = part.tables[0][0].levels[0].unit  # however few words a folio has
        return parts

    def _known_work(self, label: str, mapping: Mapping) -> str:
        work = self._names.by_label(label, mapping.works.codes) if label else None
        return work.id if work else ""


def size_of(job: InputDocument, blobs: Blobs) -> int:
    if job.stored is not None:
        return sum(blobs.size(name) for name in job.stored.values() if name and blobs.exists(name))
    return sum(path.stat().st_size for path in job.members or (job.path,) if path.is_file())


def files_of(job: InputDocument, blobs: Blobs, stores: bool = False) -> InputFiles:
    if job.stored is None and job.path.is_file() and job.path.stat().st_size > MAX_BYTES:
        raise DocumentError(f"{job.path.name}: larger than {MAX_BYTES >> 20} MB")
    return InputFiles(job, blobs, stores)


def _own_fault(job: InputDocument, error: Exception) -> str:
    frame = traceback.extract_tb(error.__traceback__)[-1]
    return (
        f"{job.path.name}: dl failed on this file, which is a fault of dl and worth reporting"
        f" ({type(error).__name__} in {Path(frame.filename).name}, line {frame.lineno}: {error})"
    )


def _offsets(source: Source, job: InputDocument) -> Offsets:
    try:
        return Offsets(source.delivery, source.root)
    except DocumentError as error:
        raise DocumentError(f"{job.path.name}: {error}") from None


def language_of(metadata: Metadata, tree: Tree, mapping: Mapping, offsets: Offsets) -> str:
    if "language" in metadata:
        return metadata["language"][0]
    start, end = offsets.span(bodies_of(tree, mapping)[0])
    middle = (start + end) // 2
    return guess_language(offsets.text[max(start, middle - 10_000) : min(end, middle + 10_000)])


def _part(part: IndexedPart, known_work: str, citations: list[Citation]) -> AnalysedPart:
    rows = [row for at, (_, units) in enumerate(part.tables) for row in unit_rows(at, units)]
    described = {
        u.start: u for _, units in reversed(part.tables) for u in units if u.heading or u.data
    }
    own = [c for c in citations if part.start.char <= c.start < part.end.char]
    schemes = [scheme for scheme, _ in part.tables]
    place = (part.start, part.end, schemes, part.chunking)
    top = [unit.label for _, units in part.tables[:1] for unit in units if unit.parent < 0]
    content = (rows, list(described.values()), top, own)
    return AnalysedPart(part.label, part.heading, known_work, *place, *content)


def _open_tags(offsets: Offsets, parts: list[IndexedPart]) -> list[tuple[int, bytes]]:
    spans: list[IndexedPart | Unit] = [*parts]
    spans += (unit for part in parts for _, units in part.tables for unit in units)
    innermost = {span.start.open for span in spans} | {span.end.open for span in spans}
    return [(byte, packed_tags(offsets.open_tags(byte))) for byte in sorted(innermost - {-1})]
