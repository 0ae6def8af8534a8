"""A cache of small query results, valid for as long as the database does not change.

It holds records, open tags and the analyses of words, but never a passage or a page.
"""

from collections.abc import Callable, Hashable, Iterable
from typing import Any, TypeVar

K = TypeVar("K", bound=Hashable)
V = TypeVar("V")
_MAX_RECORDS = 1000
_MAX_WORDS = 20_000
"""These limits are for each kind of value. A kind that reaches its limit is emptied."""


class StateCache:
    """Cached values by kind and key. They are shared, so callers must not change them."""

    def __init__(self) -> None:
        self._kinds: dict[str, dict[Any, Any]] = {}

    def one(self, kind: str, key: Hashable, load: Callable[[], V]) -> V:
        """The cached value for a key, from `load` the first time."""
        cached: dict[Hashable, V] = self._kinds.setdefault(kind, {})
        if key not in cached:
            if len(cached) >= _MAX_RECORDS:
                cached.clear()
            cached[key] = load()
        return cached[key]

    def rows(
        self, kind: str, keys: Iterable[K], load: Callable[[list[K]], Iterable[tuple[K, V]]]
    ) -> list[tuple[K, V]]:
        """Each key paired with each of its values. `load` is called once, for the new keys."""
        cached: dict[K, tuple[V, ...]] = self._kinds.setdefault(kind, {})
        if len(cached) >= _MAX_WORDS:
            cached.clear()
        wanted = dict.fromkeys(keys)
        if new := [key for key in wanted if key not in cached]:
            loaded: dict[K, list[V]] = {key: [] for key in new}
            for key, value in load(new):
                loaded[key].append(value)
            cached.update(zip(loaded, map(tuple, loaded.values()), strict=True))
        return [(key, value) for key in filter(cached.get, wanted) for value in cached[key]]
