"""Finding a passage in another witness, which spells some words otherwise and lacks others."""

from difflib import SequenceMatcher

import numpy as np

from dl.language.positions import Numbers

_LEAST_SHARE = 0.2
_LEAST_WORDS = 6
_DRIFT = 0.25
_LEAST_DRIFT = 8


def collate(passage: Numbers, text: Numbers) -> dict[int, int]:
    """Map the position of each word of a passage to its position in a text that also has it.

    Words are numbers from 1; in the text, 0 is any word that the passage lacks. The answer is
    empty where the two have no more in common than chance would give.
    """
    drift = max(round(len(passage) * _DRIFT), _LEAST_DRIFT)
    if (start := _likeliest_start(passage, text, drift)) is None:
        return {}
    low = max(start - drift, 0)
    window = text[low : max(start + len(passage) + 2 * drift, 0)]
    matcher = SequenceMatcher(None, passage.tolist(), window.tolist(), autojunk=False)
    runs = [run for run in matcher.get_matching_blocks() if run.size > 1]
    places = {own + n: low + other + n for own, other, size in runs for n in range(size)}
    needed = max(_LEAST_SHARE * len(passage), min(_LEAST_WORDS, len(passage)))
    return places if len(places) >= needed else {}


def _likeliest_start(passage: Numbers, text: Numbers, drift: int) -> int | None:
    """Where the passage most likely begins. Shared word pairs vote, and rare ones count more."""
    base = int(passage.max(initial=0)) + 1
    own, firsts = np.unique(passage[:-1] * base + passage[1:], return_index=True)
    places = np.flatnonzero((text[:-1] > 0) & (text[1:] > 0))
    pairs = text[places] * base + text[places + 1]
    is_shared = np.isin(pairs, own)
    if not is_shared.any():
        return None
    which = own.searchsorted(pairs[is_shared])
    starts = places[is_shared] - firsts[which]
    order = starts.argsort(kind="stable")
    starts = starts[order]
    votes = (1 / np.bincount(which)[which])[order]
    totals = np.concatenate([[0], votes.cumsum()])
    return int(starts[(totals[starts.searchsorted(starts + drift)] - totals[:-1]).argmax()])
