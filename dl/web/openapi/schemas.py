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
SIZE = {"width": int, "height": int}
_IMAGE = {"id": str, "name": str, "caption": str, **SIZE, "covers": array_of(4, float)}
FOLIO = {"folio": str, **SIZE, "images": [_IMAGE]}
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
