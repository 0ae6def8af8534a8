"""An element that is written as two milestones holds in every passage between them."""

import pytest

from tests.documents import messages, tei


def chapters(*contents):
    return tei(
        "".join(f'<div type="chapter" n="{n}"><p>{c}</p></div>' for n, c in enumerate(contents, 1))
    )


@pytest.mark.parametrize(
    ("start", "end"),
    [('<delSpan spanTo="#a"/>', '<anchor xml:id="a"/>'), ('<del sID="a"/>', '<del eID="a"/>')],
)
def test_a_deletion_reaches_over_units(add, text, run, start, end):
    add(chapters(f"kept {start}struck", "wholly <hi>struck</hi>", f"struck{end} again"))
    assert [text(f"Sample {n}") for n in (1, 2, 3)] == ["kept", "⟦wholly struck⟧", "again"]
    assert "Sample" not in run("search", "struck").stdout
    html = run("get", "Sample 1", "--format", "html").output
    assert 'kept <del class="deleted cut-end">struck</del>' in html


def test_a_start_without_an_end_deletes_nothing(add, text):
    report = add(chapters('kept <delSpan spanTo="#nowhere"/>too', "b"))
    assert "<delSpan> has no partner or spans no text, and was ignored: nowhere" in messages(report)
    assert text("Sample 1") == "kept too"


@pytest.mark.parametrize(("chapter", "marked"), [(1, "one"), (2, "two"), (3, "three"), (4, "four")])
def test_pairs_are_a_layer_on_every_page(add, client, chapter, marked):
    padding = " word" * 60
    add(
        chapters(
            f'{padding} <said sID="a" who="Ann"/>one',
            f"two<hi>{padding}</hi>",
            f'three<said eID="a"/>{padding}',
            f'<said sID="b" who="Ann"/>four<said eID="b"/>{padding}',
        )
    )
    address = client.get(f"/read?q=Sample {chapter}&chunk=chapter").location.partition("#")[0]
    assert 'value="said"' in client.get(address).text
    page = client.get(f"{address}{'&' if '?' in address else '?'}layer=said").text
    assert f'title="said who=&quot;Ann&quot;">{marked}<' in page


def test_pairs_that_overlap_their_own_kind_take_two_layers(add, run):
    add(chapters('<s sID="a"/>x <s sID="b"/>y<s eID="a"/> z<s eID="b"/>', "b"))
    assert (
        "<s>x y</s> z" in run("get", "Sample 1", "--hierarchies", "s", "--format", "master").output
    )
    assert (
        "x <s>y z</s>"
        in run("get", "Sample 1", "--hierarchies", "s-2", "--format", "master").output
    )
