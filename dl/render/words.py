"""Words, vocabularies, collocations and places, as JSON and CSV."""

from collections.abc import Iterator
from typing import Any

from dl.library.words import lewis_short
from dl.library.words.collocations import Collocate, Collocations
from dl.library.words.dictionary import DictionaryEntry
from dl.library.words.places.atlas import Marker
from dl.library.words.study import Lemma, WordStudy
from dl.library.words.usage import Usage
from dl.library.words.vocabulary_list import VocabularyItem
from dl.model.words import Analysis, Subject
from dl.render.search import Address, Json, hit_json, selection_json
from dl.render.spreadsheet import csv_lines

ITEM_COLUMNS = ("lemma", "lang", "count", "definition", "forms", "other_lemmas", "source")
COLLOCATE_COLUMNS = ("word", "count", "frequency", "mutual_information", "log_likelihood")


def study_json(study: WordStudy) -> Json:
    found = {"word": study.word, "lang": study.language, "lemmas": list(map(_lemma, study.lemmas))}
    own = [{"lemma": each.lemma} | _analysis(each) for each in study.own]
    originals = [
        {"strong": each.number, "lemma": each.lemma, "entries": list(map(_entry, each.entries))}
        | _usage(each.usage)
        for each in study.originals
    ]
    entries = list(map(_entry, study.entries))
    return found | {"entries": entries, **_usage(study.usage), "own": own, "originals": originals}


def _lemma(lemma: Lemma) -> Json:
    articles = [
        {
            "headword": each.headword,
            "definition": each.brief,
            "citation": lewis_short.citation_of(each),
            "version": lewis_short.ID,
            "work": lewis_short.ID,
            "lang": "en",
        }
        for each in lemma.articles
    ]
    return {
        "lemma": lemma.lemma,
        "meaning": lemma.meaning,
        "unlikely": lemma.is_unlikely,
        "analyses": list(map(_analysis, lemma.analyses)),
        "entries": [*map(_entry, lemma.entries), *articles],
        **_usage(lemma.usage),
    }


def _analysis(analysis: Analysis) -> Json:
    return {
        "parse": analysis.description,
        "source": analysis.source,
        "attested": analysis.attested,
        "heading": analysis.heading,
        "meaning": analysis.meaning,
    }


def _entry(entry: DictionaryEntry) -> Json:
    return {"headword": entry.headword, "definition": entry.brief} | selection_json(entry.selection)


def _usage(usage: Usage) -> Json:
    texts = [
        {"work": each.work, "version": each.version, "frequency": each.occurrences}
        for each in usage.texts
    ]
    counts = {"frequency": usage.frequency, "once_per_work": usage.once_per_work, "texts": texts}
    here = {} if usage.here is None else {"here": usage.here}
    return counts | here | {"examples": list(map(hit_json, usage.examples))}


def item_json(item: VocabularyItem) -> Json:
    forms = [form for form, _ in item.forms.most_common()]
    values = (item.lemma, item.language, item.count, item.brief, forms, [*item.rivals], item.source)
    return dict(zip(ITEM_COLUMNS, values, strict=True))


def collocations_json(found: Collocations, limit: int) -> Json:
    counted = {"frequency": found.frequency, "words": found.words, "total": len(found.collocates)}
    results = list(map(_collocate, found.collocates[:limit]))
    return {"word": found.node, "lang": found.language, **counted, "results": results}


def _collocate(collocate: Collocate) -> Json:
    counts = collocate.counts
    values = (collocate.word, *counts[:2], counts.mutual_information, counts.log_likelihood)
    return dict(zip(COLLOCATE_COLUMNS, values, strict=True)) | {"query": collocate.examples}


def table_csv(columns: tuple[str, ...], rows: list[Json]) -> Iterator[str]:
    def cell(value: Any) -> Any:
        return ", ".join(value) if isinstance(value, list) else value

    return csv_lines(columns, ([cell(row[name]) for name in columns] for row in rows))


def markers_geojson(markers: list[Marker], url: Address | None = None) -> Json:
    return {"type": "FeatureCollection", "features": [_marker(each, url) for each in markers]}


def _marker(marker: Marker, url: Address | None) -> Json:
    passages = [
        selection_json(selection)
        | {"words": words, "basis": basis}
        | ({"url": url(selection)} if url else {})
        for selection, words, basis in marker.references
    ]
    feature = place_feature(marker.place)
    feature["properties"] |= {
        "count": len(passages),
        "doubtful": marker.is_doubtful,
        "credit": marker.credit,
        "rivals": list(map(place_feature, marker.rivals)),
        "passages": passages,
    }
    return feature


def place_feature(place: Subject) -> Json:
    point = {"type": "Point", "coordinates": [place.longitude, place.latitude]}
    about = {"name": place.title, "description": place.description}
    return {
        "type": "Feature",
        "geometry": None if place.latitude is None else point,
        "properties": about | {"gazetteer": place.source, "id": place.identifier},
    }


def coasts_geojson(shapes: list[tuple[bool, list[Any]]]) -> Json:
    features = [
        {
            "type": "Feature",
            "geometry": {"type": "Polygon", "coordinates": [ring]},
            "properties": {"water": is_water},
        }
        for is_water, ring in shapes
    ]
    return {"type": "FeatureCollection", "features": features}
