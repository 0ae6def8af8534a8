"""How a version's labels relate to the numbering by which its work is cited.

Scholars cite the lines of the Latin Aeneid. A verse translation counts 13,336 lines of its own, so
its line 851 is not *Aeneid* 851; but its cards are numbered by the Latin lines that they begin at.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field

from dl.model.labels import LabelPath, path_key

WORK_NUMBERING = "work"
"""The name of the numbering by which a work is cited, as against a version's own labels."""


@dataclass(frozen=True)
class Relation:
    """What is known of one part's labels. The default says that they are the work's numbers.

    A parent, such as a book or a poem, is given by the `path_key` of its labels; the whole text by
    the empty key. Numberings that are linked by a table, as the Bible's, are in `Part.numbering`.
    """

    original: str = ""
    """The version that it was compared with. Empty for the original, or if there is none."""
    own_labels: Mapping[str, int] = field(default_factory=dict, hash=False)
    """For each scheme that counts by itself, how many of its upper levels are still the work's."""
    agreeing: frozenset[str] = frozenset()
    """The parents, or the single units, in which that count is the work's all the same."""
    anchors: tuple[str, ...] = ()
    """The schemes whose finest units are labelled by the line of the work at which each begins."""
    last_numbers: Mapping[str, int] = field(default_factory=dict, hash=False)
    """For each parent, the number of the work's last line in it, where that is known."""
    estimates: Mapping[str, int] = field(default_factory=dict, hash=False)
    """For units that nothing anchors, the work's number that their lengths and names suggest."""
    loose_unit: str = ""
    """A kind of unit whose numbers are the work's, but whose borders are only near the work's."""
    is_disputed: bool = False
    """Whether its own labels may be the right ones, since nobody has said which version errs."""
    rival_labels: Mapping[str, str] = field(default_factory=dict, hash=False)
    """Of the original: what a version that disputes its count calls each unit."""
    chapter_numberings: Mapping[str, str] = field(default_factory=dict, hash=False)
    """The chapters of a Bible that follow another table than `Part.numbering`, and its name."""
    estimated_rows: Mapping[str, list[str]] = field(default_factory=dict, hash=False)
    """For each chapter that no table fits, the rows of a concordance that probably hold."""
    unsure_verses: Mapping[str, list[int]] = field(default_factory=dict, hash=False)
    """For each chapter, the verses whose counterparts in other numberings are in doubt."""

    def is_own_label(self, scheme: str, path: LabelPath) -> bool:
        """Whether a path of a scheme means something else in the work's numbering."""
        shared = self.own_labels.get(scheme)
        if shared is None or len(path) <= shared:
            return False
        return self.agreeing.isdisjoint((path_key(path[:shared]), path_key(path[: shared + 1])))


SAME_NUMBERS = Relation()
