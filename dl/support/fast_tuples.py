"""Named tuples by the million."""

from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

T = TypeVar("T", bound=tuple[Any, ...])


def fast_constructor(kind: type[T]) -> Callable[[tuple[Any, ...]], T]:
    """Makes a named tuple of all its values, without the Python call that its constructor is."""
    return partial(tuple.__new__, kind)
