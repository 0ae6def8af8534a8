"""Trying a mapping that is not yet stored: on its own, and on a document."""

import re
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from lxml import etree

from dl.citation.names import Names
from dl.library.mappings.error_lines import LineError, with_line
from dl.model.errors import MappingError
from dl.structure.mapping.generated_text import with_generated_text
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

MAX_CHARACTERS = 200_000
_PATTERN_KEYS = re.compile(r"roles\..*|.*\.(match|end|regions|continues)")
_XPATH_KEYS = re.compile(
    r"metadata\..*|.*\.(test|body|link|label|name_from|heading|\w+_id|target|text|speaker|sign|index\..*)"
)


class DryRunResult(NamedTuple):
    """A document as a mapping indexes it."""

    document: Document
    metadata: Metadata
    language: str
    parts: list[IndexedPart]


class DryRun:
    """The library's mappings as they would be with one more, or one changed."""

    def __init__(self, library_folder: Path, name: str, text: str) -> None:
        self.name = valid_name(name)
        self.text = text
        if len(text) > MAX_CHARACTERS:
            raise LineError(f"{name}.toml: a mapping has at most {MAX_CHARACTERS} characters")
        with tempfile.TemporaryDirectory() as folder, self._errors_with_lines():
            path = Path(folder, f"{name}.toml")
            path.write_bytes(text.encode(errors="replace"))
            self.mappings = Mappings([library_folder / "mappings"]).with_file(path)
            self.mapping = self.mappings.get(name)
            self.mappings.all()  # mappings that extend it must still load
        with self._evaluating():
            self._run_each_xpath(etree.Element("empty"))

    def chosen_for(self, source: Source, file: str) -> Mapping:
        """Return the mapping that would be chosen for a document."""
        with self._evaluating():
            return self.mappings.recognise(source.root, source.doctype, file)

    def read(self, source: Source, mapping: Mapping, names: Names) -> DryRunResult:
        """Index a document in memory."""
        # Imported late: `check_mapping` runs in a new process, which needs neither.
        from dl.library.ingest.analyse import language_of
        from dl.library.ingest.folio_scheme import with_folios

        def is_known(label: str) -> bool:
            return bool(label and names.by_label(label, mapping.works.codes))

        with self._evaluating():
            self._run_each_xpath(source.root)
            source = with_generated_text(source, mapping, "the sample")
            tree = Tree(source.root, mapping.namespaces)
            offsets = Offsets(source.delivery, source.root)
            metadata = read_metadata(tree, mapping)
            language = language_of(metadata, tree, mapping, offsets)
            document = Document(tree, offsets, mapping, language, source.warnings)
            schemes = with_folios(document, find_schemes(document))
            parts = split_into_parts(document, schemes, is_known, "urn" in metadata)
        return DryRunResult(document, metadata, language, parts)

    def fault(self, key: str, cause: str, value: str = "") -> LineError:
        """An error about a key of this mapping, with its line."""
        error = MappingError(cause, file=f"{self.name}.toml", key=key, value=value)
        return with_line(error, self.name, self.text)

    @contextmanager
    def _errors_with_lines(self) -> Iterator[None]:
        try:
            yield
        except MappingError as error:
            raise with_line(error, self.name, self.text) from None
        except RecursionError:
            raise LineError(f"{self.name}.toml: something is nested too deeply") from None

    @contextmanager
    def _evaluating(self) -> Iterator[None]:
        with self._errors_with_lines():
            try:
                yield
            except (etree.XPathError, TypeError) as error:
                raise MappingError(f"an XPath fails: {error}", file=f"{self.name}.toml") from None

    def _run_each_xpath(self, root: etree._Element) -> None:
        """Evaluate the XPaths one by one, so that one that fails is reported with its key."""
        tree = Tree(root, self.mapping.namespaces)
        table = parse_toml(self.text.encode(errors="replace"), self.name)
        context: dict[str, etree._Element] = {}
        # Each `match` goes first, as its element is the context of the other keys of its table.
        strings = sorted(_strings(table, ""), key=lambda pair: not pair[0].endswith(".match"))
        for key, value in strings:
            table_key = key.partition(".")[0]
            try:
                if _PATTERN_KEYS.fullmatch(key):
                    if (elements := tree.select(value)) and key.endswith(".match"):
                        context.setdefault(table_key, elements[0])
                elif _XPATH_KEYS.fullmatch(key):
                    for expression in value.split(" ! "):
                        tree.evaluate(expression, context.get(table_key, root))
            except (etree.XPathError, TypeError) as error:
                raise self.fault(key, f"{value!r} fails: {error}", value) from None


def check_mapping(library_folder: Path, name: str, text: str) -> str:
    """Return a mapping's title, or raise LineError if the mapping is faulty."""
    return DryRun(library_folder, name, text).mapping.title


def valid_name(name: str) -> str:
    """Return `name`, or raise LineError if it cannot be the name of a mapping's file."""
    if not re.fullmatch(r"\w[\w.-]{0,59}", name):
        raise LineError(f"{name!r} cannot be a name: use letters, digits and hyphens")
    return name


def _strings(value: Any, key: str) -> Iterator[tuple[str, str]]:
    """Every string in parsed TOML, with its full key."""
    if isinstance(value, str):
        yield key, value
    elif isinstance(value, dict):
        for name, item in value.items():
            yield from _strings(item, f"{key}.{name}".lstrip("."))
    elif isinstance(value, list):
        for number, item in enumerate(value, 1):
            yield from _strings(item, f"{key}[{number}]" if isinstance(item, dict) else key)
