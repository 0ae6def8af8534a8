"""The citations in a text that is not in the library, such as a paragraph of an article."""

from collections.abc import Iterator
from typing import NamedTuple

from dl.citation.detection.scan import detect
from dl.library.context import LibraryContext
from dl.library.lookup.selection import cite
from dl.model.spans import Span


class DetectedCitation(NamedTuple):
    """A citation found in a text, with its offsets and the id of the cited work."""

    span: Span
    work: str
    citation: str
    """Spelled so that a lookup reads it, even where the text has only "; 6:1"."""


def citations_in(library: LibraryContext, text: str) -> Iterator[DetectedCitation]:
    """Citations of the works that the names files know, whether or not the library has them."""
    for start, end, mention in detect(text, library.names):
        work_id = mention.works[0]
        if work := library.records.work(work_id):
            citation = cite(work, mention.place)
        else:
            known = library.names.work(work_id)
            citation = f"{known.abbreviation if known else mention.name} {mention.place}"
        yield DetectedCitation(Span(start, end), work_id, citation)
