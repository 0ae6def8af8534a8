"""Reads a version that is named beside a citation: "KJV John 3:16", "John 3:16 (KJV)"."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from dl.citation.mention import Mention
from dl.citation.names import Names, name_key
from dl.citation.names.files import Tradition
from dl.citation.names.longest_match import longest_name
from dl.citation.names.preference import style_of
from dl.citation.place_tokens import is_place_word
from dl.language.numerals import from_roman

_FIRST_WORD = re.compile(r"(?i:doi: ?|https?://(?:dx\.)?doi\.org/)?(?P<word>\S+?)[.,:]?(?: |$)")
_OSIS_PREFIX = re.compile(r"(?P<word>[A-Za-z][\w.]*):(?=[1-4]?[A-Za-z]{2})")
_LAST_WORD = re.compile(r"(?:^|[ ,]+|(?=[(\[]))[(\[]?(?P<word>[^\W\d_][^\s()\[\]]*?)\.?[)\]]?\.?$")


class Prefix(NamedTuple):
    """What a citation's first word says of the version, and the text that follows that word."""

    rest: str
    word: str = ""
    version: str | None = None
    tradition: Tradition | None = None


def read_prefix(text: str, names: Names) -> Prefix:
    """Split off the first word if it names a version, or a tradition such as "Vulg."."""
    first = _OSIS_PREFIX.match(text) or _FIRST_WORD.match(text)
    if first is None:
        return Prefix(text)
    word = first["word"].strip("()[]")
    version = names.version_named(word)
    tradition = names.data.traditions.get(name_key(word))
    if not version and not tradition:
        return Prefix(text)
    named = longest_name(text, 0, names)
    if named and named.end > first.end("word"):
        return Prefix(text)  # the word only begins a name, as in "Cicero, De Officiis"
    if named and named.end == first.end("word") and any(map(names.is_in_library, named.works)):
        return Prefix(text)  # "Hamlet" is the play in any version, even if one has that id
    return Prefix(text[first.end() :], word, version, tradition)


def with_versions(mentions: Sequence[Mention], prefix: Prefix, names: Names) -> list[Mention]:
    """Give each mention the version named after it, else after a later one, else in the prefix."""
    result = []
    version = prefix.version
    for mention in reversed(mentions):
        last = _LAST_WORD.search(mention.place)
        if last and (own := _version_after(mention, last["word"], names)):
            version = own
            mention = replace(mention, place=mention.place[: last.start()])
        if version or prefix.tradition:
            mention = replace(mention, version=version, tradition=prefix.tradition)
        result.append(mention)
    return result[::-1]


def _version_after(mention: Mention, word: str, names: Names) -> str | None:
    """The version that the last word of a place names. It may also be a label, as "preface" is."""
    if from_roman(word) or is_place_word(word):
        return None
    version = names.version_named(word)
    if style_of(mention.works[0], names) == "bible":
        is_acronym = word.isupper() and word.isalpha() and len(word) > 2
        return version or (word if is_acronym else None)
    return version if version and set(names.works_in(version)) & set(mention.works) else None
