"""Which version holds which work, for the catalogues that list them all."""

from typing import NamedTuple

from dl.store.database import Database


class HeldWork(NamedTuple):
    """One work in one version."""

    work: str
    version: str
    title: str
    """The version's title."""
    is_labelled: bool
    """Whether its file names it as one work among others."""


def editions_held(database: Database) -> list[HeldWork]:
    """Return each pair of a version and a work that it holds."""
    rows = database.all(
        "SELECT work, version.id, version.title, label != '', min(sort_key) FROM part"
        " JOIN document ON document.id = part.document JOIN version ON version.id = version"
        " GROUP BY version.id, work"
    )
    return [HeldWork._make(row[:4]) for row in rows]
