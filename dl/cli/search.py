"""The command that searches."""

import unicodedata
from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any, TypeVar

import click

from dl.cli.common import json_option, library_option, open_library, say, say_json
from dl.model.words import LIMITS

if TYPE_CHECKING:
    from dl.language.query import Filter

F = TypeVar("F", bound=Callable[..., None])
_PAGE = 20
csv_option = click.option("--csv", "as_csv", is_flag=True, help="Print CSV.")


def limited(command: F) -> F:
    for name, field in reversed(LIMITS.items()):
        command = click.option(f"--{name}", default="", help=f"Only texts of this {field}.")(
            command
        )
    return command


def filters(limits: dict[str, str]) -> list["Filter"]:
    from dl.language.query import Filter

    return [Filter(LIMITS[name], value) for name, value in limits.items() if value]


def write_csv(lines: Iterable[str]) -> None:
    for line in lines:
        click.echo(line.encode(), nl=False)


@click.command()
@click.argument("query", nargs=-1, required=True)
@limited
@click.option("--exact", is_flag=True, help="Case and accents count.")
@click.option("--notes", is_flag=True, help="Search the notes too.")
@click.option("--beta", is_flag=True, help="Read every word as Beta Code.")
@click.option("--order", type=click.Choice(["rank", "text"]), default="rank", show_default=True)
@click.option("--kwic", is_flag=True, help="A line for each occurrence, in its context.")
@click.option("--offset", type=click.IntRange(0), default=0, help="Pass over so many results.")
@click.option("--limit", type=click.IntRange(0), help=f"Default: {_PAGE}, or with --csv all.")
@json_option
@csv_option
@library_option
def search(
    query: tuple[str, ...],
    exact: bool,
    notes: bool,
    beta: bool,
    order: str,
    kwic: bool,
    offset: int,
    limit: int | None,
    as_json: bool,
    as_csv: bool,
    **limits: str,
) -> None:
    """Find passages, as with 'arma "primus ab oris" author:vergil'."""
    from dl.language.query import SearchOptions
    from dl.library.lookup.options import LookupOptions, preferred_languages
    from dl.library.lookup.passage import Passage
    from dl.library.search import results
    from dl.render.search import cited_json, results_csv, search_json

    library = open_library()
    text = " ".join(query).strip()
    limit = _PAGE if limit is None and not as_csv else limit
    with library.database.transaction():
        lookup_options = LookupOptions(preferred_languages(limits["lang"]), limits["version"])
        if selections := results.cited(library, text, lookup_options):
            answer = cited_json([(s, Passage(library, [s])) for s in selections])
            kwic = False
        else:
            found = results.search(
                library, text, SearchOptions(exact, notes, beta), filters(limits)
            )
            hits = (
                found.lines(offset, limit)
                if kwic
                else found.results(order == "rank", offset, limit)
            )
            answer = search_json(found, hits)
    if as_csv:
        write_csv(results_csv(answer["results"], kwic))
    else:
        (say_json if as_json else _say_results)(answer)


def _say_results(answer: Any) -> None:
    for hit in answer["results"]:
        if "match" in hit:
            before = printable(hit["before"])
            after = printable(hit["after"])
            context = f"{before[-36:]:>36}{_bold(hit['match'])}{after[:36]}"
            click.echo(f"{printable(hit['citation']):<24} {context}")
        else:
            text = printable(hit["snippet"])
            marks = hit["highlights"]
            for start, end in reversed(marks):
                text = text[:start] + _bold(text[start:end]) + text[end:]
            click.echo(printable(f"{hit['citation']} ({hit['version']})\n  ") + text)
    read_as = ", reading the query as Beta Code" if answer.get("beta") else ""
    say(f"{answer['total']} passage{'s' * (answer['total'] != 1)}{read_as}", err=True)
    if answer.get("suggestions"):
        say(f"Did you mean: {'; '.join(answer['suggestions'])}", err=True)


def printable(text: str) -> str:
    """Of the same length, and unable to steer the terminal."""
    return "".join(c if c == "\n" or unicodedata.category(c) != "Cc" else "\ufffd" for c in text)


def _bold(text: str) -> str:
    return click.style(printable(text), bold=True)
