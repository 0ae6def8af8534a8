"""Splitting a file into the works that it holds, and making the lookup tables of each."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

from dl.language.numerals import from_roman
from dl.model.parts import WHOLE, chunkings
from dl.model.units import FACSIMILE, Point, Scheme, Unit
from dl.structure.units.document import Document
from dl.structure.units.gaps import GAP
from dl.structure.units.nesting import flatten
from dl.structure.units.nodes import UnitNode, walk
from dl.structure.units.pieces import Pieces, linked_pieces, verse_pieces
from dl.structure.units.scheme_list import BuiltScheme
from dl.structure.units.whitespace_map import WhitespaceMap
from dl.support.messages import count_of

_IDEAL_CHUNK_WORDS = 800
_MIN_CHUNK_WORDS = 40
_MAX_CHUNK_WORDS = 6000
_MAX_EXAMPLES = 10


@dataclass
class IndexedPart:
    """What one file holds of one work. `chunking` is the unit that makes a page by default."""

    label: str
    """What the file calls this work; empty where the file is one work."""
    heading: str
    start: Point
    end: Point
    tables: list[tuple[Scheme, list[Unit]]]
    chunking: str


def split_into_parts(
    document: Document,
    schemes: list[BuiltScheme],
    is_known: Callable[[str], bool],
    is_one_work: bool,
) -> list[IndexedPart]:
    """Return a part for each work in a document; none if it has no text.

    `is_known` says whether a label names a work. `is_one_work` is set where a URN says so.
    """
    has_folios = any(built.source == FACSIMILE for built in schemes)  # scans yet to be transcribed
    if not has_folios and not document.has_text(document.start, document.end):
        document.warnings.append("the document has no text")
        return []
    _warn_of_faults(document, schemes)
    works = _works(document, schemes, is_known, is_one_work)
    if not works:
        return [_part(document, schemes, None)]
    inside = sum(document.word_count(work.start.char, work.end.char) for work in works)
    outside = document.word_count(document.start.char, document.end.char) - inside
    if outside > 0:
        words_lie = count_of(outside, "word lies", "words lie")
        document.warnings.append(f"{words_lie} outside every {works[0].mark.kind}")
    return [_part(document, schemes, w) for w in works if document.has_text(w.start, w.end)]


def _works(
    document: Document,
    schemes: list[BuiltScheme],
    is_known: Callable[[str], bool],
    is_one_work: bool,
) -> Sequence[UnitNode]:
    """The top units that are works of their own; none if the file is one work."""
    rule = document.mapping.works
    scheme = next((built for built in schemes if built.units[0] in rule.units), None)
    if scheme is None:
        return []
    top = [node for node in scheme.nested.top if node.mark.kind != GAP]
    if is_one_work and (len(top) > 1 or scheme.source in ("cRefPattern", "citeStructure")):
        return []
    known = sum(is_known(node.label) for node in top)
    if rule.codes:
        return top if known or rule.edition == "folder" else []
    # "Book One" is no work, nor is a novel's "Mark"; but a play or a text that has a name is one.
    is_named = all(_is_name(node.label) for node in top)
    is_scripture = 2 * known > len(top) and "verse" in scheme.units
    return top if is_named and (is_scripture or scheme.units[0] != "book") else []


def _is_name(label: str) -> bool:
    return sum(map(str.isalpha, label)) > 1 and from_roman(label) is None


def _part(document: Document, schemes: list[BuiltScheme], work: UnitNode | None) -> IndexedPart:
    tables: list[tuple[Scheme, list[Unit]]] = []
    for built in schemes:
        nodes, dropped = _within(built, work)
        units = flatten(nodes, dropped)
        if units and not (work and any(_have_same_units(units, earlier) for _, earlier in tables)):
            scheme = _scheme(built, units, dropped, [s.name for s, _ in tables])
            tables.append((replace(scheme, pieces=_pieces(built, nodes, units)), units))
    start, end = (work.start, work.end) if work else (document.start, document.end)
    preferred = [*(built.chunk for built in schemes), *document.mapping.text.chunking]
    text = document.offsets.text[start.char : end.char]
    words = WhitespaceMap(text).word_count(0, len(text))
    too_fine = {rule.units[0] for rule in document.mapping.schemes if rule.below}
    chunking = _default_chunking([scheme for scheme, _ in tables], preferred, too_fine, words)
    label = work.label if work else ""
    heading = work.mark.heading if work else ""
    return IndexedPart(label, heading, start, end, tables, chunking)


def _pieces(built: BuiltScheme, nodes: Sequence[UnitNode], units: list[Unit]) -> Pieces:
    pieces = verse_pieces(units) if "verse" in built.units else {}
    if built.nested.has_pieces:
        for key, seqs in linked_pieces(nodes, units).items():
            pieces[key] = sorted({*seqs, *pieces.get(key, ())})
    return pieces


def _have_same_units(units: list[Unit], others: list[Unit]) -> bool:
    return [(u.path, u.start) for u in units] == [(u.path, u.start) for u in others]


def _within(built: BuiltScheme, work: UnitNode | None) -> tuple[Sequence[UnitNode], int]:
    """A scheme's units in one work, and how many levels above them are left out."""
    top = built.nested.top
    if work is None:
        return top, 0
    if any(node.mark.element is work.mark.element for node in top):
        return [child for node in top if node.start == work.start for child in node.children], 1
    inside = (node for node in top if work.start <= node.start < work.end)
    return [replace(node, end=min(node.end, work.end)) for node in inside], 0


def _scheme(built: BuiltScheme, units: list[Unit], dropped: int, taken: list[str]) -> Scheme:
    counts = [0] * len(built.nested.levels[dropped:])
    for unit in units:
        counts[unit.level] += 1
    levels = tuple(
        replace(level, count=count)
        for level, count in zip(built.nested.levels[dropped:], counts, strict=True)
    )
    name = base = built.name or "-".join(level.unit for level in levels)
    for number in range(2, len(taken) + 2):
        name = f"{base}-{number}" if name in taken else name
    return Scheme(name, levels, built.source, built.named_only)


def _default_chunking(
    schemes: Sequence[Scheme], preferred: list[str], too_fine: set[str], words: int
) -> str:
    """The first preferred unit that makes a page of fair length, or else the nearest to ideal.

    A unit that is `too_fine` serves only where it is numbered, or no level stands above it.
    """
    choices = chunkings(schemes)
    sizes = {WHOLE: float(words)} | {
        name: words / schemes[scheme].levels[level].count
        for name, (scheme, level) in choices.items()
    }
    for unit in preferred:
        # Where a unit stands at two depths, the deeper choice takes in the shallower.
        deeper = f"{unit}-2"
        names = [deeper, unit] if sizes.get(deeper, 0) < sizes.get(unit, 0) else [unit]
        for name in names:
            if name == WHOLE or _MIN_CHUNK_WORDS <= sizes.get(name, 0) <= _MAX_CHUNK_WORDS:
                return name
    candidates = [
        WHOLE,
        *(
            name
            for name, (index, level) in choices.items()
            if not schemes[index].named_only
            and not (level and name in too_fine and not schemes[index].levels[level].numbered)
        ),
    ]
    return min(candidates, key=lambda name: abs(math.log((sizes[name] + 1) / _IDEAL_CHUNK_WORDS)))


def _warn_of_faults(document: Document, schemes: list[BuiltScheme]) -> None:
    """Report labels that repeat, and labelled units that no citation reaches."""
    if not schemes:
        document.warnings.append(
            "no units were found, so the text can be cited only as a whole;"
            " name its divisions under [[units]] in a mapping"
        )
        return
    first = schemes[0].nested
    repeated = list(dict.fromkeys(_repeated_paths(first.top, "", set(), set(first.joined))))
    if repeated:
        document.warnings.append(
            f"labels that occur more than once: {_listed(repeated)};"
            " a citation finds the first, so correct any that are slips in the file"
        )
    placed = {node.mark.element for built in schemes for node in walk(built.nested.top)}
    orphans = [f"{mark.kind} {mark.label}" for mark in first.orphans if mark.element not in placed]
    if orphans:
        document.warnings.append(
            f"units that lie in no unit above them: {_listed(orphans)};"
            " move them into a division, or they cannot be cited by these numbers"
        )


def _repeated_paths(
    nodes: Sequence[UnitNode], above: str, seen: set[str], joined: set[UnitNode]
) -> Iterator[str]:
    for node in nodes:
        path = above + node.label
        is_piece = node.first_piece or node.mark.is_piece
        if (path in seen and not is_piece) or node in joined:
            yield path
        seen.add(path)
        if node.children:
            yield from _repeated_paths(node.children, path + ".", seen, joined)


def _listed(items: list[str]) -> str:
    more = f" and {len(items) - _MAX_EXAMPLES} more" if len(items) > _MAX_EXAMPLES else ""
    return ", ".join(items[:_MAX_EXAMPLES]) + more
