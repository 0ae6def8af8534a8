"""From a citation to the work, and to the version that the reader prefers."""

from dl.citation.parser import Mention, split_mentions
from dl.library.context import LibraryContext
from dl.library.lookup.find_version import versions_of
from dl.library.lookup.find_work import with_pieces, work_of
from dl.library.lookup.options import LookupOptions
from dl.library.lookup.selection import Selection
from dl.model.errors import NotFoundError


def resolve(library: LibraryContext, citation: str, options: LookupOptions) -> list[Selection]:
    """A selection for each work that the citation names."""
    return [
        select(library, mention, options) for mention in split_mentions(citation, library.names)
    ]


def select(library: LibraryContext, mention: Mention, options: LookupOptions) -> Selection:
    version = options.version or mention.version or ""
    work = work_of(library, mention, version)
    if mention.is_address and version == mention.version and not options.numbering:
        finder = versions_of(library, work, version).place_finder(version)
        return finder.cited(mention.place, options.scheme)
    found: list[Selection] = []
    errors: list[NotFoundError] = []
    for piece in with_pieces(library, work):
        try:
            found.append(versions_of(library, piece, version).first(mention.place, options))
        except NotFoundError as error:
            errors.append(error)
            continue
        offered = found[-1].version
        if version or {offered.id, offered.language} & set(options.preferred or [work.language]):
            return found[-1]
    if not found:
        raise errors[0]
    return found[0]
