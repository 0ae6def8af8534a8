"""What a layout is given to show a passage: plain values, and HTML that is already safe."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cache
from typing import Any

from dl.library.catalogue.browse import credits_of, works_of_version
from dl.library.catalogue.references import reference_to_passage
from dl.library.lookup.convert_scheme import convert
from dl.library.lookup.find_version import versions_of
from dl.library.lookup.numbering.renumber import OtherNumber, other_numbers
from dl.library.lookup.selection import Selection
from dl.library.reader.origin import origin_of
from dl.library.reader.page import ContentsNode, ReaderPage, last_chunk
from dl.library.reader.parallel import versions_beside
from dl.model.errors import NotFoundError
from dl.model.relations import WORK_NUMBERING
from dl.render.html import Renderer
from dl.web.current import argument
from dl.web.parallel_view import parallel_view
from dl.web.references_view import cited_by_view, cross_references_view
from dl.web.site.cite import page_metadata
from dl.web.text_view import section_view
from dl.web.tools import TOOLS
from dl.web.unit_names import scheme_name, unit_name
from dl.web.urls import absolute, passage_url, text_url, text_urls
from dl.web.versions_view import VersionsView
from dl.web.view_options import ViewOptions

Link = dict[str, Any]


def passage_view(page: ReaderPage, options: ViewOptions) -> dict[str, Any]:
    """Return all that a layout may use. The keys are public, as librarians' layouts use them."""
    selection = page.selection
    version = page.selection.version
    renderer = Renderer(options.transliterated)
    versions = VersionsView(page, options)
    options = replace(options, beside=versions.beside)
    numbers = other_numbers(page.library, selection)
    chunker = page.sections[0].chunker
    url = passage_url(selection)
    credits = credits_of(page.library, version)
    reference = reference_to_passage(version, credits, selection.work, selection.place)
    return {
        "citation": selection.citation,
        "place": selection.place,
        "running_citation": page.subject.citation,
        "is_exact": selection.is_exact,
        "url": url,
        "shown_url": passage_url(page.shown),
        "permalink": absolute(url),
        "metadata": page_metadata(reference, url),
        "scheme": selection.scheme.name if selection.scheme and selection.is_named else "",
        "numbering": WORK_NUMBERING if selection.in_work_numbering else "",
        "work": selection.work,
        "version": version,
        "version_name": versions.names[version.id],
        "credits": credits,
        "origin": origin_of(page),
        "text_attributes": renderer.language_attributes(version.language),
        "sections": []
        if versions.beside
        else [
            section_view(page, section, renderer, options.parameters) for section in page.sections
        ],
        "parallel": parallel_view(page, versions, options),
        "notices": [
            *_notices(page),
            *_numbering_notices(page, numbers),
            *versions.notices(),
        ],
        "previous": _neighbour(page, -1, options),
        "next": _neighbour(page, 1, options),
        "contents": _contents(page, options),
        "has_books": bool(selection.parts[0].label),
        "versions": versions.links(),
        "conversions": list(_conversions(page)),
        "other_numbers": _grouped(numbers),
        "cited_by": cited_by_view(page),
        "cross_references": cross_references_view(page),
        "tools": {name: view for name, tool in TOOLS.items() if (view := tool.panel(page))},
        "options": options,
        "chunk": chunker.name,
        "chunkings": chunker.choices,
        "has_greek": "grc" in versions.languages,
    }


def _notices(page: ReaderPage) -> Iterator[str]:
    if note := page.selection.note:
        yield note
    if page.is_abridged:
        yield "This passage is long, so it is shown a page at a time."


def _numbering_notices(page: ReaderPage, numbers: list[OtherNumber]) -> Iterator[str]:
    """Yield what the passage is usually cited as, or was just now, if this version differs."""
    default = page.library.concordances.numberings(page.selection.work.id)[:1]
    for number in numbers:
        if number.numbering in (*default, argument("cited_in")) and not page.selection.remark:
            about = "" if number.is_exact else "roughly "
            yield f"In the {number.title} numbering this is {about}{number.citation}."


def _grouped(numbers: list[OtherNumber]) -> list[dict[str, Any]]:
    """Return each citation once, with the titles of the numberings that use it."""
    titles: dict[tuple[str, bool], list[str]] = {}
    for number in numbers:
        titles.setdefault((number.citation, number.is_exact), []).append(number.title)
    return [
        {"citation": citation, "exact": is_exact, "numberings": numberings}
        for (citation, is_exact), numberings in titles.items()
    ]


def _neighbour(page: ReaderPage, step: int, options: ViewOptions) -> Link | None:
    """Return the link to the previous (-1) or next (1) page, or else to the adjoining book."""
    if chunk := page.neighbour(step):
        return {"title": chunk.place, "url": passage_url(chunk, **options.parameters)}
    version = page.selection.version.id
    books = works_of_version(page.library, version) if page.selection.parts[0].label else []
    index = books.index(page.selection.work) + step if books else -1
    if not 0 <= index < len(books):
        return None
    book = books[index]
    beside = versions_beside(versions_of(page.library, book), version, options.beside)
    parameters = replace(options, beside=beside).portable_parameters
    if step < 0 and (last := last_chunk(page.library, book, version)):
        return {
            "title": f"{book.title} {last.place}".strip(),
            "url": passage_url(last, **parameters),
        }
    return {"title": book.title, "url": text_url(version, book.id, "", **parameters)}


def _contents(page: ReaderPage, options: ViewOptions) -> list[Link]:
    version = page.selection.version.id
    work = page.selection.work.id
    urls = cache(lambda scheme: text_urls(version, work, scheme=scheme, **options.parameters))

    def link(entry: ContentsNode) -> Link:
        unit = entry.unit
        is_card = unit.kind == "card"  # its label is the number of its first line
        is_range = entry.last != unit and not is_card
        return {
            "kind": "from line" if is_card else unit_name(unit.kind),
            "label": f"{unit.label}–{entry.last.label}" if is_range else unit.label,
            "heading": unit.heading,
            "url": urls(entry.scheme)(entry.reference),
            "is_current": entry.is_current,
            "children": list(map(link, entry.children)),
        }

    return list(map(link, page.contents()))


def _conversions(page: ReaderPage) -> Iterator[Link]:
    """Yield the passage's place in each of the version's other schemes."""
    selection = page.selection
    if len(selection.pieces) != 1 or page.is_abridged:
        return
    seen = {selection.place}
    for name in page.place_finder.schemes:
        if selection.scheme and name != selection.scheme.name:
            with suppress(NotFoundError):
                other = convert(page.library, selection, name)
                if other.scheme and other.place not in seen and _is_for_readers(other):
                    seen.add(other.place)
                    yield {
                        "scheme": name,
                        "scheme_name": scheme_name(other.scheme),
                        "place": other.place,
                        "url": passage_url(other),
                    }


def _is_for_readers(selection: Selection) -> bool:
    """Whether a place is one that people cite: not a card, nor led by a name like `section-2`."""
    is_card = selection.pieces[0].first.first.kind == "card"
    return not is_card and (not selection.keyword or selection.keyword.isalpha())
