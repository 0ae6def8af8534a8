"""The result type, the error and the helpers that all readers of declarations share."""

from dataclasses import dataclass

from lxml import etree

from dl.model.severity import Info
from dl.model.units import EXACT_SOURCES
from dl.structure.source.xpath import Prefixes
from dl.structure.units.nodes import Tier

CORRECT_THE_HEADER = "correct the header if the schemes that `dl check VERSION` shows are wrong"


class DeclarationError(Exception):
    """A declaration does not fit the body, or uses something unsupported."""


@dataclass
class DeclaredScheme:
    """The tiers that a declaration selects. `title` is what warnings call the declaration."""

    tiers: list[Tier]
    name: str = ""
    chunk: str = ""
    """The unit that the document would be shown by."""
    source: str = ""
    title: str = ""


def prefixes_at(element: etree._Element) -> Prefixes:
    """The namespace prefixes that are in scope at an element."""
    return tuple((prefix, uri) for prefix, uri in element.nsmap.items() if prefix)


def length_of(element: etree._Element) -> int:
    """The number of characters that a declaration gives a component; 0 for any number."""
    length = element.get("length", "0").strip()
    if not (length.isdecimal() and len(length) < 4):
        raise DeclarationError(f"length={length!r} is not a number of characters")
    return int(length)


def unused_warning(title: str, source: str, cause: object) -> str:
    """The warning for a declaration that does not fit its text.

    One that only lists names of units, as most headers do by habit, asks for no action.
    """
    message = f"{title} was not used: {cause}"
    return f"{message}; {CORRECT_THE_HEADER}" if source in EXACT_SOURCES else Info(message)
