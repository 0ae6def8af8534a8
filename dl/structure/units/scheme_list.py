"""A document's schemes in order of precedence, without those that add nothing."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from dl.model.units import EXACT_SOURCES
from dl.structure.units.nesting import NestedUnits
from dl.structure.units.nodes import Tier, UnitNode

MAX_LEVELS = 12
MAX_REPEATED_SHARE = 0.3
"""The share of a level's labels that may repeat a sibling's, if the level is to be of use."""


@dataclass
class BuiltScheme:
    """A scheme with its tree of units. `chunk` is the unit that it asks to be paged by."""

    tiers: list[Tier]
    nested: NestedUnits
    name: str = ""
    source: str = "mapping"
    named_only: bool = False
    chunk: str = ""
    is_around_body: bool = False
    """Whether all its units are in front or back matter."""

    @property
    def units(self) -> list[str]:
        return [level.unit for level in self.nested.levels]

    @property
    def size(self) -> int:
        return sum(level.count for level in self.nested.levels)


class SchemeList:
    """Collects schemes. A citation tries them in the order in which they were added."""

    def __init__(self) -> None:
        self.schemes: list[BuiltScheme] = []
        self._contents: list[set[tuple[object, ...]]] = []

    def is_citable(self) -> bool:
        """Whether some scheme answers a bare number, without the name of a unit."""
        of_body = (scheme for scheme in self.schemes if not scheme.is_around_body)
        return any(scheme.size > 1 and not scheme.named_only for scheme in of_body)

    def ensure_citable(self, excluded: set[str]) -> None:
        """If no scheme answers a bare number, let the one with the most units answer it."""
        named = [scheme for scheme in self.schemes if scheme.units[-1] not in excluded]
        named = [scheme for scheme in named if not scheme.is_around_body]
        if named and not self.is_citable():
            max(named, key=lambda scheme: scheme.size).named_only = False

    def has_scheme_with(self, tiers: list[Tier]) -> bool:
        """Whether some scheme is made of just these marks."""
        wanted = [tier.marks for tier in tiers]
        return any([tier.marks for tier in scheme.tiers] == wanted for scheme in self.schemes)

    def put_first(self, built: BuiltScheme) -> None:
        """Make a scheme the usual one. The one that was must then be named."""
        self.schemes[0].named_only = True
        self.schemes.insert(0, built)
        self._contents.insert(0, set(_content(built.nested.top, ())))

    def add(self, built: BuiltScheme) -> None:
        """Keep a scheme unless an earlier one holds all its units. It may extend an earlier one."""
        content = set(_content(built.nested.top, ()))
        for index, (earlier, earlier_content) in enumerate(
            zip(self.schemes, self._contents, strict=True)
        ):
            is_own_tree = built.source in ("citeStructure", "hierarchy")
            is_easier_to_cite = earlier.named_only and not built.named_only
            if content <= earlier_content and not is_easier_to_cite and not is_own_tree:
                earlier.chunk = earlier.chunk or built.chunk
                return
            if (
                earlier_content < content
                and earlier.source not in EXACT_SOURCES
                and not built.named_only
            ):
                levels = earlier.nested.levels if earlier.source != "mapping" else []
                built.nested.levels[: len(levels)] = [
                    replace(new, unit=old.unit, delim=old.delim, length=old.length)
                    for old, new in zip(levels, built.nested.levels, strict=False)
                ]
                self.schemes[index] = replace(built, source=earlier.source, chunk=earlier.chunk)
                self._contents[index] = content
                return
        self.schemes.append(built)
        self._contents.append(content)


def _content(nodes: Sequence[UnitNode], above: tuple[str, ...]) -> Iterator[tuple[object, ...]]:
    for node in nodes:
        path = (*above, node.label)
        yield path, node.start.byte, node.end.byte
        if node.children:
            yield from _content(node.children, path)
