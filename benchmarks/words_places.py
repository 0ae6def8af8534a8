"""Untagged place finding against Perseus's own tags.

`python benchmarks/words_places.py LIBRARY`, where LIBRARY holds perseus-latin and a gazetteer.
The finder is shown no tag. A tag counts if its words are one of the gazetteer's names.
"""

import statistics
import sys
from collections import Counter
from pathlib import Path

from dl.language.folding import index_key
from dl.language.words import first_key
from dl.library.context import LibraryContext
from dl.library.lookup.fragments import fragment_of, tokens_of
from dl.library.lookup.selection import Stretch
from dl.library.search.tokenized_text import TokenizedText
from dl.library.words.name_spotting import NameSpotter
from dl.library.words.places.mentions import mentions_in, tags_in, tags_with_words
from dl.store.blocks import Blocks
from dl.store.lists import Lists

FEWEST_TAGS = 100
"""A text with fewer was not tagged throughout."""


def is_known(library: LibraryContext, name: str) -> bool:
    named = Lists(library.database).named("places", first_key(name))
    return any(index_key(own) == index_key(name) for _, own, _ in named)


def compare(library: LibraryContext, stretch: Stretch, outcomes: dict[str, Counter[str]]) -> float:
    """Returns this text's precision."""
    tokens = tokens_of(library, stretch)
    wording = TokenizedText.of(tokens, stretch.part.version.language)
    spotter = NameSpotter(library, wording)
    tags = [tag for tag in tags_in(tokens) if tag.role == "place"]
    tagged = [words for _, words in tags_with_words(spotter, tags)]
    found = [range(m.first, m.last + 1) for m in mentions_in(library, spotter, [])]
    in_tags, in_found = ({at for words in each for at in words} for each in (tagged, found))
    names = {index_key(wording.between(words[0], words[-1])) for words in tagged}
    for words in found:
        name = wording.between(words[0], words[-1])
        untagged = "tagged elsewhere" if index_key(name) in names else "never tagged"
        outcomes[untagged if in_tags.isdisjoint(words) else "right"][name] += 1
    for words in tagged:
        if is_known(library, name := wording.between(words[0], words[-1])):
            outcomes["missed" if in_found.isdisjoint(words) else "recalled"][name] += 1
    return statistics.fmean([not in_tags.isdisjoint(words) for words in found] or [1])


def main(folder: str) -> None:
    library = LibraryContext(Path(folder))
    precisions = []
    kinds = ("right", "tagged elsewhere", "never tagged", "recalled", "missed")
    outcomes = {kind: Counter[str]() for kind in kinds}
    for held in Blocks(library.database).held():
        part = library.parts.get(held.part)
        stretch = Stretch(part, part.start, part.end)
        if fragment_of(library, stretch).count(b"<placeName") >= FEWEST_TAGS:
            precisions.append(compare(library, stretch, outcomes))
    right, elsewhere, never, recalled, missed = (outcomes[kind].total() for kind in kinds)
    print(f"{len(precisions)} texts: precision {right / (right + elsewhere + never):.1%},", end=" ")
    print(f"in the median text {statistics.median(precisions):.1%};", end=" ")
    print(f"recall {recalled / (recalled + missed):.1%}")
    for kind, names in outcomes.items():
        commonest = ", ".join(f"{name} {count}" for name, count in names.most_common(10))
        print(f"{kind:<17} {names.total():>5}: {commonest}")


if __name__ == "__main__":
    main(sys.argv[1])
