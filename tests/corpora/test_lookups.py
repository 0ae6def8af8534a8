"""Each line of ../shared/cases/lookups.jsonl, on the real files."""

import json
import re
import unicodedata

import pytest

from dl import Library
from tests.conftest import SHARED

CASES = SHARED / "cases" / "lookups.jsonl"
LINES = list(map(json.loads, CASES.read_text("utf-8").splitlines())) if CASES.exists() else []


def words(text):
    plain = "".join(c for c in unicodedata.normalize("NFD", text) if not unicodedata.combining(c))
    return re.findall(r"[^\W\d_ʼ]+", plain.casefold())


@pytest.mark.parametrize("case", LINES, ids=[line["citation"] for line in LINES])
def test_the_citation_gives_its_words_and_its_canonical_form_leads_back(case, real_library):
    library: Library = real_library(case["add"])
    passage = library.passage(case["citation"], lang=case.get("lang"))
    found, begins, ends = words(passage.text), words(case["begins"]), words(case["ends"])
    after_speaker = words(passage.text.partition("\n")[2])
    assert begins in (
        found[: len(begins)],
        after_speaker[: len(begins)] if "line" in (passage.scheme or "") else None,
    )
    assert found[-len(ends) :] == ends
    again = library.passage(passage.citation, version=passage.version)
    assert (again.citation, again.xml) == (passage.citation, passage.xml)
