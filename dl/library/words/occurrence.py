"""What a document says of one occurrence of a word, and the original that a number leads to."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from dl.library.context import LibraryContext
from dl.library.search.tagged_words import numbers_in
from dl.library.words.dictionary import DictionaryEntry, entries_of, located
from dl.library.words.usage import ReadingPlace, Usage, usage_of
from dl.model.words import Analysis, WordTag
from dl.store.entries import Entries
from dl.store.forms import FormRow
from dl.store.tagged_words import TaggedWords

_MAX_ORIGINALS = 6


class Original(NamedTuple):
    """The Greek or Hebrew word that has a Strong's number."""

    number: str
    lemma: str
    """Empty if no dictionary or text of the library spells it out."""
    entries: list[DictionaryEntry]
    usage: Usage
    """Of the words that are tagged with the number."""

    @property
    def language(self) -> str:
        return "grc" if self.number.startswith("G") else "he"


def tags_at(library: LibraryContext, form: FormRow, place: ReadingPlace) -> list[WordTag]:
    """The tags of the form at an offset; without one, of all its occurrences, commonest first."""
    table = TaggedWords(library.database)
    if not table.has_any():
        return []
    rows = table.of_forms([form.id])
    if place.version:
        parts = library.parts.of_version(place.version)
        wanted = {part.id for part in parts if place.work in ("", part.work)}
        rows = [row for row in rows if row.part in wanted]
    if place.offset is not None:
        return [row.tag for row in rows if place.offset in numbers_in([row.offsets])]
    counted = Counter[WordTag]()
    for row in rows:
        counted[WordTag("", "", row.tag.strong)] += len(row.offsets)
    return [tag for tag, _ in counted.most_common()]


def own_analyses(
    library: LibraryContext, tags: Iterable[WordTag], place: ReadingPlace
) -> list[Analysis]:
    """The lemmas and parses among an occurrence's tags, with their version as their source."""
    version = library.records.version(place.version)
    given = dict.fromkeys(tag[:2] for tag in tags if tag.lemma or tag.description)
    return [Analysis(*each, version.title) for each in given] if version else []


def originals_of(
    library: LibraryContext, numbers: list[str], place: ReadingPlace
) -> list[Original]:
    """The word that each Strong's number stands for."""
    distinct = list(dict.fromkeys(numbers))[:_MAX_ORIGINALS]
    return [_original(library, number, place) for number in distinct]


def _original(library: LibraryContext, number: str, place: ReadingPlace) -> Original:
    rows = Entries(library.database).with_number(number)
    if rows:
        lemma = rows[0].headword
    else:
        tagged = TaggedWords(library.database).with_number(number)
        lemma = next((row.tag.lemma for row in tagged if not row.tag.lemma.isascii()), "")
    by_lemma = entries_of(library, [lemma], "grc")[lemma] if lemma else []
    entries = located(library, list(dict.fromkeys([*rows, *by_lemma])))
    return Original(number, lemma, entries, usage_of(library, f"strong:{number}", "", place))
