"""The demo's lists: the parses of the Greek New Testament, and places and terms of the Gospels."""

from importlib.resources import files
from pathlib import Path

from dl.library.context import LibraryContext
from dl.library.words.lists import import_parses, import_places, import_terms
from dl.store.lists import Lists
from dl.support.shipped import CORPUS


def import_demo_lists(library: LibraryContext) -> None:
    """Import those of the demo's lists that the library lacks."""
    lists = (
        ("MorphGNT", import_parses, Path(str(files("pysblgnt"))) / "sblgnt"),
        ("Places of the Gospels", import_places, CORPUS / "lists" / "gospel-places.csv"),
        ("Terms of the Gospels", import_terms, CORPUS / "lists" / "gospel-terms.csv"),
    )
    present = {imported.name for imported in Lists(library.database).all()}
    for name, import_list, path in lists:
        if name not in present:
            import_list(library, [path], name)
