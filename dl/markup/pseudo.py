"""Read pseudo-XML, in which tags may overlap.

Every tag is rewritten as an empty one, so that a real parser can judge names, attributes and
references; the pairs are put together afterwards.
"""

import re
from collections import defaultdict
from dataclasses import dataclass

from dl.markup import record
from dl.markup.element import prefix_of
from dl.markup.parse import parse
from dl.markup.scan import Scanned, scan
from dl.model.errors import DocumentError

SYNTHETIC_ROOT = "text"

_QUOTED = r"""(?:"[^"]*"|'[^']*')"""
_ASIDE = r"<!--.*?-->|<\?.*?\?>"
_DOCTYPE = rf"""<!DOCTYPE(?:{_QUOTED}|[^"'\[>]|\[(?:{_ASIDE}|{_QUOTED}|[^"'\]])*+\])*+>"""
_TOKEN = re.compile(
    rf"{_ASIDE}|<!\[CDATA\[.*?\]\]>|{_DOCTYPE}"
    rf"""|<(?P<end>/?)(?P<name>[^\s<>/!?"']++)(?P<rest>(?:{_QUOTED}|[^<>"'/])*+)(?P<empty>/?)>""",
    re.DOTALL,
)
_ATTRIBUTE = re.compile(rf"([^\s=]+)\s*=\s*({_QUOTED})")
_PROLOG = re.compile(rf"(?:\s*(?:{_ASIDE}|{_DOCTYPE}))*+", re.DOTALL)
_EPILOG = re.compile(rf"(?:\s|{_ASIDE})*+", re.DOTALL)


@dataclass(slots=True)
class _Tag:
    found: re.Match[str]
    attributes: dict[str, str]
    inherited: str = ""
    partner: int | None = None


def says_pseudo(text: str) -> bool:
    """Whether the first tag records that the text is pseudo-XML."""
    first = next((found for found in _TOKEN.finditer(text) if found["name"]), None)
    rest = first["rest"] if first else ""
    return record.NAMESPACE in rest and re.search(r""":form=["']pseudo["']""", rest) is not None


def scan_pseudo(text: str, label: str, offset: int = 0) -> Scanned:
    """The pieces of pseudo-XML. A root is supplied where no element holds everything."""
    tags = _paired(text, label)
    if not _has_root(text, tags):
        text = _with_root(text)
        tags = _paired(text, label)
    scanned = scan(parse(_flattened(text, tags), label), label, offset)
    pieces = [piece for piece in scanned.pieces if piece.name[0] != "#"]
    for tag, piece in zip(tags[1:-1], pieces, strict=True):
        if tag.partner is not None:
            ending = pieces[tag.partner - 1]
            piece.end = ending.end
            piece.closed = ending.closed
            piece.stretched = True
            ending.absorbed = True
    scanned.pieces = [piece for piece in scanned.pieces if not piece.absorbed]
    return scanned


def _paired(text: str, label: str) -> list[_Tag]:
    tags: list[_Tag] = []
    waiting: dict[str, list[int]] = defaultdict(list)
    declaring: dict[int, _Tag] = {}
    for found in _TOKEN.finditer(text):
        if not found["name"]:
            continue
        tag = _Tag(found, {name: value[1:-1] for name, value in _ATTRIBUTE.findall(found["rest"])})
        if found["end"]:
            start = _take_start(tag, waiting[found["name"]], tags, label)
            tags[start].partner = len(tags)
            declaring.pop(start, None)
        else:
            tag.inherited = _inherited(tag, declaring) if declaring else ""
            if not found["empty"]:
                waiting[found["name"]].append(len(tags))
                if tags and "xmlns" in found["rest"]:
                    declaring[len(tags)] = tag
        tags.append(tag)
    if unclosed := [index for indexes in waiting.values() for index in indexes]:
        raise _error(tags[max(unclosed)], label, "has no end tag")
    return tags


def _take_start(end: _Tag, waiting: list[int], tags: list[_Tag], label: str) -> int:
    """The latest open tag of the name that has the attributes given in the end tag."""
    for place in reversed(range(len(waiting))):
        if end.attributes.items() <= tags[waiting[place]].attributes.items():
            return waiting.pop(place)
    raise _error(end, label, "has no start tag")


def _inherited(tag: _Tag, declaring: dict[int, _Tag]) -> str:
    """The declarations that a tag needs from open ones, which flattening would take from it."""
    prefixes = {prefix_of(tag.found["name"]), *filter(None, map(prefix_of, tag.attributes))}
    needed = {f"xmlns:{p}" if p else "xmlns" for p in prefixes} - tag.attributes.keys()
    written = {
        found[1]: found[0]
        for outer in declaring.values()
        for found in _ATTRIBUTE.finditer(outer.found["rest"])
        if found[1] in needed
    }
    return "".join(f" {declaration}" for declaration in written.values())


def _error(tag: _Tag, label: str, cause: str) -> DocumentError:
    line = tag.found.string.count("\n", 0, tag.found.start()) + 1
    return DocumentError(f"{label}, line {line}: {tag.found[0]} {cause}")


def _prolog_end(text: str) -> int:
    return found.end() if (found := _PROLOG.match(text)) else 0


def _has_root(text: str, tags: list[_Tag]) -> bool:
    return (
        bool(tags)
        and (tags[0].partner or 0) == len(tags) - 1
        and not text[_prolog_end(text) : tags[0].found.start()].strip()
        and _EPILOG.fullmatch(text, tags[-1].found.end()) is not None
    )


def _with_root(text: str) -> str:
    """The line ends with which a file begins and ends are not part of its text."""
    body = text[_prolog_end(text) :].lstrip("\r\n")
    prolog = text[: len(text) - len(body)]
    body = body.rstrip("\r\n")
    return f"{prolog}<{SYNTHETIC_ROOT}>{body}</{SYNTHETIC_ROOT}>"


def _flattened(text: str, tags: list[_Tag]) -> str:
    chunks = []
    done = 0
    for tag in tags[1:-1]:
        found = tag.found
        chunks.append(text[done : found.start()])
        if found["end"]:
            chunks.append("<end" + "\n" * found[0].count("\n") + "/>")
        else:
            chunks.append(f"<{found['name']}{tag.inherited}{found['rest']}/>")
        done = found.end()
    return "".join(chunks) + text[done:]
