"""Commands that import tables of parses, gazetteers, terms and cross-references."""

from pathlib import Path

import click

from dl.cli.common import (
    json_option,
    library_option,
    open_existing_library,
    open_library,
    open_or_create_library,
    say,
    say_json,
)
from dl.support.messages import count_of

_paths_argument = click.argument("paths", nargs=-1, required=True, type=click.Path(path_type=Path))
_name_option = click.option(
    "--name", default="", help="What readers see as the source. Default: the file's or folder's."
)
_ENTRY_NOUNS = {
    "parses": "analysis",
    "places": "place",
    "terms": "term",
    "headwords": "headword",
    "cross-references": "cross-reference",
}


def _say_imported(imported: tuple[str, str, int]) -> None:
    kind, name, size = imported
    say(f"{kind} {name}: {count_of(size, _ENTRY_NOUNS[kind])}")


@click.group("import")
@library_option
def imports() -> None:
    """Import parses, places, terms and cross-references. A list replaces one of its name."""


@imports.command()
@_paths_argument
@_name_option
@click.option("--lang", default="", metavar="L", help="The table's language, if it is not clear.")
@library_option
def parses(paths: tuple[Path, ...], name: str, lang: str) -> None:
    """Import MorphGNT, CoNLL-U, Perseus treebanks, or tables of Morpheus's analyses."""
    from dl.library.words.lists import import_parses

    _say_imported(import_parses(open_or_create_library(), paths, name, lang))


@imports.command()
@_paths_argument
@_name_option
@click.option("--credit", default="", metavar="TEXT", help="Its makers and licence, for its maps.")
@library_option
def places(paths: tuple[Path, ...], name: str, credit: str) -> None:
    """Import a gazetteer: CSV, GeoJSON, or the files of Pleiades or OpenBible."""
    from dl.library.words.lists import import_places

    def warn(message: str) -> None:
        say(f"warning: {message}", err=True)

    _say_imported(import_places(open_or_create_library(), paths, name, credit, warn))


@imports.command()
@_paths_argument
@_name_option
@library_option
def terms(paths: tuple[Path, ...], name: str) -> None:
    """Import subject terms: CSV, or one a line."""
    from dl.library.words.lists import import_terms

    _say_imported(import_terms(open_or_create_library(), paths, name))


@imports.command("cross-references")
@_paths_argument
@_name_option
@library_option
def cross_references(paths: tuple[Path, ...], name: str) -> None:
    """Import cross-references between verses of the Bible, as OpenBible publishes them."""
    from dl.library.words.lists import import_cross_references

    imported, voted_down = import_cross_references(open_or_create_library(), paths, name)
    _say_imported(imported)
    if voted_down:
        say(f"{voted_down} with more votes against than for left out")


@imports.command()
@click.argument("version")
@library_option
def headwords(version: str) -> None:
    """Make subject terms of the headwords of a reference work in the library."""
    from dl.library.words.lists import import_headwords

    _say_imported(import_headwords(open_existing_library(), version))


@imports.command("list")
@json_option
@library_option
def list_imports(as_json: bool) -> None:
    """List what has been imported."""
    from dl.library.words.imported_lists import imported_lists

    lists = imported_lists(open_library())
    if as_json:
        say_json([imported._asdict() for imported in lists])
        return
    for imported in lists:
        _say_imported(imported)


@imports.command()
@click.argument("kind", type=click.Choice(list(_ENTRY_NOUNS)))
@click.argument("name")
@library_option
def remove(kind: str, name: str) -> None:
    """Remove an imported list."""
    from dl.library.words.lists import remove_list

    remove_list(open_existing_library(), kind, name)
