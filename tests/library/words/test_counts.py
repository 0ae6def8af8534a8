"""Hit counts and collocation scores, against implementations of the tests' own."""

import math
import random
from collections import Counter

import pytest
from lxml import etree

from dl.web.app import create_app
from tests.library.words.brute_force_search import Scan


def test_a_random_text_over_many_blocks(site):
    rng = random.Random(6)
    vocabulary, weights = list("abcdefgh"), [40, 20, 10, 5, 3, 1, 0.3, 0.1]
    lines = [
        " ".join(rng.choices(vocabulary, weights, k=rng.choice([1, 5, 9, 300]))) for _ in range(40)
    ]
    site.poem(*lines)
    scan = Scan(lines, "en")
    for _ in range(100):
        phrase, reach = rng.choices(vocabulary, k=rng.randint(1, 4)), rng.choice([1, 1, 2, 7, 100])
        reach = reach if len(phrase) < 3 else min(reach, 7)
        expected, other = scan.passages(phrase, reach), scan.passages([word := rng.choice("efg")])
        quoted = f'"{" ".join(phrase)}"~{reach}'
        operator, wanted = rng.choice(
            [
                ("", expected),
                ("AND", expected & other),
                ("OR", expected | other),
                ("NOT", expected - other),
            ]
        )
        query = f"{quoted} {operator} {word}" if operator else quoted
        assert site.places(query) == [str(at + 1) for at in sorted(wanted)], query


def osis_verses(path):
    return ["".join(verse.itertext()) for verse in etree.parse(path).iter("{*}verse")]


def nestle_verses(path):
    verses = []
    for element in etree.parse(path).iter("milestone", "w"):
        if element.tag == "w":
            verses[-1] += f" {element.text}"
        else:
            verses.append("")
    return verses


@pytest.mark.parametrize(
    ("folder", "pattern", "lang", "verses"),
    [
        ("bible-eng-kjv-osis", "**/[Mm]ark.xml", "en", osis_verses),
        ("bible-lat-clementine-osis", "**/[Mm]ark.xml", "la", osis_verses),
        ("bible-grc-nestle1904-osis", "**/*[Mm]ark.xml", "grc", nestle_verses),
    ],
)
def test_sampled_words_and_phrases_of_real_texts(
    data, library, tmp_path, folder, pattern, lang, verses
):
    (path,) = (data / folder).glob(pattern)
    library.add(path)
    client, scan = create_app(tmp_path / "library").test_client(), Scan(verses(path), lang)
    for phrase in scan.samples(random.Random(1), 60):
        answer = client.get("/api/search", query_string={"q": f'"{" ".join(phrase)}"', "limit": 0})
        assert answer.json["total"] == len(scan.passages(phrase)) > 0, phrase


def entropy(*counts):
    return sum(count * math.log(count / sum(counts)) for count in counts if count)


def scores(texts, node, window):
    """Dunning's G² is here computed in its other form, from entropies."""
    near, far = Counter(), Counter()
    for words in texts:
        for at, word in enumerate(words):
            if word != node:
                is_near = node in words[max(at - window, 0) : at + window + 1]
                (near if is_near else far)[word] += 1
    for word, a in near.items():
        b, c, d = near.total() - a, far[word], far.total() - far[word]
        g2 = 2 * (entropy(a, b, c, d) - entropy(a + b, c + d) - entropy(a + c, b + d))
        information = math.log2((a / (a + b)) / ((a + c) / (a + b + c + d)))
        yield word, (a, a + c, information, math.copysign(g2, information))


@pytest.mark.parametrize(("window", "floor"), [(1, 1), (20, 40)])
def test_collocation_scores(site, window, floor):
    rng = random.Random(window)
    vocabulary = ["tea", "strong", *(a + b for a in "bcdfg" for b in "aeio")]
    texts = [rng.choices(vocabulary, range(1, 23), k=size) for size in (1500, 512)]
    for title, words in zip("AB", texts, strict=True):
        words[0] = words[-1] = words[255] = "tea"
        site.poem(
            *(" ".join(words[n : n + 7]).capitalize() for n in range(0, len(words), 7)), title=title
        )
    site.poem("tea strong", title="French", lang="fr")
    answer = site.api("collocations", "tea", window=window, floor=floor, limit=1000)
    expected = {word: row for word, row in scores(texts, "tea", window) if row[0] >= floor}
    columns = ("count", "frequency", "mutual_information", "log_likelihood")
    found = {row["word"].lower(): [row[name] for name in columns] for row in answer["results"]}
    assert expected
    assert found == {word: pytest.approx(list(row), abs=1e-9) for word, row in expected.items()}
    assert (answer["frequency"], answer["words"]) == (sum(t.count("tea") for t in texts), 2012)
    likelihoods = [row["log_likelihood"] for row in answer["results"]]
    assert likelihoods == sorted(likelihoods, reverse=True)


def test_collocates_of_a_lemma_in_one_author_lead_to_their_examples(site):
    apart = " et" * 8
    lines = [f"{pair}{apart}" for pair in ("bellum gerit", "bella gerunt", "gerere bellum", "pax")]
    site.poem(*lines, lang="la", author="Gaius Primus")
    site.poem("bellum gerit", lang="la", title="Other", author="Titus Alter")
    answer = site.api("collocations", "lemma:bellum", by="lemma", window=1, author="primus")
    (row,) = (row for row in answer["results"] if row["word"] != "et")
    assert (answer["frequency"], row["word"], row["count"]) == (3, "gero", 3)
    page = site.page("/collocations", q="lemma:bellum", by="lemma", window=1, author="primus")
    examples = site.page(page.xpath("//a[. = 'gero']/@href")[0])
    marked = [mark.text for mark in examples.find_class("hit")]
    assert marked == ["bellum gerit", "bella gerunt", "gerere bellum"]
    assert "gero" in site.run("collocations", "lemma:bellum", "--by", "lemma").stdout
    assert "one word" in site.api("collocations", "a b", 400)["message"]
