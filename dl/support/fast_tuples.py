"""Build named tuples without the constructor's overhead, for hot loops."""

from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

T = TypeVar("T", bound=tuple[Any, ...])


def fast_constructor(kind: type[T]) -> Callable[[tuple[Any, ...]], T]:
    """Return a function that makes a `kind` from a tuple of all its fields, and checks nothing."""
    return partial(tuple.__new__, kind)
