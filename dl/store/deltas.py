"""What turns one state of an XML document into another.

A delta is the SHA-256 of its result, and then a JSON array, deflated. Each item is new text, or
the start and the end of a stretch of the old text, in code points.
"""

import hashlib
import json
import zlib

from dl.model.errors import LibraryError

_DIGEST = 32
_WORTH_SEEKING = 12  # characters


def delta(old: bytes, new: bytes) -> bytes:
    """Linear in the documents, and about as large as what differs."""
    source = old.decode()
    items = list[str | list[int]]()
    at = 0
    places = _places(source)
    for piece in _pieces(new.decode()):
        start = at if source.startswith(piece, at) else places.get(piece)
        last = items[-1] if items else None
        if start is None:
            items.append(piece)
            continue
        at = start + len(piece)
        if isinstance(last, list) and last[1] == start:
            last[1] = at
        else:
            items.append([start, at])
    return hashlib.sha256(new).digest() + zlib.compress(json.dumps(items).encode())


def _pieces(text: str) -> list[str]:
    first, *others = text.split("<")
    return [first, *(f"<{piece}" for piece in others)]


def _places(text: str) -> dict[str, int]:
    places = dict[str, int]()
    at = 0
    for piece in _pieces(text):
        if len(piece) >= _WORTH_SEEKING:
            places.setdefault(piece, at)
        at += len(piece)
    return places


def applied(old: bytes, change: bytes) -> bytes:
    try:
        source = old.decode()
        items = json.loads(zlib.decompress(change[_DIGEST:]))
        new = "".join(i if isinstance(i, str) else source[i[0] : i[1]] for i in items).encode()
    except (zlib.error, ValueError):
        new = b""
    if hashlib.sha256(new).digest() != change[:_DIGEST]:
        raise LibraryError("the history of edits is damaged; take the library from a backup")
    return new
