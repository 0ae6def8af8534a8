import pytest
from playwright.sync_api import expect

from dl import Library
from tests.browser.test_every_page import faults


def test_the_demo_has_three_bibles_in_three_dtds(demo):
    library = Library(demo)
    passages = [library.passage("Rev 22:21", version=v) for v in ("sblgnt-morphgnt", "kjv", "asv")]
    assert [passage.xml.split()[0] for passage in passages] == ["<TEI", "<osis", "<usfx"]
    assert passages[1].text == "The grace of our Lord Jesus Christ be with you all. Amen."


def test_matthew_5_7_in_greek_and_in_english(page, site):
    page.goto(site)
    page.get_by_role("combobox", name="Citation").fill("Matt 5:7")
    page.keyboard.press("Enter")
    expect(page.locator("mark.cited").first).to_be_in_viewport()
    assert "ὅτι αὐτοὶ ἐλεηθήσονται" in "".join(page.locator("mark.cited").all_inner_texts())
    expect(page.locator("article")).to_contain_text("Ἰδὼν δὲ τοὺς ὄχλους")
    expect(page.locator("#cited-by")).to_contain_text("the reward is the virtue itself")
    page.get_by_role("link", name="King James Version").click()
    expect(page.locator("article")).to_contain_text("And seeing the multitudes")
    assert "they shall obtain mercy" in "".join(page.locator("mark.cited").all_inner_texts())
    page.keyboard.press("ArrowRight")
    expect(page.locator("h1")).to_have_text("Matthew 6")


def test_the_box_completes_names(page, site):
    page.goto(site)
    page.get_by_role("combobox", name="Citation").press_sequentially("phile")
    expect(page.locator("#completions option")).to_have_count(1)
    expect(page.locator("#completions option")).to_have_attribute("value", "Phlm ")


def test_the_other_reading_is_offered(page, site):
    page.goto(f"{site}/read?q=Catull. 70.2")
    expect(page.locator(".rejected")).to_be_hidden()
    page.get_by_label("Show the other readings").check()
    expect(page.locator(".rejected")).to_be_visible()


def test_a_split_element_lights_up_as_one(page, site):
    page.goto(f"{site}/read/beowulf?by=manuscript")
    page.get_by_role("checkbox", name="words", exact=True).check()
    page.get_by_role("button", name="Show").click()
    page.locator(".text .layer", has_text="Garde").hover()
    assert page.locator(".is-lit").all_inner_texts() == ["Garde", "na"]


SELECT_VERSES = """([first, next]) => {
  const numbers = [...document.querySelectorAll(".text .number")];
  const range = new Range();
  range.setStartAfter(numbers.find((number) => number.textContent === first));
  range.setEndBefore(numbers.find((number) => number.textContent === next));
  getSelection().removeAllRanges();
  getSelection().addRange(range);
}"""


def type_in_the_box(page, text):
    page.get_by_role("combobox", name="Citation").fill(text)
    page.keyboard.press("Enter")


def test_a_first_visit_at_a_desk(page, site):
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.set_viewport_size({"width": 1300, "height": 800})
    page.goto(f"{site}/read/kjv/matt/5")
    head = page.locator(".running-head p")
    expect(head).to_be_hidden()
    page.mouse.wheel(0, 150)
    expect(head).to_be_visible()
    expect(head).to_have_text("Matt 5 King James Version")

    page.get_by_role("link", name="for 7").click()
    expect(page.locator("#cited-by h2")).to_contain_text("Matt 5:7")
    assert page.url == f"{site}/read/kjv/matt/5"

    page.evaluate(SELECT_VERSES, ["7", "9"])
    page.get_by_role("button", name="Quotation").click()
    expect(page.locator("#selection-menu [role=status]")).to_have_text("Copied")
    assert page.evaluate("navigator.clipboard.readText()") == (
        "“Blessed are the merciful: for they shall obtain mercy."
        " Blessed are the pure in heart: for they shall see God.” (Matt 5:7-8)"
    )
    page.get_by_role("link", name="Matt 5:7-8").click()
    page.wait_for_url(f"{site}/read/kjv/matt/5.7-5.8#cited")

    page.locator("#versions li", has_text="SBL").get_by_role("link", name="Side by side").click()
    expect(page.locator(".parallel th")).to_contain_text(["King James", "SBL Greek"])
    type_in_the_box(page, '"they shall obtain mercy"')
    expect(page.locator(".hits > li")).to_have_count(1)
    page.get_by_role("link", name="Matt 5:7").click()
    expect(page.locator(".parallel #cited .hit")).to_have_text(["they", "shall", "obtain", "mercy"])
    expect(page.locator(".parallel th").first).to_be_in_viewport()


@pytest.mark.parametrize("has_scripts", [True, False], ids=["with scripts", "without"])
def test_on_a_phone_everything_is_one_tap_away(browser, site, has_scripts):
    phone = {"viewport": {"width": 360, "height": 740}, "java_script_enabled": has_scripts}
    with browser.new_context(locale="en-GB", **phone) as context:
        page = context.new_page()
        page.goto(f"{site}/read?q=2 john 12")
        expect(page.locator("mark.cited").first).to_contain_text("Having many things to write")
        expect(page.locator(".running-head")).to_be_in_viewport()
        page.get_by_role("button", name="Versions").click()
        expect(page.locator("#versions")).to_be_in_viewport()
        if has_scripts:
            assert faults(page) == []
            page.set_viewport_size(phone["viewport"])
        page.get_by_role("link", name="King James Version").click()
        page.wait_for_url(f"{site}/read/kjv/2john/1.12#cited")

        page.goto(f"{site}/read?q=Matt 5")
        page.get_by_role("link", name="for 7").click()
        expect(page.locator("#cited-by h2")).to_contain_text("Matt 5:7")
        expect(page.locator("#cited-by h2")).to_be_in_viewport()
        page.keyboard.press("Escape")
        page.mouse.wheel(0, -2000)
        page.get_by_role("button", name="Contents").click()
        page.locator("#contents").get_by_role("link", name="6", exact=True).click()
        page.wait_for_url(f"{site}/read/kjv/matt/6")

        type_in_the_box(page, "merciful")
        page.get_by_role("button", name="Filter").click()
        page.locator("#facets").get_by_role("link", name="Matthew").click()
        expect(page.locator(".hits > li")).to_have_count(1)
        expect(page.locator(".hits > li > .quiet").first).to_contain_text("King James Version")
