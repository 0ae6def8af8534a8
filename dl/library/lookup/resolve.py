"""From a citation to the work, and to the version that the reader prefers."""

from contextlib import suppress

from dl.citation.parser import Mention, split_mentions
from dl.library.context import LibraryContext
from dl.library.lookup.find_entry import entries_cited
from dl.library.lookup.find_version import versions_of
from dl.library.lookup.find_work import ambiguous_name_error, works_named
from dl.library.lookup.former_citations import with_present_ids
from dl.library.lookup.numbering.named_numberings import check_numbering
from dl.library.lookup.options import LookupOptions
from dl.library.lookup.selection import Selection
from dl.model.errors import NotFoundError, RequestError
from dl.model.parts import Work

_MAX_WORKS_TRIED = 12


def resolve(library: LibraryContext, citation: str, options: LookupOptions) -> list[Selection]:
    """A selection for each work that the citation names."""
    if entries := entries_cited(library, citation):
        return entries
    mentions = split_mentions(citation, library.names)
    if options.numbering:
        works = []
        for mention in mentions:
            works += works_named(library, mention, _with_mention(library, options, mention).version)
        check_numbering(library, options.numbering, works)
    return [select(library, mention, options) for mention in mentions]


def select(library: LibraryContext, mention: Mention, options: LookupOptions) -> Selection:
    """What one mention comes to. Ids that were once served are followed to their texts."""
    try:
        return _select(library, mention, options)
    except NotFoundError:
        present = with_present_ids(library, mention, options)
        if present is None:
            raise
    return _select(library, *present)


def _select(library: LibraryContext, mention: Mention, options: LookupOptions) -> Selection:
    """The passage that a mention cites. If its name fits several works, the place decides."""
    options = _with_mention(library, options, mention)
    works = works_named(library, mention, options.version)
    if len(works) == 1:
        return _select_in(library, works[0], mention, options)
    found = []
    if mention.place and len(works) <= _MAX_WORKS_TRIED:
        for work in works:
            with suppress(NotFoundError, RequestError):
                found.append(_select_in(library, work, mention, options))
    if len(found) == 1:
        return found[0]
    raise ambiguous_name_error(mention, [selection.work for selection in found] or works)


def _with_mention(
    library: LibraryContext, options: LookupOptions, mention: Mention
) -> LookupOptions:
    """The options, completed by the version or the tradition that the citation names."""
    version = library.records.version_id(options.version or mention.version or "")
    if mention.tradition is None:
        return options._replace(version=version)
    return options._replace(
        version=version,
        preferred=options.preferred or (mention.tradition.language,),
        numbering=options.numbering or mention.tradition.numbering,
    )


def _select_in(
    library: LibraryContext, work: Work, mention: Mention, options: LookupOptions
) -> Selection:
    version = options.version
    if (
        mention.is_address
        and version == library.records.version_id(mention.version or "")
        and not options.numbering
    ):
        finder = versions_of(library, work, version).place_finder(version)
        return finder.cited(mention.place, options.scheme, is_address=True)
    return versions_of(library, work, version).first(mention.place, options)
