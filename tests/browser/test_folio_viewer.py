import shutil

import pytest
from playwright.sync_api import expect

import dl
from tests.facsimile.builders import LINES, alto, image

MARKUP = "</script><img src=x onerror=alert(1)> \"'"


@pytest.fixture(scope="module")
def address(demo_folios, serve, tmp_path_factory):
    """The demo's library, and in it a page whose text looks like markup."""
    folder = tmp_path_factory.mktemp("viewer")
    shutil.copytree(demo_folios.folder, folder / "library")
    (folder / "1r.png").write_bytes(image())
    (folder / "1r.xml").write_text(alto([(MARKUP, LINES[0][1])]))
    dl.Library(folder / "library").add(folder / "1r.xml")
    return serve(folder / "library")


@pytest.fixture
def show(page, address):
    def opened(path):
        page.set_viewport_size({"width": 1300, "height": 850})
        page.goto(f"{address}/read/beatitudes/{path}")
        page.wait_for_selector(".leaflet-tile-loaded")
        return page

    return opened


def word(page, text):
    """A word in the transcription, and its outline on the image."""
    typed = page.locator(".text [data-zone]", has_text=text).first
    return typed, page.locator(f'.zone-words [data-zone="{typed.get_attribute("data-zone")}"]')


def middle(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def test_pointing_at_either_side_lights_the_other(show):
    page = show("1r")
    typed, drawn = word(page, "pauperes")
    typed.hover()
    expect(drawn).to_have_class("is-pointed")
    expect(page.locator(".zone-words .is-pointed")).to_have_count(1)

    page.mouse.move(*middle(word(page, "lugent")[1]))
    expect(page.locator(".text [data-zone].is-pointed")).to_have_text("lugent")
    expect(page.locator(".text [data-line].is-pointed")).to_have_text("qui lugent quoniam ipsi")
    page.mouse.move(5, 5)
    expect(page.locator(".is-pointed")).to_have_count(0)

    page.locator(".facsimile-stage").press("n")
    expect(page.locator(".text [data-line].is-pointed")).to_have_text("Beati pauperes spiritu")


def test_pointing_at_another_folios_text_turns_to_it(show):
    page = show("1r-1v")
    word(page, "saturabuntur")[0].hover()
    expect(page.locator(".facsimile-caption")).to_contain_text("1v.3")


def test_modes(show):
    page = show("1r")
    drawn = page.locator(".zone-words path").nth(1)
    set_word = page.locator(".zone-type text", has_text="pauperes")
    expect(set_word).to_be_hidden()
    page.get_by_text("Tooltip").click()
    expect(page.locator("article.text")).to_be_hidden()
    page.mouse.move(*middle(drawn))
    expect(page.get_by_role("tooltip")).to_have_text("Beati pauperes spiritu")

    for mode, has_image in (("Superimposed", True), ("Diplomatic", False)):
        page.get_by_text(mode).click()
        expect(page.locator(".leaflet-tile-loaded img").last).to_be_visible(visible=has_image)
        assert middle(set_word) == pytest.approx(middle(drawn), abs=8)
    page.locator("[rel=next]").click()
    expect(page.get_by_label("Diplomatic")).to_be_checked()


def test_a_dragged_box_shows_its_text_and_markup(show):
    page = show("1r")
    for _ in range(2):  # upside down, the box still means the same words
        page.get_by_role("button", name="Rotate left").click()
    box = word(page, "sidebunt")[1].bounding_box()
    assert box["y"] < word(page, "pauperes")[1].bounding_box()["y"]
    page.get_by_role("button", name="Draw a box").click()
    page.mouse.move(box["x"] + 4, box["y"] + box["height"] / 2)
    page.mouse.down()
    page.mouse.move(box["x"] + box["width"] - 4, box["y"] + box["height"] / 2 + 5)
    page.mouse.up()
    expect(page.locator(".found-text")).to_have_text("sidebunt")
    expect(page.locator(".found-markup")).to_contain_text('damage agent="water"')
    expect(page.locator(".found-estimated")).to_be_visible()


def test_blending_hits_and_layers(show, demo_folios):
    page = show("1r?hit=regnum&layer=damage")
    expect(page.locator(".zones .hit")).to_have_count(2)  # both halves of a broken word
    expect(page.locator(".zones .layer")).to_have_count(2)
    assert middle(page.locator(".zones .hit").last) == pytest.approx(
        middle(word(page, "gnum")[1]), abs=1
    )
    ultraviolet = demo_folios.folio("1r", "beatitudes")["images"][1]["id"]
    layer = page.locator(f'.leaflet-layer:has(img[src*="{ultraviolet}"])')
    expect(layer).to_have_count(0)
    page.get_by_label("ultraviolet").fill("40")
    expect(layer).to_have_css("opacity", "0.4")


def test_without_javascript_there_is_an_image_map(browser, address, demo_folios):
    x, y, width, height = demo_folios.lines("1r", "beatitudes")[2][2]
    with browser.new_context(java_script_enabled=False) as context:
        page = context.new_page()
        page.goto(f"{address}/read/beatitudes/1r")
        corner = page.locator("img[usemap]").bounding_box()
        page.mouse.click(corner["x"] + (x + width / 2) / 2, corner["y"] + (y + height / 2) / 2)
        page.wait_for_url("**/1r.3#cited")
        expect(page.locator("mark.cited")).to_contain_text(["gnum caelorum. Beati"])


def test_a_transcription_stays_text(page, address):
    page.goto(f"{address}/read/1r/1r.1?hit=<b>")
    page.locator(".zone-words path").first.wait_for()
    page.locator(".facsimile-stage").press("Enter")
    expect(page.locator(".found-text")).to_have_text(MARKUP)
    expect(page.locator("img[src=x]")).to_have_count(0)
