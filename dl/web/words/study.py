"""The routes that study words: one word, a passage's vocabulary, and collocations."""

from flask import Blueprint, Response, jsonify, render_template
from markupsafe import Markup

from dl.language.codes import language_code
from dl.library.lookup.passage import PassageContent
from dl.library.words import lewis_short
from dl.library.words.available import searchable_languages
from dl.library.words.collocations import MEASURES, Collocations, CollocationSettings, collocations
from dl.library.words.dictionary import DictionaryEntry
from dl.library.words.study import WordStudy, study_word
from dl.library.words.usage import ReadingPlace
from dl.library.words.vocabulary_list import vocabulary
from dl.model.words import LIMITS
from dl.render.html import passage_html
from dl.render.words import (
    COLLOCATE_COLUMNS,
    ITEM_COLUMNS,
    collocations_json,
    item_json,
    study_json,
    table_csv,
)
from dl.web.current import argument, current_library, number, reading
from dl.web.openapi import common, schemas
from dl.web.openapi.common import (
    CITATION,
    JSON_OR_CSV,
    TEXT_FILTERS,
    WORDS,
    json_or_csv,
)
from dl.web.openapi.operations import Parameter, json_answer
from dl.web.openapi.shapes import enum, integer
from dl.web.urls import site_url
from dl.web.words.options import (
    choice,
    csv_response,
    flag,
    given,
    hit_url,
    limits,
    selections,
)

routes = Blueprint("study", __name__)
_LEMMAS_PER_PAGE = 500
_DEFAULT_COLLOCATES = 50
_MAX_ROWS = 100_000
_MAX_ENTRY_CHARS = 20_000
"""A longer dictionary entry is only linked to."""


@routes.get("/api/word")
@WORDS.operation(
    "getWord",
    Parameter("q", "One word.", required=True, example="λόγου"),
    Parameter("lang", "The language that it was met in."),
    Parameter("version", "The version that it was met in. Counts and examples begin with it."),
    Parameter("work", "The work that it was met in, where the version has several."),
    Parameter("at", "Its offset in the document, as the reader's page gives it.", integer()),
    answer=json_answer("The word.", schemas.WORD_STUDY),
)
@reading
def word_api() -> Response:
    """A word's lemmas, parses, definitions and frequency."""
    return jsonify(study_json(_study()))


@routes.get("/word")
@reading
def word_page() -> str | Response:
    """With `panel`, only what the reader's page shows beside the text; with `later`, no counts."""
    if not argument("q") and not flag("panel"):
        return Response(status=302, headers={"Location": site_url("dictionaries")})
    template = "words/analysis.html" if flag("panel") else "words/word.html"
    return render_template(
        template,
        study=_study(is_counted=not flag("later")),
        is_counted=not flag("later"),
        place=given("version", "work"),
        is_panel=flag("panel"),
        entry_html=entry_html,
        hit_url=hit_url,
        article=lewis_short.article,
    )


def _study(is_counted: bool = True) -> WordStudy:
    offset = number("at", 0, 10**9 - 1) if argument("at") else None
    place = ReadingPlace(argument("version"), argument("work"), offset, is_counted)
    return study_word(current_library(), argument("q"), language_code(argument("lang")), place)


def entry_html(entry: DictionaryEntry) -> Markup:
    """Return a dictionary entry as HTML, or nothing if it is too long to show."""
    _, start, end = entry.selection.stretches[0]
    is_short = end.char - start.char <= _MAX_ENTRY_CHARS
    return Markup(
        passage_html(PassageContent(current_library(), [entry.selection])) if is_short else ""
    )


@routes.get("/api/vocabulary")
@WORDS.operation(
    "getVocabulary",
    *CITATION,
    common.offset(10**8),
    common.limit(_MAX_ROWS, _MAX_ROWS),
    JSON_OR_CSV,
    answer=json_or_csv("The lemmas.", schemas.VOCABULARY),
)
@reading
def vocabulary_api() -> Response:
    """The lemmas of a passage or a work."""
    cited = selections()
    items = vocabulary(current_library(), cited)
    window = items[number("offset", 0, 10**8) :][: number("limit", _MAX_ROWS, _MAX_ROWS)]
    results = list(map(item_json, window))
    if choice("format", ("json", "csv")) == "csv":
        return csv_response(table_csv(ITEM_COLUMNS, results), "vocabulary", len(items))
    about = {
        "citation": "; ".join(selection.citation for selection in cited),
        "version": cited[0].version.id,
    }
    return jsonify(
        **about, words=sum(item.count for item in items), total=len(items), results=results
    )


@routes.get("/vocabulary")
@reading
def vocabulary_page() -> str:
    cited = selections()
    offset = number("offset", 0, 10**8)
    items = vocabulary(
        current_library(), cited, choice("order", ("count", "alphabet")) == "alphabet"
    )
    return render_template(
        "words/vocabulary.html",
        selections=cited,
        asked=given("q", "lang", "version", "scheme", "order"),
        items=items[offset:][:_LEMMAS_PER_PAGE],
        words=sum(item.count for item in items),
        paging={"offset": offset, "size": _LEMMAS_PER_PAGE, "total": len(items)},
    )


@routes.get("/api/collocations")
@WORDS.operation(
    "getCollocations",
    Parameter("q", "One word, or lemma: and a lemma.", required=True, example="merciful"),
    *TEXT_FILTERS,
    Parameter("window", "Words on either side.", integer(1, maximum=20, default=5)),
    Parameter(
        "floor", "How often a collocate must stand in a window.", integer(maximum=10**6, default=3)
    ),
    Parameter("by", "What collocates are counted as.", enum("word", "lemma", default="word")),
    Parameter("measure", "What they are sorted by.", enum(*MEASURES, default=MEASURES[0])),
    common.limit(_DEFAULT_COLLOCATES, _MAX_ROWS),
    JSON_OR_CSV,
    answer=json_or_csv("The collocates.", schemas.COLLOCATIONS),
)
@reading
def collocations_api() -> Response:
    """The words that stand near a word or a lemma."""
    answer = collocations_json(_collocations(), number("limit", _DEFAULT_COLLOCATES, _MAX_ROWS))
    if choice("format", ("json", "csv")) == "csv":
        rows = table_csv(COLLOCATE_COLUMNS, answer["results"])
        return csv_response(rows, "collocations", answer["total"])
    return jsonify(answer)


@routes.get("/collocations")
@reading
def collocations_page() -> str:
    return render_template(
        "words/collocations.html",
        found=_collocations() if argument("q") else None,
        limit=number("limit", _DEFAULT_COLLOCATES, 1000),
        settings=_settings(),
        asked=given("q", "window", "floor", "by", "measure", *LIMITS),
        limits=given(*LIMITS),
        languages=searchable_languages(current_library()),
    )


def _collocations() -> Collocations:
    return collocations(current_library(), argument("q"), limits(), _settings())


def _settings() -> CollocationSettings:
    defaults = CollocationSettings()
    return CollocationSettings(
        window=number("window", defaults.window, 1000),
        floor=number("floor", defaults.floor, 10**6),
        by_lemma=choice("by", ("word", "lemma")) == "lemma",
        measure=choice("measure", MEASURES),
    )
