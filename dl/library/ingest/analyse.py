"""Parsing and indexing one document. This needs no database, so it can run in any process."""

import re
import time
import traceback
from dataclasses import dataclass
from pathlib import Path

from lxml import etree

from dl.citation.names import Names
from dl.language.codes import choose_language
from dl.language.numerals import from_roman
from dl.library.ingest.assemblers import assemble
from dl.library.ingest.assemblers.pages import PagesSource
from dl.library.ingest.find_citations import find_citations
from dl.library.ingest.folio_scheme import with_folios
from dl.library.ingest.identity.sketch import sketch_of
from dl.library.ingest.indexers import IndexerInput, IndexRows, analyse_all
from dl.library.ingest.input_document import InputDocument
from dl.library.ingest.input_files import InputFiles
from dl.library.ingest.pieces import Piece, give_top_level, piece_of, true_language
from dl.library.ingest.reading_texts import ReadingTexts
from dl.model.citations import Citation
from dl.model.errors import DocumentError, LibraryError, MappingError, MarkupError
from dl.model.labels import leading_number
from dl.model.units import FACSIMILE, Point, Scheme, Unit
from dl.store.blobs import Blobs
from dl.store.database import Row
from dl.store.lookup import packed_tags, unit_rows
from dl.structure.mapping.generated_text import with_generated_text
from dl.structure.mapping.loading import Mappings
from dl.structure.mapping.metadata import COMMENTARY, Metadata, read_metadata
from dl.structure.mapping.rules import Mapping
from dl.structure.source.cts_inventory import Inventory, read_inventory
from dl.structure.source.files import MAX_BYTES
from dl.structure.source.offsets import Offsets
from dl.structure.source.read import Source
from dl.structure.source.xpath import Tree
from dl.structure.units.document import Document, sample_of_body
from dl.structure.units.parts import IndexedPart, split_into_parts
from dl.structure.units.schemes import find_schemes
from dl.support.garbage_collection import collector_paused
from dl.support.subprocesses import LimitExceededError, Limits, run_with_limits


@dataclass
class AnalysedPart:
    """One work's share of a document, in a form that can be sent between processes."""

    label: str
    heading: str
    known_work: str
    """The id of the well-known work that the label names, if any."""
    start: Point
    end: Point
    schemes: list[Scheme]
    chunking: str
    unit_rows: list[Row]
    described_units: list[Unit]
    """The units that have a heading or other indexed content."""
    top_labels: list[str]
    """The labels of the top-level units of the first scheme."""
    citations: list[Citation]

    @property
    def top_numbers(self) -> tuple[int, int] | None:
        """The lowest and the highest number among the top-level units, if they are numbered."""
        is_roman = bool(self.schemes) and self.schemes[0].levels[0].roman
        found = (_number_of(label, is_roman) for label in self.top_labels)
        numbers = [number for number in found if number is not None]
        return (min(numbers), max(numbers)) if numbers else None


@dataclass
class AnalysedDocument:
    """Everything that is to be stored of one document."""

    input: InputDocument
    sources: dict[Path, str | None]
    """The hash of each file that was asked for; None for one that is absent."""
    delivery: str
    """The hash of the delivery copy, which all offsets point into."""
    mapping: str
    edition_is_folder: bool
    metadata: Metadata
    inventory: Inventory
    inventory_by_name: Inventory | None
    """What the file's name and the inventory say, if the text states another URN."""
    piece: Piece | None
    sketch: tuple[int, ...]
    """A sample of its wording."""
    language: str
    beta_code: bool
    parts: list[AnalysedPart]
    open_tags: list[tuple[int, bytes]]
    index_rows: IndexRows
    warnings: list[str]
    refused_pages: dict[Path, str]
    """The page files that had to be left out, and why."""
    seconds: float
    """How long the analysis took."""

    @property
    def original(self) -> str:
        """The hash of the main file."""
        return self.sources[self.input.path] or ""

    @property
    def title(self) -> str:
        """The title in the header, or else the file's name."""
        stem = re.sub(r"\.(osis|usfx|zefania|tei)$", "", self.input.path.stem)
        return self.metadata.get("title", [stem])[0]

    @property
    def author(self) -> str:
        return self.metadata.get("author", [""])[0]


class DocumentAnalyser:
    """Analyses documents with a library's mappings and names, and stores their files."""

    def __init__(self, library_folder: Path) -> None:
        self._mappings = Mappings([library_folder / "mappings"])
        self._names = Names.load([library_folder / "names"])
        self._blobs = Blobs(library_folder / "files")

    def __call__(self, input_document: InputDocument) -> AnalysedDocument | str:
        """Return the analysis, or the reason why the document is refused."""
        if not self._mappings.may_run_away:
            return self._analyse_or_explain(input_document)
        try:
            limits = Limits.for_input(input_size(input_document, self._blobs))
            return run_with_limits(lambda: self._analyse_or_explain(input_document), limits)
        except LimitExceededError as error:
            return (
                f"{input_document.path.name}: {error}; look for a regular expression or an XPath"
                " of its mapping that does too much"
            )

    def _analyse_or_explain(self, input_document: InputDocument) -> AnalysedDocument | str:
        try:
            with collector_paused():
                return self._analyse(input_document)
        except (DocumentError, MappingError, MarkupError) as error:
            return str(error)
        except etree.XPathError as error:
            return (
                f"{input_document.path.name}: an XPath of its mapping cannot be evaluated: {error}"
            )
        except MemoryError:
            return f"{input_document.path.name}: there is not enough memory to index it"
        except (LibraryError, OSError):
            raise
        except Exception as error:  # one odd file must not keep the others out
            return _describe_bug(input_document, error)

    def _analyse(self, input_document: InputDocument) -> AnalysedDocument:
        started = time.monotonic()
        path = input_document.path
        files = files_of(input_document, self._blobs, stores=True)
        source = assemble(input_document, files)
        _check_size(path, len(source.delivery))
        mapping = self._choose_mapping(input_document, source)
        source = with_generated_text(source, mapping, path.name)
        warnings = source.warnings
        tree = Tree(source.root, mapping.namespaces)
        metadata = read_metadata(tree, mapping)
        inventory = read_inventory(path, metadata.get("urn", [""])[0], files, warnings)
        offsets = _offsets(source, input_document)
        language = inventory.language or language_of(metadata, tree, mapping, offsets)
        language = true_language(inventory, language, offsets.text, self._names, warnings)
        document = Document(tree, offsets, mapping, language, warnings)
        parts = self._split(document, bool(inventory.work), metadata.get("title", [""])[0])
        by_name = read_inventory(path, "", files, []) if "urn" in metadata else inventory
        is_contradicted = by_name.version not in ("", inventory.version)
        header = offsets.text[: document.start.char]
        piece, inventory = piece_of(inventory, header, language, self._names)
        if piece and piece.top_level and parts:
            piece.top_level = give_top_level(parts[0], piece.top_level)
        texts = ReadingTexts(document)
        citations = find_citations(document, texts, parts, self._names) if parts else []
        date = metadata.get("date", [""])[0]
        index_rows = analyse_all(
            IndexerInput(input_document, files, document, texts, parts, language, date)
        )
        return AnalysedDocument(
            input=input_document,
            sources=files.hashes(),
            delivery=self._blobs.put(source.delivery),
            mapping=mapping.name,
            edition_is_folder=mapping.works.edition == "folder",
            metadata=metadata,
            inventory=inventory,
            inventory_by_name=by_name if is_contradicted and not piece else None,
            piece=piece,
            sketch=sketch_of(offsets.text[part.start.char : part.end.char] for part in parts),
            language=language,
            beta_code=document.beta_code,
            parts=[
                _analysed_part(part, self._known_work(part.label, mapping), citations)
                for part in parts
            ],
            open_tags=_open_tags(offsets, parts),
            index_rows=index_rows,
            warnings=list(dict.fromkeys(warnings)),
            refused_pages=source.refused if isinstance(source, PagesSource) else {},
            seconds=time.monotonic() - started,
        )

    def _choose_mapping(self, input_document: InputDocument, source: Source) -> Mapping:
        if input_document.mapping:
            return self._mappings.get(input_document.mapping)
        return self._mappings.recognise(source.root, source.doctype, input_document.path.name)

    def _split(self, document: Document, is_one_work: bool, title: str) -> list[IndexedPart]:
        def is_known(label: str) -> bool:
            # The books of "A Commentary on Matthew and Mark" are not those Gospels.
            return not COMMENTARY.search(title) and bool(self._known_work(label, document.mapping))

        parts = split_into_parts(
            document, with_folios(document, find_schemes(document)), is_known, is_one_work
        )
        for part in parts:
            schemes = [scheme for scheme, _ in part.tables]
            if schemes and schemes[0].source == FACSIMILE:
                part.chunking = schemes[0].levels[0].unit  # however few words a folio has
        return parts

    def _known_work(self, label: str, mapping: Mapping) -> str:
        work = self._names.by_label(label, mapping.works.codes) if label else None
        return work.id if work else ""


def input_size(input_document: InputDocument, blobs: Blobs) -> int:
    """The size in bytes of a document's files."""
    if input_document.stored is not None:
        return sum(blobs.size(name) for name in input_document.stored.values() if name)
    paths = input_document.members or (input_document.path,)
    return sum(path.stat().st_size for path in paths if path.is_file())


def files_of(input_document: InputDocument, blobs: Blobs, stores: bool = False) -> InputFiles:
    """A reader of a document's files. Raises DocumentError if the main file is too large."""
    path = input_document.path
    if input_document.stored is None and path.is_file():
        _check_size(path, path.stat().st_size)
    return InputFiles(input_document, blobs, stores)


def _check_size(path: Path, size: int) -> None:
    if size > MAX_BYTES:
        raise DocumentError(f"{path.name}: larger than {MAX_BYTES >> 20} MB")


def _describe_bug(input_document: InputDocument, error: Exception) -> str:
    frame = traceback.extract_tb(error.__traceback__)[-1]
    return (
        f"{input_document.path.name}: dl failed on this file,"
        " which is a fault of dl and worth reporting"
        f" ({type(error).__name__} in {Path(frame.filename).name}, line {frame.lineno}: {error})"
    )


def _offsets(source: Source, input_document: InputDocument) -> Offsets:
    try:
        return Offsets(source.delivery, source.root)
    except DocumentError as error:
        raise DocumentError(f"{input_document.path.name}: {error}") from None


def language_of(metadata: Metadata, tree: Tree, mapping: Mapping, offsets: Offsets) -> str:
    """The language that the text states, or else the likeliest, judged by the middle of it."""
    if "language" in metadata:
        return metadata["language"][0]
    sample = sample_of_body(tree, mapping, offsets)
    return choose_language(metadata.get("possible_languages", ()), sample)


def _analysed_part(part: IndexedPart, known_work: str, citations: list[Citation]) -> AnalysedPart:
    tables = [units for _, units in part.tables]
    # Where units of several schemes start together, the first scheme's is the one described.
    described = {
        unit.start: unit
        for units in reversed(tables)
        for unit in units
        if unit.heading or unit.data
    }
    return AnalysedPart(
        label=part.label,
        heading=part.heading,
        known_work=known_work,
        start=part.start,
        end=part.end,
        schemes=[scheme for scheme, _ in part.tables],
        chunking=part.chunking,
        unit_rows=[row for index, units in enumerate(tables) for row in unit_rows(index, units)],
        described_units=list(described.values()),
        top_labels=[unit.label for unit in tables[0] if unit.parent < 0] if tables else [],
        citations=[c for c in citations if part.start.char <= c.start < part.end.char],
    )


def _number_of(label: str, is_roman: bool) -> int | None:
    # A file of one book has too few labels to show that they are Roman.
    roman = from_roman(label) if is_roman or len(label) > 1 or label in "IVX" else None
    return roman or leading_number(label)


def _open_tags(offsets: Offsets, parts: list[IndexedPart]) -> list[tuple[int, bytes]]:
    """The start tags that are open where any part or unit begins or ends, by innermost tag."""
    spans: list[IndexedPart | Unit] = [*parts]
    spans += (unit for part in parts for _, units in part.tables for unit in units)
    innermost = {span.start.open for span in spans} | {span.end.open for span in spans}
    return [(byte, packed_tags(offsets.open_tags(byte))) for byte in sorted(innermost - {-1})]
