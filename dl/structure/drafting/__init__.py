"""Drafting a mapping for an unknown DTD from one sample document.

`draft_mapping` shows the steps: find the `header` and the `body`, sort the elements into kinds
(`shape`), guess their `roles`, find candidate `levels` and their `labels`, and chain these into
`schemes`. `hints` holds what element names suggest.
"""

import json
from collections.abc import Iterator, Mapping

from lxml import etree

from dl.model.roles import PARATEXT, ROLES
from dl.structure.drafting.body import MainDivision, edition_in, move_attributes_into_text
from dl.structure.drafting.header import (
    header_of,
    metadata_of,
    patterns_of,
    spine_of,
    stated_language,
)
from dl.structure.drafting.labels import IsWork
from dl.structure.drafting.levels import LevelCandidate, candidates_in
from dl.structure.drafting.roles import assign_roles, conditional_roles, roles_by_name
from dl.structure.drafting.schemes import Chain, schemes_among
from dl.structure.drafting.shape import DocumentShape, Element, Prefixes, name_of

_MAX_NAMES_LISTED = 30


def draft_mapping(root: Element, is_work: IsWork) -> str:
    """The text of a mapping file. `is_work` says whether a code names a known work."""
    prefixes = Prefixes(root)
    generated = move_attributes_into_text(root, prefixes)
    edition = edition_in(root, prefixes)
    spine = spine_of(root)
    if edition:
        spine = list(edition.element.iterancestors())[::-1]
    header = header_of(spine)
    shape = DocumentShape(root, header + (edition.companions if edition else []), prefixes)
    assign_roles(shape)
    shape.measure(kind for kind in shape.kinds if kind.role in PARATEXT)
    schemes = schemes_among(candidates_in(shape, is_work))
    metadata = metadata_of(spine, header, prefixes)
    if language := stated_language(edition.element if edition else spine[-1], prefixes):
        metadata["language"] = language
    tables = [
        _table("[metadata]", metadata, "Paths from the root."),
        _table("[text]", {"regions": edition and edition.pattern}, "No unit reaches beyond this."),
        _table("[[generated]]", generated, "The words stand in an attribute."),
        *_units(shape, schemes, edition),
        *_schemes(schemes),
        _roles(shape, schemes, patterns_of(header, prefixes), edition),
    ]
    namespaces = {prefix: namespace for namespace, prefix in prefixes.items()}
    opening = [*_opening(root), _table("[namespaces]", namespaces)]
    return "\n".join(table for table in (*opening, *tables) if table)


def _opening(root: Element) -> Iterator[str]:
    name = etree.QName(root)
    yield _table("", {"title": name.localname}, "Drafted from one sample. Check it in the preview.")
    fits = {"root": name.localname, "namespace": name.namespace}
    yield _table("[recognise]", fits, "Which files it is for.")


def _units(
    shape: DocumentShape, schemes: list[Chain], edition: MainDivision | None
) -> Iterator[str]:
    if not schemes:
        whole = {"name": "text", "match": shape.prefixes.element(shape.root)}
        yield _table("[[units]]", whole, "Nothing repeats, so the text is cited as a whole.")
    elif (top := schemes[0][0]).codes:
        works = {"units": top.name, "codes": top.codes}
        yield _table("[works]", works, f"Each {top.name} is a work of its own.")
    for unit in dict.fromkeys(unit for chain in schemes for unit in chain):
        keys = {
            "name": unit.name,
            "match": [f"{edition.pattern}//{m}" for m in unit.match] if edition else unit.match,
            "kind": "milestone" if unit.is_milestone else "",
            "end": unit.end,
            "nested": unit.is_nested,
            "label": unit.labels and unit.labels.path,
            "pattern": unit.labels and unit.labels.pattern,
            "repeats": unit.is_implied,
            "heading": unit.heading,
        }
        yield _table("[[units]]", keys, _sample_comment(unit))


def _sample_comment(unit: LevelCandidate) -> str:
    if unit.labels is None:
        return f"{len(unit.spans)} in the sample. They have no numbers, so they are counted."
    labels = list(dict.fromkeys(filter(None, unit.labels.values)))
    shown = ", ".join("".join(filter(str.isprintable, label[:20])) for label in labels[:3])
    more = ", …" if len(labels) > 3 else ""
    return f"{len(unit.spans)} in the sample: {shown}{more}"


def _schemes(schemes: list[Chain]) -> Iterator[str]:
    for chain in schemes:
        names = tuple(unit.name for unit in chain)
        if chain is schemes[0]:
            yield _table("[[schemes]]", {"units": names}, f"Cited as {'.'.join(names)}.")
        else:
            comment = f"Cited by name: “{names[-1]} 1”."
            yield _table("[[schemes]]", {"units": names, "use": "named"}, comment)


def _roles(
    shape: DocumentShape, schemes: list[Chain], ignored: list[str], edition: MainDivision | None
) -> str:
    markers = {unit.kinds[0] for chain in schemes for unit in chain if unit.is_milestone}
    patterns: dict[str, list[str]] = {role: [] for role in ROLES} | {"ignored": ignored}
    plain = []
    for kind in shape.kinds:
        if role := kind.role or ("marker" if kind in markers else ""):
            patterns[role].append(kind.pattern)
        elif kind.elements != [shape.root]:
            plain.append(name_of(kind.elements[0]))
    for role, pattern in conditional_roles(shape):
        patterns[role].append(pattern)
    if edition:
        patterns["aside"] += edition.companion_patterns
        for role, pattern in roles_by_name(edition.companions, shape):
            patterns[role].append(pattern)
    names = ", ".join(list(dict.fromkeys(plain))[:_MAX_NAMES_LISTED])
    comment = "How elements are shown."
    if names:
        comment += f" These are left as plain text: {names}."
    return _table("[roles]", patterns, comment)


def _table(header: str, keys: Mapping[str, object], comment: str = "") -> str:
    """Write a TOML table without its empty values; nothing if all are empty."""
    lines = [f"{key} = {_value(value)}\n" for key, value in keys.items() if value]
    above = [f"{line}\n" for line in (comment and f"# {comment}", header) if line]
    return "".join([*above, *lines]) if lines else ""


def _value(value: object) -> str:
    """Write a TOML value. JSON's strings, arrays and booleans are valid TOML."""
    if isinstance(value, list) and len(value) == 1:
        value = value[0]
    if isinstance(value, str) and "\\" in value and "'" not in value:
        return f"'{value}'"
    return json.dumps(value, ensure_ascii=False)
