"""Reading the TOML files of names and concordances."""

from pathlib import Path
from typing import Any, NamedTuple

from dl.model.errors import MappingError
from dl.support.toml_checks import Check
from dl.support.toml_files import read_toml


class TomlTable(NamedTuple):
    """A checked table with its file and key, for faults that show only when its values are used."""

    values: dict[str, Any]
    file: str
    prefix: str = ""
    """What stands before its keys in a message, such as "authors.homer."."""

    def fault(self, key: str, cause: str) -> MappingError:
        return MappingError(cause, file=self.file, key=self.prefix + key)

    def child(self, key: str) -> "TomlTable":
        """The table under a key; an empty one if the key is absent."""
        return TomlTable(self.values.get(key, {}), self.file, f"{self.prefix}{key}.")

    def texts(self, key: str) -> list[str]:
        """The list under a key; an empty one if the key is absent."""
        return list(self.values.get(key, ()))


def read_table(path: Path, check: Check) -> TomlTable:
    return TomlTable(read_toml(path, check, str(path)), str(path))
