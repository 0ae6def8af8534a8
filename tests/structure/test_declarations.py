"""Schemes that a document declares. The first five are those of TEI P4's chapter 32."""

import pytest

from dl import NotFoundError
from dl.library.lookup.places.find_unit import split_as_declared
from dl.model.units import Level
from tests.documents import lines, messages, p4, tei


def step(unit, delim, start, end="DITTO", more=""):
    return f'<step refunit="{unit}" delim="{delim}" from="{start}" to="{end}" {more}/>'


def sources(context):
    return {
        part.schemes[0].source
        for version in context.records.versions()
        for part in context.parts.of_version(version.id)
    }


def test_the_bible_by_child(add, text, context):
    steps = "".join(
        step(unit, delim, f"CHILD (1 DIV N %{n})")
        for n, (unit, delim) in enumerate([("book", " "), ("chapter", ":"), ("verse", "")], 1)
    )
    book = '<div n="{0}"><div n="5"><div n="6">{0} six</div><div n="7">{0} seven</div></div></div>'
    add(p4(f"<text><body>{book.format('Matt')}{book.format('Mark')}</body></text>", steps))
    assert (text("Matt 5:7"), text("Mark 5")) == ("Matt seven", "Mark six\nMark seven")
    assert sources(context) == {"step"}


def test_the_bible_by_descendant_and_type(add, text, context):
    steps = "".join(
        step(unit, delim, f"DESCENDANT (1 DIV N %{n} TYPE {unit.upper()})")
        for n, (unit, delim) in enumerate([("book", " "), ("chapter", ":"), ("verse", " ")], 1)
    )
    add(
        p4(
            '<text><body><div type="testament" n="2"><div type="book" n="Matt"><div type="part" n="5">'
            '<div type="chapter" n="5"><div type="pericope" n="7"><div type="verse" n="6">six</div>'
            '<div type="verse" n="7">seven</div></div></div></div></div></div></body></text>',
            steps,
        )
    )
    assert text("Matt 5:7") == "seven"
    assert sources(context) == {"step"}


def test_pages_and_lines_by_following(add, text, context):
    steps = step("page", ".", "FOLLOWING (1 PB N %1)", "FOLLOWING (1 PB)")
    steps += step("line", " ", "FOLLOWING (1 LB N %2)", "FOLLOWING (1 LB)")
    add(
        p4(
            '<text><body><p><pb n="93"/><lb n="2"/>b <lb n="3"/>c</p><p>d <pb n="94"/>head '
            '<lb n="1"/>e <lb n="3"/>f</p></body><back><p>index</p></back></text>',
            steps,
        )
    )
    assert [text(f"Sample {n}") for n in ("93.3", "94.3", "93")] == ["c\nd", "f", "b\nc\nd"]
    with pytest.raises(NotFoundError):
        text("Sample 93.1")  # the next page has one
    assert sources(context) == {"step"}


def test_plays_with_verse_lines_and_prose_lines(add, text, context):
    steps = step("work", " ", "DESCENDANT (1 TEXT N %1)") + step("act", ".", "CHILD (1 DIV1 N %2)")
    steps += step("scene", ".", "CHILD (1 DIV2 N %3)")
    steps += step("line", " ", "FOLLOWING (1 (L|LB) N %4)", "FOLLOWING (1 (L|LB))")
    play = (
        '<text n="{0}"><body><div1 n="1"><div2 n="2"><sp><l n="43">verse</l></sp><sp><p><lb n="44"/>'
        '{0} prose <lb n="45"/>more</p></sp></div2><div2 n="3"><l n="1">next</l></div2></div1></body></text>'
    )
    add(
        p4(
            f"<text><group>{play.format('Changeling')}{play.format('Volpone')}</group></text>",
            steps,
        )
    )
    assert [text(f"Changeling 1.2.{n}") for n in (43, 44, 45)] == [
        "verse",
        "Changeling prose",
        "more",
    ]
    assert text("Volpone 1.2.44") == "Volpone prose"
    assert sources(context) == {"step"}


def test_works_of_one_name_by_all(add, text, context):
    steps = step("work", " ", "DESCENDANT (ALL TEXT N %1)") + step(
        "book", ".", "CHILD (1 DIV1 N %2)"
    )
    steps += step("poem", ".", "CHILD (1 DIV2 N %3)") + step("line", " ", "CHILD (1 L N %4)")
    work = '<text n="Amores"><body><div1 n="{0}"><div2 n="2"><l n="1">{1}</l><l n="2">end</l></div2></div1></body></text>'
    works = work.format("3", "third") + work.format("1", "wanted") + work.format("3", "again")
    add(p4(f"<text><group>{works}</group></text>", steps))
    assert text("Amores I.2") == "wanted\nend"  # fewer components than steps, and no backtracking
    assert text("Amores 3.2.1") == "third\nagain"
    assert sources(context) == {"step"}


def test_components_of_fixed_length(add, text):
    steps = '<step refunit="canto" length="2" from="CHILD (1 DIV N %1)"/>'
    steps += '<step refunit="line" from="CHILD (1 L N %2)"/>'
    add(
        p4(
            f'<text><body><div n="01">{lines(1, 11)}</div><div n="11">{lines(9, 8, 1)}</div></body></text>',
            steps,
        )
    )
    assert (text("Sample 0111"), text("Sample 111"), text("Sample 11")) == (
        "L2",
        "L3",
        "L1\nL2\nL3",
    )


@pytest.mark.parametrize(
    ("levels", "reference", "expected"),
    [
        ([("", 2), ("", 0)], "12345", ("12", "345")),
        ([(" ", 0), (":", 0), ("", 0)], "Matt 5:7", ("Matt", "5", "7")),
        ([(" ", 0), (":", 0), ("", 0)], "Matt 5", ("Matt", "5")),
        ([("-", 2), ("", 0)], "12-3", ("12", "3")),
        ([("-", 2), ("", 0)], "1-23", None),
        ([(".", 0), (".", 0)], "1.2.3", None),
    ],
)
def test_a_reference_is_split_by_length_and_delim(levels, reference, expected):
    assert split_as_declared(reference, tuple(Level("u", *each) for each in levels)) == expected


def test_a_step_by_position_and_one_that_descends_through_its_own_kind(add, text):
    steps = step("part", ".", "DESCENDANT (1 DIV N %1)") + step(
        "piece", ".", "DESCENDANT (1 DIV N %2)"
    )
    steps += step("para", ".", "CHILD (%3 P)")
    body = '<div n="1"><div n="2"><p>a</p><p>b</p></div></div><div n="2"><div n="1"><p>c</p></div></div>'
    add(p4(f"<text><body>{body}</body></text>", steps))
    assert (text("Sample 1.2.2"), text("Sample 2")) == ("b", "c")


def test_cite_structures_branch_and_carry_data(add, text, context, run):
    refs = """
    <refsDecl n="pages"><citeStructure unit="page" match="//pb" use="@n"/></refsDecl>
    <refsDecl n="main" default="true"><citeStructure unit="book" match="//body/div" use="@n">
      <citeData property="http://purl.org/dc/terms/title" use="head"/>
      <citeData property="http://purl.org/dc/terms/date" use="@when"/>
      <citeStructure unit="poem" match="lg" use="@n" delim=":">
        <citeStructure unit="line" match="l" use="position()" delim="."/></citeStructure>
      <citeStructure unit="prose" match="p" use="concat('p', position())" delim=":"/>
    </citeStructure></refsDecl>"""
    body = '<div n="1" when="1601"><head>First</head><pb n="9"/><p>prose</p><lg n="4"><l>a</l><pb n="10"/><l>b</l></lg></div>'
    add(tei(body, refs=refs))
    assert (text("Sample 1:4.2"), text("Sample 1:p1"), text("Sample 9", scheme="pages")) == (
        "b",
        "prose",
        "prose\na",
    )
    assert [scheme.name for scheme in context.parts.of_version("sample")[0].schemes[:2]] == [
        "main",
        "pages",
    ]
    shown = run("catalog", "show", "urn:dl:version:sample/1").output
    assert "First" in shown
    assert "1601" in shown


@pytest.mark.parametrize(
    ("match", "replacement", "reference"),
    [
        (r"(\w+).(\w+)", "#xpath(//tei:body/tei:div[@n='$1']//tei:l[@n='$2'])", "b.8"),
        (r"(\d+):(\d+)", "#xpath(//body/div[$1]/lg/l[position()=$2])", "2:2"),
        (r"(\w+) (\w+)", "#x$1.y$2", "B 2"),
    ],
)
def test_cref_patterns(add, text, context, match, replacement, reference):
    refs = f'<refsDecl><cRefPattern matchPattern="{match}" replacementPattern="{replacement}"/></refsDecl>'
    body = (
        '<div n="a"><lg><l n="7" xml:id="xA.y1">no</l></lg></div><div n="b"><lg>'
        '<l n="7" xml:id="xB.y1">no</l><l n="8" xml:id="xB.y2">yes</l></lg></div>'
    )
    add(tei(body, refs=refs))
    assert (text(f"Sample {reference}"), sources(context)) == ("yes", {"cRefPattern"})


def test_states_name_units_and_choose_an_edition(add, text):
    refs = '<refsDecl><refState unit="Book"/><refState unit="section" ed="B"/></refsDecl>'
    mark = '<milestone unit="section" ed="{0}" n="{1}"/>{0}{1} '.format
    add(
        tei(
            f'<div type="book" n="1"><p>{mark("B", 1)}{mark("A", 2)}{mark("A", 3)}{mark("B", 2)}</p></div>',
            refs=refs,
        )
    )
    assert (text("Sample 1.1"), text("Sample 1.2")) == ("B1 A2 A3", "B2")


@pytest.mark.parametrize(
    ("declaration", "named"),
    [
        ('<step refunit="x" from="DESCENDANT (1 DIV9 N %1)"/>', "DIV9"),
        ('<step refunit="x" from="PATTERN (abc)"/>', "PATTERN"),
        ('<step refunit="x" from="CHILD (1 DIV N"/>', "brackets"),
        ('<refState unit="canto"/>', "canto"),
        ('<citeStructure unit="x" match="//div" use="@missing"/>', "@missing"),
        ('<citeStructure unit="x" match="for $d in //div return $d" use="@n"/>', "not XPath 1.0"),
        ('<citeStructure unit="x" match="//div" use="document(\'x\')"/>', "document"),
        (
            "<cRefPattern replacementPattern=\"#xpath(//div[starts-with(@n,'$1')])\"/>",
            "starts-with",
        ),
        ('<cRefPattern replacementPattern="http://127.0.0.1/$1"/>', "replacementPattern"),
    ],
)
def test_a_declaration_that_does_not_fit_is_named_and_the_mapping_serves(
    add, text, declaration, named
):
    report = add(tei(f'<div n="1">{lines(1, 2)}</div>', refs=f"<refsDecl>{declaration}</refsDecl>"))
    assert named in messages(report)
    assert "refsDecl 1 was not used" in messages(report)
    assert text("Sample 1.2") == "L2"
