import json
import re

import pytest
from playwright.sync_api import expect


@pytest.fixture
def board(page, site):
    """A workspace with one verse on it."""
    page.set_viewport_size({"width": 1048, "height": 800})  # the board is then 1,000 pixels wide
    page.emulate_media(reduced_motion="reduce")
    page.goto(f"{site}/read/beatitudes-edition/beatitudes/7")
    page.get_by_role("button", name="Bookmark this passage").click()
    page.get_by_role("link", name="Saved: see all bookmarks").click()
    expect(page.locator(".card")).to_have_count(1)
    return page


def frame(page, at=0):
    box, board = page.locator(".card").nth(at).bounding_box(), page.locator(".board").bounding_box()
    return [
        round(n)
        for n in (box["x"] - board["x"], box["y"] - board["y"], box["width"], box["height"])
    ]


def drag(page, locator, across, down):
    box = locator.bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + across, y + down, steps=3)
    page.mouse.up()


def test_a_passage_is_placed_resized_kept_and_leads_back(board):
    expect(board.locator(".card-text")).to_have_text(re.compile("^Beati misericordes.*ntur.$"))
    x, y, width, height = frame(board)
    drag(board, board.locator(".card"), 300, 100)
    drag(board, board.locator(".card-corner"), 60, -40)
    board.reload()
    assert frame(board) == [x + 300, y + 100, width + 60, height - 40]
    board.locator(".card a").click()
    expect(board.locator("mark.cited").first).to_contain_text("Beati misericordes")


def test_the_keyboard_does_all_that_and_nothing_slides_when_motion_is_reduced(board):
    x, y, width, height = frame(board)
    board.locator(".card a").focus()
    for key in ("ArrowRight", "ArrowDown", "ArrowDown", "Shift+ArrowRight", "Shift+ArrowUp"):
        board.keyboard.press(key)
    assert board.evaluate("document.getAnimations().length") == 0
    assert frame(board) == (placed := [x + 20, y + 40, width + 20, height - 20])
    board.keyboard.press("Delete")
    expect(board.locator(".card")).to_have_count(0)
    expect(board.get_by_role("button", name="Undo")).to_be_focused()
    board.keyboard.press("Enter")
    assert frame(board) == placed
    board.get_by_role("button", name="Tidy").press("Enter")
    assert frame(board)[:2] == [x, y]
    board.locator(".card a").press("Enter")
    expect(board).to_have_url(re.compile("/7#cited$"))


def test_folios_boxes_and_lines_are_pictures_and_another_tab_sees_them(board, site):
    reader = board.context.new_page()
    reader.goto(f"{site}/read/beatitudes/1v.4")
    expect(reader.locator(".facsimile-caption")).to_have_text("Folio 1v")
    reader.get_by_role("button", name="Bookmark this passage").click()
    expect(board.locator(".card")).to_have_count(2)
    reader.locator(".facsimile-stage").press("b")
    expect(board.locator(".card")).to_have_count(3)
    reader.get_by_role("button", name="Draw a box").click()
    drag(reader, reader.locator(".zone-lines path").nth(4), 30, 6)
    reader.get_by_role("button", name="Bookmark", exact=True).click()
    names = ["Beatitudes 7", "Beatitudes 1v.4", "Beatitudes 1v", "Beatitudes 1v.5"]
    expect(board.locator(".card-name bdi:first-child")).to_have_text(names)
    for picture in board.locator(".card img").all():
        picture.evaluate("image => image.decode()")
    assert board.locator(".card img").count() == 3
    assert [frame(board, at)[0] for at in range(4)] == [12, 259, 506, 753]


def test_what_is_stored_stays_text_and_damage_to_it_costs_only_the_damaged(board):
    good = {"url": "/", "title": "<img src=x>", "source": "", "text": "<b>", "picture": "/gone.jpg"}
    stored = [None, {"url": "javascript:alert(1)"}, good | {"frame": {"x": "left"}}]
    board.evaluate("text => localStorage.setItem('dl-bookmarks:/', text)", json.dumps(stored))
    board.reload()
    expect(board.locator(".card")).to_have_text(
        re.compile(r"<img src=x>\s*<b>"), use_inner_text=True
    )


def test_a_refusal_is_explained(board):
    board.get_by_role("textbox", name="Passage").fill("Beatitudes 99v")
    board.keyboard.press("Enter")
    expect(board.get_by_role("status")).to_contain_text("99v")
    board.evaluate("Storage.prototype.setItem = () => { throw new Error() }; null")
    board.locator(".card a").press("ArrowRight")
    expect(board.get_by_role("status")).to_contain_text("storage is full or switched off")
