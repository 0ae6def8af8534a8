"""The citation scheme of a text that is coupled to images: folio and line, as in the R-tree."""

from lxml import etree

from dl.facsimile.coupled_text.line_walker import Leaf, TextLine
from dl.library.folios.document_coupling import coupling_of
from dl.model.units import FACSIMILE, Level, Point
from dl.structure.source.masters import hierarchies_of
from dl.structure.units.document import Document
from dl.structure.units.marks import Mark, clean_label
from dl.structure.units.nesting import nest
from dl.structure.units.nodes import Tier
from dl.structure.units.scheme_list import BuiltScheme

SCHEME = "folio"
_MAX_REPEATED_SHARE = 0.3
_MIN_COVERED_SHARE = 0.3
_MIN_RUNNING_LINES = 10


def extents(document: Document, leaves: list[Leaf]) -> list[tuple[Point, Point]]:
    """Where each leaf starts and ends. A leaf runs up to the next."""
    starts = [document.offsets.before(leaf.first) for leaf in leaves]
    starts[0] = max(starts[0], document.start)
    return list(zip(starts, [*starts[1:], document.end], strict=True))


def with_folios(document: Document, schemes: list[BuiltScheme]) -> list[BuiltScheme]:
    """A document's schemes with the folio scheme among them, if the document has folios.

    A text that numbers its own units is cited by them first, and any other by its folios.
    """
    if (coupling := coupling_of(document)) is None:
        return schemes
    tiers = _tiers(document, coupling.leaves)
    folio_scheme = BuiltScheme(tiers, nest(document, tiers), SCHEME, FACSIMILE)
    folio_elements = {mark.element for tier in tiers for mark in tier.marks}
    folio_elements.update(coupling.facsimile.folio_breaks)
    others = [built for built in schemes if not _repeats_folios(built, folio_elements)]
    numbered = [built for built in others if not built.named_only and _is_numbered(document, built)]
    rest = [built for built in others if not any(built is scheme for scheme in numbered)]
    for built in rest:
        built.named_only = True
    if _is_numbered_through(tiers) and not any(built.units[-1] == "line" for built in others):
        rest.append(BuiltScheme(tiers[1:], nest(document, tiers[1:]), named_only=True))
    return [*numbered, folio_scheme, *rest]


def _is_numbered_through(tiers: list[Tier]) -> bool:
    """Whether the lines' numbers run on through the folios, so that "line 47" needs no folio."""
    labels = [mark.label for tier in tiers[1:] for mark in tier.marks if mark.label]
    return len(labels) >= _MIN_RUNNING_LINES and len(set(labels)) > 0.9 * len(labels)


def _repeats_folios(built: BuiltScheme, folio_elements: set[etree._Element]) -> bool:
    """Whether a mapping has made a scheme of the same pages, or of their lines' numbers alone."""
    uses_folio_elements = [
        any(mark.element in folio_elements for mark in tier.marks) for tier in built.tiers
    ]
    by_page = uses_folio_elements[0] and built.nested.levels[0].milestone
    labels_repeat = uses_folio_elements[-1] and built.nested.repeated[-1] > _MAX_REPEATED_SHARE
    return built.source == "mapping" and (by_page or labels_repeat)


def _is_numbered(document: Document, built: BuiltScheme) -> bool:
    """Whether a scheme's units have numbers that the text is cited by.

    A few numbered tags, such as an editor adds, are not enough.
    """
    if built.source == "hierarchy":
        words = sum(
            document.word_count(mark.start.char, mark.end.char) for mark in built.tiers[0].marks
        )
        all_words = document.word_count(document.start.char, document.end.char)
        is_sparse = words < _MIN_COVERED_SHARE * all_words
        if is_sparse or "main" in hierarchies_of(document.tree.root):
            return False
    is_declared = built.source not in ("mapping", "hierarchy")
    return is_declared or any(mark.label for tier in built.tiers for mark in tier.marks)


def _tiers(document: Document, leaves: list[Leaf]) -> list[Tier]:
    folios = []
    lines = []
    for leaf, (start, end) in zip(leaves, extents(document, leaves), strict=True):
        folios.append(Mark(leaf.first, SCHEME, clean_label(leaf.label), start, end, True, True))
        lines += [
            _line_mark(document, text_line, end)
            for text_line in leaf.rows
            if not text_line.is_aside
        ]
    tiers = [Tier(Level(SCHEME), folios), Tier(Level("line"), lines)]
    return tiers if lines else tiers[:1]


def _line_mark(document: Document, text_line: TextLine, limit: Point) -> Mark:
    offsets = document.offsets
    end = (
        offsets.before(text_line.stop)
        if text_line.stop is not None
        else document.region_end(text_line.first)
    )
    end = offsets.after(text_line.last) if text_line.last is not None else min(end, limit)
    return Mark(
        text_line.first,
        "line",
        clean_label(text_line.label),
        offsets.before(text_line.first),
        end,
        True,
    )
