"""Commands that study the library's words and places."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

import click

from dl.cli.common import (
    CommandT,
    csv_option,
    json_option,
    library_option,
    open_library,
    say,
    say_csv,
    say_json,
)
from dl.cli.search import limit_options
from dl.support.messages import count_of

if TYPE_CHECKING:
    from dl.library.context import LibraryContext
    from dl.library.lookup.selection import Selection


_COLLOCATE_ROW = (
    "{word:<20} {count:>7} {frequency:>8} {mutual_information:>7.2f} {log_likelihood:>9.1f}"
)


def _citation_parameters(command: CommandT) -> CommandT:
    citation = click.argument("citation", nargs=-1, required=True)
    lang = click.option("--lang", default="", metavar="L", help="Prefer this language.")
    version = click.option("--version", default="", metavar="ID", help="Read this version.")
    return citation(lang(version(command)))


def _selections(
    library: "LibraryContext", citation: Iterable[str], lang: str, version: str
) -> list["Selection"]:
    from dl.library.lookup.options import LookupOptions, preferred_languages
    from dl.library.lookup.resolve import resolve

    return resolve(library, " ".join(citation), LookupOptions(preferred_languages(lang), version))


@click.command()
@click.argument("form")
@click.option("--lang", default="", metavar="L", help="The word's language.")
@click.option("--version", default="", metavar="ID", help="Count it in this version first.")
@json_option
@library_option
def word(form: str, lang: str, version: str, as_json: bool) -> None:
    """Print a word's lemmas, parses, definitions and frequency."""
    from dl.language.codes import language_code
    from dl.library.words.study import study_word
    from dl.library.words.usage import ReadingPlace
    from dl.render.word_text import study_lines
    from dl.render.words import study_json

    library = open_library()
    place = ReadingPlace(version)
    study = library.read(lambda: study_word(library, form, language_code(lang), place))
    if as_json:
        say_json(library.read(lambda: study_json(study)))
    else:
        say("\n".join(study_lines(study)))
    if study.lacks_latin_lexicon:
        click.echo("For Latin parses and meanings, run: pip install 'dl[latin]'", err=True)


@click.command()
@_citation_parameters
@json_option
@csv_option
@library_option
def vocabulary(
    citation: tuple[str, ...], lang: str, version: str, as_json: bool, as_csv: bool
) -> None:
    """List the lemmas of a passage or a work, the commonest first."""
    from dl.library.words.vocabulary_list import vocabulary as items_of
    from dl.render.words import ITEM_COLUMNS, item_json, table_csv

    library = open_library()
    items = library.read(lambda: items_of(library, _selections(library, citation, lang, version)))
    rows = list(map(item_json, items))
    if as_json:
        say_json({"total": len(rows), "results": rows})
    elif as_csv:
        say_csv(table_csv(ITEM_COLUMNS, rows))
    else:
        say("\n".join(f"{item.count:>6}  {item.lemma:<20} {item.brief}".rstrip() for item in items))


@click.command()
@click.argument("node", metavar="WORD")
@limit_options
@click.option("--window", default=5, show_default=True, help="Words on either side.")
@click.option("--floor", type=click.IntRange(0), default=3, show_default=True, help="Least count.")
@click.option("--by", type=click.Choice(["word", "lemma"]), default="word", show_default=True)
@click.option(
    "--measure",
    type=click.Choice(["log-likelihood", "mutual-information", "count"]),
    default="log-likelihood",
    show_default=True,
)
@click.option("--limit", type=click.IntRange(0), default=50, show_default=True)
@json_option
@csv_option
@library_option
def collocations(
    node: str,
    window: int,
    floor: int,
    by: str,
    measure: str,
    limit: int,
    as_json: bool,
    as_csv: bool,
    **limits: str,
) -> None:
    """List the words that stand near a word, or near lemma:WORD."""
    from dl.library.search.request import filters_of
    from dl.library.words.collocations import CollocationSettings
    from dl.library.words.collocations import collocations as find_collocations
    from dl.render.words import COLLOCATE_COLUMNS, collocations_json, table_csv

    library = open_library()
    settings = CollocationSettings(window, floor, by == "lemma", measure)
    filters = filters_of(limits)
    counted = library.read(lambda: find_collocations(library, node, filters, settings))
    answer = collocations_json(counted, limit)
    if as_json:
        say_json(answer)
    elif as_csv:
        say_csv(table_csv(COLLOCATE_COLUMNS, answer["results"]))
    else:
        say(f"{counted.node}: {counted.frequency} of {count_of(counted.words, 'word')}")
        say(f"{'':<20} {'near':>7} {'in all':>8} {'MI':>7} {'G²':>9}")
        for row in answer["results"]:
            say(_COLLOCATE_ROW.format(**row))


@click.command()
@_citation_parameters
@library_option
def places(citation: tuple[str, ...], lang: str, version: str) -> None:
    """Print the places of a passage or a work, as GeoJSON."""
    from dl.library.words.places.atlas import markers
    from dl.render.words import markers_geojson

    library = open_library()
    located = library.read(lambda: markers(library, _selections(library, citation, lang, version)))
    say_json(markers_geojson(located))
