import re

import pytest
from playwright.sync_api import expect

from tests.library.alignment.test_witnesses import codex


@pytest.fixture
def wall(page, site):
    page.set_viewport_size({"width": 1300, "height": 1000})
    page.goto(f"{site}/wall?version=beatitudes-small-codex&folio=12r")
    expect(page.locator(".facsimile-caption")).to_have_text("Folio 12r")
    return page


def focus(page):
    return page.locator(".tile[aria-current]")


def shows(page, label):
    """Both the wall and the viewer under it."""
    expect(focus(page).locator(".tile-label")).to_have_text(label)
    expect(page.locator(".facsimile-caption")).to_contain_text(label)
    expect(page).to_have_url(re.compile(f"folio={label}$"))


def test_the_focus_is_large_and_its_neighbours_recede(wall):
    def height(across, down):
        tile = wall.locator(f'[data-down="{down}"] [data-across="{across}"] .tile-face > *')
        return tile.bounding_box()["height"]

    across = [height(n, 0) for n in range(5)]
    assert across == sorted(set(across), reverse=True)
    assert height(0, -1) < across[0] / 2 > height(0, 1)


def test_keys_move_the_wall_and_the_viewer_follows(wall):
    for key in ("ArrowRight", "ArrowRight", "ArrowLeft"):
        wall.keyboard.press(key)
    shows(wall, "12v")
    wall.keyboard.press("ArrowUp")
    shows(wall, "1v")
    expect(wall.locator(".wall-links")).to_contain_text("Stained at 1v.4")
    wall.keyboard.press("End")
    shows(wall, "2r")
    wall.keyboard.press("ArrowDown")
    wall.keyboard.press("ArrowDown")
    expect(wall.locator(".wall-reader mark.cited").first).to_contain_text("Beati qui persecutionem")
    expect(focus(wall)).to_be_focused()
    wall.keyboard.press("Enter")
    expect(wall).to_have_url(re.compile("/read/beatitudes-edition/"))


def test_the_wall_follows_the_viewer_and_the_viewer_leads_back(wall):
    wall.locator(".turn [rel=next]").click()
    shows(wall, "12v")
    wall.get_by_role("slider", name="Folio").fill("1")
    shows(wall, "10r")
    wall.locator('[data-down="0"] [data-across="2"]').click()
    shows(wall, "11r")
    focus(wall).click()
    expect(wall.locator("h1")).to_have_text("Beatitudes 11r")
    wall.goto(wall.url.replace("11r", "11r-11v"))
    wall.get_by_role("combobox", name="Folio").select_option(label="Folio 11v")
    expect(wall.locator(".facsimile-caption")).to_have_text("Folio 11v")
    wall.get_by_role("link", name="Wall", exact=True).click()
    shows(wall, "11v")


@pytest.mark.parametrize(("motion", "slides"), [("no-preference", True), ("reduce", False)])
def test_it_slides_unless_motion_is_reduced(wall, motion, slides):
    wall.emulate_media(reduced_motion=motion)
    wall.evaluate("window.slid = false; addEventListener('transitionrun', () => (slid = true))")
    wall.keyboard.press("ArrowRight")
    shows(wall, "12v")
    assert wall.evaluate("slid") is slides


def test_without_scripts_every_tile_is_a_link(browser, site):
    with browser.new_context(java_script_enabled=False) as context:
        page = context.new_page()
        page.goto(site)
        page.get_by_role("link", name="Beatitudes (small codex)").click()
        page.get_by_role("link", name="10v, Beatitudes (small codex)").click()
        page.get_by_role("link", name="Read Beatitudes 10v").click()
        expect(page.locator(".text")).to_contain_text("Beati mites")


def test_a_hebrew_book_runs_from_the_right(page, library, write, serve, tmp_path):
    library.add(write("a.xml", codex("a", [(n, ["בראשית ברא"]) for n in "123"], "he")))
    page.goto(f"{serve(tmp_path / 'library')}/wall?version=tale-a&folio=2")
    first, _, third = (tile.bounding_box()["x"] for tile in page.locator(".tile").all())
    assert first > third
    page.keyboard.press("ArrowLeft")
    expect(focus(page).locator(".tile-label")).to_have_text("3")
