"""Read each of the textual forms into a standoff document."""

import warnings
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from os.path import commonprefix
from urllib.parse import unquote

from lxml import etree

from dl.markup import record
from dl.markup.assign import assign_by_name, assign_rest, freeze, freeze_all
from dl.markup.element import INSTRUCTION, Element, Root, local_name, prefix_of
from dl.markup.join import Warn, join_foreign, join_glued, join_milestones
from dl.markup.parse import Source, label_of, parse, text_of
from dl.markup.pseudo import says_pseudo, scan_pseudo
from dl.markup.record import HierarchyRecord
from dl.markup.scan import Scanned, ScannedElement, scan
from dl.markup.standoff import Standoff, assemble
from dl.model.errors import MarkupError
from dl.support.garbage_collection import collector_paused

_CONTEXT = 25
_RENAMED = {"id": "xml:id", "sID": "sID", "eID": "eID"}


def default_warn(message: str) -> None:
    """Pass a reader's warning to Python's `warnings`."""
    warnings.warn(message, stacklevel=2)


@collector_paused()
def read(
    source: Source,
    *,
    offset: int = 0,
    name: str = "main",
    hierarchies: Mapping[str, Collection[str]] | None = None,
    join: bool = True,
    pseudo: bool = False,
    warn: Warn = default_warn,
) -> Standoff:
    """Read one document, or a balanced fragment whose text begins at `offset`, in any form.

    What `write` wrote comes back exactly. In other documents, split elements are joined unless
    `join` is false; the elements then go to the `hierarchies` that list their names, and the rest
    to the hierarchy `name` as far as they fit. Pseudo-XML from elsewhere needs `pseudo`.
    """
    reading = JoinedDocument.of(load(source, offset=offset, pseudo=pseudo, warn=warn), join, warn)
    return reading.standoff(name, hierarchies or {})


@collector_paused()
def read_distributed(components: Mapping[str, Source], *, warn: Warn = default_warn) -> Standoff:
    """Read one document a hierarchy, given by name, each exactly as it is written.

    A component that `write` wrote brings its own hierarchies.
    """
    if not components:
        raise MarkupError("a distributed document needs at least one component")
    documents = []
    for name, source in components.items():
        label = label_of(source, repr(name))
        documents.append((label, _component(load(source, label=label, warn=warn), name, warn)))
    roots: dict[str, Root] = {}
    elements: list[Element] = []
    for label, document in documents:
        _require_same(*documents[0], label, document)
        if doubled := roots.keys() & document.hierarchies:
            raise MarkupError(f"{label}: there is already a hierarchy {min(doubled)!r}")
        roots.update(document.roots)
        elements += document.elements
    return assemble(documents[0][1].text, elements, roots)


def _component(scanned: Scanned, name: str, warn: Warn) -> Standoff:
    if record.prefix_in(scanned.root):
        return JoinedDocument.of(scanned, False, warn).standoff(name, {})
    return freeze_all(scanned, name, scanned.root)


def load(
    source: Source,
    *,
    label: str = "",
    offset: int = 0,
    pseudo: bool = False,
    warn: Warn = default_warn,
) -> Scanned:
    """The pieces of any source, as they are written."""
    label = label or label_of(source)
    if isinstance(source, etree._Element):
        return scan(source, label, offset)
    doubts: list[str] = []
    text = text_of(source, label, doubts)
    if pseudo or says_pseudo(text):
        for doubt in doubts:
            warn(doubt)
        return scan_pseudo(text, label, offset)
    if doubts:
        text = text_of(source, label)  # true XML must declare its encoding, or is refused here
    return scan(parse(text, label), label, offset)


@dataclass
class JoinedDocument:
    """A document whose pieces are joined, and lie in the hierarchies that its record gives."""

    scanned: Scanned
    record: HierarchyRecord | None
    joined: tuple[str, ...] = ()
    """The hierarchies that joining has made beside the recorded ones."""

    @classmethod
    def of(cls, scanned: Scanned, join: bool, warn: Warn) -> "JoinedDocument":
        """Join the pieces in place. A record rules out all conventions but those it names."""
        found = HierarchyRecord.on(scanned.root, scanned.label)
        if found and found.form == "milestones":
            join_milestones(scanned, warn)
        if prefix := record.prefix_in(scanned.root):
            join_glued(scanned, f"{prefix}:link")
            for piece in scanned.pieces:
                _restore(piece, prefix)
        if found:
            _follow(found, scanned)
        elif join:
            join_foreign(scanned, warn)
        return cls(scanned, found, _join_within(found, scanned, warn) if found and join else ())

    def root(self, hierarchy: str | None) -> Root:
        """A hierarchy's own root if one is recorded, and else the written one."""
        own = self.record.roots.get(hierarchy or "") if self.record else None
        return own or record.plain(self.scanned.root)

    def standoff(self, name: str, hierarchies: Mapping[str, Collection[str]]) -> Standoff:
        """The document as a value, once every piece has a hierarchy."""
        if hierarchies:
            assign_by_name(self.scanned, hierarchies)
        names = [*(self.record.names if self.record else ()), *self.joined, *hierarchies]
        names += assign_rest(self.scanned, name, names)
        roots = {hierarchy: self.root(hierarchy) for hierarchy in names or [name]}
        return freeze(self.scanned, roots, self.record is not None)


def _restore(piece: ScannedElement, prefix: str) -> None:
    """Undo what writing did to a piece's attributes."""
    if not any(prefix_of(name) == prefix for name in piece.attributes):
        return
    written = piece.attributes
    piece.attributes = {}
    for name, value in written.items():
        own = local_name(name) if prefix_of(name) == prefix else None
        if own is None or own in _RENAMED:
            piece.attributes[_RENAMED[own] if own else name] = value
        elif own == "in":
            piece.hierarchy = value
        elif own == "parts":
            piece.parts = record.read_parts(value, piece.start, piece.end)


def _follow(found: HierarchyRecord, scanned: Scanned) -> None:
    """Put each piece into the hierarchy that is recorded for it."""
    homes = found.homes()
    marked = None
    kept = []
    for piece in scanned.pieces:
        if piece.name == INSTRUCTION and piece.attributes["text"].startswith(f"{record.MARK} "):
            marked = unquote(piece.attributes["text"].partition(" ")[2].strip())
            continue
        if piece.name[0] == "#":
            piece.hierarchy = marked
        if piece.hierarchy is None:
            piece.hierarchy = homes.get(piece.name)
        elif piece.hierarchy not in found.names:
            raise MarkupError(
                f"{scanned.label}: {piece} is in {piece.hierarchy!r}, which the root does not list"
            )
        kept.append(piece)
        marked = None
    scanned.pieces = kept


def _join_within(found: HierarchyRecord, scanned: Scanned, warn: Warn) -> tuple[str, ...]:
    if not found.joins:
        return ()
    own = replace(scanned, pieces=[p for p in scanned.pieces if p.hierarchy == found.joins])
    join_foreign(own, warn)
    scanned.pieces = [piece for piece in scanned.pieces if not piece.absorbed]
    for piece in own.pieces:
        piece.hierarchy = None
    names = assign_rest(own, found.joins, found.names.keys() - {found.joins})
    return tuple(name for name in names if name != found.joins)


def _require_same(label: str, first: Standoff, other_label: str, other: Standoff) -> None:
    roots = _expanded(first.roots[0][1]), _expanded(other.roots[0][1])
    if roots[0] != roots[1]:
        raise MarkupError(
            f"the components must share their root, but {label} has <{roots[0]}> "
            f"and {other_label} has <{roots[1]}>"
        )
    if first.text != other.text:
        at = len(commonprefix([first.text, other.text]))  # noqa: RUF071
        raise MarkupError(
            f"the texts differ at position {at}: {label} has {_context(first.text, at)}, "
            f"but {other_label} has {_context(other.text, at)}"
        )


def _expanded(root: Root) -> str:
    uri = dict(root.namespaces).get(prefix_of(root.name))
    return f"{{{uri}}}{local_name(root.name)}" if uri else root.name


def _context(text: str, at: int) -> str:
    shown = repr(text[max(0, at - _CONTEXT) : at + _CONTEXT])
    return f"{shown} ({f'U+{ord(text[at]):04X}' if at < len(text) else 'the end'} there)"
