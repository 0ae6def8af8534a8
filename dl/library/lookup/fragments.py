"""A stretch of a document, read as a slice."""

from functools import partial

from dl.library.context import LibraryContext
from dl.library.lookup.selection import Stretch
from dl.model.parts import Part
from dl.structure.mapping.rules import Mapping
from dl.structure.source.xpath import Tree
from dl.structure.text.flow import Flow
from dl.structure.text.fragment import EnclosingTags, frame, parse_fragment
from dl.structure.text.milestone_pairs import with_spanning_roles
from dl.structure.text.tokens import Token


def fragment_of(library: LibraryContext, stretch: Stretch) -> bytes:
    part, start, end = stretch
    key = part.delivery, start.open, end.open
    framing = library.database.state_cache.one("frame", key, lambda: _frame(library, stretch))
    (content,) = library.blobs.slices(part.delivery, [(start.byte, end.byte)])
    return framing.around(content, start.byte)


def _frame(library: LibraryContext, stretch: Stretch) -> EnclosingTags:
    part, start, end = stretch
    at_start = library.lookup.open_tags(part.document, start)
    at_end = at_start if end.open == start.open else library.lookup.open_tags(part.document, end)
    return frame(at_start, at_end, partial(library.blobs.slices, part.delivery))


def mapping_of(library: LibraryContext, part: Part) -> Mapping:
    return library.mapping(part.mapping, part.recipe)


def tokens_of(
    library: LibraryContext, stretch: Stretch, fragment: bytes | None = None
) -> list[Token]:
    """The stretch as roles and text, with the document's own offsets."""
    part = stretch.part
    mapping = mapping_of(library, stretch.part)
    root = parse_fragment(fragment or fragment_of(library, stretch))
    flow = Flow(Tree(root, mapping.namespaces), mapping, part.version.language, part.beta_code)
    tokens = flow.of(root, stretch.start.char)
    pairs = library.milestone_pairs.with_roles(part.document)
    return with_spanning_roles(tokens, pairs) if pairs else tokens
