import io
import shutil

import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image

import dl
from dl.demo.manuscript import draw_folios
from dl.library.folios.export import export
from dl.library.workbench import edits
from dl.model.errors import LibraryError, NotFoundError, RequestError
from dl.store.deltas import applied, delta
from dl.web.app import create_app
from tests.facsimile.builders import alto, image
from tests.library.workbench.editions import Editor, row


@pytest.fixture
def api(credential, codex, tmp_path):
    client = create_app(tmp_path / "library").test_client()
    client.environ_base["HTTP_AUTHORIZATION"] = f"Bearer {credential}"
    return client


def test_an_edit_shows_at_once_and_the_original_stays(codex, editor, library, client):
    original = editor.session().document.original
    editor.do("text", line=0, text="in fine erat lux")
    editor.tag([0, 5], [0, 10], n="1")
    assert library.passage("codex 1r.1").text == "in fine erat lux"
    assert client.get("/api/search?q=lux").json["total"] == 1
    assert client.get("/api/search?q=principio").json["total"] == 1
    for folio, text in (("1r", "in fine erat lux"), ("1v", "in principio erat")):
        region = client.get(f"/api/region?version=codex&folio={folio}&xywh=0,100,800,60").json
        assert region["text"] == text
        assert ("damage" in [each["name"] for each in region["markup"]]) == (folio == "1r")
    assert (
        'fi<damage n="1">ne er</damage>at'
        in client.get("/api/export?version=codex&format=xml").text
    )
    assert client.get("/api/passage?q=codex 1r.1").json["citation"] == "codex 1r.1"
    assert editor.context.blobs.get(original) == (codex / "1r.xml").read_bytes() == alto().encode()


def test_readers_see_a_zone_s_links(codex, editor, library, client):
    editor.do("link", line=0, kind="note", value="A <later> hand")
    editor.do("link", line=0, kind="url", value="https://example.org/a")
    editor.do("link", line=1, kind="passage", value="codex 1v.2")
    with pytest.raises(NotFoundError):
        editor.do("link", line=1, kind="passage", value="codex 9r.2")
    page = client.get("/read?q=codex 1r", follow_redirects=True).text
    assert "A &lt;later&gt; hand" in page and 'href="https://example.org/a"' in page
    assert [each.citation for each in library.cited_by("codex 1v.2")] == ["codex 1r.2"]
    assert library.passage("codex 1r").text == "in principio erat\nuerbum et uerbum"


def test_edits_and_their_history_outlast_a_reindex_and_a_move(codex, editor, run, tmp_path):
    first = editor.session().xml
    editor.do("text", line=0, text="lux")
    editor.do("delete", line=1)
    editor.undo()
    shutil.rmtree(codex)
    shutil.copytree(tmp_path / "library", tmp_path / "moved")
    assert run("reindex", "--library", tmp_path / "moved").exit_code == 0
    moved = Editor(tmp_path / "moved")
    assert moved.lines() == ["lux", "uerbum et uerbum"]
    moved.redo()
    assert moved.lines() == ["lux"]
    moved.undo()
    moved.undo()
    assert moved.session().xml == first
    with pytest.raises(RequestError, match="nothing to undo"):
        moved.undo()


def test_a_changed_source_does_not_oust_edits_unasked(codex, editor, run, write):
    editor.do("text", line=0, text="lux")
    assert "1 unchanged" in run("add", codex).output
    write("codex/1r_uv.png", image())
    assert run("add", codex).exit_code == 0
    assert (editor.lines()[0], len(editor.view()["images"])) == ("lux", 2)
    write("codex/1v.xml", alto([("nova", row(1))], "1v.png"))
    for command in (["add", codex], ["add", codex / "1v.xml"], ["remove", "codex"]):
        refusal = run(*command)
        assert refusal.exit_code == 1 and "codex has 1 edit" in refusal.output
        assert editor.lines()[0] == "lux"
    assert run("add", codex, "--discard-edits").exit_code == 0
    assert (editor.lines()[0], editor.lines("1v"), editor.view()["history"]) == (
        "in principio erat",
        ["nova"],
        [],
    )


def test_a_source_that_has_moved_does_not_oust_them_either(codex, editor, run):
    editor.do("text", line=0, text="lux")
    assert run("add", codex.rename(codex.with_name("elsewhere"))).exit_code == 1
    assert editor.lines()[0] == "lux"


def test_removing_with_leave_leaves_nothing(codex, editor, run, tmp_path):
    editor.do("text", line=0, text="lux")
    assert run("remove", "codex", "--discard-edits").exit_code == 0
    assert not list((tmp_path / "library" / "files").glob("*/*"))
    assert not editor.context.database.all("SELECT * FROM edit")


def test_an_edit_that_fails_leaves_no_trace(codex, editor, monkeypatch):
    def fail(*arguments):
        commit(*arguments)
        raise LibraryError("the disk is full")

    before, commit = editor.view(), edits.commit
    monkeypatch.setattr(edits, "commit", fail)
    with pytest.raises(LibraryError):
        editor.do("text", line=0, text="lux")
    assert editor.view() == before


def test_the_routes_refuse_strangers_and_stale_views(api, editor):
    route = "/api/desk/editions/codex"
    described = api.get("/api/openapi.json").json
    view = api.get(route).json
    assert set(view) == set(described["components"]["schemas"]["WorkbenchFolio"]["properties"])
    edit = {"action": "text", "line": 0, "text": "lux", "folio": "1r", "revision": view["revision"]}
    stranger = api.application.test_client()
    assert stranger.post(f"{route}/edits", json=edit).status_code == 401
    assert {stranger.get(route + more).status_code for more in ("", "/proposals", "/archive")} == {
        401
    }
    made = api.post(f"{route}/edits", json=edit).json
    assert (
        api.post(f"{route}/undo", json={"revision": made["revision"]}).json["lines"]
        == view["lines"]
    )
    for path in ("edits", "undo", "redo"):  # though the text is again the one that was seen
        assert api.post(f"{route}/{path}", json=edit).status_code == 409
    assert api.post(f"{route}/edits", data="[").status_code == 400
    assert api.delete("/api/desk/documents/codex?wait=25").status_code == 400
    assert api.delete("/api/desk/documents/codex?wait=25&discard_edits=1").status_code == 200


def test_an_edition_from_scans_grows_by_folios(run, write, editor, tmp_path):
    pages = [Image.new("L", (80, 60 + at), 255) for at in range(2)]
    pages[0].save(tiff := io.BytesIO(), "TIFF", save_all=True, append_images=pages[1:])
    for name in ("m %41#_f10r.png", "m %41#_f2v.png", "m %41#_f2v_uv.png"):
        folder = write(f"scans/{name}", image()).parent
    assert (
        "started codex" in run("folios", "start", folder, "--title", "Codex", "--lang", "la").output
    )
    assert "already has codex" in run("folios", "start", folder, "--title", "codex").output
    assert "not a JPEG" in run("folios", "append", "codex", write("3r.png", "text")).output
    editor.do("add", "10r", lines=[{"text": "finis", "outline": row(1)}])
    run(
        "folios",
        "append",
        "codex",
        write("more/ms_f10v.png", image()),
        write("more/quire.tif", tiff.getvalue()),
    )
    made = editor.everything()
    sizes = [(folio, [each["height"] for each in images]) for folio, images, *_ in made]
    assert sizes == [("2v", [600, 600]), ("10r", [600]), ("10v", [600]), ("1", [60]), ("2", [61])]
    assert editor.undo().folio == "10r"
    assert run("reindex").exit_code == 0
    editor.redo()
    editor.do("add", "2", lines=[{"text": "a"}])
    editor.undo()
    assert editor.everything() == made and "0 damaged, 0 warnings" in run("check").output
    run("folios", "export", "codex", tmp_path / "export")
    dl.Library(tmp_path / "empty").add(tmp_path / "export")
    assert Editor(tmp_path / "empty").everything() == made


def test_a_folio_is_cited_by_its_new_label(codex, editor, library):
    assert editor.do("label", "1v", label="38v").folio == "38v"
    assert library.passage("codex 38v.1").text == "in principio erat"
    assert editor.undo().folio == "1v"


def test_scans_with_no_text_yet_can_be_read(run, write, client):
    run("folios", "start", write("1r.png", image()), "--title", "Codex")
    for route in (
        "/",
        "/read/codex",
        "/read?q=Codex 1r",
        "/iiif/3/codex/manifest",
        "/api/coupling?version=codex",
    ):
        assert client.get(route, follow_redirects=True).status_code == 200


def test_found_lines_are_paired_with_a_transcription(data, run, editor, api):
    scan = data / "print-page-lines" / "GT-PAGE" / "clauren_mimil_1815_0023.jpg"
    run("add", scan.with_suffix(".xml"))
    editor.version = "clauren-mimil-1815-0023"
    published = [line for line in editor.view()["lines"] if len(line["text"]) > 20]
    run("folios", "start", scan, "--title", "Bare")
    editor.version, route = "bare", "/api/desk/editions/bare/proposals"
    editor.do("add", lines=[{"text": line["text"]} for line in published])
    paired = [each for each in api.get(route).json["lines"] if each["line"] is not None]
    assert len(paired) > 0.8 * len(published)
    for each in paired:
        ys = [y for _, y in published[each["line"]]["outline"]]
        assert min(ys) < sum(y for _, y in each["outline"]) / len(each["outline"]) < max(ys)
    editor.do("shape", lines=paired)
    assert not any(
        each["outline"] in [p["outline"] for p in paired] for each in api.get(route).json["lines"]
    )


def test_a_transcription_with_a_mapping_file_is_edited(codex, editor, run, tmp_path):
    run("folios", "export", "codex", tmp_path / "xptr", "--format", "xptr")
    _edit_and_export(tmp_path / "xptr", tmp_path)


def test_a_distributed_document_is_edited(tmp_path):
    draw_folios(tmp_path / "drawn")
    _edit_and_export(tmp_path / "drawn", tmp_path)


@pytest.mark.parametrize(
    "source",
    [
        "hocr",
        "print-page-lines",
        "ms-alto-cursive/manuscrit-zola-misc",
        "ms-page-tei-lectaurep/FRAN_0025_3056_L-0.tei.xml",
    ],
)
def test_a_real_source_is_edited(data, source, tmp_path):
    _edit_and_export(data / source, tmp_path)


def _edit_and_export(source, folder):
    editor = Editor(folder / "own", dl.Library(folder / "own").add(source).added[0].version)
    before = editor.everything()
    editor.do("add", at=0, lines=[{"text": "prima linea", "outline": row(1)}])
    editor.tag([0, 3], [0, 8], hierarchy="own")
    after = editor.everything()
    assert [_kept(line) for line in after[0][2][1:]] == [_kept(line) for line in before[0][2]]
    assert [tag["outlines"] for tag in after[0][3][1:]] == [tag["outlines"] for tag in before[0][3]]
    export(editor.session().manuscript, "tei", folder / "export")
    added = dl.Library(folder / "empty").add(folder / "export").added
    assert Editor(folder / "empty", added[0].version).everything() == after


def _kept(line):
    return line["text"], line["outline"], line["baseline"]


XML = st.lists(st.sampled_from(["<", "a", "é𐌰", "<element with='attributes'>", "\n"])).map("".join)


@given(XML, XML)
def test_a_delta_turns_one_text_into_another(old, new):
    assert applied(old.encode(), delta(old.encode(), new.encode())) == new.encode()


def test_a_delta_is_small_and_notices_damage():
    old = "".join(f'<l n="{number}">line {number}</l>' for number in range(5000)).encode()
    change = delta(old, old.replace(b"line 7<", b"lin<").replace(b"line 4999", b""))
    assert len(change) < 200
    with pytest.raises(LibraryError, match="damaged"):
        applied(old.replace(b"line 8<", b"line 9<"), change)


def test_an_edition_made_from_scans_leaves_with_its_lines_and_its_record(run, write, tmp_path):
    run("folios", "start", write("1r.png", image()), "--title", "Codex")
    editor = Editor(tmp_path / "library")
    editor.do("add", lines=[{"text": "prima", "outline": row(1)}, {"text": "", "outline": row(2)}])
    editor.do("add", lines=[{"text": "not yet outlined"}])
    editor.tag([0, 1], [0, 3])
    run("catalog", "set", "version:codex", "editor", "The editor")
    run("catalog", "set", "version:codex", "licence", "CC0")
    for form in ("tei", "alto", "page"):
        export(editor.session().manuscript, form, tmp_path / form / "codex")
        copy = dl.Library(tmp_path / f"from-{form}")
        copy.add(tmp_path / form / "codex")
        lines = Editor(tmp_path / f"from-{form}").view()["lines"]
        assert list(map(_kept, lines)) == list(map(_kept, editor.view()["lines"]))
    header = (tmp_path / "tei/codex/codex.xml").read_text()
    assert "<editor>The editor</editor>" in header and "<licence>CC0</licence>" in header
