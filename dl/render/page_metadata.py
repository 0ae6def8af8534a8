"""The tags in a page's head that search engines, link previews and reference managers read."""

from typing import Any

from jinja2.utils import htmlsafe_json_dumps
from markupsafe import Markup, escape

from dl.library.catalogue.references import Reference
from dl.render.references import dublin_core

_IN_HIGHWIRE_TAGS = ("creator", "contributor")
"""Dublin Core's people are left out, since a reference manager would add each a second time."""


def metadata_tags(reference: Reference, site_name: str, url: str) -> Markup:
    """Return a description, Open Graph, Highwire and Dublin Core tags, and JSON-LD."""
    summary = _summary(reference)
    named = [
        ("description", summary),
        ("citation_title", reference.title),
        *(("citation_author", name) for name in reference.authors),
        *(("citation_editor", name) for name in reference.editors),
        ("citation_publication_date", reference.year),
        ("citation_publisher", reference.publisher),
        ("citation_language", reference.language),
        ("citation_public_url", url),
        ("DC.type", "book"),
        *(("DC.contributor", name) for name in reference.translators),
        *((f"DC.{n}", value) for n, value in dublin_core(reference) if n not in _IN_HIGHWIRE_TAGS),
    ]
    open_graph = [("og:type", "book"), ("og:description", summary), ("og:url", url)]
    linked_data = htmlsafe_json_dumps(_linked_data(reference, site_name, url), ensure_ascii=False)
    lines = [
        '<link rel="schema.DC" href="http://purl.org/dc/elements/1.1/">',
        *(f'<meta name="{name}" content="{escape(value)}">' for name, value in named if value),
        *(f'<meta property="{name}" content="{escape(value)}">' for name, value in open_graph),
        f'<script type="application/ld+json">{linked_data}</script>',
    ]
    return Markup("\n".join(lines))


def _summary(reference: Reference) -> str:
    """Such as "Aeneid 1.1, by Virgil (ed. J. B. Greenough, 1881)"."""
    summary = f"{reference.title} {reference.place}".strip()
    if reference.authors:
        summary += f", by {', '.join(reference.authors)}"
    if edition := ", ".join(filter(None, [reference.container, reference.edition])):
        summary += f" ({edition})"
    return summary


def _linked_data(reference: Reference, site_name: str, url: str) -> dict[str, Any]:
    """The reference in the vocabulary of schema.org."""
    is_address = reference.licence.startswith(("http://", "https://"))
    properties = {
        "@context": "https://schema.org",
        "@type": "Book",
        "name": reference.title,
        "url": url,
        "identifier": reference.id,
        "author": _named("Person", *reference.authors),
        "editor": _named("Person", *reference.editors),
        "translator": _named("Person", *reference.translators),
        "publisher": _named("Organization", reference.publisher),
        "datePublished": reference.year,
        "inLanguage": reference.language,
        "description": reference.description,
        "license" if is_address else "copyrightNotice": reference.licence,
        "isPartOf": _named("WebSite", site_name),
    }
    return {name: value for name, value in properties.items() if value}


def _named(kind: str, *names: str) -> list[dict[str, str]]:
    return [{"@type": kind, "name": name} for name in names if name]
