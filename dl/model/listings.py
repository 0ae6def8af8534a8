"""What the catalogue's lists are asked for, and what they hold."""

from typing import NamedTuple

from dl.model.parts import Version


class WorkFilter(NamedTuple):
    """Which works to list. By default, all."""

    words: tuple[str, ...] = ()
    """Each must begin a word of the title, author or id of the work or of one of its versions."""
    collection: str | None = None
    """An empty name stands for the works that are in no collection."""
    author_key: str | None = None
    language: str = ""
    """The language of one of its versions."""
    years: tuple[int, int] | None = None
    """The first and the last year in which that version may be dated."""


class VersionFilter(NamedTuple):
    """Which versions to list. By default, all. Days are written 2001-12-31."""

    version: str = ""
    words: tuple[str, ...] = ()
    collection: str | None = None
    drafts_only: bool = False
    changed_from: str = ""
    changed_until: str = ""
    after: str = ""
    """Only those whose ids come after this one."""


class ListedAuthor(NamedTuple):
    """An author, with one of the ids that go by that name."""

    id: str
    name: str
    works: int


class ListedVersion(NamedTuple):
    """A version, with the day on which its text or record last changed."""

    version: Version
    changed: str
