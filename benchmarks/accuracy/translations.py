"""Whether a line of a Latin poem, asked for in English, gives the stretch that translates it.

Perseus's editors numbered each card of a translation by the Latin line at which it begins. The
cards are cut from the files here with lxml alone. An answer is right if nine tenths of its runs of
four words lie in the card of the cited line, or nine tenths of that card's runs lie in the answer
and it is no more than twice as long.
"""

import random
import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from lxml import etree

from benchmarks.accuracy.corpus import Corpus, runs, share
from dl import DlError

POEMS = {
    "Verg. Aen.": "phi0690/phi003",
    "Verg. G.": "phi0690/phi002",
    "Ov. Met.": "phi0959/phi006",
    "Ov. Ars am.": "phi0959/phi004",
    "Lucr.": "phi0550/phi001",
    "Lucan": "phi0917/phi001",
}
LINES_PER_POEM = 200
_PARSER = etree.XMLParser(collect_ids=False, remove_comments=True)


def measure(corpus: Corpus) -> None:
    for name, folder in POEMS.items():
        files = corpus.latin_files / folder
        lines = random.Random(1).sample(_lines(next(files.glob("*-lat*.xml"))), LINES_PER_POEM)
        for translation in sorted(files.glob("*-eng*.xml")):
            version = f"urn:cts:latinLit:{translation.stem}"
            cards = _cards(translation)
            right = wrong_but_exact = 0
            for book, line in lines:
                card = cards[book][max(number for number in cards[book] if number <= line)]
                try:
                    passage = corpus.latin.passage(f"{name} {book}.{line}", version=version)
                except DlError as error:
                    corpus.miss(f"{name} {book}.{line}: {error}")
                    continue
                if _is_right(passage.text, card):
                    right += 1
                else:
                    wrong_but_exact += passage.exact
                    corpus.miss(f"{name} {book}.{line} gave {passage.text[:50]!r}")
            print(
                f"  {name} in {translation.stem.rpartition('.')[2]}: {share(right, len(lines))}"
                f" right; {wrong_but_exact} wrong and called exact"
            )


def _is_right(answer: str, card: str) -> bool:
    given, expected = runs(answer, 4), runs(card, 4)
    common = len(given & expected)
    holds_the_card = common >= 0.9 * len(expected) and len(given) <= 2 * len(expected)
    return bool(given) and (common >= 0.9 * len(given) or holds_the_card)


def _books(path: Path) -> list[etree._Element]:
    return etree.parse(path, _PARSER).xpath("//*[local-name() = 'body']/*/*[@n][@subtype]")


def _lines(path: Path) -> list[tuple[str, int]]:
    return [
        (book.get("n"), int(line.get("n")))
        for book in _books(path)
        for line in book.iter("{*}l")
        if re.fullmatch("[1-9][0-9]*", line.get("n", ""))
    ]


def _cards(path: Path) -> dict[str, dict[int, str]]:
    """The words of each card, by book and first line."""
    cards: dict[str, dict[int, str]] = defaultdict(lambda: defaultdict(str))
    for book in _books(path):
        number = 1
        for item in _contents(book):
            if isinstance(item, int):
                number = item
            else:
                cards[book.get("n")][number] += item
    return cards


def _contents(element: etree._Element) -> Iterator[str | int]:
    """The text without its notes, and the number of each card where it begins."""
    if "card" in (element.get("subtype"), element.get("unit")) and element.get("n").isdecimal():
        yield int(element.get("n"))
    if etree.QName(element).localname != "note":
        yield element.text or ""
        for child in element.iterchildren("*"):
            yield from _contents(child)
            yield child.tail or ""
        yield " " if etree.QName(element).localname in ("l", "head", "p") else ""
