"""Finding, reading and combining mapping files."""

import hashlib
from collections.abc import Sequence
from functools import cached_property
from pathlib import Path
from typing import Any

from lxml import etree

from dl.model.errors import DocumentError, MappingError
from dl.model.roles import ROLES
from dl.structure.mapping.format import (
    check_mapping,
    check_prefixes,
    check_xpaths,
    may_run_away,
    unknown,
)
from dl.structure.mapping.rules import (
    CitationRule,
    Mapping,
    Recognition,
    SchemeRule,
    TextRule,
    UnitRule,
    WorksRule,
)
from dl.structure.source.xpath import Tree, is_bare
from dl.support.shipped import MAPPINGS
from dl.support.toml_files import parse_toml

Table = dict[str, Any]


class Mappings:
    """The shipped mappings and a library's own. One of its own hides a shipped one of that name."""

    def __init__(self, folders: Sequence[Path] = ()) -> None:
        self._files: dict[str, list[Path]] = {}
        for folder in (*folders, MAPPINGS):
            for path in sorted(folder.glob("*.toml")):
                self._files.setdefault(path.stem, []).append(path)
        self._loaded: dict[str, Mapping] = {}

    def __contains__(self, name: str) -> bool:
        return name in self._files

    def with_file(self, path: Path) -> "Mappings":
        """These mappings as they would be with a file registered."""
        changed = Mappings()
        changed._files = {**self._files}
        shipped = [file for file in self._files.get(path.stem, ()) if file.parent == MAPPINGS]
        changed._files[path.stem] = [path, *shipped]
        return changed

    def all(self) -> list[Mapping]:
        return [self.get(name) for name in self._files]

    def is_shipped(self, name: str) -> bool:
        return self._files[name][0].parent == MAPPINGS

    @cached_property
    def may_run_away(self) -> bool:
        """Whether one of the library's own has a regular expression, or an XPath that may roam."""
        own = (path for paths in self._files.values() for path in paths if path.parent != MAPPINGS)
        try:
            return any(may_run_away(_read_table(path)) for path in own)
        except MappingError:
            return True

    def get(self, name: str) -> Mapping:
        if name not in self._files:
            raise unknown("mapping", "name", name, self._files)
        if name not in self._loaded:
            self._loaded[name] = self._read(self._files[name][0])
        return self._loaded[name]

    def _read(self, path: Path) -> Mapping:
        chain = self._chain(path, ())
        try:
            mapping = _combine(path.stem, chain)
            if path.parent != MAPPINGS:
                check_prefixes(chain[0], dict(mapping.namespaces))
            return mapping
        except MappingError as error:
            raise MappingError(f"{path.name}: {error}") from None

    def recognise(self, root: etree._Element, doctype: str, file: str) -> Mapping:
        """The mapping that fits: the library's own before a shipped one, then the most specific."""
        trees = {prefixes: Tree(root, prefixes) for prefixes in {m.namespaces for m in self.all()}}
        fitting = [m for m in self.all() if m.recognise.fits(trees[m.namespaces], doctype)]
        if not fitting:
            raise DocumentError(_no_mapping(root, doctype, file))
        return max(fitting, key=lambda m: (not self.is_shipped(m.name), *m.specificity))

    def _chain(self, path: Path, trail: tuple[Path, ...]) -> list[Table]:
        """A file's checked content, then that of each mapping that it extends."""
        table = _read_table(path)
        if "extends" not in table:
            return [table]
        name = table["extends"]
        key = f"{path.name}: extends"
        if name not in self._files:
            raise unknown(key, "mapping", name, self._files)
        # A library's file may extend the shipped one that it hides.
        parents = [file for file in self._files[name] if file != path and file not in trail]
        if not parents:
            raise MappingError(f"{key}: {name!r} leads back to this mapping")
        return [table, *self._chain(parents[0], (*trail, path))]


def _read_table(path: Path) -> Table:
    try:
        raw = parse_toml(path.read_bytes(), path.name)
    except OSError as error:
        raise MappingError(f"{path}: {error.strerror}") from None
    try:
        table: Table = check_mapping(raw, "")
        if path.parent != MAPPINGS:  # a test checks those, so that commands start sooner
            check_xpaths(table)
        for number, unit in enumerate(table.get("units", ()), 1):
            _check_unit(unit, f"units[{number}]")
    except MappingError as error:
        raise MappingError(f"{path.name}: {error}") from None
    return table


def _check_unit(unit: Table, key: str) -> None:
    kind = unit.get("kind", "container")
    for needed in ("start_id", "end_id") if kind == "paired" else ():
        if needed not in unit:
            raise MappingError(f"{key}.{needed}: a paired unit needs this key")
    allowed = {"end": ("milestone", "paired"), "nested": ("container", "paired")}
    for name, kinds in (allowed | dict.fromkeys(("start_id", "end_id"), ("paired",))).items():
        if name in unit and kind not in kinds:
            raise MappingError(f"{key}.{name}: this key does not go with kind = {kind!r}")
    if "label" not in unit and ("pattern" in unit or unit.get("count") is False):
        raise MappingError(f"{key}.label: needed with a pattern, and where count is false")


def _combine(name: str, chain: list[Table]) -> Mapping:
    def merged(key: str) -> Table:
        return {k: v for table in reversed(chain) for k, v in table.get(key, {}).items()}

    units = _units(chain)
    schemes: list[Table] = next((table["schemes"] for table in chain if "schemes" in table), [])
    _check_schemes(schemes, units)
    return Mapping(
        name=name,
        title=chain[0].get("title", name),
        digest=hashlib.sha256(repr(chain).encode()).hexdigest()[:16],
        lineage=(name, *(table["extends"] for table in chain[:-1])),
        recognise=Recognition(**merged("recognise")),
        namespaces=tuple(merged("namespaces").items()),
        text=TextRule(**merged("text")),
        works=WorksRule(**merged("works")),
        metadata=merged("metadata"),
        facsimile=merged("facsimile"),
        units=units,
        schemes=tuple(SchemeRule(**scheme) for scheme in schemes),
        citations=tuple(CitationRule(**c) for table in chain for c in table.get("citations", ())),
        roles=tuple(pair for table in chain for pair in _roles(table.get("roles", {}))),
    )


def _units(chain: list[Table]) -> tuple[UnitRule, ...]:
    """A mapping's rules for a unit replace those that it inherits for that unit."""
    rules: list[UnitRule] = []
    for table in chain:
        taken = {rule.name for rule in rules}
        rules += [UnitRule(**u) for u in table.get("units", ()) if u["name"] not in taken]
    return tuple(rules)


def _roles(table: Table) -> list[tuple[str, str]]:
    pairs = [(pattern, role) for role, patterns in table.items() for pattern in patterns]
    return sorted(pairs, key=lambda pair: (is_bare(pair[0]), ROLES.index(pair[1])))


def _check_schemes(schemes: list[Table], units: tuple[UnitRule, ...]) -> None:
    if not units:
        raise MappingError("units: a mapping needs at least one [[units]] table")
    if any(rule.name_from for rule in units):
        return  # the documents name such units, so any name may be right
    names = {rule.name for rule in units}
    for number, scheme in enumerate(schemes, 1):
        for unit in scheme["units"]:
            if unit.rstrip("?").lower() not in names:
                raise unknown(f"schemes[{number}].units", "unit", unit, names)


def _no_mapping(root: etree._Element, doctype: str, file: str) -> str:
    name = etree.QName(root)
    namespace = f" in the namespace {name.namespace}" if name.namespace else ""
    dtd = f"the DTD {doctype}" if doctype else "no DTD"
    return (
        f"{file}: no mapping fits the root <{name.localname}>{namespace}, with {dtd}."
        " Describe the DTD in a TOML file (see docs/mappings.md),"
        " and register it with `dl mapping add FILE.toml`"
    )
