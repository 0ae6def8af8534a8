"""Spellings, elision, broken words and highlighting."""

ELISIONS = "\u0027\u2019\u02bc\u1fbd\u1fbf\u0313"


SPELLINGS = [
    ("grc", ["λ\u03ccγος", "λ\u1f79γος", "λο\u0301γος", "λογοσ", "ΛΟΓΟΣ", "λόγοϲ"]),
    ("grc", ["τῷ", "τω\u0342\u0345", "τω"]),
    ("la", ["iuvenis", "juvenis", "iuuenis", "IVVENIS", "juveniſ", "iŭvĕnĭs"]),
    ("la", ["cælum", "caelum", "CÆLUM"]),
    ("en", ["ﬁrſt", "first", "ﬁrﬅ"]),
    ("he", ["שָׁלוֹם", "שלום"]),
]


def test_each_spelling_finds_all_and_is_shown_as_written(site):
    for at, (lang, spellings) in enumerate(SPELLINGS):
        site.poem(*spellings, lang=lang, title=f"Text {at}")
        for spelling in spellings:
            results = site.api("search", spelling, order="text")["results"]
            assert [result["snippet"] for result in results] == spellings
        assert site.marked(spellings[0]) == spellings


def test_u_and_v_stay_apart_in_english(site):
    site.poem("us", "vs", "<foreign xml:lang='la'>jam</foreign>", "jam")
    assert (site.places("us"), site.places("iam"), site.places("jam")) == (["1"], ["3"], ["3", "4"])


def test_case_and_accents_count_on_request(site):
    site.poem("τις", "τίς", "τὶς", "Τίς", "τ\u1f77ς", lang="grc")
    assert site.places("τίς", exact=1) == ["2", "3", "5"]
    assert site.places("Τ*", exact=1) == ["4"]
    assert site.marked("τις", exact=1) == ["τις"]


def test_every_mark_of_elision_is_one_word_found_and_analysed_alike(site):
    site.poem(*(f"ἀλλ{mark} ἐγώ δι{mark} οὗ" for mark in ELISIONS), lang="grc")
    for mark in ELISIONS:
        assert len(site.places(f'"ἀλλ{mark} ἐγώ δι{mark}"', exact=1)) == len(ELISIONS)
        word = site.api("word", f"ἀλλ{mark}")
        assert (word["word"], word["frequency"]) == ("ἀλλ’", len(ELISIONS))
        assert [lemma["lemma"] for lemma in word["lemmas"]] == ["ἀλλά"]
    assert len(site.places("lemma:διά")) == len(ELISIONS)
    assert site.marked("ἀλλ") == [f"ἀλλ{mark}" for mark in ELISIONS]


def test_an_english_apostrophe_parts_words_however_it_is_written(site):
    site.poem(*(f"the king{mark}s men" for mark in ELISIONS[:5]), "the king is")
    assert (len(site.places("king’s")), len(site.places("king"))) == (5, 6)


BROKEN = [
    ('<l n="1">an exam\n<lb break="no"/>ple here</l>', ["exam", "ple"]),
    ('<l n="1">an exam-<lb/>ple here</l>', ["exam", "ple"]),
    ('<l n="1">an exam¬\n<lb/>ple here</l>', ["exam", "ple"]),
    ('<l n="1">an exam-\n<pb n="2"/><fw>Head</fw>ple here</l>', ["exam", "ple"]),
    ('<l n="1">an exam<pc>-</pc><lb/>ple here</l>', ["exam", "ple"]),
    ('<l n="1">an exam-</l><l n="2">ple here</l>', ["exam-", "ple"]),
    ('<l n="1">an exam¬</l>\n<l n="2">ple here</l>', ["exam¬", "ple"]),
    ('<l n="1">an exam⸗</l><l n="2">ple here</l>', ["exam⸗", "ple"]),
    ('<l n="1">an exam</l><l n="2">-ple here</l>', ["exam", "-ple"]),
    ('<l n="1">an ex<del>x</del>am<note>so</note>ple here</l>', ["ex", "am", "ple"]),
]


def test_a_broken_word_is_found_whole_and_marked_in_each_half(site):
    for at, (body, halves) in enumerate(BROKEN):
        version = site.add(body, title=f"Text {at}")
        assert site.api("search", '"an example here"', version=version)["total"] == 1, body
        assert site.marked("example", version=version) == halves, body
    assert site.api("search", "ple")["total"] == 0


def test_a_verse_with_a_broken_word_is_still_one_line_a_line(site):
    site.poem("an exam-", "ple")
    assert site.library.passage("Sample").text == "an exam-\nple"


def test_exactly_the_matching_words_are_marked_in_a_larger_chunk(site):
    site.poem("Arma bellum gerunt", "bella, belli bellator", "gerunt bellum", "arma", lang="la")
    assert site.marked("lemma:bellum") == ["bellum", "bella", "belli", "bellum"]
    assert site.marked('"bellum gerunt"') == ["bellum", "gerunt"]
    assert site.marked("arma AND gerunt") == ["Arma", "gerunt"]
    assert site.marked("gerunt NOT arma") == ["gerunt"]


def test_a_hit_in_beta_code_is_marked_as_greek(site):
    site.poem(
        "mh=nin a)/eide, qea/, *phlhi+a/dew *)axilh=os", "(ou)lome/nhn) a)ll' e)gw/", lang="grc"
    )
    assert site.marked("ἄειδε OR Ἀχιλῆος OR θεα OR ἀλλ") == ["ἄειδε", "θεά", "Ἀχιλῆος", "ἀλλ’"]


def test_a_phrase_that_runs_over_a_pages_end_is_marked_on_both_pages(site):
    filler = "word " * 500
    version = site.add(
        f'<div type="chapter" n="1"><l n="1">{filler}</l><l n="2">so ends</l></div>'
        f'<div type="chapter" n="2"><l n="1">the tale</l><l n="2">ends {filler}</l></div>'
    )
    for chapter, words in (("1", ["ends"]), ("2", ["the"])):
        page = site.page("/read", q=f"Sample {chapter}", version=version, hit='"ends the"')
        assert [mark.text for mark in page.find_class("hit")] == words


def test_greek_capitals_are_found_by_their_lemma(site):
    site.poem("ΛΟΓΟΣ", "ΛΟΓΟΥ", "λόγου", "λόγος", "ΛΟΧΟΣ", lang="grc")
    assert site.places("lemma:λόγος") == ["1", "2", "3", "4"]
    assert [each["lemma"] for each in site.api("word", "ΛΟΓΟΥ")["lemmas"]] == ["λόγος"]


def test_other_spellings_of_or_and_of_the_language_are_not_passed_over(site):
    site.poem("arma", "cano", "arma cano", lang="la")
    site.poem("arma", title="English")
    for query in ("lang:la (arma | cano)", "(arma || cano) LANG:latin"):
        assert site.places(query) == ["1", "2", "3"]
