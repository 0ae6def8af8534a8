"""Which line of a mapping file an error is about."""

import re
from collections import Counter
from collections.abc import Iterator

from dl.model.errors import MappingError, RequestError

_HEADER = re.compile(r"\s*(\[\[?)\s*([\w.\"' -]+?)\s*\]\]?\s*(#.*)?")
_KEY = re.compile(r"""\s*([\w.-]+|"[^"]*"|'[^']*')\s*=""")
_QUOTED = re.compile(r"""'([^']+)'|"([^"]+)\"""")


class LineError(RequestError):
    """A fault in a text that a librarian is writing. `line` counts from 1."""

    def __init__(self, message: str, line: int | None = None) -> None:
        super().__init__(message)
        self.line = line


def located(error: MappingError, name: str, text: str) -> LineError:
    """Errors begin with the file's name, and go on with a key such as `units[2].match`."""
    file, _, cause = str(error).partition(": ")
    line = _line_of(cause, text.split("\n")) if file == f"{name}.toml" else None
    return LineError(f"{file}, line {line}: {cause}" if line else str(error), line)


def _line_of(cause: str, lines: list[str]) -> int | None:
    if cause.startswith("not valid TOML"):
        stated = re.search(r"\(at line (\d+)", cause)
        return int(stated[1]) if stated else len("\n".join(lines).rstrip().split("\n"))
    key, _, rest = cause.partition(": ")
    keys = dict(_keys(lines))
    while key and key not in keys:
        key = re.sub(r"(^|\.)[^.]*$", "", key)
    first, last = (keys[key], _end_of(keys[key], keys, lines)) if key else (1, len(lines))
    # A list may run over many lines, and the cause quotes the value at fault.
    for quoted in _QUOTED.finditer(rest or cause):
        value = quoted[1] or quoted[2]
        for number in range(first, last + 1):
            if value in lines[number - 1] and not lines[number - 1].lstrip().startswith("#"):
                return number
    return first if key else None


def _end_of(line: int, keys: dict[str, int], lines: list[str]) -> int:
    return min((number - 1 for number in keys.values() if number > line), default=len(lines))


def _keys(lines: list[str]) -> Iterator[tuple[str, int]]:
    table = ""
    counts = Counter[str]()
    in_string = False
    for number, line in enumerate(lines, 1):
        if not in_string and (header := _HEADER.fullmatch(line)):
            top, dot, inner = header[2].partition(".")
            counts[top] += header[1] == "[[" and not dot
            table = f"{top}[{counts[top]}]{dot}{inner}" if counts[top] else header[2]
            yield table, number
        elif not in_string and (key := _KEY.match(line)):
            yield f"{table}.{key[1].strip(chr(34) + chr(39))}".lstrip("."), number
        in_string ^= (line.count('"""') + line.count("'''")) % 2 == 1
