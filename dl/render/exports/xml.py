"""XML: the source's own markup, with the credits in a comment so that its root stays its own."""

import re

from dl.library.context import LibraryContext
from dl.library.lookup.fragments import fragment_of
from dl.library.reader.export_contents import ExportContents
from dl.render.envelope import without_prolog
from dl.render.exports.text import credits_text
from dl.structure.text.fragment import join_fragments


def write(library: LibraryContext, contents: ExportContents) -> bytes:
    if contents.is_whole_version:
        files = dict.fromkeys(stretch.part.delivery for stretch in contents.stretches)
        fragments = [without_prolog(library.blobs.get(name)) for name in files]
    else:
        fragments = [fragment_of(library, stretch) for stretch in contents.stretches]
    titles = f"{contents.title}\n{contents.subtitle}".strip()
    credits = re.sub("-(?=-)", "- ", f"{titles}\n\n{credits_text(contents)}")
    prolog = f'<?xml version="1.0" encoding="UTF-8"?>\n<!--\n{credits}\n-->\n'
    return prolog.encode() + join_fragments(fragments) + b"\n"
