"""The characters of an XML file, whatever encoding it was saved in or claims."""

import codecs
import re

from dl.model.errors import DocumentError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARED = re.compile(rb"""\s*<\?xml[^>]*?encoding\s*=\s*["']([\w.:-]+)["']""")
_DECLARATION = re.compile(r"\A[\s\ufeff]*<\?xml\s[^>]*\?>")
_UTF8_SEQUENCE = re.compile(rb"[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}")


def decode_xml(data: bytes, name: str, warnings: list[str]) -> str:
    """The file's text without its XML declaration. Lines keep their numbers."""
    text = _decode(data, name, warnings)
    return _DECLARATION.sub(lambda found: "\n" * found.group().count("\n"), text, count=1)


def is_plain_utf8(data: bytes) -> bool:
    """Whether any XML parser reads these bytes rightly, as UTF-8, just as they are."""
    data = data.removeprefix(codecs.BOM_UTF8)
    declared = _DECLARED.match(data)
    if declared and declared.group(1).lower() != b"utf-8":
        return False
    return data.startswith(b"<") and not _wide_encoding(data) and _is_utf8(data)


def _decode(data: bytes, name: str, warnings: list[str]) -> str:
    if wide := _wide_encoding(data):
        return _decode_as(data, wide, name)
    if data.startswith(codecs.BOM_UTF8):
        return _decode_as(data, "utf-8-sig", name)
    declared = _declared_encoding(data, name)
    if declared.startswith("utf") or declared == "ascii":
        return _decode_unmarked(data, name, warnings)
    if not data.isascii() and _is_utf8(data):
        # Legacy text is valid UTF-8 by chance almost never; a re-saved file is so always.
        warnings.append(f"{name} declares {declared} but is UTF-8, and was read as UTF-8")
        return data.decode()
    if declared in ("iso8859-1", "cp1252"):
        return _western(data)
    return _decode_as(data, declared, name)


def _decode_unmarked(data: bytes, name: str, warnings: list[str]) -> str:
    if _is_utf8(data) or _UTF8_SEQUENCE.search(data):
        return _decode_as(data, "utf-8", name)
    if re.search(rb"[\x80-\xff]{4}", data):
        # Whole words of high bytes are Greek, Cyrillic or Hebrew, in a code page we cannot tell.
        return _decode_as(data, "utf-8", name)
    warnings.append(
        f"{name} is not UTF-8 and declares no other encoding; it was read as Windows-1252"
    )
    return _western(data)


def _western(data: bytes) -> str:
    """Windows-1252, which is also what files that say Latin-1 really hold."""
    try:
        return data.decode("cp1252")
    except UnicodeDecodeError:
        return data.decode("latin-1")


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    if len(data) > 1 and data[:2].count(0) == 1:
        return "utf-16-be" if data[0] == 0 else "utf-16-le"
    return None


def _declared_encoding(data: bytes, name: str) -> str:
    declared = _DECLARED.match(data)
    label = declared.group(1).decode() if declared else "utf-8"
    try:
        b" ".decode(label, "ignore")  # codecs that are not text encodings fail here
    except (LookupError, UnicodeError):
        raise DocumentError(f"{name}: the declared encoding {label!r} is unknown") from None
    return codecs.lookup(label).name


def _is_utf8(data: bytes) -> bool:
    try:
        data.decode()
    except UnicodeDecodeError:
        return False
    return True


def _decode_as(data: bytes, encoding: str, name: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise DocumentError(
            f"{name}, line {line}: byte 0x{data[error.start]:02X} is not valid {encoding.upper()};"
            " save the file as UTF-8, or name its encoding in the XML declaration"
        ) from None
