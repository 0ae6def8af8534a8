"""Gives each word form an id. A form that is new to the library is stored once."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import compress, count, repeat
from operator import not_

from dl.language import folding
from dl.store.database import Database
from dl.store.forms import Forms

_MOST_REMEMBERED = 1_000_000


class FormIds:
    """Finds or creates the ids of forms, and caches them."""

    def __init__(self, database: Database) -> None:
        self._forms = Forms(database)
        self._known: dict[str, dict[str, int]] = defaultdict(dict)

    def of(self, language: str, texts: Sequence[str]) -> list[int]:
        """The id of each form. The loops are in `map` and `compress` as a fast path."""
        if sum(map(len, self._known.values())) > _MOST_REMEMBERED:
            self._known.clear()
        known = self._known[language]
        found = list(map(known.get, texts, repeat(0)))
        missing = list(compress(count(), map(not_, found)))
        if unseen := list(dict.fromkeys(map(texts.__getitem__, missing))):
            keys = folding.map_words(folding.index_key, unseen)
            ids = self._forms.ids(language, keys, unseen)
            known.update(zip(unseen, ids, strict=True))
            pairs = zip(keys, unseen, ids, strict=True)
            known.update(self._insert(language, sorted(p[:2] for p in pairs if not p[2])))
        for at in missing:  # the table is too large for the processor's cache, so ask it once
            found[at] = known[texts[at]]
        return found

    def _insert(self, language: str, new: list[tuple[str, str]]) -> dict[str, int]:
        """Store new forms, given as (key, text). Returns their ids by text."""
        first = self._forms.next_id()
        self._forms.insert(language, ((n, *pair) for n, pair in enumerate(new, first)))
        return {text: number for number, (_, text) in enumerate(new, first)}
