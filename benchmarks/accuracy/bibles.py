"""Whether the verses of Bibles in other numberings are paired with the right verses of the KJV.

It needs files that are not in SHARED, in the folder given as `--outside`:

    wlc/                      from openscriptures/morphhb, with its VerseMap.xml
    vul.vrs.txt, eng.vrs.txt  Paratext's tables, from the package sil-machine
    bibles/NAME/              any further Bibles in OSIS, such as those of gratis-bible/bible
"""

import re
import unicodedata
from collections import Counter
from functools import cache
from pathlib import Path

from lxml import etree

from benchmarks.accuracy.corpus import Corpus, share
from dl import NotFoundError
from dl.library.alignment.counterparts import counterpart
from dl.library.context import LibraryContext
from dl.library.lookup.find_version import versions_of
from dl.library.lookup.options import LookupOptions
from dl.library.lookup.passage import PassageContent
from dl.library.lookup.resolve import resolve

Verse = tuple[str, int, int]
Table = dict[Verse, set[Verse]]

_SAMPLE_STEP = 20
_ROW = re.compile(r"(\w{3}) (\d+):(\d+)(?:-(\d+))? = (\w{3}) (\d+):(\d+)")
_SOUNDS = {
    "b": "bvwβбв",
    "d": "dδд",
    "f": "pfπφпф",
    "g": "gγг",
    "k": "ckqκк",
    "l": "lλл",
    "m": "mμм",
    "n": "nνн",
    "r": "rρр",
    "s": "szσςζсзшц",
    "t": "tτθт",
}
_SOUND_OF = {letter: sound for sound, letters in _SOUNDS.items() for letter in letters}


def measure(corpus: Corpus) -> None:
    """Print how many verses pair as the public tables say, and how many share a name."""
    outside = corpus.outside
    if outside is None:
        print("  skipped: give --outside, a folder as benchmarks/accuracy/bibles.py describes")
        return
    kjv_folder = corpus.shared / "data" / "bible-eng-kjv-osis" / "kjv"
    vulgate = corpus.shared / "data" / "bible-lat-clementine-osis" / "clvul"
    kjv = _read_verses(kjv_folder)
    others = sorted(outside.glob("bibles/*/"))
    corpus.library("bibles", kjv_folder, vulgate, *outside.glob("wlc"), *others)
    library = LibraryContext(corpus.folder / "bibles")
    if (outside / "wlc" / "VerseMap.xml").exists():
        pairing = _Pairing(corpus, library, outside / "wlc", kjv)
        pairing.compare_with(_verse_map(outside / "wlc" / "VerseMap.xml"))
    else:
        print(f"  Hebrew skipped: there is no {outside / 'wlc' / 'VerseMap.xml'}")
    pairing = _Pairing(corpus, library, vulgate, kjv)
    if (outside / "vul.vrs.txt").exists() and (outside / "eng.vrs.txt").exists():
        pairing.compare_with(_paratext_table(outside, pairing.verses, kjv))
    else:
        print(f"  Vulgate's table skipped: {outside} lacks vul.vrs.txt or eng.vrs.txt")
    pairing.compare_names()
    for folder in others:
        _Pairing(corpus, library, folder, kjv).compare_names()


class _Pairing:
    """One Bible beside the KJV."""

    def __init__(
        self, corpus: Corpus, library: LibraryContext, folder: Path, kjv: dict[Verse, str]
    ) -> None:
        self._corpus = corpus
        self._name = folder.name
        self._kjv = kjv
        books = {book for book, _, _ in kjv}
        self.verses = {at: text for at, text in _read_verses(folder).items() if at[0] in books}
        self._library = library
        header = etree.parse(next(folder.glob("[Rr]uth.xml"))).find("{*}osisText")
        self._version = library.records.version_id(
            "" if header is None else header.get("osisIDWork", "")
        )

    def in_kjv(self, verse: Verse) -> tuple[set[Verse], bool]:
        """The verses of the KJV that `dl` gives for one of this Bible, and whether as exact."""
        library = self._library
        with library.database.transaction():
            try:
                (own,) = resolve(
                    library, "{} {}:{}".format(*verse), LookupOptions(version=self._version)
                )
            except NotFoundError:
                return set(), False
            other = counterpart(library, versions_of(library, own.work), own, "kjv")
            if other is None:
                return set(), False
            found = re.findall(
                r"""osisID=['"](\w+)\.(\d+)\.(\d+)""", PassageContent(library, [other]).xml
            )
        return {(book, int(at), int(number)) for book, at, number in found}, other.is_exact

    def compare_with(self, table: Table) -> None:
        """Print the share of the verses that a table renumbers which `dl` pairs likewise."""
        differing = {
            verse: expected
            for verse, expected in table.items()
            if verse in self.verses and expected != {verse} and expected & self._kjv.keys()
        }
        same = 0
        overlapping = 0
        for verse, expected in differing.items():
            found, _ = self.in_kjv(verse)
            same += found == expected
            overlapping += bool(found & expected)
            if found != expected:
                self._corpus.miss(f"{verse}: the table has {sorted(expected)}, dl {sorted(found)}")
        print(f"  {self._name}: as the table says, {share(same, len(differing))}")
        print(f"  {self._name}: at least one verse in common, {share(overlapping, len(differing))}")

    def compare_names(self) -> None:
        """Print how often a verse has a name of its counterpart. Recognition does not use names."""
        names = _names_in(self._kjv)
        may_differ = cache(self._may_differ)
        tried: Counter[str] = Counter()
        held: Counter[str] = Counter()
        for index, (verse, text) in enumerate(self.verses.items()):
            if index % _SAMPLE_STEP and not may_differ(*verse[:2]):
                continue
            found, is_exact = self.in_kjv(verse)
            if not found:
                continue
            kind = "same number" if verse in found else "renumbered" if is_exact else "estimated"
            pairs = {kind: found} if verse in found else {kind: found, "by bare number": {verse}}
            for label, counterparts in pairs.items():
                wanted = {name for each in counterparts for name in names.get(each, ())}
                if wanted:
                    tried[label] += 1
                    held[label] += bool(wanted & {_skeleton(word) for word in text.split()})
        for label in sorted(tried):
            print(f"  {self._name}: shares a name, {label}: {share(held[label], tried[label])}")

    def _may_differ(self, book: str, chapter: int) -> bool:
        """Whether a chapter ends elsewhere than the KJV's. Other chapters are only sampled."""
        number = 1
        while (book, chapter, number) in self._kjv and (book, chapter, number) in self.verses:
            number += 1
        return (book, chapter, number) in self._kjv or (book, chapter, number) in self.verses


def _read_verses(folder: Path) -> dict[Verse, str]:
    verses = {}
    for path in sorted(folder.glob("*.xml")):
        for element in etree.parse(path).iter("{*}verse"):
            if verse := _osis_verse(element.get("osisID", "")):
                verses[verse] = "".join(map(str, element.itertext()))
    return verses


def _osis_verse(reference: str) -> Verse | None:
    found = re.match(r"(\w+)\.(\d+)\.(\d+)", reference)
    return (found[1], int(found[2]), int(found[3])) if found else None


def _verse_map(path: Path) -> Table:
    """The Hebrew verses that VerseMap.xml sets wholly against one of the KJV."""
    table: Table = {}
    for element in etree.parse(path).iter("{*}verse"):
        hebrew = _osis_verse(element.get("wlc", ""))
        english = _osis_verse(element.get("kjv", ""))
        if hebrew and english and element.get("type") == "full":
            table.setdefault(hebrew, set()).add(english)
    return table


def _paratext_table(folder: Path, vulgate: dict[Verse, str], kjv: dict[Verse, str]) -> Table:
    """From the Vulgate to the KJV, by way of the Hebrew and Greek to which both tables lead."""
    codes = _book_codes(kjv)
    english = _read_vrs(folder / "eng.vrs.txt", codes)
    from_base: Table = {}
    for verse in kjv:
        for base in english.get(verse, {verse}):
            from_base.setdefault(base, set()).add(verse)
    latin = _read_vrs(folder / "vul.vrs.txt", codes)
    return {
        verse: {each for base in latin.get(verse, {verse}) for each in from_base.get(base, ())}
        for verse in vulgate
    }


def _book_codes(kjv: dict[Verse, str]) -> dict[str, str]:
    """The OSIS name of each of Paratext's codes. Most are its first three letters."""
    odd = {"JDG": "Judg", "SNG": "Song", "EZK": "Ezek", "JOL": "Joel", "NAM": "Nah", "PSA": "Ps"}
    odd |= {"1KI": "1Kgs", "2KI": "2Kgs", "MRK": "Mark", "JHN": "John"}
    return {book[:3].upper(): book for book, _, _ in kjv} | odd


def _read_vrs(path: Path, codes: dict[str, str]) -> Table:
    table: Table = {}
    for line in path.read_text("utf-8-sig").splitlines():
        row = _ROW.match(line)
        if row and row[1] in codes:
            for step in range(int(row[4] or row[3]) - int(row[3]) + 1):
                own = (codes[row[1]], int(row[2]), int(row[3]) + step)
                base = (codes.get(row[5], row[5]), int(row[6]), int(row[7]) + step)
                table.setdefault(own, set()).add(base)
    return table


def _names_in(kjv: dict[Verse, str]) -> dict[Verse, set[str]]:
    """The skeletons of each verse's words that the KJV never prints with a small letter."""
    words = {verse: re.findall(r"[A-Za-z]+", text) for verse, text in kjv.items()}
    common = {word for found in words.values() for word in found if word.islower()}
    skeletons = {
        verse: {_skeleton(word) for word in found if word.lower() not in common}
        for verse, found in words.items()
    }
    return {verse: {each for each in found if len(each) == 3} for verse, found in skeletons.items()}


@cache
def _skeleton(word: str) -> str:
    """A word's first three consonants, alike in Latin, Greek and Cyrillic letters."""
    letters = unicodedata.normalize("NFD", word.lower())
    sounds = "".join(_SOUND_OF.get(letter, "") for letter in letters)
    return re.sub(r"(.)\1+", r"\1", sounds)[:3]
