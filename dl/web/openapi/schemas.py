"""The larger JSON bodies of the API, in the notation of `shapes`. Small ones are at the routes."""

from dl.web.openapi.shapes import Named, Schema, Shape, array_of, enum, map_of, noted

# Passages

REFUSAL = Named(
    "Refusal", {"message": str, "candidates?": [str], "suggestions?": [str], "line?": int}
)
PASSAGE = Named(
    "Passage",
    {
        "citation": str,
        "work": str,
        "version": str,
        "title": str,
        "lang": str,
        "scheme": str | None,
        "exact": bool,
        "note": str,
        "text": str,
        "xml": str,
        "previous": str | None,
        "next": str | None,
        "versions": [
            {"version": str, "title": str, "lang": str, "citation": str, "exact": bool, "note": str}
        ],
        "numberings": [{"numbering": str, "citation": str, "exact": bool}],
        "schemes": [str],
        "url": str,
    },
)
CITER = {
    "citation": str,
    "version": str,
    "commentary": bool,
    "detected": bool,
    "cites": str,
    "snippet": str,
    "url": str,
}
MARKUP = {
    "citation": str,
    "version": str,
    "start": int,
    "end": int,
    "hierarchies": [str],
    "form": str,
    "markup": Schema(oneOf=[str, map_of(str)]),
}
ELEMENT = Named(
    "MarkupElement",
    {
        "name": str,
        "hierarchy": str,
        "start": int,
        "end": int,
        "attributes": map_of(str),
        "text": str,
    },
)

# Search and words

_SOURCE = {"citation": str, "version": str, "work": str, "lang": str}
_HIT = Named(
    "SearchHit",
    {
        **_SOURCE,
        "snippet": str,
        "url?": str,
        "highlights?": noted([[int]], "Ranges of code points in the snippet."),
        "html?": str,
        "before?": str,
        "match?": str,
        "after?": str,
    },
)
_COUNTS = map_of([{"id": str, "title": str, "total": int}])
SEARCH = Named(
    "SearchAnswer",
    {
        "total": noted(int, "Matching passages."),
        "results": [_HIT],
        "occurrences?": int,
        "counts?": noted(_COUNTS, "Passages by author, work and language."),
        "suggestions?": [str],
        "beta?": noted(bool, "Whether the query was read as Beta Code."),
        "romanised?": noted(bool, "Whether its Latin letters also stood for another alphabet's."),
        "citation?": noted(str, "Set where the query is a citation."),
    },
)
_QUOTED_PASSAGE = {
    **_SOURCE,
    "snippet": str,
    "url": str,
    "highlights": [[int]],
    "html": str,
    "score": noted(float, "1 for the very words, and less for each difference."),
}
QUOTATION = Named("QuotationAnswer", {"results": [_QUOTED_PASSAGE]})
_ENTRY = Named("DictionaryEntry", {"headword": str, "definition": str, **_SOURCE})
_USAGE = {
    "entries": [_ENTRY],
    "frequency": noted(int, "In the whole library, where each edition of a work counts."),
    "once_per_work": noted(int, "Counting one edition of each work."),
    "here?": noted(int, "In the version and work that were given."),
    "texts": [{"work": str, "version": str, "frequency": int}],
    "examples": [_HIT],
}
_ANALYSIS = {
    "parse": str,
    "source": str,
    "attested": int,
    "heading": noted(str, "The lemma with its principal parts."),
    "meaning": str,
}
_LEMMA = {"lemma": str, "meaning": str, "unlikely": bool, "analyses": [_ANALYSIS], **_USAGE}
WORD_STUDY = Named(
    "WordStudy",
    {
        "word": str,
        "lang": str,
        "lemmas": [_LEMMA],
        "own": noted([{"lemma": str, **_ANALYSIS}], "What the document says of the word at `at`."),
        "originals": noted([{"strong": str, "lemma": str, **_USAGE}], "By Strong's numbers."),
        **_USAGE,
    },
)
_VOCABULARY_ITEM = {
    "lemma": str,
    "lang": str,
    "count": int,
    "definition": str,
    "forms": [str],
    "other_lemmas": [str],
    "source": str,
}
VOCABULARY = Named(
    "Vocabulary",
    {"citation": str, "version": str, "words": int, "total": int, "results": [_VOCABULARY_ITEM]},
)
_COLLOCATE = {
    "word": str,
    "count": int,
    "frequency": int,
    "mutual_information": float,
    "log_likelihood": float,
    "query": str,
}
COLLOCATIONS = Named(
    "Collocations",
    {
        "word": str,
        "lang": str,
        "frequency": int,
        "words": int,
        "total": int,
        "results": [_COLLOCATE],
    },
)

# Maps, in GeoJSON


def _feature(geometry: Shape, properties: Shape) -> Shape:
    return {"type": "Feature", "geometry": geometry, "properties": properties}


_POINT = Schema(oneOf=[None, {"type": "Point", "coordinates": [float]}])
_PLACE = {"name": str, "description": str, "gazetteer": str, "id": str}
_MENTION = {
    **_SOURCE,
    "words": str,
    "basis": enum("tagged", "listed", "parallel", "only", "nearby", "doubtful"),
    "url": str,
}
_MARKER = {
    **_PLACE,
    "count": int,
    "doubtful": bool,
    "credit": noted(str, "Its gazetteer's makers and licence."),
    "rivals": [_feature(_POINT, _PLACE)],
    "passages": [_MENTION],
}
PLACES = Named("Places", {"type": "FeatureCollection", "features": [_feature(_POINT, _MARKER)]})
_COAST = _feature({"type": "Polygon", "coordinates": list}, {"water": bool})
COASTLINES = Named("Coastlines", {"type": "FeatureCollection", "features": [_COAST]})

# Folios

_XYWH = Named("Xywh", array_of(4, int))
_OUTLINE = Named("Outline", [array_of(2, float)])
_TEXT_SPAN = {"start": int, "end": int, "text": str}
_REGION = Named(
    "Region",
    {
        "folio": str,
        "line": str | None,
        **_TEXT_SPAN,
        "xywh": _XYWH,
        "outlines": [_OUTLINE],
        "estimated": bool,
    },
)
BOX_CONTENTS = {
    "version": str,
    "folio": str,
    "xywh": _XYWH,
    "citation": str | None,
    "text": str,
    "markup": [ELEMENT],
    "estimated": bool,
    "regions": [_REGION],
    "url": str | None,
    "image": str | None,
}
ZONES = {
    "version": str,
    "citation?": str,
    "estimated?": bool,
    "regions?": [_REGION],
    "elements?": [Schema(allOf=[ELEMENT, {"estimated": bool, "regions": [_REGION]}])],
    "more?": bool,
}
_SIZE = {"width": int, "height": int}
_IMAGE = {"id": str, "name": str, "caption": str, **_SIZE, "covers": array_of(4, float)}
FOLIO = {"folio": str, **_SIZE, "images": [_IMAGE]}
_SETTING = {"x": float, "y": float, "angle": float, "length": float, "size": float}
_LINE = {
    "line": str | None,
    **_TEXT_SPAN,
    "xywh": Schema(oneOf=[_XYWH, None]),
    "outline": _OUTLINE,
    "baseline": _OUTLINE,
    "estimated": bool,
    "words": [{**_TEXT_SPAN, "outlines": [_OUTLINE], "setting": _SETTING}],
}
FOLIO_WITH_LINES = {
    "version": str,
    "citation": str | None,
    "url": str | None,
    **FOLIO,
    "lines": [_LINE],
}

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
        **_SIZE,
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
