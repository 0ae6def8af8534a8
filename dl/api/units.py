"""A version's table of contents, and its units with their text."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

from dl.library.context import LibraryContext
from dl.library.lookup.passage import PassageContent, require_unchanged
from dl.library.lookup.walk_units import UnitWalk, WalkedUnit

_BATCH_CHARACTERS = 20_000


@dataclass(frozen=True, kw_only=True)
class ContentsEntry:
    """A unit such as a chapter. `path` holds its labels, outermost first: ("5", "7")."""

    citation: str
    version: str
    work: str
    kind: str
    path: tuple[str, ...]
    heading: str


@dataclass(frozen=True, kw_only=True)
class TextUnit(ContentsEntry):
    """A unit with its reading text. `exact` is False if it holds more than its citation names."""

    exact: bool
    text: str


def list_contents(walk: UnitWalk, depth: int | None) -> list[ContentsEntry]:
    return [_entry(walked) for walked in walk.units(depth)]


def iterate_units(library: LibraryContext, walk: UnitWalk, depth: int | None) -> Iterator[TextUnit]:
    """Read in batches, so that no transaction stays open while the caller works."""
    remaining = (walked for walked in walk.units(depth) if walked.is_innermost)
    # Two steps, since `read` may repeat one that opens files, which must not then skip units.
    while batch := library.read(partial(_next_batch, library, walk, remaining)):
        yield from library.read(partial(_with_texts, library, batch))


def _next_batch(
    library: LibraryContext, walk: UnitWalk, remaining: Iterator[WalkedUnit]
) -> list[WalkedUnit]:
    require_unchanged(library, walk.parts)
    batch = []
    size = 0
    for walked in remaining:
        batch.append(walked)
        size += sum(each.end.char - each.start.char for each in walked.selection.stretches)
        if size >= _BATCH_CHARACTERS:
            break
    return batch


def _with_texts(library: LibraryContext, batch: list[WalkedUnit]) -> list[TextUnit]:
    require_unchanged(library, {part for walked in batch for part in walked.selection.parts})
    return [
        TextUnit(
            **vars(_entry(walked)),
            exact=walked.is_exact,
            text=PassageContent(library, [walked.selection]).text,
        )
        for walked in batch
    ]


def _entry(walked: WalkedUnit) -> ContentsEntry:
    selection = walked.selection
    return ContentsEntry(
        citation=selection.citation,
        version=selection.version.id,
        work=selection.work.id,
        kind=walked.unit.kind if walked.unit else "work",
        path=walked.path,
        heading=walked.unit.heading if walked.unit else "",
    )
