"""Joins a transcription and the mapping files that tie it to images into one document."""

from dataclasses import replace
from pathlib import Path

from lxml import etree

from dl.facsimile.formats import xptr
from dl.library.ingest.input_document import InputDocument
from dl.model.errors import DocumentError
from dl.structure.source.files import Files
from dl.structure.source.read import Source, read_source

NAME = "coupled"


def gather(documents: list[InputDocument]) -> list[InputDocument]:
    """Join each mapping file to the file in its folder whose ids it names, even if not given."""
    groups: dict[Path, InputDocument] = {}
    grouped: set[Path] = set()
    for document in documents:
        data = b"" if document.assembler else _searchable_bytes(document.path)
        if xptr.has_pointers(data):
            text = (
                document.path
                if xptr.has_transcription(data)
                else _find_transcription(document.path, data)
            )
            group = groups.get(text) or replace(
                document, path=text, assembler=NAME, members=(text,)
            )
            groups[text] = replace(
                group, members=tuple(dict.fromkeys((*group.members, document.path)))
            )
            grouped |= {text, document.path}
    return [document for document in documents if document.path not in grouped] + list(
        groups.values()
    )


def _searchable_bytes(path: Path) -> bytes:
    """A file's bytes, without the zeros of UTF-16 so that ASCII patterns match them."""
    data = Files(path.parent).read(path) or b""
    return data.replace(b"\0", b"") if b"\0" in data[:4] else data


def _find_transcription(mapping: Path, data: bytes) -> Path:
    """The file that a mapping file points into; the mapping file itself if none is found.

    Ids such as `l1` recur from file to file, so a similar file name counts for more than the number
    of ids that match.
    """

    def fit(path: Path) -> tuple[bool, int, int]:
        text = _searchable_bytes(path)
        links = 0 if xptr.has_pointers(text) else xptr.links_into(data, text)
        pairs = zip(path.stem + ".", mapping.stem, strict=False)
        common_prefix = next(
            (index for index, (a, b) in enumerate(pairs) if a != b), len(path.stem)
        )
        is_named_after = path.stem in mapping.stem
        return links > 0, len(path.stem) if is_named_after else common_prefix, links

    siblings = (p for p in mapping.parent.iterdir() if p.suffix.lower() in (".xml", ".tei"))
    fits = {path: fit(path) for path in sorted(siblings) if not path.is_symlink()}
    best = max(fits, key=fits.__getitem__, default=mapping)
    return best if best in fits and fits[best][0] else mapping


def assemble(document: InputDocument, files: Files) -> Source:
    sources = [read_source(path, files) for path in document.members]
    text, *others = sources
    if not others and not "".join(text.root.itertext()).strip():
        raise DocumentError(
            f"{document.path.name}: it is a mapping file,"
            " and no transcription in its folder has the ids that it names"
        )
    warnings = [warning for source in sources for warning in source.warnings]
    mappings = [source.root for source in others or [text]]
    root = xptr.couple(text.root, mappings, document.path.stem, warnings)
    return Source(root, etree.tostring(root, encoding="utf-8"), text.doctype, warnings)
