"""What the library knows of a word: its lemmas, parses, definitions and frequency."""

from dataclasses import dataclass

from dl.language.codes import language_code
from dl.library.context import LibraryContext
from dl.library.words.dictionary import DictionaryEntry
from dl.library.words.study import Lemma, study_word
from dl.model.errors import RequestError


@dataclass(frozen=True, kw_only=True)
class WordParse:
    """One analysis of a form. `description` is empty where its source gives only the lemma."""

    description: str
    source: str


@dataclass(frozen=True, kw_only=True)
class Definition:
    """The opening of an entry in one of the library's dictionaries, and the entry's citation."""

    headword: str
    text: str
    citation: str
    version: str


@dataclass(frozen=True, kw_only=True)
class LemmaInfo:
    """A dictionary form. `frequency` counts the occurrences of all the forms that may be its."""

    lemma: str
    frequency: int
    parses: tuple[WordParse, ...]
    definitions: tuple[Definition, ...]
    meaning: str = ""


@dataclass(frozen=True, kw_only=True)
class WordInfo:
    """A word with its lemmas, the likeliest first. It has `definitions` only if it has no lemma."""

    word: str
    lang: str
    frequency: int
    lemmas: tuple[LemmaInfo, ...]
    definitions: tuple[Definition, ...]


def describe_word(library: LibraryContext, form: str, lang: str) -> WordInfo:
    language = language_code(lang)
    if lang and not language:
        raise RequestError(f"{lang!r} is not a language; give a code such as grc, la or en")
    word = study_word(library, form, language)
    return WordInfo(
        word=word.word,
        lang=word.language,
        frequency=word.usage.frequency,
        lemmas=tuple(map(_lemma_info, word.lemmas)),
        definitions=tuple(map(_definition, word.entries)),
    )


def _lemma_info(lemma: Lemma) -> LemmaInfo:
    return LemmaInfo(
        lemma=lemma.lemma,
        frequency=lemma.usage.frequency,
        parses=tuple(
            WordParse(description=analysis.description, source=analysis.source)
            for analysis in lemma.analyses
        ),
        definitions=tuple(map(_definition, lemma.entries)),
        meaning=lemma.meaning,
    )


def _definition(entry: DictionaryEntry) -> Definition:
    return Definition(
        headword=entry.headword,
        text=entry.brief,
        citation=entry.selection.citation,
        version=entry.selection.version.id,
    )
