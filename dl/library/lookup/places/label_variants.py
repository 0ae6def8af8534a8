"""Paths that an edition has in the place of one that it lacks: 1.8b.43 for 1.8.43."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from dl.citation.place_words import place_words
from dl.library.lookup.places.find_unit import PartialMatch
from dl.model.labels import LabelPath, leading_number, path_key
from dl.model.units import Unit
from dl.store.lookup import UnitTable

_LETTERED = re.compile(r"[0-9]+[a-e]", re.IGNORECASE)


class Variant(NamedTuple):
    """Another path for the same place."""

    path: LabelPath
    note: str = ""
    """One sentence on why it differs, where the reader might wonder."""


def variants(miss: PartialMatch) -> list[Variant]:
    """The paths worth trying where a path led only so far. They need not exist."""
    return [
        *_other_words(miss),
        *_lettered_parts(miss),
        *_continuations(miss),
        *_with_omitted_level(miss),
    ]


def _other_words(miss: PartialMatch) -> Iterator[Variant]:
    """ "prooem." for a unit labelled "pr". A prologue may be marked inside the first act."""
    table, parent, (label, *deeper) = miss
    if not label.isalpha() or not place_words().is_label(label):
        return
    children = table.children(parent)
    same = _labelled_alike(children, label)
    first = next((unit for unit in children if unit.label == "1"), None)
    if not same and first and parent is None:
        same = _labelled_alike(table.children(first), label)
    for unit in same:
        yield Variant((*unit.path, *deeper))


def _labelled_alike(units: list[Unit], label: str) -> list[Unit]:
    return [unit for unit in units if place_words().are_same_label(label, unit.label)]


def _lettered_parts(miss: PartialMatch) -> Iterator[Variant]:
    """Poem 8, where the edition has 8a and 8b."""
    table, parent, (label, *deeper) = miss
    if not deeper or not label.isdecimal():
        return
    parts = _lettered(table, (*(parent.path if parent else ()), label))
    if len(parts) > 1 or (parts and parts[0].label.lower().endswith("a")):
        for unit in parts:
            yield Variant((*unit.path, *deeper), _divided(unit, label))


def _continuations(miss: PartialMatch) -> Iterator[Variant]:
    """Line 122 of poem 68, where the edition goes on from line 41 as poem 68a."""
    table, parent, rest = miss
    if parent is None or not parent.label.isdecimal() or parent.child_level < 0:
        return
    for unit in _lettered(table, parent.path):
        last = table.raised_to(parent.child_level, table.get(parent.last) or parent)
        first = next(iter(table.children(unit, 1)), None)
        if first and (leading_number(first.label) or 0) > (leading_number(last.label) or 0):
            yield Variant((*unit.path, *rest), _divided(unit, parent.label))


def _lettered(table: UnitTable, path: LabelPath) -> list[Unit]:
    key = path_key(path)
    units = table.with_key_between(f"{key}.a", f"{key}.f")
    return [u for u in units if len(u.path) == len(path) and _LETTERED.fullmatch(u.label)]


def _divided(unit: Unit, label: str) -> str:
    return f"This version divides {unit.kind} {label}, and has this in {unit.label}."


def _with_omitted_level(miss: PartialMatch) -> Iterator[Variant]:
    """Line 459 of a book that is a single poem, or line 31 of a prologue, whatever its scenes."""
    table, parent, rest = miss
    # At the top, a single member is more likely all that the file has of a longer work.
    if parent is None or parent.child_level < 0 or not rest[0].isdecimal():
        return
    children = table.children(parent, 3)
    if not children or any(child.child_level < 0 for child in children):
        return
    if not any(child.label[0].isdigit() for child in children) and parent.label.isalpha():
        yield from (Variant((*child.path, *rest)) for child in children)
    elif len(children) == 1 and children[0].label == "1":
        note = f"{parent.kind.capitalize()} {parent.label} has only one {children[0].kind}."
        yield Variant((*children[0].path, *rest), note)
