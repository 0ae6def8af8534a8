"""Finding the line of a mapping file that an error is about. tomllib keeps no positions."""

import re
from collections import Counter
from collections.abc import Iterator

from dl.model.errors import MappingError, RequestError

_TABLE_HEADER = re.compile(r"\s*(\[\[?)\s*([\w.\"' -]+?)\s*\]\]?\s*(#.*)?")
_KEY = re.compile(r"""\s*([\w.-]+|"[^"]*"|'[^']*')\s*=""")


class LineError(RequestError):
    """A fault in a text that a librarian is writing. `line` counts from 1."""

    def __init__(self, message: str, line: int | None = None) -> None:
        super().__init__(message)
        self.line = line


def with_line(error: MappingError, name: str, text: str) -> LineError:
    """Return the error with its line in `text`, if it is about the mapping called `name`."""
    line = None
    if error.file == f"{name}.toml":
        line = error.line or _find_line(error.key, error.value, text.split("\n"))
    if line is None:
        return LineError(str(error))
    return LineError(str(error.in_file(f"{error.file}, line {line}")), line)


def _find_line(key: str, value: str, lines: list[str]) -> int | None:
    """The line of the value under a key, as a list may run over many; failing that, the key's."""
    key_lines = dict(_key_lines(lines))
    while key and key not in key_lines:
        key = key.rpartition(".")[0]  # a key that is missing is reported at its table
    key_line = key_lines.get(key)
    if value:
        end = len(lines) + 1
        if key_line:
            end = min((number for number in key_lines.values() if number > key_line), default=end)
        for number in range(key_line or 1, end):
            line = lines[number - 1]
            if value in line and not line.lstrip().startswith("#"):
                return number
    return key_line


def _key_lines(lines: list[str]) -> Iterator[tuple[str, int]]:
    """Each table and key, spelt as errors spell it (`units[2].match`), with its line."""
    table = ""
    array_lengths = Counter[str]()
    in_string = False
    for number, line in enumerate(lines, 1):
        if not in_string and (header := _TABLE_HEADER.fullmatch(line)):
            table = header[2]
            top, dot, inner = table.partition(".")
            if header[1] == "[[" and not dot:
                array_lengths[top] += 1
            if array_lengths[top]:
                table = f"{top}[{array_lengths[top]}]{dot}{inner}"
            yield table, number
        elif not in_string and (key := _KEY.match(line)):
            name = key[1].strip("\"'")
            yield f"{table}.{name}".lstrip("."), number
        if (line.count('"""') + line.count("'''")) % 2:
            in_string = not in_string
