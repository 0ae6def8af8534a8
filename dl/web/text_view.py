"""The text of a page, with its numbers, its mark and its links."""

from collections.abc import Iterator
from typing import Any

from markupsafe import Markup

from dl.library.catalogue.records import CatalogueRecord
from dl.library.cited_by.citers import Citer
from dl.library.lookup.fragments import tokens_of
from dl.library.lookup.selection import Stretch, cite
from dl.library.reader.line_layout import laid_out
from dl.library.reader.page import ChunkRun, ReaderPage
from dl.model.statements import iri_of
from dl.model.units import Unit
from dl.render.html import Label, Overlay, Renderer, label_style
from dl.store.lookup import UnitTable
from dl.web.tools import TOOLS
from dl.web.tools.words import link_kinds
from dl.web.urls import passage_url, site_url, text_urls

_LONGEST_LABEL = 9
_ANCHOR = '<mark class="cited"'


def section_view(
    page: ReaderPage, section: ChunkRun, renderer: Renderer, parameters: dict[str, str | list[str]]
) -> dict[str, Any]:
    stretch = section.stretch
    marks = [
        Overlay(start, end, "mark", {"class": "cited"})
        for part, start, end in page.cited
        if part.id == stretch.part.id
    ]
    tokens = tokens_of(page.library, stretch)
    overlays = [*marks, *_links(page, stretch)]
    overlays += (each for tool in TOOLS.values() for each in tool.overlays(page, stretch, tokens))
    labels = list(_labels(page, section, parameters))
    rendered = renderer.render(laid_out(page, stretch, tokens), overlays, labels)
    html = rendered.html
    if section is page.sections[0]:
        html = html.replace(_ANCHOR, f'{_ANCHOR} id="cited"', 1)
    return {
        "html": Markup(html),
        "notes": [(number, Markup(note)) for number, note in rendered.notes],
        "has_other_readings": rendered.has_other_readings,
    }


def _links(page: ReaderPage, stretch: Stretch) -> Iterator[Overlay]:
    """The citations that the text makes. One with several targets leads to a list of them."""
    library = page.library
    by_span = dict[tuple[int, int, bool], list[tuple[str, str]]]()
    made = library.citations.made_in(stretch.part.id, stretch.start.char, stretch.end.char)
    shows_detected = "citations" in link_kinds()
    for start, end, detected, work, place in made:
        if detected and not shows_detected:
            continue
        by_span.setdefault((start, end, bool(detected)), []).append((work, place))
    stated = (
        CatalogueRecord(library, iri_of("version", stretch.part.version.id)).first("numbering")
        if made
        else ""
    )
    for (start, end, detected), aims in by_span.items():
        citation = "; ".join(_citation(page, *aim) for aim in aims)
        numberings = [n for work, _ in aims for n in library.concordances.numberings(work)]
        numbering = stated if stated in numberings else next(iter(numberings), "")
        attributes = {
            "class": "citation detected" if detected else "citation",
            "href": site_url("read", q=citation, numbering=numbering),
            "title": f"{citation} (detected)" if detected else citation,
        }
        yield Overlay(start, end, "a", attributes)


def _citation(page: ReaderPage, work: str, place: str) -> str:
    if held := page.library.records.work(work):
        return cite(held, place)
    known = page.library.names.work(work)
    return f"{known.abbreviation if known else work} {place}"


def _labels(
    page: ReaderPage, section: ChunkRun, parameters: dict[str, str | list[str]]
) -> Iterator[Label]:
    part, start, end = section.stretch
    if (table := page.numbering_table(part)) is None:
        return
    scheme = table.scheme.name if table.position else ""
    url_of = text_urls(part.version.id, part.work, scheme=scheme, **parameters)
    units = table.starting_between(start.char, end.char)
    parents = {unit.seq for unit in units if not _is_the_page(unit, table, section)}
    for unit in units:
        if unit.child_level < 0 and len(unit.label) <= _LONGEST_LABEL and unit.kind != "entry":
            url = url_of(".".join(unit.unique_path))
            opens_parent = unit.parent in parents and unit.seq == unit.parent + 1
            text = ".".join(unit.path[-2:]) if opens_parent else unit.label
            style = label_style(unit, table.scheme.levels[unit.level], opens_parent)
            yield Label(unit.start.char, text[-_LONGEST_LABEL:], f"{url}#cited", style)


def _is_the_page(unit: Unit, table: UnitTable, section: ChunkRun) -> bool:
    own = section.chunker.table
    return (
        own is not None
        and own.position == table.position
        and section.first.unit == section.last.unit == unit
    )


def citer_view(citer: Citer) -> dict[str, Any]:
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
        "is_detected": citation.detected,
    }
