"""How often a Latin word, without its context, gets the lemma and parse that a treebank gives it.

The treebanks are the CoNLL-U files in `treebanks/` of the `--outside` folder.
"""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from random import Random
from typing import NamedTuple

from benchmarks.accuracy.corpus import Corpus, runs, share, words
from dl.language.latin.spellings import usual_spelling
from dl.language.words import Form
from dl.library.context import LibraryContext
from dl.library.lookup.options import LookupOptions
from dl.library.lookup.resolve import resolve
from dl.library.search.analyses import analyses_of, form_rows
from dl.library.search.lexicons import latin
from dl.library.words import lewis_short
from dl.model.errors import DlError
from dl.model.words import Analysis
from dl.store.latin_lexicon import ArticleRow

_LINKS = 300
_LISTS = 100
_FEATURES = {
    "Case=Nom": "nominative",
    "Case=Gen": "genitive",
    "Case=Dat": "dative",
    "Case=Acc": "accusative",
    "Case=Abl": "ablative",
    "Case=Voc": "vocative",
    "Number=Sing": "singular",
    "Number=Plur": "plural",
    "Mood=Ind": "indicative",
    "Mood=Sub": "subjunctive",
    "Mood=Imp": "imperative",
    "VerbForm=Inf": "infinitive",
}


class Token(NamedTuple):
    form: str
    lemma: str
    features: frozenset[str]


def measure(corpus: Corpus) -> None:
    treebanks = sorted(corpus.outside.glob("treebanks/*.conllu")) if corpus.outside else []
    if not treebanks:
        print("  left out: give --outside, a folder that has treebanks/*.conllu")
        return
    corpus.library("virgil", corpus.latin_files / "phi0690")
    corpus.library("latin", corpus.latin_files)
    print(f"  {'':<34} words  first  shown  parse  right parse  entry")
    for path in treebanks:
        tokens = Counter(_tokens(path))
        for name in ("virgil", "latin"):
            shares = _shares(corpus, LibraryContext(corpus.folder / name), tokens)
            print(f"  {path.stem:<27}{name:<7}{tokens.total():>6}", *(f"{s:6.1%}" for s in shares))


def measure_links(corpus: Corpus) -> None:
    """Whether Lewis and Short's links reach the words that they quote, and are listed there."""
    if not (lexicon := latin()):
        print("  left out: it needs the extra `latin`")
        return
    corpus.library("latin", corpus.latin_files)
    context = LibraryContext(corpus.folder / "latin")
    context.read(lambda: _follow_links(corpus, context, lexicon.articles_from("", 10**6)))


def _follow_links(corpus: Corpus, context: LibraryContext, entries: list[ArticleRow]) -> None:
    library = corpus.latin
    random = Random(1)
    links = [
        (row.name, citation, reference.quotation)
        for row in random.sample(entries, 1500)
        for sense in lewis_short.article(row.name).senses
        for reference in sense.references
        if len(words(reference.quotation)) > 3
        if (citation := lewis_short.citation_in_library(context, reference))
    ]
    reached = []
    for name, citation, quotation in random.sample(links, _LINKS):
        with suppress(DlError):
            if runs(library.passage(citation).text, 2) & runs(quotation, 2):
                reached.append((name, citation))
                continue
        corpus.miss(f"{name}: {citation}: {quotation}")
    print(f"  links that reach two successive quoted words: {share(len(reached), _LINKS)}")
    listed = 0
    for name, citation in reached[:_LISTS]:
        with suppress(DlError):
            (selection, *_) = resolve(context, citation, LookupOptions())
            listed += name in [e.entry.name for e in lewis_short.entries_citing(context, selection)]
    print(f"  of those, passages that list the entry: {share(listed, _LISTS)}")


def _tokens(path: Path) -> Iterator[Token]:
    """The words as a reader meets them: `virumque` is one, with the lemma of `virum`."""
    whole = ""
    last = 0
    for line in path.read_text().splitlines():
        cells = line.split("\t")
        if len(cells) != 10:
            last = 0
        elif "-" in cells[0]:
            whole = cells[1]
            last = int(cells[0].partition("-")[2])
        elif cells[0].isdigit() and (whole or int(cells[0]) > last):
            if re.fullmatch("[A-Za-z]+", whole or cells[1]) and cells[2].isalpha():
                features = filter(None, map(_FEATURES.get, cells[5].split("|")))
                yield Token(whole or cells[1], cells[2], frozenset(features))
            whole = ""


def _shares(corpus: Corpus, library: LibraryContext, tokens: Counter[Token]) -> list[float]:
    rows = form_rows(library, [Form("la", token.form) for token in tokens])
    passed = [0] * 5
    for (token, count), analyses in zip(tokens.items(), analyses_of(library, rows), strict=True):
        checks = _checks(token, analyses)
        passed = [total + count * check for total, check in zip(passed, checks, strict=True)]
        if not checks[0]:
            given = " ".join(dict.fromkeys(each.lemma for each in analyses))
            corpus.miss(f"{count} {token.form}: {token.lemma}, and not {given or 'nothing'}")
    return [total / tokens.total() for total in passed]


def _checks(token: Token, analyses: list[Analysis]) -> list[bool]:
    right = [each for each in analyses if _key(each.lemma) == _key(token.lemma)]
    lexicon = latin()
    return [
        bool(right) and right[0] is analyses[0],
        bool(right),
        any(each.description for each in analyses),
        any(e.description and all(f in e.description for f in token.features) for e in right),
        bool(analyses and lexicon and lexicon.articles(analyses[0].lemma)),
    ]


def _key(lemma: str) -> str:
    """Treebanks differ in capitals, in u and v, and in whether they assimilate a prefix."""
    return usual_spelling("".join(words(lemma)))
