"""Limits how many bytes of the stored documents one request may read."""

from collections.abc import Callable
from contextvars import ContextVar
from typing import TypeVar

from dl.model.errors import RequestError

T = TypeVar("T")
MAX_BYTES = 32 << 20
_bytes_left: ContextVar[int | None] = ContextVar("bytes_left", default=None)


def within_read_budget(action: Callable[[], T]) -> T:
    """Run `action`, letting it read at most `MAX_BYTES`."""
    token = _bytes_left.set(MAX_BYTES)
    try:
        return action()
    finally:
        _bytes_left.reset(token)


def charge(size: int) -> None:
    """Count bytes that are about to be read, and raise RequestError if they are too many.

    Outside `within_read_budget` it does nothing.
    """
    if (left := _bytes_left.get()) is None:
        return
    if size > left:
        raise RequestError(
            f"the answer would hold more than {MAX_BYTES >> 20} MB of XML;"
            " ask for a part, or download an export"
        )
    _bytes_left.set(left - size)
