"""One edit of a folio while it is being made."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from itertools import count

from dl.facsimile.coupled_text.surfaces import Surface
from dl.facsimile.editing.edition import HOLDERS, Edition, id_of
from dl.facsimile.editing.page import EditableFolio, PageLine
from dl.facsimile.editing.tightening import tighten_tags
from dl.markup.element import local_name, prefix_of
from dl.markup.stream import Item, Patch, StreamElement
from dl.markup.stream_writing import write_stream
from dl.model.errors import MarkupError

LINKS = ("facs", "corresp")


class EditionDraft:
    """Pending changes to an edition, held as a patch over its stream."""

    def __init__(self, edition: Edition) -> None:
        self.edition = edition
        self.stream = edition.stream
        self.patch = Patch(edition.stream)
        self.containers: list[StreamElement] = []
        self.loose: set[StreamElement] = set()
        """Elements whose tags may no longer stand next to their text."""
        self._numbers = count(len(edition.zones) + 1)

    def new(
        self, like: StreamElement, name: str, attributes: Mapping[str, str] | None = None
    ) -> StreamElement:
        """A new element in the namespace and the hierarchy of `like`."""
        name = f"{prefix}:{name}" if (prefix := prefix_of(like.name)) else name
        given = {key: value for key, value in (attributes or {}).items() if value}
        return StreamElement(name, given, like.hierarchy, like.namespaces)

    def new_container(
        self, like: StreamElement, name: str, attributes: Mapping[str, str] | None = None
    ) -> StreamElement:
        """A new element that is part of the structure; see `Edition.containers`."""
        self.containers.append(self.new(like, name, attributes))
        return self.containers[-1]

    def new_id(self, prefix: str) -> str:
        names = (f"{prefix}{number}" for number in self._numbers)
        return next(name for name in names if name not in self.edition.ids)

    def id_for(self, node: StreamElement, prefix: str) -> str:
        if not (name := id_of(node)):
            name = self.new_id(prefix)
            self.patch.assign(node, {"xml:id": name})
        return name

    def append(self, parent: StreamElement, items: Iterable[Item]) -> None:
        self.patch.insert(self.stream.extents[parent][1], items)

    def erase_with_text(self, node: StreamElement) -> None:
        """Delete an element and all within it. Elements that only overlap it keep their tags."""
        low, high = self.stream.extents[node]
        self.erase_range(low, high + 1)

    def erase_range(self, low: int, high: int) -> set[StreamElement]:
        """Delete a stretch, but for the tags of elements that reach beyond it. Returns the rest."""
        extents = self.stream.extents
        near = {edge.node for _, edge in self.stream.edges_in(low, high)}
        within = {node for node in near if low <= extents[node][0] and extents[node][1] < high}
        kept = {index for node in near - within for index in extents[node]}
        self.patch.drop(set(range(low, high)) - kept)
        return within

    def children(self, parent: StreamElement, name: str) -> Iterator[StreamElement]:
        """The descendants of `parent` that have this name."""
        low, high = self.stream.extents[parent]
        starts = (edge.node for _, edge in self.stream.edges_in(low + 1, high) if edge.opens)
        return (node for node in starts if local_name(node.name) == name)

    def to_xml(self) -> str:
        """The edition's XML with the changes applied."""
        items = tighten_tags(list(self.patch.items()), self.loose, self.edition)
        return write_stream(items, self.patch, self.edition.split_rules(self.containers))


class Change(EditionDraft):
    """A draft that changes one folio, with what its lines are expected to be afterwards."""

    def __init__(self, page: EditableFolio) -> None:
        super().__init__(page.edition)
        self.page = page
        self.texts = [line.text for line in page.lines]
        """What the folio's lines must say afterwards."""
        self.outlined: dict[int, bool] = {}
        """For some of those lines, whether they must have a zone of their own."""
        self.focus: int | None = None
        """The line that an editor will want to go on with."""
        self.room: tuple[StreamElement, list[Item]] | None = None
        """What takes new zones, once one has been drawn."""
        self.surfaces: list[Surface] | None = None
        """The folios that there must be afterwards, if the edit moves or removes one."""
        self._marks: dict[PageLine, StreamElement] = {}

    def name(self, line: PageLine) -> str:
        """What messages call a line: "line 3"."""
        return f"line {line.row.label}" if line.row and line.row.label else "an uncounted line"

    def check(self, result: EditableFolio) -> None:
        """Raise MarkupError if the result is not as expected, so that odd markup loses no text."""
        found = [line.text for line in result.lines]
        if found != self.texts:
            ours = Counter(self.texts)
            theirs = Counter(found)
            odd = next(iter((ours - theirs) or (theirs - ours) or [""]))
            which = f", such as {odd[:60]!r}" if odd else ""
            raise MarkupError(
                f"the edit was not made, because in this markup it would change other lines{which}"
            )
        for number, is_outlined in self.outlined.items():
            if (result.lines[number].zone is not None) != is_outlined:
                raise MarkupError(
                    f"the markup of {self.name(result.lines[number])} allows no such zone"
                )

    def check_folios(self, result: Edition) -> None:
        """Raise MarkupError unless the result has the expected folios, each as it was."""
        expected = [self.edition.summary(surface) for surface in self.surfaces or ()]
        if expected != [result.summary(surface) for surface in result.surfaces]:
            raise MarkupError(
                "the edit was not made, because in this markup it would change other folios"
            )

    @property
    def position(self) -> int:
        """Where the folio stands after the edit, or where it stood if it is removed."""
        if self.surfaces and self.page.surface in self.surfaces:
            return self.surfaces.index(self.page.surface)
        return self.page.position

    def loosen(self, nodes: Iterable[StreamElement]) -> None:
        """Mark those of `nodes` that are tags of a secondary hierarchy for `tighten_tags`."""
        tags = {tag.node for tag in self.page.tags}.intersection(nodes)
        self.loose |= {node for node in tags if node.hierarchy != self.edition.first_hierarchy}

    def nearest_line(self, index: int) -> StreamElement | None:
        """What marks or holds the nearest line of the text proper, on any folio."""
        rows = (row for own in self.edition.rows.values() for row in own if not row.is_aside)
        nodes = (self.edition.nodes[row.first] for row in rows)
        marks = (node for node in nodes if local_name(node.name) in ("lb", *HOLDERS))
        return min(marks, key=lambda n: abs(self.stream.extents[n][0] - index), default=None)

    def line_break(self, index: int, attributes: Mapping[str, str]) -> StreamElement:
        like = self.nearest_line(index) or self.edition.nodes[self.edition.coupling.leaves[0].first]
        return self.new(like, "lb", attributes)

    def beginning(self, line: PageLine) -> StreamElement:
        """What holds a line or marks its start. If nothing does, a break is put there."""
        if own := line.holder or line.mark:
            return own
        nearest = self.nearest_line(line.low)
        if nearest and local_name(nearest.name) in HOLDERS:  # one break would unmake those lines
            return [
                node for node in self.stream.around(line.low) if node in self.edition.containers
            ][-1]
        self.mark_lines()
        return self._marks[line]

    def mark_lines(self) -> None:
        """Put a break at every unmarked line; a single break would take in the lines after it."""
        for line in self.page.lines:
            if line.cells and not (line.holder or line.mark or line in self._marks):
                self._marks[line] = self.line_break(line.low, {})
                self.patch.insert(line.low, self._marks[line].holding())

    def release(self, nodes: Iterable[StreamElement], zones: Iterable[StreamElement] = ()) -> None:
        """Delete the zones that only these elements link to, unless they hold text or images."""
        gone = set(nodes)
        ids = self.edition.ids
        extents = self.stream.extents
        if not (wanted := {*zones, *(ids[n] for each in gone for n in _links(each) if n in ids)}):
            return
        links = (name for node in extents if node not in gone for name in _links(node))
        used = [extents[ids[name]][0] for name in links if name in ids]
        for zone in (node for node in wanted if local_name(node.name) == "zone"):
            low, high = extents[zone]
            is_empty = not (
                self.stream.text(low, high).strip() or any(self.children(zone, "graphic"))
            )
            if is_empty and not any(low <= index <= high for index in used):
                self.patch.erase(zone)


def _links(node: StreamElement) -> Iterator[str]:
    for attribute in LINKS:
        yield from (link.lstrip("#") for link in node.attributes.get(attribute, "").split())
