import hashlib
import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import dl
from dl.facsimile.geometry import Box, box_of, solid
from dl.facsimile.placement.character_placement import place_characters
from dl.facsimile.rtree.lines import Character, Letter, Line, Zone
from dl.library.context import LibraryContext
from dl.library.ingest.indexers import folios as folio_index
from dl.model.errors import NotFoundError
from dl.store.folio_rtree import FolioTree, line_row
from dl.store.folios import Folios
from tests.facsimile.builders import alto, page_xml, rectangle
from tests.facsimile.oracle import assert_same_hits, shape_of

coordinates = st.integers(0, 200)
boxes = st.builds(
    lambda x, y, w, h: Box(x, y, x + w, y + h),
    coordinates,
    coordinates,
    st.integers(1, 120),
    st.integers(1, 120),
)


def drawn(offset, value, outline):
    """A character with an outline of its own."""
    zone = Zone(solid(outline))
    return Character(offset, value, box_of(zone.outline).whole, zone)


def stored_box(tree, folio, key):
    """The box in a line's record, which the text range query tests first."""
    numbers = sorted(each.number for each in tree.lines(folio))
    edges = tree.rows(folio)[numbers.index(key.number)][3:7]
    return None if edges == (None,) * 4 else Box(*edges)


@st.composite
def outlines(draw):
    """A star about some point: often concave, and never crossing itself."""
    x, y, radii = (
        draw(coordinates),
        draw(coordinates),
        draw(st.lists(st.integers(5, 90), min_size=3, max_size=9)),
    )
    turns = (2 * math.pi * at / len(radii) + 0.3 for at in range(len(radii)))
    return tuple(
        (x + r * math.cos(t), y + r * math.sin(t)) for r, t in zip(radii, turns, strict=True)
    )


@st.composite
def lines(draw, start):
    """Some letters have outlines of their own, and the others are estimated."""
    own = st.sampled_from([(), (), (), draw(outlines()), draw(outlines())])
    letters = [
        Letter(start + at, value, draw(st.booleans()), draw(st.booleans()), draw(own))
        for at, value in enumerate(draw(st.text("ilmw\u0303א", max_size=12)))
    ]
    outline = solid(draw(outlines()))
    baseline = draw(st.sampled_from([(), ((0, 0), (9, 1)), ((0, 0), (-2, 7))]))
    characters = place_characters(letters, outline, baseline)
    assert [each.offset for each in characters] == [each.offset for each in letters]
    return Line("1", start, start + len(letters), outline, baseline, characters)


@pytest.fixture(scope="module")
def store(tmp_path_factory):
    folder = tmp_path_factory.mktemp("codex")
    for name in ("1", "2"):
        (folder / f"{name}.xml").write_text(alto())
    dl.Library(folder / "library").add(folder)
    database = LibraryContext(folder / "library").database
    return FolioTree(database), Folios(database).of_document(1)


def change(tree, folios, model, data, step):
    key = data.draw(st.sampled_from(list(model))) if model else None
    action = data.draw(st.sampled_from("iiupdx")) if key else "i"
    if action == "i":
        line = data.draw(lines(20 * step))
        (key,) = tree.insert(data.draw(st.sampled_from(folios)), [line_row(line)])
        model[key] = line.characters
    elif action == "u":
        tree.update(key, line := data.draw(lines(20 * step)))
        model[key] = line.characters
    elif action == "x":
        tree.delete(*key)
        del model[key]
    else:
        offset = data.draw(st.sampled_from([20 * step, *(each.offset for each in model[key])]))
        new = [drawn(offset, "x", data.draw(outlines()))] * (action == "p")
        tree.put_character(key, *new) if new else tree.delete_character(key, offset)
        model[key] = tuple(sorted([each for each in model[key] if each.offset != offset] + new))


@settings(max_examples=40)
@given(st.data())
def test_both_queries_equal_a_scan_after_any_changes(store, data):
    tree, folios = store
    for folio in folios:
        tree.delete(folio.id)
    model = {}
    for step in range(data.draw(st.integers(3, 10))):
        change(tree, folios, model, data, step)

    shapes = {(key, c.offset): shape_of(c) for key, own in model.items() for c in own}
    for key, characters in model.items():
        assert tree.line(key).characters == characters
        bounds = [shapes[key, each.offset].bounds for each in characters]
        edges = [
            pick(side)
            for pick, side in zip((min, min, max, max), zip(*bounds, strict=True), strict=False)
        ]
        stored = stored_box(tree, next(f for f in folios if f.id == key.folio), key)
        if not characters:
            assert stored is None
            continue
        assert stored.grown(1e-4).holds(Box(*edges))
        assert Box(*edges).grown(1.0001).holds(stored)
    for box in data.draw(st.lists(boxes, min_size=4, max_size=4)):
        for folio in folios:
            found = [
                (run.key, c.offset) for run in tree.text_range(folio, box) for c in run.characters
            ]
            assert_same_hits(
                found, {k: s for k, s in shapes.items() if k[0].folio == folio.id}, box
            )
        start, end = box.left, box.right
        found = [
            (run.key, c.offset) for run in tree.image_range(1, start, end) for c in run.characters
        ]
        assert sorted(found) == sorted(item for item in shapes if start <= item[1] < end)


def test_a_lines_box_shrinks_when_its_characters_go(store):
    tree, (folio, _) = store
    near, far = (drawn(at, "a", Box(x, 0, x + 10, 10).outline) for at, x in ((900, 0), (901, 90)))
    (key,) = tree.insert(folio, [line_row(Line("1", 900, 902, (), (), (near, far)))])
    assert stored_box(tree, folio, key) == (0, 0, 100, 10)
    tree.put_character(key, drawn(901, "b", Box(20, 0, 30, 12).outline))
    assert stored_box(tree, folio, key) == (0, 0, 30, 12)
    tree.delete_character(key, 900)
    assert stored_box(tree, folio, key) == (20, 0, 30, 12)
    tree.delete(*key)
    with pytest.raises(NotFoundError):
        tree.delete_character(key, 901)


def test_slanted_lines_whose_boxes_overlap_are_told_apart(site):
    slanted = [
        (text, [(100, y), (700, y + 200), (700, y + 240), (100, y + 40)])
        for text, y in (("aaa aaa", 100), ("bbb bbb", 150))
    ]
    site.add({"1r.xml": page_xml(slanted)})
    assert set(site.text("390,210,20,10")) <= set("a ") and site.text("390,210,20,10")
    assert set(site.text("390,262,20,10")) <= set("b ") and site.text("390,262,20,10")
    assert site.text("600,160,50,50") == ""


def test_an_outline_without_area_and_more_letters_than_pixels(site):
    cramped = [("flat", [(100, 100), (700, 100), (400, 100)]), ("m" * 99, rectangle(5, 5, 7, 9))]
    site.add({"1r.xml": page_xml(cramped)})
    assert site.text("0,0,800,600") == "flat\n" + "m" * 99


def test_deleting_a_documents_lines_spares_those_of_others(tmp_path):
    for name, text in (("first", "alpha"), ("second", "beta")):
        (tmp_path / name).mkdir()
        for page in ("1r", "1v"):
            lines = [(f"{text} {page}", rectangle(100, 100, 700, 140))]
            (tmp_path / name / f"{page}.xml").write_text(page_xml(lines))
        dl.Library(tmp_path / "library").add(tmp_path / name)
    library = LibraryContext(tmp_path / "library")
    folio_index.delete(library, library.documents.of_version("first")[0].id)
    left = FolioTree(library.database).lines_over(2, 0, 1000).values()
    assert [line.text for line in left] == ["beta 1r", "beta 1v"]
    for table in ("folio_line", "folio_characters"):
        assert library.database.column(f"SELECT count(*) FROM {table}") == [2]


def test_a_folios_digest_and_packed_characters_are_those_of_format_1(site, tmp_path):
    site.add({"1r.xml": page_xml([("in principio", rectangle(100, 100, 700, 140))])})
    database = LibraryContext(tmp_path / "library").database
    assert database.column("SELECT digest FROM folio_recipe") == [
        "0ca55115d067f4a248899c8bf85ba8c1"
    ]
    (packed,) = database.column("SELECT records FROM folio_characters")
    assert hashlib.md5(packed).hexdigest() == "ef9dd747b73256bdc68ab4b0749c3158"


def test_removing_a_version_leaves_nothing(site, tmp_path):
    site.add({"1r.xml": alto()})
    site.library.remove("codex")
    database = LibraryContext(tmp_path / "library").database
    tables = database.column(
        "SELECT name FROM sqlite_master WHERE type = 'table' AND name LIKE 'folio%'"
    )
    assert len(tables) == 7
    assert not any(database.all(f"SELECT * FROM {table}") for table in tables)
