"""A version opened for editing, at one of its folios."""

from functools import cached_property
from pathlib import PurePosixPath

from dl.facsimile.editing.edition import WRITTEN_AS, Edition
from dl.facsimile.editing.page import EditableFolio
from dl.library.context import LibraryContext
from dl.library.folios.document_coupling import coupling_of, parse_document
from dl.library.folios.manuscript import Manuscript
from dl.library.lookup.fragments import fragment_of
from dl.model.errors import LibraryError, MarkupError, NotFoundError, RequestError
from dl.store.edits import Edits, EditState, HistoryEntry
from dl.structure.mapping.rules import Mapping
from dl.structure.units.document import Document
from dl.support.files import hash_of
from dl.support.garbage_collection import collector_paused

_HISTORY_SHOWN = 100
_cached_editions: dict[tuple[str, str], Edition] = {}


class StaleError(RequestError):
    """The edition has changed since the editor last saw it."""


class EditSession:
    """One state of a version, opened at a folio. A new session is needed after every change."""

    def __init__(self, library: LibraryContext, version: str, folio: str = "") -> None:
        self.library = library
        self.manuscript = Manuscript(library, version)
        if not (folios := self.manuscript.folios()):
            raise NotFoundError(f"the version {version} has no folios")
        self.folios = folios
        self.folio = self.manuscript.folio(folio) if folio else folios[0]
        own = library.documents.of_version(self.manuscript.version.id)
        self.document = next(document for document in own if document.id == self.folio.document)
        self.edits = Edits(library.database, self.document.path)
        self.state = self.edits.state() or EditState(self.document.delivery, 0, 0)
        self.scans = self.manuscript.scans(self.folio)

    @cached_property
    def revision(self) -> str:
        """A digest that changes whenever the text, the history or the images do."""
        files = sorted(filter(None, self.library.documents.sources(self.document.id).values()))
        state = " ".join([self.document.delivery, str(self.state.changes), *files])
        return hash_of(state.encode())[:16]

    def require(self, revision: str) -> None:
        """Raise StaleError unless `revision` is the current one."""
        if revision != self.revision:
            raise StaleError(
                f"{self.document.version} has changed since that view of it was loaded,"
                " so the edit was not made"
            )

    @cached_property
    def xml(self) -> bytes:
        return self.library.blobs.get(self.document.delivery)

    @cached_property
    def page(self) -> EditableFolio:
        key = self.document.delivery, self.document.recipe
        if (edition := _cached_editions.get(key)) is None:
            edition = read_edition(
                self.xml, self.library.mapping(self.document.mapping, self.document.recipe)
            )
            cache_edition(*key, edition)
        return self.page_of(edition)

    def page_of(self, edition: Edition) -> EditableFolio:
        """The folio in this or another state of its document."""
        if len(edition.surfaces) <= self.folio.position:
            raise MarkupError(
                "the edit was not made, because in this markup it would remove the folio"
            )
        image = PurePosixPath(self.scans[0].name).stem if self.scans else ""
        return EditableFolio(
            edition, self.folio.position, (self.folio.width, self.folio.height), image
        )

    def folio_xml(self) -> str:
        """The stored text of the folio, within the elements that are open around it."""
        starts = (start for start, _ in self.manuscript.records.leaves(self.folio))
        stretches = (self.manuscript.stretch_at(self.folio.document, start) for start in starts)
        found = dict.fromkeys(filter(None, stretches))
        return "\n".join(fragment_of(self.library, stretch).decode() for stretch in found)

    def history(self) -> list[HistoryEntry]:
        """The edits around the present one, the latest first."""
        step = self.state.step
        return self.edits.entries(step - _HISTORY_SHOWN + 1, step + _HISTORY_SHOWN)


@collector_paused()
def read_edition(xml: bytes, mapping: Mapping) -> Edition:
    return edition_of(parse_document(xml, mapping))


def edition_of(document: Document) -> Edition:
    """A document prepared for editing. Raises RequestError if its mapping does not allow edits."""
    mapping = document.mapping
    if any(word not in mapping.facsimile.get(key, ()) for key, word in WRITTEN_AS.items()):
        cause = f"the mapping {mapping.name} reads them otherwise"
        raise RequestError(f"the workbench writes lines and zones as TEI does, and {cause}")
    if (coupling := coupling_of(document)) is None:
        raise LibraryError("the mapping has changed since the text was indexed; run `dl reindex`")
    return Edition(document.tree.root, document.bodies, document.flow.roles, coupling)


def cache_edition(copy: str, recipe: str, edition: Edition) -> None:
    """Cache a parsed edition, since the next edit starts from it. The latest two are kept."""
    global _cached_editions
    _cached_editions = {**dict(list(_cached_editions.items())[-1:]), (copy, recipe): edition}
