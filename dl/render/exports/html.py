"""HTML that stands alone. It is well-formed XML too, so that it serves for EPUB."""

import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from lxml import etree
from markupsafe import Markup

from dl.language.codes import direction
from dl.library.context import LibraryContext
from dl.library.reader.export_contents import ExportContents, ExportSection, sections_of
from dl.render.exports.content import labels_of, shown_tokens
from dl.render.html import Renderer
from dl.structure.text.fragment import parse_fragment
from dl.support.shipped import TEMPLATES

_HOLD_BLOCKS = ("div", "blockquote")
_BLOCKS = (*_HOLD_BLOCKS, "h2", "pre")
_WEB_ADDRESS = re.compile(r"[\w:/?#@!$&'()*+,;=.~%-]+")


class Chapter(NamedTuple):
    """A section as HTML, with its numbered notes."""

    id: str
    section: ExportSection
    html: Markup
    notes: list[tuple[int, Markup]]


def write(library: LibraryContext, contents: ExportContents) -> bytes:
    return render_export_template(
        "page.html", export=contents, chapters=list(chapters_of(library, contents))
    ).encode()


def chapters_of(library: LibraryContext, contents: ExportContents) -> Iterator[Chapter]:
    """Yield each section of an export as HTML."""
    renderer = Renderer()
    for number, section in enumerate(sections_of(library, contents), 1):
        rendered = renderer.render(shown_tokens(library, section), (), list(labels_of(section)))
        notes = [(at, _valid_xhtml(note)) for at, note in rendered.notes]
        yield Chapter(f"section-{number}", section, _valid_xhtml(rendered.html), notes)


def _valid_xhtml(html: str) -> Markup:
    """HTML as XHTML without blocks inside inline elements, which EPUB readers reject."""
    root = parse_fragment(f"<div>{html.replace('<br>', '<br/>')}</div>".encode())
    for element in root.iterdescendants(etree.Element):
        parent = element.getparent()
        if element.tag in _BLOCKS and parent is not None and parent.tag not in _HOLD_BLOCKS:
            element.tag = "span"
            element.set("class", f"{element.get('class', '')} block")
        elif not _WEB_ADDRESS.fullmatch(element.get("href", "#")):
            element.tag = "span"
            for name in ("href", "tabindex", "rel"):
                element.attrib.pop(name, "")
        if element.tag != "br":
            element.text = element.text or ""  # HTML has no <span/>
    root.text = root.text or ""
    return Markup(etree.tostring(root, encoding="unicode")[len("<div>") : -len("</div>")])


def render_export_template(template: str, **values: object) -> str:
    return _templates().get_template(template).render(values)


@cache
def _templates() -> Environment:
    environment = Environment(
        loader=FileSystemLoader(TEMPLATES / "exports"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["direction"] = direction
    return environment
