"""A distributed document, or a master in another form, becomes one master."""

import os
import re
from collections import Counter
from dataclasses import replace
from pathlib import Path

from dl.library.ingest.input_document import InputDocument
from dl.markup import Standoff, read, read_distributed, write
from dl.model.errors import DocumentError, MarkupError
from dl.structure.source.files import Files
from dl.structure.source.read import Source, read_source
from dl.structure.text.fragment import parse_fragment
from dl.support.decoding import decode_xml

NAME = "distributed"
_MARKUP = re.compile(rb"<!--.*?-->|<[^>]*>|&[^;]*;", re.DOTALL)
_UNPRINTED = bytes([*range(0x21), *range(0x7F, 0x100)])
_OTHER_FORM = re.compile(rb'urn:dl:markup[^>]*:form="(milestones|pseudo)"')
_GLUE = re.compile(rb"""<([\w:.-]+)[^<>]*\slink=("[^"]*"|'[^']*')""")
_EDGE = 32_768
_SAMPLE = 40


def gather(jobs: list[InputDocument]) -> list[InputDocument]:
    """Files of one folder that have the same text in different markup are one document."""
    alike: dict[tuple[Path, bytes], list[InputDocument]] = {}
    for job in jobs:
        if not job.assembler:
            alike.setdefault((job.path.parent, _last_characters(job.path)), []).append(job)
    groups = [group for rivals in alike.values() for group in _components_among(rivals)]
    joined = {
        job.path: as_one(group) if job is group[0] else None for group in groups for job in group
    }
    singles = (joined.get(job.path, job) for job in jobs)
    return [as_one([job]) if _needs_rewriting(job) else job for job in singles if job]


def as_one(jobs: list[InputDocument]) -> InputDocument:
    members = tuple(dict.fromkeys(path for job in jobs for path in job.members or (job.path,)))
    folder = Path(os.path.commonpath([job.folder for job in jobs]))
    return replace(jobs[0], folder=folder, assembler=NAME, members=members)


def assemble(job: InputDocument, files: Files) -> Source:
    warnings: list[str] = []
    if len(job.members) == 1:
        document = _read_single(job.path, files, warnings)
    else:
        sources = {_hierarchy(path, job.members): read_source(path, files) for path in job.members}
        warnings += (warning for source in sources.values() for warning in source.warnings)
        roots = {name: parse_fragment(source.delivery) for name, source in sources.items()}
        document = _without_shared(read_distributed(roots, warn=warnings.append))
    delivery = write(document).encode()
    return Source(parse_fragment(delivery), delivery, "", warnings)


def _read_single(path: Path, files: Files, warnings: list[str]) -> Standoff:
    data = files.read(path) or b""
    form = _OTHER_FORM.search(data)
    if form and form[1] == b"pseudo":
        return read(decode_xml(data, path.name, warnings), warn=warnings.append)
    source = read_source(path, files)
    warnings += source.warnings
    return read(parse_fragment(source.delivery), warn=warnings.append)


def _hierarchy(path: Path, members: tuple[Path, ...]) -> str:
    """A file's name, less what all the names share: "beowulf-words.xml" holds `words`."""
    stems = [member.stem for member in members]
    if stems.count(path.stem) > 1:
        return f"{path.parent.name}-{path.stem}"
    shared = re.sub(r"[^._-]*$", "", os.path.commonprefix(stems))  # noqa: RUF071
    return path.stem.removeprefix(shared) or path.stem


def _without_shared(document: Standoff) -> Standoff:
    """What every component repeats, such as a header, stands once, so that mappings find it."""
    first = document.hierarchies[0]
    last = document.hierarchies[-1]
    counts = Counter((*element[:3], element.attributes) for element in document.elements)
    shared = {key for key, count in counts.items() if count >= len(document.hierarchies)}
    if first == last or not shared:
        return document
    owned = {(*e[:3], e.attributes) for e in document.elements if e.hierarchy == first} & shared
    own = [
        e for e in document.elements if e.hierarchy != first and (*e[:3], e.attributes) not in owned
    ]
    return document.select(first).add(*own)


def _last_characters(path: Path) -> bytes:
    """A cheap sign of a file's text, so that few files need to be parsed and compared."""
    try:
        with path.open("rb") as file:
            file.seek(max(path.stat().st_size - _EDGE, 0))
            text = _MARKUP.sub(b"", file.read().replace(b"\0", b""))
            return text.translate(None, _UNPRINTED)[-_SAMPLE:]
    except OSError:
        return b""


def _components_among(jobs: list[InputDocument]) -> list[list[InputDocument]]:
    by_text: dict[tuple[object, int], dict[frozenset[object], InputDocument]] = {}
    for job in jobs if len(jobs) > 1 else ():
        try:
            root = read_source(job.path, Files(job.folder)).root
        except DocumentError:
            continue  # it is refused in its turn
        if (text := "".join(root.itertext())).strip():
            names = frozenset(element.tag for element in root.iter("*"))
            by_text.setdefault((root.tag, hash(text)), {}).setdefault(names, job)
    return [list(group.values()) for group in by_text.values() if len(group) > 1]


def _needs_rewriting(job: InputDocument) -> bool:
    """Whether a file is a master with milestones, pseudo-XML, or the paper's `link` for glue."""
    data = b"" if job.assembler else Files(job.folder).read(job.path) or b""
    if b"urn:dl:markup" in data:
        return _OTHER_FORM.search(data) is not None
    glued = Counter(_GLUE.findall(data)) if b" link=" in data else Counter()
    if not glued or glued.most_common(1)[0][1] < 2:
        return False
    try:
        return len(_read_single(job.path, Files(job.folder), []).hierarchies) > 1
    except (DocumentError, MarkupError):
        return False
