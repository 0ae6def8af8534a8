"""MERGE and FILTER: from a distributed document to its master, and back."""

from collections.abc import Collection, Mapping

from lxml import etree

from dl.markup.assign import freeze_all, name_set
from dl.markup.dtd import declared_names
from dl.markup.element import local_name
from dl.markup.join import Warn
from dl.markup.nesting import require_hierarchy
from dl.markup.parse import Source
from dl.markup.reading import JoinedDocument, default_warn, load, read_distributed
from dl.markup.scan import Scanned, ScannedElement
from dl.markup.standoff import has_name
from dl.markup.writing import write, write_distributed
from dl.support.garbage_collection import collector_paused


@collector_paused()
def merge(components: Mapping[str, Source]) -> str:
    """The master document of one document a hierarchy, given by name."""
    return write(read_distributed(components))


@collector_paused()
def filter_master(
    master: Source,
    names: Collection[str] | etree.DTD,
    *,
    pseudo: bool = False,
    warn: Warn = default_warn,
) -> str:
    """The text with only the elements named, or declared in a DTD. They must form a hierarchy.

    Where one recorded hierarchy has all the names, the elements are taken from it alone, even if
    another hierarchy shares some of them. The master may be in any form.
    """
    reading = JoinedDocument.of(load(master, pseudo=pseudo, warn=warn), True, warn)
    scanned = reading.scanned
    if isinstance(names, etree.DTD):
        wanted = frozenset(declared_names(names))
    else:
        wanted = name_set(names)
        _warn_of_absent(scanned, wanted, warn)
    sources = _sources(reading, [p for p in scanned.pieces if has_name(p.name, wanted)])
    scanned.pieces = [
        piece
        for piece in scanned.pieces
        if piece.hierarchy in sources and (piece.name[0] == "#" or has_name(piece.name, wanted))
    ]
    require_hierarchy(scanned.pieces, f"{scanned.label}: the set of names")
    root = reading.root(next(iter(sources)) if len(sources) == 1 else None)
    return write_distributed(freeze_all(scanned, "all", root, reading.record is not None))["all"]


def _warn_of_absent(scanned: Scanned, wanted: frozenset[str], warn: Warn) -> None:
    present = {scanned.root.name, *(piece.name for piece in scanned.pieces)}
    for name in sorted(wanted - present - {local_name(name) for name in present}):
        warn(f"{scanned.label} has no element <{name}>")


def _sources(reading: JoinedDocument, chosen: list[ScannedElement]) -> set[str | None]:
    """The hierarchies that the chosen pieces are taken from; None stands for all unrecorded."""
    if reading.record is None:
        return {None}
    if any(piece.hierarchy in reading.joined for piece in chosen):
        return {piece.hierarchy for piece in chosen}
    present = {piece.name for piece in chosen}
    known = {
        hierarchy: {name for name in names if name[0] != "#"}
        for hierarchy, names in reading.record.names.items()
    }
    exact: set[str | None] = {hierarchy for hierarchy in known if known[hierarchy] == present}
    ample: set[str | None] = {hierarchy for hierarchy in known if known[hierarchy] > present}
    return exact or (ample if present else set()) or {piece.hierarchy for piece in chosen}
