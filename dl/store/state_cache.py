"""Small facts that every request needs, kept for as long as the library does not change.

They are records, open tags and the analyses of words; never a passage or a page.
"""

from collections.abc import Callable, Hashable, Iterable
from typing import Any, TypeVar

K = TypeVar("K", bound=Hashable)
V = TypeVar("V")
_MOST_RECORDS = 1000
_MOST_WORDS = 20_000
"""Of one kind. When there are more, all are forgotten."""


class StateCache:
    """What is remembered is shared, and must not be changed."""

    def __init__(self) -> None:
        self._kinds: dict[str, dict[Any, Any]] = {}

    def one(self, kind: str, key: Hashable, find: Callable[[], V]) -> V:
        known: dict[Hashable, V] = self._kinds.setdefault(kind, {})
        if key not in known:
            if len(known) >= _MOST_RECORDS:
                known.clear()
            known[key] = find()
        return known[key]

    def rows(
        self, kind: str, keys: Iterable[K], find: Callable[[list[K]], Iterable[tuple[K, V]]]
    ) -> list[tuple[K, V]]:
        """Each key with each of its values. `find` is asked once, for those that are new."""
        known: dict[K, tuple[V, ...]] = self._kinds.setdefault(kind, {})
        if len(known) >= _MOST_WORDS:
            known.clear()
        asked = dict.fromkeys(keys)
        if new := [key for key in asked if key not in known]:
            found: dict[K, list[V]] = {key: [] for key in new}
            for key, value in find(new):
                found[key].append(value)
            known.update(zip(found, map(tuple, found.values()), strict=True))
        return [(key, value) for key in filter(known.get, asked) for value in known[key]]
