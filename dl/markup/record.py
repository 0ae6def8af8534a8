"""What a written document records about itself, so that it reads back exactly.

All of it but the mark before a comment is in attributes of one namespace. The root's start tag
alone says which names belong to which hierarchy, so any fragment of a master can be read.
"""

import json
import re
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, replace
from typing import Any
from urllib.parse import quote, unquote

from dl.markup.element import Element, Pairs, Part, Root, prefix_of
from dl.markup.parse import parse
from dl.markup.scan import scan
from dl.markup.standoff import Standoff
from dl.markup.syntax import framed
from dl.model.errors import DocumentError, MarkupError

NAMESPACE = "urn:dl:markup"
MARK = "dl-in"
"""The instruction that gives the next comment's or instruction's hierarchy."""

_ENTRY = re.compile(r"\s*([^\s()]*)\(([^()]*)\)\s*")


@dataclass(frozen=True)
class HierarchyRecord:
    """Each hierarchy's element names, the roots that differ from the written one, and the form."""

    names: Mapping[str, tuple[str, ...]]
    roots: Mapping[str, Root]
    form: str = "master"
    joins: str = ""
    """A hierarchy that was an ordinary document, whose split elements are still to be joined."""

    @classmethod
    def of(cls, document: Standoff, root: Root, form: str) -> "HierarchyRecord":
        """The record of a document that is to be written under `root`."""
        names: dict[str, dict[str, None]] = {name: {} for name in document.hierarchies}
        for element in document.elements:
            names[element.hierarchy][element.name] = None
        roots = {name: own for name, own in document.roots if own != root}
        return cls({name: tuple(found) for name, found in names.items()}, roots, form)

    @classmethod
    def on(cls, root: Root, label: str) -> "HierarchyRecord | None":
        """The record on a root, if there is one."""
        attributes = dict(root.attributes)
        prefix = prefix_in(root)
        if prefix is None or (listed := attributes.get(f"{prefix}:hierarchies")) is None:
            return None
        names = {unquote(name): tuple(found.split()) for name, found in _ENTRY.findall(listed)}
        if not names or _ENTRY.sub("", listed):
            raise MarkupError(f"{label}: {prefix}:hierarchies is not like 'lines(page line) w(w)'")
        try:
            written = json.loads(attributes.get(f"{prefix}:roots", "{}"))
            roots = {name: _root(plain(root), fields) for name, fields in written.items()}
        except (ValueError, TypeError, AttributeError, DocumentError) as error:
            raise MarkupError(f"{label}: {prefix}:roots is damaged: {error}") from None
        form = attributes.get(f"{prefix}:form", "master")
        joins = attributes.get(f"{prefix}:joins")
        return cls(names, roots, form, joins if joins in names and joins else "")

    def homes(self) -> dict[str, str]:
        """For each element name, the hierarchy that has it unless the element says otherwise."""
        return {name: home for home, names in reversed([*self.names.items()]) for name in names}

    def written_on(self, root: Root, prefix: str) -> Root:
        """A plain root with this record added."""
        listed = " ".join(f"{token(h)}({' '.join(names)})" for h, names in self.names.items())
        added = [(f"{prefix}:hierarchies", listed)]
        if self.form != "master":
            added.append((f"{prefix}:form", self.form))
        if self.joins:
            added.append((f"{prefix}:joins", self.joins))
        if self.roots:
            changes = {name: _changes(root, own) for name, own in self.roots.items()}
            added.append((f"{prefix}:roots", _compact(changes)))
        return replace(declaring(root, prefix), attributes=(*root.attributes, *added))


def token(hierarchy: str) -> str:
    """A hierarchy's name with the characters that could end it percent-encoded."""
    return re.sub(r"[^\w.-]", lambda found: quote(found[0], "", errors="replace"), hierarchy)


def prefix_in(root: Root) -> str | None:
    """The prefix that a root binds to the record's namespace."""
    return next((prefix for prefix, uri in root.namespaces if uri == NAMESPACE), None)


def free_prefix(taken: Iterable[str]) -> str:
    """A prefix for the record's namespace that the document does not use."""
    prefix = "dl"
    used = set(taken)
    while prefix in used:
        prefix += "_"
    return prefix


def declaring(root: Root, prefix: str) -> Root:
    """A root that binds `prefix` to the record's namespace."""
    return replace(root, namespaces=tuple(sorted({*root.namespaces, (prefix, NAMESPACE)})))


def plain(root: Root) -> Root:
    """A root without the record."""
    prefix = prefix_in(root)
    return replace(
        root,
        attributes=tuple(pair for pair in root.attributes if prefix_of(pair[0]) != prefix),
        namespaces=tuple(pair for pair in root.namespaces if pair[0] != prefix),
    )


def written_parts(element: Element) -> str:
    """An element's parts, by their positions in the whole document."""
    return _compact([[part.start, part.end, dict(part.attributes)] for part in element.parts])


def read_parts(written: str, start: int, end: int) -> tuple[Part, ...]:
    """The converse of `written_parts`. They move with a whole element, and are cut with it."""
    try:
        parts = [Part(int(a), int(b), _pairs(own.items())) for a, b, own in json.loads(written)]
        shift = start - parts[0].start if parts[-1].end - parts[0].start == end - start else 0
    except (ValueError, TypeError, AttributeError, IndexError):
        raise MarkupError(f"the list of parts {written!r} is damaged") from None
    moved = (Part(part.start + shift, part.end + shift, part.attributes) for part in parts)
    return tuple(part.clipped(start, end) for part in moved)


def _compact(value: object) -> str:
    return json.dumps(value, ensure_ascii=False, separators=(",", ":"))


def _changes(root: Root, own: Root) -> dict[str, Any]:
    return {field: value for field, value in asdict(own).items() if value != getattr(root, field)}


def _root(root: Root, fields: dict[str, Any]) -> Root:
    fields = asdict(root) | fields
    own = Root(
        str(fields["name"]),
        _pairs(fields["attributes"]),
        _pairs(fields["namespaces"]),
        tuple(map(str, fields["before"])),
        tuple(map(str, fields["after"])),
    )
    # It will be written out as markup, so it must be just what it claims to be.
    if scan(parse(framed(own, ""), "a root"), "a root").root != own:
        raise ValueError(f"<{own.name}> would not read back as it is recorded")
    return own


def _pairs(pairs: Iterable[tuple[str, str]]) -> Pairs:
    return tuple((str(name), str(value)) for name, value in pairs)
