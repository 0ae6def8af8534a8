"""Exports as ALTO and PAGE, and the record that every export carries."""

import zipfile
from io import BytesIO

import pytest
from lxml import etree
from PIL import Image

from dl.web.app import create_app
from tests.facsimile.builders import LINES, alto, hocr, image, rectangle, spelled, surface, tei

ZONES = f"""<zone xml:id="left" type="MainZone#1" points="{spelled(rectangle(40, 40, 400, 400))}">
    <zone xml:id="z1" type="HeadingLine" points="50,50 390,60 390,110 50,100">
      <path points="50,90 390,100"/>
      <zone xml:id="w1" points="50,50 150,55 150,100 50,100"/>
      <zone xml:id="g1" points="{spelled(rectangle(200, 60, 240, 100))}"/>
      <zone xml:id="g2" points="{spelled(rectangle(240, 60, 300, 100))}"/></zone>
    <zone xml:id="z2" points="{spelled(rectangle(50, 150, 390, 200))}"/></zone>
  <zone type="marginalia" points="{spelled(rectangle(0, 450, 200, 550))}">
    <zone xml:id="z3" points="{spelled(rectangle(10, 460, 190, 500))}"/></zone>
  <zone type="paragraph" points="{spelled(rectangle(410, 40, 790, 400))}">
    <zone xml:id="z4" points="{spelled(rectangle(420, 50, 780, 100))}"/>
    <zone xml:id="z5" points="{spelled(rectangle(420, 150, 780, 200))}"/></zone>"""
TEXT = """<p><pb n="ii" facs="#s9"/>
  <lb n="5" facs="#z1"/><w facs="#w1">in</w>, <c facs="#g1">o\u0303</c><c facs="#g2">n</c> &lt;&amp;
  <lb facs="#z2"/>prin<note><lb facs="#z3"/>nota</note><lb n="6a" break="no" facs="#z4"/>cipio
  <lb facs="#z5"/>
  <lb/>nowhere
  <pb n="i" facs="#s1"/></p>"""
CODEX = {
    "codex.xml": tei(TEXT, surface(ZONES, "9") + surface("", "1")),
    "9.png": image(),
    "1.png": image(mode="L"),
}
RECORD = {"title": "Harbour <Book>", "editor": "A -- B & C", "licence": "CC BY 4.0"}


def seen(site, version):
    folios = [site.folio(label, version) for label in site.labels(version)]
    return [(each["folio"], each["images"][0]["id"], without_offsets(each)) for each in folios]


def without_offsets(folio):
    return [
        (line["line"], line["text"], line["outline"], [word["outlines"] for word in line["words"]])
        for line in folio["lines"]
    ]


@pytest.mark.parametrize("form", ["alto", "page"])
def test_page_files_are_read_back_as_the_same_lines(site, site_of, run, tmp_path, form):
    site.add(CODEX)
    folder = tmp_path / "copy"
    assert run("folios", "export", "codex", folder, "--format", form).exit_code == 0
    copy = site_of(folder)
    assert (copy.report.refused, copy.report.warnings) == ([], [])
    assert seen(copy, "copy") == seen(site, "codex")
    assert "principio" in copy.library.passage("copy ii").text

    page = etree.parse(folder / form / "0001_9.xml")
    if form == "alto":
        tags = {tag.get("ID"): tag.get("LABEL") for tag in page.iter("{*}OtherTag")}
        kinds = [tags.get(block.get("TAGREFS")) for block in page.iter("{*}TextBlock")]
        assert kinds == ["MainZone#1", "marginalia", "paragraph", None]
        assert page.find(".//{*}TextLine").get("BASELINE") == "50 90 390 100"
    else:
        regions = page.findall(".//{*}TextRegion")
        order = [each.get("regionRef") for each in page.iter("{*}RegionRefIndexed")]
        assert order == [region.get("id") for region in regions]
        assert [region.get("type") for region in regions] == [None, "marginalia", "paragraph", None]
        assert regions[0].find("{*}Coords").get("points") == "40,40 400,40 400,400 40,400"
        assert page.find(".//{*}Baseline").get("points") == "50,90 390,100"

    mets = etree.parse(folder / "mets.xml")
    paths = {file.get("ID"): file[0].values()[-1] for file in mets.iter("{*}file")}
    assert [paths[pointer.get("FILEID")] for pointer in mets.iter("{*}fptr")] == [
        *("9.png", f"{form}/0001_9.xml"),
        *("1.png", f"{form}/0002_1.xml"),
    ]


def test_each_page_of_a_tiff_becomes_an_image_named_like_its_page_file(site, run, tmp_path):
    scans = image(format="TIFF", save_all=True, append_images=[Image.new("RGB", (400, 300))])
    site.add({"book.hocr": hocr(LINES, LINES, name="book.tif"), "book.tif": scans})
    run("folios", "export", "codex", tmp_path / "copy", "--format", "page")
    page = etree.parse(tmp_path / "copy/page/book-2.xml").find("{*}Page")
    assert Image.open(tmp_path / "copy" / page.get("imageFilename")).size == (400, 300)


def test_every_download_has_the_record_and_a_name_of_its_own(site, run, credential, tmp_path):
    site.add({"1r.xml": alto(), "1r.png": image()})
    for name, value in RECORD.items():
        assert run("catalog", "set", "version:codex", name, value).exit_code == 0
    api = create_app(tmp_path / "library").test_client()
    api.environ_base["HTTP_AUTHORIZATION"] = f"Bearer {credential}"
    names = []
    for form in ("tei", "xptr", "alto", "page"):
        response = api.get(f"/api/desk/editions/codex/archive?format={form}")
        assert response.status_code == 200, response.text
        names.append(response.headers["Content-Disposition"].partition("=")[2])
        archive = zipfile.ZipFile(BytesIO(response.data))
        for name in set(archive.namelist()) - {"1r.png"}:
            root = etree.fromstring(archive.read(name))
            text = " ".join(node.text or "" for node in root.iter()).replace("- -", "--")
            assert all(value in text for value in RECORD.values()), name
    assert names == ["codex.zip", "codex-xptr.zip", "codex-alto.zip", "codex-page.zip"]
    assert api.get("/api/desk/editions/codex/archive?format=pdf").status_code == 400
    assert (
        '"codex.xml"'
        in site.client.get("/api/coupling?version=codex").headers["Content-Disposition"]
    )
