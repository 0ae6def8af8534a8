"""The Latin lexicon's file: lexemes, stems and endings, and the entries of Lewis and Short."""

import json
import re
import sqlite3
import zlib
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from dl.language import folding
from dl.language.latin.lewis_short import Article, QuotedCitation, Sense, read_articles
from dl.language.latin.spellings import latin_key, spellings
from dl.model.words import LatinReading
from dl.store.cache_files import CacheFile

_SCHEMA = """
CREATE TABLE lexeme (id INTEGER PRIMARY KEY, key, lemma, heading, meaning, weight);
CREATE TABLE stem (key, lexeme INTEGER, paradigm INTEGER, spelling, weight);
CREATE TABLE ending (paradigm INTEGER, key, description, weight);
CREATE TABLE article (id INTEGER PRIMARY KEY, name, key, brief, size, senses);
CREATE TABLE citation (work, place, article INTEGER, quotation);
"""
_INDEXES = """
CREATE INDEX lexeme_key ON lexeme (key);
CREATE INDEX stem_key ON stem (key);
CREATE INDEX stem_lexeme ON stem (lexeme);
CREATE INDEX ending_key ON ending (paradigm, key);
CREATE INDEX article_key ON article (key);
CREATE INDEX article_name ON article (name);
CREATE INDEX citation_work ON citation (work, place);
CREATE TABLE cited_work AS SELECT work AS name FROM citation GROUP BY work HAVING count(*) >= 8;
"""
_BRIEF_SENSES = 3
_ARTICLE_COLUMNS = "article.name, article.brief, article.size"


class ArticleRow(NamedTuple):
    """An entry of Lewis and Short: its name ("os1"), first glosses, and number of citations."""

    name: str
    brief: str
    size: int

    @property
    def headword(self) -> str:
        return Article(self.name, []).headword

    @property
    def homonym(self) -> str:
        """Its number among the entries with the same headword; "" if it has none."""
        return Article(self.name, []).homonym


class LatinLexicon:
    """The queries of the file, which is built when the first is made."""

    def __init__(self, name: str) -> None:
        self.file = CacheFile(name, "the Latin dictionary", _fill)

    def readings(self, pairs: Sequence[tuple[str, str]]) -> list[LatinReading]:
        """The readings of each pair of a stem's key and an ending that go together."""
        rows = self.file.all(
            "SELECT lemma, heading, meaning, spelling, description,"
            " lexeme.weight * stem.weight * ending.weight FROM json_each(?) AS pair"
            " CROSS JOIN stem ON stem.key = pair.key CROSS JOIN ending"
            " ON ending.paradigm = stem.paradigm AND ending.key = pair.value"
            " CROSS JOIN lexeme ON lexeme.id = stem.lexeme",
            json.dumps(dict(pairs)),
        )
        return list(map(LatinReading._make, rows))

    def form_keys(self, lemma_key: str) -> set[str]:
        """The keys of all forms of the lexemes whose lemma has this key."""
        rows = self.file.all(
            "SELECT DISTINCT stem.key || ending.key FROM lexeme CROSS JOIN stem"
            " ON stem.lexeme = lexeme.id CROSS JOIN ending USING (paradigm) WHERE lexeme.key = ?",
            lemma_key,
        )
        return {key for (key,) in rows}

    def articles(self, lemma: str) -> list[ArticleRow]:
        """The entries under any spelling of a lemma, the fullest first."""
        keys = list(map(latin_key, spellings(folding.fold(lemma))))
        return self._articles(
            "key IN (SELECT value FROM json_each(?)) ORDER BY size DESC", json.dumps(keys)
        )

    def articles_from(self, key: str, limit: int) -> list[ArticleRow]:
        """Entries in alphabetical order, from the first whose key is not less than this."""
        return self._articles("key >= ? ORDER BY key, id LIMIT ?", key, limit)

    def articles_before(self, key: str, limit: int) -> list[ArticleRow]:
        """The entries that come just before a key, in alphabetical order."""
        return self._articles("key < ? ORDER BY key DESC, id DESC LIMIT ?", key, limit)[::-1]

    def article(self, name: str) -> Article | None:
        """The entry with a name such as "os1"."""
        for (senses,) in self.file.all("SELECT senses FROM article WHERE name = ?", name):
            read = json.loads(zlib.decompress(senses))
            return Article(
                name, [Sense(n, g, list(map(QuotedCitation._make, r))) for n, g, r in read]
            )
        return None

    def cited_works(self) -> list[str]:
        """The names of the works that are cited often enough to be more than a misprint."""
        return [name for (name,) in self.file.all("SELECT name FROM cited_work")]

    def cited_places(self, work: str) -> list[str]:
        """The places that some entry cites under a work's name."""
        rows = self.file.all("SELECT DISTINCT place FROM citation WHERE work = ?", work)
        return [place for (place,) in rows]

    def citing(self, work: str, place: str) -> list[tuple[ArticleRow, str]]:
        """The entries that cite a place, each with the words that it quotes."""
        rows = self.file.all(
            f"SELECT {_ARTICLE_COLUMNS}, max(quotation) FROM citation JOIN article"
            " ON article.id = article WHERE work = ? AND place = ? GROUP BY article",
            work,
            place,
        )
        return [(ArticleRow(*row[:3]), row[3]) for row in rows]

    def _articles(self, condition: str, *parameters: object) -> list[ArticleRow]:
        sql = f"SELECT {_ARTICLE_COLUMNS} FROM article WHERE {condition}"
        return list(map(ArticleRow._make, self.file.all(sql, *parameters)))


def _fill(connection: sqlite3.Connection) -> None:
    connection.executescript(_SCHEMA)
    quoted = _insert_articles(connection, read_articles())
    _insert_lexemes(connection, quoted)
    connection.executescript(_INDEXES)


def _insert_articles(connection: sqlite3.Connection, articles: Iterable[Article]) -> Counter[str]:
    """Store the entries, and count the words of their quotations."""
    quotations = set[str]()
    for number, article in enumerate(articles):
        references = [each for sense in article.senses for each in sense.references]
        quotations.update(each.quotation for each in references)
        glosses = dict.fromkeys(sense.gloss.strip(" ,;:") for sense in article.senses)
        brief = "; ".join(list(filter(None, glosses))[:_BRIEF_SENSES])
        key = latin_key(folding.fold(article.headword))
        row = (number, article.key, key, brief, len(references), _packed(article.senses))
        connection.execute("INSERT INTO article VALUES (?, ?, ?, ?, ?, ?)", row)
        cited = ((r.work, r.place, number, r.quotation) for r in references if r.work and r.place)
        connection.executemany("INSERT INTO citation VALUES (?, ?, ?, ?)", cited)
    return Counter(re.findall(r"\b[A-Za-z]+\b(?!\.)", " ".join(sorted(quotations))))


def _packed(senses: list[Sense]) -> bytes:
    return zlib.compress(json.dumps(senses).encode(), 1)


def _insert_lexemes(connection: sqlite3.Connection, quoted: Counter[str]) -> None:
    from dl.language.latin.frequencies import lexeme_weights
    from dl.language.latin.lexemes import read_lexemes
    from dl.language.latin.names import named_lexemes

    headwords = {key for (key,) in connection.execute("SELECT key FROM article")}
    lexemes = read_lexemes(headwords)
    lexemes += named_lexemes(lexemes, _names(connection))
    weighed = enumerate(zip(lexemes, lexeme_weights(lexemes, quoted), strict=True))
    connection.executemany(
        "INSERT INTO lexeme VALUES (?, ?, ?, ?, ?, ?)",
        ((n, latin_key(e.lemma), e.lemma, e.heading, e.meaning, w) for n, (e, w) in weighed),
    )
    paradigms = {id(stem.paradigm): stem.paradigm for each in lexemes for stem in each.stems}
    numbers = {identity: number for number, identity in enumerate(paradigms)}
    connection.executemany(
        "INSERT INTO stem VALUES (?, ?, ?, ?, ?)",
        (
            (latin_key(spelling), number, numbers[id(paradigm)], spelling, weight)
            for number, lexeme in enumerate(lexemes)
            for spelling, paradigm, weight in lexeme.stems
        ),
    )
    connection.executemany(
        "INSERT INTO ending VALUES (?, ?, ?, ?)",
        ((n, *ending) for n, paradigm in enumerate(paradigms.values()) for ending in paradigm),
    )


def _names(connection: sqlite3.Connection) -> list[tuple[str, str]]:
    """The headword and first glosses of each entry that is a name."""
    rows = connection.execute("SELECT name, brief FROM article WHERE name GLOB '[A-Z]*'")
    return [(Article(name, []).headword, brief) for name, brief in rows]
