"""How long search and collocations take: `python benchmarks/words_speed.py LIBRARY`.

LIBRARY holds perseus-latin. Requests go through Flask in this process, and are timed in CPU time.
"""

import random
import statistics
import sys
import time

from dl import Library
from dl.language.words import words_of
from dl.web.app import create_app

SOURCES = ("Verg. Aen.", "Caes. BGall.", "Cic. Off.", "Tac. Ann.")
SAMPLES = 200
ROUNDS = 7


def main(folder: str) -> None:
    client = create_app(folder).test_client()
    rng = random.Random(1)
    with Library(folder) as library:
        text = [w for name in SOURCES for w in words_of(library.passage(name, lang="la").text)]

    def milliseconds(route: str, query: str, **parameters: str) -> float:
        start = time.process_time()
        response = client.get(route, query_string={"q": query, **parameters})
        assert response.status_code == 200, response.text
        return 1000 * (time.process_time() - start)

    def report(title: str, route: str, queries: list[str], **parameters: str) -> None:
        milliseconds(route, "arma", **parameters)
        times = sorted(milliseconds(route, query, **parameters) for query in queries)
        ninth = times[len(times) * 9 // 10]
        print(f"{title:<44} median {statistics.median(times):7.1f} ms   90% {ninth:7.1f} ms")

    starts = rng.sample(range(len(text) - 3), SAMPLES)
    samples = {
        "distinct words": rng.sample(sorted({word.lower() for word in text}), SAMPLES),
        "words as often as they occur": [text[at].lower() for at in starts],
        "phrases of three words": [f'"{" ".join(text[at : at + 3])}"' for at in starts],
    }
    report("(an empty route)", "/healthz", [""] * SAMPLES)
    for title, queries in samples.items():
        report(f"API, {title}", "/api/search", queries)
        report(f"page, {title}", "/search", queries)
    for query in ("bellum", "lemma:bellum", "et", '"et in"', "a*"):
        report(f"page, {query}", "/search", [query] * ROUNDS)
    report("collocates of bellum", "/collocations", ["bellum"] * ROUNDS)
    report("of lemma:bellum, by lemma", "/collocations", ["lemma:bellum"] * ROUNDS, by="lemma")


if __name__ == "__main__":
    main(sys.argv[1])
