"""Decoding users' files: the one place that decides which encoding some bytes are in.

A byte-order mark always decides. Without one a file should be UTF-8, unless it is XML and declares
another encoding. XML and tables that are neither are read as Windows-1252, with a warning.
"""

import codecs
import re

from dl.model.errors import DocumentError
from dl.model.severity import Info

# UTF-32 comes first, as its little-endian mark begins with that of UTF-16.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_DECLARED_ENCODING = re.compile(rb"""\s*<\?xml\s[^>]*?encoding\s*=\s*["']([\w.:-]+)["']""")
_DECLARATION_OR_MARK = re.compile(r"\A(?:[\s\ufeff]*<\?xml\s[^>]*\?>|\ufeff)")
_UTF8_SEQUENCE = re.compile(rb"[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}")
_NON_LATIN_WORD = re.compile(rb"[\x80-\xff]{4}")
# Python's own codec refuses the five bytes that Windows-1252 leaves unassigned.
_WINDOWS_1252 = "".join(
    bytes([code]).decode("cp1252", "ignore") or chr(code) for code in range(256)
)


class DecodingError(ValueError):
    """Bytes are not text. The message gives the cause, and the caller adds the file's name."""

    def __init__(self, message: str, line: int = 1) -> None:
        super().__init__(message)
        self.line = line


def decode_text(data: bytes, warnings: list[str] | None = None) -> str:
    """Return the text of a file that cannot declare its encoding, with Unix line ends.

    It may be Windows-1252 only if there is a list of `warnings` to say so in.
    """
    encoding = _marked_encoding(data)
    if not encoding and _unmarked_utf16(data):
        raise DecodingError("it is not text, or is UTF-16 without a mark; save it as UTF-8")
    if not encoding and warnings is not None and _looks_like_windows_1252(data):
        warnings.append("it is not UTF-8, and was read as Windows-1252")
        data = _decode_windows_1252(data).encode()
    encoding = encoding or "utf-8"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = _line_number(data, error.start, encoding)
        message = f"line {line} is not {encoding.upper()}; save the file as UTF-8"
        raise DecodingError(message, line) from None
    return text.removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n")


def decode_xml(data: bytes, name: str, warnings: list[str] | None) -> str:
    """Return the text of an XML file, without its declaration. Raises DocumentError.

    A file that is not UTF-8 and declares nothing else is read as Windows-1252, with a warning.
    A caller that cannot pass a warning on gives None for `warnings`, and such a file is refused.
    """
    encoding = _xml_encoding(data, name, warnings)
    if encoding in ("iso8859-1", "cp1252"):  # editors that say Latin-1 write Windows-1252
        return strip_xml_declaration(_decode_windows_1252(data))
    try:
        return strip_xml_declaration(data.decode(encoding))
    except UnicodeDecodeError as error:
        raise DocumentError(
            f"{name}, line {_line_number(data, error.start, encoding)}:"
            f" byte 0x{data[error.start]:02X} is not valid {encoding.upper()};"
            " save the file as UTF-8, or name its encoding in the XML declaration"
        ) from None


def strip_xml_declaration(text: str) -> str:
    """Remove the byte-order mark and the XML declaration. Lines keep their numbers."""
    return _DECLARATION_OR_MARK.sub(lambda match: "\n" * match[0].count("\n"), text, count=1)


def is_plain_utf8(data: bytes) -> bool:
    """Whether any XML parser reads these bytes rightly, as UTF-8, just as they are."""
    data = data.removeprefix(codecs.BOM_UTF8)
    declared = _DECLARED_ENCODING.match(data)
    if declared and declared[1].lower() != b"utf-8":
        return False
    return data.startswith(b"<") and not _unmarked_utf16(data) and _is_utf8(data)


def _xml_encoding(data: bytes, name: str, warnings: list[str] | None) -> str:
    if encoding := _marked_encoding(data) or _unmarked_utf16(data):
        return encoding
    declared = _declared_encoding(data, name)
    # A declaration that could be read byte by byte is not in UTF-16 or UTF-32, whatever it says.
    if declared.startswith(("utf-8", "utf-16", "utf-32", "ascii")):
        if warnings is None or not _looks_like_windows_1252(data):
            return "utf-8"
        warnings.append(
            f"{name} is not UTF-8 and declares no other encoding; it was read as Windows-1252"
        )
        return "cp1252"
    if not data.isascii() and _is_utf8(data):
        # Text in a legacy encoding is almost never valid UTF-8. A file that was saved again is.
        if warnings is not None:
            warnings.append(Info(f"{name} declares {declared} but is UTF-8, and was read as UTF-8"))
        return "utf-8"
    return declared


def _marked_encoding(data: bytes) -> str | None:
    return next((encoding for mark, encoding in _BYTE_ORDER_MARKS if data.startswith(mark)), None)


def _unmarked_utf16(data: bytes) -> str | None:
    """The kind of UTF-16 in which the first two bytes would be an ASCII character, if any."""
    if len(data) > 1 and data[:2].count(0) == 1:
        return "utf-16-be" if data[0] == 0 else "utf-16-le"
    return None


def _declared_encoding(data: bytes, name: str) -> str:
    declared = _DECLARED_ENCODING.match(data)
    label = declared[1].decode() if declared else "utf-8"
    try:
        b" ".decode(label, "ignore")  # codecs that are not text encodings fail here
    except (LookupError, UnicodeError):
        raise DocumentError(f"{name}: the declared encoding {label!r} is unknown") from None
    return codecs.lookup(label).name


def _looks_like_windows_1252(data: bytes) -> bool:
    """False for UTF-8, even damaged, and for Greek, Cyrillic or Hebrew in an unknown code page."""
    return not (_is_utf8(data) or _UTF8_SEQUENCE.search(data) or _NON_LATIN_WORD.search(data))


def _decode_windows_1252(data: bytes) -> str:
    return codecs.charmap_decode(data, "strict", _WINDOWS_1252)[0]


def _is_utf8(data: bytes) -> bool:
    try:
        data.decode()
    except UnicodeDecodeError:
        return False
    return True


def _line_number(data: bytes, offset: int, encoding: str) -> int:
    return data[:offset].decode(encoding, "replace").count("\n") + 1
