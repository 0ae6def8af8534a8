"""Rewriting a citation that holds a former id, such as the URN of one of Livy's books."""

import re
from dataclasses import replace

from dl.citation.parser import Mention
from dl.library.context import LibraryContext
from dl.library.lookup.former_ids import follow
from dl.library.lookup.options import LookupOptions

_NAMED_SCHEME = re.compile(r"([a-z]+(?:-\w+)*) (\S+)")


def with_present_ids(
    library: LibraryContext, mention: Mention, options: LookupOptions
) -> tuple[Mention, LookupOptions] | None:
    """A mention and its options with present ids in place of former ones; None if it has none.

    Raises RemovedError if they name a text that was removed.
    """
    version = library.records.version_id(options.version or mention.version or "")
    work = mention.works[0] if len(mention.works) == 1 else ""
    destination = follow(library, version, work, mention.place)
    if destination is None and version:
        # The version's former id is given beside its work's present name, which the place is in.
        destination = follow(library, version)
        if destination and not mention.is_address:
            return mention, options._replace(version=destination.version)
    if destination is None:
        return None
    place = mention.place
    scheme = options.scheme
    if destination.top_level and (named := _NAMED_SCHEME.fullmatch(place)):
        scheme, place = named.groups()
    present = replace(
        mention,
        works=(destination.work,) if destination.work else mention.works,
        place=destination.place(place, scheme, has_full_ends=False),
        version=destination.version if mention.version else None,
    )
    present_version = destination.version if options.version else ""
    return present, options._replace(version=present_version, scheme=destination.scheme(scheme))
