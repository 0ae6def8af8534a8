import zipfile
from io import BytesIO

import pytest
from PIL import Image
from playwright.sync_api import expect

import dl
from dl.demo.parchment import Parchment
from tests.library.workbench.editions import Editor

PATIENCE = 60_000
WRITTEN = [
    "beati pauperes spiritu",
    "quoniam ipsorum est",
    "regnum caelorum beati",
    "mites quoniam ipsi",
    "possidebunt terram",
]


class Person:
    def __init__(self, page):
        self.page, self.keys = page, page.keyboard

    def sign_in(self, site, credential):
        self.page.set_default_timeout(PATIENCE)
        self.page.goto(f"{site}/desk")
        self.page.get_by_label("Credential").fill(credential)
        self.press("Sign in")

    def press(self, name):
        self.page.get_by_role("button", name=name, exact=True).click()

    def sees(self, selector, text):
        expect(self.page.locator(selector)).to_contain_text(text, timeout=PATIENCE)

    def has_saved(self, title):
        self.sees("#status", f"{title}. Saved.")

    def drag(self, *points):
        self.page.mouse.move(*points[0])
        self.page.mouse.down()
        for point in points[1:]:
            self.page.mouse.move(*point, steps=2)
        self.page.mouse.up()

    def drag_on_folio(self, *points):
        on_screen = """(sheet, points) => points
            .map(([x, y]) => new DOMPoint(x, y).matrixTransform(sheet.getScreenCTM()))
            .map(({ x, y }) => [x, y])"""
        self.drag(*self.page.locator("svg.zones > g").evaluate(on_screen, list(map(list, points))))


@pytest.fixture
def person(page):
    return Person(page)


def test_from_a_pdf_to_an_export(person, page, serve, credential, write, tmp_path):
    sheet, scan = Parchment(1), BytesIO()
    for number, text in enumerate(WRITTEN):
        sheet.write(number, text, [False] * len(text))
    cover = Image.new("RGB", (60, 80), "brown")
    cover.save(scan, "PDF", save_all=True, append_images=[sheet.in_daylight()], quality=85)
    person.sign_in(serve(tmp_path / "library"), credential)
    page.get_by_label("Title of the edition").fill("Codex")
    page.get_by_label("Scans: images").set_input_files(write("ms.pdf", scan.getvalue()))
    person.press("Open the workbench")

    person.sees("#folio", "Folio 2")
    page.get_by_text("Edition", exact=True).click()
    page.get_by_label("This folio’s place").select_option(label="After 2")
    person.press("Move it")
    person.has_saved("Move folio 1 after 2")
    page.get_by_text("Edition", exact=True).click()
    person.press("Remove it")
    person.has_saved("Remove folio 1")
    person.press("Find lines")
    person.sees("#found", "5 lines proposed")
    person.keys.type("ra sa\n")  # with no line chosen, and "Accept all" in focus
    person.sees("#status", "Choose a line to type into")
    person.press("Review")
    before = page.locator(".zone.is-chosen").evaluate("zone => zone.getBBox().width")
    handle = page.locator("[data-side=right]").bounding_box()
    person.drag((handle["x"] + 4, handle["y"] + 4), (handle["x"] - 60, handle["y"] + 4))
    person.press("Accept all")
    person.keys.type("beati pauperes spiritu\nquoniam ")
    page.locator("#stage").click(position={"x": 4, "y": 300})  # a stray click in the margin
    for key in (*"rasa", "Shift+ArrowLeft", "Alt+u", "e", "Enter"):
        person.keys.press(key)
    person.press("Your signs")
    page.get_by_label("Your signs, with").fill("ꝑ U+A75D")
    person.press("Keep")
    person.press("ꝝ")
    for key in ("Shift+ArrowLeft", "Alt+a", *"rum", "Enter", " ", "Control+g", *"beati", "Enter"):
        person.keys.press(key)
    person.has_saved("Correct line 3")

    page.evaluate("""() => {
        const text = document.querySelector("#lines .words").firstChild;
        getSelection().setBaseAndExtent(text, 3, text, 9);
    }""")
    page.get_by_label("agent").fill("water")
    person.press("Tag")
    person.has_saved("Tag “ti pau” as damage")
    person.press("XML")
    person.sees("#pane-xml", 'bea<damage agent="water">ti pau</damage>peres')
    person.press("Undo")
    expect(page.locator("#lines mark")).to_have_count(1, timeout=PATIENCE)
    person.press("Redo")
    person.sees("#lines li:first-child mark", "ti pau")

    page.get_by_text("Edition", exact=True).click()
    with page.expect_download() as download:
        page.get_by_role("link", name="Export TEI with its images").click()
    zipfile.ZipFile(download.value.path()).extractall(tmp_path / "export")
    with dl.Library(tmp_path / "empty") as empty:
        report = empty.add(tmp_path / "export")
        assert (report.refused, report.warnings) == ([], [])
        typed = "beati pauperes spiritu\nquoniam rasae\nrum […] beati"
        assert empty.passage("Codex 2.1-3").text == typed
    made, read = (Editor(tmp_path / name).everything() for name in ("library", "empty"))
    assert read == made
    _, images, lines, tags = read[0]
    assert len(images) == 1 and len(lines) == 5 and all(line["has_zone"] for line in lines)
    spans = [(tag["element"], tag["start"], tag["end"]) for tag in tags]
    assert spans == [("damage", (0, 3), (0, 9)), ("unclear", (1, 11), (1, 12))]
    xs = [x for x, _ in lines[0]["outline"]]
    assert max(xs) - min(xs) < before - 30


def test_markers_keys_regions_and_a_stale_view(
    person, page, serve, credential, codex, editor, tmp_path
):
    person.sign_in(site := serve(tmp_path / "library"), credential)
    page.goto(f"{site}/desk/workbench/codex")
    person.sees("#lines", "uerbum et uerbum")
    traces = {
        "Straight line": [(100, 310), (700, 320)],
        "Freehand line": [(100, 380), (400, 360), (700, 385)],
        "Rectangle": [(100, 420), (700, 450)],
        "Lasso": [(100, 480), (400, 470), (700, 490), (380, 520)],
    }
    for marker, trace in reversed(traces.items()):  # upwards, as the box opens beneath a zone
        page.get_by_role("radio", name=marker).check()
        person.drag_on_folio(*trace)
        person.keys.type(f"{marker}\n")
        person.keys.press("Escape")
        person.keys.press("Alt+v")
        person.keys.press("Alt+0")
        person.keys.press("Escape")
    person.has_saved("Transcribe line 3")
    drawn = editor.view()["lines"][2:]
    shapes = [(line["text"], len(line["outline"]), len(line["baseline"])) for line in drawn]
    assert shapes == list(zip(traces, (4, 6, 4, 4), (2, 3, 0, 0), strict=True))

    person.press("Rotate right")
    person.press("Brightness and contrast")
    page.get_by_role("slider", name="Contrast").fill("150")
    expect(page.locator(".leaflet-tile-pane")).to_have_css("filter", "brightness(1) contrast(1.5)")
    person.press("Brightness and contrast")
    page.locator("#stage").press("Alt+0")
    person.keys.press("Alt+t")
    person.drag_on_folio((90, 110), (180, 250))
    person.sees("#tag h2", "Tag “in")
    person.keys.press("Enter")
    person.has_saved("as damage")
    assert [(tag["start"], tag["end"][0]) for tag in editor.view()["tags"]] == [
        ((0, 0), 0),
        ((1, 0), 1),
    ]

    # The folio's right is now at the foot of the screen.
    for key in ("Alt+ArrowDown", "Escape", "Alt+v", "ArrowDown", "ArrowDown"):
        person.keys.press(key)
    person.has_saved("Reshape line 2")
    moved = editor.view()["lines"][1]
    assert moved["text"] == "in principio erat" and moved["outline"][0][0] > 100

    editor.do("text", line=1, text="another editor's")
    person.keys.press("Enter")
    person.keys.type(" <b>\n")
    person.sees("#fault", "has changed since")
    person.sees("#fault li", "in principio erat <b>")
    person.sees("#lines", "another editor's")
    assert editor.lines()[1] == "another editor's"
