import pytest

from dl.model.errors import MarkupError, RequestError
from tests.library.workbench.editions import Text, encoded

STYLES = pytest.mark.parametrize("style", ["lb", "l", "sourceDoc"])
PER = "<choice><abbr>ꝑ</abbr><expan>per</expan></choice>"


def text_of(*lines, style="lb"):
    return Text(encoded(style, {"1r": lines}))


def expand(text, start, end, expansion="per"):
    return text.do("expand", line=0, start=start, end=end, expansion=expansion)


@STYLES
def test_an_abbreviation_is_expanded_and_restored(style):
    text = text_of("omnia ꝑ ipsum", "facta", style=style)
    assert f"omnia {PER} ipsum" in expand(text, 5, 8).xml
    assert text.lines() == ["omnia per ipsum", "facta"]
    page = text.page()
    assert [each[3:] for each in page.abbreviations(page.lines[0])] == [("ꝑ", 6, 9)]
    assert "omnia ꝑ ipsum" in text.do("unexpand", line=0, abbreviation=0).xml


@pytest.mark.parametrize(
    ("typed", "stored"),
    [
        ("per ipsum", f"{PER} ipsum"),
        ("per.", f"{PER}."),
        ("omnia per", f"omnia {PER}"),
        ("par", PER.replace("per", "par")),
        ("", '<lb facs="#f1r.0"/>\n</p>'),
    ],
)
def test_typing_beside_an_expansion_stays_outside_it(typed, stored):
    assert stored in expand(text_of("ꝑ"), 0, 1).do("text", line=0, text=typed).xml


def test_an_abbreviation_and_other_markup():
    assert f"<w>{PER}</w>" in expand(text_of("<w>ꝑ</w>"), 0, 1).xml
    assert "<abbr><hi>d</hi>s</abbr>" in expand(text_of("<hi>d</hi>s"), 0, 2, "deus").xml
    with pytest.raises(MarkupError, match="<hi> begins or ends within “ds”"):
        expand(text_of("<hi>et d</hi>s"), 3, 5, "deus")
    with pytest.raises(MarkupError, match="has an expansion"):
        expand(text_of(PER), 0, 2)
    with pytest.raises(RequestError, match="expansion is empty"):
        expand(text_of("ꝑ"), 0, 1, " ")


@STYLES
@pytest.mark.parametrize(
    ("before", "at", "spaced", "typed", "stored"),
    [
        ("beati", 5, True, "beati mites", "beati <gap/> mites"),
        ("beat", 4, True, "beati", "beati <gap/>"),
        ("be", 2, False, "beti", "be<gap/>ti"),
        ("", 0, True, "mites", "<gap/>mites"),
        ("beati mites", 6, True, "beati mites", "beati <gap/> mites"),
        ("beati tes", 6, False, "beati tes", "beati <gap/>tes"),
    ],
)
def test_a_gap_stays_where_it_was_put(style, before, at, spaced, typed, stored):
    text = text_of(before, "quoniam", style=style).do("gap", line=0, at=at, spaced=spaced)
    assert stored in text.do("text", line=0, text=typed).xml
    assert "<gap" not in text.do("ungap", line=0, gap=0).xml
    assert text.lines() == [typed, "quoniam"]


def test_a_tag_needs_no_hierarchy():
    text = text_of("beati pauperes spiritu")
    for element, start, end in (("unclear", 0, 8), ("supplied", 6, 14), ("term", 15, 22)):
        text.tag([0, start], [0, end], element, hierarchy=None)
    found = {tag.node.name: tag.node.hierarchy for tag in text.page().tags}
    assert found == {"unclear": "damage", "supplied": "supplied", "term": "main"}


def test_readers_get_the_expansion_and_the_gap(codex, editor, library):
    editor.do("text", line=0, text="omnia ꝑ sunt")
    editor.do("expand", line=0, start=6, end=7, expansion="per")
    editor.do("gap", line=0, at=10, spaced=True, attributes={"reason": "lost"})
    assert library.passage("codex 1r.1").text == "omnia per […] sunt"
    assert all(library.search(form).total == 1 for form in ("per", "ꝑ"))
    line = editor.view()["lines"][0]
    assert line["gaps"] == [{"at": 10, "attributes": {"reason": "lost"}}]
    assert line["abbreviations"] == [{"start": 6, "end": 9, "written": "ꝑ"}]
