"""One word, a vocabulary, and collocations."""

from flask import Blueprint, Response, jsonify, render_template
from markupsafe import Markup

from dl.language.codes import language_code
from dl.library.lookup.passage import Passage
from dl.library.words.collocations import MEASURES, Collocations, Settings, collocations
from dl.library.words.study import DictionaryEntry, Study, study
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
from dl.store.blocks import Blocks
from dl.web.current import argument, current_library, number, reading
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
_ITEMS = 500
_COLLOCATES = 50
_MOST = 100_000
_LONGEST_ENTRY = 20_000
"""A longer one is only linked to."""


@routes.get("/api/word")
@reading
def word_api() -> Response:
    return jsonify(study_json(_study()))


@routes.get("/word")
@reading
def word_page() -> str:
    """With `panel`, only what the reader's page shows beside the text."""
    template = "words/analysis.html" if flag("panel") else "words/word.html"
    return render_template(
        template,
        study=_study(),
        is_panel=flag("panel"),
        entry_html=entry_html,
        hit_url=hit_url,
    )


def _study() -> Study:
    return study(current_library(), argument("q"), language_code(argument("lang")))


def entry_html(entry: DictionaryEntry) -> Markup:
    _, start, end = entry.selection.stretches[0]
    is_short = end.char - start.char <= _LONGEST_ENTRY
    return Markup(passage_html(Passage(current_library(), [entry.selection])) if is_short else "")


@routes.get("/api/vocabulary")
@reading
def vocabulary_api() -> Response:
    cited = selections()
    items = vocabulary(current_library(), cited)
    window = items[number("offset", 0, 10**8) :][: number("limit", _MOST, _MOST)]
    results = list(map(item_json, window))
    if choice("format", ("json", "csv")) == "csv":
        return csv_response(table_csv(ITEM_COLUMNS, results), "vocabulary", len(items))
    about = {"citation": "; ".join(s.citation for s in cited), "version": cited[0].version.id}
    return jsonify(**about, words=sum(i.count for i in items), total=len(items), results=results)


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
        items=items[offset:][:_ITEMS],
        words=sum(item.count for item in items),
        paging={"offset": offset, "size": _ITEMS, "total": len(items)},
    )


@routes.get("/api/collocations")
@reading
def collocations_api() -> Response:
    answer = collocations_json(_collocations(), number("limit", _COLLOCATES, _MOST))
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
        limit=number("limit", _COLLOCATES, 1000),
        settings=_settings(),
        asked=given("q", "window", "floor", "by", "measure", *LIMITS),
        limits=given(*LIMITS),
        languages=sorted(
            {held.language for held in Blocks(current_library().database).held()} - {""}
        ),
    )


def _collocations() -> Collocations:
    return collocations(current_library(), argument("q"), limits(), _settings())


def _settings() -> Settings:
    usual = Settings()
    sizes = number("window", usual.window, 1000), number("floor", usual.floor, 10**6)
    return Settings(*sizes, choice("by", ("word", "lemma")) == "lemma", choice("measure", MEASURES))
