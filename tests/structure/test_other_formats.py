"""CES, Tanzil and Akoma Ntoso are read and cited as their users cite them."""

from dl.citation.names import Names

CES_CODES = (
    "GEN EXO LEV NUM DEU JOS JDG RUT 1SA 2SA 1KI 2KI 1CH 2CH EZR NEH EST JOB PSA PRO ECC SON ISA JER"
    " LAM EZE DAN HOS JOE AMO OBA JON MIC NAH HAB ZEP HAG ZEC MAL MAT MAR LUK JOH ACT ROM 1CO 2CO GAL"
    " EPH PHI COL 1TH 2TH 1TI 2TI TIT PHM HEB JAM 1PE 2PE 1JO 2JO 3JO JUD REV"
)


def test_each_ces_code_names_its_book():
    names = Names.load()
    for number, code in enumerate(CES_CODES.split(), 1):
        assert names.by_label(code, "ces") == names.by_label(str(number), "number"), code


def test_a_ces_bible(add, text):
    add(
        '<cesDoc><cesHeader/><text><body lang="en"><div id="b.PHI" type="book">'
        '<div id="b.PHI.2" type="chapter"><seg id="b.PHI.2.1" type="verse">one</seg>'
        '<seg id="b.PHI.2.2" type="verse">two</seg></div></div></body></text></cesDoc>'
    )
    assert text("Philippians 2:2") == "two"


def test_tanzil_has_its_words_in_attributes(add, library, text):
    add(
        '<!-- # Translator: A. Roth # ID: en.roth # --><quran><sura index="2">'
        '<aya index="1" text="first &amp; best" bismillah="In the name"/><aya index="2" text="next"/>'
        "</sura></quran>"
    )
    assert text("Quran 2:1") == "first & best"
    assert text("Koran 2") == "In the name\nfirst & best\nnext"
    assert library.passage("Quran 2:1").version == "en-roth"
    assert 'text="next">next</aya>' in library.passage("Quran 2:2").xml


def test_a_law_is_cited_by_its_own_sections_through_its_parts(add, text):
    def provision(name, number, inner):
        return f"<{name}><num>{number}</num>{inner}</{name}>"

    def words(text):
        return f"<content><p>{text}</p></content>"

    quoted = f"<quotedStructure>{provision('section', '2', words('quoted'))}</quotedStructure>"
    first = provision("section", "§ 1.", words(f"Insert <mod>{quoted}</mod>"))
    fares = provision("paragraph", "(a)", words("walker")) + provision(
        "paragraph", "(b)", words("cart")
    )
    second = provision("section", "§ 2.", provision("subsection", "(1)", fares))
    add(
        '<akomaNtoso xmlns="http://docs.oasis-open.org/legaldocml/ns/akn/3.0"><act><meta/>'
        "<preface><p><docTitle>Ferry Act</docTitle></p></preface>"
        f"<body>{provision('part', 'Part I', first)}{provision('part', 'Part II', second)}</body>"
        "</act></akomaNtoso>"
    )
    assert text("Ferry Act 2") == "§ 2.\n(1)\n(a) walker\n(b) cart"
    assert text("Ferry Act s. 2(1)(b)") == "(b) cart"
