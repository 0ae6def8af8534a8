"""A folio on the workbench, as JSON."""

import math
from collections.abc import Iterator
from typing import Any

from dl.facsimile.editing.folio_order import shifts_folios
from dl.facsimile.editing.links import link_of
from dl.facsimile.editing.page import EditableFolio, PageLine, Tag
from dl.facsimile.editing.tags import tag_vocabulary
from dl.facsimile.rtree.lines import surrounds_of
from dl.library.workbench.proposals import Proposal
from dl.library.workbench.session import EditSession
from dl.render.folios import folio_json, points_json

Json = dict[str, Any]


def session_json(session: EditSession) -> Json:
    page = session.page
    version = session.manuscript.version
    return {
        "version": version.id,
        "lang": version.language,
        "revision": session.revision,
        "folios": [folio.label for folio in session.folios],
        **folio_json(session.folio, session.scans),
        "lines": [_line_json(page, line) for line in page.lines],
        "tags": [_tag_json(page, tag) for tag in page.tags],
        "hierarchies": tag_vocabulary(page.edition),
        "xml": session.folio_xml(),
        "step": session.state.step,
        "history": list(_history_json(session)),
    }


def _history_json(session: EditSession) -> Iterator[Json]:
    labels = {f.position: f.label for f in session.folios if f.document == session.folio.document}
    history = session.history()
    shifts = [entry.step for entry in history if shifts_folios(entry.title)]
    # An edit remembers only a position, which is another folio's once folios have been shifted.
    since = max((step for step in shifts if step <= session.state.step), default=0)
    until = min((step for step in shifts if step > session.state.step), default=math.inf)
    for step, title, position, made, by in history:
        folio = labels.get(position) if since < step < until else None
        yield {"step": step, "title": title, "folio": folio, "made": made, "by": by}


def _line_json(page: EditableFolio, line: PageLine) -> Json:
    placed = page.placed.get(line.row)
    return {
        "label": placed.label or None if placed else None,
        "text": line.text,
        "offsets": [page.stream.position_of(cell[0]) for cell in line.cells],
        "outline": points_json(placed.outline if placed else ()),
        "baseline": points_json(page.frame(line.place.baseline) if line.place else ()),
        "has_zone": line.place is not None,
        "is_aside": line.is_aside,
        "joined": line.mark.attributes.get("break") == "no" if line.mark else None,
        "links": [link_of(page, note)._asdict() for note in line.links],
        "gaps": [{"at": at, "attributes": dict(node.attributes)} for node, at in page.gaps(line)],
        "abbreviations": [
            {"start": each.start, "end": each.end, "written": each.written}
            for each in page.abbreviations(line)
        ],
    }


def _tag_json(page: EditableFolio, tag: Tag) -> Json:
    return {
        "hierarchy": tag.node.hierarchy,
        "element": tag.node.name,
        "attributes": dict(tag.node.attributes),
        "start": tag.start,
        "end": tag.end,
        "outlines": list(_outlines(page, tag)),
    }


def _outlines(page: EditableFolio, tag: Tag) -> Iterator[list[list[float]]]:
    start, end = map(page.stream.position_of, page.stream.extents[tag.node])
    for line in page.lines[tag.start[0] : tag.end[0] + 1]:
        if placed := page.placed.get(line.row):
            yield from map(points_json, surrounds_of(placed.in_span(start, end)))


def proposal_json(proposal: Proposal) -> Json:
    outline, baseline = map(points_json, proposal.shape)
    return {"outline": outline, "baseline": baseline, "line": proposal.line}
