"""A version opened for editing, at one of its folios."""

from functools import cached_property
from pathlib import PurePosixPath

from dl.facsimile.editing.edition import WRITTEN_AS, Edition
from dl.facsimile.editing.page import EditableFolio
from dl.library.context import LibraryContext
from dl.library.folios.manuscript import Manuscript
from dl.library.ingest.folio_scheme import coupling_of
from dl.library.lookup.fragments import fragment_of
from dl.model.errors import LibraryError, MarkupError, NotFoundError, RequestError
from dl.store.edits import Edits, EditState, HistoryEntry
from dl.structure.mapping.rules import Mapping
from dl.structure.source.offsets import Offsets
from dl.structure.source.xpath import Tree
from dl.structure.text.fragment import parse_fragment
from dl.structure.units.document import Document
from dl.support.files import hash_of
from dl.support.garbage_collection import collector_paused

_HISTORY_SHOWN = 100
_remembered: dict[tuple[str, str], Edition] = {}


class StaleError(RequestError):
    """The edition has changed since the editor last saw it."""


class EditSession:
    """It holds one state of the library, so it is opened anew after every change."""

    def __init__(self, library: LibraryContext, version: str, folio: str = "") -> None:
        self.library = library
        self.manuscript = Manuscript(library, version)
        if not (folios := self.manuscript.folios()):
            raise NotFoundError(f"the version {version} has no folios")
        self.folios = folios
        self.folio = self.manuscript.folio(folio) if folio else folios[0]
        own = library.documents.of_version(self.manuscript.version.id)
        self.held = next(held for held in own if held.id == self.folio.document)
        self.edits = Edits(library.database, self.held.path)
        self.state = self.edits.state() or EditState(self.held.delivery, 0, 0)
        self.scans = self.manuscript.scans(self.folio)

    @cached_property
    def revision(self) -> str:
        """It changes with the text, the history and the images."""
        files = sorted(filter(None, self.library.documents.sources(self.held.id).values()))
        return hash_of(" ".join([self.held.delivery, str(self.state.changes), *files]).encode())[
            :16
        ]

    def require(self, revision: str) -> None:
        if revision != self.revision:
            raise StaleError(
                f"{self.held.version} has changed since that view of it was loaded,"
                " so the edit was not made"
            )

    @cached_property
    def xml(self) -> bytes:
        return self.library.blobs.get(self.held.delivery)

    @cached_property
    def page(self) -> EditableFolio:
        key = self.held.delivery, self.held.recipe
        if (edition := _remembered.get(key)) is None:
            edition = read_edition(
                self.xml, self.library.mapping(self.held.mapping, self.held.recipe)
            )
            remember(*key, edition)
        return self.page_of(edition)

    def page_of(self, edition: Edition) -> EditableFolio:
        """The folio in this or another state of its document."""
        if len(edition.surfaces) <= self.folio.position:
            raise MarkupError("in this markup, that would take the folio away")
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
    root = parse_fragment(xml)
    return edition_of(Document(Tree(root, mapping.namespaces), Offsets(xml, root), mapping, "", []))


def edition_of(document: Document) -> Edition:
    mapping = document.mapping
    if any(word not in mapping.facsimile.get(key, ()) for key, word in WRITTEN_AS.items()):
        cause = f"the mapping {mapping.name} reads them otherwise"
        raise RequestError(f"the workbench writes lines and zones as TEI does, and {cause}")
    if (coupling := coupling_of(document)) is None:
        raise LibraryError("the mapping has changed since the text was indexed; run `dl reindex`")
    return Edition(document.tree.root, document.bodies, document.flow.roles, coupling)


def remember(copy: str, recipe: str, edition: Edition) -> None:
    """The state that one edit has checked is the one that the next begins from."""
    global _remembered
    _remembered = {**dict(list(_remembered.items())[-1:]), (copy, recipe): edition}
