"""What stands beside a passage about it: citations, comments and cross-references."""

from typing import Any

from dl.library.cited_by.cross_references import RelatedPassage, look_up_related, related_passages
from dl.library.cited_by.incoming import Citer, Citers
from dl.library.lookup.numbering.usual_numbers import default_numbering
from dl.library.lookup.selection import cite
from dl.library.reader.first_words import opening_of
from dl.library.reader.margin_marks import MarginMark
from dl.library.reader.page import ReaderPage
from dl.support.messages import count_of
from dl.web.urls import passage_url, site_url

_MAX_COMMENTS = 60
_MAX_OTHER_CITERS = 12
_CROSS_REFERENCES_QUOTED = 8
_MAX_CROSS_REFERENCES = 100
_QUOTED_CHARACTERS = 220


def cited_by_view(page: ReaderPage) -> dict[str, Any]:
    """Return what cites the marked passage, or if none is marked, all that the page shows."""
    citers = Citers(page.library, page.selection.work.id)
    stretches = (
        page.selection.stretches if page.cited else [section.stretch for section in page.sections]
    )
    citings = citers.of(stretches)
    comments = [citing for citing in citings if citers.is_commentary(citing)]
    shown = comments[:_MAX_COMMENTS] + citings[len(comments) :][:_MAX_OTHER_CITERS]
    return {
        "total": len(citings),
        "citation": page.subject.citation,
        "entries": [citer_view(citers.described(citing)) for citing in shown],
    }


def citer_view(citer: Citer) -> dict[str, Any]:
    """Return what a template shows of a passage that cites another."""
    source = citer.source
    citation = citer.citing.citation
    return {
        "citation": source.citation,
        "work": source.work,
        "language": source.version.language,
        "url": passage_url(source) + "#cited",
        "target": citation.target,
        "snippet": citation.snippet,
        "is_commentary": citer.is_commentary,
        "is_detected": citation.detected and not citation.is_verse_heading,
    }


def cross_references_view(page: ReaderPage) -> dict[str, Any] | None:
    """Return the cited verses' cross-references, the first few with their words; None if none.

    Those of a whole chapter would be hundreds, so there the marks in the margin lead to them.
    """
    pieces = page.selection.pieces
    if page.is_abridged or not pieces or any(each.first.first.kind != "verse" for each in pieces):
        return None
    related = related_passages(page.library, page.selection.stretches)
    if not related:
        return None
    entries = [
        _quoted(page, each) if rank < _CROSS_REFERENCES_QUOTED else _link(page, each)
        for rank, each in enumerate(related[:_MAX_CROSS_REFERENCES])
    ]
    return {
        "total": len(related),
        "quoted": [entry for entry in entries if "words" in entry],
        "others": [entry for entry in entries if "words" not in entry],
        "sources": list(dict.fromkeys(each.source for each in related)),
    }


def _quoted(page: ReaderPage, related: RelatedPassage) -> dict[str, str]:
    selection = look_up_related(page.library, related, page.selection.version)
    if selection is None:
        return _link(page, related)
    return {
        "citation": selection.citation,
        "url": passage_url(selection) + "#cited",
        "language": selection.version.language,
        "words": opening_of(page.library, selection, _QUOTED_CHARACTERS),
    }


def _link(page: ReaderPage, related: RelatedPassage) -> dict[str, str]:
    citation = cite(related.work, related.place)
    numbering = default_numbering(page.library, related.work.id)
    url = site_url("read", q=citation, numbering=numbering.name if numbering else "")
    return {"citation": citation, "url": url}


def mark_attributes(mark: MarginMark, label: str, url: str) -> dict[str, str]:
    """Return the attributes of a mark in the margin: a link to the unit at `url`, named `label`."""
    kinds = [
        (noun, count)
        for noun, count in (
            ("comment", mark.comments),
            ("citation", mark.mentions),
            ("cross-reference", mark.cross_references),
        )
        if count
    ]
    title = ", ".join(count_of(count, noun) for noun, count in kinds)
    return {
        "class": f"margin-mark has-{kinds[0][0]}",
        "href": f"{url}#references",
        "title": title,
        "aria-label": f"{title} for {label}",
    }
