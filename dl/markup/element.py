"""The frozen values that a standoff document is made of."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

Pairs = tuple[tuple[str, str], ...]

COMMENT = "#comment"
INSTRUCTION = "#pi"
ID_NAMES = ("xml:id", "id")
XML_NAMESPACE = "http://www.w3.org/XML/1998/namespace"


@dataclass(frozen=True, slots=True)
class Part:
    """A stretch of a joined element, with the attributes in which it differs from the first."""

    start: int
    end: int
    attributes: Pairs = ()

    def clipped(self, start: int, end: int) -> "Part":
        """What lies within a stretch, which may be nothing at one of its edges."""
        low, high = (min(max(position, start), end) for position in (self.start, self.end))
        return Part(low, high, self.attributes)


class Element(NamedTuple):
    """An element over the half-open span of code points from `start` to `end`.

    Names are qualified as they were written (`w`, `xml:id`). `namespaces` holds the bindings that
    differ from the root's, the default one under the prefix "". `depth` counts the ancestors in
    the element's own hierarchy, the root aside. `parts` is filled only where joining left out
    words between the fragments, or their attributes differ.

    Comments and processing instructions are empty elements named `#comment` and `#pi`, whose
    attribute `text` holds what stood between the delimiters.
    """

    name: str
    start: int
    end: int
    hierarchy: str = "main"
    attributes: Pairs = ()
    namespaces: Pairs = ()
    depth: int = 0
    parts: tuple[Part, ...] = ()

    def get(self, attribute: str) -> str | None:
        """The value of an attribute, if it is there."""
        return next((value for name, value in self.attributes if name == attribute), None)

    def __str__(self) -> str:
        return f"<{self.name}> at {self.start}-{self.end}"


@dataclass(frozen=True, slots=True)
class Root:
    """A hierarchy's root element, and the DOCTYPE, comments and instructions around it."""

    name: str
    attributes: Pairs = ()
    namespaces: Pairs = ()
    before: tuple[str, ...] = ()
    after: tuple[str, ...] = ()


def prefix_of(name: str) -> str:
    """The prefix of a qualified name, or ""."""
    return name.rpartition(":")[0]


def local_name(name: str) -> str:
    """A qualified name without its prefix."""
    return name.rpartition(":")[2]


def common_root(roots: Iterable[Root]) -> Root:
    """One root for several hierarchies: the first, with whatever the others add without a clash."""
    first, *others = every = list(roots)
    attributes = dict(first.attributes)
    namespaces = dict(first.namespaces)
    for root in others:
        own = dict(root.namespaces)
        namespaces |= {p: uri for p, uri in own.items() if p and p not in namespaces}
        for name, value in root.attributes:
            prefix = prefix_of(name)
            if not prefix or _binds_alike(prefix, own, namespaces):
                attributes.setdefault(name, value)
    return Root(
        first.name,
        tuple(attributes.items()),
        tuple(sorted(namespaces.items())),
        _without_doctype(root.before for root in every),
        _without_doctype(root.after for root in every),
    )


def _binds_alike(prefix: str, own: dict[str, str], common: dict[str, str]) -> bool:
    # A second prefix for one namespace could put the same attribute on the root twice.
    first = next((p for p, uri in common.items() if p and uri == own.get(prefix)), None)
    return prefix in ("xml", first)


def _without_doctype(groups: Iterable[tuple[str, ...]]) -> tuple[str, ...]:
    """One hierarchy's DOCTYPE would be false of several."""
    kept: list[str] = []
    for group in groups:
        kept += [item for item in group if item not in kept and not item.startswith("<!DOCTYPE")]
    return tuple(kept)
