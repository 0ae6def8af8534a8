import pytest
from PIL import Image

from dl.facsimile.labels import folio_labels, line_labels
from tests.facsimile.builders import (
    LINES,
    alto,
    hocr,
    image,
    page_xml,
    rectangle,
    spelled,
    text_line,
)

EXPECTED = [("1", LINES[0][0], [100, 100, 600, 60]), ("2", LINES[1][0], [100, 200, 600, 60])]


def one_line(text):
    return [(text, LINES[0][1])]


@pytest.mark.parametrize(
    "name, content",
    [
        ("1r.xml", alto()),
        ("1r.xml", alto(joint=",")),
        ("1r.xml", alto(unit="mm10", scale=254 / 300)),
        ("1r.xml", alto(unit="inch1200", scale=4)),
        ("1r.xml", alto(unit="inch1200", scale=6, sized=False)),
        ("1r.xml", alto(scale=2.5)),
        ("1r.xml", alto(sized=False, name="")),
        ("1r.alto", alto().encode("utf-16")),
        ("1r.xml", page_xml()),
        ("1r.xml", page_xml(joint=" ")),
        ("1r.hocr", hocr()),
        ("1r.html", hocr()),
    ],
    ids=lambda value: str(len(value)),
)
def test_every_form_gives_the_same_zones(site, name, content):
    site.add({name: content, "1r.tif": image(format="TIFF", dpi=(200, 200))})
    assert site.lines() == EXPECTED
    assert site.warnings == ""
    assert site.library.passage("codex 1r.2").text == "uerbum et uerbum"


def test_a_unit_without_a_size_or_a_resolution_is_reported(site):
    site.add({"1r.xml": alto(unit="inch1200", scale=4, sized=False), "1r.png": image()})
    assert "300 dpi is assumed" in site.warnings
    assert site.lines() == EXPECTED


def test_an_unknown_unit_is_refused(site):
    (refused,) = site.add({"1r.xml": alto(unit="cubit")}).refused
    assert "1r.xml: the MeasurementUnit 'cubit'" in refused.reason


def test_a_folder_is_one_version_in_natural_order(site):
    names = ["ms_f10r", "ms_f2v", "ms_f2r", "ms_f038v"]
    files = {f"{name}.xml": alto(one_line(name), f"scan-{name}.jpg") for name in names}
    report = site.add(files | {"mets.xml": '<mets xmlns="http://www.loc.gov/METS/"/>'})
    assert ([version for _, version in report.added], report.refused) == (["codex"], [])
    assert site.labels() == ["2r", "2v", "10r", "38v"]
    assert site.library.passage("codex f. 38v.1").text == "ms_f038v"
    for name in ("38v", "038V", "ms_f038v", "scan-ms_f038v"):
        assert site.text("0,0,800,600", name) == "ms_f038v"


def test_images_that_are_named_with_their_pages_are_not_refused(site, write):
    paths = [write("codex/1r.xml", alto()), write("codex/1r.png", image())]
    report = site.library.add(*paths, write("codex/uv/1r.png", image()).parent)
    assert (len(report.added), report.refused) == (1, [])
    assert "transcription" in site.library.add(paths[1]).refused[0].reason


def test_pages_whose_numbers_repeat_are_cited_by_their_names(site):
    site.add({"vol-a_1.xml": alto(), "vol-b_1.xml": alto()})
    found = site.region("0,0,800,600", "vol-b_1")
    assert site.library.passage(found["citation"]).text == found["text"]


def test_a_page_alone_is_a_version(site):
    report = site.add({"f7.xml": alto(), "f8.xml": alto()}, only="f7.xml")
    assert [version for _, version in report.added] == ["f7"]
    assert site.labels("f7") == ["7"]


def test_adding_again_follows_the_folder_and_loses_nothing(site):
    site.add({f"{n}.xml": alto(one_line(f"page {n}")) for n in (1, 2, 3)})
    assert len(site.add({}).unchanged) == 1
    site.add({"1.xml": alto(one_line("corrected"))}, only="1.xml")
    assert (site.labels(), site.text("0,0,800,600", "1")) == (["1", "2", "3"], "corrected")

    (refused,) = site.add({"2.xml": alto()[:-20]}).refused
    assert refused.path.endswith("2.xml") and "stays as it was" in refused.reason
    assert site.text("0,0,800,600", "2") == "page 2"

    site._write("codex/1.xml", "").unlink()
    site.add({"2.xml": alto(one_line("mended"))})
    assert (site.library.versions(), site.labels()) == (["codex"], ["2", "3"])


def test_a_broken_page_is_refused_and_the_others_are_added(site):
    files = {"1.xml": alto()[:-20], "2.xml": alto()}
    for _ in range(2):
        (refused,) = site.add(files).refused
        assert refused.path.endswith("1.xml") and "line" in refused.reason
        assert site.labels() == ["2"]


@pytest.mark.parametrize("points", ["100,100 700", "100,100 700,abc 5,5", "1e99,0 1,1 2,2"])
def test_bad_points_cost_their_zone_and_not_the_text(site, points):
    site.add({"1r.xml": page_xml().replace(spelled(LINES[0][1]), points), "1r.png": image()})
    assert "1r.xml, line 3" in site.warnings and "left out" in site.warnings
    assert site.lines() == [("1", LINES[0][0], None), EXPECTED[1]]


def test_page_follows_its_reading_order(site):
    order = """<ReadingOrder><OrderedGroup><RegionRefIndexed index="10" regionRef="a"/>
      <OrderedGroupIndexed index="2"><RegionRefIndexed index="1" regionRef="b"/>
      <RegionRefIndexed index="0" regionRef="table"/></OrderedGroupIndexed>
      </OrderedGroup></ReadingOrder>"""
    lines = {n: text_line(n, LINES[0][1]) for n in ("unlisted", "a", "cell")}
    swapped = (
        text_line(f"b{n}", LINES[0][1], attributes=f'custom="readingOrder {{index:{n};}}"')
        for n in (1, 0)
    )
    body = f"""{order}<TextRegion id="x">{lines["unlisted"]}</TextRegion>
      <TextRegion id="a">{lines["a"]}</TextRegion><TextRegion id="b">{"".join(swapped)}</TextRegion>
      <TableRegion id="table"><TableCell>{lines["cell"]}</TableCell></TableRegion>"""
    site.add({"1r.xml": page_xml(body=body)})
    assert [text for _, text, _ in site.lines()] == ["cell", "b0", "b1", "a", "unlisted"]


def test_page_with_old_points_several_readings_and_a_region_without_lines(site):
    corners = "".join(f'<Point x="{x}" y="{y}"/>' for x, y in rectangle(100, 100, 700, 300))
    body = f"""<TextRegion><Coords>{corners}</Coords>
      <TextEquiv index="2"><Unicode>wrong</Unicode></TextEquiv>
      <TextEquiv index="1"><Unicode>upper\nlower</Unicode></TextEquiv></TextRegion>"""
    site.add({"1r.xml": page_xml(body=body)})
    assert site.lines() == [
        ("1", "upper", [100, 100, 600, 100]),
        ("2", "lower", [100, 200, 600, 100]),
    ]


def test_a_corrected_line_keeps_the_outlines_of_its_words(site):
    words = "".join(
        f'<Word><Coords points="{spelled(rectangle(x, 100, x + 100, 160))}"/>'
        f"<TextEquiv><Unicode>{text}</Unicode></TextEquiv></Word>"
        for text, x in (("im", 100), ("erat", 600))
    )
    line = text_line("in principio erat", LINES[0][1], words)
    site.add({"1r.xml": page_xml(body=f"<TextRegion>{line}</TextRegion>")})
    assert site.text("600,100,100,60") == "erat"
    assert site.text("0,0,800,600") == "in principio erat"


def test_alto_words_glyphs_hyphens_and_chained_blocks(site):
    def box(x, width, y=100):
        return f'HPOS="{x}" VPOS="{y}" WIDTH="{width}" HEIGHT="60"'

    body = f"""<TextBlock ID="b"><TextLine {box(100, 200, 200)}><String CONTENT="cipio"/></TextLine>
      </TextBlock><TextBlock ID="a" IDNEXT="b"><TextLine {box(100, 600)} BASELINE="150">
      <String CONTENT="in" {box(100, 100)}><Glyph CONTENT="i" {box(100, 80)}/>
      <Glyph CONTENT="n" {box("180,0", 20)}/></String><SP/><String CONTENT="prin" {box(500, 150)}/>
      <HYP CONTENT="-"/></TextLine></TextBlock>"""
    site.add({"1r.xml": alto(body=body)})
    assert site.library.passage("codex 1r").text == "in principio"
    shown = site.folio()["lines"][0]["words"][0]["outlines"]
    assert shown == [[[100, 100], [200, 100], [200, 160], [100, 160]]]
    glyph, word = site.region("170,110,5,5"), site.region("500,110,150,5")
    assert (glyph["text"], glyph["estimated"]) == ("i", False)
    assert (word["text"], word["estimated"]) == ("prin", True)
    assert (site.text("300,110,100,5"), site.text("660,110,5,5")) == ("", "-")


def test_a_word_broken_over_two_pages_is_read_whole(site):
    site.add({"1r.xml": alto(one_line("in prin¬")), "1v.xml": alto(one_line("cipio erat"))})
    assert site.library.passage("codex 1r-1v").text == "in principio erat"


def test_hocr_of_several_pages_in_one_tiff(site):
    second = Image.new("RGB", (400, 300))
    scans = image(format="TIFF", save_all=True, append_images=[second])
    site.add({"book.hocr": hocr(LINES, one_line("finis"), name="book.tif"), "book.tif": scans})
    assert site.labels() == ["1", "2"]
    assert site.lines("2") == [("1", "finis", [50, 50, 300, 30])]


def test_hocr_that_is_cut_short_is_refused(site):
    (refused,) = site.add({"1r.hocr": hocr()[:-60]}).refused
    assert "cut short" in refused.reason


def test_text_that_runs_leftwards_and_downwards(site):
    lines = [("בראשית ברא אלהים", LINES[0][1]), ("天地玄黄", rectangle(10, 200, 60, 400))]
    site.add({"1r.xml": page_xml(lines)})
    assert (site.text("690,110,5,5"), site.text("20,390,5,5")) == ("ב", "黄")


def test_an_accent_goes_with_its_letter(site):
    site.add({"1r.xml": page_xml(one_line("ao\u0303n"))})
    assert site.text("400,110,1,1") == "o\u0303"


def test_labels():
    assert folio_labels(["", ""], ["a-1", "b-1"]) == ["a_1", "b_1"]
    assert folio_labels(["", ""], ["front cover", "ms3_012a"]) == ["front_cover", "12a"]
    assert folio_labels(["iv", "", ""], ["x", "0007 recto", "0007_verso"]) == ["iv", "7r", "7v"]
    assert line_labels(["", "", "", "", "5", "5a", ""]) == ["1", "2", "3", "4", "5", "5a", "6"]
    assert line_labels(["N001", "N002", "N001"]) == ["1", "2", "3"]
