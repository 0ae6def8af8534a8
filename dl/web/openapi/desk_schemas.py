"""The shapes of what the desk and the workbench take and answer. `schemas` has the public ones."""

from dl.web.openapi.schemas import SIZE
from dl.web.openapi.shapes import Named, Schema, Shape, array_of, enum, map_of, noted

# The librarian's desk

JOB = Named(
    "Job",
    {
        "id": str,
        "title": str,
        "started": str,
        "by": noted(str, "The name on the credential that started it."),
        "state": enum("waiting", "running", "done", "failed", "stopped"),
        "done": int,
        "total": int,
        "message": str,
        "line": int | None,
        "report": noted(
            map_of([map_of(str)]),
            "`added`, `unchanged`, `refused` and `warnings`, as `dl add --json` has them.",
        ),
        "url": str,
    },
)
PREVIEW = Named(
    "Preview",
    {
        "metadata": map_of([str]),
        "lang": str,
        "warnings": [str],
        "works": [str],
        "work": int,
        "example": str,
        "schemes": [{"name": str, "levels": [{"unit": str, "count": int}]}],
        "contents": [{"ref": str, "unit": str, "label": str, "heading": str, "level": int}],
        "passage": {"ref": str, "text": str, "html": str, "notes": [str]},
        "sample?": str,
    },
)
_ORIGIN = enum("shipped", "own", "withdrawn")
MAPPING_SUMMARY = {"name": str, "title": str, "origin": _ORIGIN, "documents": int}
MAPPING = {
    "name": str,
    "mapping": str,
    "revisions": [{"number": int, "saved": str, "is_current": bool}],
}
VERSION_SUMMARY = {
    "version": str,
    "title": str,
    "lang": str,
    "files": int,
    "warnings": int,
    "mapping": str,
}
_LEVEL = {"unit": str, "count": int, "numbers": enum("stated", "partly counted", "counted")}
_INTERPRETATION = {
    "version": str,
    "title": str,
    "lang": str,
    "mappings": [str],
    "schemes": [{"name": str, "source": str, "named_only": bool, "levels": [_LEVEL]}],
    "samples": [{"citation": str, "words": str}],
    "files": int,
    "files_read": noted(int, "How many files the words and elements were counted in."),
    "words": int,
    "share_in_no_unit": float,
    "share_outside_first_scheme": float,
    "unnamed_elements": map_of(int),
    "doubts": noted([str], "The doubtful guesses, which are also among the warnings."),
}
_INFO = noted([str], "Those of the warnings that need no action.")
AUDIT = {
    "version": str,
    "documents": [{"path": str, "mapping": str, "files?": int, "warnings": [str], "info?": _INFO}],
    "interpretations?": noted([_INTERPRETATION], "How it was understood; empty if it is damaged."),
    "works": [{"work": str, "title": str, "cited_as": str, "schemes": [str]}],
    "damage": [str],
    "has_folios?": bool,
    "edits?": noted(int, "How many the workbench's history holds."),
    "citations": int,
    "resolved": int,
    "unresolved": [{"citation": str, "cause": str, "count": int}],
}
RECORD = {
    "id": str,
    "kind": enum("version", "work"),
    "properties": map_of({"values": [str], "edited": bool}),
}
_EARLIER_SAMPLE = noted(str, "Or the `sample` of an earlier answer.")
SAMPLE_FORM = {
    "file?": noted([bytes], "A sample, with any files that it includes."),
    "sample?": _EARLIER_SAMPLE,
    "version?": noted(str, "Or a version that the library holds."),
}
PREVIEW_FORM = {
    "mapping": noted(str, "The mapping's text."),
    "name?": noted(str, "The name that it would have."),
    **SAMPLE_FORM,
    "work?": noted(int, "Which of the sample's works, from 0."),
    "ref?": noted(str, "The unit to show."),
}
UPLOAD_FORM = {
    "file?": noted([bytes], "Documents, images, and ZIP or tar archives."),
    "sample?": _EARLIER_SAMPLE,
    "folder?": noted(str, "Files of one folder may make one edition."),
    "mapping?": noted(str, "Use this mapping, whatever fits."),
    "draft?": noted(bool, "Hide them from the public."),
    "replace?": noted(bool, "Replace earlier uploads of the same names."),
    "discard_edits?": noted(bool, "Even those with edits from the workbench."),
}

# The editor's workbench

_POINTS = Named(
    "WorkbenchPoints", noted([array_of(2, float)], "Pairs of x and y, in the folio's pixels.")
)
_POSITION = noted(array_of(2, int), "A line, and how many code points of its text come before.")
_LINK = {"kind": enum("note", "passage", "url"), "value": str}
_EDITED_LINE = {
    "label": str | None,
    "text": str,
    "offsets": noted([int], "Each character's position in the document."),
    "outline": _POINTS,
    "baseline": _POINTS,
    "has_zone": noted(bool, "If not, any outline is an estimate."),
    "is_aside": bool,
    "joined": bool | None,
    "links": [_LINK],
    "gaps": [{"at": int, "attributes": dict}],
    "abbreviations": noted(
        [{"start": int, "end": int, "written": str}], "`text` has their expansions."
    ),
}
_RANGE = {"start": _POSITION, "end": _POSITION}
_TAG = {"hierarchy": str, "element": str, "attributes": dict, **_RANGE, "outlines": [_POINTS]}
WORKBENCH_FOLIO = Named(
    "WorkbenchFolio",
    {
        "version": str,
        "lang": str,
        "revision": noted(str, "The next edit must give it."),
        "folios": [str],
        "folio": str,
        **SIZE,
        "images": noted([dict], "As in /api/folio."),
        "url": noted(str | None, "The reader's page."),
        "lines": noted([_EDITED_LINE], "Edits count them from 0."),
        "tags": [_TAG],
        "hierarchies": noted(
            dict,
            "For each hierarchy its elements, and for each element its attributes:"
            " those in use, and some usual ones.",
        ),
        "xml": str,
        "step": noted(int, "How many edits are in force."),
        "history": noted(
            [{"step": int, "title": str, "folio": str | None, "made": str, "by": str}],
            "Up to 100 edits on either side of `step`, the latest first.",
        ),
    },
)
EDITED_FOLIO = Schema(
    allOf=[WORKBENCH_FOLIO, {"title": str, "line": noted(int | None, "The line concerned.")}]
)
PROPOSAL = {
    "outline": _POINTS,
    "baseline": _POINTS,
    "line": noted(int | None, "The transcribed line that it is paired with."),
}
SCANS_FORM = {"file": noted([bytes], "Images, PDFs of scans, or ZIP archives of them.")}
UNDO = {
    "revision": str,
    "folio?": noted(str, "In a version of several files, a folio of the one meant."),
}


def _action(name: str, description: str, fields: dict[str, Shape]) -> Shape:
    return noted({"action": name, **fields}, description)


_ACTIONS = [
    _action(
        "add",
        "New lines, each with text, an outline or both, before the line `at` or at the end.",
        {"at?": int, "lines": [{"text?": str, "outline?": _POINTS, "baseline?": _POINTS}]},
    ),
    _action("text", "A line's whole text.", {"line": int, "text": str}),
    _action(
        "shape",
        "The zones of lines.",
        {"lines": [{"line": int, "outline": _POINTS, "baseline?": _POINTS}]},
    ),
    _action("move", "Another place in the reading order.", {"line": int, "to": int}),
    _action("split", "Divide a line before a character.", {"line": int, "at": int}),
    _action(
        "join", "Whether a line begins in the middle of a word.", {"line": int, "joined": bool}
    ),
    _action(
        "aside", "Whether a line stands beside the text, uncounted.", {"line": int, "aside": bool}
    ),
    _action("delete", "A line with its zone and its text.", {"line": int}),
    _action(
        "tag",
        "An element over each span. Without a hierarchy, one is chosen in which it fits.",
        {"hierarchy?": str, "element": str, "attributes?": map_of(str), "spans": [_RANGE]},
    ),
    _action("untag", "Remove a tag, by its place in `tags`.", {"tag": int, "element": str}),
    _action(
        "expand",
        "Make characters an abbreviation. The line then reads with its expansion.",
        {"line": int, "start": int, "end": int, "expansion": str},
    ),
    _action(
        "unexpand",
        "Remove an expansion, by its place in the line's `abbreviations`.",
        {"line": int, "abbreviation": int},
    ),
    _action(
        "gap",
        "A gap before a character. A spaced one is no part of the words beside it.",
        {"line": int, "at": int, "spaced?": bool, "attributes?": map_of(str)},
    ),
    _action("ungap", "Remove a gap, by its place in the line's `gaps`.", {"line": int, "gap": int}),
    _action("link", "Link a line's zone.", {"line": int, **_LINK}),
    _action(
        "unlink", "Remove a link, by its place in the line's `links`.", {"line": int, "link": int}
    ),
    _action("label", "What the folio is cited as.", {"label": str}),
    _action("move_folio", "Give the folio the position of the one labelled `to`.", {"to": str}),
    _action("remove_folio", "The folio with its image, its zones and its text.", {}),
]
EDIT = Schema(allOf=[{"folio": str, "revision": str}, Schema(oneOf=_ACTIONS)])
