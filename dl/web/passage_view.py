"""What a layout is given to show a passage: plain values, and HTML that is already safe."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from typing import Any, Self

from flask import request

from dl.library.alignment.counterparts import other_versions
from dl.library.catalogue.browse import credits_of, works_of_version
from dl.library.catalogue.references import reference_to_passage
from dl.library.cited_by.incoming import Citers
from dl.library.lookup.convert_scheme import convert
from dl.library.lookup.renumber import OtherNumber, other_numbers
from dl.library.lookup.selection import Selection
from dl.library.reader.page import ContentsNode, ReaderPage, last_chunk
from dl.model.errors import NotFoundError, RequestError
from dl.model.relations import WORK_NUMBERING
from dl.render.html import Renderer
from dl.web.current import argument
from dl.web.parallel_view import parallel_view
from dl.web.site.cite import page_metadata
from dl.web.text_view import citer_view, section_view
from dl.web.tools import TOOLS
from dl.web.urls import absolute, passage_url, text_url, text_urls

MAX_BESIDE = 3
_MAX_COMMENTS = 60
_MAX_OTHER_CITERS = 12
Link = dict[str, Any]


@dataclass(frozen=True)
class ViewOptions:
    """The reader's display choices, which links carry from page to page."""

    chunk: str
    beside: list[str]
    """The ids of the versions to show in parallel."""
    differences: bool
    transliterated: bool
    of_tools: dict[str, list[str]]
    """The values of the tools' own parameters."""

    @classmethod
    def of_request(cls) -> Self:
        beside = list(dict.fromkeys(name for name in request.args.getlist("with") if name))
        if len(beside) > MAX_BESIDE:
            raise RequestError(f"at most {MAX_BESIDE} other versions fit beside a text")
        of_tools = {
            name: request.args.getlist(name) for tool in TOOLS.values() for name in tool.PARAMETERS
        }
        return cls(
            chunk=argument("chunk"),
            beside=beside,
            differences=bool(argument("diff")),
            transliterated=bool(argument("translit")),
            of_tools=of_tools,
        )

    @property
    def parameters(self) -> dict[str, str | list[str]]:
        """The choices as parameters of a query."""
        return {
            "chunk": self.chunk,
            "with": self.beside,
            "diff": "1" if self.differences else "",
            "translit": "1" if self.transliterated else "",
            **self.of_tools,
        }


def passage_view(page: ReaderPage, options: ViewOptions) -> dict[str, Any]:
    """Return all that a layout may use. The keys are public, as librarians' layouts use them."""
    selection = page.selection
    version = page.selection.version
    renderer = Renderer(options.transliterated)
    beside = [name for name in options.beside if name != version.id]
    others = list(other_versions(page.library, page.work_versions, selection))
    numbers = other_numbers(page.library, selection)
    languages = {
        version.language,
        *(other.version.language for other in others if other.version.id in beside),
    }
    url = passage_url(selection)
    credits = credits_of(page.library, version)
    reference = reference_to_passage(version, credits, selection.work, selection.place)
    return {
        "citation": selection.citation,
        "place": selection.place,
        "url": url,
        "permalink": absolute(url),
        "metadata": page_metadata(reference, url),
        "scheme": selection.scheme.name if selection.scheme and selection.is_named else "",
        "numbering": WORK_NUMBERING if selection.in_work_numbering else "",
        "work": selection.work,
        "version": version,
        "credits": credits,
        "text_attributes": renderer.language_attributes(version.language),
        "sections": []
        if beside
        else [
            section_view(page, section, renderer, options.parameters) for section in page.sections
        ],
        "parallel": parallel_view(page, beside, options.differences, options.transliterated),
        "notices": [
            *_notices(page),
            *_numbering_notices(page, numbers),
            *_alignment_notices(others, beside),
        ],
        "previous": _neighbour(page, -1, options),
        "next": _neighbour(page, 1, options),
        "contents": _contents(page, options),
        "has_books": bool(selection.parts[0].label),
        "versions": [
            {
                "version": other.version,
                "place": _place_if_different(other, selection),
                "url": passage_url(other, remember="1", translit=options.parameters["translit"]),
            }
            for other in others
        ],
        "conversions": list(_conversions(page)),
        "other_numbers": _grouped(numbers),
        "cited_by": _cited_by(page),
        "tools": {name: view for name, tool in TOOLS.items() if (view := tool.panel(page))},
        "options": options,
        "chunk": page.sections[0].chunker.name,
        "chunkings": page.sections[0].chunker.choices,
        "has_greek": "grc" in languages,
    }


def _place_if_different(other: Selection, selection: Selection) -> str:
    if other.work != selection.work:
        return other.citation
    return other.place if other.place != selection.place else ""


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


def _alignment_notices(others: list[Selection], beside: list[str]) -> Iterator[str]:
    for other in others:
        if other.version.id in beside and not other.is_exact:
            yield f"{other.version.title} is divided or counted differently, so rows may not match."


def _neighbour(page: ReaderPage, step: int, options: ViewOptions) -> Link | None:
    """Return the link to the previous (-1) or next (1) chunk, or else to the adjoining book."""
    if chunk := page.neighbour(step):
        return {"title": chunk.place, "url": passage_url(chunk, **options.parameters)}
    version = page.selection.version.id
    books = works_of_version(page.library, version) if page.selection.parts[0].label else []
    index = books.index(page.selection.work) + step if books else -1
    if not 0 <= index < len(books):
        return None
    parameters = {"translit": options.parameters["translit"]}  # the next book may lack the rest
    book = books[index]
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
        return {
            "kind": entry.unit.kind.replace("-", " "),
            "label": entry.unit.label,
            "heading": entry.unit.heading,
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
                if other.place not in seen:
                    seen.add(other.place)
                    yield {"scheme": name, "place": other.place, "url": passage_url(other)}


def _cited_by(page: ReaderPage) -> dict[str, Any]:
    """Return what cites the marked passage, or if none is marked, all that the page shows."""
    citers = Citers(page.library, page.selection.work.id)
    stretches = (
        page.selection.stretches if page.cited else [section.stretch for section in page.sections]
    )
    citings = citers.of(stretches)
    comments = [citing for citing in citings if citers.is_commentary(citing)]
    shown = comments[:_MAX_COMMENTS] + citings[len(comments) :][:_MAX_OTHER_CITERS]
    target = page.selection if page.cited else page.shown
    return {
        "total": len(citings),
        "citation": target.citation,
        "entries": [citer_view(citers.described(citing)) for citing in shown],
    }
