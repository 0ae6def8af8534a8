"""Texts meet their lines, whatever is missing on either side."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dl.facsimile.geometry import Box
from dl.facsimile.linefinding import FoundLine, find_lines, pair_lines
from dl.facsimile.linefinding.line_profiles import profile_of_text, text_width
from tests.facsimile.linefinding.drawn import Drawn

LENGTHS = [12, 40, 31, 44, 8, 25, 39, 18, 47, 29, 35, 15]


def line_of(width):
    return FoundLine(Box(0, 0, width, 20).outline, ((0, 15), (width, 15)))


def paired(texts, lines, text_at, line_at):
    pairs = pair_lines([texts[at] for at in text_at], [lines[at] for at in line_at])
    return [(text_at[text], line_at[line]) for text, line in pairs]


@pytest.mark.parametrize(
    ("no_text", "no_line"),
    [((), ()), ((0,), ()), ((), (11,)), ((4,), ()), ((), (5, 6)), ((2,), (8,)), (range(6), ())],
)
def test_by_length_alone(no_text, no_line):
    texts, lines = ["n" * n for n in LENGTHS], [line_of(13 * n) for n in LENGTHS]
    text_at, line_at = ([at for at in range(12) if at not in lost] for lost in (no_text, no_line))
    assert paired(texts, lines, text_at, line_at) == [(at, at) for at in text_at if at in line_at]


def test_lines_of_one_length_are_told_apart_by_rhythm():
    page = Drawn().column(60, 60, 760, 18)
    text_at, line_at = ([at for at in range(18) if at not in lost] for lost in ((0, 7), (3, 12)))
    pairs = paired(page.texts, find_lines(page.image), text_at, line_at)
    assert pairs == [(at, at) for at in text_at if at in line_at]


def test_blank_texts_get_no_line():
    assert pair_lines(["", "one line", " \n", "\u0301"], [line_of(90)]) == [(1, 0)]


def test_nothing_to_pair():
    assert pair_lines([], [line_of(90)]) == pair_lines(["one line"], []) == []


def test_a_line_without_a_baseline_is_as_long_as_its_outline():
    lines = [line_of(13 * n)._replace(baseline=()) for n in LENGTHS]
    assert pair_lines(["n" * n for n in LENGTHS[1:]], lines) == [(at, at + 1) for at in range(11)]


def test_accents_take_no_room():
    assert text_width("e\u0301te\u0301") == text_width("été") == text_width(" ete ")


def test_hebrew_runs_from_the_right():
    assert profile_of_text("אב גדהוזח") == pytest.approx(profile_of_text("nnnnnn nn"))


@given(st.lists(st.text(max_size=30), max_size=8), st.lists(st.integers(0, 3000), max_size=8))
def test_pairs_are_one_to_one_and_in_order(texts, widths):
    pairs = pair_lines(texts, list(map(line_of, widths)))
    for side, items in enumerate((texts, widths)):
        used = [pair[side] for pair in pairs]
        assert used == sorted(set(used) & set(range(len(items))))
