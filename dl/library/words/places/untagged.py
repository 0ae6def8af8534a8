"""Whether an untagged word that is spelt like a place is one, or a person or a common word."""

import re
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence

from dl.language.name_cues import CONTEXT_WORDS, PERSON, PLACE, cue_of
from dl.language.words import Form
from dl.library.context import LibraryContext
from dl.library.search.analyses import form_rows
from dl.library.search.tokenized_text import TokenizedText
from dl.library.words.name_spotting import NameOccurrence, NameSpotter
from dl.model.words import Subject

Name = NameOccurrence[Subject]
_REACH = 3000  # in words
_CLEAR_LEAD = 2
_MIN_PERSON_SHARE = 0.2
_OPENS_A_SENTENCE = re.compile('[.!?:;\n“‘"(·\u0387\x01]')
_ENDS_A_CLAUSE = re.compile("[.!?:;·\u0387]")


def likely_places(
    library: LibraryContext, spotter: NameSpotter, names: Sequence[Name]
) -> Iterator[tuple[Name, bool]]:
    """Yield the names that may be places', each with whether that is doubtful.

    What the text shows of a name in one sentence counts for its occurrences nearby too.
    """
    names = [name for name in names if not _is_a_common_word(library, spotter, name)]
    cues = [_cue(spotter.tokenized, name) for name in names]
    cued = defaultdict(list)
    for name, cue in zip(names, cues, strict=True):
        cued[name.meanings[0], cue].append(name.first)
    for name, cue in zip(names, cues, strict=True):
        as_person, as_place, as_either = (
            _count_near(cued[name.meanings[0], kind], name.first) for kind in (PERSON, PLACE, "")
        )
        # A poet's "sons of Troy" says little about the many other mentions of Troy.
        is_often_a_person = as_person >= _MIN_PERSON_SHARE * (as_person + as_place + as_either)
        is_a_person = is_often_a_person and as_person > _CLEAR_LEAD * as_place
        if cue == PLACE:
            yield name, is_a_person
        elif not is_a_person:
            may_be_common = not as_place and _may_open_a_speech(library, spotter, name)
            may_be_a_person = cue == PERSON or is_often_a_person or as_person > as_place
            yield name, may_be_a_person or may_be_common


def _count_near(positions: list[int], position: int) -> int:
    return bisect_right(positions, position + _REACH) - bisect_left(positions, position - _REACH)


def _cue(tokenized: TokenizedText, name: Name) -> str:
    if name.first < name.last:
        return PLACE  # the "Red Sea" is nobody
    start = name.first
    while start > max(name.first - CONTEXT_WORDS, 0):
        if _ENDS_A_CLAUSE.search(tokenized.before(start)):
            break
        start -= 1
    end = name.first
    while end < min(name.first + 3, len(tokenized.numbers) - 1):
        if _ENDS_A_CLAUSE.search(tokenized.before(end + 1)):
            break
        end += 1
    words = tokenized.between(start, end).split()
    at = name.first - start
    return cue_of(words[:at], words[at + 1 :], _form(tokenized, name).language)


def _is_a_common_word(library: LibraryContext, spotter: NameSpotter, name: Name) -> bool:
    """Whether a match has a capital only because it opens a sentence, as "On" and "Sin" may."""
    if name.first < name.last:
        return False
    text = _form(spotter.tokenized, name).text
    if text[0].islower() or len(text) < 2:
        return True
    is_first = not name.first or _OPENS_A_SENTENCE.search(spotter.tokenized.before(name.first))
    return bool(is_first or text.isupper()) and _is_also_written_small(library, spotter, name)


def _may_open_a_speech(library: LibraryContext, spotter: NameSpotter, name: Name) -> bool:
    """Texts without quotation marks begin a speech with a comma and a capital: "he said, Put"."""
    tokenized = spotter.tokenized
    if not name.first or "," not in tokenized.before(name.first):
        return False
    is_in_a_list = tokenized.between(name.first - 1, name.first - 1)[0].isupper()
    return not is_in_a_list and _is_also_written_small(library, spotter, name)


def _is_also_written_small(library: LibraryContext, spotter: NameSpotter, name: Name) -> bool:
    language, text = _form(spotter.tokenized, name)
    lemmas = spotter.lemmas[int(spotter.tokenized.numbers[name.first])]
    if not any(map(str.islower, lemmas[:1])):
        return False
    return bool(form_rows(library, [Form(language, text.lower())])[0].id)


def _form(tokenized: TokenizedText, name: Name) -> Form:
    return tokenized.form(int(tokenized.numbers[name.first]))
