"""UPDATE a master document with one element, or remove one from it."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count
from typing import cast

from dl.markup import record
from dl.markup.element import ID_NAMES, Element, Root, common_root, local_name
from dl.markup.insertion import tags_with
from dl.markup.join import Warn
from dl.markup.nesting import UNPLACED
from dl.markup.parse import Source, parse
from dl.markup.reading import JoinedDocument, default_warn, load
from dl.markup.record import HierarchyRecord
from dl.markup.rewriting import rewrite
from dl.markup.scan import Scanned, ScannedElement, ScannedTag, scan, tags_of
from dl.markup.standoff import Standoff
from dl.markup.syntax import declarations
from dl.markup.writing import Form, write
from dl.model.errors import DocumentError, MarkupError
from dl.support.garbage_collection import collector_paused


@collector_paused()
def update(
    master: Source,
    start: int,
    end: int,
    tag: str,
    *,
    hierarchy: str | None = None,
    warn: Warn = default_warn,
) -> str:
    """A master with one more element, in as few fragments as can be. Nothing else is split.

    `tag` is a name or a start tag, such as `dmg agent="fire"`. The element joins the hierarchy
    that has its name, or starts one, unless `hierarchy` says where it goes.
    """
    written, reading = _both_views(master, warn)
    document = reading.standoff("main", {})
    found = reading.record
    if found is None and hierarchy is not None:
        raise MarkupError(f"{written.label} records no hierarchies: convert it to a master first")
    new = _element(tag, start, end, hierarchy, document, found)
    changed = document.add(new)
    if found and found.form != "master":
        return write(changed, cast(Form, found.form))
    if any(piece.stretched for piece in written.pieces):  # pseudo-XML that lists no hierarchies
        return write(changed, "pseudo")
    peers = [piece for piece in reading.scanned.pieces if _is_peer(piece, new, found)]
    tags = _insert(written, new, peers, found, dict(changed.roots)[new.hierarchy])
    return rewrite(written, tags)


@collector_paused()
def remove(
    master: Source,
    start: int,
    end: int,
    name: str,
    *,
    hierarchy: str | None = None,
    warn: Warn = default_warn,
) -> str:
    """A master without the innermost element of that name and span. Its content stays.

    A master that `write` wrote is merged anew, which mends what only that element had split.
    """
    written, reading = _both_views(master, warn)
    document = reading.standoff("main", {})
    target = _find(document.select(hierarchy) if hierarchy else document, start, end, name)
    if reading.record:
        return write(document.remove(target), cast(Form, reading.record.form))
    *_, piece = (
        p
        for p in reading.scanned.pieces
        if (p.name, p.start, p.end, p.hierarchy) == (target.name, start, end, target.hierarchy)
    )
    gone = {fragment.opened for fragment in (piece, *piece.joined)}
    return rewrite(written, tags_of([p for p in written.pieces if p.opened not in gone]))


def _both_views(master: Source, warn: Warn) -> tuple[Scanned, JoinedDocument]:
    """The pieces as written, and joined. The ranks of their tags tie the two together."""
    written = load(master)
    copies = [replace(piece, attributes=dict(piece.attributes)) for piece in written.pieces]
    return written, JoinedDocument.of(replace(written, pieces=copies), True, warn)


def _find(document: Standoff, start: int, end: int, name: str) -> Element:
    named = document.named(name)
    found = [element for element in named if (element.start, element.end) == (start, end)]
    if not found:
        nearest = min(named, key=lambda e: abs(e.start - start) + abs(e.end - end), default=None)
        hint = f"; the nearest is {nearest}" if nearest else ""
        raise MarkupError(f"there is no <{name}> at {start}-{end}{hint}")
    _require_one({element.hierarchy for element in found}, name)
    return found[-1]


def _require_one(hierarchies: set[str], name: str) -> None:
    if len(hierarchies) > 1:
        raise MarkupError(f"<{name}> is in {' and '.join(sorted(hierarchies))}: name the hierarchy")


def _element(
    tag: str,
    start: int,
    end: int,
    hierarchy: str | None,
    document: Standoff,
    found: HierarchyRecord | None,
) -> Element:
    inner = tag.strip().removeprefix("<").removesuffix(">").removesuffix("/")
    name = (inner.split() or [""])[0]
    if hierarchy is None:
        hierarchy = _home(name, document, found)
    roots = dict(document.roots)
    root = roots.get(hierarchy) or common_root(roots.values())
    piece = _parsed_tag(inner, root, tag)
    bound = {"": ""} | dict(root.namespaces)
    own = tuple(sorted(b for b in piece.scope.items() if bound.get(b[0]) != b[1]))
    new = Element(piece.name, start, end, hierarchy, tuple(piece.attributes.items()), own)
    if (wanted := new.get("xml:id")) is not None and wanted in _ids(document):
        raise MarkupError(f"the xml:id {wanted!r} is already in use")
    return new


def _parsed_tag(inner: str, root: Root, tag: str) -> ScannedElement:
    try:
        wrapped = parse(f"<r{declarations(root.namespaces)}><{inner}/></r>", "it")
    except DocumentError as error:
        raise MarkupError(f"{tag!r} is neither a name nor a start tag: {error}") from None
    scanned = scan(wrapped, tag)
    if scanned.text or len(scanned.pieces) != 1:
        raise MarkupError(f"{tag!r} is more than one start tag")
    return scanned.pieces[0]


def _ids(document: Standoff) -> Iterator[str | None]:
    yield from (element.get("xml:id") for element in document.elements)
    yield from (dict(root.attributes).get("xml:id") for _, root in document.roots)


def _home(name: str, document: Standoff, found: HierarchyRecord | None) -> str:
    homes = {home for home, names in found.names.items() if name in names} if found else set()
    _require_one(homes, name)
    if homes:
        return homes.pop()
    wanted = local_name(name)
    while found is None and wanted in document.hierarchies:
        wanted += "_"  # Without a record, only elements of the same name are its peers.
    return wanted


def _is_peer(piece: ScannedElement, new: Element, found: HierarchyRecord | None) -> bool:
    return piece.hierarchy == new.hierarchy if found else piece.name == new.name


def _insert(
    written: Scanned,
    new: Element,
    peers: Sequence[ScannedElement],
    found: HierarchyRecord | None,
    root: Root,
) -> list[ScannedTag]:
    """The document's tags with those of the new element. The root is updated in place."""
    bound = {prefix for piece in written.pieces for prefix in piece.scope}
    prefix = record.prefix_in(written.root) or record.free_prefix(
        [*bound, *dict(written.root.namespaces), *dict(new.namespaces)]
    )
    inserted = ScannedElement(
        name=new.name,
        attributes=dict(new.attributes),
        scope={"": "", prefix: record.NAMESPACE} | dict(root.namespaces) | dict(new.namespaces),
        declared=tuple(dict(new.namespaces)),
        line=None,
        start=new.start,
        end=new.end,
        opened=UNPLACED,
        closed=UNPLACED,
        hierarchy=new.hierarchy,
    )
    if found:
        names = (*found.names.get(new.hierarchy, ()), new.name)
        found = _mark_and_record(written, found, new, tuple(dict.fromkeys(names)), prefix)
        if found.homes()[new.name] != new.hierarchy:
            inserted.attributes[f"{prefix}:in"] = new.hierarchy
    tags = tags_with(written, inserted, peers)
    _link_fragments(written, tags, inserted, prefix)
    return tags


def _link_fragments(
    written: Scanned, tags: list[ScannedTag], new: ScannedElement, prefix: str
) -> None:
    """Give the fragments of a split element their glue attribute. Only the first keeps an id."""
    later = [index for index, (_, _, owner) in enumerate(tags) if owner is new][2:]
    if not later:
        return
    written.root = record.declaring(written.root, prefix)
    used = {piece.attributes.get(f"{prefix}:link") for piece in written.pieces}
    new.attributes[f"{prefix}:link"] = next(str(n) for n in count(1) if str(n) not in used)
    attributes = {name: value for name, value in new.attributes.items() if name not in ID_NAMES}
    fragment = replace(new, attributes=attributes)
    for index in later:
        position, opens, _ = tags[index]
        tags[index] = (position, opens, fragment)


def _mark_and_record(
    written: Scanned, found: HierarchyRecord, new: Element, names: tuple[str, ...], prefix: str
) -> HierarchyRecord:
    """Record the new name. If that moves the name's home, its older elements are told theirs."""
    changed = replace(found, names={**found.names, new.hierarchy: names})
    home = found.homes().get(new.name)
    if home is not None and changed.homes()[new.name] != home:
        for piece in written.pieces:
            if piece.name == new.name:
                piece.attributes.setdefault(f"{prefix}:in", home)
    written.root = changed.written_on(record.plain(written.root), prefix)
    return changed
