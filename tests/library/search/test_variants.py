"""Words that are there, though they are not written as a reader types them."""

import pytest


def test_brackets_and_invisible_characters_do_not_divide_a_word(site):
    written = [
        "Imp[era]tor",
        "imp⟨e⟩r{a}tor",
        "Imp(erator)",
        "impe\u2060ra\u200btor",
        "IMP[ERA]TOR",
    ]
    site.poem(*written, "imp[e]-", "[ra]tor", "dixit[Ecce] verbum[1] ab(hoc loco)", lang="la")
    assert site.places("imperator") == site.places("Imp(erator)") == list("123456")
    assert site.places("Imp[era]tor", exact=1) == ["1", "3"]
    assert site.marked("imperator")[:2] == written[:2]
    assert site.places('"dixit ecce verbum 1 ab hoc"') == ["8"]


def test_a_word_is_found_in_a_script_without_spaces(site):
    site.poem("แมวกินปลาทุกวัน", "เปลาะ", "ຫມາກິນເຂົ້າ", "ខ្ញុំស្រឡាញ់អ្នក", lang="th")
    assert [site.places(word) for word in ("ปลา", "ເຂົ້າ", "ស្រឡាញ់", "រឡាញ់")] == [
        ["1"],
        ["3"],
        ["4"],
        [],
    ]
    assert "".join(site.marked("กิน")) == "กิน"


def test_a_phrase_runs_across_what_interrupts_the_text(site):
    long = "word " * 600
    site.add(
        '<sp><speaker>Ann</speaker><l n="1">wave his <stage>she spreads them</stage> hands</l></sp>'
        f'<sp><speaker>Bob</speaker><l n="2">about and</l><stage>{long}</stage><l n="3">ran</l></sp>'
    )
    assert site.marked('"wave his hands about"') == ["wave", "his", "hands", "about"]
    assert site.places('"and ran"') == site.places('"about ran"~2') == ["2"]
    assert site.places('"spreads them"') == site.places('"his she spreads"') == ["1"]
    assert site.places('"his spreads"') == site.places('"wave hands"') == []


def test_the_sources_spelling_is_found_in_the_editors_place(site):
    def choice(source, editor):
        return f"<choice><orig>{source}</orig><reg>{editor}</reg></choice>"

    site.poem(
        f"send {choice('vss', 'us')} bread",
        f"a gr{choice('ee', 'ie')}f{choice('e', 'f')} here",
        choice("to morrow we goe a way", "tomorrow we go away"),
        "<app><lem>cat</lem><rdg>dog</rdg></app>",
    )
    assert site.marked('"send vss bread"') == ["send", "us", "bread"]
    assert site.api("search", "vss")["results"][0]["snippet"] == "send us bread"
    assert "".join(site.marked("greefe")) == "grieff"
    assert site.places('"we goe"') == site.places("morrow", exact=1) == ["3"]
    assert site.places("dog") == []


@pytest.mark.parametrize(
    ("lang", "spellings", "other"),
    [
        ("grc", ["δήμῳ", "δήμωι"], "δήμωϊ"),
        ("de", ["Mädchen", "Maedchen", "Ma\u0364dchen"], "Meedchen"),
        ("ar", ["الكتاب", "ٱلْكِتَٰبُ", "الکتاب"], "الكاتب"),
        ("sa", ["dharmakṣetre", "धर्मक्षेत्रे", "ধর্মক্ষেত্রে"], "धरमक्षेत्रे"),
    ],
)
def test_a_variant_is_found_unless_the_search_is_exact(site, lang, spellings, other):
    site.poem(*spellings, other, lang=lang)
    assert site.marked(spellings[0]) == spellings
    assert site.places(spellings[0], exact=1) == ["1"]
    assert site.places(spellings[1])[:2] == ["1", "2"]


def test_u_is_v_and_alpha_has_an_adscript_only_in_texts_that_write_so(site):
    site.poem("I haue vs", "a value of vvater", title="Early")
    site.poem("us vs them", "a valve", "a value", title="Late")
    site.poem("τῆι χώραι", lang="grc", title="Stone")
    site.poem("τῇ χώρᾳ", "αἱ χῶραι", lang="grc", title="Book")

    def cited(q):
        return sorted(each["citation"] for each in site.api("search", q)["results"])

    assert cited("valve") == cited("valv*") == ["Early 2", "Late 2"]
    assert cited("us") == ["Early 1", "Late 1"]
    assert site.marked("have OR water") == ["haue", "vvater"]
    assert cited("χώρᾳ") == ["Book 1", "Stone 1"]


def test_latin_letters_that_find_nothing_stand_for_another_alphabet(site):
    site.poem("ἡ ἀγάπη", "ψυχὴ ἁμαρτίας", "ἄγγελος γε", "Жизнь", lang="grc")
    for typed, line in [("agapē", 1), ('"psyche hamartias"', 2), ("psukhe", 2), ("zhizn", 4)]:
        assert site.places(typed) == [str(line)]
    assert site.marked("angelos") == ["ἄγγελος"]
    assert site.places("ne") == []
    site.poem("with mouth agape", title="English")
    assert site.api("search", "agape")["total"] == 1
    assert site.api("search", "agape", romanised=1)["total"] == 2
    assert site.api("search", "agape", lang="grc")["romanised"]
