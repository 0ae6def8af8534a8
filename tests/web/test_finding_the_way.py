"""The one box, the reader's preferences, versions side by side, and the search page."""

import pytest
from lxml.html import fromstring as parse

import dl
from dl.web.app import create_app
from tests.documents import osis, osis_around, tei

FILLER = "word " * 30
BOOKS = {"Matt": {5: [6, 7, 8], 6: [1, 2]}, "Mark": {1: [1, 2]}}


def bible(name, lang, books=BOOKS):
    return osis(books, name, lang).replace("</verse>", f" {FILLER}</verse>")


def psalms(name, lang, chapters):
    content = "".join(
        f'<chapter osisID="Ps.{n}"><verse osisID="Ps.{n}.1">{words}</verse></chapter>'
        for n, words in chapters.items()
    )
    return osis_around(f'<div type="book" osisID="Ps">{content}</div>', name, lang)


def epic(cards):
    lines = "".join(
        (f'<milestone unit="card" n="{n}"/>' if n % 7 == 1 else "")
        + f'<l n="{n}">arma{n} virumque cano Troiae qui primus ab oris</l>'
        for n in range(1, 7 * cards + 1)
    )
    return tei(f'<div type="book" n="1">{lines}</div>', "Long Voyage", lang="la", author="Ann Poet")


DOCUMENTS = {
    "greek": bible("greek", "grc"),
    "english": bible("english", "en").replace("Matt@5.7", "mercy is shown"),
    "plain": bible("plain", "en", {"Matt": BOOKS["Matt"]})
    .replace("Matt@5.7", "mercy <note>mercy</note>was shown")
    .replace("Matt@5.6", "mercy first"),
    "german": bible("german", "de"),
    "french": bible("french", "fr"),
    "hebrew": psalms("kjv", "en", {22: "selah forsaken", 23: "selah shepherd"}),
    "vulgate": psalms("vulgate", "la", {22: "selah regit", 115: "credidi", 118: "beati"}),
    "voyage": epic(20),
    "diary-1": tei("<p>Rain all day.</p>", "Diary", author="Bea Lowe"),
    "diary-2": tei("<p>A fine morning.</p>", "Diary", author="Cy Marsh"),
    "minutes": tei("<p>Six of 666 were present.</p>", "Lifeboat Minutes", author="Ann Poet"),
}


@pytest.fixture(scope="module")
def app(tmp_path_factory):
    folder = tmp_path_factory.mktemp("way")
    for name, content in DOCUMENTS.items():
        (folder / f"{name}.xml").write_text(content, "utf-8")
    with dl.Library(folder / "library") as library:
        assert not library.add(*folder.glob("*.xml")).refused
    return create_app(folder / "library")


@pytest.fixture
def reader(app):
    """A first visitor, who has no cookies yet."""
    return app.test_client()


def page_at(reader, url):
    answer = reader.get(url, follow_redirects=True)
    assert answer.status_code == 200, url
    return parse(answer.text)


def texts(page, xpath):
    return [" ".join(node.text_content().split()) for node in page.xpath(xpath)]


@pytest.mark.parametrize(
    ("typed", "location"),
    [
        ("mt 5 7", "/read/greek/matt/5.7#cited"),
        ("Ann Poet", "/authors/ann-poet"),
        ("Poet", "/authors/ann-poet"),
        ("Diary", "/catalogue?q=Diary"),
        ("lifeboat", "/search?q=lifeboat"),
        ("mark of the beast", "/search?q=mark+of+the+beast"),
        ("Iliad", "/search?q=Iliad"),
        ("the 12 tribes", "/search?q=the+12+tribes"),
        ("of 666", "/search?q=of+666"),
    ],
)
def test_the_box_opens_lists_or_searches(reader, typed, location):
    assert reader.get("/read", query_string={"q": typed}).location == location


@pytest.mark.parametrize(
    ("typed", "suggested"),
    [("Mtt 5:7", ["Matt 5:7"]), ("Matt 9", ["Matt 6"]), ("Lukke 6:36", []), ("Iliad 1.1", [])],
)
def test_a_citation_that_fails_suggests_only_what_the_library_has(reader, typed, suggested):
    answer = reader.get("/read", query_string={"q": typed})
    assert (answer.status_code, texts(parse(answer.text), "//a[@class='name']")) == (404, suggested)


def test_the_browsers_language_holds_until_a_version_is_chosen_and_never_in_the_api(reader):
    headers = {"Accept-Language": "nl, de-CH;q=0.8, en;q=0.5, fr;q=0"}
    answer = reader.get("/read?q=Matt 5:7", headers=headers)
    assert (answer.location, "Accept-Language" in answer.vary) == (
        "/read/german/matt/5.7#cited",
        True,
    )
    assert reader.get("/api/passage?q=Matt 5:7", headers=headers).json["version"] == "greek"
    reader.get("/read/french/matt/5?remember=1")
    assert reader.get("/read?q=Mark 1", headers=headers).location == "/read/french/mark/1#cited"


def test_short_chunks_share_pages_that_leave_nothing_out(reader):
    page = page_at(reader, "/read?q=Long Voyage")
    listed = page.xpath("//*[@id='contents']//ol[last()]//a/@href")
    assert "card" not in page.text_content().lower()
    pages = []
    while True:
        pages.append([int(a.text.rpartition(".")[2]) for a in page.find_class("number")])
        assert not page.find_class("cited")
        if not (following := page.xpath("//a[@rel='next']/@href")):
            break
        assert following[0] in listed
        page = page_at(reader, following[0])
    assert [line for lines in pages for line in lines] == list(range(1, 141))
    assert len(pages) > 1
    assert min(map(len, pages)) >= 25
    one_card = page_at(reader, "/read?q=Long Voyage 1.8-14")
    assert (len(one_card.find_class("cited")), len(one_card.find_class("number"))) == (
        7,
        len(pages[0]),
    )
    assert len(page_at(reader, "/read?q=Long Voyage&chunk=card").find_class("number")) == 7


def columns(page):
    return texts(page, "//table[@class='parallel']//th/bdi")


def test_side_by_side_is_one_link_and_is_remembered_where_the_version_has_the_book(reader):
    page = page_at(reader, "/read/greek/matt/5.7")
    [link] = page.xpath("//*[@id='versions']//li[a = 'plain Bible']//a[@class='beside']/@href")
    assert columns(page_at(reader, link)) == ["greek Bible", "plain Bible"]
    page = page_at(reader, "/read?q=Matt 6")
    assert columns(page) == ["greek Bible", "plain Bible"]
    assert page.xpath("//a[@rel='next']/@href") == ["/read/greek/mark"]
    assert reader.get("/read?q=Mark 1").location == "/read/greek/mark/1#cited"
    page_at(reader, page.xpath("//a[@class='remove-column']/@href")[0])
    assert reader.get("/read?q=Matt 6").location == "/read/greek/matt/6#cited"


def test_no_choice_of_versions_is_an_error(reader):
    page = page_at(reader, "/read/greek/matt/5?with=english&with=plain&with=german&with=french")
    assert len(columns(page)) == 4
    assert "french Bible is left out" in texts(page, "//p[@class='notice']")[0]
    assert texts(page, "//a[@class='beside']") == ["Remove column"] * 3
    page = page_at(reader, "/read/greek/mark/1?with=plain")
    assert texts(page, "//p[@class='notice']") == ["plain Bible does not have Mark."]
    assert len(page.xpath("//article")) == 1


def test_columns_mark_hits_and_differences_and_download_together(reader):
    page = page_at(reader, '/read/english/matt/5.7?with=plain&diff=1&hit=mercy OR "was shown"')
    marks = page.xpath("//tr[@id='cited']/td[2]/mark")
    assert [(mark.text, mark.get("class")) for mark in marks] == [
        ("plain", "differs"),
        ("mercy", "hit"),
        ("was", "differs hit"),
        ("shown", "hit"),
    ]
    assert texts(page, "//tr[@id='cited']/td[1]/mark[@class='hit']") == ["mercy"]
    text = reader.get(page.xpath("//*[@id='export']/p[1]/a[. = 'Text']/@href")[0]).text
    assert "Matthew 5:7 · english Bible\n\nenglish mercy is shown" in text
    assert "Matthew 5:7 · plain Bible\n\nplain mercy was shown" in text


def test_a_list_of_passages_has_numbers_versions_and_downloads(reader):
    page = page_at(reader, "/read?q=Matt 5:7-8; Mark 1:2")
    assert [number.text for number in page.find_class("number")] == ["7", "8", "2"]
    page = page_at(reader, page.xpath("//*[@id='versions']//a[. = 'plain Bible']/@href")[0])
    assert [text.split()[0][1:] for text in texts(page, "//article")] == ["plain", "english"]
    downloads = page.xpath("//*[@id='export']//a[. = 'Text']/@href")
    assert "english Mark@1.2" in reader.get(downloads[1]).text


def rows(reader, query):
    """Each row's citation, with the versions that it leads to."""
    return [
        (row[0].text, [link.split("/")[2] for link in row.xpath(".//a/@href")])
        for row in page_at(reader, f"/search?order=text&{query}").xpath("//ol[@class='hits']/li")
    ]


def test_search_shows_a_verse_once_in_the_chosen_version(reader):
    assert rows(reader, "q=mercy") == [("Matt 5:6", ["plain"]), ("Matt 5:7", ["english", "plain"])]
    assert rows(reader, "q=mercy&version=english") == [("Matt 5:7", ["english"])]
    reader.get("/read/plain/matt/5?remember=1")
    assert rows(reader, "q=mercy")[1] == ("Matt 5:7", ["plain", "english"])
    page = page_at(reader, "/search?q=mercy")
    assert texts(page, "//*[@role='status']") == ["2 passages, 3 occurrences in all versions"]
    assert texts(page, "//*[@id='facets']//li")[0] == "Matthew 2"
    assert reader.get("/api/search?q=mercy").json["total"] == 3


def test_verses_are_one_row_by_their_words_and_not_by_their_numbers(reader):
    assert rows(reader, "q=selah") == [("Ps 22:1", ["kjv"]), ("Ps 23:1", ["kjv", "vulgate"])]


def test_search_lists_the_works_that_the_words_name(reader):
    page = page_at(reader, "/search?q=lifeboat")
    assert texts(page, "//*[@class='named-works']//li") == ["Lifeboat Minutes Ann Poet"]


def test_every_example_in_the_help_finds_something(reader):
    examples = page_at(reader, "/search?version=long-voyage").xpath("//table//a/@href")
    examples += page_at(reader, "/search?version=english").xpath("//table//a/@href")
    assert len(examples) > 12
    for example in examples:
        page = page_at(reader, example)
        assert page.find_class("hit") or page.find_class("cited"), example
