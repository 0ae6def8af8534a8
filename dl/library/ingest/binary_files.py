"""Saying what a file is if it is no text at all, so that it is not blamed on its encoding."""

import codecs
import re
from pathlib import Path

_HEAD_BYTES = 1024
_UNPACK = "unpack it first"
_CONVERT = "convert it to XML first"
_KINDS = (
    (rb"PK(\x03\x04|\x05\x06)", "a ZIP archive", "give it the ending .zip"),
    (rb".{257}ustar", "a tar archive", "give it the ending .tar"),
    (rb"\x1f\x8b", "a gzip file", _UNPACK),
    (rb"BZh[1-9]", "a bzip2 file", _UNPACK),
    (rb"\xfd7zXZ\0", "an xz file", _UNPACK),
    (rb"\x28\xb5\x2f\xfd", "a Zstandard file", _UNPACK),
    (rb"7z\xbc\xaf", "a 7-Zip archive", _UNPACK),
    (rb"Rar!\x1a", "a RAR archive", _UNPACK),
    (rb"%PDF-", "a PDF file", _CONVERT),
    (rb"\{\\rtf", "an RTF document", _CONVERT),
    (rb"\xd0\xcf\x11\xe0", "a Microsoft Office file", _CONVERT),
    (rb"SQLite format 3", "an SQLite database", _CONVERT),
    (
        rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*",
        "an image",
        "it is added with the transcription that names it",
    ),
)
_ZIPPED_FORMATS = {
    ".docx": "a Word document",
    ".xlsx": "an Excel workbook",
    ".pptx": "a PowerPoint file",
    ".odt": "an OpenDocument text",
    ".ods": "an OpenDocument spreadsheet",
    ".epub": "an EPUB book",
}
_WIDE_BOMS = (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE, codecs.BOM_UTF32_BE)


def describe_binary(path: Path) -> str:
    """What a binary file is, and what to do with it; empty for a file that may be text."""
    try:
        with path.open("rb") as file:
            head = file.read(_HEAD_BYTES)
    except OSError:
        return ""  # reading it in earnest will say why
    # UTF-16 and UTF-32 are full of zeros.
    if head.startswith(_WIDE_BOMS) or head.lstrip(codecs.BOM_UTF8 + b"\0 \t\r\n")[:1] in b"<\\":
        return ""
    if head.startswith(b"PK") and (kind := _ZIPPED_FORMATS.get(path.suffix.lower())):
        return f"it is {kind}, not XML; {_CONVERT}"
    for signature, kind, advice in _KINDS:
        if re.match(signature, head, re.DOTALL):
            return f"it is {kind}, not XML; {advice}"
    return "it is a binary file, not XML" if b"\0" in head else ""
