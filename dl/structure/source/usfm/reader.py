"""Parsing a USFM file, marker by marker."""

import codecs
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from dl.model.errors import DocumentError
from dl.structure.source.entities import MAX_DEPTH
from dl.structure.source.usfm import markers
from dl.structure.source.usfm.usx_builder import Element, UsxBuilder
from dl.support.decoding import DecodingError, decode_text

USFM_SUFFIXES = (".usfm", ".sfm")

_MARKER = re.compile(r"\\(?:(\*)|\+?([A-Za-z][A-Za-z0-9_]*(?:-[A-Za-z0-9]+)*)(\*)?|[\\|~/])")
_ESCAPE_OR_SPECIAL = re.compile(r"\\[\\|~/]|~")
_OPTIONAL_BREAK = re.compile(r"(?<![:\\])//")
_WHITE_SPACE = re.compile(r"[ \t\n]+")
_NUMBER = re.compile(r"\s*(\d+(?:[a-z]\b)?(?:\u200f?[-,]\d+(?:[a-z]\b)?)*)\u200f?\s*")
_FORBIDDEN_IN_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_DECLARED_ENCODING = re.compile(rb"\\ide[ \t]+([\w-]+)")
_MAX_WARNINGS = 5
# Markers that USX writes as an attribute of the element just before them.
_AS_ATTRIBUTES = {
    "ca": ("chapter", "altnumber"),
    "cp": ("chapter", "pubnumber"),
    "va": ("verse", "altnumber"),
    "vp": ("verse", "pubnumber"),
    "cat": ("note sidebar", "category"),
}


class _Marker(NamedTuple):
    """A marker, and the text up to the next one."""

    name: str
    """Empty for the `\\*` that ends a milestone."""
    is_end: bool
    text: str
    position: int


def is_usfm(path: Path, data: bytes) -> bool:
    """Whether a file is USFM, by its name or by its first marker."""
    start = data[:64].removeprefix(codecs.BOM_UTF8).lstrip()
    return start.startswith(b"\\id ") or path.suffix.lower() in USFM_SUFFIXES


def read_usfm(data: bytes, name: str, warnings: list[str]) -> Element:
    """Return the root of the USX for one book. Raises DocumentError."""
    return _Parser(_decoded(data, name), name, warnings).parse()


def _decoded(data: bytes, name: str) -> str:
    """The file's text: Unicode, or else in the encoding that `\\ide` names."""
    try:
        return decode_text(data)
    except DecodingError as error:
        declared = _DECLARED_ENCODING.search(data)
        encoding = declared[1].decode().lower().replace("cp-", "cp") if declared else "utf-8"
        try:
            return decode_text(data.decode(encoding).encode())
        except (LookupError, ValueError):
            raise DocumentError(f"{name}: {error}") from None


def _markers_in(text: str) -> Iterator[_Marker]:
    matches = [match for match in _MARKER.finditer(text) if match.lastindex]  # not the escapes
    ends = [*(match.start() for match in matches), len(text)][1:]
    for match, end in zip(matches, ends, strict=True):
        is_end = bool(match[1] or match[3])
        following = text[match.end() : end]
        if not is_end and following.startswith("\u00a0"):  # typed for the space that ends a marker
            following = f" {following[1:]}"
        yield _Marker(match[2] or "", is_end, following, match.start())


class _Parser:
    """Reads the markers of one file. Faults that lose no text are mended, with a warning."""

    def __init__(self, text: str, name: str, warnings: list[str]) -> None:
        self._text = text
        self._name = name
        self._warnings = warnings
        self._faults: list[tuple[int, str]] = []
        self._pending = list(_markers_in(text))[::-1]
        self._ended = {marker.name for marker in self._pending if marker.is_end}
        self._just_started: Element | None = None
        """The chapter, verse, note or sidebar that has no content yet."""

    def parse(self) -> Element:
        if forbidden := _FORBIDDEN_IN_XML.search(self._text):
            code = ord(forbidden.group())
            raise self._error(forbidden.start(), f"the character U+{code:04X} is not text")
        self._usx = self._identify()
        while self._pending:
            marker = self._pending.pop()
            if marker.is_end:
                self._end(marker)
            elif not self._read_as_attribute(marker):
                self._start(marker)
            if len(self._usx.open) > MAX_DEPTH:
                raise self._error(marker.position, f"markers nest more than {MAX_DEPTH} deep")
        self._end_open_note(len(self._text.rstrip()))
        self._report_faults()
        return self._usx.finish()

    def _identify(self) -> UsxBuilder:
        first = self._pending.pop() if self._pending else _Marker("", False, "", 0)
        code, _, description = _WHITE_SPACE.sub(" ", first.text).strip().partition(" ")
        if first.name != "id" or not code or self._text[: first.position].strip():
            cause = "USFM must begin with \\id and a book's code, as in \\id GEN"
            raise self._error(first.position, cause)
        return UsxBuilder(code.upper(), description)

    def _start(self, marker: _Marker) -> None:
        self._just_started = None
        kind = markers.without_level(marker.name)
        if kind in markers.CHARACTERS:
            self._start_character(marker, kind)
        elif kind in markers.NOTES:
            self._start_note(marker)
        elif kind in ("c", "v"):
            self._start_numbered(marker)
        elif kind.endswith(("-s", "-e")) or self._is_next_end(""):
            self._add_milestone(marker)
        elif kind in markers.BLOCKS:
            self._start_block(marker, kind)
        elif kind == "id":
            raise self._error(marker.position, "a second book begins; give each book its own file")
        else:
            self._start_unknown(marker)

    def _start_numbered(self, marker: _Marker) -> None:
        number = _NUMBER.match(marker.text)
        if not number:
            raise self._error(marker.position, f"\\{marker.name} has no number")
        self._end_open_note(marker.position)
        start = self._usx.start_chapter if marker.name == "c" else self._usx.start_verse
        self._just_started = start(number[1].replace("\u200f", ""))
        self._add_text(marker.text[number.end() :])

    def _start_block(self, marker: _Marker, kind: str) -> None:
        self._end_open_note(marker.position)
        text = marker.text
        if kind == "usfm":
            self._usx.root.set("version", text.strip())
            return
        if kind == "tr":
            self._usx.start_row()
        elif kind in markers.CELL_ALIGNMENTS:
            row = self._usx.innermost("row")
            self._usx.end_inside(self._usx.start_row() if row is None else row)
            self._usx.start("cell", style=marker.name, align=markers.CELL_ALIGNMENTS[kind])
        elif kind in ("esb", "esbe"):
            if (sidebar := self._usx.innermost("sidebar")) is not None:
                self._usx.end(sidebar)
            if kind == "esb":
                self._just_started = self._usx.start_block("sidebar", style="esb")
        elif kind == "periph":
            title, _, text = text.partition("\n")
            title, attributes = markers.split_attributes(kind, title)
            self._usx.end_inside(self._usx.root)
            self._usx.start_block("periph", alt=title.strip()).attrib.update(attributes)
        else:
            self._usx.start_block("para", style=marker.name)
        self._add_text(text)

    def _start_note(self, marker: _Marker) -> None:
        if marker.name != "x":  # a footnote may hold a cross-reference
            self._end_open_note(marker.position)
        caller, _, text = _WHITE_SPACE.sub(" ", marker.text).lstrip(" ").partition(" ")
        self._just_started = self._usx.start("note", caller=caller, style=marker.name)
        self._add_text(text)

    def _start_character(self, marker: _Marker, kind: str) -> None:
        note = self._usx.innermost("note") if kind in markers.NOTE_PARTS else None
        if note is not None and not self._text.startswith("\\+", marker.position):
            self._usx.end_inside(note)
        text = marker.text[1:] if marker.text[:1].isspace() else marker.text
        if kind == "ref":
            self._usx.start("ref")
        else:
            self._usx.start("figure" if kind == "fig" else "char", style=marker.name)
        self._add_text(text)

    def _start_unknown(self, marker: _Marker) -> None:
        """Read a marker that USFM lacks as its use suggests. Those with z are a project's own."""
        if not marker.name.startswith("z"):
            self._faults.append((marker.position, f"\\{marker.name} is not a marker of USFM"))
        if marker.name in self._ended:
            self._start_character(marker, "")
        else:
            self._usx.add_empty("ms", style=marker.name)
            self._add_text(marker.text)

    def _add_milestone(self, marker: _Marker) -> None:
        listed = marker.text
        if self._is_next_end(""):
            text = self._pending.pop().text
        elif listed.lstrip(" ").startswith("|"):  # before USFM 3 was final, the line ended it
            listed, _, text = listed.partition("\n")
        else:
            text = listed
            listed = ""
        _, attributes = markers.split_attributes(marker.name, listed.strip())
        self._usx.add_empty("ms").attrib.update(attributes | {"style": marker.name})
        self._add_text(text)

    def _read_as_attribute(self, marker: _Marker) -> bool:
        """Read `\\vp 1b\\vp*` or the like as an attribute, and say whether it could be."""
        if self._just_started is None or marker.name not in _AS_ATTRIBUTES:
            return False
        owners, attribute = _AS_ATTRIBUTES[marker.name]
        has_end = self._is_next_end(marker.name)
        if self._just_started.tag not in owners.split() or not (has_end or marker.name == "cp"):
            return False
        self._just_started.set(attribute, marker.text.strip())
        if has_end:
            self._add_text(self._pending.pop().text.lstrip())
        return True

    def _end(self, marker: _Marker) -> None:
        for element in reversed(self._usx.open):
            if element.tag in ("char", "note", "figure", "ref") and (
                element.get("style", "ref") == marker.name
            ):
                self._usx.end(element)
                break
        else:
            if marker.name not in markers.NOTE_PARTS:
                self._faults.append((marker.position, f"\\{marker.name}* ends nothing"))
        self._add_text(marker.text)

    def _end_open_note(self, position: int) -> None:
        """End a note that lacks its end marker, so that it swallows no further verse."""
        while (note := self._usx.innermost("note")) is not None:
            style = note.get("style")
            cause = f"a note has no \\{style}*, and was ended here"
            self._faults.append((position, cause))
            self._usx.end(note)

    def _add_text(self, text: str) -> None:
        """Add the text after a marker. If an end marker follows, it may end in attributes."""
        if not text:
            return
        text = _WHITE_SPACE.sub(" ", text)
        if "|" in text and "\\|" not in text:
            element = self._usx.open[-1]
            style = element.get("style", "ref")
            if self._is_next_end(style):
                text, attributes = markers.split_attributes(style, text)
                attributes.pop("style", "")
                element.attrib.update(attributes)
        if text.strip(" "):
            self._just_started = None
        for index, piece in enumerate(_OPTIONAL_BREAK.split(text)):
            if index:
                self._usx.add_empty("optbreak")
            self._usx.add_text(_ESCAPE_OR_SPECIAL.sub(_unescaped, piece))

    def _is_next_end(self, name: str) -> bool:
        return bool(self._pending) and self._pending[-1].is_end and self._pending[-1].name == name

    def _report_faults(self) -> None:
        for position, cause in self._faults[:_MAX_WARNINGS]:
            self._warnings.append(f"line {self._line(position)}: {cause}")
        if (more := len(self._faults) - _MAX_WARNINGS) > 0:
            self._warnings.append(f"further faults in its markers: {more}")

    def _error(self, position: int, cause: str) -> DocumentError:
        return DocumentError(f"{self._name}, line {self._line(position)}: {cause}")

    def _line(self, position: int) -> int:
        return self._text.count("\n", 0, position) + 1


def _unescaped(match: re.Match[str]) -> str:
    """The character after a backslash; for a bare tilde, a no-break space."""
    return match.group()[1:] or "\u00a0"
