from playwright.sync_api import expect

PATIENCE = 60_000


def test_from_an_unknown_dtd_to_a_citation(page, serve, credential, diary, write, tmp_path):
    page.set_default_timeout(PATIENCE)

    def press(name):
        page.get_by_role("button", name=name, exact=True).click()

    def shows(selector, text):
        expect(page.locator(selector).first).to_contain_text(text, timeout=PATIENCE)

    page.goto(serve(tmp_path / "library") + "/desk")
    page.get_by_label("Credential").fill(credential)
    press("Sign in")

    sample = write("log.xml", diary)
    page.get_by_label("A sample document").set_input_files(sample)
    press("Draft a mapping")
    shows("#outcome", "day (2) › watch (6)")

    editor = page.get_by_label("The mapping", exact=True)
    draft = editor.input_value()
    editor.fill(draft.replace('match = "watch"', 'match = "watch["'))
    line = draft.split("\n").index('match = "watch"') + 1
    shows("#outcome [role=alert]", f"line {line}")
    shows(".gutter .is-faulty", str(line))
    editor.fill(draft.replace('"watch"]', '"bell"]').replace('name = "watch"', 'name = "bell"'))
    shows("#outcome", "day (2) › bell (6)")
    press("2 Day the 2")
    shows(".specimen", "Wind 2-1")
    assert not (tmp_path / "library/mappings").exists()

    press("Register")
    shows("[role=status]", "Done")
    page.get_by_role("link", name="The desk").click()
    page.get_by_label("XML files").set_input_files(sample)
    press("Upload")
    shows("[role=status]", "1 file indexed")

    page.get_by_role("link", name="Audit and record").click()
    page.get_by_role("link", name="Harbour Log", exact=True).click()
    page.get_by_label("Abbreviation").fill("HL")
    press("Save")
    shows("[role=status]", ("Saved", "Done")["/jobs/" in page.url])
    page.get_by_label("Citation").fill("HL 2.3")
    press("Go")
    shows("mark.cited", "Wind 2-3")
