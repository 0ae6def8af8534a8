"""The text of a page as HTML, with its numbers, its links and the cited passage marked."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from markupsafe import Markup

from dl.library.lookup.fragments import tokens_of
from dl.library.lookup.selection import Stretch
from dl.library.reader.citation_links import citation_links
from dl.library.reader.first_words import beginning_of
from dl.library.reader.line_layout import with_chosen_lines
from dl.library.reader.margin_marks import margin_marks
from dl.library.reader.page import ChunkRun, ReaderPage
from dl.library.reader.page_units import margin_units
from dl.render.html import Label, Overlay, Rendered, Renderer, label_style
from dl.web.references_view import mark_attributes
from dl.web.tools import TOOLS
from dl.web.tools.words import link_kinds
from dl.web.urls import site_url, text_urls
from dl.web.view_options import Parameters

_MAX_LABEL_CHARS = 9
_CITED_MARK = '<mark class="cited"'


def section_view(
    page: ReaderPage, section: ChunkRun, renderer: Renderer, parameters: Parameters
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
    labels = list(_labels(page, stretch, parameters))
    rendered = renderer.render(with_chosen_lines(page, stretch, tokens), overlays, labels)
    html = rendered.html
    if section is page.sections[0]:
        html = html.replace(_CITED_MARK, f'{_CITED_MARK} id="cited"', 1)
    return _safe(replace(rendered, html=html))


def excerpt_view(page: ReaderPage, renderer: Renderer, length: int) -> dict[str, Any]:
    """Return the sections of just the cited words, cut short at about `length` characters."""
    stretches = page.selection.stretches
    shown = []
    for stretch in stretches:
        shown.append(beginning_of(page.library, stretch, length))
        length -= stretch.end.char - stretch.start.char
        if length <= 0:
            break
    sections = []
    for stretch in shown:
        labels = list(_labels(page, stretch, {}))
        # An excerpt's first line shows its number, though it be not a fifth.
        labels[:1] = [each._replace(style=each.style.removesuffix(" quiet")) for each in labels[:1]]
        tokens = tokens_of(page.library, stretch)
        sections.append(_safe(renderer.render(tokens, list(_links(page, stretch)), labels)))
    return {"sections": sections, "is_abridged": shown != stretches}


def _safe(rendered: Rendered) -> dict[str, Any]:
    return {
        "html": Markup(rendered.html),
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


def _labels(page: ReaderPage, stretch: Stretch, parameters: Parameters) -> Iterator[Label]:
    """Yield the numbers in the margin, each a link to its unit, with the marks opposite them."""
    part = stretch.part
    scheme, units = margin_units(page, stretch)
    marks = margin_marks(page.library, stretch, [each.unit for each in units])
    url_of = text_urls(part.version.id, part.work, scheme=scheme, **parameters)
    for unit, level, opens_parent in units:
        url = url_of(".".join(unit.unique_path))
        text = ".".join(unit.path[-2:]) if opens_parent else unit.label
        shown = text[-_MAX_LABEL_CHARS:] if len(unit.label) <= _MAX_LABEL_CHARS else ""
        style = label_style(unit, level, opens_parent)
        mark = mark_attributes(marks[unit], text, url) if marks and unit in marks else {}
        yield Label(unit.start.char, shown, f"{url}#cited", style, tuple(mark.items()))
