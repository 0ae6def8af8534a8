"""Whether a misremembered quotation finds its passage, and how long that takes.

Each of Lewis and Short's quotations of seven words or more loses one word, has two neighbours
swapped, and has one letter of another word changed. It is found if one of the first three results
is in the cited work, and shares five successive words with the passage that the dictionary cites.
Citations that do not lead to their own quotation are left out: no search could be judged by them.
"""

import json
import random
import re
import time
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from functools import partial
from statistics import median, quantiles
from string import ascii_lowercase

from benchmarks.accuracy.corpus import Corpus, runs, share, words
from benchmarks.accuracy.dictionary import MAX_WORDS
from dl import DlError, Passage, SearchHit

MIN_WORDS = 7
SEED = 1


def measure(corpus: Corpus) -> None:
    chance = random.Random(SEED)
    counts: Counter[str] = Counter()
    seconds: dict[str, list[float]] = defaultdict(list)
    for quoted, cited in _quotations(corpus, counts):
        typed = " ".join(misremembered(quoted, chance))
        phrase = min(runs(cited.text, 3) & runs(" ".join(quoted), 3))
        searches = {
            "quotation": partial(corpus.latin.quotation, typed),
            "a phrase of three of its words": partial(corpus.latin.search, f'"{" ".join(phrase)}"'),
            "that phrase's longest word": partial(corpus.latin.search, max(phrase, key=len)),
        }
        for name, search in searches.items():
            seconds[name].append(_seconds(search))
        hits = corpus.latin.quotation(typed)[:3]
        are_right = [_is_at(corpus, hit, cited) for hit in hits]
        counts.update(asked=1, first=any(are_right[:1]), found=any(are_right))
        if not any(are_right):
            corpus.miss(f"{cited.citation}: {typed} gave {[hit.citation for hit in hits]}")
    print(f"  among the first three: {share(counts['found'], counts['asked'])}")
    print(f"  first: {share(counts['first'], counts['asked'])}")
    print(f"  left out: {counts['left out']}")
    own = seconds.pop("quotation")
    print(
        f"  median {median(own) * 1000:.1f} ms, 95% within {quantiles(own, n=20)[-1] * 1000:.0f} ms"
    )
    for name, ordinary in seconds.items():
        print(f"  {median(own) / median(ordinary):.1f} times an ordinary search for {name}")


def misremembered(quoted: list[str], chance: random.Random) -> list[str]:
    """The words with one dropped, two swapped and one misspelt."""
    kept = list(quoted)
    del kept[chance.randrange(len(kept))]
    at = chance.randrange(len(kept) - 1)
    kept[at : at + 2] = kept[at + 1], kept[at]
    at = chance.choice([n for n, word in enumerate(kept) if len(word) > 3] or [0])
    letter = chance.randrange(len(kept[at]))
    wrong = chance.choice(ascii_lowercase.replace(kept[at][letter].lower(), ""))
    kept[at] = kept[at][:letter] + wrong + kept[at][letter + 1 :]
    return kept


def _quotations(corpus: Corpus, counts: Counter[str]) -> Iterator[tuple[list[str], Passage]]:
    for line in (corpus.shared / "cases" / "quotations.jsonl").read_text("utf-8").splitlines():
        case = json.loads(line)
        if len(quoted := re.findall(r"[^\W\d_]+", case["quotation"])) < MIN_WORDS:
            continue
        try:
            cited = corpus.latin.passage(case["citation"], lang="la")
        except DlError:
            counts["left out"] += 1
            continue
        if runs(cited.text, 3) & runs(case["quotation"], 3) and len(words(cited.text)) < MAX_WORDS:
            yield quoted, cited
        else:
            counts["left out"] += 1


def _is_at(corpus: Corpus, hit: SearchHit, cited: Passage) -> bool:
    """Whether a result's own citation leads to the cited words, in the cited work."""
    found = corpus.latin.passage(hit.citation, version=hit.version)
    length = min(5, len(words(found.text)), len(words(cited.text)))
    return found.work == cited.work and bool(runs(found.text, length) & runs(cited.text, length))


def _seconds(search: Callable[[], object]) -> float:
    start = time.process_time()
    search()
    return time.process_time() - start
