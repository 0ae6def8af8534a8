"""A small sample of a text's wording (a bottom-k MinHash), to tell how much two texts share."""

from collections.abc import Iterable
from zlib import crc32

SIZE = 64
_RUN = 3
"""How many words are hashed together."""
_SAMPLED_CHARS = 8000
"""From each end of the text, so that a long one costs no more than a short one."""


def sketch_of(texts: Iterable[str]) -> tuple[int, ...]:
    """The lowest hashes of the runs of words near the beginning and the end of a text."""
    text = " ".join(texts)
    if len(text) > 2 * _SAMPLED_CHARS:
        text = f"{text[:_SAMPLED_CHARS]} {text[-_SAMPLED_CHARS:]}"
    words = text.encode(errors="replace").split()
    starts = range(max(len(words) - _RUN, 0) + 1) if words else ()
    hashes = {crc32(b" ".join(words[start : start + _RUN])) for start in starts}
    return tuple(sorted(hashes)[:SIZE])


def shared_fraction(one: tuple[int, ...], other: tuple[int, ...]) -> float:
    """An estimate of how much of the longer text's wording the shorter has too, from 0 to 1."""
    if not one or not other:
        return 0.0
    # A full sketch says nothing about the hashes above its last.
    limit = min((each[-1] for each in (one, other) if len(each) == SIZE), default=1 << 32)
    ours = {value for value in one if value <= limit}
    theirs = {value for value in other if value <= limit}
    return len(ours & theirs) / max(len(ours), len(theirs))
