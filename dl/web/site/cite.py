"""References to a passage or a version, and the metadata in the heads of their pages."""

from flask import Blueprint, Response, render_template
from markupsafe import Markup

from dl.library.catalogue.browse import credits_of, require_version, works_of_version
from dl.library.catalogue.references import Reference, reference_to_passage, reference_to_version
from dl.library.lookup.passage import PassageContent
from dl.library.lookup.resolve import resolve
from dl.library.lookup.selection import Selection, notes_on
from dl.model.errors import RequestError
from dl.render.page_metadata import metadata_tags
from dl.render.references import as_bibtex, as_ris, as_text
from dl.web.current import argument, current_library, current_site, lookup_options, reading
from dl.web.urls import absolute, passage_url, site_url

routes = Blueprint("cite", __name__)
_FORMATS = {
    "text": (as_text, "text/plain", ""),
    "bibtex": (as_bibtex, "application/x-bibtex", "reference.bib"),
    "ris": (as_ris, "application/x-research-info-systems", "reference.ris"),
}
"""For each format: its writer, its media type, and the name under which it is downloaded."""
_LOOKUP_PARAMETERS = ("q", "lang", "version", "scheme", "numbering")
_MAX_QUOTED_CHARS = 5000


def page_metadata(reference: Reference, path: str) -> Markup:
    """Return the tags for the head of the page at a path."""
    return metadata_tags(reference, current_site().name, absolute(path))


@routes.get("/cite")
@reading
def cite() -> Response | str:
    """The references to `q`, or to the whole of `version`: as a page, or in one `format`."""
    citation = argument("q")
    selections = resolve(current_library(), citation, lookup_options()) if citation else []
    cited = [_to_passage(selection) for selection in selections] or [_to_version()]
    site = current_site()
    site_name = site.name if site.is_named else ""
    written = {
        name: "\n".join(write(reference, site_name, absolute(path)) for reference, path in cited)
        for name, (write, _, _) in _FORMATS.items()
    }
    if not (name := argument("format")):
        return render_template(
            "site/cite.html",
            written=written,
            reference=cited[0][0],
            url=cited[0][1],
            note=notes_on(selections),
            quotations=[_quotation(each) for each in selections if _is_quotable(each)],
            parameters={name: argument(name) for name in _LOOKUP_PARAMETERS},
        )
    if name not in _FORMATS:
        raise RequestError(f"unknown format {name!r}; use one of {', '.join(_FORMATS)}")
    _, media_type, file_name = _FORMATS[name]
    response = Response(written[name], content_type=f"{media_type}; charset=utf-8")
    if file_name:
        response.headers["Content-Disposition"] = f"attachment; filename={file_name}"
    return response


def _to_passage(selection: Selection) -> tuple[Reference, str]:
    credits = credits_of(current_library(), selection.version)
    reference = reference_to_passage(selection.version, credits, selection.work, selection.place)
    return reference, passage_url(selection)


def _to_version() -> tuple[Reference, str]:
    if not argument("version"):
        raise RequestError("give a citation as q, or a version's id as version")
    library = current_library()
    version = require_version(library, argument("version"))
    reference = reference_to_version(library, version, works_of_version(library, version.id))
    return reference, site_url("versions", version.id)


def _is_quotable(selection: Selection) -> bool:
    return sum(each.end.char - each.start.char for each in selection.stretches) <= _MAX_QUOTED_CHARS


def _quotation(selection: Selection) -> dict[str, str]:
    return {
        "words": PassageContent(current_library(), [selection]).text,
        "citation": selection.citation,
        "language": selection.version.language,
    }
