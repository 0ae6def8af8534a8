"""Trying a mapping that is not yet stored: on its own, and on a document."""

import re
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from lxml import etree

from dl.citation.names import Names
from dl.library.mappings.error_lines import LineError, located
from dl.model.errors import MappingError
from dl.structure.mapping.loading import Mappings
from dl.structure.mapping.metadata import Metadata, read_metadata
from dl.structure.mapping.rules import Mapping
from dl.structure.source.offsets import Offsets
from dl.structure.source.read import Source
from dl.structure.source.xpath import Tree
from dl.structure.units.document import Document
from dl.structure.units.parts import IndexedPart, split_into_parts
from dl.structure.units.schemes import find_schemes
from dl.support.toml_files import parse_toml

LONGEST = 200_000
_PATTERN_KEYS = re.compile(r"roles\..*|.*\.(match|end|regions|continues)")
_XPATH_KEYS = re.compile(
    r"metadata\..*|.*\.(test|body|link|label|name_from|heading|\w+_id|target|index\..*)"
)


class DryRunResult(NamedTuple):
    document: Document
    metadata: Metadata
    language: str
    parts: list[IndexedPart]


class DryRun:
    """The library's mappings as they would be with one more, or one changed."""

    def __init__(self, library_folder: Path, name: str, text: str) -> None:
        self.name = valid_name(name)
        self.text = text
        if len(text) > LONGEST:
            raise LineError(f"{name}.toml: a mapping has at most {LONGEST} characters")
        with tempfile.TemporaryDirectory() as folder, self._faults_located():
            path = Path(folder, f"{name}.toml")
            path.write_bytes(text.encode(errors="replace"))
            self.mappings = Mappings([library_folder / "mappings"]).with_file(path)
            self.mapping = self.mappings.get(name)
            self.mappings.all()  # those that extend it must still hold
        with self._evaluating():
            self._raise_first_fault(etree.Element("empty"))

    def chosen_for(self, source: Source, file: str) -> Mapping:
        with self._evaluating():
            return self.mappings.recognise(source.root, source.doctype, file)

    def read(self, source: Source, mapping: Mapping, names: Names) -> DryRunResult:
        # A mere check is a process of its own, and need not load what indexing does.
        from dl.library.ingest.analyse import language_of
        from dl.library.ingest.folio_scheme import with_folios

        def is_known(label: str) -> bool:
            return bool(label and names.by_label(label, mapping.works.codes))

        with self._evaluating():
            self._raise_first_fault(source.root)
            tree = Tree(source.root, mapping.namespaces)
            offsets = Offsets(source.delivery, source.root)
            metadata = read_metadata(tree, mapping)
            language = language_of(metadata, tree, mapping, offsets)
            document = Document(tree, offsets, mapping, language, source.warnings)
            schemes = with_folios(document, find_schemes(document))
            parts = split_into_parts(document, schemes, is_known, "urn" in metadata)
        return DryRunResult(document, metadata, language, parts)

    def fault(self, key: str, cause: str) -> LineError:
        return located(MappingError(f"{self.name}.toml: {key}: {cause}"), self.name, self.text)

    @contextmanager
    def _faults_located(self) -> Iterator[None]:
        try:
            yield
        except MappingError as error:
            raise located(error, self.name, self.text) from None
        except RecursionError:
            raise LineError(f"{self.name}.toml: something is nested too deeply") from None

    @contextmanager
    def _evaluating(self) -> Iterator[None]:
        with self._faults_located():
            try:
                yield
            except (etree.XPathError, TypeError) as error:
                raise MappingError(f"{self.name}.toml: an XPath fails: {error}") from None

    def _raise_first_fault(self, root: etree._Element) -> None:
        """XPath shows some faults only when it runs, and then does not say where they are."""
        tree = Tree(root, self.mapping.namespaces)
        table = parse_toml(self.text.encode(errors="replace"), self.name)
        context: dict[str, etree._Element] = {}
        for key, value in sorted(_strings(table, ""), key=lambda p: not p[0].endswith(".match")):
            owner = key.partition(".")[0]
            try:
                if _PATTERN_KEYS.fullmatch(key):
                    if (found := tree.select(value)) and key.endswith(".match"):
                        context.setdefault(owner, found[0])
                elif _XPATH_KEYS.fullmatch(key):
                    for piece in value.split(" ! "):
                        tree.evaluate(piece, context.get(owner, root))
            except (etree.XPathError, TypeError) as error:
                raise self.fault(key, f"{value!r} fails: {error}") from None


def check_mapping(library_folder: Path, name: str, text: str) -> str:
    """Its title, if it is sound."""
    return DryRun(library_folder, name, text).mapping.title


def valid_name(name: str) -> str:
    if not re.fullmatch(r"\w[\w.-]{0,59}", name):
        raise LineError(f"{name!r} cannot be a name: use letters, digits and hyphens")
    return name


def _strings(value: Any, key: str) -> Iterator[tuple[str, str]]:
    if isinstance(value, str):
        yield key, value
    elif isinstance(value, dict):
        for name, item in value.items():
            yield from _strings(item, f"{key}.{name}".lstrip("."))
    elif isinstance(value, list):
        for number, item in enumerate(value, 1):
            yield from _strings(item, f"{key}[{number}]" if isinstance(item, dict) else key)
