"""A reference as a bibliography's entry, as BibTeX, as RIS, and as Dublin Core."""

import re
from collections.abc import Sequence

from dl.language.slugs import slug
from dl.library.catalogue.references import Reference

_TEX_ESCAPES = str.maketrans(
    {character: f"\\{character}" for character in "&%$#_"}
    | {
        # BibTeX counts braces even after a backslash.
        "{": r"\textbraceleft{}",
        "}": r"\textbraceright{}",
        "\\": r"\textbackslash{}",
        "~": r"\textasciitilde{}",
        "^": r"\textasciicircum{}",
    }
)


def as_text(reference: Reference, site_name: str, url: str) -> str:
    """Return an entry such as "Virgil. Aeneid 1.1. Edited by J. B. Greenough. 1881. Site. URL"."""
    sentences = [
        _listed(reference.authors),
        f"{reference.title} {reference.place}",
        reference.container,
        f"Edited by {_listed(reference.editors)}" if reference.editors else "",
        f"Translated by {_listed(reference.translators)}" if reference.translators else "",
        reference.year,
        site_name,
    ]
    lines = filter(None, map(_one_line, sentences))
    return " ".join([*(line if line[-1] in ".?!" else f"{line}." for line in lines), url])


def as_bibtex(reference: Reference, site_name: str, url: str) -> str:
    """Return a `@book`, or an `@inbook` for a passage. biblatex reads all the fields."""
    fields = {
        "author": _tex_names(reference.authors),
        "title": f"{{{_tex(reference.title)}}}",  # the inner braces keep its capitals
        "booktitle": _tex(reference.container),
        "editor": _tex_names(reference.editors),
        "translator": _tex_names(reference.translators),
        "chapter": _tex(reference.place),
        "year": reference.year,
        "publisher": _tex(reference.publisher),
        "language": _tex(reference.language),
        "note": _tex(site_name),
        "url": url,
    }
    words = slug(" ".join([*reference.authors[:1], reference.title, reference.year]))
    key = words if words and words.isascii() else re.sub(r"\W+", "-", reference.id, flags=re.ASCII)
    kind = "inbook" if reference.place or reference.container else "book"
    body = "".join(f"  {name} = {{{value}}},\n" for name, value in fields.items() if value)
    return f"@{kind}{{{key},\n{body}}}\n"


def as_ris(reference: Reference, site_name: str, url: str) -> str:
    """Return a RIS record of a book, or of a work within one. A place is its section, `SE`."""
    kind, editor_tag = ("CHAP", "A2") if reference.container else ("BOOK", "A3")
    tags = [
        ("TY", kind),
        *(("AU", name) for name in reference.authors),
        ("TI", reference.title),
        ("T2", reference.container),
        *((editor_tag, name) for name in reference.editors),
        *(("A4", name) for name in reference.translators),
        ("SE", reference.place),
        ("PY", reference.year),
        ("PB", reference.publisher),
        ("LA", reference.language),
        ("DP", site_name),
        ("UR", url),
    ]
    lines = [f"{tag}  - {_one_line(value)}" for tag, value in tags if value]
    return "\r\n".join([*lines, "ER  - ", ""])


def dublin_core(reference: Reference) -> list[tuple[str, str]]:
    """Return the elements of unqualified Dublin Core that have values, each with its value."""
    elements = [
        ("title", reference.title),
        *(("creator", name) for name in reference.authors),
        *(("contributor", name) for name in (*reference.editors, *reference.translators)),
        ("description", reference.description),
        ("publisher", reference.publisher),
        ("date", reference.year),
        ("identifier", reference.id),
        ("source", reference.source),
        ("language", reference.language),
        ("rights", reference.licence),
    ]
    return [(name, value) for name, value in elements if value]


def _listed(names: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


def _one_line(text: str) -> str:
    return " ".join(text.split())


def _tex(text: str) -> str:
    return _one_line(text).translate(_TEX_ESCAPES)


def _tex_names(names: Sequence[str]) -> str:
    """Join names with "and". One that BibTeX would take for several is put in braces."""
    return " and ".join(
        f"{{{name}}}" if " and " in name.lower() or name.count(",") > 1 else name
        for name in map(_tex, names)
    )
