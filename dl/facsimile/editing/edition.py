"""A coupled document, read so that it can be edited."""

from collections.abc import Iterable, Mapping
from functools import cached_property

from lxml import etree

from dl.facsimile.coupled_text.coupling import Coupling
from dl.facsimile.coupled_text.line_walker import BESIDE, TextLine
from dl.facsimile.coupled_text.surfaces import Surface
from dl.markup.element import local_name
from dl.markup.splitting import SplitRules
from dl.markup.stream import StreamElement, read_stream
from dl.model.roles import BLOCKS

UNWRITTEN = BESIDE | {"rejected", "gap"}
"""The roles whose text is no part of the line that they stand in."""
HOLDERS = ("l", "line")
WRITTEN_AS = {"link": "@facs", "zone": "zone", "line_break": "lb", "folio_break": "pb"}
"""What edits write, by the key of a mapping's `[facsimile]` that must read it back."""


class Edition:
    """An immutable parsed document. An edit writes new XML, from which the next is parsed."""

    def __init__(
        self,
        root: etree._Element,
        bodies: list[etree._Element],
        roles: Mapping[etree._Element, str],
        coupling: Coupling,
    ) -> None:
        self.coupling = coupling
        self.surfaces = list(coupling.surfaces)
        self.stream, self.nodes = read_stream(root)
        self.bodies = [self.nodes[body] for body in bodies if body in self.nodes]
        self.roles = {self.nodes[e]: role for e, role in roles.items() if e in self.nodes}
        self.first_hierarchy = next(iter(self.stream.roots))
        self.rows: dict[Surface | None, list[TextLine]] = {}
        for leaf in coupling.leaves:
            for row in leaf.rows:
                self.rows.setdefault(row.surface or leaf.surface, []).append(row)
        declared = list(coupling.facsimile.declared())
        # Two zones may have one outline, so a place is known by its identity.
        self.zones = {id(place): self.nodes[element] for element, place in declared}
        self.patches = {self.nodes[e]: patch for e, patch in coupling.facsimile.patches.items()}
        self.declarations = {place.surface: self.nodes[e] for e, place in reversed(declared)}
        self.containers = self._containers(roles, [*bodies, *(element for element, _ in declared)])
        self.choices = {node for node, role in self.roles.items() if role == "choice"}
        options = (child for e, role in roles.items() if role == "choice" for child in e)
        self.options = {self.nodes[child] for child in options}
        """The readings among which a choice is made."""

    def _containers(
        self, roles: Mapping[etree._Element, str], given: list[etree._Element]
    ) -> set[StreamElement]:
        """The structural elements that contain lines, such as paragraphs and zones."""
        rows = [row for own in self.rows.values() for row in own]
        seeds = [*given, *(row.first for row in rows if row.last is not None)]
        seeds += (e for e, role in roles.items() if role in BLOCKS and self._is_first(e))
        for row in (row for row in rows if row.is_aside):
            seeds += [e for e in (row.first, *row.first.iterancestors()) if roles.get(e) in BESIDE]
        seen: set[etree._Element] = set()
        containers: set[StreamElement] = set()
        for seed in filter(self.nodes.__contains__, seeds):
            hierarchy = self.nodes[seed].hierarchy
            element = seed
            while element in self.nodes and element not in seen:
                if self.nodes[element].hierarchy == hierarchy:
                    seen.add(element)
                    containers.add(self.nodes[element])
                element = element.getparent()  # type: ignore[assignment]
        return containers

    def _is_first(self, element: etree._Element) -> bool:
        return element in self.nodes and self.nodes[element].hierarchy == self.first_hierarchy

    def is_fixed(self, node: StreamElement) -> bool:
        """Whether an element is kept even when it holds no text."""
        return node in self.containers or node in self.choices or node in self.options

    def is_tag(self, node: StreamElement) -> bool:
        """Whether an editor may remove an element: it is neither structure nor a link to a zone."""
        is_read = self.roles.get(node) not in UNWRITTEN
        return is_read and not self.is_fixed(node) and "facs" not in node.attributes

    def split_rules(self, new_containers: Iterable[StreamElement]) -> SplitRules[StreamElement]:
        """How an edit is written: other hierarchies give way to the first and to the structure."""
        containers = self.containers.union(new_containers)
        unread = (node for node, role in self.roles.items() if role in UNWRITTEN)
        whole = containers.union(unread, self.choices, self.options)
        return SplitRules(
            stays_whole=lambda node: node.hierarchy == self.first_hierarchy or node in whole,
            barriers=containers,
            choices=self.choices,
            skips_layout=True,
        )

    @cached_property
    def ids(self) -> dict[str, StreamElement]:
        named = ((node, id_of(node)) for node in self.stream.extents)
        return {name: node for node, name in named if name}

    @cached_property
    def lined(self) -> set[int]:
        """The position of each run of text that lies in a line."""
        return {run.offset for rows in self.rows.values() for row in rows for run in row.runs}

    @cached_property
    def beginnings(self) -> set[StreamElement]:
        """The elements at which a folio, a column or a line begins."""
        firsts = [leaf.first for leaf in self.coupling.leaves]
        firsts += (row.first for rows in self.rows.values() for row in rows)
        found = {self.nodes[first] for first in firsts if first in self.nodes}
        return found | {node for node in self.roles if local_name(node.name) in ("cb", "pb", "lb")}

    def leaves(self, surface: Surface) -> list[tuple[StreamElement, int]]:
        """Where each stretch of the text on a surface begins, and the index at which it ends."""
        extents = self.stream.extents
        leaves = self.coupling.leaves
        firsts = [self.nodes[leaf.first] for leaf in leaves]
        ends = [*(extents[first][0] for first in firsts[1:]), self.end]
        stretches = zip(leaves, firsts, ends, strict=True)
        return [(first, end) for leaf, first, end in stretches if leaf.surface is surface]

    def summary(self, surface: Surface) -> object:
        """A folio's label, images, outlines and letters, for comparing it across an edit."""
        rows = self.rows.get(surface, [])
        outlines = [place.outline for row in rows for place in row.places]
        texts = (
            self.stream.text(self.stream.extents[a][0], end) for a, end in self.leaves(surface)
        )
        letters = "".join("".join(texts).split())
        return self.coupling.surfaces[surface], surface.graphics, outlines, letters

    @property
    def end(self) -> int:
        """The index at which the text ends."""
        return self.stream.extents[self.bodies[-1]][1] if self.bodies else len(self.stream.items)

    @property
    def is_source_doc(self) -> bool:
        return any(local_name(body.name) == "sourceDoc" for body in self.bodies)


def id_of(node: StreamElement) -> str:
    """An element's id; empty if it has none."""
    return node.attributes.get("xml:id") or node.attributes.get("id", "")
