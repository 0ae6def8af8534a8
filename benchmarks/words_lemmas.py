"""Lemmas against MorphGNT, with that table not loaded: `python benchmarks/words_lemmas.py`."""

import tempfile
from collections import Counter
from pathlib import Path

from lxml import etree
from lxml.builder import E
from pysblgnt import morphgnt_rows

from dl.language.folding import index_key, spelling
from dl.language.words import Form, words_of
from dl.library.context import LibraryContext
from dl.library.ingest.add import add
from dl.library.search.analyses import analyses_of, form_rows


def main() -> None:
    rows = (row for book in range(1, 28) for row in morphgnt_rows(book))
    gold = Counter((words_of(row["word"])[0], row["lemma"]) for row in rows)
    forms = [Form("grc", text) for text in dict.fromkeys(text for text, _ in gold)]
    with tempfile.TemporaryDirectory() as folder:
        library = LibraryContext(Path(folder) / "library")
        path = Path(folder) / "forms.xml"
        body = E.body(E.p(" ".join(form.text for form in forms)))
        path.write_bytes(etree.tostring(E("TEI.2", E.text(body, lang="greek"))))
        add(library, [path])
        analysed = zip(forms, analyses_of(library, form_rows(library, forms)), strict=True)
        found = {form.text: [each.lemma for each in analyses] for form, analyses in analysed}

    def alike(lemmas: list[str], right: str) -> bool:
        return spelling(right, "grc") in [spelling(lemma, "grc") for lemma in lemmas]

    tests = {
        "has a lemma": lambda lemmas, _: bool(lemmas),
        "the first is right": lambda lemmas, right: alike(lemmas[:1], right),
        "one that is shown is right": alike,
        "the same, accents aside": lambda lemmas, right: index_key(right) in map(index_key, lemmas),
    }
    print(f"{gold.total()} words, {len(gold)} distinct pairs of form and lemma")
    for title, test in tests.items():
        passed = [count for (text, right), count in gold.items() if test(found[text], right)]
        print(f"{title:<28} {sum(passed) / gold.total():6.1%} {len(passed) / len(gold):6.1%}")


if __name__ == "__main__":
    main()
