import io
import re

import pytest
from lxml import html

from dl.render.accent import _contrast, accent_css
from dl.support.shipped import TEMPLATES
from tests.documents import lines, osis, tei


def page(client, address):
    response = client.get(address)
    assert response.status_code == 200
    return html.fromstring(response.text)


def test_the_name_shows_everywhere_without_a_restart(client, library, write, settings):
    library.add(write("songs.xml", tei(lines(1, 2), "Songs")))
    assert page(client, "/works/songs").findtext(".//title") == "Songs · dl"
    settings('name = "Fen <Press> & Co"\nrights = "CC BY 4.0"')
    assert page(client, "/works/songs").findtext(".//title") == "Songs · Fen <Press> & Co"
    assert client.get("/api/dts/collection").json["title"] == "Fen <Press> & Co"
    assert client.get("/iiif/3/").json["provider"][0]["label"] == {"none": ["Fen <Press> & Co"]}
    exported = client.get("/api/export?q=Songs 1").text
    assert "Fen <Press> & Co" in exported
    assert "CC BY 4.0" in exported


def test_markdown_is_rendered_and_html_in_it_stays_text(client, settings):
    text = "# About <us>\n\n*We* <script>x()</script> [a](javascript:x()) [help](help.md)"
    settings(text.replace("\n", "\r\n").encode("utf-8-sig"), "site/about.md")
    settings("No heading.", "site/help.md")
    settings('footer = "**Fen** <b>Press</b>"')
    about = page(client, "/site/about")
    assert about.findtext(".//h1") == "About <us>"
    assert about.xpath("//article//em/text() | //footer//strong/text()") == ["We", "Fen"]
    assert not about.xpath("//article//script | //footer//b")
    assert about.xpath("//article//a/@href") == ["help.md"]
    assert page(client, "/site/help.md").findtext(".//h1") == "Help"
    assert about.xpath("//footer//a/@href") == ["/site/about", "/site/help"]


def test_only_images_are_served_from_the_folder_and_they_run_nothing(client, settings):
    settings("<svg xmlns='http://www.w3.org/2000/svg'/>", "site/mark.svg")
    settings("private", "site/notes.txt")
    settings('logo = "mark.svg"')
    assert page(client, "/").xpath("//a[@class='brand']/img/@src") == ["/site/mark.svg"]
    assert "sandbox" in client.get("/site/mark.svg").headers["Content-Security-Policy"]
    for name in ("notes.txt", "..%2Fsite.toml", "%00.png", "x" * 300 + ".png"):
        assert client.get(f"/site/{name}").status_code == 404


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ('nmae = "x"', "site.toml: nmae: unknown key 'nmae'; did you mean 'name'?"),
        ('accent = "red;}"', "site.toml: accent: 'red;}' is not a colour"),
        ('logo = "../x.png"', "site.toml: logo: '../x.png' is not the name of an image"),
        ('logo = "x.png"', "site.toml: logo: there is no file site/x.png"),
        ("name = ", "site.toml: not valid TOML"),
    ],
)
def test_a_fault_is_named_and_the_site_stays_open(signed_in, settings, caplog, text, fault):
    settings(text)
    assert signed_in.get("/").status_code == 200
    assert fault in caplog.text
    assert fault in page(signed_in, "/desk").text_content()


@pytest.mark.parametrize("accent", ["#ffff00", "#000000", "#ffffff", "#1d4e89", "#808080"])
def test_any_accent_is_made_legible_in_both_schemes(accent):
    styles = (TEMPLATES / "static/site.css").read_text("utf-8")
    colours = re.findall("#[0-9a-f]{6}", accent_css(accent))
    for name in ("paper", "raised"):
        backgrounds = re.findall(f"--{name}: (#[0-9a-f]{{6}})", styles)
        assert min(_contrast(*pair) for pair in zip(colours, backgrounds, strict=True)) >= 4.5
    assert _contrast("#000000", "#ffffff") == pytest.approx(21)


def test_the_form_keeps_comments_and_stores_nothing_faulty(submit, settings, tmp_path, client):
    settings('# Ours.\nname = "Old"\n[[collections]]\nname = "Letters"\n')
    stored = tmp_path / "library/site.toml"
    before = stored.read_text()
    refused = submit("/desk/site", name="New", contact="nobody")
    assert (refused.status_code, stored.read_text()) == (400, before)
    assert 'value="New"' in refused.text
    logo = (io.BytesIO(b"picture"), "Our Logo.PNG")
    saved = submit("/desk/site", name='The "New"', footer="a\r\n\r\nb", accent="#1d4e89", logo=logo)
    assert saved.status_code == 303
    assert stored.read_text().startswith("# Ours.\n")
    home = page(client, "/")
    assert home.find_class("brand")[0].text_content() == 'The "New"'
    assert home.xpath("//footer//p/text()") == ["a", "b"]
    assert client.get("/site/logo.png").data == b"picture"
    assert "--accent: #1d4e89" in client.get("/accent.css").text


def test_a_page_is_written_edited_and_deleted_at_the_desk(submit, client):
    assert submit("/desk/site/page", title="About us", markdown="One").location == "/site/about-us"
    assert submit("/desk/site/page", title="About us", markdown="Lost").status_code == 400
    assert submit("/desk/site/page", name="../x", title="X").status_code == 400
    submit("/desk/site/page?name=about-us", title="Who we are")
    assert page(client, "/site/about-us").xpath("//article/*/text()") == ["Who we are", "One"]
    submit("/desk/site/page?name=about-us", delete="1")
    assert client.get("/site/about-us").status_code == 404


def test_collections_are_ordered_and_described_at_the_desk(submit, client, library, write):
    library.add(write("bible.xml", osis({"Gen": {1: [1]}, "Matt": {1: [1]}})))
    assert page(client, "/").xpath("//h2/a/text()") == ["Old Testament", "New Testament"]
    submit("/desk/site", collection_position=["2", "1"], collection_description=["", "In *Greek*."])
    assert page(client, "/").xpath("//h2/a/text()") == ["New Testament", "Old Testament"]
    assert page(client, "/collections/New Testament").xpath("//main//em/text()") == ["Greek"]


def test_the_site_is_backed_up(library, write, settings, run, tmp_path):
    library.add(write("songs.xml", tei(lines(1, 2), "Songs")))
    settings('name = "Fen"')
    settings("# About", "site/about.md")
    assert run("backup", tmp_path / "copy", "--public").exit_code == 0
    assert (tmp_path / "copy/site.toml").exists()
    assert (tmp_path / "copy/site/about.md").read_text() == "# About"


def test_one_faulty_key_costs_no_other(submit, settings, client, tmp_path):
    settings('name = "Fen"\naccent = "blue"')
    assert page(client, "/").findtext(".//title") == "Fen"
    assert submit("/desk/site", footer="Ours").status_code == 303
    assert page(client, "/").findtext(".//title") == "Fen"
    for text in ('name = "Fen', '[[collections]]\ntitle = "Letters"'):
        settings(text)
        assert "must first be mended by hand" in submit("/desk/site", footer="Ours").text
        assert (tmp_path / "library/site.toml").read_text() == text
