"""Gazetteers: CSV, GeoJSON, and the files of Pleiades and OpenBible."""

import json
import re
from collections.abc import Iterator
from typing import Any

from dl.language.tables import read_csv_rows, split_values
from dl.language.term_files import COLUMNS
from dl.model.errors import DocumentError
from dl.model.words import NamedSubject, Subject

_PLACE_COLUMNS = COLUMNS | {
    "id": ("id", "identifier", "pid", "geonameid"),
    "tags": ("tags", "sameas", "uri", "url", "key", "keys"),
    "longitude": ("longitude", "lon", "long", "lng", "x", "reprlong", "representativelongitude"),
    "latitude": ("latitude", "lat", "y", "reprlat", "representativelatitude"),
    "weight": ("weight",),
    "passages": ("passages", "verses"),
}
_DEGREES = re.compile(r"([-+−]?)([0-9]*[.,]?[0-9]+(?:[eE][-+]?[0-9]+)?)\s*°?\s*([NSEW]?)")
_NUMBERED = re.compile(r"\s+[0-9]+$")
_ASIDE = re.compile(r"\s*\(.*?\)|[*?]")
_SOLID = re.compile(r"\S")
_PLEIADES = "pleiades.stoa.org/places/"
_PLEIADES_CREDIT = "Pleiades (Ancient World Mapping Center and ISAW), CC BY 3.0"
_OPENBIBLE_CREDIT = "OpenBible.info, CC BY 4.0, with data of OpenStreetMap's contributors, ODbL"


class Gazetteer:
    """The places of some files. One file may give further names to the places of another."""

    def __init__(self) -> None:
        self._places: list[NamedSubject] = []
        self._further_names: dict[str, list[str]] = {}
        self._proposals: dict[str, list[Subject]] = {}
        self._passages: dict[str, list[str]] = {}
        self.credits: set[str] = set()
        """Those that the publishers of the files' formats ask for."""

    def read(self, text: str, name: str) -> None:
        if not text.lstrip().startswith(("{", "[")):
            self._places += _from_table(text, name)
            return
        for where, value in _json_values(text, name):
            try:
                self._read_json(value, where)
            except (KeyError, IndexError, TypeError, ValueError, AttributeError, RecursionError):
                raise DocumentError(
                    f"{where} is not GeoJSON, nor a file of Pleiades or OpenBible"
                ) from None

    def places(self) -> list[NamedSubject]:
        return [
            place._replace(
                names=(*place.names, *self._further_names.get(place.subject.identifier, ())),
                passages=(*place.passages, *self._passages.get(place.subject.identifier, ())),
            )
            for place in (*self._places, *map(_best_proposal, self._proposals.values()))
        ]

    def _read_json(self, value: Any, where: str) -> None:
        if isinstance(value, list) and all(isinstance(pair, list) for pair in value):
            for name, identifier in value:  # Pleiades's index of names
                self._further_names.setdefault(str(identifier), []).extend(_names_in(name))
        elif "lonlat" in value:
            self._read_openbible(value, where)
            self.credits.add(_OPENBIBLE_CREDIT)
        elif "friendly_id" in value and "identifications" in value:
            self._read_openbible_verses(value)
        elif "features" in value and "title" in value and "names" in value:
            self._places.append(_from_pleiades(value, where))
            self.credits.add(_PLEIADES_CREDIT)
        else:
            features = value if isinstance(value, list) else value.get("features", [value])
            self._places += (
                _from_feature(feature, f"{where}: feature {at}")
                for at, feature in enumerate(features, 1)
            )

    def _read_openbible(self, site: Any, where: str) -> None:
        """Its rows are modern sites, each proposed for some ancient places."""
        longitude, latitude = site["lonlat"].split(",")
        point = _point(longitude, latitude, where)
        for identifier, ancient in site.get("ancient_associations", {}).items():
            named = (identifier, str(ancient["name"]), str(site["friendly_id"]))
            weight = max(float(ancient["score"]), 1) / 1000
            self._proposals.setdefault(identifier, []).append(Subject(*named, *point, weight))

    def _read_openbible_verses(self, ancient: Any) -> None:
        """A row of `ancient.jsonl` has the verses that name a place, but not its position."""
        self._passages[str(ancient["id"])] = [str(v["osis"]) for v in ancient.get("verses", ())]


def _json_values(text: str, name: str) -> Iterator[tuple[str, Any]]:
    """One value, or one a line."""
    decoder = json.JSONDecoder()
    at = 0
    text = text.rstrip()
    line = 1
    counted = 0
    while found := _SOLID.search(text, at):
        line = line + text.count("\n", counted, found.start())
        counted = found.start()
        try:
            value, at = decoder.raw_decode(text, found.start())
        except (ValueError, RecursionError) as error:
            raise DocumentError(f"{name}: not valid JSON: {error}") from None
        yield (name if at == len(text) and line == 1 else f"{name}: line {line}"), value


def _best_proposal(sites: list[Subject]) -> NamedSubject:
    best = max(sites, key=lambda site: site.weight)
    among = f", the likeliest of {len(sites)} proposed sites" if len(sites) > 1 else ""
    place = best._replace(description=f"At {_NUMBERED.sub('', best.description)}{among}.")
    # The first of several namesakes is the best known, and needs no number.
    title = best.title.removesuffix(" 1")
    weight = 0.5 if _NUMBERED.search(title) else 1.0
    return NamedSubject(place._replace(title=title, weight=weight), (_NUMBERED.sub("", title),))


def _from_pleiades(place: Any, where: str) -> NamedSubject:
    """Its features are the locations of one place; the first is the representative one."""
    geometries = filter(None, (feature.get("geometry") for feature in place["features"]))
    point = _centre(next(geometries, None), where)
    title = str(place["title"])
    identifier = str(place["id"])
    names = [each for name in (title, *place["names"]) if name for each in _names_in(name)]
    # A place that is known by many names, and has many links, is one that texts speak of.
    weight = len(set(names)) + len(place.get("connectsWith") or ())
    subject = Subject(identifier, title, str(place.get("description") or ""), *point, weight)
    return NamedSubject(subject, tuple(names), (_PLEIADES + identifier,))


def _names_in(title: str) -> list[str]:
    return [name.strip() for name in _ASIDE.sub("", title).split("/") if name.strip()]


def _from_feature(feature: Any, where: str) -> NamedSubject:
    given = {re.sub(r"[\W_]", "", k.lower()): v for k, v in (feature["properties"] or {}).items()}
    values = {
        column: [text for heading in headings for text in _texts(given.get(heading))]
        for column, headings in _PLACE_COLUMNS.items()
    }
    values["id"] += _texts(feature.get("id", feature.get("@id")))
    values["names"] += [*values["name"][1:], *_texts(feature.get("names"))]
    row = {column: "|".join(texts) for column, texts in values.items()}
    row |= {column: next(iter(values[column]), "") for column in ("name", "id", "description")}
    return _place(row, _centre(feature["geometry"], where), where)


def _texts(value: Any) -> list[str]:
    if isinstance(value, list):
        return [text for each in value for text in _texts(each)]
    if isinstance(value, dict):
        return _texts(value.get("toponym") or value.get("name"))
    return [] if value is None or not str(value).strip() else [" ".join(str(value).split())]


def _centre(geometry: Any, where: str) -> tuple[float | None, float | None]:
    """Of the box around a line or an area."""
    if not (points := list(_points(geometry)) if geometry else []):
        return None, None
    middles = ((min(axis) + max(axis)) / 2 for axis in zip(*points, strict=True))
    return _point(str(next(middles)), str(next(middles)), where)


def _points(value: Any) -> Iterator[tuple[float, float]]:
    if isinstance(value, dict):
        value = value["geometries"] if "geometries" in value else value["coordinates"]
    if value and not isinstance(value[0], list | dict):
        yield float(value[0]), float(value[1])
    else:
        for inner in value:
            yield from _points(inner)


def _from_table(text: str, name: str) -> Iterator[NamedSubject]:
    if (
        rows := read_csv_rows(text, name, _PLACE_COLUMNS, ["name", "longitude", "latitude"])
    ) is None:
        raise DocumentError(f"{name}: no row at the top has the headings name, latitude, longitude")
    for line, row in rows:
        where = f"{name}: line {line}"
        cells = (row["longitude"], row["latitude"])
        yield _place(row, _point(*cells, where) if any(cells) else (None, None), where)


def _place(
    row: dict[str, str], point: tuple[float | None, float | None], where: str
) -> NamedSubject:
    if not (title := row["name"]):
        raise DocumentError(f"{where} has no name")
    weight = row.get("weight") or "1"
    if not re.fullmatch(r"[0-9]{1,12}([.,][0-9]+)?", weight):
        raise DocumentError(f"{where}: the weight {weight!r} is not a number")
    about = row.get("description", ""), *point, max(float(weight.replace(",", ".")), 0.001)
    names = (*_names_in(title), *split_values(row.get("names", "")))
    tags = tuple(split_values(row.get("tags", "")))
    # A semicolon is left to the citation, as in "Gen 14:13; 18:1".
    passages = tuple(filter(None, map(str.strip, row.get("passages", "").split("|"))))
    return NamedSubject(Subject(row.get("id", ""), title, *about), names, tags, passages)


def _point(longitude: str, latitude: str, where: str) -> tuple[float, float]:
    return (
        _degrees(longitude, "longitude", "EW", 180, where),
        _degrees(latitude, "latitude", "NS", 90, where),
    )


def _degrees(text: str, axis: str, directions: str, most: int, where: str) -> float:
    found = _DEGREES.fullmatch(text.strip())
    value = float(found[2].replace(",", ".")) if found else None
    if not found or value is None or value > most or found[3] not in directions:
        raise DocumentError(f"{where}: {text!r} is not a {axis} in degrees, from -{most} to {most}")
    return -value if found[1] in ("-", "−") or found[3] == directions[1] else value
