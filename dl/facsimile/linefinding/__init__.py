"""Finds the lines of writing on a scan, and pairs them with a transcription's lines.

Start at `pipeline`, which calls the steps in order: `deskew`, `ink`, `ornaments`, `tracks`,
`columns`, `track_filter`, `reading_order` and `outlines`. `pairing` matches the result to a text,
with the help of `line_profiles`. Lengths are in pitches: the distance between two lines.
"""

from dl.facsimile.linefinding.found_line import FoundLine
from dl.facsimile.linefinding.pairing import pair_lines
from dl.facsimile.linefinding.pipeline import find_lines

__all__ = ["FoundLine", "find_lines", "pair_lines"]
