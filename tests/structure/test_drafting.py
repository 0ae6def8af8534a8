"""Each DTD here is invented, and most of its names say nothing: the draft has only the shape."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import etree

from dl.library.mappings.preview import draft, preview
from dl.structure.mapping import loading

PROSE = "The river rose in the night and took the lower bridge with it, so {} we waited."


def each(template, count, **more):
    return "".join(template.format(n=n, **more) for n in range(1, count + 1))


def nest(outer, count, inner):
    return "".join(outer.format(n=n, inner=inner(n)) for n in range(1, count + 1))


def prose(*place):
    return PROSE.format("at " + "-".join(map(str, place)))


SHAPES = {
    "books named at the end of their ids, with one chapter each": (
        "<corpus><text>"
        + "".join(
            f"<div id='b.{book}' type='book'><div id='b.{book}.3' type='chapter'>"
            + each("<seg id='b.{book}.3.{n}' type='verse'>{book} says {n}.</seg>", 3, book=book)
            + "</div></div>"
            for book in ("MAR", "PHI")
        )
        + "</text></corpus>",
        {"Philippians 3:2": "PHI says 2.", "Mark 3:1": "MAR says 1."},
    ),
    "an edition beside its longer translation, in faces and broken lines": (
        "<stone><header><title>Altar</title></header><body><div type='edition'>"
        "<div type='textpart' n='a'><ab><lb n='1'/><w n='5'><expan><abbr>D</abbr><ex>is</ex></expan></w>"
        " <w n='10'>Mani<lb n='2' break='no'/>bus</w> <num>XX</num></ab></div>"
        "<div type='textpart' n='b'><ab><lb n='1'/><choice><orig>vix</orig><reg>vixit</reg></choice>"
        " <orig>AN</orig> <num>IV</num><lb n='2'/><gap unit='line'/></ab></div></div>"
        f"<div type='translation'><p><lb n='1'/>{prose(1)} {prose(2)}</p></div></body></stone>",
        {"Altar a": "Dis Manibus XX", "Altar b.1": "vixit AN IV", "Altar b.2": "[…]"},
    ),
    "words in attributes": (
        "<songs title='Attic Songs'>"
        + nest(
            "<song no='{n}'>{inner}</song>",
            2,
            lambda a: each("<ln no='{n}' t='line {n} of {a}'/>", 3, a=a),
        )
        + "</songs>",
        {"Attic Songs 2.3": "line 3 of 2"},
    ),
    "numbered containers, a header, headings and notes": (
        "<log><about><called>Harbour Log</called><by>Anon</by><made>1851</made></about>"
        + nest(
            "<voyage no='{n}'><cap>Voyage to isle {n}</cap>{inner}</voyage>",
            3,
            lambda v: nest(
                "<day no='{n}'>{inner}</day>",
                4,
                lambda d: f"Wind fair{'<q>Added in a later hand.</q>' * (d == 3)} on {v}-{d}.",
            ),
        )
        + "</log>",
        {"Harbour Log 2.3": "Wind fair on 2-3."},
    ),
    "nothing numbered": (
        "<saga><name>Eel Saga</name>"
        + nest(
            "<lay><r>Of eel {n}</r>{inner}</lay>",
            3,
            lambda a: each("<s>eel {a} swims {n}</s>", 5, a=a),
        )
        + "</saga>",
        {"Eel Saga 3.4": "eel 3 swims 4"},
    ),
    "milestones across paragraphs, and pages across both": (
        "<roll title='Flood Roll'>"
        + nest(
            "<k at='{n}'/>{inner}",
            3,
            lambda a: (
                f"<blk><m at='1'/>one of {a}. <m at='2'/>two of</blk>"
                f"<blk><lf at='{a}r'/>{a}. <m at='3'/>three of <lf at='{a}v'/>{a}.</blk>"
            ),
        )
        + "</roll>",
        {"Flood Roll 2.2": "two of\n2.", "Flood Roll 3.3": "three of 3."},
    ),
    "one marker for several units": (
        "<doc><title>Tide Tables</title><body>"
        + nest(
            "<mark kind='tide' v='{n}'/>{inner}",
            2,
            lambda a: each("<mark kind='hour' v='{n}'/>hour {n} of tide {a}. ", 4, a=a),
        )
        + "</body></doc>",
        {"Tide Tables 2.3": "hour 3 of tide 2."},
    ),
    "numbers as child elements": (
        "<code><title>Mill Laws</title>"
        + nest(
            "<t><z>{n}</z>{inner}</t>",
            2,
            lambda a: "".join(f"<u><y>{n}.</y><b>{prose(a, n)}</b></u>" for n in (11, 12, 13)),
        )
        + "</code>",
        {"Mill Laws 2.12": prose(2, 12)},
    ),
    "numbers printed in running text": (
        "<tale><title>Otter Tale</title>"
        + nest(
            "<bit>{inner}</bit>",
            3,
            lambda a: each("<o>{n}</o> Otter {a} dives {n} times. ", 4, a=a),
        )
        + "</tale>",
        {"Otter Tale 3.2": "Otter 3 dives 2 times."},
    ),
    "labels that hold their parents'": (
        "<x><title>Reed Rules</title><y>"
        + nest("{inner}", 3, lambda a: each("<j ref='R {a}:{n}'/>Rule {n} of {a}. ", 4, a=a))
        + "</y></x>",
        {"Reed Rules 2.4": "Rule 4 of 2."},
    ),
    "start and end markers": (
        "<x><title>Kiln Book</title>"
        + nest(
            "<g num='{n}'>{inner}</g>",
            2,
            lambda a: each("<j from='{n}'/>Firing {n} of {a}.<j to='{n}'/> (idle) ", 3, a=a),
        )
        + "</x>",
        {"Kiln Book 2.2": "Firing 2 of 2."},
    ),
    "speeches": (
        "<masque><title>Frost Masque</title>"
        + nest(
            "<entry>{inner}</entry>",
            2,
            lambda a: nest(
                "<turn>{inner}</turn>",
                4,
                lambda t: f"<by>{'AB'[t % 2]}</by>" + each("<z>cold {a} {t} {n}</z>", 2, a=a, t=t),
            ),
        )
        + "</masque>",
        {"Frost Masque 2.4": "cold 2 2 2"},
    ),
    "divisions within divisions, in a namespace": (
        "<m xmlns='urn:x:m' xmlns:o='urn:x:o'><o:title>Pump Manual</o:title>"
        + nest(
            "<o:d xml:id='d{n}'><h>Part {n}</h>{inner}</o:d>",
            2,
            lambda a: nest("<o:d><h>Step</h><t>{inner}</t></o:d>", 3, lambda b: prose(a, b)),
        )
        + "</m>",
        {"Pump Manual 2.3": f"Step\n{prose(2, 3)}"},
    ),
    "headings with nothing around their sections": (
        "<page><title>Weir Notes</title>"
        + nest(
            "<big>On weirs {n}</big>{inner}",
            3,
            lambda a: "".join(f"<t>{prose(a, n)}</t>" for n in (1, 2, 3)),
        )
        + "</page>",
        {"Weir Notes 2.3": prose(2, 3)},
    ),
    "lines that are numbered on each leaf": (
        "<ms><title>Salt Codex</title><w>"
        + "".join(
            f"<side id='{leaf}'/>" + each("<row n='{n}'/>salt {leaf} {n} ", 4, leaf=leaf)
            for leaf in ("1r", "1v", "2r")
        )
        + "</w></ms>",
        {"Salt Codex 1v.3": "salt 1v 3"},
    ),
    "headwords": (
        "<lex><title>Net Words</title>"
        + "".join(f"<e key='{word}'>{prose(word)}</e>" for word in ("seine", "trawl", "weir"))
        + "</lex>",
        {"Net Words trawl": prose("trawl")},
    ),
    "books of the Bible": (
        "<scr>"
        + "".join(
            f"<b id='{book}'>"
            + nest(
                "<k n='{n}'>{inner}</k>",
                2,
                lambda c, b=book: each("<z n='{n}'>{b} {c} {n}</z>", 3, b=b, c=c),
            )
            + "</b>"
            for book in ("MAT", "MRK")
        )
        + "</scr>",
        {"Mark 2:3": "MRK 2 3"},
    ),
    "stanzas that are not counted": (
        "<songs><title>Quay Songs</title>"
        + nest(
            "<song nr='{n}'>{inner}</song>",
            2,
            lambda a: nest(
                "<stanza>{inner}</stanza>",
                2,
                lambda s: each("<ln>ho {a} {s} {n}</ln>", 3, a=a, s=s),
            ),
        )
        + "</songs>",
        {"Quay Songs 2.5": "ho 2 2 2"},
    ),
    "nothing repeats": (
        "<memo><title>Ice Memo</title><t>Thin.</t></memo>",
        {"Ice Memo": "Ice Memo\nThin."},
    ),
}


@pytest.fixture(autouse=True, scope="module")
def no_shipped_mappings(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(loading, "MAPPINGS", tmp_path_factory.mktemp("none"))
        yield


def drafted_and_added(run, write, sample):
    draft = run("mapping", "draft", sample).stdout
    assert run("mapping", "add", write("drafted.toml", draft)).exit_code == 0, draft
    assert run("add", sample).exit_code == 0, draft
    return draft


@pytest.mark.parametrize("shape", SHAPES)
def test_a_draft_is_citable_without_edits(shape, run, write):
    document, passages = SHAPES[shape]
    draft = drafted_and_added(run, write, write("sample.xml", document))
    for citation, text in passages.items():
        assert run("get", citation).stdout.strip() == text, draft


def test_a_draft_finds_the_heading_the_note_and_the_header(run, write):
    document, _ = SHAPES["numbered containers, a header, headings and notes"]
    draft = run("mapping", "draft", write("log.xml", document)).stdout
    assert {'ignored = "log/about"', 'note = "q"', 'heading = "cap"'} <= set(draft.splitlines())


def test_pages_are_a_second_scheme(run, write):
    document, _ = SHAPES["milestones across paragraphs, and pages across both"]
    drafted_and_added(run, write, write("roll.xml", document))
    assert run("get", "Flood Roll lf 2r").stdout.strip() == "2. three of"


def test_a_samples_words_cannot_add_keys_to_its_draft(run, write):
    entries = "".join(f"<e key='{k}&#10;extends = \"x\"'>{prose(k)}</e>" for k in "abc")
    draft = drafted_and_added(run, write, write("lex.xml", f"<lex>{entries}</lex>"))
    assert not any(line.startswith("extends") for line in draft.splitlines())


@pytest.mark.parametrize(
    ("file", "citation", "path"),
    [
        (
            "bible-eng-ylt-zefania/eng-ylt.zefania.xml",
            "Mark 5:7",
            "BIBLEBOOK[@bnumber=41]/CHAPTER[5]/VERS[7]",
        ),
        ("bosak-shakespeare/j_caesar.xml", "Julius Caesar 3.2.80", "(ACT[3]/SCENE[2]//LINE)[80]"),
    ],
    ids=["zefania", "bosak"],
)
def test_real_files_without_the_shipped_mappings(file, citation, path, data, run, write):
    assert "no mapping fits" in run("add", data / file).stderr
    drafted_and_added(run, write, data / file)
    (element,) = etree.parse(data / file).getroot().xpath(path)
    assert run("get", citation).stdout.strip().endswith(element.text.strip())


NAMES = st.sampled_from(
    ["a", "div", "note", "head", "lb", "n", "w", "info", "o:v", "book", "é-1", "or"]
)
ATTRIBUTES = st.dictionaries(
    st.sampled_from(["n", "type", "id", "o:key", "xml:lang"]),
    st.sampled_from(["1", "2", "3", "II", "1r", "2:3", "book", "Matt", "it's", "", "²", "9" * 12]),
    max_size=2,
)


def element(name, attributes, content, times):
    stated = "".join(f' {key}="{value}"' for key, value in attributes.items())
    numbered = (stated.replace('"1"', f'"{n + 1}"') for n in range(times))
    return "".join(f"<{name}{own}>{''.join(content)}</{name}>" for own in numbered)


CONTENT = st.recursive(
    st.sampled_from(["", "1", "word ", "A whole sentence stands here.", "<!-- c -->", "<?p i?>"]),
    lambda inner: st.builds(
        element, NAMES, ATTRIBUTES, st.lists(inner, max_size=4), st.integers(1, 3)
    ),
    max_leaves=12,
)


@settings(max_examples=40)
@given(st.lists(CONTENT, max_size=3), st.sampled_from(["", ' xmlns="urn:x"']))
def test_any_document_gets_a_draft_that_works(tmp_path_factory, content, namespace):
    sample = tmp_path_factory.getbasetemp() / "any.xml"
    sample.write_text(f'<r xmlns:o="urn:o"{namespace}>{"".join(content)}</r>', "utf-8")
    name, text, _ = draft(sample.parent, sample)
    warnings = preview(sample.parent, name, text, sample, 0, "").warnings
    assert not any("recognise" in each for each in warnings)
