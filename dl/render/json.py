"""Passages and citations as the API and `dl get --format json` give them."""

from typing import Any

from dl.library.alignment.counterparts import other_versions
from dl.library.cited_by.incoming import Citer
from dl.library.context import LibraryContext
from dl.library.lookup.find_version import WorkVersions
from dl.library.lookup.numbering.renumber import OtherNumber, other_numbers
from dl.library.lookup.passage import PassageContent, selections_of, unit_after, unit_before
from dl.library.lookup.selection import Selection


def passage_json(library: LibraryContext, passage: PassageContent) -> dict[str, Any]:
    """A passage with its neighbours, and its other versions if it is of one work."""
    first, *further = selections_of(passage)
    previous = unit_before(library, passage)
    following = unit_after(library, passage)
    others = () if further else other_versions(library, WorkVersions(library, first.work), first)
    return {
        "citation": passage.citation,
        "work": passage.work,
        "version": passage.version,
        "title": first.version.title,
        "lang": passage.lang,
        "scheme": passage.scheme,
        "exact": passage.exact,
        "note": passage.note,
        "text": passage.text,
        "xml": passage.xml,
        "previous": previous.citation if previous else None,
        "next": following.citation if following else None,
        "versions": list(map(_version_json, others)),
        "numberings": list(map(_number_json, [] if further else other_numbers(library, first))),
        "schemes": [scheme.name for scheme in first.parts[0].schemes],
    }


def _number_json(number: OtherNumber) -> dict[str, Any]:
    return {"numbering": number.numbering, "citation": number.citation, "exact": number.is_exact}


def _version_json(selection: Selection) -> dict[str, Any]:
    return {
        "version": selection.version.id,
        "title": selection.version.title,
        "lang": selection.version.language,
        "citation": selection.citation,
        "exact": selection.is_exact,
        "note": selection.note,
    }


def citer_json(citer: Citer) -> dict[str, Any]:
    return {
        "citation": citer.source.citation,
        "version": citer.source.version.id,
        "commentary": citer.is_commentary,
        "detected": citer.citing.citation.detected,
        "cites": citer.citing.citation.target,
        "snippet": citer.citing.citation.snippet,
    }
