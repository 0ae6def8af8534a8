from playwright.sync_api import expect

from dl import Library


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
