"""Checking the values in a TOML file: small checks that combine into the check of a format.

    check = table({"title": text, "units": tables(table({"name": text}, required=["name"]))})

A faulty value raises a MappingError that holds its full key, such as `units[2].name`.
"""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from dl.model.errors import MappingError

Check = Callable[[Any, str], Any]
"""Takes a value and its key, and returns the value in its normal form or raises."""


def invalid(key: str, value: str, cause: str) -> MappingError:
    """An error that quotes a value: "units[1].match: 's[' is not XPath 1.0"."""
    return MappingError(f"{value!r} {cause}", key=key, value=value)


def unknown(key: str, what: str, name: str, known: Iterable[str]) -> MappingError:
    """An error for a name that is not among the `known`, which suggests the nearest."""
    import difflib

    names = sorted(known)
    nearest = difflib.get_close_matches(name, names, 1)
    hint = f"did you mean {nearest[0]!r}?" if nearest else f"expected one of {', '.join(names)}"
    return MappingError(f"unknown {what} {name!r}; {hint}", key=key, value=name)


def of_type(description: str, *types: type) -> Check:
    def check(value: Any, key: str) -> Any:
        if type(value) not in types:  # with isinstance, `true` would pass for a number
            raise MappingError(f"must be {description}, not {value!r}", key=key)
        return value

    return check


text = of_type("text in quotes", str)
flag = of_type("true or false", bool)
integer = of_type("a whole number", int)
_any_table = of_type("a table", dict)
_any_array = of_type("tables in double brackets", list)


def text_list(value: Any, key: str) -> Any:
    if not (isinstance(value, list) and all(isinstance(item, str) for item in value)):
        raise MappingError(f"must be a list of texts, not {value!r}", key=key)
    return value


def regex(value: Any, key: str) -> Any:
    try:
        re.compile(text(value, key))
    except (re.error, OverflowError, RecursionError) as error:
        raise invalid(key, value, f"is not a regular expression: {error}") from None
    return value


def one_of(*choices: str) -> Check:
    def check(value: Any, key: str) -> Any:
        if value not in choices:
            raise unknown(key, "value", str(value), choices)
        return value

    return check


def one_or_more(check_item: Check) -> Check:
    """A value or a list of values. The normal form of both is a tuple."""

    def check(value: Any, key: str) -> Any:
        items = value if isinstance(value, list) else [value]
        return tuple(check_item(item, key) for item in items)

    return check


def table(checks: Mapping[str, Check], required: Sequence[str] = ()) -> Check:
    """A table that may have only the keys of `checks`."""

    def check(value: Any, key: str) -> Any:
        prefix = f"{key}." if key else ""
        for name in _any_table(value, key):
            if name not in checks:
                raise unknown(prefix + name, "key", name, checks)
        for name in required:
            if not value.get(name):
                raise MappingError("this key is required", key=prefix + name)
        return {name: checks[name](item, prefix + name) for name, item in value.items()}

    return check


def table_of(check_item: Check) -> Check:
    """A table whose keys the file chooses, and whose values are all of one kind."""

    def check(value: Any, key: str) -> Any:
        items = _any_table(value, key).items()
        return {name: check_item(item, f"{key}.{name}") for name, item in items}

    return check


def tables(check_table: Check) -> Check:
    """An array of tables, as `[[units]]` makes. Their keys count from 1."""

    def check(value: Any, key: str) -> Any:
        numbered = enumerate(_any_array(value, key), 1)
        return [check_table(item, f"{key}[{number}]") for number, item in numbered]

    return check
