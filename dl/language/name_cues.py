"""Tells a person's name from a place's by the words beside it: "Adam begat", "in Adam"."""

from collections.abc import Sequence
from functools import cache

from dl.language.folding import index_key
from dl.support.shipped import CORPUS
from dl.support.toml_files import parse_toml

PERSON = "person"
PLACE = "place"
CONTEXT_WORDS = 8
"""How many words before a name are worth giving to `cue_of`."""


def cue_of(before: Sequence[str], after: Sequence[str], language: str) -> str:
    """PERSON, PLACE or "" for a name, given the words of its sentence on either side."""
    if not (cues := _cues().get(language)):
        return ""
    keys = list(map(index_key, before))
    following = tuple(map(index_key, after))
    is_subject = any(following[: len(cue)] == cue for cue in cues["after_person"])
    is_subject = is_subject and not _ends_with(keys, cues["preposition"])
    # A cue holds for a whole list of names, "begat Shem, Ham, and Japheth", but a new clause may
    # look like a list: "dwelt in Gerar, and Laban said".
    for word in reversed(before):
        if _ends_with(keys, cues["before_place"]):
            return PLACE
        if _ends_with(keys, cues["before_person"]):
            return PERSON
        if is_subject or not (word[0].isupper() or _ends_with(keys, cues["passed_over"])):
            break
        keys.pop()
    return PERSON if is_subject else ""


def _ends_with(keys: list[str], phrases: set[tuple[str, ...]]) -> bool:
    return tuple(keys[-1:]) in phrases or tuple(keys[-2:]) in phrases


@cache
def _cues() -> dict[str, dict[str, set[tuple[str, ...]]]]:
    table = parse_toml((CORPUS / "name-cues.toml").read_bytes(), "name-cues.toml")
    return {
        language: {
            kind: {tuple(map(index_key, phrase.split())) for phrase in phrases}
            for kind, phrases in kinds.items()
        }
        for language, kinds in table.items()
    }
