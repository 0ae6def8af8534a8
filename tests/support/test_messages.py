import pytest

from dl.support.messages import count_of


@pytest.mark.parametrize(
    ("singular", "plural"),
    [
        ("term", "terms"),
        ("entry", "entries"),
        ("day", "days"),
        ("analysis", "analyses"),
        ("speech", "speeches"),
        ("gloss", "glosses"),
        ("actus", "actus"),
    ],
)
def test_regular_plurals(singular, plural):
    assert [count_of(n, singular) for n in (0, 1, 2)] == [
        f"0 {plural}",
        f"1 {singular}",
        f"2 {plural}",
    ]


def test_a_plural_that_is_given():
    assert [count_of(n, "word lies", "words lie") for n in (1, 3)] == ["1 word lies", "3 words lie"]
