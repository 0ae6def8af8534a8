import pytest

from tests.facsimile.builders import LINES, image, rectangle, spelled, surface, tei, zones

ONE, TWO = (text for text, _ in LINES)
EXPECTED = [("1", ONE, [100, 100, 600, 60]), ("2", TWO, [100, 200, 600, 60])]
BOXES = (
    '<zone xml:id="z1" ulx="100" uly="100" lrx="700" lry="160"/>'
    '<zone xml:id="z2" ulx="100.0" uly="200" lrx="700" lry="260"/>'
)
HOLDING = "".join(f'<zone points="{spelled(p)}"><line>{text}</line></zone>' for text, p in LINES)
SOURCE = f"<sourceDoc>{surface(HOLDING)}</sourceDoc>"
BREAKS = f'<p><lb facs="#z1"/>{ONE}\n<lb facs="#z2"/>{TWO}</p>'
FORMS = {
    "breaks": tei(f'<pb n="1r" facs="#s1r"/>{BREAKS}'),
    "no page break": tei(BREAKS, surface(BOXES)),
    "page break to a file": tei(f'<pb facs="1r.png"/>{BREAKS}'),
    "media fragments": tei(
        '<pb facs="1r.png"/>'
        + BREAKS.replace("#z1", "1r.png#xywh=100,100,600,60").replace(
            "#z2", "1r.png#xywh=pixel:100,200,600,60"
        ),
        "",
    ),
    "division": tei(f'<div facs="#s1r"><pb n="1r"/>{BREAKS}</div>'),
    "lines": tei(f'<l corresp="z1">{ONE}</l><l corresp="#z2">{TWO}</l>'),
    "blocks": tei(f'<head facs="#z1">{ONE}</head><ab facs="#z2">{TWO}</ab>'),
    "zones that point": tei(
        f'<p><lb xml:id="a"/>{ONE} <lb xml:id="b"/>{TWO}</p>',
        surface(BOXES.replace('xml:id="z1"', 'start="#a"').replace('xml:id="z2"', 'corresp="#b"')),
    ),
    "sourceDoc": tei(None, "", SOURCE),
    "sourceDoc and an empty text": tei("<p/>", "", SOURCE),
    "sourceDoc on a facsimile": tei(
        None, surface(""), f'<sourceDoc><surface facs="#s1r">{HOLDING}</surface></sourceDoc>'
    ),
    "text in zones": tei(None, "", SOURCE.replace("<line>", "").replace("</line>", " ")),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_way_to_link_gives_the_same_folio(site, form):
    site.add({"codex.xml": FORMS[form], "1r.png": image()})
    assert (site.lines(), site.warnings) == (EXPECTED, "")
    assert site.library.passage("Codex 1r.2").text == TWO
    assert site.region("100,200,600,60")["citation"] == "Codex 1r.2"


@pytest.mark.parametrize(
    "stated, label",
    [
        ("fol. 38 v", "38v"),
        ("[12]", "12"),
        ("12bis", "12bis"),
        ("Ir", "Ir"),
        ("A ii", "A ii"),
        ("iv", "iv"),
    ],
)
def test_the_citation_of_a_box_leads_back_to_it(site, stated, label):
    site.add({"codex.xml": tei(f'<pb n="{stated}" facs="#s1r"/>{BREAKS}')})
    assert site.labels() == [label]
    found = site.region("0,0,800,600", stated)
    assert site.library.passage(found["citation"]).text == f"{ONE}\n{TWO}"
    assert site.client.get(found["url"]).status_code == 200


def test_a_text_keeps_its_own_numbering(site):
    body = f"""<pb n="1r" facs="#s1r"/><div type="poem" n="7"><l n="1"><lb facs="#z1"/>in principio</l>
      <l n="2">erat <lb facs="#z2"/>{TWO}</l></div>"""
    site.add({"codex.xml": tei(body)})
    assert site.library.passage("Codex 7.2").text.split() == ["erat", *TWO.split()]
    assert site.lines() == EXPECTED
    regions = site.json("/api/zones", q="Codex 7.2")["regions"]
    assert [(each["line"], each["text"]) for each in regions] == [("1", "erat"), ("2", TWO)]


def test_one_reading_is_placed_and_a_note_has_its_own_zone(site):
    margin = f'<zone xml:id="m" points="{spelled(rectangle(10, 100, 90, 160))}"/>'
    body = """<p><lb facs="#z1"/>in <choice> <abbr>pnc.</abbr> <expan>principio</expan> </choice>
      <note facs="#m">nota</note><note>an editor's</note> erat</p>"""
    site.add({"codex.xml": tei(body, surface(zones() + margin))})
    assert site.lines() == [EXPECTED[0], (None, "nota", [10, 100, 80, 60])]
    assert site.region("10,100,20,20")["citation"] == "Codex 1r"


def test_an_addition_in_the_margin_leaves_its_line_whole(site):
    margin = f'<zone xml:id="m" points="{spelled(rectangle(720, 100, 790, 160))}"/>'
    body = '<p><lb facs="#z1"/>aaa <add facs="#m">additum</add> bbb</p>'
    site.add({"codex.xml": tei(body, surface(zones() + margin))})
    assert [site.text(f"{x},100,{w},9") for x, w in ((100, 299), (401, 299), (720, 70))] == [
        "aaa",
        "bbb",
        "additum",
    ]


def test_lines_without_zones_share_their_region(site):
    region = f'<zone xml:id="r" points="{spelled(rectangle(100, 100, 700, 400))}"/>'
    site.add({"codex.xml": tei('<p facs="#r">one<lb/>two<lb/>three<lb/></p>', surface(region))})
    found = site.region("100,210,600,50")
    assert (found["text"], found["citation"], found["estimated"]) == ("two", "Codex 1r.2", True)


def test_a_paragraph_flows_through_its_zone(site):
    region = f'<zone xml:id="r" points="{spelled(rectangle(100, 100, 700, 400))}"/>'
    body = f'<p facs="#r">alpha {"et cetera " * 30} omega</p>'
    site.add({"codex.xml": tei(body, surface(region))})
    assert site.text("100,100,90,10").startswith("alpha")
    assert site.text("100,100,600,150").count("omega") == 0
    assert site.text("600,390,100,10").endswith("omega")


def test_a_bare_baseline_gets_the_room_above_it(site):
    path = '<path xml:id="b" points="100,150 700,150"/>'
    site.add({"codex.xml": tei(f'<p><lb facs="#b"/>{ONE}</p>', surface(path))})
    assert (site.text("100,120,600,5"), site.text("100,220,600,5")) == (ONE, "")


def test_pages_that_name_only_their_images(site):
    body = '<p><pb n="1r" facs="a.png"/>one <pb n="1v" facs="b.png"/>two</p>'
    site.add({"codex.xml": tei(body, ""), "a.png": image(), "b.png": image((80, 60))})
    assert (site.labels(), site.folio("b")["width"]) == (["1r", "1v"], 80)
    assert site.library.passage("Codex 1v").text == "two"
    assert site.client.get("/api/crop?q=Codex 1v").status_code == 200


def test_a_link_to_nothing_is_reported(site):
    site.add({"codex.xml": tei(BREAKS.replace("#z2", "#z9")), "1r.png": image()})
    assert "#z9" in site.warnings
    assert site.lines() == [EXPECTED[0], ("2", TWO, None)]


def test_a_line_linked_to_another_folio_is_reported(site):
    body = '<p><pb facs="#s1r"/><lb facs="#z1"/>one <lb facs="#y1"/>stray <lb facs="#z2"/>two</p>'
    site.add({"codex.xml": tei(body, surface() + surface(zones(prefix="y"), "9v"))})
    assert "text on folio 1r is linked to a zone on folio 9v" in site.warnings
    assert site.library.passage("Codex 1r.2").text == "two"


def test_zones_that_nothing_links_to_are_reported(site):
    site.add({"codex.xml": tei("<p>one</p><p>two</p>")})
    assert "none of its text is linked" in site.warnings
    assert site.library.passage("Codex 2").text == "two"
    assert site.client.get("/api/folios?version=codex").status_code == 404


def test_the_last_line_does_not_swallow_unlinked_text(site):
    site.add({"codex.xml": tei(BREAKS + f"<p>{'unlinked ' * 99}</p>")})
    assert site.lines() == EXPECTED
    assert site.library.passage("Codex 1r.2").text == TWO


TRANSCRIPTION = f'<text><body><cb><l id="l1">{ONE}</l><l id="l2">{TWO}</l></cb></body></text>'
POINTERS = """<ptrGrp>
  <xptr id="xp1" type="rect" doc="1r.gif" from="space (3d) (0 100 700) (0 100 160)"/>
  <xptr id="xp2" type="line" doc="1r.gif" from="space (3d) (0 700 100) (20 400 200)"/></ptrGrp>
  <correspGrp><corresp targets="l1 xp1"/><corresp source="l2" target="xp2"/></correspGrp>"""
APART = {"codex.xml": TRANSCRIPTION, "codex-map.xml": f"<map>{POINTERS}</map>"}


@pytest.mark.parametrize(
    "files, only",
    [
        (APART | {"other.xml": tei('<l id="l1">other</l>', "").replace("Codex", "Other")}, None),
        (APART, "codex-map.xml"),
        ({"codex.xml": TRANSCRIPTION.replace("</body>", f"{POINTERS}</body>")}, None),
    ],
)
def test_the_papers_mapping_file(site, files, only):
    assert not site.add(files | {"1r.gif": image(format="GIF")}, only).refused
    assert site.lines()[0] == EXPECTED[0]
    # The trace slants, and was drawn from its right end. Its box's other corners are empty.
    assert [site.text(f"{x},{y},4,4") for x, y in ((102, 200), (690, 395), (690, 200))] == [
        "u",
        "m",
        "",
    ]
    exported = site.client.get("/api/coupling?version=codex&format=mapping").text
    assert 'type="rect" from="space (3d) (0 100 700) (0 100 160)"' in exported
    assert 'type="line" from="space (3d) (0 100 700) (20 200 400)"' in exported


def test_a_mapping_file_without_its_transcription_is_refused(site):
    (refused,) = site.add({"codex-map.xml": APART["codex-map.xml"]}).refused
    assert "no transcription" in refused.reason
