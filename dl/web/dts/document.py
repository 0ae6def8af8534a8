"""The document endpoint: a passage, or a whole resource."""

from flask import Response

from dl.library.lookup.citation_trees import WorkInVersion
from dl.library.lookup.fragments import fragment_of
from dl.library.lookup.passage import PassageContent
from dl.library.lookup.selection import Selection
from dl.library.serving import read_whole_document
from dl.model.errors import NotFoundError
from dl.render.envelope import in_wrapper, is_tei, without_prolog
from dl.render.html import passage_html
from dl.structure.text.fragment import join_fragments
from dl.web.current import argument, current_library
from dl.web.dts.protocol import UNIT_PARAMETERS, RequestedUnits, asked_tree, endpoint
from dl.web.dts.resources import MEDIA_TYPES, edition_named, is_book_of_version, resource_id
from dl.web.openapi.common import (
    DTS,
)
from dl.web.openapi.operations import Parameter, file_answer
from dl.web.openapi.shapes import enum


@DTS.operation(
    "dtsDocument",
    *UNIT_PARAMETERS,
    Parameter("mediaType", "The form of the answer.", enum(*MEDIA_TYPES, default=MEDIA_TYPES[0])),
    answer=file_answer("The text.", *MEDIA_TYPES),
)
def document() -> Response:
    """A passage, or a whole resource."""
    requested = RequestedUnits.of_request()
    edition = edition_named(argument("resource"))
    media_type = _media_type()
    link = f'<{endpoint("collection/", "id", resource_id(edition))}>; rel="collection"'
    content = _content(_selection(edition, requested), media_type)
    return Response(content, headers={"Link": link}, content_type=f"{media_type}; charset=utf-8")


def _media_type() -> str:
    # A plus that was not escaped arrives as a space.
    requested = argument("mediaType").partition(";")[0].strip().replace(" ", "+").lower()
    if requested and requested not in MEDIA_TYPES:
        raise NotFoundError(f"the media type {requested!r} is not one of {', '.join(MEDIA_TYPES)}")
    return requested or MEDIA_TYPES[0]


def _selection(edition: WorkInVersion, requested: RequestedUnits) -> Selection:
    if not any(requested):
        return Selection(edition.work, edition.parts, [])
    tree = asked_tree(edition)
    if tree and (within := requested.range_in(tree)):
        return tree.selection(within)
    raise NotFoundError(f"{edition.work.title} can be cited only as a whole")


def _content(selection: Selection, media_type: str) -> bytes | str:
    library = current_library()
    if media_type.startswith("text/"):
        passage = PassageContent(library, [selection])
        return passage.text if media_type == "text/plain" else passage_html(passage)
    is_whole_file = len(selection.parts) == 1 and not selection.pieces
    if is_whole_file and not is_book_of_version(WorkInVersion(selection.work, selection.parts)):
        fragments = [without_prolog(read_whole_document(library, selection.parts[0]))]
        if is_tei(fragments[0]):
            return fragments[0]
    else:
        fragments = [fragment_of(library, stretch) for stretch in selection.stretches]
    return join_fragments(fragments) if media_type == "application/xml" else in_wrapper(fragments)
