import pytest
from click.testing import CliRunner
from lxml import html

from dl.cli import cli
from dl.web import catalogue
from dl.web.app import create_app
from tests.documents import lines, tei

WORKS = [
    ("one.war.a", "War 10", "Pseudo-Émile", "la", "1881"),
    ("two.war.a", "War 2", "Pseudo-Émile", "la", "c. 1955"),
    ("ada.odes.a", "Ōdes", "Ada Thorne", "en", "1790"),
    ("ada.odes.b", "Ōdes", "Ada Thorne", "la", "1901"),
    ("anon.riddles.a", "Riddles", "", "en", "undated"),
]


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("catalogue")

    def run(*arguments):
        result = CliRunner().invoke(cli, arguments, env={"DL_LIBRARY": str(folder / "library")})
        assert result.exit_code == 0, result.output

    for name, title, author, language, _ in WORKS:
        body = f'<div type="edition" n="urn:cts:demo:{name}">{lines(1, 2)}</div>'
        (folder / f"{name}.xml").write_text(tei(body, title, "", language, author), "utf-8")
    run("add", *map(str, folder.glob("*.xml")))
    for name, *_, date in WORKS:
        run("catalog", "set", f"urn:cts:demo:{name}", "date", date)
    run("catalog", "set", "urn:cts:demo:ada.odes.b", "translator", "B. Reed")
    return create_app(folder / "library").test_client()


def texts(site, address, path="//a[@class='name']"):
    response = site.get(address)
    assert response.status_code == 200
    return [each.text_content() for each in html.fromstring(response.text).xpath(path)]


@pytest.mark.parametrize(
    ("query", "titles"),
    [
        ("", ["Ōdes", "War 2", "War 10", "Riddles"]),
        ("order=title", ["Ōdes", "Riddles", "War 2", "War 10"]),
        ("order=date", ["Ōdes", "War 10", "War 2", "Riddles"]),
        ("q=ODE", ["Ōdes"]),
        ("q=emile war", ["War 2", "War 10"]),
        ("q=reed", ["Ōdes"]),
        ("q=urn:cts:demo:two.war.a", ["War 2"]),
        ("q=iddles", []),
        ("language=en", ["Ōdes", "Riddles"]),
        ("century=1900", ["Ōdes", "War 2"]),
        ("century=1900&language=en", []),
    ],
)
def test_the_catalogue_is_searched_filtered_and_ordered(site, query, titles):
    assert texts(site, f"/catalogue?{query}") == titles


def test_pages_keep_the_choices_and_end(site, monkeypatch):
    monkeypatch.setattr(catalogue, "_ENTRIES_PER_PAGE", 2)
    first = html.fromstring(site.get("/catalogue?language=la&order=title").text)
    assert texts(site, first.xpath("//a[@rel='next']/@href")[0]) == ["War 10"]
    for query, status in [("page=3", 404), ("page=0", 404), ("page=x", 400), ("order=x", 400)]:
        assert site.get(f"/catalogue?{query}").status_code == status


def test_one_name_is_one_author(site):
    assert texts(site, "/authors", "//main//li") == ["Ada Thorne 1", "Pseudo-Émile 2"]
    for author in ("one", "two"):
        assert texts(site, f"/authors/urn:cts:demo:{author}") == ["War 2", "War 10"]
    for name in ("General collection", "Other works"):
        headings = texts(site, f"/collections/{name}", "//h2")
        assert headings == ["Ada Thorne", "Pseudo-Émile", "No author named"]


def test_versions_are_named_by_maker_and_year(site):
    names = texts(site, "/works/urn:cts:demo:ada.odes", "//h2")
    assert sorted(names) == ["Ōdes (1790)", "Ōdes (tr. B. Reed, 1901)"]
