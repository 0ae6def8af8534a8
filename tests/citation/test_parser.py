import json
import re
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dl.citation.parser import split_mentions
from dl.citation.places import parse_place
from dl.model.errors import NotFoundError, RequestError

LATIN, GREEK = "urn:cts:latinLit:", "urn:cts:greekLit:"
AENEID = LATIN + "phi0690.phi003"
LUCAN = LATIN + "phi0917.phi001"


def read(text, names):
    return [(*mention.works, mention.place) for mention in split_mentions(text, names)]


@pytest.mark.parametrize(
    "text, expected",
    [
        ("  Matt5:7 ", ("matt", "5:7")),
        ("matt. v. 7", ("matt", "v. 7")),
        ("\u200eMatt\u00a05:7", ("matt", "5:7")),
        ("(Matt 5:7)", ("matt", "5:7")),
        ("Matthew", ("matt", "")),
        ("1Peter. 1:22", ("1pet", "1:22")),
        ("1Th 5:2", ("1thess", "5:2")),
        ("1. Mose 1,1", ("gen", "1,1")),
        ("Jude 3, 5", ("jude", "3; 5")),
        ("Jude 1,5", ("jude", "1,5")),
        ("Ps 2", ("ps", "2")),
        ("Phil 4:13", ("phil", "4:13")),
        ("Jud 1:3", ("judg", "jdt", "jude", "1:3")),
        ("JUD 1:3", ("jude", "1:3")),
        ("The Gospel of St. John 3:16", ("john", "3:16")),
        ("Matt 5:7-Matt 5:9", ("matt", "5:7-5:9")),
        ("KJV:Matt.5.7-KJV:Matt.5.9", ("matt", "5.7-5.9")),
        ("KJV:Jes.41.4", ("isa", "41.4")),
        ("Bible.KJV:Matt.5.7!a", ("matt", "5.7")),
        ("Rom. 5.7", ("rom", "5.7")),
        ("Shak. Rom. 2.2", ("shakespeare.rom", "2.2")),
        ("shak. 1h4 2.3.4", ("shakespeare.1h4", "2.3.4")),
        ("Henry V 5.Prologue.25", ("shakespeare.h5", "5.Prologue.25")),
        ("Hamlet, Act 3, Scene 1", ("shakespeare.ham", "Act 3, Scene 1")),
        ("Coriolanus TLN 3154", ("shakespeare.cor", "TLN 3154")),
        ("Virgil, Aeneid VI 851–853", (AENEID, "VI 851–853")),
        ("Hor. S.1.3.91", (LATIN + "phi0893.phi004", "1.3.91")),
        ("Ov. Fast. i. 5", (LATIN + "phi0959.phi007", "i. 5")),
        ("Plaut. Capt. iv. i. 2", (LATIN + "phi0119.phi005", "iv. i. 2")),
        ("Liv. pr.1", (LATIN + "phi0914.phi001", "pr.1")),
        ("Dem. 18.5", (GREEK + "tlg0014.tlg018", "5")),
        ("Pl. Men. 5", (GREEK + "tlg0059.tlg024", LATIN + "phi0119.phi010", "5")),
        ("Luc. 1.5", ("luke", LUCAN, "1.5")),
        ("Luc. 10.546", (LUCAN, "10.546")),
        ("Luc. XI, 5", ("luke", "XI, 5")),
        ("Apollod. 1.1", (GREEK + "tlg0548.tlg001", "1.1")),
        ("Theophrastus 1.1", (*(f"{GREEK}tlg0093.tlg00{n}" for n in "123459"), "1.1")),
        ("S. Ph. 5", (GREEK + "tlg0011.tlg006", "5")),
        ("E. Ph. 5", (GREEK + "tlg0006.tlg015", "5")),
        ("Eph 5", ("eph", "5")),
        ("X. An. 1.2.3", (GREEK + "tlg0032.tlg006", "1.2.3")),
        ("D. 18.5", (GREEK + "tlg0014.tlg018", "5")),
        ("Pl. R. 327 D 5", (GREEK + "tlg0059.tlg030", "327 D 5")),
        ("Is. 5, 3", ("isa", "5, 3")),
        ("Ac. 2, 5", ("acts", "2, 5")),
        ("Son. 18", ("shakespeare.son", "18")),
        ("H5 3.1", ("shakespeare.h5", "3.1")),
        ("Hirt. B. G. 8, 3", ("urn:cts:latinLit:phi0448.phi001", "8, 3")),
        ("Cic. Ac. 2, 5, 14", ("urn:cts:latinLit:phi0474.phi046", "5, 14")),
        ("Sen. Const. Sap. 5", ("urn:cts:latinLit:stoa0255.stoa009", "5")),
        ("Vulg. 1 Reg. 3, 4", ("1sam", "3, 4")),
        ("Vulg. Luc. 3, 4", ("luke", "3, 4")),
        ("LXX Jn. 2.1", ("jonah", "2.1")),
        ("Perseus:abo:phi,0690,003:6:851", (AENEID, "6.851")),
        ("Perseus:abo:phi,1348,012:5", (LATIN + "phi1348.abo012", "5")),
        ("Perseus:abo:shak,cor:1:1", ("shakespeare.cor", "1.1")),
        ("TLG551.17 2.34", (GREEK + "tlg0551.tlg017", "2.34")),
        (GREEK + "tlg0031.tlg001:5.7", ("matt", "5.7")),
        ("urn:cts:demo:a.b", ("urn:cts:demo:a.b", "")),
    ],
)
def test_one_citation(names, text, expected):
    assert read(text, names) == [expected]


@pytest.mark.parametrize(
    "text, expected",
    [
        ("Matt 5:7; 6:1, 4; Mark 1:1", [("matt", "5:7; 6:1, 4"), ("mark", "1:1")]),
        ("Matt 5:7, 1 John 3:2", [("matt", "5:7"), ("1john", "3:2")]),
        ("Matt 5:1 John 3:2", [("matt", "5:1"), ("john", "3:2")]),
        ("Matt.5.7 1Cor.1.1", [("matt", "5.7"), ("1cor", "1.1")]),
        ("Matt 5:7 and Lk 6:36", [("matt", "5:7"), ("luke", "6:36")]),
        ("Verg. A. 1.1; G. 2.3", [(AENEID, "1.1"), (LATIN + "phi0690.phi002", "2.3")]),
        ("Verg. A. i. 1; ii. 3", [(AENEID, "i. 1; ii. 3")]),
        (f"{AENEID}:1.1 {LUCAN}:2", [(AENEID, "1.1"), (LUCAN, "2")]),
    ],
)
def test_several_citations(names, text, expected):
    assert read(text, names) == expected


def test_a_urn_gives_its_version_and_no_subreference(names):
    (mention,) = split_mentions(f"{AENEID}.perseus-lat2:6.851@tu[1]-6.853@et", names)
    assert (mention.version, mention.place) == (f"{AENEID}.perseus-lat2", "6.851-6.853")


@pytest.mark.parametrize(
    "text",
    ["", " \n", "Matt " + "1" * 2000, "Matt 28:20-Mark 1:1", "urn:cts:latinLit", "Matt-Mark"],
)
def test_malformed_citations(names, text):
    with pytest.raises(RequestError):
        split_mentions(text, names)


@pytest.mark.parametrize(
    "text, suggestion",
    [
        ("Mtt 5:7", "Matt 5:7"),
        ("Mathew v. 7", "Matt v. 7"),
        ("Verg. Aenid 6.851", "Verg. Aen. 6.851"),
        ("Matt 5:7; Lukke 1:1", "Luke 1:1"),
    ],
)
def test_an_unknown_name_suggests_the_nearest(names, text, suggestion):
    with pytest.raises(NotFoundError) as raised:
        split_mentions(text, names)
    assert raised.value.suggestions[0] == suggestion


def test_ibidem_is_not_the_ibis(names):
    with pytest.raises(NotFoundError):
        split_mentions("Ib. v. 4", names)


GRAMMAR = ("grammar", "A Shakespearean Grammar", "abbott", "E. A. Abbott")
NOVEL = ("novel", "Ruth", "gaskell", "Elizabeth Gaskell")


@pytest.mark.parametrize(
    "text, place",
    [
        ("Shakespearean Grammar 12", "12"),
        ("Abbott, A Shakespearean Grammar, Einleitung", "Einleitung"),
        ("Abbott 12", "12"),
        ("Abbott, Introduction", "Introduction"),
        ("grammar Notes on Hamlet 2", "Notes on Hamlet 2"),
        ("grammar ¿Qué?", "¿Qué?"),
    ],
)
def test_catalogued_names(catalogued, text, place):
    assert read(text, catalogued(GRAMMAR)) == [("grammar", place)]


def test_a_catalogued_title_is_suggested(catalogued):
    with pytest.raises(NotFoundError) as raised:
        split_mentions("Shakspearean Gramar 12", catalogued(GRAMMAR))
    assert raised.value.suggestions[0] == "A Shakespearean Grammar 12"


def test_a_namesake_yields_only_to_a_book_that_is_there(catalogued):
    assert read("Ruth 3:1", catalogued(NOVEL)) == [("ruth", "novel", "3:1")]
    both = catalogued(NOVEL, ("ruth", "Ruth", None, None))
    assert read("Ruth 3", both) == [("ruth", "3")]
    assert read("Gaskell, Ruth 3", both) == [("novel", "3")]


def test_a_title_does_not_take_the_chapter_of_a_place(catalogued):
    names = catalogued(("sermon", "Psalm 23", None, None))
    assert read("Psalm 23:1", names) == [("ps", "23:1")]


PIECES = "Matt|Verg.|A.|1|John|St.|urn:cts:|a:b.c|Perseus:abo:|phi,1,2|KJV:|Abbott|Ruth|v|ii|²|٣|ß"
FRAGMENTS = st.sampled_from([*PIECES.split("|"), *" .,;:-–()!@&"]) | st.text(max_size=3)


@settings(max_examples=500)
@given(st.lists(FRAGMENTS, max_size=10).map("".join))
def test_only_known_errors_are_raised(catalogued, text):
    with suppress(RequestError, NotFoundError):
        mentions = split_mentions(text, catalogued(GRAMMAR, NOVEL))
        assert mentions
        assert all(mention.works for mention in mentions)


def test_every_shared_lookup_parses(names, data):
    for line in (data.parent / "cases" / "lookups.jsonl").read_text().splitlines():
        (mention,) = split_mentions(json.loads(line)["citation"], names)
        assert parse_place(mention.place, names.work(mention.works[0]).style)


@pytest.mark.parametrize("files", ["cites-latin/*.xml", "perseus-shakespeare/abbott.xml"])
def test_every_tagged_citation_names_a_known_work(names, data, files):
    texts = (path.read_text(errors="replace") for path in data.glob(files))
    values = [value for text in texts for value in re.findall(r'<bibl\b[^>]* n="([^"]+)"', text)]
    assert len(values) > 2000
    assert all(names.work(split_mentions(value, names)[0].works[0]) for value in values)
