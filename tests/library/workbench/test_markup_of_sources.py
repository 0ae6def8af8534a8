"""Edits in the kinds of markup that sources have."""

import pytest

from dl.facsimile.editing.links import link_of
from dl.markup import filter_master, read
from dl.model.errors import MarkupError, RequestError
from tests.library.workbench.editions import Text, document, encoded, row, surface


def lined(*lines, style="lb"):
    return Text(encoded(style, {"1r": lines}))


def tagged(text, name):
    master = read(text.xml)
    return [" ".join(master.text_of(element).split()) for element in master.named(name)]


@pytest.mark.parametrize(
    ("line", "typed", "expected"),
    [
        ("a <add>bc</add> d", "xx a bc d yy", "xx a <add>bc</add> d yy"),
        ("a <add>bc</add> d", "a bXc d", "a <add>bXc</add> d"),
        ("a<add>bc</add>d", "aXbcYd", "aX<add>bc</add>Yd"),
        ("a <add>bc</add> d", "a XY d", "a <add>XY</add> d"),
        ("a <add>bc</add> d", "a d", "/>a d"),
        ("<w>ab</w> <w>cd</w>", "abX Ycd ef", "<w>abX</w> <w>Ycd</w> ef"),
        (
            "a\n   <gap/> b<!-- c --><note>d</note>",
            "a bX",
            "a\n   <gap/> bX<!-- c --><note>d</note>",
        ),
        (
            "<choice><abbr>dns</abbr><expan>deus</expan></choice>",
            "deusque",
            "<abbr>dns</abbr><expan>deusque</expan>",
        ),
        ("a", "<b> & 𐌰", "&lt;b&gt; &amp; 𐌰"),
    ],
)
def test_a_correction_leaves_markup_on_its_characters(line, typed, expected):
    assert expected in lined(line).do("text", line=0, text=typed).xml


def test_what_an_edit_does_not_touch_is_written_as_it_was():
    line = '<x:y xmlns:x="urn:x" x:z="1&#10;">a</x:y><?pi b?><l part="I" next="#q">c</l>'
    text = lined("one", line)
    before = text.xml
    assert text.do("text", line=0, text="two").do("text", line=0, text="one").xml == before


def test_a_tag_over_lines_lies_within_them_and_never_splits_them():
    text = lined("ab", "cd", "ef", style="l").tag([0, 1], [2, 1])
    assert text.xml.count("<l ") == 3 and text.xml.count("</damage></l>") == 2
    assert tagged(text, "damage") == ["b cd e"]


def test_a_tag_does_not_come_between_a_choice_and_its_readings():
    text = lined("a <choice><sic>b</sic> <corr>cd</corr></choice>").tag([0, 0], [0, 3])
    assert "<choice><sic>" in text.xml and "</sic> <corr>" in text.xml
    assert text.lines() == ["a cd"]


def test_overlap_is_refused_only_within_a_hierarchy():
    text = lined("<name>ab cd</name> ef").tag([0, 3], [0, 7])
    with pytest.raises(
        MarkupError, match="<seg> would overlap <name> “ab cd” in the hierarchy main"
    ):
        text.tag([0, 3], [0, 7], "seg", "main")
    with pytest.raises(MarkupError, match="<unclear> would overlap <damage> “cd e”"):
        text.tag([0, 0], [0, 4], "unclear")
    assert tagged(text.tag([0, 0], [0, 8], "seg", "main"), "seg") == ["ab cd ef"]


def test_without_its_last_tag_a_master_is_an_ordinary_document_again():
    text = lined("ab", "cd")
    before = text.xml
    assert text.tag([0, 1], [1, 1]).do("untag", tag=0, element="damage").xml == before


def test_moving_a_line_tears_what_ran_into_it_and_repeats_no_id():
    text = lined('a<hi xml:id="h">b', "c</hi>d", "ef").do("move", line=1, to=2)
    assert (tagged(text, "hi"), text.xml.count('xml:id="h"')) == (["b", "c"], 1)


def test_a_line_is_moved_past_a_running_head_and_not_into_it():
    text = lined("ab<fw><lb/>head</fw>", "cd").do("move", line=2, to=1)
    assert [line.is_aside for line in text.page().lines] == [False, False, True]


def test_a_word_runs_on_only_from_the_line_that_it_ran_on_from():
    text = lined("abcd", "ef").do("split", line=0, at=2)
    assert 'ab<lb break="no"/>cd' in text.xml
    assert "break=" not in text.do("move", line=2, to=1).xml


def test_outlined_words_go_with_their_line_and_their_zones_go_with_them():
    zones = '<zone xml:id="l" points="0,0 100,0 100,20 0,20"><zone xml:id="w" ulx="0" uly="0" lrx="40" lry="20"/></zone>'
    body = '<pb facs="#f1r"/><p><lb facs="#l"/><w facs="#w">ab</w> cd</p>'
    text = Text(
        document(f"<facsimile>{surface('1r', zones)}</facsimile><text><body>{body}</body></text>")
    )
    text.do("shape", lines=[{"line": 0, "outline": [[5, 10], [105, 10], [105, 30], [5, 30]]}])
    assert 'ulx="5" uly="10" lrx="45" lry="30"' in text.xml
    assert 'xml:id="w"' not in text.do("text", line=0, text="cd").xml


def test_zones_are_written_in_the_surface_s_own_measure():
    text = Text(encoded("lb", {"1r": ["ab"]}).replace('lrx="800" lry="600"', 'lrx="80" lry="60"'))
    assert (
        'points="10,1 70,1 70,4 10,4"'
        in text.do("shape", lines=[{"line": 0, "outline": row(0)}]).xml
    )


@pytest.mark.parametrize(
    ("facsimile", "link"),
    [
        ("", "{}.png"),
        (
            '<facsimile><graphic xml:id="f1" url="1.png"/><graphic xml:id="f2" url="2.png"/></facsimile>',
            "#f{}",
        ),
    ],
)
def test_a_text_that_has_only_page_breaks_is_given_lines_and_zones(facsimile, link):
    body = f'<p><pb facs="{link.format(1)}"/>ab <pb facs="{link.format(2)}"/>cd ef</p><p>gh</p>'
    text = Text(document(f"{facsimile}<text><body>{body}</body></text>"))
    assert text.lines(1) == ["cd ef", "gh"]
    text.do("split", 1, line=0, at=3)
    text.do("shape", 1, lines=[{"line": at, "outline": row(at)} for at in range(3)])
    assert [surface.graphics[0].url for surface in text.edition.surfaces] == ["1.png", "2.png"]
    assert (text.lines(0), text.lines(1)) == (["ab"], ["cd", "ef", "gh"])


def test_a_heading_among_lines_gets_a_zone_and_the_lines_stay_lines():
    text = Text(encoded("l", {"1r": ["ab"]}).replace("<lg>", "<lg><head>Title</head><l>cd</l>"))
    text.do("shape", lines=[{"line": 0, "outline": row(3)}])
    assert text.lines() == ["Title", "cd", "ab"] and '<head facs="#' in text.xml


def test_a_folio_that_the_text_never_mentions_gets_its_page_break():
    xml = encoded("lb", {"1r": ["ab"], "1v": [], "2r": ["ef"]}).replace(
        '<pb n="1v" facs="#f1v"/>', ""
    )
    text = Text(xml).do("add", 1, lines=[{"text": "cd"}])
    assert [text.lines(folio) for folio in range(3)] == [["ab"], ["cd"], ["ef"]]


def test_a_line_after_a_page_break_is_not_in_the_region_that_its_paragraph_began_in():
    surfaces = surface("1r", '<zone xml:id="r" lrx="9" lry="9"/>') + surface("1v", "")
    body = '<pb facs="#f1r"/><p facs="#r"><lb/>ab <pb facs="#f1v"/><lb/>cd</p>'
    text = Text(document(f"<facsimile>{surfaces}</facsimile><text><body>{body}</body></text>"))
    assert (text.lines(0), text.lines(1)) == (["ab"], ["cd"])


def test_a_source_s_own_split_elements_are_still_joined_once_it_is_tagged():
    text = lined('<hi>a<delSpan spanTo="#e"/>b</hi>', 'c<anchor xml:id="e"/>d').tag([0, 0], [1, 2])
    assert tagged(text.do("text", line=1, text="cde"), "delSpan") == ["b c"]
    assert read(text.xml).hierarchies == ("main", "damage", "delSpan")
    assert "<delSpan>b" in filter_master(text.xml, ["delSpan"])


@pytest.mark.parametrize("style", ["lb", "l", "sourceDoc"])
def test_a_line_beside_the_text_is_not_counted_and_leaves_no_empty_note(style):
    text = lined("ab", "cd", "ef", style=style).tag([0, 1], [2, 1]).do("aside", line=1, aside=True)
    assert [line.row.label for line in text.page().lines] == ["1", "", "2"]
    for action, fields in (
        ("aside", {"aside": False}),
        ("delete", {}),
        ("move", {"to": 2}),
        ("move", {"to": 0}),
    ):
        assert "<note" not in Text(text.xml).do(action, line=1, **fields).xml


def test_links_are_kept_as_typed():
    text = lined("ab").do("link", line=0, kind="url", value="https://example.org/?a=1&b=<")
    page = text.page()
    assert link_of(page, page.lines[0].links[0]) == ("url", "https://example.org/?a=1&b=<")


def tag(**fields):
    return {
        "hierarchy": "h",
        "element": "seg",
        "spans": [{"start": [0, 0], "end": [0, 1]}],
    } | fields


@pytest.mark.parametrize(
    ("action", "fields", "cause"),
    [
        ("paint", {}, "'paint' is not one of"),
        ("text", {"line": -1, "text": "a"}, "no line -1"),
        ("text", {"line": True, "text": "a"}, "`line` must be a whole number"),
        ("text", {"line": 0, "text": "a\0"}, r"U\+0000"),
        ("text", {"line": 0, "text": "\ud800"}, r"U\+D800"),
        ("add", {"lines": [{}]}, "needs text or an outline"),
        ("add", {"lines": [{"outline": [[0, 0], [1, 1]]}]}, "three points"),
        ("add", {"lines": [{"outline": [[0, 0], [1, 1], [float("nan"), 1]]}]}, "must be points"),
        ("add", {"lines": [{"outline": row(50)}]}, "outside the folio"),
        ("link", {"line": 0, "kind": "url", "value": "javascript:alert(1)"}, "not an address"),
        ("tag", tag(element="a b"), "not an XML name"),
        ("tag", tag(element="x:y"), "no namespace"),
        ("tag", tag(element="lb"), "cannot be made by tagging"),
        ("tag", tag(element="note"), "would change other lines"),
        ("tag", tag(hierarchy="a(b"), "cannot name a hierarchy"),
        ("tag", tag(attributes={"xml:id": "f1r"}), "two elements"),
        ("tag", tag(attributes={"n": 1}), "`n` must be text"),
        ("tag", tag(spans=[{"start": [0, 2], "end": [0, 3]}]), "select some text"),
        ("label", {"label": "1.2"}, "cannot be a label"),
        ("label", {"label": "1R"}, "a folio 1R already"),
        ("untag", {"tag": 0, "element": "seg"}, "is not a <seg>"),
    ],
)
def test_a_faulty_edit_is_refused_with_its_cause(action, fields, cause):
    with pytest.raises((RequestError, MarkupError), match=cause):
        lined("ab cd").do(action, **fields)


def test_a_zone_on_a_patch_is_redrawn_in_the_patch_s_coordinates():
    patch = """<zone ulx="400" uly="200" lrx="800" lry="600"><surface lrx="100" lry="100">
      <zone xml:id="z" points="0,0 50,0 50,25 0,25"/></surface></zone>"""
    body = '<text><body><p><pb facs="#f1r"/><lb facs="#z"/>slip</p></body></text>'
    text = Text(document(f"<facsimile>{surface('1r', patch)}</facsimile>{body}"))
    outline = [[400, 400], [800, 400], [800, 500], [400, 500]]
    text.do("shape", lines=[{"line": 0, "outline": outline, "baseline": [[400, 480], [800, 480]]}])
    assert 'points="0,50 100,50 100,75 0,75"' in text.xml
    assert 'points="0,70 100,70"' in text.xml
