"""Finds the words that run on from one line of a page file into the next."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from dl.facsimile.formats.sheets import LayoutItem, Sheet
from dl.facsimile.geometry import Outline, box_of

HYPHENS = "-¬\u00ad\u2010\u2e17="
"""The signs with which a word is broken. Transcribers of German type the double hyphen as "="."""

# PAGE's "drop-capital", SegmOnto's "DropCapitalZone", hOCR's "ocr_dropcap"
_DROP_CAPITAL = re.compile(r"(?i)drop[ _-]?cap|^initiale?$")
_WORD = re.compile(r"\w(?:\S*[\w\u0300-\u036f])?[\u0300-\u036f]*")
_ONE_LETTER_WORDS = "AEIOUYΗΟΩ"


def is_drop_capital(item: LayoutItem) -> bool:
    """Whether the source calls a block or a line a drop capital."""
    return _DROP_CAPITAL.search(item.kind) is not None


def ends_in_hyphen(text: str) -> bool:
    """Whether a text ends in a letter, or its accent, and then a hyphen."""
    return len(text) > 1 and text[-1] in HYPHENS and unicodedata.category(text[-2])[0] in "LM"


def mark_broken_words(sheets: Sequence[Sheet]) -> None:
    """Set `continues_word` on each line that begins with the rest of a word."""
    blocks = [block for sheet in sheets for block in sheet.blocks if not block.is_aside]
    lines = [(block, line) for block in blocks for line in block.parts]
    counts = Counter(word for _, line in lines for word in _WORD.findall(line.text.casefold()))
    for (block, line), (_, following) in pairwise(lines):
        if is_drop_capital(block) or is_drop_capital(line):
            # The line of a large capital may be drawn only along its foot.
            outline = line.outline + (block.outline if is_drop_capital(block) else ())
            if _stands_beside(outline, following.outline):
                following.continues_word |= _completes_capital(line, following, counts)
        elif line.runs_on and following.is_second_half:
            following.continues_word = True
            _spell_as_stated(line, following)
        elif line.runs_on or (line.text.endswith("=") and ends_in_hyphen(line.text)):
            following.continues_word |= _may_continue(line.text, following.text)


def _may_continue(text: str, following: str) -> bool:
    """A capital begins a new word, as in "Anglo-Saxon", unless the word is all in capitals."""
    if not text.strip() or not following[:1].isalpha():
        return False
    return not following[0].isupper() or (text.split()[-1] + following.split()[0]).isupper()


def _completes_capital(capital: LayoutItem, line: LayoutItem, counts: Counter[str]) -> bool:
    """Whether a line begins with the rest of the word that a drop capital begins."""
    letter = unicodedata.normalize("NFC", capital.text.strip("\"'«„“‘ "))
    rest = _WORD.match(line.text.casefold())
    if len(letter) != 1 or not letter.isalpha() or not rest:
        return False
    if unicodedata.normalize("NFD", letter.upper())[0] not in _ONE_LETTER_WORDS:
        return True
    # "I" and "was" are two words, if "was" stands elsewhere more often than "iwas".
    return counts[rest[0]] - 1 <= counts[letter.casefold() + rest[0]]


def _stands_beside(capital: Outline, line: Outline) -> bool:
    if not capital or not line:
        return True
    box = box_of(capital)
    return box.grown(box.height / 2).meets(box_of(line))


def _spell_as_stated(line: LayoutItem, following: LayoutItem) -> None:
    """Respell the halves of a word if they do not add up to it: "Zuk-ker" is "Zucker"."""
    first = next((word for word in reversed(line.parts) if word.whole_word), None)
    if first is None or not following.parts:
        return
    second = following.parts[0]
    heads = _WORD.findall(first.text)
    tails = _WORD.findall(second.text)
    wholes = _WORD.findall(first.whole_word)
    if len(heads) != 1 or len(tails) != 1 or len(wholes) != 1:
        return
    head, tail = _halves(wholes[0], heads[0], tails[0])
    if head and tail:
        for word, written, read in ((first, heads[0], head), (second, tails[0], tail)):
            if read != written:
                word.reading = word.text.replace(written, read, 1)


def _halves(whole: str, head: str, tail: str) -> tuple[str, str]:
    """A word divided so that as little as possible differs from `head` and `tail`."""
    if whole.endswith(tail) and not whole.startswith(head):
        return whole.removesuffix(tail), tail
    return whole[: len(head)], whole[len(head) :]
