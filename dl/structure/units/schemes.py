"""Finding a document's citation schemes: the declared, the mapping's, and one per other unit."""

from dl.model.units import EXACT_SOURCES
from dl.structure.mapping.rules import SchemeRule
from dl.structure.source.masters import hierarchies_of
from dl.structure.units.declarations import declared_schemes
from dl.structure.units.declarations.base import DeclaredScheme, unused_warning
from dl.structure.units.derived_schemes import (
    add_remainder,
    add_shortcuts,
    add_unused_units,
    put_unwrapped_first,
)
from dl.structure.units.document import Document
from dl.structure.units.finest_level import add_finest_level
from dl.structure.units.mapped_schemes import MappedSchemes
from dl.structure.units.mark_pool import MarkPool, by_depth
from dl.structure.units.marks import unit_name
from dl.structure.units.nesting import nest
from dl.structure.units.nodes import Tier, tier_of, walk
from dl.structure.units.scheme_list import MAX_LEVELS, MAX_REPEATED_SHARE, BuiltScheme, SchemeList
from dl.structure.units.series import add_series
from dl.structure.units.stated_references import scheme_of_references


def find_schemes(document: Document) -> list[BuiltScheme]:
    """Every scheme, in the order in which a citation tries them."""
    pool = MarkPool(document)
    found = SchemeList()
    if document.mapping.text.declarations == "tei":
        for declared in declared_schemes(document, pool):
            _add_declared(document, pool, found, declared)
    _add_hierarchies(document, pool, found)
    stated = None if found.schemes else scheme_of_references(document, pool)
    if stated:
        found.add(stated)

    rules = document.mapping.schemes or (SchemeRule(_all_units(document)),)
    mapped = MappedSchemes(document, pool, found)
    for rule in rules:
        if rule.use != "fallback" and not rule.below:
            # Beside the numbers that a text states, lines that we count must not pass for them.
            mapped.add(rule._replace(use="named") if stated else rule)
    is_divided = found.is_citable()
    if is_divided:
        add_finest_level(document, pool, found)
        put_unwrapped_first(document, found)
    add_shortcuts(document, found)
    add_series(document, pool, found)
    add_unused_units(document, pool, found)

    # The document's own numbers serve better than a fallback's, and any better than none.
    fallbacks = [rule for rule in rules if rule.use == "fallback"]
    found.ensure_citable(excluded={unit.rstrip("?") for rule in fallbacks for unit in rule.units})
    for rule in fallbacks:
        if not found.is_citable():
            mapped.add(rule)
    found.ensure_citable(excluded=set())
    if not is_divided:
        add_finest_level(document, pool, found, is_alone=True)

    useful = _without_trivial(found.schemes)
    add_remainder(document, useful)
    return sorted(useful, key=lambda scheme: (scheme.named_only, scheme.is_around_body))


def _without_trivial(schemes: list[BuiltScheme]) -> list[BuiltScheme]:
    """Drop schemes of one unit, unless nothing else has a number: an inscription's only line."""
    others = [scheme for scheme in schemes if not _is_trivial(scheme)]
    labels = (node.label for scheme in others for node in walk(scheme.nested.top))
    return (
        others if any(character.isdigit() for label in labels for character in label) else schemes
    )


def _is_trivial(scheme: BuiltScheme) -> bool:
    """Whether a mapping's scheme has one unit, and so would take a finer scheme's "1"."""
    answers_numbers = not (scheme.named_only or scheme.is_around_body)
    return scheme.size == 1 and scheme.source == "mapping" and answers_numbers


def _all_units(document: Document) -> tuple[str, ...]:
    return tuple(dict.fromkeys(rule.name + "?" for rule in document.mapping.units))


def _add_declared(
    document: Document, pool: MarkPool, found: SchemeList, declared: DeclaredScheme
) -> None:
    tiers = [Tier(t.level, pool.with_milestones_between(t.marks)) for t in declared.tiers]
    nested = nest(document, tiers, declared.source in EXACT_SOURCES)
    empty = [level.unit for level in nested.levels if not level.count]
    fault = f"no {empty[0]} lies in a unit of the level above" if empty else ""
    if declared.source not in EXACT_SOURCES and max(nested.repeated) > MAX_REPEATED_SHARE:
        fault = "too many of its labels repeat"
    if fault:
        document.warnings.append(unused_warning(declared.title, declared.source, fault))
        return
    built = BuiltScheme(tiers, nested, declared.name, declared.source, chunk=declared.chunk)
    # Cards are a way to show a text. Their numbers are line numbers, which lines should answer.
    built.named_only = built.units[-1] == "card" and declared.source not in EXACT_SOURCES
    found.add(built)


def _add_hierarchies(document: Document, pool: MarkPool, found: SchemeList) -> None:
    """Add a scheme for each hierarchy of a master. One without numbers is cited by name.

    An ordinary document that has been tagged is the hierarchy "main", and is cited as before.
    """
    hierarchies = hierarchies_of(document.tree.root)
    is_tagged = hierarchies.pop("main", None) is not None
    for name, elements in hierarchies.items():
        marks = [pool.mark_for(e) for e in document.in_text(elements)]
        marks = [m for m in marks if document.start <= m.start and m.start.char < m.end.char]
        numbered = [mark for mark in marks if mark.label]
        if depths := by_depth(numbered or marks)[: MAX_LEVELS if numbered else 1]:
            tiers = [tier_of(marks) for marks in depths]
            nested = nest(document, tiers)
            named_only = is_tagged or not numbered
            found.add(BuiltScheme(tiers, nested, unit_name(name), "hierarchy", named_only))
