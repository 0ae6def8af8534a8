"""Reads what ties a text to its images: its leaves, each on a surface, and their lines."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from lxml import etree

from dl.facsimile.coupled_text.line_walker import Leaf, LineWalker, TextLine
from dl.facsimile.coupled_text.surfaces import Facsimile, FacsimileRules, Queries, Surface
from dl.facsimile.labels import bare_label, folio_labels, line_labels, stem_of


class Coupling(NamedTuple):
    """A document's surfaces, and the leaves of its text that lie on them."""

    surfaces: dict[Surface, str]
    """Each surface with its folio's label."""
    leaves: list[Leaf]
    facsimile: Facsimile


def read_coupling(
    tree: Queries,
    rules: FacsimileRules,
    bodies: Mapping[etree._Element, int],
    roles: Mapping[etree._Element, str],
    warnings: list[str],
) -> Coupling | None:
    """A document's coupling, or None if nothing ties its text to a surface.

    `bodies` maps each top element of the text to its offset. Faults are added to `warnings`.
    """
    facsimile = Facsimile(tree, rules)
    breaks = facsimile.folio_breaks
    if not facsimile.surfaces and not any(map(facsimile.names_file, breaks)):
        return None
    elements = (element for body in bodies for element in body.iter(etree.Element))
    linked = {e: places for e in elements if (places := facsimile.places_of(e, e in breaks))}
    warnings += facsimile.warnings([place for places in linked.values() for place in places])
    if not linked:
        return None
    facsimile.drop_other_editions(linked)
    walker = LineWalker(facsimile, rules, roles, linked)
    for body, offset in bodies.items():
        walker.walk(body, offset)
    leaves = _group_into_leaves(walker.leaves_and_lines)
    labels = _assign_labels(facsimile.surfaces, leaves)
    warnings += _stray_link_warnings(leaves)
    return Coupling(labels, leaves, facsimile) if leaves else None


def _stray_link_warnings(leaves: list[Leaf]) -> Iterator[str]:
    """Warnings for leaves that interrupt another folio: mostly links copied from another page."""
    for before, leaf, after in zip(leaves, leaves[1:], leaves[2:], strict=False):
        if before.is_break and not after.is_break and before.surface is after.surface:
            yield f"text on folio {before.label} is linked to a zone on folio {leaf.label}"


def _group_into_leaves(leaves_and_lines: list[Leaf | TextLine]) -> list[Leaf]:
    """Group lines into leaves. Lines before the first known surface join the first leaf."""
    leaves: list[Leaf] = []
    unplaced_lines: list[TextLine] = []
    for item in leaves_and_lines:
        if isinstance(item, Leaf):
            _begin_leaf(leaves, item)
        elif item.places or item.has_text or item.label:
            if (surface := item.surface) and not (item.is_aside and leaves):
                first = item if leaves or not unplaced_lines else unplaced_lines[0]
                _begin_leaf(
                    leaves, Leaf(first.first, surface, rows=[] if leaves else unplaced_lines)
                )
            (leaves[-1].rows if leaves else unplaced_lines).append(item)
    return leaves


def _begin_leaf(leaves: list[Leaf], leaf: Leaf) -> None:
    """Begin a leaf, or merge it into the open one if it only adds a surface or a label."""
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


def _assign_labels(surfaces: list[Surface], leaves: list[Leaf]) -> dict[Surface, str]:
    """Give every leaf and every line of the main text its label. Returns the surfaces' labels."""
    for leaf in leaves:
        leaf.label = bare_label(leaf.label)
    stated = {leaf.surface: leaf.label for leaf in reversed(leaves)}
    stems = [stem_of(surface.graphics[0].url) if surface.graphics else "" for surface in surfaces]
    stated_labels = [stated.get(surface) or bare_label(surface.label) for surface in surfaces]
    labels = dict(
        zip(surfaces, folio_labels(stated_labels, stems, [s.id for s in surfaces]), strict=True)
    )
    lines_by_folio: dict[str, list[TextLine]] = {}
    for number, leaf in enumerate(leaves, 1):
        leaf.label = leaf.label or (labels[leaf.surface] if leaf.surface else f"unnumbered{number}")
        lines_by_folio.setdefault(leaf.label, []).extend(
            line for line in leaf.rows if not line.is_aside
        )
    for lines in lines_by_folio.values():
        for line, label in zip(lines, line_labels([line.label for line in lines]), strict=True):
            line.label = label
    return labels
