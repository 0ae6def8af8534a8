"""Putting a corrected file in the place of a stored one, wherever that was added from."""

from dataclasses import replace
from pathlib import Path

from dl.library.context import LibraryContext
from dl.library.ingest.binary_files import describe_binary
from dl.library.ingest.input_document import InputDocument
from dl.library.ingest.pipeline import index_documents, link_citations
from dl.library.ingest.report import Added, AddReport, Notice
from dl.model.errors import NotFoundError, RequestError

_SOURCE_IS_STALE = (
    "the file that it was added from is as it was; correct that too,"
    " or adding it again will undo this"
)


def replace_stored_file(
    library: LibraryContext, path: Path, corrected: Path, discard_edits: bool
) -> AddReport:
    """Index a document with other content for its main file. Its ids and its other files stay."""
    if problem := describe_binary(corrected):
        raise RequestError(f"{corrected.name}: {problem}")
    report = AddReport()
    with library.writing():
        record = library.documents.at(path)
        if record is None:
            raise NotFoundError(f"the library no longer has {path.name}")
        content = library.blobs.put(corrected.read_bytes())
        if content == record.original:
            report.unchanged.append(Added(str(path), record.version))
            return report
        sources = library.documents.sources(record.id) | {path: content}
        document = replace(
            InputDocument.from_record(record), stored=sources, discards_edits=discard_edits
        )
        index_documents(library, [document], report, None)
        link_citations(library)
    report.changed += report.added
    if report.added and not path.is_relative_to(library.folder) and path.exists():
        report.warnings.append(Notice(str(path), _SOURCE_IS_STALE))
    return report
