"""Whether Lewis and Short's citations lead to the words that the dictionary quotes beside them.

One holds if its Latin has fewer than 1,500 words, among them three successive quoted ones. A miss
that is called exact is counted apart, though most are the dictionary's slips or other editions.
"""

import json
from collections import Counter
from statistics import median

from benchmarks.accuracy.corpus import Corpus, runs, share, words
from dl import DlError

MAX_WORDS = 1500


def measure(corpus: Corpus) -> None:
    asked: Counter[str] = Counter()
    held: Counter[str] = Counter()
    missed_but_exact: Counter[str] = Counter()
    lengths = []
    for line in (corpus.shared / "cases" / "quotations.jsonl").read_text("utf-8").splitlines():
        case = json.loads(line)
        groups = ["all", "Cicero"] if case["citation"].startswith("Cic.") else ["all"]
        asked.update(groups)
        try:
            passage = corpus.latin.passage(case["citation"], lang="la")
        except DlError as error:
            corpus.miss(f"{case['citation']}: {error}")
            continue
        lengths.append(len(words(passage.text)))
        is_quoted = runs(passage.text, 3) & runs(case["quotation"], 3)
        if is_quoted and lengths[-1] < MAX_WORDS:
            held.update(groups)
        else:
            missed_but_exact.update(groups if passage.exact else [])
            corpus.miss(f"{case['citation']} gave {passage.citation}, exact={passage.exact}")
    for group in asked:
        print(
            f"  {group}: {share(held[group], asked[group])}; {missed_but_exact[group]} misses exact"
        )
    print(f"  median length of an answer: {median(lengths):.0f} words")
