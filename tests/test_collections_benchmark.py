"""The benchmark of other collections must be able to fail."""

import tomllib

from benchmarks.accuracy import other_collections
from benchmarks.accuracy.corpus import Corpus
from tests.documents import tei


def test_wrong_words_and_lost_words_are_counted(write, tmp_path):
    body = "<div><p>first words</p> <p>second words</p> <interp>never shown</interp></div>"
    folder = write("samples/one.xml", tei(body)).parent
    rules = tomllib.loads(other_collections.TABLE.read_text("utf-8"))["defaults"]
    rules["cited"] = [{"select": "//body//p", "place": "1"}]
    result = other_collections.measure_collection(Corpus(tmp_path, tmp_path, False), folder, rules)
    assert (result.right, result.citations, result.lost_words, result.words) == (1, 2, 2, 6)
    assert not result.holds
