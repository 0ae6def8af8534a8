"""Write a standoff document in each of the textual forms."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise
from typing import Literal

from dl.markup import record
from dl.markup.element import ID_NAMES, Element, Pairs, common_root, prefix_of
from dl.markup.record import HierarchyRecord
from dl.markup.standoff import Standoff
from dl.markup.sweep import Event
from dl.markup.syntax import aside, attribute_list, declarations, escaped, framed
from dl.model.errors import MarkupError
from dl.support.garbage_collection import collector_paused

Form = Literal["master", "milestones", "pseudo"]
Attributes = list[tuple[str, str]]


@collector_paused()
def write(document: Standoff, form: Form = "master", *, keep: str | None = None) -> str:
    """All hierarchies as one document. Among milestones, the hierarchy `keep` stays elements."""
    if keep is not None and form != "milestones":
        raise MarkupError(f"only the form milestones can keep a hierarchy, not {form}")
    if form == "master":
        return _Master(document, form).written()
    if form == "milestones":
        return _Milestones(document, keep).written()
    if form == "pseudo":
        return _Pseudo(document).written()
    raise MarkupError(f"{form!r} is not one of the forms master, milestones and pseudo")


@collector_paused()
def write_distributed(document: Standoff) -> dict[str, str]:
    """Each hierarchy as an ordinary document of its own, by name."""
    return {name: _Master(document.select(name), None).written() for name in document.hierarchies}


def write_nested(document: Standoff, events: Sequence[Event], joins: str) -> str:
    """A master that is nested as `events` say. One hierarchy alone is an ordinary document."""
    is_split = len(events) > 2 * len(document.elements)
    writer = _Master(document, "master" if document.roots[1:] or is_split else None, events)
    writer.record = writer.record and replace(writer.record, joins=joins)
    return writer.written()


class _Writer:
    """What the forms share: the text, the root, attributes and namespaces.

    Without a `form`, the document is one hierarchy's own and carries no record.
    """

    def __init__(
        self, document: Standoff, form: Form | None, events: Sequence[Event] | None = None
    ) -> None:
        self.document = document
        self.elements = document.elements
        self.events: Iterable[Event] = document.events() if events is None else events
        self.leaves = _leaves(self.elements) if events is None else _bare(self.elements, events)
        roots = [root for _, root in document.roots]
        self.root = common_root(roots) if form else roots[0]
        self.record = HierarchyRecord.of(document, self.root, form) if form else None
        self.homes = self.record.homes() if self.record else {}
        self.root_scopes = {name: {"": ""} | dict(root.namespaces) for name, root in document.roots}
        self.scopes = [{"": ""} | dict(self.root.namespaces)]
        self.unsteady = self._unsteady_prefixes()
        self.prefix = record.prefix_in(self.root) or record.free_prefix(
            [*self.scopes[0], *self.unsteady]
        )
        self.uses_prefix = False
        self.glue: dict[int, str] = {}
        self.ids = {value for name, value in self.root.attributes if name == "xml:id"}

    def _unsteady_prefixes(self) -> list[str]:
        """The prefixes that do not mean the same everywhere, and so need care on each tag."""
        bindings = {binding for element in self.elements for binding in element.namespaces}
        bindings.update(*(scope.items() for scope in self.root_scopes.values()))
        return sorted({prefix for prefix, uri in bindings if self.scopes[0].get(prefix) != uri})

    def start_tag(self, index: int, position: int) -> str:
        element = self.elements[index]
        if element.name[0] == "#":
            return self._aside(element)
        return self.opening_of(index, self.attributes(element, position == element.start))

    def end_tag(self, index: int) -> str:
        return "" if index in self.leaves else self.closing_of(index)

    def opening_of(self, index: int, attributes: Attributes) -> str:
        return self.tag(self.elements[index], attributes, index not in self.leaves)

    def closing_of(self, index: int) -> str:
        if self.unsteady:
            self.scopes.pop()
        return f"</{self.elements[index].name}>"

    def written(self) -> str:
        body = "".join(self._body())
        root = self.root
        if self.record:
            root = self.record.written_on(root, self.prefix)
        elif self.uses_prefix:
            root = record.declaring(root, self.prefix)
        return framed(root, body)

    def _body(self) -> list[str]:
        text = self.document.text
        offset = self.document.offset
        escape = escaped if escaped(text) != text else str
        starts, ends = self.fixed_tags()
        chunks = [""]
        done = offset
        first_tags = [0] * len(starts)
        for position, opens, index in self.events:
            if position > done:
                chunks.append(escape(text[done - offset : position - offset]))
                done = position
            if not opens:
                chunks.append(ends[index] or self.end_tag(index))
                continue
            tag = starts[index] or self.start_tag(index, position)
            if first_tags[index]:
                tag = self._glued(index, tag, chunks, first_tags[index])
            else:
                first_tags[index] = len(chunks)
            chunks.append(tag)
        chunks.append(escape(text[done - offset :]))
        return chunks

    def _glued(self, index: int, tag: str, chunks: list[str], first_tag: int) -> str:
        """A later fragment's tag. The first gets its glue too, now that it proves to need it."""
        if index not in self.glue:
            self.glue[index] = f' {self.prefix}:link="{len(self.glue) + 1}">'
            chunks[first_tag] = chunks[first_tag][:-1] + self.glue[index]
        return tag[:-1] + self.glue[index]

    def fixed_tags(self) -> tuple[list[str], list[str]]:
        """The start and end tags that do not depend on where they stand, and "" for the others."""
        return [""] * len(self.elements), [""] * len(self.elements)

    def _aside(self, element: Element) -> str:
        written = aside(element.name, element.get("text") or "")
        if self.homes.get(element.name, element.hierarchy) == element.hierarchy:
            return written
        return f"<?{record.MARK} {record.token(element.hierarchy)}?>{written}"

    def own(self, name: str) -> str:
        self.uses_prefix = True
        return f"{self.prefix}:{name}"

    def attributes(self, element: Element, first: bool = True) -> Attributes:
        attributes = []
        for name, value in element.attributes:
            if name == "xml:id":
                name = self.own("id") if value in self.ids else name
                self.ids.add(value)
            if first or name != "id":
                attributes.append((name, value))
        if self.homes.get(element.name, element.hierarchy) != element.hierarchy:
            attributes.append((self.own("in"), element.hierarchy))
        if element.parts:
            attributes.append((self.own("parts"), record.written_parts(element)))
        return attributes

    def bindings(self, element: Element) -> Attributes:
        """What an element's unsteady prefixes must be bound to."""
        scope = self.root_scopes[element.hierarchy] | dict(element.namespaces)
        return [(prefix, scope[prefix]) for prefix in self.unsteady if prefix in scope]

    def tag(self, element: Element, attributes: Attributes, holds: bool) -> str:
        """A start tag if the element `holds` what follows, and else an empty-element tag."""
        written = attribute_list(attributes) if attributes else ""
        if self.unsteady:
            declared = self._to_declare(element)
            written = declarations(declared) + written
            if holds:
                self.scopes.append(self.scopes[-1] | dict(declared))
        return f"<{element.name}{written}>" if holds else f"<{element.name}{written}/>"

    def _to_declare(self, element: Element) -> Attributes:
        # Among other hierarchies, a reader credits a tag only with what it declares or uses.
        claimed = dict(element.namespaces if self.record else ()).keys() - {prefix_of(element.name)}
        return [
            (prefix, uri)
            for prefix, uri in self.bindings(element)
            if prefix in claimed or self.scopes[-1].get(prefix) != uri
        ]


def _leaves(elements: Sequence[Element]) -> set[int]:
    """The elements that hold neither text nor children, and are written as one tag."""
    empty = [index for index, element in enumerate(elements) if element.start == element.end]
    # An empty element's first child starts where it does, so it is the very next element.
    return {
        index
        for index in empty
        if index + 1 == len(elements)
        or elements[index + 1].hierarchy != elements[index].hierarchy
        or elements[index + 1].depth <= elements[index].depth
    }


def _bare(elements: Sequence[Element], events: Sequence[Event]) -> set[int]:
    """The leaves, where the elements have no depths."""
    closed_at_once = {a[2] for a, b in pairwise(events) if a[1] and a[2] == b[2]}
    counts = Counter(index for _, _, index in events if index in closed_at_once)
    return {i for i in closed_at_once if elements[i].start == elements[i].end and counts[i] == 2}


class _Master(_Writer):
    """Overlap is resolved by fragments that share a glue attribute."""

    def fixed_tags(self) -> tuple[list[str], list[str]]:
        starts, ends = super().fixed_tags()
        if self.unsteady:
            return starts, ends
        for index, (name, _, _, hierarchy, attributes, _, _, parts) in enumerate(self.elements):
            if name[0] == "#" or parts or self.homes.get(name, hierarchy) != hierarchy:
                continue
            if attributes and any(key in ID_NAMES for key, _ in attributes):
                continue
            starts[index], ends[index] = _plain_tags(name, attributes, index in self.leaves)
        return starts, ends


@lru_cache(maxsize=1024)
def _plain_tags(name: str, attributes: Pairs, leaf: bool) -> tuple[str, str]:
    tag = name + attribute_list(attributes)
    return (f"<{tag}/>", "") if leaf else (f"<{tag}>", f"</{name}>")


class _Unbroken(_Writer):
    """A form in which each element starts and ends once."""

    def __init__(self, document: Standoff, form: Form) -> None:
        super().__init__(document, form)
        self.events = [
            (position, opens, index)
            for position, opens, index in self.events
            if position == (self.elements[index].start if opens else self.elements[index].end)
        ]


class _Milestones(_Unbroken):
    """Each element is a pair of empty ones, with `sID` and `eID`."""

    def __init__(self, document: Standoff, keep: str | None) -> None:
        super().__init__(document, "milestones")
        self.kept = document.select(keep).hierarchies if keep is not None else ()

    def opening_of(self, index: int, attributes: Attributes) -> str:
        element = self.elements[index]
        attributes = [(self.own(n) if n in ("sID", "eID") else n, value) for n, value in attributes]
        if index in self.leaves or element.hierarchy in self.kept:
            return super().opening_of(index, attributes)
        return self.tag(element, [("sID", f"m{index + 1}"), *attributes], False)

    def closing_of(self, index: int) -> str:
        element = self.elements[index]
        if element.hierarchy in self.kept:
            return super().closing_of(index)
        return self.tag(element, [("eID", f"m{index + 1}")], False)


class _Pseudo(_Unbroken):
    """Tags overlap freely. An end tag that is not for the latest of its name says whose it is."""

    def __init__(self, document: Standoff) -> None:
        super().__init__(document, "pseudo")
        self.ambiguous: set[int] = set()
        open_by_name: dict[str, dict[int, None]] = defaultdict(dict)
        for _, opens, index in self.events:
            waiting = open_by_name[self.elements[index].name]
            if opens:
                waiting[index] = None
                continue
            if next(reversed(waiting)) != index:
                self.ambiguous.add(index)
            del waiting[index]

    def _pair(self, index: int) -> Attributes:
        return [(self.own("pair"), str(index + 1))] if index in self.ambiguous else []

    def opening_of(self, index: int, attributes: Attributes) -> str:
        element = self.elements[index]
        bindings = declarations(self.bindings(element)) if self.unsteady else ""
        written = attribute_list(attributes + self._pair(index))
        return f"<{element.name}{bindings}{written}{'/' if index in self.leaves else ''}>"

    def closing_of(self, index: int) -> str:
        return f"</{self.elements[index].name}{attribute_list(self._pair(index))}>"
