"""What every kind of declaration is read into."""

from dataclasses import dataclass

from lxml import etree

from dl.structure.source.xpath import Prefixes
from dl.structure.units.nodes import Tier


class UnfitError(Exception):
    """A declaration does not fit the body, or uses something unsupported."""


@dataclass
class DeclaredScheme:
    tiers: list[Tier]
    name: str = ""
    chunk: str = ""
    """The unit that the document would be shown by."""
    source: str = ""
    title: str = ""


def prefixes_at(element: etree._Element) -> Prefixes:
    return tuple((prefix, uri) for prefix, uri in element.nsmap.items() if prefix)


def length_of(element: etree._Element) -> int:
    length = element.get("length", "0").strip()
    if not (length.isdecimal() and len(length) < 4):
        raise UnfitError(f"length={length!r} is not a number of characters")
    return int(length)
