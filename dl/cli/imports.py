"""Commands that import tables of parses, gazetteers and terms."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from dl.cli.common import json_option, library_option, open_library, say, say_json

if TYPE_CHECKING:
    from dl.store.lists import Imported

_paths = click.argument("paths", nargs=-1, required=True, type=click.Path(path_type=Path))
_name = click.option(
    "--name", default="", help="What readers see as the source. Default: the file's or folder's."
)
_COUNTED = {"parses": "analyses", "places": "places", "terms": "terms", "headwords": "headwords"}


def _say(imported: "Imported") -> None:
    say(f"{imported.kind} {imported.name}: {imported.size} {_COUNTED[imported.kind]}")


@click.group("import")
@library_option
def imports() -> None:
    """Import parses, places and terms. A list replaces an earlier one of its name."""


@imports.command()
@_paths
@_name
@click.option("--lang", default="", metavar="L", help="The table's language, if it is not clear.")
@library_option
def parses(paths: tuple[Path, ...], name: str, lang: str) -> None:
    """Import MorphGNT or CoNLL-U files."""
    from dl.library.words.lists import import_parses

    _say(import_parses(open_library(), paths, name, lang))


@imports.command()
@_paths
@_name
@library_option
def places(paths: tuple[Path, ...], name: str) -> None:
    """Import a gazetteer: CSV, GeoJSON, or the files of Pleiades or OpenBible."""
    from dl.library.words.lists import import_places

    _say(import_places(open_library(), paths, name))


@imports.command()
@_paths
@_name
@library_option
def terms(paths: tuple[Path, ...], name: str) -> None:
    """Import subject terms: CSV, or one a line."""
    from dl.library.words.lists import import_terms

    _say(import_terms(open_library(), paths, name))


@imports.command()
@click.argument("version")
@library_option
def headwords(version: str) -> None:
    """Make subject terms of the headwords of a reference work in the library."""
    from dl.library.words.lists import import_headwords

    _say(import_headwords(open_library(), version))


@imports.command("list")
@json_option
@library_option
def list_imports(as_json: bool) -> None:
    """List what has been imported."""
    from dl.store.lists import Lists

    every = Lists(open_library().database).all()
    if as_json:
        say_json([imported._asdict() for imported in every])
    for imported in () if as_json else every:
        _say(imported)


@imports.command()
@click.argument("kind", type=click.Choice(list(_COUNTED)))
@click.argument("name")
@library_option
def remove(kind: str, name: str) -> None:
    """Take an imported list out."""
    from dl.library.words.lists import remove_list

    remove_list(open_library(), kind, name)
