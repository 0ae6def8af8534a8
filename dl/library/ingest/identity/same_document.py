"""Comparing two documents by their fingerprints: is one a revision of the other?"""

from difflib import SequenceMatcher

from dl.library.ingest.identity.sketch import SIZE, shared_fraction
from dl.model.identity import Fingerprint

_REVISED = 0.25
"""A revision keeps at least this much of the wording. Two translations share less."""
_RETOUCHED = 0.8
_ALIKE_NAMES = 0.7


def shared_wording(old: Fingerprint, new: Fingerprint) -> float:
    return shared_fraction(old.sketch, new.sketch)


def is_retouched(old: Fingerprint, new: Fingerprint) -> bool:
    """Whether the two have the same top-level units, and nearly the same words."""
    is_alike = old.sketch == new.sketch or shared_wording(old, new) >= _RETOUCHED
    return is_alike and old.labels == new.labels


def is_same_at_same_path(old: Fingerprint, new: Fingerprint, claims_same_work: bool) -> bool:
    """Whether an overwritten file may still hold the same text, however heavily it is revised."""
    if claims_same_work or not old.sketch or shared_wording(old, new) >= _REVISED:
        return True
    return _has_alike_names(old, new) and _is_too_short_to_judge(old, new)


def is_same_at_other_path(old: Fingerprint, new: Fingerprint, claims_same_ids: bool) -> bool:
    """Whether a file is a stored text that was moved, and perhaps corrected too."""
    if has_other_language(old, new) or old.units.isdisjoint(new.units):
        return False
    shared = shared_wording(old, new)
    if claims_same_ids:
        return shared >= _REVISED or _is_too_short_to_judge(old, new)
    if old.declares_id and new.declares_id and old.title != new.title:
        return False  # two inscriptions may have one wording
    return shared >= (_REVISED if _has_alike_names(old, new) else _RETOUCHED)


def is_unrelated(holder: Fingerprint, new: Fingerprint) -> bool:
    """Whether all else denies that two files with one URN are one text, or volumes of one."""
    if holder.is_piece or new.is_piece or not holder.sketch or not new.sketch:
        return False
    if holder.title == new.title or shared_wording(holder, new) >= _RETOUCHED:
        return False
    if not _are_alike(holder.author, new.author):
        return True
    return not holder.units.isdisjoint(new.units) and shared_wording(holder, new) < _REVISED


def has_other_language(old: Fingerprint, new: Fingerprint) -> bool:
    """A language that is only guessed may be wrong for a short text, and so does not count."""
    return old.states_language and new.states_language and old.language != new.language


def _is_too_short_to_judge(old: Fingerprint, new: Fingerprint) -> bool:
    return min(len(old.sketch), len(new.sketch)) < SIZE // 4


def _has_alike_names(old: Fingerprint, new: Fingerprint) -> bool:
    return _are_alike(old.title, new.title) and _are_alike(old.author, new.author)


def _are_alike(name: str, other: str) -> bool:
    """Whether one name could be a correction or a fuller form of the other."""
    name = name.casefold()
    other = other.casefold()
    if name in other or other in name:
        return True
    return SequenceMatcher(None, name, other).ratio() >= _ALIKE_NAMES
