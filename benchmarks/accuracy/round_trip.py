"""Whether the citations that the product prints, typed again, lead to the same words.

From random units of every version come the unit itself, its neighbours, its entry in the contents,
its page, and its place in each other scheme. A citation is plain if it has none of the product's
own names for schemes, such as `book-line-2`.
"""

import random
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress

from benchmarks.accuracy.corpus import Corpus, share, words
from dl import DlError
from dl.library.context import LibraryContext
from dl.library.lookup.chunks import Chunker
from dl.library.lookup.convert_scheme import convert
from dl.library.lookup.find_version import versions_of
from dl.library.lookup.neighbours import neighbours
from dl.library.lookup.passage import PassageContent
from dl.library.lookup.places.find_unit import match_of
from dl.library.lookup.selection import Selection, UnitRange
from dl.model.parts import Part

UNITS_PER_FILE = 2


def measure(corpus: Corpus) -> None:
    library = corpus.latin
    context = LibraryContext(corpus.folder / "latin")
    printed: Counter[str] = Counter()
    same: Counter[str] = Counter()
    plain: Counter[str] = Counter()
    for version in library.versions():
        for part in context.parts.of_version(version):
            for where, selection in _printed(context, part):
                citation = selection.citation
                printed[where] += 1
                if _has_inner_name(selection):
                    corpus.miss(f"{where}: {citation} in {version} names a scheme")
                else:
                    plain[where] += 1
                try:
                    again = words(library.passage(citation, version=version).text)
                except DlError as error:
                    corpus.miss(f"{where}: {citation} in {version}: {error}")
                    continue
                if again == words(PassageContent(context, [selection]).text):
                    same[where] += 1
                else:
                    corpus.miss(f"{where}: {citation} in {version} gave other words")
    for where, count in printed.items():
        print(f"  {where}: same {share(same[where], count)}, plain {share(plain[where], count)}")
    count = printed.total()
    print(f"  all: same {share(same.total(), count)}, plain {share(plain.total(), count)}")


def _printed(context: LibraryContext, part: Part) -> Iterator[tuple[str, Selection]]:
    """Selections as the site makes them, each with where it is shown."""
    work = context.records.work(part.work)
    if work is None or not part.schemes:
        return
    versions = versions_of(context, work)
    finder = versions.place_finder(part.version.id)
    table = context.lookup.table(part, 0)
    chance = random.Random(part.delivery)
    for _ in range(UNITS_PER_FILE):
        position = chance.randrange(part.start.char, part.end.char)
        if (unit := table.last_starting_by(position)) is None:
            continue
        match = match_of(table, unit)
        selection = finder.selection([UnitRange(match, match)])
        yield "passage", selection
        yield "search hit", versions.citable(selection)
        yield from (("neighbour", each) for each in neighbours(finder, selection) if each)
        if parent := table.get(unit.parent):
            match = match_of(table, parent)
            yield "contents", finder.selection([UnitRange(match, match)])
        chunker = Chunker(context, part)
        if (chunk := chunker.holding(position)).unit:
            yield "page", chunker.selection(finder, chunk)
        for scheme in part.schemes[1:]:
            with suppress(DlError):
                yield "other scheme", convert(context, selection, scheme.name)


def _has_inner_name(selection: Selection) -> bool:
    """Whether a place has the name of a scheme that is not also the name of one of its units."""
    spelled = set(re.findall(r"[\w-]+", selection.place.lower()))
    return any(
        scheme.name in spelled
        and "-" in scheme.name
        and scheme.name not in (level.unit for level in scheme.levels)
        for part in selection.parts
        for scheme in part.schemes
    )
