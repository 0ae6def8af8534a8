"""A transcription and the mapping files that tie it to images become one document."""

from dataclasses import replace
from pathlib import Path

from lxml import etree

from dl.facsimile.formats import xptr
from dl.library.ingest.input_document import InputDocument
from dl.model.errors import DocumentError
from dl.structure.source.files import Files
from dl.structure.source.read import Source, read_source

NAME = "coupled"


def gather(jobs: list[InputDocument]) -> list[InputDocument]:
    """A mapping file goes with the file in its folder whose ids it names, given or not."""
    groups: dict[Path, InputDocument] = {}
    taken: set[Path] = set()
    for job in jobs:
        data = b"" if job.assembler else _bytes(job.path)
        if xptr.has_pointers(data):
            text = job.path if xptr.has_transcription(data) else _transcription(job.path, data)
            held = groups.get(text) or replace(job, path=text, assembler=NAME, members=(text,))
            groups[text] = replace(held, members=tuple(dict.fromkeys((*held.members, job.path))))
            taken |= {text, job.path}
    return [job for job in jobs if job.path not in taken] + list(groups.values())


def _bytes(path: Path) -> bytes:
    """Without the zeros of UTF-16, which is then as good as ASCII."""
    data = Files(path.parent).read(path) or b""
    return data.replace(b"\0", b"") if b"\0" in data[:4] else data


def _transcription(mapping: Path, data: bytes) -> Path:
    """Ids such as l1 recur from file to file, so the likeness of the names counts first."""

    def fit(path: Path) -> tuple[bool, int, int]:
        text = _bytes(path)
        links = 0 if xptr.has_pointers(text) else xptr.links_into(data, text)
        pairs = zip(path.stem + ".", mapping.stem, strict=False)
        alike = next((at for at, (a, b) in enumerate(pairs) if a != b), len(path.stem))
        is_named_after = path.stem in mapping.stem
        return links > 0, len(path.stem) if is_named_after else alike, links

    near = (p for p in mapping.parent.iterdir() if p.suffix.lower() in (".xml", ".tei"))
    fits = {path: fit(path) for path in sorted(near) if not path.is_symlink()}
    best = max(fits, key=fits.__getitem__, default=mapping)
    return best if best in fits and fits[best][0] else mapping


def assemble(job: InputDocument, files: Files) -> Source:
    text, *others = sources = [read_source(path, files) for path in job.members]
    if not others and not "".join(text.root.itertext()).strip():
        raise DocumentError(
            f"{job.path.name}: it is a mapping file, and no transcription in its folder has the ids"
            " that it names"
        )
    warnings = [warning for source in sources for warning in source.warnings]
    mappings = [source.root for source in others or [text]]
    root = xptr.couple(text.root, mappings, job.path.stem, warnings)
    return Source(root, etree.tostring(root, encoding="utf-8"), text.doctype, warnings)
