"""Reading TOML files. Every fault is a MappingError that names the file."""

import re
import tomllib
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from dl.model.errors import MappingError
from dl.support.decoding import DecodingError, decode_text
from dl.support.files import visible_files
from dl.support.toml_checks import Check


def toml_files(folders: Iterable[Path]) -> list[Path]:
    """The TOML files in those folders that exist, by name. Hidden files are skipped."""
    return [path for folder in folders for path in visible_files(folder, ".toml")]


def read_toml(path: Path, check: Check, name: str) -> dict[str, Any]:
    """Return a file's content as `check` normalises it. `name` is what errors call the file."""
    try:
        content: dict[str, Any] = check(parse_toml(path.read_bytes(), name), "")
    except OSError as error:
        raise MappingError(f"cannot be read: {error.strerror}", file=str(path)) from None
    except MappingError as error:
        raise error.in_file(name) from None
    return content


def parse_toml(data: bytes, name: str) -> dict[str, Any]:
    try:
        text = decode_text(data)
    except DecodingError as error:
        raise MappingError(str(error), file=name, line=error.line) from None
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        line = _error_line(error, text)
        raise MappingError(f"not valid TOML: {error}", file=name, line=line) from None


def _error_line(error: tomllib.TOMLDecodeError, text: str) -> int:
    """Before Python 3.14, tomllib gives the line only in its message, and none at the end."""
    stated = re.search(r"\(at line (\d+), column \d+\)$", str(error))
    return int(stated[1]) if stated else text.rstrip().count("\n") + 1
