"""Finding and counting words quickly, in a map that has one byte for each character of a text."""

from collections.abc import Iterable

_WIDE_SPACES = [chr(code) for code in range(0x80, 0x3001) if chr(code).isspace()]
_TO_SPACE_OR_X = bytes(ord(" " if chr(code).isspace() else "x") for code in range(256))


class WhitespaceMap:
    """A text as spaces and `x`s: "Sing, muse" is "xxxxx xxxx". `blanked` spans become spaces."""

    def __init__(self, text: str, blanked: Iterable[tuple[int, int]] = ()) -> None:
        if not text.isascii():
            for space in _WIDE_SPACES:
                text = text.replace(space, " ")
        self._map = bytearray(text.encode("ascii", "replace").translate(_TO_SPACE_OR_X))
        blanked_until = 0
        for start, end in sorted(blanked):
            if end > blanked_until:
                start = max(start, blanked_until)
                blanked_until = end
                self._map[start:end] = b" " * (end - start)

    def first_nonspace(self, start: int, end: int) -> int | None:
        offset = self._map.find(b"x", start, end)
        return None if offset < 0 else offset

    def word_count(self, start: int, end: int) -> int:
        starts_in_word = self._map.startswith(b"x", start, end)
        return self._map.count(b" x", start, end) + int(starts_in_word)
