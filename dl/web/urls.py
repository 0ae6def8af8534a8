"""Permanent addresses. They are made of ids and labels, never of row numbers."""

from collections.abc import Callable
from functools import lru_cache
from urllib.parse import quote, quote_plus

from flask import request

from dl.library.lookup.selection import Selection
from dl.model.parts import Work
from dl.model.relations import WORK_NUMBERING


def site_url(*segments: str, **parameters: str | list[str]) -> str:
    """Return a path on this site: `site_url("works", "matt", format="xml")`.

    Empty parameters are left out, and a list repeats its parameter.
    """
    return f"{request.script_root}/{'/'.join(map(_quoted, segments))}{_query_string(parameters)}"


def absolute(path: str) -> str:
    """Return the whole address of a path on this site."""
    return request.host_url.rstrip("/") + path


def _query_string(parameters: dict[str, str | list[str]]) -> str:
    pairs = [
        f"{name}={_quoted_value(item)}"
        for name, value in parameters.items()
        if value
        for item in (value if isinstance(value, list | tuple) else (value,))
    ]
    return f"?{'&'.join(pairs)}" if pairs else ""


@lru_cache(maxsize=4096)
def _quoted(segment: str) -> str:
    return quote(segment, safe=":;,~")


@lru_cache(maxsize=256, typed=True)
def _quoted_value(value: object) -> str:
    return quote_plus(str(value), safe=":")


def text_url(version: str, work: str, reference: str = "", **parameters: str | list[str]) -> str:
    """Return the path of a reference in a version, such as /read/kjv/matt/5.7."""
    return text_urls(version, work, **parameters)(reference)


def text_urls(version: str, work: str, **parameters: str | list[str]) -> Callable[[str], str]:
    """Return a function from a reference to its path: a fast path for pages with many links.

    The work is left out where the version's id implies it.
    """
    is_implied = version == work or version.startswith(f"{work}.")
    text = site_url("read", version) if is_implied or not work else site_url("read", version, work)
    query = _query_string(parameters)
    return lambda reference: f"{text}/{_quoted(reference)}{query}" if reference else text + query


def passage_url(selection: Selection, **parameters: str | list[str]) -> str:
    """Return the path of a passage's permanent page."""
    scheme = selection.scheme.name if selection.scheme and selection.is_named else ""
    numbering = WORK_NUMBERING if selection.in_work_numbering else ""
    parameters = {"scheme": scheme, "numbering": numbering, **parameters}
    return text_url(selection.version.id, selection.work.id, selection.reference, **parameters)


def work_url(work: Work) -> str:
    return site_url("works", work.id)
