"""Splits a citation, as typed or tagged, into the works that it names and their places."""

import re
import unicodedata
from dataclasses import replace
from itertools import islice

from dl.citation.identifiers import read_identifiers
from dl.citation.mention import Mention
from dl.citation.names import Names
from dl.citation.names.candidates import AUTHOR_ONLY, TITLE
from dl.citation.names.longest_match import NameMatch, longest_name
from dl.citation.names.normalise import WORD, name_key
from dl.citation.names.preference import style_of
from dl.citation.names.suggestions import unknown_name_error
from dl.citation.place_tokens import DASHES, FOLLOWING, is_place_word
from dl.citation.versions import Prefix, read_prefix, with_versions
from dl.language.numerals import from_roman
from dl.model.errors import RequestError

__all__ = ["Mention", "split_mentions"]

LONGEST_CITATION = 1000

_OSIS_WORK = re.compile(r"(?<![^\s-])([A-Za-z]\w*(?:\.[A-Za-z]\w*)*):(?=[1-4]?[. ]*[A-Za-z]{2})")
_OSIS_GRAIN = re.compile(r"(?<=\d)(?:!\w+|@\w+\[[^\]]*\](?:\[\d+\])?)")
# What may stand between one citation and a name that begins the next.
_SEPARATOR = re.compile(
    rf"(?:\s*(?P<mark>[;,{DASHES}])\s*|\s+)(?:(?:and|&|cf\.?)\s+)?(?=(?:\d\.?\s?)?[^\W\d_])"
)
_VERSE_LIST = re.compile(rf"(?!1 ?,)[\d, {DASHES}]+")
_INITIAL_AND_NUMBER = re.compile(r"[^\W\d]\W*\d+")
_FIRST_WORD = re.compile(r"[\s.,:]*(\w*)")


def split_mentions(text: str, names: Names) -> list[Mention]:
    """Return one mention for each work named: two for "Matt 5:7; Luke 6:36".

    Raises RequestError for a malformed citation, and NotFoundError for an unknown name.
    """
    text = _cleaned(text)
    if identified := read_identifiers(text, names):
        return identified
    prefix = read_prefix(text, names)
    text = _without_osis_extras(prefix.rest, names)
    named = _first_name(text, prefix, names)
    held = tuple(names.works_in(prefix.version)) if prefix.version else ()
    if held and not _begins_with_name(text, named, held, names):
        return [Mention(held, text, prefix.version, prefix.word)]
    if named is None or _lacks_title(named, text):
        raise unknown_name_error(text or prefix.word, names)
    return with_versions(_read_mentions(text, named, names), prefix, names)


def _first_name(text: str, prefix: Prefix, names: Names) -> NameMatch | None:
    named = longest_name(text, 0, names)
    if prefix.tradition is None:
        return named
    for word in islice(WORD.finditer(text), 2):
        if book := prefix.tradition.books.get(name_key(text[: word.end()])):
            return NameMatch(word.end(), TITLE, (book,))
    if named and (books := tuple(id for id in named.works if style_of(id, names) == "bible")):
        return named._replace(works=books)
    return None


def _begins_with_name(
    text: str, named: NameMatch | None, held: tuple[str, ...], names: Names
) -> bool:
    """Whether a work's name, and not just a place, follows the id of a version that has `held`."""
    if len(held) > 1:
        return bool(text)
    # After the id of a play, "Act 3" is not the Acts of the Apostles.
    return named is not None and (held[0] in named.works or style_of(held[0], names) == "bible")


def _read_mentions(text: str, named: NameMatch | None, names: Names) -> list[Mention]:
    """The mentions of a text that begins with the name `named`."""
    mentions: list[Mention] = []
    start = 0
    ranged = False
    while named:
        separator, following = _next_name(text, named, names)
        mention = _mention(text[: separator.start()] if separator else text, start, named, names)
        mentions.append(_range(mentions.pop(), mention) if ranged else mention)
        if separator:
            start = separator.end()
            ranged = (separator["mark"] or " ") in DASHES
        named = following
    return mentions


def _cleaned(text: str) -> str:
    if len(text) > LONGEST_CITATION:
        raise RequestError(
            f"The citation has {len(text)} characters; the most is {LONGEST_CITATION}"
        )
    if not text.isprintable():
        # Direction marks and soft hyphens come along when a citation is copied from a page.
        kept = (c for c in text if c.isspace() or unicodedata.category(c) not in ("Cc", "Cf", "Cs"))
        text = "".join(kept)
    text = " ".join(text.split())
    if not text:
        raise RequestError("The citation is empty; give a work and a place, such as Matt 5:7")
    return text[1:-1] if text[0] + text[-1] in ("()", "[]") else text


def _without_osis_extras(text: str, names: Names) -> str:
    """Drop the "KJV:" and the "!a" of "KJV:Matt.5.7!a"."""

    def unless_name(prefix: re.Match[str]) -> str:
        book = longest_name(text, prefix.end(), names)
        if book is None or style_of(book.works[0], names) != "bible":
            return prefix[0]
        whole = longest_name(text, prefix.start(), names)
        return prefix[0] if whole and whole.end >= book.end else ""

    return _OSIS_GRAIN.sub("", _OSIS_WORK.sub(unless_name, text))


def _first_word(text: str, position: int) -> str:
    found = _FIRST_WORD.match(text, position)
    return found[1] if found else ""


def _is_number(word: str) -> bool:
    return word[:1].isdigit() or from_roman(word) is not None


def _lacks_title(named: NameMatch, text: str) -> bool:
    """Whether an author of many works is followed by a title that is none of them."""
    if named.rank != AUTHOR_ONLY or len(named.works) == 1:
        return False
    word = _first_word(text, named.end)
    return not named.works or not (not word or _is_number(word) or is_place_word(word))


def _next_name(
    text: str, named: NameMatch, names: Names
) -> tuple[re.Match[str] | None, NameMatch | None]:
    """Where the next work is named. A label may be any word, so a name needs a number after it."""
    work = names.work(named.works[0])
    in_bible = work is not None and work.style == "bible"
    for separator in _SEPARATOR.finditer(text, named.end):
        listed = separator["mark"] == ";"
        words = WORD.findall(text, named.end, separator.start())
        if not (listed or (_ends_place(words) if words else in_bible and separator["mark"])):
            continue
        following = longest_name(text, separator.end(), names, work.author if work else None)
        if following and _begins_citation(text, separator, following, in_bible):
            return separator, following
        if listed and in_bible and _is_unknown_word(text, separator.end()):
            raise unknown_name_error(text[separator.end() :], names)
    return None, None


def _ends_place(words: list[str]) -> bool:
    """Whether these words end in a number, as "7", "7a" and "vii ff" do."""
    suffixed = len(words) > 1 and (len(words[-1]) == 1 or words[-1].lower() in FOLLOWING)
    return _is_number(words[-1]) or (suffixed and _is_number(words[-2]))


def _begins_citation(text: str, separator: re.Match[str], named: NameMatch, in_bible: bool) -> bool:
    name = text[separator.end() : named.end]
    listed = separator["mark"] == ";"
    if _lacks_title(named, text) or (name.islower() and len(name) < 3 and not in_bible):
        return False
    if not listed and _INITIAL_AND_NUMBER.fullmatch(name):
        return False  # "Rep. 327 D 5" has no speech of Demosthenes in it
    if from_roman(name) and not (listed and name.istitle() and len(name) > 1):
        return False
    if is_place_word(name) and not (in_bible and name.istitle()):
        return False
    word = _first_word(text, named.end)
    return _is_number(word) or (not word and (listed or in_bible))


def _is_unknown_word(text: str, position: int) -> bool:
    """Whether a word that can only be a misspelt book stands here."""
    word = _first_word(text, position)
    return word.isalpha() and len(word) > 1 and not _is_number(word) and not is_place_word(word)


def _mention(text: str, start: int, named: NameMatch, names: Names) -> Mention:
    rest = text[named.end :]
    # A title may end in a bracket or a mark of its own: "Iliad (Greek)", "Quo Vadis?"
    place = rest.lstrip(")]?!'’\"”").lstrip(" .,:").rstrip(" ;,")
    work = names.work(named.works[0]) if len(named.works) == 1 else None
    if work and work.single_chapter and _VERSE_LIST.fullmatch(place):
        place = place.replace(",", ";")  # "Jude 3, 5" is not German for chapter 3.
    return Mention(named.works, place, name=text[start : named.end])


def _range(first: Mention, last: Mention) -> Mention:
    works = tuple(id for id in first.works if id in last.works)
    if not works:
        raise RequestError(
            f"A range cannot run from {first.name} into {last.name}; cite each work by itself"
        )
    if not first.place or not last.place:
        raise RequestError(f"A range in {first.name} needs a place at each end")
    return replace(first, works=works, place=f"{first.place}-{last.place}")
