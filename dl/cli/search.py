"""`dl search`."""

from typing import Any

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
from dl.model.words import LIMITS
from dl.support.messages import count_of, printable

_DEFAULT_LIMIT = 20
_CONTEXT_COLUMNS = 36
_READINGS = {
    "beta": ", reading the query as Beta Code",
    "romanised": ", reading the query as romanised",
}


def limit_options(command: CommandT) -> CommandT:
    """Add --author, --work, --lang and --version, which choose the texts."""
    for name, field in reversed(LIMITS.items()):
        option = click.option(f"--{name}", default="", help=f"Only texts of this {field}.")
        command = option(command)
    return command


@click.command()
@click.argument("query", nargs=-1, required=True)
@limit_options
@click.option("--exact", is_flag=True, help="Case and accents count.")
@click.option("--notes", is_flag=True, help="Search the notes too.")
@click.option("--beta", is_flag=True, help="Read every word as Beta Code.")
@click.option("--romanised", is_flag=True, help="Latin letters may stand for another alphabet's.")
@click.option("--like", is_flag=True, help="Find the sources of a quotation from memory.")
@click.option("--order", type=click.Choice(["rank", "text"]), default="rank", show_default=True)
@click.option("--kwic", is_flag=True, help="A line for each occurrence, in its context.")
@click.option("--offset", type=click.IntRange(0), default=0, help="Skip this many results.")
@click.option(
    "--limit",
    type=click.IntRange(0),
    help=f"Default: {_DEFAULT_LIMIT}; with --csv all, and with --like 10.",
)
@json_option
@csv_option
@library_option
def search(
    query: tuple[str, ...],
    exact: bool,
    notes: bool,
    beta: bool,
    romanised: bool,
    like: bool,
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
    from dl.library.search.request import SearchRequest
    from dl.render.search import cited_json, results_csv, search_json, sources_json

    if like and (exact or romanised or kwic or order != "rank"):
        raise click.UsageError("--like does not go with --exact, --romanised, --kwic or --order")
    library = open_library()
    options = SearchOptions(exact, notes, beta, romanised)
    request = SearchRequest(" ".join(query).strip(), options, limits)
    if limit is None and not (as_csv or like):
        limit = _DEFAULT_LIMIT

    def read() -> dict[str, Any]:
        if like:
            return sources_json(request.sources(library, offset, limit))
        if passages := request.cited_passages(library):
            return cited_json(passages)
        matches = request.search(library)
        if kwic:
            return search_json(matches, matches.lines(offset, limit))
        return search_json(matches, matches.results(order == "rank", offset, limit))

    answer = library.read(read)
    if as_csv:
        is_citation = "citation" in answer
        say_csv(results_csv(answer["results"], kwic and not is_citation))
    elif as_json:
        say_json(answer)
    else:
        _say_results(answer)


def _say_results(answer: dict[str, Any]) -> None:
    for hit in answer["results"]:
        click.echo(_kwic_line(hit) if "match" in hit else _snippet_lines(hit))
    if "total" not in answer:
        say(count_of(len(answer["results"]), "similar passage"), err=True)
        return
    read_as = "".join(remark for option, remark in _READINGS.items() if answer.get(option))
    say(f"{count_of(answer['total'], 'passage')}{read_as}", err=True)
    if answer.get("suggestions"):
        say(f"Did you mean: {'; '.join(answer['suggestions'])}", err=True)


def _kwic_line(hit: dict[str, Any]) -> str:
    before = printable(hit["before"])[-_CONTEXT_COLUMNS:].rjust(_CONTEXT_COLUMNS)
    after = printable(hit["after"])[:_CONTEXT_COLUMNS]
    return f"{printable(hit['citation']):<24} {before}{_bold(hit['match'])}{after}"


def _snippet_lines(hit: dict[str, Any]) -> str:
    text = printable(hit["snippet"])
    for start, end in reversed(hit["highlights"]):
        text = text[:start] + _bold(text[start:end]) + text[end:]
    return printable(f"{hit['citation']} ({hit['version']})\n  ") + text


def _bold(text: str) -> str:
    return click.style(printable(text), bold=True)
