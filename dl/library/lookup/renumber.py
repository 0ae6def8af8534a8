"""Places in a numbering that a table links to the version's own, as those of the Bible are."""

from dl.citation.places import Locator
from dl.language.numerals import from_roman
from dl.library.context import LibraryContext
from dl.library.lookup.find_place import PlaceFinder
from dl.model.errors import NotFoundError, RequestError
from dl.model.labels import LabelPath, leading_number


def renumbered(
    library: LibraryContext, finder: PlaceFinder, locator: Locator, numbering: str
) -> Locator:
    """A place of another numbering, in this version's."""
    own = finder.parts[0].numbering
    if not numbering or own in ("", numbering):
        return locator
    if numbering not in (known := library.concordances.numberings(finder.work.id)):
        raise RequestError(f"the numbering {numbering!r} is not one of {', '.join(known)}")
    paths = (locator.start, _last_meant(locator))
    figures = (tuple(map(_in_figures, path)) for path in paths)
    converted = (library.concordances.convert(finder.work.id, numbering, own, p) for p in figures)
    if not (ends := list(filter(None, converted))):
        raise NotFoundError(
            f"{finder.work.title} {':'.join(locator.start)} of the {numbering} numbering"
            f" has no counterpart in {finder.parts[0].version.title}"
        )
    start, end = ends[0][0], ends[-1][1]
    return Locator(start, end if end != start else ())


def _last_meant(locator: Locator) -> LabelPath:
    """Where "f" and "ff" end in the citation's own numbering, which the version's may not share."""
    *above, label = locator.start
    if locator.following == "ff" and above:
        return tuple(above)
    if locator.following and label.isdecimal() and len(label) < 9:
        return (*above, str(int(label) + 1))
    return locator.end or locator.start


def _in_figures(label: str) -> str:
    return str(from_roman(label) or leading_number(label) or label)
