"""The scheme by which a coupled text is cited: folio and line, just as the R-tree has them."""

from weakref import WeakKeyDictionary

from lxml import etree

from dl.facsimile.coupling import Coupling, read_coupling
from dl.facsimile.surfaces import FacsimileRules
from dl.facsimile.walk import Leaf, TextLine
from dl.model.units import FACSIMILE, Level, Point
from dl.structure.source.masters import hierarchies_of
from dl.structure.units.document import Document
from dl.structure.units.marks import Mark, clean_label
from dl.structure.units.nesting import nest
from dl.structure.units.nodes import Tier
from dl.structure.units.schemes import BuiltScheme

SCHEME = "folio"
_MOST_REPEATS = 0.3
_LEAST_COVERAGE = 0.3
_couplings: "WeakKeyDictionary[Document, Coupling | None]" = WeakKeyDictionary()


def coupling_of(document: Document) -> Coupling | None:
    """Read once, though both the scheme and the index ask for it."""
    if document not in _couplings:
        bodies = {body: document.offsets.span(body)[0] for body in document.bodies}
        vocabulary = FacsimileRules(**document.mapping.facsimile)
        roles = document.flow.roles
        _couplings[document] = read_coupling(
            document.tree, vocabulary, bodies, roles, document.warnings
        )
    return _couplings[document]


def extents(document: Document, leaves: list[Leaf]) -> list[tuple[Point, Point]]:
    starts = [document.offsets.before(leaf.first) for leaf in leaves]
    starts[0] = max(starts[0], document.start)
    return list(zip(starts, [*starts[1:], document.end], strict=True))


def with_folios(document: Document, schemes: list[BuiltScheme]) -> list[BuiltScheme]:
    """A text that numbers its own units is cited by them first, and any other by its folios."""
    if (coupling := coupling_of(document)) is None:
        return schemes
    tiers = _tiers(document, coupling.leaves)
    own = BuiltScheme(tiers, nest(document, tiers), SCHEME, FACSIMILE)
    taken = {mark.element for tier in tiers for mark in tier.marks}
    taken.update(document.select(document.mapping.facsimile.get("folio_break", ())))
    others = [built for built in schemes if not _repeats_folios(built, taken)]
    first = [built for built in others if not built.named_only and _is_numbered(document, built)]
    rest = [built for built in others if not any(built is each for each in first)]
    for built in rest:
        built.named_only = True
    return [*first, own, *rest]


def _repeats_folios(built: BuiltScheme, taken: set[etree._Element]) -> bool:
    """Whether a mapping has made a scheme of the same pages, or of their lines' numbers alone."""
    is_own = [any(mark.element in taken for mark in tier.marks) for tier in built.tiers]
    by_page = is_own[0] and built.nested.levels[0].milestone
    is_muddled = is_own[-1] and built.nested.repeated[-1] > _MOST_REPEATS
    return built.source == "mapping" and (by_page or is_muddled)


def _is_numbered(document: Document, built: BuiltScheme) -> bool:
    """A few numbered tags, such as an editor adds, do not change how the text is cited."""
    if built.source == "hierarchy":
        words = sum(document.word_count(m.start.char, m.end.char) for m in built.tiers[0].marks)
        is_sparse = words < _LEAST_COVERAGE * document.word_count(
            document.start.char, document.end.char
        )
        if is_sparse or "main" in hierarchies_of(document.tree.root):
            return False
    is_declared = built.source not in ("mapping", "hierarchy")
    return is_declared or any(m.label for tier in built.tiers for m in tier.marks)


def _tiers(document: Document, leaves: list[Leaf]) -> list[Tier]:
    folios = []
    lines = []
    for leaf, (start, end) in zip(leaves, extents(document, leaves), strict=True):
        folios.append(Mark(leaf.first, SCHEME, clean_label(leaf.label), start, end, True, True))
        lines += [_line(document, row, end) for row in leaf.rows if not row.is_aside]
    tiers = [Tier(Level(SCHEME), folios), Tier(Level("line"), lines)]
    return tiers if lines else tiers[:1]


def _line(document: Document, row: TextLine, limit: Point) -> Mark:
    offsets = document.offsets
    end = offsets.before(row.stop) if row.stop is not None else document.region_end(row.first)
    end = offsets.after(row.last) if row.last is not None else min(end, limit)
    return Mark(row.first, "line", clean_label(row.label), offsets.before(row.first), end, True)
