"""The text of a page as HTML, with its numbers, its links and the cited passage marked."""

from collections.abc import Iterator
from typing import Any

from markupsafe import Markup

from dl.library.cited_by.incoming import Citer
from dl.library.lookup.fragments import tokens_of
from dl.library.lookup.selection import Stretch
from dl.library.reader.citation_links import citation_links
from dl.library.reader.line_layout import with_chosen_lines
from dl.library.reader.page import ChunkRun, ReaderPage
from dl.library.reader.page_units import margin_units
from dl.render.html import Label, Overlay, Renderer, label_style
from dl.web.tools import TOOLS
from dl.web.tools.words import link_kinds
from dl.web.urls import passage_url, site_url, text_urls

_MAX_LABEL_CHARS = 9
_CITED_MARK = '<mark class="cited"'


def section_view(
    page: ReaderPage, section: ChunkRun, renderer: Renderer, parameters: dict[str, str | list[str]]
) -> dict[str, Any]:
    """Return the HTML and the notes of one section. `parameters` go into its units' links."""
    stretch = section.stretch
    marks = [
        Overlay(start, end, "mark", {"class": "cited"})
        for part, start, end in page.cited
        if part.id == stretch.part.id
    ]
    tokens = tokens_of(page.library, stretch)
    overlays = [*marks, *_links(page, stretch)]
    overlays += (
        overlay for tool in TOOLS.values() for overlay in tool.overlays(page, stretch, tokens)
    )
    labels = list(_labels(page, section, parameters))
    rendered = renderer.render(with_chosen_lines(page, stretch, tokens), overlays, labels)
    html = rendered.html
    if section is page.sections[0]:
        html = html.replace(_CITED_MARK, f'{_CITED_MARK} id="cited"', 1)
    return {
        "html": Markup(html),
        "notes": [(number, Markup(note)) for number, note in rendered.notes],
        "has_other_readings": rendered.has_other_readings,
    }


def _links(page: ReaderPage, stretch: Stretch) -> Iterator[Overlay]:
    """Yield a link for each citation in the text. One with several targets leads to a list."""
    for link in citation_links(page.library, stretch, with_detected="citations" in link_kinds()):
        attributes = {
            "class": "citation detected" if link.is_detected else "citation",
            "href": site_url("read", q=link.citation, numbering=link.numbering),
            "title": f"{link.citation} (detected)" if link.is_detected else link.citation,
        }
        yield Overlay(link.span.start, link.span.end, "a", attributes)


def _labels(
    page: ReaderPage, section: ChunkRun, parameters: dict[str, str | list[str]]
) -> Iterator[Label]:
    """Yield the numbers in the margin, each a link to its unit."""
    part = section.stretch.part
    scheme, units = margin_units(page, section)
    url_of = text_urls(part.version.id, part.work, scheme=scheme, **parameters)
    for unit, level, opens_parent in units:
        if len(unit.label) <= _MAX_LABEL_CHARS:
            url = url_of(".".join(unit.unique_path))
            text = ".".join(unit.path[-2:]) if opens_parent else unit.label
            style = label_style(unit, level, opens_parent)
            yield Label(unit.start.char, text[-_MAX_LABEL_CHARS:], f"{url}#cited", style)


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
        "is_detected": citation.detected,
    }
