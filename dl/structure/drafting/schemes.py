"""Chaining candidate levels into the main scheme and into other ways to cite."""

from collections.abc import Iterator

from dl.structure.drafting import hints
from dl.structure.drafting.levels import LevelCandidate

Chain = list[LevelCandidate]
"""Levels, the outermost first."""
_MAX_REPEATED_SHARE = 0.2
_LONG_UNIT_WORDS = 40


def schemes_among(candidates: Chain) -> list[Chain]:
    """Return the schemes, the main one first; an empty list where nothing repeats."""
    outside_main = [level for level in candidates if _runs_across(level, candidates)]
    main = _without_groupings(_nested([level for level in candidates if level not in outside_main]))
    for skipped in list(_ignored_by_numbering(main)):
        main.remove(skipped)
        outside_main.append(skipped)
    others = [[level] for level in outside_main]
    for chain in others:
        if finer := _restarting_on(chain[0], main):
            main.remove(finer)
            chain.append(finer)
            if main and chain[0].repeats_within(None) > _MAX_REPEATED_SHARE:
                main += chain  # each face of a stone, say, has its own columns
                chain.clear()
        elif chain[0].repeats_within(None) > _MAX_REPEATED_SHARE and main:
            pages = (
                c[0] for c in others if c and chain[0].repeats_within(c[0]) < _MAX_REPEATED_SHARE
            )
            chain.insert(0, next((page for page in pages if page is not chain[0]), main[0]))
    others += ([level] for level in _unused(candidates, [main, *others]))
    if not any(level.labels or level.heading for level in main):
        others.sort(key=len, reverse=True)
        if others and len(others[0]) > 1:  # pages and their lines say more than counted paragraphs
            main, others[0] = others[0], main
    _make_names_unique([level for chain in (main, *others) for level in chain])
    return [chain for chain in (main, *others) if chain]


def _runs_across(candidate: LevelCandidate, candidates: Chain) -> bool:
    """Whether its units begin in the middle of the text's own units, as pages do."""
    if candidate.name == "card" and any(other.name == "line" for other in candidates):
        return True  # a card bears the number of its first line
    if not candidate.is_milestone or candidate.is_implied or not candidate.labels:
        return False
    is_foliated = candidate.labels.share(lambda label: label[-1] in "rv" and label[0].isdigit())
    if candidate.name in hints.PHYSICAL_UNITS or is_foliated > 0.8:
        return True
    finer = candidates[candidates.index(candidate) + 1 :]
    numbered = (other for other in finer if other.labels and not other.is_milestone)
    return any(candidate.share_within(other) > 0.5 for other in numbered)


def _ignored_by_numbering(chain: Chain) -> Iterator[LevelCandidate]:
    """The milestones in the middle of a scheme that the numbers below take no notice of."""
    for above, level, below in zip(chain, chain[1:], chain[2:], strict=False):
        if (
            level.is_milestone
            and below.labels
            and below.repeats_within(above) < _MAX_REPEATED_SHARE
        ):
            yield level


def _nested(candidates: Chain) -> Chain:
    """Chain the candidates that fit inside one another, giving numbered ones the first choice."""
    chain: Chain = []
    for candidate in sorted(candidates, key=lambda other: other.labels is None):
        above = [other for other in chain if candidates.index(other) < candidates.index(candidate)]
        below = chain[len(above) :]
        if _fits(above[-1] if above else None, candidate, below[0] if below else None):
            chain.insert(len(above), candidate)
    return chain


def _fits(
    above: LevelCandidate | None, level: LevelCandidate, below: LevelCandidate | None
) -> bool:
    if above and level.share_within(above) < 0.7:
        return False
    if level.labels:  # two numberings of one text are not one within the other
        is_marked = above and len(above.spans) > 3 and (level.is_milestone or above.is_milestone)
        return not (above and is_marked and len(level.spans) < 1.3 * len(above.spans))
    if below and (below.share_within(level) < 0.7 or below.codes or _is_wrapper(level, below)):
        return False
    is_under_markers = above and above.is_milestone and not level.is_milestone
    if above and is_under_markers and above.share_within(level) > 0.1 + 1 / len(above.spans):
        return False  # it lies across them
    return not (above and _is_wrapper(above, level))


def _is_wrapper(outer: LevelCandidate, inner: LevelCandidate) -> bool:
    return (
        len(inner.spans) <= 1.1 * len(outer.spans) and not inner.is_nested and not outer.is_nested
    )


def _without_groupings(chain: Chain) -> Chain:
    """Drop unnumbered levels that only group others, such as stanzas, and all above the works."""
    kept: Chain = []
    for index, level in enumerate(chain):
        below = next((other for other in chain[index + 1 :] if other.labels), None)
        if level.labels or _is_cited(kept[-1] if kept else None, level, below, level is chain[-1]):
            kept.append(level)
    if works := next((other for other in kept if other.codes), None):
        return kept[kept.index(works) :]
    return kept


def _is_cited(
    above: LevelCandidate | None, level: LevelCandidate, below: LevelCandidate | None, last: bool
) -> bool:
    """Whether a container that has no numbers is worth counting."""
    role = level.kinds[0].role
    is_grouping = level.name in hints.GROUPING_UNITS or role in ("speech", "stanza", "list")
    if below:
        if below.repeats_within(above) > _MAX_REPEATED_SHARE:
            return below.repeats_within(level) < below.repeats_within(above)
        is_named = level.heading or hints.unit_named(level.name)
        return bool(is_named) and not is_grouping and not level.is_milestone
    if above and (above.is_nested or (above.labels and above.name in ("verse", "line"))):
        return False
    if (
        above
        and above.labels
        and above.kinds[0].words < _LONG_UNIT_WORDS
        and not above.is_milestone
    ):
        return role == "line" or (last and len(level.spans) >= 2 * len(above.spans))
    return last or role not in ("speech", "stanza", "list") or bool(level.heading)


def _restarting_on(page: LevelCandidate, main: Chain) -> LevelCandidate | None:
    """The level whose numbers begin again on each page, if there is one."""
    for above, level in zip([None, *main], main, strict=False):
        if level.repeats_within(above) > _MAX_REPEATED_SHARE > level.repeats_within(page):
            return level
    return None


def _unused(candidates: Chain, chains: list[Chain]) -> Iterator[LevelCandidate]:
    for level in candidates:
        has_own_labels = level.labels and len(level.spans) > 1 and not level.is_implied
        if (
            has_own_labels
            and level.repeats_within(None) < 0.05
            and not any(level in c for c in chains)
        ):
            yield level


def _make_names_unique(candidates: Chain) -> None:
    taken: set[str] = set()
    for candidate in dict.fromkeys(candidates):
        while candidate.name in taken:
            candidate.name = f"sub{candidate.name}"
        taken.add(candidate.name)
