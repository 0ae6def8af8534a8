"""Deltas: compact differences between two states of an XML document, for undo and redo.

A delta is the SHA-256 of its result, and then a JSON array, deflated. Each item is new text, or
the start and the end of a stretch of the old text, in code points.
"""

import hashlib
import json
import zlib

from dl.model.errors import LibraryError

_DIGEST_BYTES = 32
_MIN_COPIED_CHARACTERS = 12  # a shorter piece takes less room as text than as a range


def delta(old: bytes, new: bytes) -> bytes:
    """The delta from `old` to `new`, made in linear time and about as large as what differs."""
    source = old.decode()
    items = list[str | list[int]]()
    position = 0
    offsets = _first_offsets(source)
    for piece in _split_at_tags(new.decode()):
        start = position if source.startswith(piece, position) else offsets.get(piece)
        last = items[-1] if items else None
        if start is None:
            items.append(piece)
            continue
        position = start + len(piece)
        if isinstance(last, list) and last[1] == start:
            last[1] = position
        else:
            items.append([start, position])
    return hashlib.sha256(new).digest() + zlib.compress(json.dumps(items).encode())


def _split_at_tags(text: str) -> list[str]:
    """The text, cut before each tag."""
    first, *others = text.split("<")
    return [first, *(f"<{piece}" for piece in others)]


def _first_offsets(text: str) -> dict[str, int]:
    """The offset at which each of the longer pieces first occurs."""
    offsets = dict[str, int]()
    position = 0
    for piece in _split_at_tags(text):
        if len(piece) >= _MIN_COPIED_CHARACTERS:
            offsets.setdefault(piece, position)
        position += len(piece)
    return offsets


def applied(old: bytes, change: bytes) -> bytes:
    """The result of applying a delta to `old`. Raises LibraryError if its hash is wrong."""
    try:
        source = old.decode()
        items = json.loads(zlib.decompress(change[_DIGEST_BYTES:]))
        new = "".join(
            item if isinstance(item, str) else source[item[0] : item[1]] for item in items
        ).encode()
    except (zlib.error, ValueError):
        new = b""
    if hashlib.sha256(new).digest() != change[:_DIGEST_BYTES]:
        raise LibraryError("the history of edits is damaged; take the library from a backup")
    return new
