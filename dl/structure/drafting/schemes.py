"""Which candidates make the main scheme, and which are a second way to cite."""

from collections.abc import Iterator

from dl.structure.drafting import hints
from dl.structure.drafting.levels import LevelCandidate

Chain = list[LevelCandidate]
_MOST_REPEATS = 0.2
_LONG_UNIT = 40  # words


def schemes_among(candidates: Chain) -> list[Chain]:
    """The main scheme first. None, where nothing repeats."""
    beside = [each for each in candidates if _runs_across(each, candidates)]
    main = _without_groupings(_nested([each for each in candidates if each not in beside]))
    for skipped in list(_counted_through(main)):
        main.remove(skipped)
        beside.append(skipped)
    others = [[each] for each in beside]
    for chain in others:
        if finer := _counted_within(chain[0], main):
            main.remove(finer)
            chain.append(finer)
        elif chain[0].repeats_within(None) > _MOST_REPEATS and main:
            pages = (c[0] for c in others if chain[0].repeats_within(c[0]) < _MOST_REPEATS)
            chain.insert(0, next((page for page in pages if page is not chain[0]), main[0]))
    others += ([each] for each in _unused(candidates, [main, *others]))
    if not any(each.labels or each.heading for each in main):
        others.sort(key=len, reverse=True)
        if others and len(others[0]) > 1:  # pages and their lines say more than counted paragraphs
            main, others[0] = others[0], main
    _name_apart([each for chain in (main, *others) for each in chain])
    return [chain for chain in (main, *others) if chain]


def _runs_across(candidate: LevelCandidate, candidates: Chain) -> bool:
    """Pages begin in the middle of the units of the text."""
    if candidate.name == "card" and any(each.name == "line" for each in candidates):
        return True  # a card bears the number of its first line
    if not candidate.is_milestone or candidate.is_implied or not candidate.labels:
        return False
    is_foliated = candidate.labels.share(lambda label: label[-1] in "rv" and label[0].isdigit())
    if candidate.name in hints.PHYSICAL_UNITS or is_foliated > 0.8:
        return True
    finer = candidates[candidates.index(candidate) + 1 :]
    numbered = (each for each in finer if each.labels and not each.is_milestone)
    return any(candidate.share_within(each) > 0.5 for each in numbered)


def _counted_through(chain: Chain) -> Iterator[LevelCandidate]:
    """The milestones in the middle of a scheme that the numbers below take no notice of."""
    for above, own, below in zip(chain, chain[1:], chain[2:], strict=False):
        if own.is_milestone and below.labels and below.repeats_within(above) < _MOST_REPEATS:
            yield own


def _nested(candidates: Chain) -> Chain:
    """Stated numbers choose first; then each counted container that fits between them."""
    chain: Chain = []
    for candidate in sorted(candidates, key=lambda each: each.labels is None):
        above = [each for each in chain if candidates.index(each) < candidates.index(candidate)]
        below = chain[len(above) :]
        if _fits(above[-1] if above else None, candidate, below[0] if below else None):
            chain.insert(len(above), candidate)
    return chain


def _fits(above: LevelCandidate | None, own: LevelCandidate, below: LevelCandidate | None) -> bool:
    if above and own.share_within(above) < 0.7:
        return False
    if own.labels:  # two numberings of one text are not one within the other
        is_marked = above and len(above.spans) > 3 and (own.is_milestone or above.is_milestone)
        return not (above and is_marked and len(own.spans) < 1.3 * len(above.spans))
    if below and (below.share_within(own) < 0.7 or below.codes or _is_wrapper(own, below)):
        return False
    is_under_markers = above and above.is_milestone and not own.is_milestone
    if above and is_under_markers and above.share_within(own) > 0.1 + 1 / len(above.spans):
        return False  # it lies across them
    return not (above and _is_wrapper(above, own))


def _is_wrapper(outer: LevelCandidate, inner: LevelCandidate) -> bool:
    return (
        len(inner.spans) <= 1.1 * len(outer.spans) and not inner.is_nested and not outer.is_nested
    )


def _without_groupings(chain: Chain) -> Chain:
    kept: Chain = []
    for at, own in enumerate(chain):
        below = next((each for each in chain[at + 1 :] if each.labels), None)
        if own.labels or _is_cited(kept[-1] if kept else None, own, below, own is chain[-1]):
            kept.append(own)
    if works := next((each for each in kept if each.codes), None):
        return kept[kept.index(works) :]
    return kept


def _is_cited(
    above: LevelCandidate | None, own: LevelCandidate, below: LevelCandidate | None, last: bool
) -> bool:
    """Whether a container that has no numbers is worth counting."""
    role = own.kinds[0].role
    is_grouping = own.name in hints.GROUPING_UNITS or role in ("speech", "stanza", "list")
    if below:
        if below.repeats_within(above) > _MOST_REPEATS:
            return below.repeats_within(own) < below.repeats_within(above)
        is_named = own.heading or hints.unit_named(own.name)
        return bool(is_named) and not is_grouping and not own.is_milestone
    if above and (above.is_nested or (above.labels and above.name in ("verse", "line"))):
        return False
    if above and above.labels and above.kinds[0].words < _LONG_UNIT and not above.is_milestone:
        return role == "line" or (last and len(own.spans) >= 2 * len(above.spans))
    return last or role not in ("speech", "stanza", "list") or bool(own.heading)


def _counted_within(page: LevelCandidate, main: Chain) -> LevelCandidate | None:
    """The level whose numbers begin again on each page, if there is one."""
    for above, own in zip([None, *main], main, strict=False):
        if own.repeats_within(above) > _MOST_REPEATS > own.repeats_within(page):
            return own
    return None


def _unused(candidates: Chain, chains: list[Chain]) -> Iterator[LevelCandidate]:
    for each in candidates:
        is_own = each.labels and len(each.spans) > 1 and not each.is_implied
        if is_own and each.repeats_within(None) < 0.05 and not any(each in c for c in chains):
            yield each


def _name_apart(candidates: Chain) -> None:
    taken: set[str] = set()
    for candidate in dict.fromkeys(candidates):
        while candidate.name in taken:
            candidate.name = f"sub{candidate.name}"
        taken.add(candidate.name)
