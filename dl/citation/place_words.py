"""The vocabulary of places, as `corpus/places.toml` gives it: "chapter", "fin.", "praef."."""

import tomllib
import unicodedata
from functools import cache
from typing import NamedTuple

from dl.support.shipped import CORPUS


class UnitWord(NamedTuple):
    """What a word such as "ch." or "§" asks for."""

    name: str
    kinds: frozenset[str]
    """What editions call such a unit."""
    stand_ins: frozenset[str] = frozenset()
    """Other kinds that may answer where a version has none of `kinds`."""
    words: tuple[str, ...] = ()
    """All that people write for it."""


class PlaceWords:
    """The shipped vocabulary. Words are compared without case and accents."""

    def __init__(self) -> None:
        data = tomllib.loads((CORPUS / "places.toml").read_text("utf-8"))
        self._units: dict[str, UnitWord] = {}
        for name, entry in data["units"].items():
            kinds = frozenset(entry.get("kinds", name).split())
            stand_ins = frozenset(entry.get("stand_ins", "").split())
            words = tuple(entry["words"].split())
            self._units |= dict.fromkeys(words, UnitWord(name, kinds, stand_ins, words))
        self._closing: dict[str, str] = dict.fromkeys(data["asides"], "")
        for part, phrases in data["within"].items():
            self._closing |= dict.fromkeys(phrases, part)
        self._same_labels = [frozenset(group.split()) for group in data["same_labels"]]
        self._numbered_twice = tuple(data["numbered_twice"]["works"])
        self._numbered_once = tuple(data["numbered_twice"]["except"])

    def unit(self, word: str) -> UnitWord | None:
        """The unit that a word names, if it names one. "S." is a page, and "s." a section."""
        return self._units.get(word) or self._units.get(_folded(word))

    def any_unit(self, word: str) -> UnitWord:
        """As `unit`, but an unknown word names a unit that only some editions have, as "card"."""
        return self.unit(word) or UnitWord(word.lower(), frozenset([word.lower()]))

    def closing(self, phrase: str) -> str | None:
        """ "end" for "ad fin", "" for an aside such as "al", and None for any other phrase."""
        return self._closing.get(_folded(phrase))

    def is_label(self, word: str) -> bool:
        """Whether a word is a usual label of a unit without a number, as "praef" is."""
        return self.are_same_label(word, word)

    def are_same_label(self, typed: str, label: str) -> bool:
        """Whether two words label the same kind of unit, as "prooem" and "pr" do."""
        pair = {_folded(typed), _folded(label)}
        return any(pair <= group for group in self._same_labels)

    def is_numbered_twice(self, work: str) -> bool:
        """Whether a work is known to have both chapters and sections that run through them."""
        return work.startswith(self._numbered_twice) and not work.startswith(self._numbered_once)


@cache
def place_words() -> PlaceWords:
    """The vocabulary, read on first use."""
    return PlaceWords()


def _folded(word: str) -> str:
    if word.isascii():
        return word.lower()
    letters = unicodedata.normalize("NFD", word.lower())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))
