"""A stretch of a document as concurrent hierarchies, and questions about their overlap."""

from collections.abc import Iterator
from typing import NamedTuple, cast

from dl.library.context import LibraryContext
from dl.library.lookup.chunks import Chunker
from dl.library.lookup.fragments import fragment_of
from dl.library.lookup.selection import Selection, Stretch
from dl.markup import Element, Standoff, read
from dl.markup.standoff import RELATIONS, Relation
from dl.model.errors import RequestError
from dl.model.pairs import MilestonePair
from dl.model.parts import Part
from dl.model.units import Scheme, Unit
from dl.store.lookup import UnitTable
from dl.structure.text.fragment import parse_fragment
from dl.structure.text.milestone_pairs import remove_milestones

MAX_STRETCH = 1_000_000
"""The most characters whose segment tree one request may build."""
_MARGIN = 20_000


class FoundElement(NamedTuple):
    part: Part
    element: Element
    text: str


def markup_of(library: LibraryContext, stretch: Stretch) -> Standoff:
    """A stretch's own hierarchies, and one for each kind of pair and each scheme of milestones."""
    if (size := stretch.end.char - stretch.start.char) > MAX_STRETCH:
        raise RequestError(
            f"the passage has {size} characters; hierarchies are served for {MAX_STRETCH}"
        )
    root = parse_fragment(fragment_of(library, stretch))
    schemes = milestone_schemes(stretch.part)
    kinds = {level.unit for _, scheme in schemes for level in scheme.levels if level.milestone}
    pairs = [pair for pair in pairs_over(library, stretch) if pair.name not in kinds]
    remove_milestones(root, pairs)
    # A slice cuts chains at its edges, so that warnings here say nothing of the document.
    document = read(root, offset=stretch.start.char, warn=lambda _: None)
    # Joined pairs of milestones would repeat the units that a scheme already has.
    own = [name for at, name in enumerate(document.hierarchies) if not at or name not in kinds]
    paired = list(_paired_elements(pairs, stretch, own))
    taken = [*own, *(element.hierarchy for element in paired)]
    units = [
        element
        for position, scheme in schemes
        for element in _elements(
            library.lookup.table(stretch.part, position), stretch, _free(scheme.name, taken)
        )
    ]
    return document.select(*own).add(*paired, *units)


def pairs_over(library: LibraryContext, stretch: Stretch) -> list[MilestonePair]:
    """The pairs of milestones that touch a stretch, whether or not it holds their milestones."""
    part, start, end = stretch
    pairs = library.milestone_pairs.touching(part.document, start.char, end.char)
    return [pair for pair in pairs if pair.layer]


def _paired_elements(
    pairs: list[MilestonePair], stretch: Stretch, taken: list[str]
) -> Iterator[Element]:
    for pair in pairs:
        start = max(pair.start, stretch.start.char)
        end = min(pair.end, stretch.end.char)
        if start < end:
            hierarchy = f"{pair.layer}-pairs" if pair.layer in taken else pair.layer
            yield Element(pair.name, start, end, hierarchy, pair.attributes)


def milestone_schemes(part: Part) -> list[tuple[int, Scheme]]:
    schemes = enumerate(part.schemes)
    return [
        (at, scheme) for at, scheme in schemes if any(level.milestone for level in scheme.levels)
    ]


def _free(name: str, taken: list[str]) -> str:
    return f"{name}-scheme" if name in taken else name


def units_over(table: UnitTable, start: int, end: int) -> list[Unit]:
    """The units that share a character with a span."""
    first = table.last_starting_by(start - 1)
    around = [*table.ancestors(first), first] if first else []
    return [
        unit for unit in (*around, *table.starting_between(start, end)) if unit.end.char > start
    ]


def _elements(table: UnitTable, stretch: Stretch, hierarchy: str) -> Iterator[Element]:
    low, high = stretch.start.char, stretch.end.char
    reached: dict[int, int] = {}  # by parent, as paired milestones may overlap their own kind
    for unit in units_over(table, low, high):
        start = max(unit.start.char, reached.get(unit.parent, low))
        end = min(unit.end.char, high)
        if table.scheme.levels[unit.level].milestone and start < end:
            reached[unit.parent] = end
            name = unit.kind if unit.kind[0].isalpha() else f"unit-{unit.kind}"
            yield Element(name, start, end, hierarchy, (("n", ".".join(unit.unique_path)),))


def covering(library: LibraryContext, selection: Selection, position: int) -> list[FoundElement]:
    """What covers the character at a position of the document's text, outermost first."""
    for part, start, end in selection.stretches:
        if start.char <= position < end.char:
            chunk = Chunker(library, part).holding(position).stretch
            document = markup_of(library, _widened(library, chunk))
            return [FoundElement(part, e, document.text_of(e)) for e in document.covering(position)]
    spans = ", ".join(f"{s.start.char} to {s.end.char}" for s in selection.stretches)
    raise RequestError(f"position {position} is not in {selection.citation}, which is {spans}")


def related(
    library: LibraryContext, selection: Selection, name: str, relation: str, other: str
) -> Iterator[FoundElement]:
    """The `name` elements of a passage that stand in a relation to some `other`, chunk by chunk."""
    if relation not in RELATIONS:
        raise RequestError(f"the relation {relation!r} is not one of {', '.join(RELATIONS)}")
    for stretch in selection.stretches:
        low = stretch.start.char
        high = stretch.end.char
        reported = set[tuple[object, ...]]()
        for window in _windows(library, stretch):
            loaded = _widened(library, window)
            document = markup_of(library, loaded)
            for element in document.related(name, cast(Relation, relation), other):
                # One that runs in from before the window is known by its attributes.
                key = _identity(element, element.start <= loaded.start.char)
                is_here = element.start < min(high, window.end.char) and element.end > max(
                    low, window.start.char
                )
                if is_here and key not in reported:
                    reported |= {_identity(element, False), _identity(element, True)}
                    yield FoundElement(stretch.part, element, document.text_of(element))


def _identity(element: Element, is_clipped: bool) -> tuple[object, ...]:
    own = tuple(pair for pair in element.attributes if not pair[0].endswith(":cut"))
    return element.name, element.hierarchy, own, None if is_clipped else element.start


def _windows(library: LibraryContext, stretch: Stretch) -> Iterator[Stretch]:
    if stretch.end.char - stretch.start.char <= 2 * _MARGIN:
        yield stretch
        return
    chunker = Chunker(library, stretch.part)
    chunk = chunker.holding(stretch.start.char)
    while True:
        yield chunk.stretch
        if chunk.stretch.end >= stretch.end or not (following := chunker.after(chunk)):
            return
        chunk = following


def _widened(library: LibraryContext, stretch: Stretch) -> Stretch:
    """Take in all of each small unit at the edges, which would otherwise seem to end there."""
    part, start, end = stretch
    for position in range(len(part.schemes)):
        table = library.lookup.table(part, position)
        for edge in (stretch.start.char, stretch.end.char):
            for unit in units_over(table, edge - 1, edge + 1):
                if unit.end.char - unit.start.char <= _MARGIN:
                    start = min(start, unit.start)
                    end = max(end, unit.end)
    return Stretch(part, start, end)
