from hypothesis import given, settings
from hypothesis import strategies as st

from dl.language import tokenizer
from dl.language.words import SEPARATOR, word_pattern, words_of

PIECES = [
    *"ab Z9.,\n-¬\u00ad⸗\u2010'’\u02bc\u1fbd\u0301\u0313\u200d\u00a0δἀ漢字א𐌰",
    *"[]()⟨\u200bกเา\u0e34",
    SEPARATOR,
    " ",
    "ab",
    "-\n",
]


def assert_agrees_with_the_pattern(text):
    starts, ends, numbers, spellings = tokenizer.tokenize(text)
    assert list(zip(starts, ends, strict=True)) == [w.span() for w in word_pattern().finditer(text)]
    assert [spellings[number] for number in numbers] == words_of(text)


@settings(derandomize=True, max_examples=400, deadline=None)
@given(st.lists(st.sampled_from(PIECES), max_size=40).map("".join))
def test_arrays_cut_where_the_pattern_does(text):
    assert_agrees_with_the_pattern(text)


def test_every_character_is_cut_as_the_pattern_cuts_it(monkeypatch):
    monkeypatch.setattr(tokenizer, "_BATCH_SIZE", 5000)
    assert_agrees_with_the_pattern("".join(f"a δ{chr(code)}b c " for code in range(1, 0x3100)))
