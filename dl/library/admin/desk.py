"""The data on the desk's pages, and the desk's short jobs: editing records, removing, layouts."""

import shutil
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from dl.library.admin.check import Audit, check
from dl.library.admin.edit_catalogue import set_properties, subject_of
from dl.library.admin.uploads import UploadBatch, tidy
from dl.library.catalogue.layouts import DEFAULT_LAYOUT, layout_folders
from dl.library.catalogue.records import CatalogueRecord
from dl.library.context import LibraryContext
from dl.library.ingest.remove import remove
from dl.library.ingest.replace_file import replace_stored_file
from dl.library.ingest.report import AddReport, Progress
from dl.library.lookup.citation_trees import editions_among
from dl.library.mappings.dry_run import valid_name
from dl.model.errors import NotFoundError, RequestError
from dl.model.parts import Version
from dl.model.severity import INFO, severity_of
from dl.model.statements import LIBRARIAN, TYPE, VERSION, WORK, id_of
from dl.store.documents import DocumentRecord
from dl.store.edits import Edits
from dl.store.folios import Folios
from dl.support.files import write_whole

_EDITABLE = {
    VERSION: (
        "title",
        "status",
        "language",
        "author",
        "editor",
        "translator",
        "description",
        "date",
        "origin-date",
        "origin-place",
        "material",
        "publisher",
        "source",
        "licence",
        "comments-on",
        "layout",
        "chunking",
        "priority",
    ),
    WORK: ("title", "abbreviation", "author", "collection", "language", "identifier"),
}
_MAX_UNRESOLVED_SHOWN = 200


def holdings(
    library: LibraryContext, versions: Iterable[Version] | None = None
) -> list[dict[str, Any]]:
    """Each version, with how many files it has and how many of their warnings need action."""
    entries = []
    for version in library.records.versions() if versions is None else versions:
        documents = library.documents.of_version(version.id)
        warnings = (message for document in documents for message in document.warnings)
        entries.append(
            {
                "version": version.id,
                "title": version.title,
                "lang": version.language,
                "files": len(documents),
                "warnings": sum(severity_of(message) != INFO for message in warnings),
                "mapping": documents[-1].mapping,
            }
        )
    return entries


def audit_of(library: LibraryContext, version: str) -> dict[str, Any]:
    """A version's documents, works, damage, edits and citations, ready to be sent as JSON."""
    audit = check(library, [version])
    records = library.documents.of_version(version)
    documents = [_document_json(record, audit) for record in records]
    works = [
        {
            "work": work.id,
            "title": work.title,
            "cited_as": work.cited_as,
            "schemes": [scheme.name for scheme in parts[0].schemes],
        }
        for work, parts in editions_among(library, library.parts.of_version(version))
    ]
    return {
        "version": version,
        "documents": documents,
        "works": works,
        "interpretations": [each.as_json() for each in audit.interpretations],
        "damage": audit.damage,
        "has_folios": version in Folios(library.database).versions(),
        "edits": sum(Edits(library.database, record.path).count() for record in records),
        "citations": audit.citations,
        "resolved": audit.citations - sum(counts.total() for counts in audit.unresolved.values()),
        "unresolved": _commonest_unresolved(audit),
    }


def _document_json(record: DocumentRecord, audit: Audit) -> dict[str, Any]:
    warnings = [message for source, message in audit.warnings if source.id == record.id]
    return {
        "path": str(record.path),
        "mapping": record.mapping,
        "files": len(record.members) or 1,
        "warnings": warnings,
        "info": [message for message in warnings if severity_of(message) == INFO],
    }


def _commonest_unresolved(audit: Audit) -> list[dict[str, Any]]:
    return [
        {"citation": citation, "cause": cause, "count": count}
        for cause, counts in audit.unresolved.items()
        for (_, citation), count in counts.most_common(_MAX_UNRESOLVED_SHOWN)
    ]


def record_of(library: LibraryContext, subject: str) -> dict[str, Any]:
    """The properties that can be edited, with their values and whether the librarian gave them."""
    iri = subject_of(library, subject)
    record = CatalogueRecord(library, iri)
    if not (
        kind := next((type_iri for type_iri in _EDITABLE if type_iri in record.values(TYPE)), None)
    ):
        raise NotFoundError(f"the library has no version or work {subject!r}")
    properties = {
        name: {
            "values": [_display_value(library, name, value) for value in record.values(name)],
            "edited": any(statement.rank == LIBRARIAN for statement in record.all(name)),
        }
        for name in _EDITABLE[kind]
    }
    return {
        "id": id_of(iri),
        "kind": "work" if kind == WORK else "version",
        "properties": properties,
    }


def _display_value(library: LibraryContext, name: str, value: str) -> str:
    if name == "author":
        return CatalogueRecord(library, value).first("name", value)
    return id_of(value) if name == "comments-on" else value


def edit_record(
    library: LibraryContext,
    subject: str,
    values: Mapping[str, Sequence[str]],
    progress: Progress | None,
) -> None:
    """Set a record's properties. Like every job's task, it takes `progress`."""
    set_properties(library, subject, values)


def file_of(library: LibraryContext, version: str, path: str) -> Path:
    """The file of a version that has this path in its audit. Raises NotFoundError if none has."""
    for record in library.documents.of_version(library.records.version_id(version)):
        if str(record.path) == path:
            return record.path
    raise NotFoundError(f"the version {version} has no file {path!r}")


def replace_file(
    library: LibraryContext, name: str, path: str, discard_edits: bool, progress: Progress | None
) -> AddReport:
    """Put the one file of the upload batch called `name` in the place of a stored one."""
    batch = UploadBatch(library.folder, name)
    try:
        report = replace_stored_file(library, Path(path), batch.files[0], discard_edits)
    finally:
        shutil.rmtree(batch.folder)
    _tidy_uploads(library)
    return report


def remove_text(
    library: LibraryContext, name: str, discard_edits: bool, progress: Progress | None
) -> None:
    """Remove a version or one file, and the uploaded files that no document needs any longer."""
    remove(library, [name], discard_edits)
    _tidy_uploads(library)


def _tidy_uploads(library: LibraryContext) -> None:
    for folder in library.folder.glob("uploads/[!.]*/[!.]*"):
        tidy(library, folder)


def layout_text(library: LibraryContext, name: str) -> str:
    """The source of a layout template, the librarian's own before a shipped one."""
    for folder in layout_folders(library):
        if (path := folder / f"{valid_name(name)}.html").is_file():
            return path.read_text("utf-8", "replace")
    raise NotFoundError(f"the library has no layout {name!r}")


def store_layout(library: LibraryContext, name: str, text: str) -> None:
    """Save a librarian's layout template in the library."""
    if name == DEFAULT_LAYOUT:
        raise RequestError(f"{name} stands in for any layout that fails; give yours another name")
    write_whole(
        layout_folders(library)[0] / f"{valid_name(name)}.html", text.encode(errors="replace")
    )
