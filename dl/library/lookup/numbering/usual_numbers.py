"""What a version's verses are called in the numbering that citations assume by default."""

from dl.citation.conversion import Conversion, convert, needs_no_converting
from dl.citation.numbering import Numbering
from dl.citation.places import Locator
from dl.library.context import LibraryContext
from dl.library.lookup.numbering.named_numberings import named_numbering, version_numbering
from dl.model.labels import LabelPath
from dl.model.parts import Part


def default_numbering(library: LibraryContext, work: str) -> Numbering | None:
    """Return the numbering in which a work is cited by default; None if it has only one."""
    return named_numbering(library, work, next(iter(library.concordances.numberings(work)), ""))


class UsualNumbers:
    """Converts the labels of one part: Psalm 22:1 of the Vulgate is Psalm 23:1."""

    def __init__(self, library: LibraryContext, part: Part) -> None:
        self._work = part.work
        self._own = version_numbering(library, part)
        works = (part.work, *library.concordances.of(part.work).shares_verses_with)
        self._defaults = [each for work in works if (each := default_numbering(library, work))]
        self._is_usual: dict[str, bool] = {}

    def is_usual(self, chapter: str) -> bool:
        """Whether the verses of a chapter keep their numbers. This is far quicker than `of`."""
        if self._own is None or not chapter.isdecimal():
            return True
        if chapter not in self._is_usual:
            chapters = [int(chapter)]
            self._is_usual[chapter] = needs_no_converting(self._own, self._defaults[0], chapters)
        return self._is_usual[chapter]

    def of(self, path: LabelPath) -> Conversion:
        """Return the work and the places that a unit's labels stand for."""
        if self._own is None or self.is_usual(path[0]):
            return Conversion(self._work, [Locator(path)])
        return convert(Locator(path), self._own, self._defaults)
