import io
import re
import time
import unicodedata
import zipfile

import pytest
from lxml import etree, html
from pypdf import PdfReader

import dl
from dl.render.exports import FORMATS, background, pdf
from dl.web.app import create_app
from tests.documents import lines, osis, tei

GREEK = "μῆνιν ἄειδε θεὰ Πηληϊάδεω Ἀχιλῆος ⸀ᾠδῇ"
MARKUP = '#panic("x") $a$ *b* <c> ]'
LICENCE = "Free -- for all <&>"
EPIC = tei(
    f'<div type="book" n="1"><l n="1">{GREEK}<note>On wrath</note></l>'
    f'<l n="2">{MARKUP.replace("<", "&lt;")}</l>'
    '<l n="3"><choice><sic>wrong</sic><corr>right</corr></choice> <supplied>lost</supplied></l>'
    f'{lines(4, 5, 6)}</div><div type="book" n="2"><head>Ships</head>'
    '<l n="1"><ref target="https://example.org/">a link</ref> <hi><l>inner</l></hi></l></div>',
    "Epic",
    lang="grc",
    author="Poet",
).replace(
    "</titleStmt>",
    "<editor>An Editor</editor></titleStmt><publicationStmt><availability>"
    "<licence>Free -- for all &lt;&amp;></licence></availability></publicationStmt>",
)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("exports")
    (folder / "epic.xml").write_text(EPIC, "utf-8")
    for book in ("Mark", "Matt"):
        (folder / f"{book}.xml").write_text(osis({book: {1: [1, 2], 2: [1]}}))
    with dl.Library(folder / "library") as library:
        library.add(folder)
    return folder / "library"


@pytest.fixture(scope="module")
def site(folder):
    return create_app(folder).test_client()


@pytest.fixture
def export(run, folder):
    return lambda *arguments: run("export", "--library", folder, *arguments)


def words_of(content, form):
    if form == "pdf":
        text = " ".join(page.extract_text() for page in PdfReader(io.BytesIO(content)).pages)
    elif form == "epub":
        with zipfile.ZipFile(io.BytesIO(content)) as book:
            pages = (book.read(name) for name in book.namelist() if name.endswith(".xhtml"))
            text = " ".join("".join(etree.fromstring(page).itertext()) for page in pages)
    elif form == "xml":
        root = etree.fromstring(content)
        text = root.getprevious().text.replace("- -", "--") + "".join(root.itertext())
    else:
        text = html.fromstring(content).text_content() if form == "html" else content.decode()
    return " ".join(unicodedata.normalize("NFC", text).split())


@pytest.mark.parametrize("form", FORMATS)
def test_a_passage_carries_its_text_its_credit_and_its_licence(form, export, site):
    content = export("Epic 1.1-3", "--format", form).stdout_bytes
    words = words_of(content, form)
    assert [each for each in (GREEK, MARKUP, "An Editor", LICENCE) if each not in words] == []
    assert "L1" not in words
    assert ("wrong" in words) == (form == "xml")
    assert ("On wrath" in words) == (form != "text")
    response = site.get("/api/export", query_string={"q": "Epic 1.1-3", "format": form})
    assert (response.data, response.mimetype) == (content, FORMATS[form].media_type)
    assert response.headers["Content-Disposition"].endswith(f"1-1-3-epic{FORMATS[form].suffix}")


@pytest.mark.parametrize("form", FORMATS)
def test_a_whole_version_has_every_book_in_order(form, export, tmp_path):
    export("ed", "--output", output := tmp_path / f"ed{FORMATS[form].suffix}")
    words = words_of(output.read_bytes(), form)
    places = [f"{book}@{verse}" for book in ("Matt", "Mark") for verse in ("1.1", "1.2", "2.1")]
    assert sorted(places, key=words.index) == places
    assert "Not stated in the source" in words


def test_a_pdf_numbers_every_fifth_line_and_shows_editorial_signs(run, folder):
    content = run("get", "Epic 1.3-6", "--format", "pdf", "--library", folder).stdout_bytes
    page = PdfReader(io.BytesIO(content)).pages[0].extract_text().replace("\u2060", "")
    assert ["".join(line.split()) for line in page.split("\n")[2:6]] == [
        "3right[lost]",
        "L1",
        "5L2",
        "L3",
    ]


def test_greek_and_critical_signs_need_no_font_of_the_system(export):
    page = PdfReader(io.BytesIO(export("Epic 1.1", "--format", "pdf").stdout_bytes)).pages[0]
    fonts = {font.get_object()["/BaseFont"] for font in page["/Resources"]["/Font"].values()}
    assert {re.search("[+]([A-Za-z]+)", name)[1] for name in fonts} == {
        "LibertinusSerif",
        "NotoSerif",
    }


def test_a_long_pdf_is_set_in_gatherings_and_loses_nothing(export, monkeypatch):
    monkeypatch.setattr(pdf, "BATCH_CHARACTERS", 150)
    book = PdfReader(io.BytesIO(export("ed", "--format", "pdf").stdout_bytes))
    assert [entry.title for entry in book.outline if not isinstance(entry, list)] == [
        "Matthew",
        "Mark",
    ]
    pages = [page.extract_text() for page in book.pages]
    assert [page.split()[-1] for page in pages[1:]] == [str(n) for n in range(2, len(pages) + 1)]
    assert sum(page.count("@") for page in pages) == 6


def test_an_epub_is_a_sound_package(export):
    book = zipfile.ZipFile(io.BytesIO(export("epic", "--format", "epub").stdout_bytes))
    first = book.infolist()[0]
    assert (first.filename, first.compress_type) == ("mimetype", zipfile.ZIP_STORED)
    package = etree.fromstring(book.read("book/package.opf"))
    listed = {f"book/{name}" for name in package.xpath("//@href")}
    assert listed == set(book.namelist()[2:]) - {"book/package.opf"}
    assert package.findtext(".//{*}rights") == LICENCE
    contents = etree.fromstring(book.read("book/contents.xhtml"))
    assert [link.text for link in contents.iter("{*}a")] == ["Book 1", "Ships"]
    chapter = etree.fromstring(book.read("book/section-2.xhtml"))
    assert not chapter.xpath("//*[local-name() = 'i']/*[local-name() = 'div']")
    assert chapter.xpath("//*[local-name() != 'link']/@href") == ["https://example.org/"]


@pytest.mark.parametrize("address", ["/read/ed/matt/1.2", "/read/epic", "/versions/ed"])
def test_a_pages_links_download(address, site):
    links = html.fromstring(site.get(address).text).xpath("//@href[contains(., '/api/export')]")
    assert len(links) % len(FORMATS) == 0
    assert {site.get(link).status_code for link in links if "format=text" in link} == {200}


def test_a_long_export_is_made_apart_and_kept(library, client, write, run, monkeypatch):
    library.add(write("ed.xml", osis({"Matt": {1: [1]}})))
    monkeypatch.setattr(background, "_DEFAULT_MAX_DIRECT_CHARACTERS", 0)
    monkeypatch.setattr(background, "WAIT_SECONDS", 0)
    waiting = client.get("/api/export?version=ed", headers={"Accept": "text/html"})
    assert (waiting.status_code, waiting.headers["Refresh"]) == (202, "5")
    monkeypatch.setattr(background, "WAIT_SECONDS", 60)
    run("catalog", "set", "ed", "licence", "CC0")
    while (response := client.get("/api/export?version=ed")).status_code == 202:
        time.sleep(0.1)
    with response:
        assert "Licence: CC0" in response.text


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((), "give a citation"),
        (("--version", "none"), "no text of a version 'none'"),
        (("ed", "-o", "ed.doc"), "no format ends in .doc"),
        (("ed", "-o", "absent/ed.txt"), "absent/ed.txt"),
    ],
)
def test_errors(arguments, cause, export):
    assert cause in export(*arguments).stderr
