"""Finding and checking the TOML files of names and concordances."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from dl.model.errors import MappingError
from dl.support.toml_files import parse_toml

Kinds = Mapping[str, type | tuple[type, ...]]
_KIND_NAMES = {str: "text", int: "a whole number", list: "a list", dict: "a table"}


@dataclass(frozen=True)
class TomlTable:
    """A TOML table that knows where it stands, for messages."""

    values: dict[str, Any]
    file: str
    path: str = ""

    def fault(self, key: str, cause: str) -> MappingError:
        return MappingError(f"{self.file}: {self.path}{key}: {cause}")

    def checked(self, kinds: Kinds) -> "TomlTable":
        """This table, if it has only the given keys, each with a value of its kind."""
        for key, value in self.values.items():
            if key not in kinds:
                raise self.fault(key, f"unknown key; the keys here are {', '.join(kinds)}")
            kind = kinds[key]
            allowed = kind if isinstance(kind, tuple) else (kind,)
            if type(value) not in allowed:
                wanted = " or ".join(_KIND_NAMES[each] for each in allowed)
                raise self.fault(key, f"must be {wanted}, not {value!r}")
        return self

    def child(self, key: str) -> "TomlTable":
        value = self.values.get(key, {})
        if not isinstance(value, dict):
            raise self.fault(key, f"must be a table, not {value!r}")
        return TomlTable(value, self.file, f"{self.path}{key}.")

    def texts(self, key: str) -> list[str]:
        values: list[str] = self.values.get(key, [])
        if not all(isinstance(value, str) for value in values):
            raise self.fault(key, "must be a list of texts")
        return values


def toml_files(folders: Iterable[Path]) -> list[Path]:
    """The TOML files of those folders that exist, by name. Hidden files are editors' litter."""
    return [
        path
        for folder in folders
        if folder.is_dir()
        for path in sorted(folder.iterdir())
        if path.suffix.lower() == ".toml" and not path.name.startswith(".")
    ]


def read_table(path: Path) -> TomlTable:
    try:
        return TomlTable(parse_toml(path.read_bytes(), str(path)), str(path))
    except OSError as error:
        raise MappingError(f"{path}: cannot be read: {error.strerror}") from None
