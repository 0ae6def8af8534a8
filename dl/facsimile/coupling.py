"""What ties a text to its images: the leaves of the text, each on a surface, and their lines."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from lxml import etree

from dl.facsimile.labels import bare_label, folio_labels, line_labels, stem_of
from dl.facsimile.surfaces import Facsimile, FacsimileRules, Queries, Surface
from dl.facsimile.walk import Leaf, LineWalker, TextLine


class Coupling(NamedTuple):
    surfaces: dict[Surface, str]
    """Each with its label."""
    leaves: list[Leaf]
    facsimile: Facsimile


def read_coupling(
    tree: Queries,
    vocabulary: FacsimileRules,
    bodies: Mapping[etree._Element, int],
    roles: Mapping[etree._Element, str],
    warnings: list[str],
) -> Coupling | None:
    """None, unless something ties the text to a surface. Each body comes with its offset."""
    facsimile = Facsimile(tree, vocabulary)
    breaks = facsimile.select(vocabulary.folio_break)
    if not facsimile.surfaces and not any(map(facsimile.names_file, breaks)):
        return None
    elements = (element for body in bodies for element in body.iter(etree.Element))
    linked = {e: places for e in elements if (places := facsimile.places_of(e, e in breaks))}
    warnings += facsimile.warnings([place for places in linked.values() for place in places])
    if not linked:
        return None
    walk = LineWalker(facsimile, vocabulary, roles, linked)
    for body, offset in bodies.items():
        walk.through(body, offset)
    leaves = _leaves(walk.found)
    labels = _label(facsimile.surfaces, leaves)
    warnings += _strays(leaves)
    return Coupling(labels, leaves, facsimile) if leaves else None


def _strays(leaves: list[Leaf]) -> Iterator[str]:
    """Most often a link that was copied from another page."""
    for before, leaf, after in zip(leaves, leaves[1:], leaves[2:], strict=False):
        if before.is_break and not after.is_break and before.surface is after.surface:
            yield f"text on folio {before.label} is linked to a zone on folio {leaf.label}"


def _leaves(found: list[Leaf | TextLine]) -> list[Leaf]:
    leaves: list[Leaf] = []
    early: list[TextLine] = []
    for item in found:
        if isinstance(item, Leaf):
            _turn(leaves, item)
        elif item.places or item.has_text or item.label:
            if (surface := item.surface) and not (item.is_aside and leaves):
                first = item if leaves or not early else early[0]
                _turn(leaves, Leaf(first.first, surface, rows=[] if leaves else early))
            (leaves[-1].rows if leaves else early).append(item)
    return leaves


def _turn(leaves: list[Leaf], leaf: Leaf) -> None:
    """Begin a leaf, unless this only says more about the one that is open."""
    last = leaves[-1] if leaves else None
    if last is None or (last.surface and leaf.surface and last.surface is not leaf.surface):
        leaves.append(leaf)
    elif not leaf.is_break:
        last.surface = leaf.surface
    elif last.is_break or last.rows:
        leaves.append(leaf)
    else:
        last.label = leaf.label
        last.is_break = True


def _label(surfaces: list[Surface], leaves: list[Leaf]) -> dict[Surface, str]:
    """Give every leaf and every line of the text proper its label, and return the surfaces'."""
    for leaf in leaves:
        leaf.label = bare_label(leaf.label)
    stated = {leaf.surface: leaf.label for leaf in reversed(leaves)}
    stems = [stem_of(each.graphics[0].url) if each.graphics else "" for each in surfaces]
    own = [stated.get(surface) or bare_label(surface.label) for surface in surfaces]
    labels = dict(zip(surfaces, folio_labels(own, stems, [s.id for s in surfaces]), strict=True))
    counted: dict[str, list[TextLine]] = {}
    for place, leaf in enumerate(leaves, 1):
        leaf.label = leaf.label or (labels[leaf.surface] if leaf.surface else f"unnumbered{place}")
        counted.setdefault(leaf.label, []).extend(row for row in leaf.rows if not row.is_aside)
    for rows in counted.values():
        for row, label in zip(rows, line_labels([row.label for row in rows]), strict=True):
            row.label = label
    return labels
