"""What a mapping says about a DTD. `mapping_file` reads and checks the TOML."""

import re
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from lxml import etree

from dl.structure.source.xpath import Prefixes, Tree, needed_names


class Recognition(NamedTuple):
    root: tuple[str, ...] = ()
    namespace: tuple[str, ...] = ()
    doctype: str = ""
    test: str = ""

    def fits(self, tree: Tree, doctype: str) -> bool:
        return (
            bool(self.root or self.namespace or self.doctype or self.test)
            and (not self.root or etree.QName(tree.root).localname in self.root)
            and (not self.namespace or tree.namespace in self.namespace)
            and re.search(self.doctype, doctype) is not None
            and (not self.test or bool(tree.evaluate(f"boolean({self.test})", tree.root)))
        )


@dataclass(frozen=True)
class UnitRule:
    name: str
    match: tuple[str, ...]
    kind: str = "container"
    name_from: tuple[str, ...] = ()
    label: tuple[str, ...] = ()
    pattern: str = ""
    count: bool = True
    repeats: bool = False
    nested: bool = False
    end: tuple[str, ...] = ()
    start_id: str = ""
    end_id: str = ""
    heading: tuple[str, ...] = ()
    index: dict[str, tuple[str, ...]] = field(default_factory=dict)


class SchemeRule(NamedTuple):
    units: tuple[str, ...]
    name: str = ""
    use: str = "always"


class CitationRule(NamedTuple):
    match: tuple[str, ...]
    target: tuple[str, ...]
    comments: bool = False


class TextRule(NamedTuple):
    body: tuple[str, ...] = (".",)
    regions: tuple[str, ...] = ()
    matter: tuple[str, ...] = ()
    continues: tuple[str, ...] = ()
    language: tuple[str, ...] = ("@xml:lang",)
    link: tuple[str, ...] = ()
    place: tuple[str, ...] = ()
    declarations: str = ""
    chunking: tuple[str, ...] = ()


class WorksRule(NamedTuple):
    units: tuple[str, ...] = ()
    codes: str = ""
    edition: str = "file"


@dataclass(frozen=True)
class Mapping:
    name: str
    title: str
    digest: str
    """Changes when this mapping, or one that it extends, changes."""
    lineage: tuple[str, ...]
    """Its own name, then those of the mappings that it extends."""
    recognise: Recognition
    namespaces: Prefixes
    text: TextRule
    works: WorksRule
    metadata: dict[str, tuple[str, ...]]
    facsimile: dict[str, tuple[str, ...]]
    units: tuple[UnitRule, ...]
    schemes: tuple[SchemeRule, ...]
    citations: tuple[CitationRule, ...]
    roles: tuple[tuple[str, str], ...]
    """Pattern and role; the first that matches an element holds."""

    @property
    def specificity(self) -> tuple[bool, int, bool]:
        return bool(self.recognise.root), len(self.lineage), bool(self.recognise.test)

    def roles_in(self, tree: Tree) -> dict[etree._Element, str]:
        roles: dict[etree._Element, str] = {}
        fitting = (self._roles_by_name.get(name, ()) for name in ("", *tree.by_name))
        for at in sorted(set[int]().union(*fitting), reverse=True):
            pattern, role = self.roles[at]
            roles.update(dict.fromkeys(tree.select(pattern), role))
        return roles

    @cached_property
    def _roles_by_name(self) -> dict[str, list[int]]:
        """A verse has few kinds of element, and need not be asked every pattern."""
        found: dict[str, list[int]] = {}
        for at, (pattern, _) in enumerate(self.roles):
            for name in needed_names(pattern):
                found.setdefault(name, []).append(at)
        return found
