"""The names of people and places that Lewis and Short have and Whitaker lacks.

The data gives no declension, so only the names whose ending shows it are taken.
"""

from collections.abc import Iterable, Iterator

from dl.language.latin.declensions import DECLENSIONS, declined
from dl.language.latin.lexemes import Lexeme, Stem
from dl.language.latin.paradigms import Ending, Paradigm
from dl.language.latin.spellings import latin_key

_FREQUENCY = 0.3
_SHORTEST = 4
_MAX_MEANING_CHARS = 110


def named_lexemes(known: Iterable[Lexeme], names: Iterable[tuple[str, str]]) -> list[Lexeme]:
    """A lexeme for each name, given with its meaning, that is not among the `known`."""
    taken = {latin_key(each.lemma) for each in known if each.lemma[0].isupper()}
    paradigms = {ending: _paradigm(table) for ending, table in DECLENSIONS.items()}
    return [
        lexeme
        for name, meaning in dict(reversed(list(names))).items()
        if name.isascii() and name.isalpha() and len(name) >= _SHORTEST
        if latin_key(name) not in taken
        for lexeme in _lexeme(name.replace("J", "I").replace("j", "i"), meaning, paradigms)
    ]


def _lexeme(name: str, meaning: str, paradigms: dict[str, Paradigm]) -> Iterator[Lexeme]:
    if len(meaning) > _MAX_MEANING_CHARS:
        meaning = meaning[:_MAX_MEANING_CHARS].rpartition(" ")[0] + " …"
    for ending, paradigm in paradigms.items():
        if name.endswith(ending):
            stem = Stem(name.removesuffix(ending), paradigm)
            yield Lexeme(name, "name", name, meaning, _FREQUENCY, stems=[stem])


def _paradigm(table: str) -> Paradigm:
    """A name in -us seldom has the endings of an adjective, which name a gender."""
    return tuple(
        Ending(ending, f"name, {parse}", (0.1 if parse.count(" ") > 1 else 1) / place)
        for place, (ending, parse) in enumerate(declined(table), 5)
    )
