"""Parses a query in Whoosh's language into a tree of plain values."""

import re
from collections.abc import Iterator
from functools import cache
from typing import Any, NamedTuple

from dl.language.folding import index_key
from dl.language.greek import from_beta_code
from dl.language.words import SEPARATOR, words_of
from dl.model.errors import RequestError
from dl.model.words import LIMITS

MAX_LENGTH = 1000
MAX_WORDS = 50
MAX_PATTERNS = 10
MAX_QUOTED_WORDS = 100
MAX_DEPTH = 20
MAX_DISTANCE = 100
NEAR = 5
FILTERS = tuple(LIMITS.values())

_FIELDS = "|".join((*FILTERS, "lemma"))
_STRONG = re.compile(r'(?i)(?<![^\s("-])strongs?:(\w+)')
_CONTROL = re.compile("[\0-\x1f\ud800-\udfff]")
_EXPANSION = re.compile(r"(?<=[^\W\dA-Z])\(([^\W\d]+)\)")
_QUOTED = re.compile('("[^"]*"(?:~[0-9]+)?)')
_BINARY = "AND|OR|ANDNOT|ANDMAYBE|REQUIRE"
_STRAY = re.compile(
    rf"(?:^|\(|(?<!\S)(?:{_BINARY}|NOT)\s)\s*({_BINARY})(?![^\s()])"
    rf"|(?<![^\s(])({_BINARY}|NOT)\s*(?:$|\))|(?<![^\s(])(NOT)\s+NOT(?![^\s(])"
)
_OPERAND = r'[^\s()"]+'
_NEAR = re.compile(rf"{_OPERAND}(?:\s+NEAR(?:/[0-9]+)?\s+{_OPERAND})+")
_BETA_WORD = re.compile(
    r"(?<![^\s(\":])(?:\*[()/\\=]+[a-z]|\*?(?:[aehiouw]{1,2}|r)[()]"
    r"|\*?(?:[a-z]+\))?[a-z]*[aehiouw]\+?[/\\=|])"
    r"(?:[a-z/\\=|+]|(?<=[aehiouwr])[()](?=[a-z/\\=|]))*'?(?![^\s)\".,;:*?])"
)


class SearchOptions(NamedTuple):
    exact: bool = False
    """Whether case and accents count."""
    notes: bool = False
    beta: bool = False
    """Whether even words without accents are Beta Code."""
    romanised: bool = False
    """Whether Latin letters may also stand for those of another alphabet."""


class Word(NamedTuple):
    text: str
    """It may hold the wildcards * and ?."""
    is_lemma: bool = False

    @property
    def is_pattern(self) -> bool:
        return "*" in self.text or "?" in self.text


class Phrase(NamedTuple):
    """Words in order, each at most `reach` places after the one before. It may be one word."""

    words: tuple[Word, ...]
    reach: int = 1


class Filter(NamedTuple):
    """A limit on the texts searched, such as `author:Vergil`."""

    field: str
    value: str


class Group(NamedTuple):
    operator: str
    """AND, OR, or NOT with one operand."""
    operands: tuple["Query", ...]


Query = Phrase | Filter | Group


def parse(text: str, beta: bool = False) -> Query:
    """Parse a query. Raises RequestError, with a message for the reader, if it is malformed."""
    if len(text) > MAX_LENGTH:
        raise RequestError(f"a query has at most {MAX_LENGTH} characters")
    prepared = _normalise_syntax(text)
    _check_syntax(prepared)
    query = _from_whoosh(_parser().parse(prepared, normalize=False), beta)
    if query is None or not _needs_a_word(query):
        raise RequestError(
            f"give a word that every result must have; {text.strip()!r} has none"
            if text.strip()
            else "give a word to search for"
        )
    words = [word for phrase in phrases(query, unwanted=True) for word in phrase.words]
    if len(words) > MAX_WORDS or sum(word.is_pattern for word in words) > MAX_PATTERNS:
        raise RequestError(f"a query has at most {MAX_WORDS} words, {MAX_PATTERNS} with wildcards")
    return query


def quoted_words(text: str, beta: bool = False) -> list[str]:
    """The words of a quotation, in which nothing is an operator. Raises RequestError if none."""
    if len(text) > 2 * MAX_LENGTH:
        raise RequestError(f"a quotation has at most {2 * MAX_LENGTH} characters")
    text = _convert_beta_code(_CONTROL.sub(" ", text))
    words = [word for word in words_of(_as_greek(text) if beta else text) if index_key(word)]
    if not words:
        raise RequestError("give some words of the quotation")
    if len(words) > MAX_QUOTED_WORDS:
        raise RequestError(f"a quotation has at most {MAX_QUOTED_WORDS} words, not {len(words)}")
    return words


def phrases(query: Query, unwanted: bool = False) -> Iterator[Phrase]:
    """The phrases that a result highlights; with `unwanted`, also those under a NOT."""
    if isinstance(query, Phrase):
        yield query
    elif isinstance(query, Group) and (unwanted or query.operator != "NOT"):
        for operand in query.operands:
            yield from phrases(operand, unwanted)


def conjuncts(query: Query) -> list[Query]:
    """The subqueries that are joined by AND at the top, all of which a result must match."""
    if isinstance(query, Group) and query.operator == "AND":
        return [inner for operand in query.operands for inner in conjuncts(operand)]
    return [query]


def has_conditions(query: Query) -> bool:
    """Whether a passage may have one of the query's phrases, and yet not be a result."""
    return isinstance(query, Group) and (
        query.operator != "OR" or any(map(has_conditions, query.operands))
    )


@cache
def _parser() -> Any:
    from whoosh import qparser

    fields = qparser.FieldsPlugin(rf"(?<![^\s(])(?P<text>{_FIELDS}):", remove_unknown=False)
    plugins = [fields, qparser.PhrasePlugin(), qparser.GroupPlugin(), qparser.OperatorsPlugin()]
    return qparser.QueryParser("text", None, plugins=plugins)


def _normalise_syntax(text: str) -> str:
    text = _CONTROL.sub(" ", re.sub("[“”„«»]", '"', text))
    text = re.sub(r"(?i)(?<![^\s(])lang:", "language:", text)  # as the parameter is called
    text = _STRONG.sub(_strong_as_lemma, text)
    text = _convert_beta_code(text + '"' * (text.count('"') % 2))
    text = _EXPANSION.sub(r"\1", text)  # Imp(erator) is one word, and no group
    pieces = _QUOTED.split(text)
    pieces[::2] = map(_normalise_operators, pieces[::2])
    return "".join(pieces).strip()


def _strong_as_lemma(found: re.Match[str]) -> str:
    """A Strong's number stands for a lemma, and is searched as one."""
    if not re.fullmatch("[GHgh]0*[1-9][0-9]{0,4}", found[1]):
        raise RequestError("strong: takes G or H and a number, as in strong:G26")
    return f"lemma:{found[1][0].upper()}{found[1][1:].lstrip('0')}"


def _convert_beta_code(text: str) -> str:
    """Beta Code is read first, as its breathings would pass for parentheses."""

    def greek(found: re.Match[str]) -> str:
        before = text[: found.start()]
        word = found.group()
        closes = word.endswith(")") and _BETA_WORD.sub("", before).count("(") > before.count(")")
        is_value = before.endswith(tuple(f"{name}:" for name in FILTERS))
        return word if closes or is_value else from_beta_code(word)

    return _BETA_WORD.sub(greek, text)


def _normalise_operators(text: str) -> str:
    text = re.sub(rf"(?<![^\s(])(?i:({_FIELDS})):\s*", lambda found: f"{found[1].lower()}:", text)
    text = re.sub(r"(?<!\S)\|\|?(?!\S)", "OR", text)  # passed over, it would mean AND
    text = re.sub(r"(?<=\s)-(?=\w)", "NOT ", _NEAR.sub(_expand_near, text))
    # Whoosh sees an operator only between spaces.
    return re.sub(rf"(?<![^\s()])({_BINARY}|NOT)(?![^\s()])", r" \1 ", text)


def _expand_near(found: re.Match[str]) -> str:
    """`a NEAR/3 b` is the phrase in either order."""
    words = found.group().split()
    pairs = zip(words[::2], words[1::2], words[2::2], strict=False)
    either = ((a, b, near.partition("/")[2] or NEAR) for a, near, b in pairs)
    return " ".join(f'("{a} {b}"~{n} OR "{b} {a}"~{n})' for a, b, n in either)


def _check_syntax(text: str) -> None:
    """Raise RequestError for mistakes that Whoosh would ignore or take for words."""
    outside = _QUOTED.sub("x", text)
    if stray := _STRAY.search(outside):
        name = next(filter(None, stray.groups()))
        raise RequestError(f'{name} lacks a word beside it; to search for it, write "{name}"')
    if re.search(r"(?<!\S)NEAR(/[0-9]+)?(?!\S)", outside):
        raise RequestError("NEAR must be between two words, as in arma NEAR/3 cano")
    if re.search(r"\S[~^][0-9]|\w~(?!\S)", outside):
        raise RequestError('~ follows a quoted phrase, as in "arma cano"~3, and ^ is not known')
    if empty := re.search(rf"(?<![^\s(])({_FIELDS}):(?![^\s)])", outside):
        raise RequestError(f"{empty[1]}: lacks its value")
    if outside.count("(") > MAX_DEPTH + MAX_WORDS or _depth(outside) > MAX_DEPTH:
        raise RequestError(f"a query has at most {MAX_DEPTH} levels of parentheses")


def _depth(text: str) -> int:
    depth = deepest = 0
    for bracket in re.findall("[()]", text):
        depth = max(depth + (1 if bracket == "(" else -1), 0)
        deepest = max(depth, deepest)
    return deepest


def _from_whoosh(node: Any, beta: bool) -> Query | None:
    kind = type(node).__name__
    if kind in ("Term", "Phrase"):
        text = node.text if kind == "Term" else " ".join(node.words)
        if node.fieldname in FILTERS:
            return Filter(node.fieldname, text)
        return _phrase(text, node.fieldname == "lemma", getattr(node, "slop", 1), beta)
    operands = [_from_whoosh(child, beta) for child in node.children()]
    if kind == "AndNot":
        operands[1] = operands[1] and Group("NOT", (operands[1],))
    elif kind == "AndMaybe" and operands[0] and operands[1]:
        operands[1] = Group("OR", (operands[0], operands[1]))
    kept = tuple(filter(None, operands))
    if kind != "Not" and len(kept) == 1:
        return kept[0]
    return Group({"Or": "OR", "Not": "NOT"}.get(kind, "AND"), kept) if kept else None


def _phrase(text: str, is_lemma: bool, reach: int, beta: bool) -> Phrase | None:
    if reach > MAX_DISTANCE:
        raise RequestError(f"words are at most {MAX_DISTANCE} places apart, and {reach} is more")
    words: list[Word] = []
    for piece in text.replace(SEPARATOR, " ").split():
        bare = piece.removeprefix("lemma:")
        spelled = words_of(_as_greek(bare) if beta else bare, "*?")
        # A question mark that ends a word ends a question.
        kept = (word.rstrip("?") for word in spelled if word.strip("*?"))
        words += (Word(word, is_lemma or bare != piece) for word in kept)
    return Phrase(tuple(words), max(reach, 1)) if words else None


def _as_greek(word: str) -> str:
    """A star before a word is a capital, and any other a wildcard."""
    return re.sub(r"(?:^\*)?[A-Za-z()/\\=|+']+", lambda found: from_beta_code(found[0]), word)


def _needs_a_word(query: Query) -> bool:
    if not isinstance(query, Group):
        return isinstance(query, Phrase)
    needs = [_needs_a_word(operand) for operand in query.operands]
    return {"AND": any(needs), "OR": all(needs), "NOT": False}[query.operator]
