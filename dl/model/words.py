"""The values of the word index and of imported lists."""

from typing import NamedTuple

BLOCK = 256
"""How many words a block of the index holds. A word's position is its block's id times this, plus
its place in the block."""

SEGMENT = [("place", "u1"), ("unit", "<i4"), ("size", "<u2")]
"""Where a passage begins in a block, its unit's `seq` (-1 outside all units), and its words."""

LIMITS = {"author": "author", "work": "work", "lang": "language", "version": "version"}
"""The parameters and options that choose texts, each with its field in a query."""


class Parse(NamedTuple):
    """One analysis of a form, as a table gives it."""

    form: str
    lemma: str
    description: str
    is_attested: bool = True
    """False for a form that is only possible, or another spelling of one counted already."""
    meaning: str = ""
    language: str = ""
    """Set where the table states it."""


class WordTag(NamedTuple):
    """What a document says of one of its words. Any of the three may be empty."""

    lemma: str
    description: str
    strong: str
    """Strong's number, such as G26."""


class Analysis(NamedTuple):
    """A lemma that a form may belong to, with its parse."""

    lemma: str
    description: str
    """The part of speech and the inflection; empty where only the lemma is known."""
    source: str
    attested: int = 0
    """How often its table or document has it; 0 if it is from neither."""
    heading: str = ""
    """The lemma with its principal parts, which tell homonyms apart: "os, oris, n."."""
    meaning: str = ""
    frequency: float = 0.0
    """An estimate of how often the form belongs to this lemma, in a million words."""
    is_unlikely: bool = False
    """True for a reading so rare that searches and counts pass it over, as `est` from `edo`."""


class LatinReading(NamedTuple):
    """A stem and an ending that go together, with the word that they make."""

    lemma: str
    heading: str
    meaning: str
    stem: str
    description: str
    weight: float


class Subject(NamedTuple):
    """A place of a gazetteer, or a term of a list."""

    identifier: str
    title: str
    description: str = ""
    longitude: float | None = None
    latitude: float | None = None
    weight: float = 1.0
    """How much likelier it is than its namesakes."""
    source: str = ""
    """The name of its list."""


class NamedSubject(NamedTuple):
    """A subject with all that it is called."""

    subject: Subject
    names: tuple[str, ...]
    tags: tuple[str, ...] = ()
    """The identifiers by which markup may refer to it, besides its own."""
    passages: tuple[str, ...] = ()
    """Citations of the passages that name it."""
