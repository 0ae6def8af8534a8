"""Giving each part of a document to a work. A corrected title or author changes no work's id."""

from collections.abc import Iterator, Sequence
from itertools import count

from dl.library.context import LibraryContext
from dl.library.ingest.analyse import AnalysedDocument
from dl.library.ingest.identity.claims import is_established
from dl.model.identity import Claim


def give_works(
    library: LibraryContext,
    analysis: AnalysedDocument,
    claimed_works: Sequence[str],
    earlier_claims: Sequence[Claim],
) -> list[Claim]:
    """A claim for each part. `earlier_claims` are those of the document that this one continues."""
    labels = [part.label for part in analysis.parts]
    positions = counterparts(labels, [claim.label for claim in earlier_claims])
    claims = []
    for label, claimed, position in zip(labels, claimed_works, positions, strict=True):
        earlier = None if position is None else earlier_claims[position]
        work = _work_for(library, claimed, earlier)
        claim = Claim(label, claimed, work, earlier.placement if earlier else "")
        claims.append(_as_ordered(analysis, claim))
    return claims


def counterparts(labels: Sequence[str], earlier_labels: Sequence[str]) -> list[int | None]:
    """For each part, the position of the earlier part that it continues, if any.

    That is the one with its label; or, if just one label has been corrected, the one left over.
    """
    positions = {label: position for position, label in enumerate(earlier_labels)}
    gone = set(earlier_labels) - set(labels)
    new = set(labels) - set(earlier_labels)
    if len(gone) == len(new) == 1:
        positions[new.pop()] = positions[gone.pop()]
    return [positions.get(label) for label in labels]


def numbered_ids(claimed: str, first: int = 1) -> Iterator[str]:
    """Yield `claimed`, `claimed-2`, `claimed-3` and so on."""
    for number in count(first):
        yield f"{claimed}-{number}" if number > 1 else claimed


def _work_for(library: LibraryContext, claimed: str, earlier: Claim | None) -> str:
    names = library.names
    if earlier and (earlier.claimed == claimed or earlier.placement):
        return earlier.work
    if work := library.claims.work_given_to(claimed):
        return work
    if is_established(claimed, names):
        return claimed
    if earlier and not is_established(earlier.work, names):
        return earlier.work
    removed = library.former_ids.removed_work_claiming(claimed)
    if removed and not library.claims.is_given(removed):
        return removed
    return next(work for work in numbered_ids(claimed) if _is_free(library, work))


def _is_free(library: LibraryContext, work: str) -> bool:
    """An id that was once served is not given to another work."""
    return not library.claims.is_given(work) and not library.former_ids.of_work(work)


def _as_ordered(analysis: AnalysedDocument, claim: Claim) -> Claim:
    """A claim as it is after the librarian's rename, merge or split, if one is under way."""
    change = analysis.input.work_change
    if change is None or change.work != claim.work:
        return claim
    return claim._replace(work=change.new_work, placement=change.placement or claim.placement)
