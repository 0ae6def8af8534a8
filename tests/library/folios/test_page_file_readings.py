"""What page files, nested surfaces and cameras' tags mean by their specifications."""

from io import BytesIO

import pytest
from PIL import ExifTags, Image

from tests.facsimile.builders import (
    alto,
    image,
    page_xml,
    rectangle,
    spelled,
    surface,
    tei,
    text_line,
)


def string(content, left=None, **attributes):
    box = "" if left is None else f'HPOS="{left}" VPOS="100" WIDTH="90" HEIGHT="60"'
    others = " ".join(f'SUBS_{name.upper()}="{value}"' for name, value in attributes.items())
    return f'<String CONTENT="{content}" {box} {others}/>'


def alto_lines(*lines):
    rows = (
        f'<TextLine HPOS="100" VPOS="{100 * row}" WIDTH="600" HEIGHT="60">{line}</TextLine>'
        for row, line in enumerate(lines, 1)
    )
    return alto(body=f"<TextBlock>{''.join(rows)}</TextBlock>")


def halves(first, second, whole, hyphen='<HYP CONTENT="-"/>'):
    stated = f'SUBS_CONTENT="{whole}"'
    return (
        f'<String CONTENT="{first}" SUBS_TYPE="HypPart1" {stated}/>{hyphen}',
        f'<String CONTENT="{second}" SUBS_TYPE="HypPart2" {stated}/>',
    )


def hyphenated(first, sign, second):
    return f'{string(first)}<HYP CONTENT="{sign}"/>', string(second)


ZUK, KER = halves("Zuk", "ker,", "Zucker")
SUGAR = ZUK, KER + string("ist") + string("teuer")
BROKEN_WORDS = [
    (SUGAR, "Zucker, ist teuer"),
    (halves("(Schif-", "fahrt", "(Schifffahrt", ""), "(Schifffahrt"),
    (halves("well", "known", "well-known"), "well-known"),
    (halves("Mac", "Donald", "MacDonald"), "MacDonald"),
    (halves("prin", "cipio", "principio", string("-")), "principio"),
    (halves("prin", "cipio", "", ""), "principio"),
    *(
        (hyphenated("prin", sign, "cipio"), "principio")
        for sign in ("", "-", "¬", "=", "⸗", "–", "173", "\u00ad")
    ),
    (hyphenated("prin-", "¬", "cipio"), "principio"),
    (hyphenated("PRIN", "-", "CIPIO"), "PRINCIPIO"),
    (hyphenated("Anglo", "-", "Saxon"), "Anglo-\nSaxon"),
    ((string("Auf="), string("klärung")), "Aufklärung"),
    ((string("eton-"), string("-nait de")), "etonnait de"),
    ((string("x ="), string("y")), "x =\ny"),
    ((f"{string('so')}<SP/>{string('ist')}{string(',')}", string("es")), "so ist,\nes"),
    (('<String CONTENT="Dr." SUBS_TYPE="Abbreviation" SUBS_CONTENT="Doctor"/>',), "Doctor"),
]


def test_alto_words_are_read_whole(site):
    site.add({f"{n}.xml": alto_lines(*lines) for n, (lines, _) in enumerate(BROKEN_WORDS, 1)})
    read = [site.library.passage(f"codex {label}").text for label in site.labels()]
    assert read == [text for _, text in BROKEN_WORDS]
    assert "<orig>Zuk</orig>" in site.library.passage("codex 1").xml
    (hit,) = site.json("/api/search", q="Zucker")["results"]
    assert hit["snippet"].endswith("ist teuer")
    for word in ("Aufklärung", "etonnait"):
        assert site.json("/api/search", q=word)["total"] == 1


def test_a_page_number_is_no_part_of_a_broken_word(site):
    first, second = halves("prin", "cipio", "principio", "")
    site.add({"1r.xml": alto_lines(first, string("12"), second)})
    assert site.library.passage("codex 1r").text == "prin\n12\ncipio"


def test_a_drop_capital_begins_its_word(site):
    def page(capital, text, top=100):
        initial = text_line(capital, rectangle(100, 190, 180, 200))
        zone = f'<Coords points="{spelled(rectangle(100, 100, 180, 200))}"/>'
        rest = text_line(text, rectangle(190, top, 700, top + 40))
        first = f'<TextRegion type="drop-capital">{zone}{initial}</TextRegion>'
        return page_xml(body=f"{first}<TextRegion>{rest}</TextRegion>")

    pages = [("A", "ufklärung"), ("E", "N ce temps"), ("I", "was as it was"), ("B", "far", 400)]
    site.add({f"{number}.xml": page(*each) for number, each in enumerate(pages, 1)})
    read = [site.library.passage(f"codex {label}").text for label in site.labels()]
    assert read == ["Aufklärung", "EN ce temps", "I\nwas as it was", "B\nfar"]
    assert site.text("100,100,80,100", "1") == "A"


def test_hocr_gives_only_its_best_readings(site):
    page = """<html><body><div class="ocr_page" title="bbox 0 0 800 600">
      <span class="ocr_dropcap" title="bbox 50 100 95 200"><img alt="T"></span>
      <span class="ocr_line" title="bbox 100 100 700 160"><span class="ocrx_word">he</span>
      <span class="ocrx_word">b<span class="alternatives">
        <ins class="alt">o<span class="alternatives"><ins>a</ins> <del>u</del></span></ins>
        <del class="alt">ea</del>
      </span>t</span>
      <span class="alternatives"><ins><span class="ocrx_word">sails</span></ins>
        <del><span class="ocrx_word">sa</span> <span class="ocrx_word">ils</span></del></span>
      <span class="ocrx_word">on <span class="ocrx_cinfo" id="lstm_choices_1_1_1">
        <span class="ocrx_cinfo" id="choice_1_1_1" title="x_confs 90">o</span></span></span>
      </span></div></body></html>"""
    site.add({"1r.hocr": page})
    assert site.library.passage("codex 1r").text == "The boat sails on"


@pytest.mark.parametrize("is_from_the_left", [True, False])
def test_right_to_left_words_are_read_from_the_right(site, is_from_the_left):
    read = [("בראשית", 600), ("in", 300), ("principio", 400), ("ברא", 200), ("אלהים", 100)]
    words = sorted(read, key=lambda word: word[1]) if is_from_the_left else read
    site.add({"1r.xml": alto_lines("<SP/>".join(string(*word) for word in words))})
    assert site.library.passage("codex 1r").text == "בראשית in principio ברא אלהים"
    assert site.text("600,100,90,60") == "בראשית"


PATCHED = """<zone ulx="400" uly="200" lrx="800" lry="600"><surface ulx="0" uly="0" lrx="100" lry="100">
  <zone xml:id="z1" ulx="0" uly="0" lrx="50" lry="25"/>
  <zone ulx="50" uly="50" lrx="100" lry="100"><surface ulx="10" uly="10" lrx="20" lry="20">
    <zone xml:id="z2" points="10,10 20,10 20,15 10,15"/></surface></zone></surface></zone>"""


def test_a_surface_within_a_zone_has_its_own_coordinates(site):
    text = '<p><pb n="1r" facs="#s1r"/><lb facs="#z1"/>slip <lb facs="#z2"/>on a slip</p>'
    site.add({"codex.xml": tei(text, surface(PATCHED))})
    assert [box for _, _, box in site.lines()] == [[400, 200, 200, 100], [600, 400, 200, 100]]


# How a camera stores an upright picture under each value of the tag
STORED = {
    2: Image.Transpose.FLIP_LEFT_RIGHT,
    3: Image.Transpose.ROTATE_180,
    4: Image.Transpose.FLIP_TOP_BOTTOM,
    5: Image.Transpose.TRANSPOSE,
    6: Image.Transpose.ROTATE_90,
    7: Image.Transpose.TRANSVERSE,
    8: Image.Transpose.ROTATE_270,
}


@pytest.mark.parametrize("kind, size", [("jpeg", (80, 60)), ("png", (60, 60)), ("tiff", (80, 60))])
def test_every_exif_orientation_is_served_upright(site, kind, size):
    upright = Image.open(BytesIO(image(size)))
    upright.paste("black", (0, 0, 20, 10))
    files = {}
    for orientation in range(1, 9):
        exif = Image.Exif()
        exif[ExifTags.Base.Orientation] = orientation
        stored = upright.transpose(STORED[orientation]) if orientation > 1 else upright
        stored.save(output := BytesIO(), kind, exif=exif)
        files[f"{orientation}.{kind}"] = output.getvalue()
        files[f"{orientation}.xml"] = alto(name=f"{orientation}.{kind}")
    site.add(files)
    for label in site.labels():
        url = site.region("0,0,80,60", label)["image"]
        served = Image.open(BytesIO(site.client.get(url).data)).convert("L")
        assert (served.size, served.getpixel((15, 5)) < 50) == (size, True), label


def test_page_and_hocr_words_listed_from_the_left_are_read_from_the_right(site):
    words = [("ברא", 100), ("בראשית", 400)]
    page_words = "".join(
        f'<Word><Coords points="{spelled(rectangle(x, 100, x + 200, 160))}"/>'
        f"<TextEquiv><Unicode>{text}</Unicode></TextEquiv></Word>"
        for text, x in words
    )
    line = text_line("", rectangle(100, 100, 700, 160), page_words)
    spans = "".join(
        f'<span class="ocrx_word" title="bbox {x} 100 {x + 200} 160">{text}</span>'
        for text, x in words
    )
    hocr = f'<html><div class="ocr_page"><span class="ocr_line">{spans}</span></div></html>'
    site.add({"a/1r.xml": page_xml(body=f"<TextRegion>{line}</TextRegion>"), "b/1r.hocr": hocr})
    assert [site.text("0,0,800,600", version=name) for name in "ab"] == ["בראשית ברא"] * 2
