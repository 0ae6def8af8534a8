import pytest

from dl.library.ingest.reindex import reindex
from dl.model.errors import MarkupError, RequestError
from tests.facsimile.builders import image
from tests.library.workbench.editions import Text, document, encoded, surface

FOLIOS = {"1r": ["beati", "pauperes"], "1v": [], "2r": ["quoniam"], "2v": ["ipsorum", "est"]}
STYLES = pytest.mark.parametrize("style", ["lb", "l", "sourceDoc"])


def folios(text):
    labels = text.edition.coupling.surfaces.values()
    return [(label, text.lines(position)) for position, label in enumerate(labels)]


def running(body):
    """Three folios, whose page breaks are the bars in `body`."""
    for name in "123":
        body = body.replace("|", f'<pb n="{name}" facs="#f{name}"/><lb/>', 1)
    surfaces = "".join(surface(name, "") for name in "123")
    return Text(document(f"<facsimile>{surfaces}</facsimile><text><body>{body}</body></text>"))


@STYLES
@pytest.mark.parametrize(("position", "to"), [(0, 1), (0, 3), (1, 2), (2, 0), (3, 2)])
def test_a_folio_moves_with_its_text(style, position, to):
    order = list(FOLIOS)
    text = Text(encoded(style, FOLIOS)).do("move_folio", position, to=order[to])
    order.insert(to, order.pop(position))
    assert folios(text) == [(label, FOLIOS[label]) for label in order]
    words = [word for label in order for word in FOLIOS[label]]
    assert sorted(words, key=text.xml.rindex) == words


@STYLES
@pytest.mark.parametrize("label", FOLIOS)
def test_a_folio_is_removed_with_its_text_and_zones(style, label):
    text = Text(encoded(style, FOLIOS)).do("remove_folio", list(FOLIOS).index(label))
    assert folios(text) == [each for each in FOLIOS.items() if each[0] != label]
    assert label not in text.xml


def test_a_paragraph_that_runs_on_is_parted_and_keeps_its_tags():
    text = running("<div><p>|a <hi>b |c</hi> d</p> <p>e |f</p></div>").do("move_folio", 0, to="3")
    assert folios(text) == [("2", ["c d e"]), ("3", ["f"]), ("1", ["a b"])]
    assert "<hi>b" in text.xml and "c</hi>" in text.xml and text.xml.count("<div>") == 1


def test_a_division_moves_whole_or_not_at_all():
    body = '<div n="1"><p>|a |b</p></div><div n="2"><p>|c</p></div>'
    moved = running(body).do("move_folio", 2, to="1").xml
    assert moved.index('<div n="2">') < moved.index("c</p></div>") < moved.index('<div n="1">')
    with pytest.raises(MarkupError, match="would break up a <div>"):
        running(body).do("move_folio", 2, to="2")
    assert folios(running(body).do("remove_folio", 0)) == [("2", ["b"]), ("3", ["c"])]


def test_counted_labels_stay_with_their_folios():
    images = "".join(f'<surface xml:id="{name}" lrx="800" lry="600"/>' for name in "abc")
    body = "".join(f'<pb facs="#{name}"/><p><lb/>{name}</p>' for name in "abc")
    text = Text(document(f"<facsimile>{images}</facsimile><text><body>{body}</body></text>"))
    before = folios(text)
    assert folios(text.do("remove_folio", 0)) == before[1:]


def test_the_pages_of_one_tiff_keep_their_order():
    text = Text(encoded("lb", FOLIOS).replace("1r.png", "a.tif").replace("1v.png", "a.tif"))
    for action in ("remove_folio", "move_folio"):
        with pytest.raises(MarkupError, match=r"the pages of a\.tif"):
            text.do(action, 0, to="2r")


def test_undo_brings_back_order_and_images(codex, editor, library):
    editor.do("text", "1v", line=0, text="lux")
    recto, verso = editor.everything()
    assert editor.do("move_folio", "1v", to="1r").folio == "1v"
    assert library.passage("codex 1v-1r").text.startswith("lux")
    assert [entry["folio"] for entry in editor.view()["history"]] == [None, None]
    assert editor.do("remove_folio", "1v").folio == "1r"
    assert editor.everything() == [recto]
    with pytest.raises(RequestError, match="only one cannot be removed"):
        editor.do("remove_folio")
    assert reindex(editor.context).refused == []
    (codex / "1r.png").write_bytes(image(mode="1"))
    assert library.add(codex).added
    editor.undo()
    editor.undo()
    assert editor.everything()[1] == verso
    assert editor.lines("1r") == [line["text"] for line in recto[2]]
