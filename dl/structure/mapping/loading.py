"""Finding, reading and combining mapping files."""

import hashlib
from collections.abc import Sequence
from functools import cache, cached_property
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
)
from dl.structure.mapping.rules import (
    CitationRule,
    GeneratedTextRule,
    Mapping,
    Recognition,
    SchemeRule,
    TextRule,
    UnitRule,
    WordsRule,
    WorksRule,
)
from dl.structure.source.xpath import Tree, is_bare
from dl.support.shipped import MAPPINGS
from dl.support.toml_checks import unknown
from dl.support.toml_files import read_toml, toml_files

Table = dict[str, Any]


class Mappings:
    """The shipped mappings and a library's own, which hide shipped ones of the same name."""

    def __init__(self, folders: Sequence[Path] = ()) -> None:
        self._files: dict[str, list[Path]] = {}
        for path in toml_files([*folders, MAPPINGS]):
            self._files.setdefault(path.stem, []).append(path)
        self._loaded: dict[str, Mapping] = {}

    def __contains__(self, name: str) -> bool:
        return name in self._files

    def with_file(self, path: Path) -> "Mappings":
        """Return these mappings as they would be with one more file registered."""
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
        """Whether one of the library's own mappings must be run under limits of time and memory."""
        own_files = (
            path for paths in self._files.values() for path in paths if path.parent != MAPPINGS
        )
        try:
            return any(may_run_away(_read_table(path)) for path in own_files)
        except MappingError:
            return True

    def get(self, name: str) -> Mapping:
        if name not in self._files:
            raise unknown("mapping", "name", name, self._files)
        if name not in self._loaded:
            self._loaded[name] = self._read(self._files[name][0])
        return self._loaded[name]

    def _read(self, path: Path) -> Mapping:
        files = self._lineage(path, ())
        if all(file.parent == MAPPINGS for file in files):
            return _shipped_mapping(files)
        chain = list(map(_read_table, files))
        try:
            mapping = _combine(path.stem, chain)
            if path.parent != MAPPINGS:
                check_prefixes(chain[0], dict(mapping.namespaces))
            return mapping
        except MappingError as error:
            raise error.in_file(path.name) from None

    def recognise(self, root: etree._Element, doctype: str, file: str) -> Mapping:
        """Return the mapping for a document: the library's own first, then the most specific."""
        trees = {prefixes: Tree(root, prefixes) for prefixes in {m.namespaces for m in self.all()}}
        fitting = [m for m in self.all() if m.recognise.fits(trees[m.namespaces], doctype)]
        if not fitting:
            raise DocumentError(_no_mapping_message(root, doctype, file))
        return max(fitting, key=lambda m: (not self.is_shipped(m.name), *m.specificity))

    def _lineage(self, path: Path, descendants: tuple[Path, ...]) -> tuple[Path, ...]:
        """A file, and then that of each mapping that it extends."""
        table = _read_table(path)
        if "extends" not in table:
            return (path,)
        name = table["extends"]
        if name not in self._files:
            raise unknown("extends", "mapping", name, self._files).in_file(path.name)
        # A library's file may extend the shipped one that it hides.
        parents = [file for file in self._files[name] if file != path and file not in descendants]
        if not parents:
            raise MappingError(
                f"{name!r} leads back to this mapping", file=path.name, key="extends"
            )
        return (path, *self._lineage(parents[0], (*descendants, path)))


@cache
def _shipped_mapping(files: tuple[Path, ...]) -> Mapping:
    """Shipped files do not change, and many mappings extend the same one, so each is read once."""
    return _combine(files[0].stem, list(map(_shipped_table, files)))


@cache
def _shipped_table(path: Path) -> Table:
    """A test checks the shipped XPaths, so that commands start sooner."""
    return read_toml(path, check_mapping, path.name)


def _read_table(path: Path) -> Table:
    if path.parent == MAPPINGS:
        return _shipped_table(path)
    table = read_toml(path, check_mapping, path.name)
    try:
        check_xpaths(table)
    except MappingError as error:
        raise error.in_file(path.name) from None
    return table


def _combine(name: str, chain: list[Table]) -> Mapping:
    def merged(key: str) -> Table:
        return {k: v for table in reversed(chain) for k, v in table.get(key, {}).items()}

    units = _units(chain)
    schemes: list[Table] = next((table["schemes"] for table in chain if "schemes" in table), [])
    _check_schemes(schemes, units)
    return Mapping(
        name=name,
        title=chain[0].get("title", name),
        # Libraries store this digest, so the normal form of checked values must not change.
        digest=hashlib.sha256(repr(chain).encode()).hexdigest()[:16],
        lineage=(name, *(table["extends"] for table in chain[:-1])),
        recognise=Recognition(**merged("recognise")),
        namespaces=tuple(merged("namespaces").items()),
        text=TextRule(**merged("text")),
        works=WorksRule(**merged("works")),
        words=WordsRule(**merged("words")),
        metadata=merged("metadata"),
        facsimile=merged("facsimile"),
        units=units,
        schemes=tuple(SchemeRule(**scheme) for scheme in schemes),
        citations=tuple(CitationRule(**c) for table in chain for c in table.get("citations", ())),
        generated=tuple(GeneratedTextRule(**g) for t in chain for g in t.get("generated", ())),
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
    """Pairs of pattern and role by precedence: a pattern with a condition before a bare name."""
    pairs = [(pattern, role) for role, patterns in table.items() for pattern in patterns]
    return sorted(pairs, key=lambda pair: (is_bare(pair[0]), ROLES.index(pair[1])))


def _check_schemes(schemes: list[Table], units: tuple[UnitRule, ...]) -> None:
    if not units:
        raise MappingError("a mapping needs at least one [[units]] table", key="units")
    if any(rule.name_from for rule in units):
        return  # the documents name such units, so any name may be right
    names = {rule.name for rule in units}
    for number, scheme in enumerate(schemes, 1):
        for unit in scheme["units"]:
            if unit.rstrip("?").lower() not in names:
                raise unknown(f"schemes[{number}].units", "unit", unit, names)


def _no_mapping_message(root: etree._Element, doctype: str, file: str) -> str:
    name = etree.QName(root)
    namespace = f" in the namespace {name.namespace}" if name.namespace else ""
    dtd = f"the DTD {doctype}" if doctype else "no DTD"
    return (
        f"{file}: no mapping fits the root <{name.localname}>{namespace}, with {dtd}."
        " Describe the DTD in a TOML file (see docs/mappings.md),"
        " and register it with `dl mapping add FILE.toml`"
    )
