"""Each kind of page passes axe-core, light and dark, and fits a phone."""

from importlib.resources import files

import pytest

from dl.support.shipped import CORPUS

AXE = (files("axe_playwright_python") / "axe.min.js").read_text("utf-8")
PHONE = 360
# The other rules do not depend on the colours or the width.
OF_LOOKS = ["color-contrast", "link-in-text-block", "scrollable-region-focusable"]
FAULTS = """async (runOnly) => {
  const rules = { "label-content-name-mismatch": { enabled: true } };
  const { violations } = await axe.run({ resultTypes: ["violations"], preload: false, ...(runOnly ? { runOnly } : { rules }) });
  return violations
    .filter(({ impact }) => ["serious", "critical"].includes(impact))
    .flatMap(({ id, nodes }) => nodes.slice(0, 3).map((node) => `${id}: ${node.html.slice(0, 120)} ${node.failureSummary}`));
}"""


def faults(page):
    """Wide and light, then narrow and dark."""
    page.evaluate(AXE)
    page.evaluate("document.fonts.ready.then(() => null)")
    found = page.evaluate(FAULTS, None)
    page.set_viewport_size({"width": PHONE, "height": 740})
    page.emulate_media(color_scheme="dark")
    found += page.evaluate(FAULTS, OF_LOOKS)
    width = page.evaluate("document.documentElement.scrollWidth")
    page.set_viewport_size({"width": 1300, "height": 800})
    page.emulate_media(color_scheme="light")
    return found + [f"it is {width} pixels wide"] * (width > PHONE)


def click(name, role="button"):
    return lambda page: page.get_by_role(role, name=name, exact=True).first.click()


def choose(name):
    return lambda page: page.locator("label", has_text=name).click()


def read_the_view(page):
    page.wait_for_selector(".leaflet-tile-loaded")
    page.locator(".facsimile-stage").press("Enter")


def analyse(page):
    page.locator(".to-word").first.click()


def upload(label, button, file):
    def step(page):
        page.get_by_label(label).set_input_files(file)
        click(button)(page)

    return step


# An address, and then in turn things to do and selectors to wait for.
OPEN = [
    ("/",),
    ("/read?q=2 John 3", "mark.cited"),
    ("/read?q=Catull. 85&links=words", analyse, "#word"),
    ("/read/kjv/2john/1.3?with=asv&diff=1", ".differs"),
    ("/read?q=Catull. 70.2&hit=mulier", choose("Show the other readings"), ".hit"),
    ("/read/beatitudes-edition/beatitudes/4", ".notes"),
    ("/read/beowulf?by=manuscript&layer=words&layer=damage", ".layer"),
    ("/read/beatitudes/1r.4?layer=damage", read_the_view, ".found-markup dt"),
    ("/read?q=Matt 5:7; Luke", "text=ἐλεηθήσονται", "text=Ἐπειδήπερ"),
    ("/wall",),
    ("/wall?version=beatitudes-small-codex&folio=12r", ".leaflet-tile-loaded"),
    ("/read/beatitudes/1v", choose("Diplomatic"), ".zone-type text"),
    ("/bookmarks", click("Add some examples"), ".card:nth-child(5)"),
    ("/search",),
    ("/search?q=Emmaus OR Ἐμμαοῦς", "mark"),
    ("/search?q=Cana&view=kwic", "mark"),
    ("/search?q=mercyful",),
    ("/word?q=ἐλεήμονες",),
    ("/word?q=oris&lang=la",),
    ("/dictionaries/lewis-short/profugus",),
    ("/vocabulary?q=Matt 5:7",),
    ("/collocations?q=lemma:ἔλεος&limit=5", "tbody tr"),
    ("/map?q=Luke 2", ".leaflet-interactive"),
    ("/place?gazetteer=Places of the Gospels&id=emmaus",),
    ("/terms",),
    ("/terms", lambda page: page.locator("main li a").first.click(), "mark"),
    ("/collections/New Testament",),
    ("/catalogue?q=catull",),
    ("/authors",),
    ("/cite?q=Matt 5:7",),
    ("/works/matt",),
    ("/works/beatitudes/citations",),
    ("/read?q=Catull. 70", click("Catullus", "link"), ".entries"),
    ("/versions/sblgnt-morphgnt",),
    ("/cited-by?q=Matt 5",),
    ("/desk",),
]
REFUSED = [("/read?q=Matt 99",), ("/search?q=arma AND",), ("/nowhere",)]
NO_XML = {"name": "letter.xml", "mimeType": "text/xml", "buffer": b"<letter>"}
DESK = [
    ("/desk",),
    ("/desk/documents/beatitudes",),
    ("/desk/records/version:kjv",),
    ("/desk", click("Tick all"), click("Edit the ticked records"), "select[name=status]"),
    ("/desk/site",),
    ("/desk/site/page",),
    ("/desk/layouts",),
    ("/desk/mappings/usfx",),
    ("/desk", upload("XML files", "Upload", NO_XML), "text=letter.xml"),
    (
        "/desk",
        upload("A sample document", "Draft a mapping", CORPUS / "samples/hierarchies/verse.xml"),
        ".specimen",
    ),
    ("/desk/workbench/beatitudes-small-codex", ".leaflet-tile-loaded"),
]


def walk(page, site, tour, is_ok=True):
    page.set_viewport_size({"width": 1300, "height": 800})
    page.emulate_media(reduced_motion="reduce")
    found = []
    for address, *steps in tour:
        assert page.goto(site + address).ok is is_ok, address
        for step in steps:
            step(page) if callable(step) else page.wait_for_selector(step)
        found += (f"{address}: {fault}" for fault in faults(page))
    assert not found, "\n".join(found)


@pytest.mark.parametrize(
    ("tour", "is_ok"), [(OPEN, True), (REFUSED, False)], ids=["open", "refused"]
)
def test_the_readers_pages(page, site, tour, is_ok):
    walk(page, site, tour, is_ok)


def test_the_librarians_pages(page, site, demo_credential):
    page.goto(f"{site}/desk")
    page.get_by_label("Credential").fill(demo_credential)
    click("Sign in")(page)
    walk(page, site, DESK)


def test_the_check_can_fail(page):
    page.set_content('<html lang="en"><title>x</title><p style="color: #eee; width: 400px">Pale')
    kinds = {fault.split(":")[0] for fault in faults(page)}
    assert kinds == {"color-contrast", "it is 408 pixels wide"}
