"""Checks of a caller's arguments. Each returns the value, or raises RequestError."""

import os
from pathlib import Path

from dl.model.errors import RequestError


def string(name: str, value: object) -> str:
    if not isinstance(value, str):
        raise RequestError(f"{name} must be a string, not {value!r}")
    return value


def optional_string(name: str, value: object) -> str:
    """None becomes the empty string, which the use cases take for "not given"."""
    return "" if value is None else string(name, value)


def whole_number(name: str, value: int, minimum: int = 0) -> int:
    is_integer = hasattr(value, "__index__") and not isinstance(value, bool)  # NumPy's too
    if not is_integer or value < minimum:
        raise RequestError(f"{name} must be a whole number, {minimum} or more, not {value!r}")
    return int(value)


def optional_number(name: str, value: int | None, minimum: int = 0) -> int | None:
    return None if value is None else whole_number(name, value, minimum)


def path(name: str, value: object) -> Path:
    if not isinstance(value, str | os.PathLike):
        raise RequestError(f"{name} must be a string or a Path, not {value!r}")
    return Path(value)
