"""Tokens: a document's text, and the roles that open and close around it, as a flat list.

Renderers and readers see only tokens, and so know no element names.
"""

from typing import NamedTuple

from dl.language.greek import from_beta_code


class TextRun(NamedTuple):
    """Characters of the document, from `offset` on."""

    offset: int
    text: str
    beta_code: bool = False
    word_goes_on: bool = False
    """Set in Beta Code where the next run continues the last word, so its sigma is not final."""

    def shown(self, start: int = 0, end: int | None = None) -> str:
        """Return `text[start:end]` as a reader sees it, with Beta Code turned into Greek."""
        text = self.text[start:end]
        if not self.beta_code:
            return text
        rest = "" if end is None else self.text[end:]
        return from_beta_code(text, rest[0].isalpha() if rest else self.word_goes_on)


class Open(NamedTuple):
    """The start of an element that has a role, or that changes the language."""

    role: str
    offset: int
    language: str = ""
    """Set where the language changes."""
    cut: str = ""
    """Which of its ends lie outside the fragment: "start", "end" or "both"."""
    href: str = ""
    """Where a link leads, the key of a place, who makes a speech, or an aside's heading. Of a
    rejected reading, it is set if that is the source's own spelling."""


class Close(NamedTuple):
    """The end of the element that was opened last."""

    role: str
    offset: int


class Space(NamedTuple):
    """A space that the markup implies and the characters lack."""


Token = TextRun | Open | Close | Space
