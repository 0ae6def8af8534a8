"""Makes one master of a distributed document's files, or of a master in another form."""

import os
import re
from collections import Counter
from dataclasses import replace
from pathlib import Path

from dl.library.ingest.input_document import InputDocument
from dl.markup import Element, Standoff, read, read_distributed, write
from dl.model.errors import DocumentError, MarkupError
from dl.structure.source.files import Files
from dl.structure.source.read import Source, read_source
from dl.structure.text.fragment import parse_fragment
from dl.support.decoding import decode_xml

NAME = "distributed"
_MARKUP = re.compile(rb"<!--.*?-->|<[^>]*>|&[^;]*;", re.DOTALL)
_NOT_VISIBLE_ASCII = bytes([*range(0x21), *range(0x7F, 0x100)])
_OTHER_FORM = re.compile(rb'urn:dl:markup[^>]*:form="(milestones|pseudo)"')
_GLUE = re.compile(rb"""<([\w:.-]+)[^<>]*\slink=("[^"]*"|'[^']*')""")
_TAIL_BYTES = 32_768
_FINGERPRINT_BYTES = 40


def gather(documents: list[InputDocument]) -> list[InputDocument]:
    """Join the files of one folder that have the same text in different markup."""
    candidates: dict[tuple[Path, bytes], list[InputDocument]] = {}
    for document in documents:
        if not document.assembler:
            key = (document.path.parent, _text_fingerprint(document.path))
            candidates.setdefault(key, []).append(document)
    groups = [group for similar in candidates.values() for group in _components_among(similar)]
    group_of = {document.path: group for group in groups for document in group}
    gathered = []
    for document in documents:
        group = group_of.get(document.path)
        if group is None:
            gathered.append(as_one_document([document]) if _needs_rewriting(document) else document)
        elif document is group[0]:
            gathered.append(as_one_document(group))
    return gathered


def as_one_document(documents: list[InputDocument]) -> InputDocument:
    """One distributed document that has these as its components."""
    members = tuple(
        dict.fromkeys(
            path for document in documents for path in document.members or (document.path,)
        )
    )
    folder = Path(os.path.commonpath([document.folder for document in documents]))
    return replace(documents[0], folder=folder, assembler=NAME, members=members)


def assemble(document: InputDocument, files: Files) -> Source:
    warnings: list[str] = []
    if len(document.members) == 1:
        standoff = _read_single(document.path, files, warnings)
    else:
        sources = {
            _hierarchy_name(path, document.members): read_source(path, files)
            for path in document.members
        }
        warnings += (warning for source in sources.values() for warning in source.warnings)
        roots = {name: parse_fragment(source.delivery) for name, source in sources.items()}
        standoff = _without_shared(read_distributed(roots, warn=warnings.append))
    delivery = write(standoff).encode()
    return Source(parse_fragment(delivery), delivery, "", warnings)


def _read_single(path: Path, files: Files, warnings: list[str]) -> Standoff:
    data = files.read(path) or b""
    form = _OTHER_FORM.search(data)
    if form and form[1] == b"pseudo":
        return read(decode_xml(data, path.name, warnings), warn=warnings.append)
    source = read_source(path, files)
    warnings += source.warnings
    return read(parse_fragment(source.delivery), warn=warnings.append)


def _hierarchy_name(path: Path, members: tuple[Path, ...]) -> str:
    """A file's name, less what all the names share: "beowulf-words.xml" holds `words`."""
    stems = [member.stem for member in members]
    if stems.count(path.stem) > 1:
        return f"{path.parent.name}-{path.stem}"
    shared = re.sub(r"[^._-]*$", "", os.path.commonprefix(stems))  # noqa: RUF071
    return path.stem.removeprefix(shared) or path.stem


def _without_shared(standoff: Standoff) -> Standoff:
    """Keep one copy of what every component repeats, such as a header, so that mappings find it."""

    def key(element: Element) -> tuple[object, ...]:
        return element.name, element.start, element.end, element.attributes

    first = standoff.hierarchies[0]
    counts = Counter(map(key, standoff.elements))
    shared = {element for element, count in counts.items() if count >= len(standoff.hierarchies)}
    if len(standoff.hierarchies) == 1 or not shared:
        return standoff
    shared &= {key(element) for element in standoff.elements if element.hierarchy == first}
    others = [e for e in standoff.elements if e.hierarchy != first and key(e) not in shared]
    return standoff.select(first).add(*others)


def _text_fingerprint(path: Path) -> bytes:
    """The last characters of a file's text. Only files that share them are parsed and compared."""
    try:
        with path.open("rb") as file:
            file.seek(max(path.stat().st_size - _TAIL_BYTES, 0))
            text = _MARKUP.sub(b"", file.read().replace(b"\0", b""))
            return text.translate(None, _NOT_VISIBLE_ASCII)[-_FINGERPRINT_BYTES:]
    except OSError:
        return b""


def _components_among(documents: list[InputDocument]) -> list[list[InputDocument]]:
    """The groups of files that have the same root and text, but different element names."""
    if len(documents) < 2:
        return []
    by_text: dict[tuple[object, int], dict[frozenset[object], InputDocument]] = {}
    for document in documents:
        try:
            root = read_source(document.path, Files(document.folder)).root
        except DocumentError:
            continue  # it is refused when it is analysed
        if (text := "".join(root.itertext())).strip():
            names = frozenset(element.tag for element in root.iter("*"))
            by_text.setdefault((root.tag, hash(text)), {}).setdefault(names, document)
    return [list(group.values()) for group in by_text.values() if len(group) > 1]


def _needs_rewriting(document: InputDocument) -> bool:
    """Whether a file is a master with milestones, pseudo-XML, or the paper's `link` for glue."""
    data = b"" if document.assembler else Files(document.folder).read(document.path) or b""
    if b"urn:dl:markup" in data:
        return _OTHER_FORM.search(data) is not None
    glued = Counter(_GLUE.findall(data)) if b" link=" in data else Counter()
    if not glued or glued.most_common(1)[0][1] < 2:
        return False
    try:
        return len(_read_single(document.path, Files(document.folder), []).hierarchies) > 1
    except (DocumentError, MarkupError):
        return False
