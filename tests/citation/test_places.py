from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dl.citation.places import Locator, parse_place, spell_place
from dl.model.errors import RequestError


def shown(place, style):
    """Locators in full, with / between levels and a space between entries."""
    return " ".join(
        "-".join("/".join(path) for path in (each.start, each.end) if path)
        + (f"+{each.following}" if each.following else "")
        for each in parse_place(place, style)
    )


@pytest.mark.parametrize(
    "place, expected",
    [
        ("", ""),
        ("5 : 7", "5/7"),
        ("v. 7.", "v/7"),
        ("5:7a", "5/7a"),
        ("5:7a-b", "5/7a-5/7b"),
        ("5:7—9", "5/7-5/9"),
        ("5:48 – 6:2", "5/48-6/2"),
        ("5.7-5.9", "5/7-5/9"),
        ("5:17-9", "5/17-5/9"),
        ("119:105-12", "119/105-119/112"),
        ("5:7; 6:1, 4", "5/7 6/1 6/4"),
        ("5:7; 6", "5/7 6"),
        ("3:16,18", "3/16 3/18"),
        ("5:7, 6:1", "5/7 6/1"),
        ("5:48-6:2, 4", "5/48-6/2 6/4"),
        ("xiii. 13, 14", "xiii/13 xiii/14"),
        ("iv. 3, v. 7", "iv/3 v/7"),
        ("5,7", "5/7"),
        ("5,7.9", "5/7 5/9"),
        ("5,7.9.11-13", "5/7 5/9 5/11-5/13"),
        ("5, 7-9", "5/7-5/9"),
        ("5, 7-9, 11", "5/7-5/9 5/11"),
        ("5,48-6,2", "5/48-6/2"),
        ("5, 48-6, 2", "5/48-6/2"),
        ("5,1-7,29", "5/1-7/29"),
        ("XLI, 4. XLIV, 6.", "XLI/4 XLIV/6"),
        ("5-7, 9", "5-7 9"),
        ("5:7f", "5/7+f"),
        ("5:7ff.", "5/7+ff"),
        ("IV, 13 sqq.", "IV/13+ff"),
        ("5:7 et seq.", "5/7+f"),
        ("chapter 5, verses 7 and 9", "5/7 5/9"),
        ("ch. 5 v. 7 to 9", "5/7-5/9"),
        ("５:７", "5/7"),
    ],
)
def test_bible_places(place, expected):
    assert shown(place, "bible") == expected


@pytest.mark.parametrize(
    "place, expected",
    [
        ("6.851-3", "6/851-6/853"),
        ("6.859-3", "6/859-6/3"),
        ("6.98-102", "6/98-6/102"),
        ("VI 851–853", "VI/851-VI/853"),
        ("V.i.2", "V/i/2"),
        ("1.v.7", "1/v/7"),
        ("1, 2, 3", "1/2/3"),
        ("1, 2, 3-5", "1/2/3-1/2/5"),
        ("6.851, 853", "6/851 6/853"),
        ("1.2.3-3.4", "1/2/3-1/3/4"),
        ("pr.1", "pr/1"),
        ("1.12~2", "1/12~2"),
        ("1447a10-14", "1447a/10-1447a/14"),
        ("1447a10ff", "1447a/10+ff"),
        ("1447 a 10", "1447a/10"),
        ("1447a10-b3", "1447a/10-1447b/3"),
        ("1447a10-1448b", "1447a/10-1448b"),
        ("1447a10, 14", "1447a/10 1447a/14"),
        ("3.1277a-78b", "3/1277a-3/1278b"),
        ("17a-c", "17a-17c"),
        ("17a, c", "17a 17c"),
        ("17a, 18b", "17a 18b"),
        ("book 6, lines 851, 853", "6/851 6/853"),
        ("6, v. 851", "6/851"),
        ("l. 851", "851"),
        ("2 § 5", "2/5"),
        ("2, 4, 29, § 67 et saep.", "2/4/29/67"),
        ("1, praef. 9", "1/praef/9"),
        ("3 (4), 21, 34", "3/21/34"),
        ("3(4), 21", "3/21"),
        ("s. 1(2)(b)(iv)", "1/2/b/iv"),
        ("Art. 2 (b)", "2/b"),
        ("ss. 1(2)-(4), 3(1)", "1/2-1/4 3/1"),
        ("f. 29r", "29r"),
        ("ט״ו:קיט", "15/119"),
        ("Act III, Scene ii", "III/ii"),
    ],
)
def test_classical_places(place, expected):
    assert shown(place, "classical") == expected


@pytest.mark.parametrize("place", ["5:", "5::7", "5:7-", "-5", "1-2-3", "5:7-9f", "5<7", "§", "?"])
def test_malformed_places(place):
    with pytest.raises(RequestError, match=r"place|range"):
        parse_place(place, "bible")


@pytest.mark.parametrize(
    "style, place",
    [("bible", each) for each in ("5:7", "5:7-9", "5:48-6:2", "3:16, 18", "5:7; 6:1", "23; 24")]
    + [("classical", each) for each in ("6.851-853", "1447a10-14", "1447a10-1447b3", "17a-17c")],
)
def test_canonical_spellings_are_fixed_points(style, place):
    assert spell_place(parse_place(place, style), style) == place


NUMBERS = st.integers(1, 1500).map(str)
LABELS = NUMBERS | st.sampled_from(["pr", "iv", "XII", "7a", "1447b", "12~2"])


@st.composite
def locators(draw):
    start = (*draw(st.lists(LABELS, max_size=2)), draw(NUMBERS))
    kept = draw(st.integers(0, len(start)))
    if kept == len(start):
        return Locator(start, (), draw(st.sampled_from(["", "f", "ff"])))
    end = (*start[:kept], *(draw(LABELS) for _ in start[kept:-1]), str(int(start[-1]) + 1))
    return Locator(start, end)


@settings(max_examples=400)
@given(st.lists(locators(), max_size=4), st.sampled_from(["bible", "classical"]))
def test_a_spelling_parses_back(places, style):
    assert parse_place(spell_place(places, style), style) == places


@settings(max_examples=500)
@given(st.text("0123459abivf.,:;- ~§²٣", max_size=14), st.sampled_from(["bible", "classical"]))
def test_any_text_parses_or_is_refused(place, style):
    with suppress(RequestError):
        assert all(each.start and all(each.start) for each in parse_place(place, style))
