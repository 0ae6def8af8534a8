"""What an add or a reindex tells its caller: its progress, and the outcome for each file."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from dl.model.severity import severity_of

Progress = Callable[[int, int], None]
"""Called with the number of documents that are done, and the total."""


class Added(NamedTuple):
    """A file that is in the library, and the id of its version."""

    path: str
    version: str


class Moved(NamedTuple):
    """A file that continues a document which was added from another path."""

    path: str
    version: str
    former_path: str


class Refused(NamedTuple):
    """A file that was not added, and why."""

    path: str
    reason: str


class Notice(NamedTuple):
    """A warning about a file."""

    path: str
    message: str

    @property
    def severity(self) -> str:
        """`info` if it needs no action, and otherwise `warning`."""
        return severity_of(self.message)


@dataclass
class AddReport:
    """The outcome for each file. The names of the fields are the keys of `dl add --json`."""

    added: list[Added] = field(default_factory=list)
    unchanged: list[Added] = field(default_factory=list)
    refused: list[Refused] = field(default_factory=list)
    warnings: list[Notice] = field(default_factory=list)
    new: list[Added] = field(default_factory=list)
    """This and the next two divide the files that `dl add` lists in `added`."""
    changed: list[Added] = field(default_factory=list)
    moved: list[Moved] = field(default_factory=list)
    missing: list[Added] = field(default_factory=list)
    """The files that are gone from a folder. Their texts are kept."""
    removed: list[Added] = field(default_factory=list)
    """The texts that were pruned, or whose files were overwritten by other texts."""

    def replace_in_paths(self, old: str, new: str) -> None:
        """Name a folder otherwise, in every path and message."""
        for rows in vars(self).values():
            # A message keeps its type, which is its severity.
            rows[:] = [row._make(type(v)(v.replace(old, new)) for v in row) for row in rows]

    def as_json(self) -> dict[str, list[dict[str, str]]]:
        """What `dl add --json` prints."""
        lists = {name: [row._asdict() for row in rows] for name, rows in vars(self).items()}
        lists["warnings"] = [row._asdict() | {"severity": row.severity} for row in self.warnings]
        return lists
