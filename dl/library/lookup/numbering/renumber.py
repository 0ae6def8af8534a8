"""A place of one numbering in a version that follows another, with the sentence that says so."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from dl.citation.conversion import Conversion, convert
from dl.citation.numbering import Numbering
from dl.citation.places import Locator, spell_place
from dl.library.context import LibraryContext
from dl.library.lookup.numbering.named_numberings import (
    named_numbering,
    numberings_differ,
    version_numbering,
)
from dl.library.lookup.selection import Selection, cite
from dl.model.errors import NotFoundError
from dl.model.parts import Part, Work


class Renumbered(NamedTuple):
    """A place by one version's labels."""

    work: Work
    """The work that holds it in that version, which need not be the one that was cited."""
    locators: list[Locator]
    remark: str
    is_exact: bool
    source: str
    """The name of the numbering that it was cited in."""

    def marked(self, selection: Selection) -> Selection:
        """What was found at the place, with the remark."""
        remark = " ".join(filter(None, (self.remark, selection.note)))
        marked = selection._replace(remark=remark, cited_numbering=self.source)
        return marked if self.is_exact else marked.as_inexact()


def renumber(
    library: LibraryContext,
    work: Work,
    locators: Sequence[Locator],
    source: Numbering,
    version: str,
) -> Renumbered | None:
    """A place of `source` by a version's labels; None if they are the same, and mean the same.

    Raises NotFoundError if the version has no counterpart.
    """
    parts = list(_parts_holding(library, work, version))
    targets = [each for part in parts if (each := version_numbering(library, part))]
    if not targets or targets[0] is source:
        return None
    are_known = source.is_known and targets[0].is_known
    if not (are_known or numberings_differ(library.concordances.of(work.id), locators)):
        return None
    conversions = [convert(locator, source, targets) for locator in locators]
    for locator, conversion in zip(locators, conversions, strict=True):
        if not conversion.locators:
            raise NotFoundError(_no_counterpart(work, locator, source, targets[0], conversion))
    whole = _joined(conversions)
    if whole.is_exact and whole.work == source.work and whole.locators == list(locators):
        return None
    holder = work if whole.work == source.work else library.records.work(whole.work) or work
    remark = _remark(
        f"{_cite(work, locators)} in {source.title}", _cite(holder, whole.locators), whole
    )
    return Renumbered(holder, whole.locators, remark, whole.is_exact, source.name)


def _parts_holding(library: LibraryContext, work: Work, version: str) -> Iterator[Part]:
    """A part of the version for the work, and one for each work that shares verses with it."""
    for work_id in (work.id, *library.concordances.of(work.id).shares_verses_with):
        yield from library.parts.of_version_and_work(version, work_id)[:1]


def _joined(conversions: list[Conversion]) -> Conversion:
    """The entries of a list as one. A selection is of one work, so others' are left out."""
    kept = [each for each in conversions if each.work == conversions[0].work]
    return Conversion(
        kept[0].work,
        list(dict.fromkeys(locator for each in kept for locator in each.locators)),
        is_wider=any(each.is_wider for each in kept),
        is_partial=len(kept) < len(conversions) or any(each.is_partial for each in kept),
        is_estimate=any(each.is_estimate for each in kept),
    )


def _remark(cited: str, found: str, conversion: Conversion) -> str:
    if conversion.is_estimate:
        return f"No table fits here, but {cited} is probably {found} in this version."
    if conversion.is_partial:
        return f"{cited} is {found} in this version, with some verses in another book."
    if conversion.is_wider:
        return f"{cited} is part of {found} in this version."
    return f"{cited} is {found} in this version."


def _no_counterpart(
    work: Work, locator: Locator, source: Numbering, target: Numbering, conversion: Conversion
) -> str:
    cited = _cite(work, [locator])
    if conversion.is_absent:
        return f"there is no {cited} in {source.title}"
    return f"{cited} in {source.title} has no numbered counterpart in {target.title}"


def _cite(work: Work, locators: Sequence[Locator]) -> str:
    return cite(work, spell_place(list(locators), work.style))


class OtherNumber(NamedTuple):
    """What one of a work's numberings calls a passage."""

    numbering: str
    title: str
    citation: str
    is_exact: bool


def other_numbers(library: LibraryContext, selection: Selection) -> list[OtherNumber]:
    """The passage in each numbering that has it under other numbers than its version does."""
    source = version_numbering(library, selection.parts[0])
    if source is None or not source.is_known or selection.is_named or not selection.pieces:
        return []
    concordance = library.concordances.of(selection.work.id)
    locators = selection.locators
    found = []
    for name, definition in concordance.definitions.items():
        works = (selection.work.id, *concordance.shares_verses_with)
        targets = [each for work in works if (each := named_numbering(library, work, name))]
        whole = _joined([convert(locator, source, targets) for locator in locators])
        if whole.locators and (whole.work, whole.locators) != (source.work, locators):
            citation = _cite_by_id(library, selection.work, whole)
            found.append(OtherNumber(name, definition.title, citation, whole.is_exact))
    return found


def _cite_by_id(library: LibraryContext, like: Work, conversion: Conversion) -> str:
    """A converted place, also where it is in a work that the library lacks."""
    if held := library.records.work(conversion.work):
        return _cite(held, conversion.locators)
    known = library.names.work(conversion.work)
    named = like._replace(cited_as=known.abbreviation) if known else like
    return _cite(named, conversion.locators)
