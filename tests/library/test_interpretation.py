"""What the librarian is told of a document: how it was understood, and which warnings matter."""

import json

import pytest

from dl import Library

ENGLISH = "the cat and the dog went to the mill with his master " * 3
LATIN = "et in arcadia ego sum qui non est cum patre sed ad mare " * 3
CHAPTERS = "".join(
    f'<div type="chapter" n="{n}"><p>first of {n}</p><p>second of {n}</p></div>' for n in (1, 2, 3)
)
NOTES = """
[recognise]
root = ["notes"]
[[units]]
name = "day"
match = "day"
label = "@no"
[roles]
ignored = "key"
"""


def document(body, title="<title>Sample</title>", declaration="", lang='xml:lang="en"'):
    return (
        f'<TEI xmlns="http://www.tei-c.org/ns/1.0"><teiHeader><fileDesc><titleStmt>{title}'
        f"</titleStmt></fileDesc><encodingDesc><refsDecl>{declaration}</refsDecl></encodingDesc>"
        f"</teiHeader><text {lang}><body>{body}</body></text></TEI>"
    )


@pytest.fixture
def understood(run):
    def checked(version="sample"):
        (found,) = json.loads(run("check", version, "--json").stdout)["interpretations"]
        return found

    return checked


def test_check_shows_how_a_version_was_understood(add, run, library, understood):
    add(document(CHAPTERS))
    assert run("check", "sample").stdout.splitlines() == [
        "sample",
        "  Title:    Sample",
        "  Language: English",
        "  Mapping:  tei-p5",
        "  Scheme:   chapter (3) > paragraph (6, counted)",
        "  Sample:   Sample 1.1: first of 1",
        "  Sample:   Sample 2.1: first of 2",
        "  Sample:   Sample 3.1: first of 3",
        "  Words:    0.0% in no unit",
        "0 damaged, 0 warnings, 0 of 0 citations resolve",
    ]
    for sample in understood()["samples"]:
        assert library.passage(sample["citation"]).text == sample["words"]


def test_elements_with_words_and_no_rule_are_listed(add, understood):
    odd = "<p>a <aside>b</aside> <aside>c</aside> <wrap><hi>d</hi></wrap></p>"
    add(document(odd + "<p>e<figure><figDesc><unseen>f</unseen></figDesc></figure></p>"))
    assert understood()["unnamed_elements"] == {"aside": 2}
    assert "does not name <aside>" in understood()["doubts"][0]


def test_words_in_no_unit_are_counted(run, write, understood):
    run("mapping", "add", write("notes.toml", NOTES))
    run("add", write("log.xml", "<notes>one two <key>x</key> three</notes>"))
    found = understood("log")
    assert (found["words"], found["share_in_no_unit"]) == (3, 1)
    assert found["samples"] == [{"citation": "log", "words": "one two three"}]
    preview = run(
        "mapping", "preview", write("notes.toml", NOTES), write("b.xml", "<notes>a</notes>")
    )
    assert "1 word lies in no unit" in preview.output


@pytest.mark.parametrize(
    ("source", "doubt", "settlement"),
    [
        (document(f"<p>{ENGLISH}</p>", lang=""), "English is a guess", ("language", "en")),
        (document("<p>zzz</p>", lang=""), "could not be told", ("language", "en")),
        (document(f"<p>{LATIN}</p>"), "the words look like Latin", ("language", "la")),
        (document("<p>a</p>", title=""), "finds no title", ("title", "Notes")),
    ],
)
def test_a_doubtful_guess_says_how_to_settle_it(run, write, understood, source, doubt, settlement):
    run("add", write("sample.xml", source))
    (message,) = understood()["doubts"]
    assert doubt in message and f"dl catalog set sample {settlement[0]}" in message
    assert message in run("check", "sample").stdout
    run("catalog", "set", "sample", *settlement)
    assert understood()["doubts"] == []


def test_a_language_that_is_evident_is_no_doubt(add, understood):
    add(document(f"<p>{ENGLISH * 4}</p>", lang=""))
    assert (understood()["lang"], understood()["doubts"]) == ("en", [])


def test_a_title_that_other_texts_share_is_doubted(run, write, understood):
    run("add", write("a.xml", document(f"<p>{ENGLISH}</p>")), write("b.xml", document(CHAPTERS)))
    assert "may be that of a series" in understood()["doubts"][0]


def test_warnings_that_need_no_action_are_folded(run, write, tmp_path):
    path = write("sample.xml", document(CHAPTERS, declaration='<refState unit="book"/>'))
    assert "info" in {each.severity for each in Library(tmp_path / "b").add(path).warnings}
    added = run("add", path).output
    for output in (added, run("check").output):
        assert "refsDecl" not in output and "1 notice needs no action" in output
    assert "refsDecl 1 was not used" in run("check", "--all").output
    warnings = json.loads(run("check", "--json").stdout)["warnings"]
    assert [each["severity"] for each in warnings if "refsDecl" in each["message"]] == ["info"]


def test_an_exact_declaration_that_fails_needs_action(run, write):
    pattern = """<cRefPattern matchPattern="(.+)" replacementPattern="#xpath(//x[@n='$1'])"/>"""
    added = run("add", "--json", write("sample.xml", document(CHAPTERS, declaration=pattern)))
    (warning,) = json.loads(added.stdout)["warnings"]
    assert warning["severity"] == "warning" and "correct the header" in warning["message"]


def test_the_desk_shows_it_too(add, desk, guarded, credential):
    title = "<title>A &lt;b&gt; c</title>"
    add(document(CHAPTERS, title, '<refState unit="book"/>'))
    audit = desk("GET", "documents/a-b-c").json
    assert audit["documents"][0]["info"] == audit["documents"][0]["warnings"] != []
    assert audit["interpretations"][0]["samples"][1]["words"].startswith("first of 2")
    guarded.post("/desk/sign-in", data={"credential": credential})
    page = guarded.get("/desk/documents/a-b-c").text
    assert "<bdi>A &lt;b&gt; c 2</bdi>" in page and "1 notice, no action needed" in page
