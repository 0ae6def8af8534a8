"""Collocations: words that occur near a given word, the node, more often than chance."""

from collections import Counter
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from dl.language import folding
from dl.language.association import Contingency
from dl.language.positions import Numbers, distinct
from dl.language.query import Filter, Phrase, Word, conjuncts, parse
from dl.library.context import LibraryContext
from dl.library.search.analyses import word_key
from dl.library.search.bulk_lemmas import forms_with_lemmas, quick_analyses
from dl.library.search.index import Index
from dl.library.search.scope import Filters, Scope
from dl.model.errors import RequestError
from dl.store.blocks import Blocks
from dl.store.forms import Forms

MAX_WINDOW = 20
MEASURES = ("log-likelihood", "mutual-information", "count")


class CollocationSettings(NamedTuple):
    window: int = 5
    """How many words on either side."""
    floor: int = 3
    """How often a collocate must stand in a window."""
    by_lemma: bool = False
    measure: str = MEASURES[0]


class Collocate(NamedTuple):
    """A word that occurs near the node."""

    word: str
    counts: Contingency
    examples: str
    """A query for the passages."""


class Collocations(NamedTuple):
    """A node's collocates, the strongest first."""

    node: str
    language: str
    frequency: int
    words: int
    """Of the texts that were counted."""
    collocates: list[Collocate]


def collocations(
    library: LibraryContext, text: str, limits: Sequence[Filter], settings: CollocationSettings
) -> Collocations:
    """Find a word's collocates, in the texts of the language in which it is commonest."""
    _check(settings)
    node, own_limits = _parse_node(text)
    parts = Filters(library).common([*limits, *own_limits])
    matches = Index(library, Scope(library, parts)).matches(Phrase((node,)))
    held = Blocks(library.database).held(parts)
    languages = {each.part: each.language for each in held}
    spoken = [languages[part] for part in (matches.passages >> 32).tolist()]
    language = max(Counter(spoken).items(), key=lambda pair: pair[1], default=("", 0))[0]
    index = Index(
        library, Scope(library, [part for part in languages if languages[part] == language])
    )
    nodes = matches.words[np.array([each == language for each in spoken], bool), 0]
    name = _as_query(node.text, node.is_lemma)
    found = _collocates(library, index, nodes, name, settings) if len(nodes) else []
    return Collocations(name, language, len(nodes), index.scope.words, found)


def _check(settings: CollocationSettings) -> None:
    if not 1 <= settings.window <= MAX_WINDOW:
        raise RequestError(f"a window is 1 to {MAX_WINDOW} words, and {settings.window} is not")
    if settings.measure not in MEASURES:
        raise RequestError(f"{settings.measure!r} is not one of {', '.join(MEASURES)}")


def _parse_node(text: str) -> tuple[Word, list[Filter]]:
    parts = conjuncts(parse(text))
    others = [each for each in parts if not isinstance(each, Filter)]
    if len(others) != 1 or not isinstance(others[0], Phrase) or len(others[0].words) != 1:
        raise RequestError(f"give one word, or lemma: and one lemma; {text!r} is neither")
    return others[0].words[0], [each for each in parts if isinstance(each, Filter)]


def _as_query(word: str, is_lemma: bool) -> str:
    return f"lemma:{word}" if is_lemma else word


def _collocates(
    library: LibraryContext, index: Index, nodes: Numbers, name: str, settings: CollocationSettings
) -> list[Collocate]:
    everywhere, inside = _counts(index, nodes, settings.window)
    margins = (int(inside.sum()), int(everywhere.sum()))
    found = []
    for word, ids in _groups(library, inside, settings).items():
        counts = Contingency(int(inside[ids].sum()), int(everywhere[ids].sum()), *margins)
        examples = f"{name} NEAR/{settings.window} {_as_query(word, settings.by_lemma)}"
        found.append(Collocate(word, counts, examples))
    measure = {"count": "together"}.get(settings.measure, settings.measure.replace("-", "_"))
    return sorted(found, key=lambda each: (-getattr(each.counts, measure), each.word))


def _counts(index: Index, nodes: Numbers, window: int) -> tuple[Numbers, Numbers]:
    """Each form's frequency overall, and within the windows. Overlapping windows count once."""
    windows = distinct((nodes[:, None] + np.arange(-window, window + 1)).ravel())
    everywhere = np.zeros(1, np.int64)
    inside = []
    own = []
    for batch in index.batches(index.scope.blocks()):
        counts = np.bincount(batch.forms, minlength=len(everywhere))
        counts[: len(everywhere)] += everywhere
        everywhere = counts
        inside.append(batch.at(windows))
        own.append(batch.at(nodes))
    near = np.bincount(np.concatenate(inside), minlength=len(everywhere))
    for counts in (everywhere, near):
        counts[0] = counts[np.concatenate(own)] = 0
    return everywhere, near


def _groups(
    library: LibraryContext, inside: Numbers, settings: CollocationSettings
) -> dict[str, list[int]]:
    """The words or lemmas that reach the floor, as usually spelled, each with all its forms."""
    forms = Forms(library.database)
    group_of = cache(folding.spelling if settings.by_lemma else word_key)

    counts = inside.tolist()
    near = forms.with_ids(np.flatnonzero(inside).tolist())
    near.sort(key=lambda row: (-counts[row.id], row.text))
    names = [row.text for row in near]
    if settings.by_lemma:
        analysed = zip(names, quick_analyses(library, near), strict=True)
        names = [analyses[0].lemma if analyses else text for text, analyses in analysed]
    named = dict(zip(near, names, strict=True))
    tally = Counter[str]()
    titles = dict[str, str]()
    for row, name in named.items():
        tally[group_of(name, row.language)] += counts[row.id]
        titles.setdefault(group_of(name, row.language), name)
    groups = {group: list[int]() for group, count in tally.items() if count >= settings.floor}
    keys = set(folding.map_words(folding.index_key, [titles[group] for group in groups]))
    if settings.by_lemma:
        for language in {row.language for row in near}:
            named = dict(forms_with_lemmas(library, keys, language)) | named
    else:
        named = {row: row.text for row in forms.with_keys(keys)}
    for row, name in named.items():
        if row.id < len(counts):
            groups.get(group_of(name, row.language), []).append(row.id)
    return {titles[group]: ids for group, ids in groups.items()}
