"""How much of the stored documents one request may read, whatever route it takes to them."""

from collections.abc import Callable
from contextvars import ContextVar
from typing import TypeVar

from dl.model.errors import RequestError

T = TypeVar("T")
MAX_BYTES = 32 << 20
_left: ContextVar[int | None] = ContextVar("left", default=None)


def within_read_budget(action: Callable[[], T]) -> T:
    token = _left.set(MAX_BYTES)
    try:
        return action()
    finally:
        _left.reset(token)


def charge(size: int) -> None:
    """To be called before the bytes are read. Outside an allowance it does nothing."""
    if (left := _left.get()) is None:
        return
    if size > left:
        raise RequestError(
            f"the answer would hold more than {MAX_BYTES >> 20} MB of XML;"
            " ask for a part, or download an export"
        )
    _left.set(left - size)
