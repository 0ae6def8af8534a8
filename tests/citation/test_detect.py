import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dl.citation.detection.scan import detect, follow_ons
from dl.citation.parser import Mention
from dl.citation.places import parse_place


def found(text, names):
    return [
        (text[start:end], f"{names.work(mention.works[0]).abbreviation} {mention.place}")
        for start, end, mention in detect(text, names)
    ]


@pytest.mark.parametrize(
    "text, span, citation",
    [
        ("1892 Matt. v. 7. 1893 Then", "Matt. v. 7", "Matt 5:7"),
        ("1891 Ps. xxiii.", "Ps. xxiii", "Ps 23"),
        ("as Psalm 23 has it", "Psalm 23", "Ps 23"),
        ("12 1 Cor. xiii. 13, 14.", "1 Cor. xiii. 13, 14", "1 Cor 13:13, 14"),
        ("71 John iii. 2", "John iii. 2", "John 3:2"),
        ("7 1 John iii. 2", "1 John iii. 2", "1 John 3:2"),
        ("1 John xiv. 6", "John xiv. 6", "John 14:6"),
        ("(Mt. 5, 11. 13)", "Mt. 5, 11. 13", "Matt 5:11, 13"),
        ("Röm. 8, 31 ff.", "Röm. 8, 31 ff", "Rom 8:31ff"),
        ("(1. Kor. 4,\n   7-9)", "1. Kor. 4,\n   7-9", "1 Cor 4:7-9"),
        ("see Matt 5:48–6:2.", "Matt 5:48–6:2", "Matt 5:48-6:2"),
        ("St. John, chap. iii. 16", "John, chap. iii. 16", "John 3:16"),
        ("Matt. v.-vii.", "Matt. v.-vii", "Matt 5-7"),
        ("Diod. XIV. xliv. l)", "Diod. XIV. xliv", "Diod. Sic. 14.44"),
        ("Jude 14, 15.", "Jude 14, 15", "Jude 14; 15"),
        ("Matt. v. 7, 1890", "Matt. v. 7", "Matt 5:7"),
        ("Verg. Aen. 6.851-3.", "Verg. Aen. 6.851-3", "Verg. Aen. 6.851-853"),
        ("Cic. Off. i. 5", "Cic. Off. i. 5", "Cic. Off. 1.5"),
        ("Ov. Fast. i. 5", "Ov. Fast. i. 5", "Ov. Fast. 1.5"),
        ("Livy XXI. iv. 9", "Livy XXI. iv. 9", "Liv. 21.4.9"),
        ("Gell. xviii. 13, 4", "Gell. xviii. 13, 4", "Gell. 18.13"),
        ("the Rudens, l. 593", "Rudens, l. 593", "Plaut. Rud. 593"),
        ("Pl. Resp. 514a-c", "Pl. Resp. 514a-c", "Pl. Resp. 514a-514c"),
        ("Arist. Poet. 1447a10", "Arist. Poet. 1447a10", "Arist. Poet. 1447a10"),
        ("Hamlet III. i. 56", "Hamlet III. i. 56", "Shak. Ham. 3.1.56"),
    ],
)
def test_a_citation_is_found(names, text, span, citation):
    assert found(text, names) == [(span, citation)]


@pytest.mark.parametrize(
    "text",
    [
        "see chap. v. 7",
        "it is 5, 7 or 9",
        "Matt. xxix. 1",
        "Pope John XXIII.",
        "Col. 2 of the table",
        "Mar. 5, 1890",
        "quam NB1: qua DA 3, 4",
        "Sozom. Hist. Eccl. viii. 3",
        "Cl. Rev. xix. 160",
        "Act v. 2",
        "the Psalm, v. 12",
        "Quintil. l. c.",
        "Polybius 1000",
        "Luc. 1, 5",
        "Mark, 12, 14",
        "Serm. on the Mt. i. 9, 25",
        "Marc, i. 1-4",
        "Jonson, Cy.'s Rev. v. 1",
        "Coriolanus Chapter 1",
        "Polybius §§ 9 f.",
        "Tiberius, cc. liii. liv.",
    ],
)
def test_what_is_doubtful_is_left(names, text):
    assert found(text, names) == []


def test_follow_ons_have_their_own_spans(names):
    assert found("Matt. v. 7; vi. 1, 1 John iii. 2; 3 sheep. Mt. 5, 11; 6, 2; v. 9", names) == [
        ("Matt. v. 7", "Matt 5:7"),
        ("vi. 1", "Matt 6:1"),
        ("1 John iii. 2", "1 John 3:2"),
        ("Mt. 5, 11", "Matt 5:11"),
        ("6, 2", "Matt 6:2"),
    ]


def test_the_citations_around_decide_between_namesakes(names):
    doubtful = "Luc. i. 5 | Phil. ii. 9"
    fathers = found("Matt. v. 7 | Gen. i. 1 | Eph. i. 3 | " + doubtful, names)
    classics = found("Liv. i. 1 | Hom. Il. 1.1 | Cic. Off. 1.5 | " + doubtful, names)
    assert [citation for _, citation in fathers[3:]] == ["Luke 1:5", "Phil 2:9"]
    assert [citation for _, citation in classics[3:]] == ["Lucan 1.5"]


def test_follow_ons_of_a_tagged_citation():
    text = "Jes. 41,4; 44,6; 48, 12f.; 1 Kor. 3,4"
    further = follow_ons(text, 9, Mention(("isa",), "41.4"), "bible")
    assert [(text[start:end], each.works, each.place) for start, end, each in further] == [
        ("44,6", ("isa",), "44:6"),
        ("48, 12f", ("isa",), "48:12f"),
    ]
    assert list(follow_ons("; 44,6", 0, Mention(("isa",), "?"), "bible")) == []


PIECES = "Matt. |Verg. Aen. |Pl. Resp. |Jude |1 |John |v|ii|c|l|12|5|3a|b|ff|§|ch. |and |²"


@settings(max_examples=500)
@given(st.lists(st.sampled_from([*PIECES.split("|"), *" .,;:-"]), max_size=16).map("".join))
def test_results_are_in_order_and_parse(names, text):
    done = 0
    for start, end, mention in detect(text, names):
        assert done <= start < end <= len(text)
        assert parse_place(mention.place, names.work(mention.works[0]).style)
        done = end


@pytest.mark.parametrize(
    "text, later",
    [
        ("Cic. Off. 1, 5; ibid. 2, 7", ["Cic. Off. 2.7"]),
        ("Cic. Off. 1, 5: so too, id. ib. 2, 7; 3, 1.", ["Cic. Off. 2.7", "Cic. Off. 3.1"]),
        ("Cic. Off. 1, 5; id. Tusc. 4, 10; ib. 5, 2", ["Cic. Tusc. 4.10", "Cic. Tusc. 5.2"]),
        ("Liv. 1, 5; id. 22, 7", ["Liv. 22.7"]),
        ("Matt. v. 7.\n|\nIbid.\n|\nIbid. vi. 2.", ["Matt 5:7", "Matt 6:2"]),
        ("Cic. Off. 1, 5; id. 2, 7", []),
        ("Verg. A. 6.851; ib. 9", []),
        ("Cic. Off. 1, 5; Smith, Rome; ibid. 2, 7", []),
        ("Cic. Off. 1, 5; Madvig 12; ibid. 2, 7", []),
        ("Cic. Off. 1, 5; ibid. p. 7", []),
    ],
)
def test_ibid_and_id_refer_to_the_citation_just_before(names, text, later):
    assert [citation for _, citation in found(text, names)][1:] == later


def test_a_commentators_title_does_not_hide_the_work(names):
    assert found("Verg. A. 1.1", names) == [("Verg. A. 1.1", "Verg. Aen. 1.1")]
    assert found("Hor. C. 1.1; Aen. 6.33", names)[-1] == ("Aen. 6.33", "Verg. Aen. 6.33")
