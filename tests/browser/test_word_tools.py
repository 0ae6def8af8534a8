import pytest
from playwright.sync_api import expect

import dl
from dl.library.context import LibraryContext
from dl.library.words.lists import import_parses, import_places
from tests.documents import tei

POEM = (
    '<l n="1">Arma virumque cano, <hi>Troiae</hi> qui primus ab oris</l>'
    '<l n="2">Italiam, fato pro<lb break="no"/><hi>fugus</hi><note>exul</note>, venit</l>'
)
FILES = {
    "poem.xml": tei(POEM, "Epos", lang="la"),
    "lexicon.xml": tei('<entry n="profugus"><def>fleeing</def> of exiles</entry>', "Lexicon"),
    "places.csv": "name,lat,lon,names\nTroy <b>,39.96,26.24,Troia\nItaly,42.5,12.5,Italia",
    "treebank.conllu": "1\tprofugus\tprofugus\tADJ\t_\tCase=Nom\t0\troot\t_\t_",
}


@pytest.fixture(scope="module")
def address(tmp_path_factory, serve):
    folder = tmp_path_factory.mktemp("words")
    for name, content in FILES.items():
        (folder / name).write_text(content, "utf-8")
    with dl.Library(folder / "library") as library:
        library.add(folder / "poem.xml", folder / "lexicon.xml")
    import_places(LibraryContext(folder / "library"), [folder / "places.csv"])
    import_parses(LibraryContext(folder / "library"), [folder / "treebank.conllu"], language="la")
    return serve(folder / "library")


def test_searching_leads_to_the_marked_words(page, address):
    page.goto(address)
    page.get_by_role("link", name="Search", exact=True).click()
    page.get_by_label("Words to search for").fill('"oris italaim"')
    page.keyboard.press("Enter")
    page.get_by_role("link", name='"oris Italiam"').click()
    expect(page.get_by_role("status")).to_have_text("1 passage")
    page.locator(".hits a").click()
    expect(page.locator(".text mark.hit")).to_have_text(["oris", "Italiam"])


@pytest.mark.parametrize("width", [1360, 390])
def test_clicking_half_of_a_word_analyses_the_whole(page, address, width):
    page.set_viewport_size({"width": width, "height": 700})
    page.goto(f"{address}/read?q=Epos 1")
    word, panel = page.locator(".text i", has_text="fugus"), page.locator("#word")
    word.click()
    expect(panel).to_contain_text("adjective, nominative from treebank")
    expect(panel).to_be_in_viewport()
    expect(panel).to_contain_text("1 time in this text")
    panel.locator("summary", has_text="Lexicon").click()
    expect(panel.get_by_text("of exiles")).to_be_visible()
    page.keyboard.press("Escape")
    expect(panel).to_have_count(0)


def test_a_word_can_be_reached_by_keyboard(page, address):
    page.goto(f"{address}/read?q=Epos 1&links=words")
    page.get_by_role("link", name="oris").press("Enter")
    expect(page.locator("#word .form")).to_have_text("oris")


def test_the_map_has_coasts_and_markers_that_lead_to_passages(page, address):
    asked = []
    page.on("request", lambda request: asked.append(request.url))
    page.goto(f"{address}/read?q=Epos 1")
    page.locator("p", has_text="Map of").get_by_text("the whole work").click()
    expect(page.locator("#map path.land").first).to_be_attached()
    expect(page.locator("#map .name")).to_have_text(["Troy <b>", "Italy"])
    page.locator('#map .marker[title="Italy"]').click()
    page.locator(".leaflet-popup .visits a").click()
    expect(page.locator(".text mark.hit")).to_have_text("Italiam")
    assert all(url.startswith(address) for url in asked)
