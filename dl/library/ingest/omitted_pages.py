"""The record of the page files that a stored manuscript lacks because they could not be read.

Format 1 has no field for them, only a warning that begins with fixed words. This is the one place
that writes or reads those words, and they cannot change without a migration.
"""

from collections.abc import Iterable
from pathlib import Path

_PREFIX = "a page was left out: "


def omission_warning(cause: str) -> str:
    """The warning to store for an unreadable page. `cause` must begin with the file's name."""
    return _PREFIX + cause


def is_omission_warning(warning: str) -> bool:
    return warning.startswith(_PREFIX)


def was_omitted(page: Path, warnings: Iterable[str]) -> bool:
    """Whether a document's stored warnings say that this page file was left out."""
    return any(warning.startswith(omission_warning(page.name)) for warning in warnings)
