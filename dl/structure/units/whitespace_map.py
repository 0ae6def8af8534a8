"""Where a text has anything but white space: a byte for each character, which is quick to ask."""

from collections.abc import Iterable

_WIDE_SPACES = [chr(code) for code in range(0x80, 0x3001) if chr(code).isspace()]
_SHAPES = bytes(ord(" " if chr(code).isspace() else "x") for code in range(256))


class WhitespaceMap:
    def __init__(self, text: str, blanked: Iterable[tuple[int, int]] = ()) -> None:
        for space in () if text.isascii() else _WIDE_SPACES:
            text = text.replace(space, " ")
        self._shapes = shapes = bytearray(text.encode("ascii", "replace").translate(_SHAPES))
        done = 0
        for start, end in sorted(blanked):
            if end > done:
                start = max(start, done)
                done = end
                shapes[start:end] = b" " * (end - start)

    def first(self, start: int, end: int) -> int | None:
        found = self._shapes.find(b"x", start, end)
        return None if found < 0 else found

    def words(self, start: int, end: int) -> int:
        return self._shapes.count(b" x", start, end) + self._shapes.startswith(b"x", start, end)
