"""What a mapping says about a DTD. The fields are the keys in docs/mappings.md."""

import re
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from lxml import etree

from dl.structure.source.xpath import Prefixes, Tree, needed_names


class Recognition(NamedTuple):
    """[recognise]: which documents a mapping is for."""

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
    """[[units]]: how to find one kind of unit, and its label."""

    name: str
    match: tuple[str, ...]
    kind: str = "container"
    name_from: tuple[str, ...] = ()
    label: tuple[str, ...] = ()
    pattern: str = ""
    count: bool = True
    repeats: bool = False
    piece: str = ""
    nested: bool = False
    series: tuple[str, ...] = ()
    within: tuple[str, ...] = ()
    whole_reference: bool = False
    end: tuple[str, ...] = ()
    start_id: str = ""
    end_id: str = ""
    heading: tuple[str, ...] = ()
    index: dict[str, tuple[str, ...]] = field(default_factory=dict)


class SchemeRule(NamedTuple):
    """[[schemes]]: the units of a citation, outermost first. One with `?` may be absent."""

    units: tuple[str, ...]
    name: str = ""
    use: str = "always"
    below: bool = False


class CitationRule(NamedTuple):
    """[[citations]]: the elements that cite a passage, and where they name it."""

    match: tuple[str, ...]
    target: tuple[str, ...]
    comments: bool = False


class GeneratedTextRule(NamedTuple):
    """[[generated]]: elements whose text stands in an attribute, or in another element."""

    match: tuple[str, ...]
    text: tuple[str, ...]
    target: tuple[str, ...] = ()


class TextRule(NamedTuple):
    """[text]: where the text is, and how it states its language and links."""

    body: tuple[str, ...] = (".",)
    regions: tuple[str, ...] = ()
    matter: tuple[str, ...] = ()
    continues: tuple[str, ...] = ()
    next: str = ""
    previous: str = ""
    joins: tuple[str, ...] = ()
    join_targets: str = "@target"
    language: tuple[str, ...] = ("@xml:lang",)
    link: tuple[str, ...] = ()
    place: tuple[str, ...] = ()
    speaker: tuple[str, ...] = ()
    sign: tuple[str, ...] = ()
    source_spelling: tuple[str, ...] = ()
    aside_heading: tuple[str, ...] = ()
    declarations: str = ""
    canonical: str = ""
    chunking: tuple[str, ...] = ()


class WordsRule(NamedTuple):
    """[words]: the elements that tag a word, and where each thing that they say of it stands."""

    match: tuple[str, ...] = ()
    lemma: tuple[str, ...] = ()
    pos: tuple[str, ...] = ()
    morph: tuple[str, ...] = ()
    strong: tuple[str, ...] = ()


class WorksRule(NamedTuple):
    """[works]: which units of a file are works of their own, as a Bible's books are."""

    units: tuple[str, ...] = ()
    codes: str = ""
    edition: str = "file"


@dataclass(frozen=True)
class Mapping:
    """A mapping file, combined with those that it extends."""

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
    words: WordsRule
    metadata: dict[str, tuple[str, ...]]
    facsimile: dict[str, tuple[str, ...]]
    units: tuple[UnitRule, ...]
    schemes: tuple[SchemeRule, ...]
    citations: tuple[CitationRule, ...]
    generated: tuple[GeneratedTextRule, ...]
    roles: tuple[tuple[str, str], ...]
    """Pattern and role; the first that matches an element holds."""

    @property
    def specificity(self) -> tuple[bool, int, bool]:
        """Of the mappings that fit a document, the one for which this is greatest is used."""
        return bool(self.recognise.root), len(self.lineage), bool(self.recognise.test)

    def roles_in(self, tree: Tree) -> dict[etree._Element, str]:
        """The role of each element that the mapping names; empty for one that is `inline`."""
        roles: dict[etree._Element, str] = {}
        fitting = (self._roles_by_name.get(name, ()) for name in ("", *tree.by_name))
        for index in sorted(set[int]().union(*fitting), reverse=True):
            pattern, role = self.roles[index]
            roles.update(dict.fromkeys(tree.select(pattern), "" if role == "inline" else role))
        return roles

    @cached_property
    def _roles_by_name(self) -> dict[str, list[int]]:
        """Indexes into `roles` by element name, so that a short fragment skips most patterns."""
        indexes: dict[str, list[int]] = {}
        for index, (pattern, _) in enumerate(self.roles):
            for name in needed_names(pattern):
                indexes.setdefault(name, []).append(index)
        return indexes
