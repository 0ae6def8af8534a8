import random

import pytest
from lxml import etree

from dl.facsimile.geometry import Box, box_of, parse_points
from dl.library.context import LibraryContext
from dl.library.folios.manuscript import Manuscript
from tests.facsimile.oracle import assert_same_hits, shape_of, solid

FAUX = "le-faux-visage-descouvert-du-fin-renard-de-la-france"
PAGES = [
    ("ms-alto-medieval", "btv1b55000507q_f327"),
    ("manuscrit-verne-20000", "f170"),
    ("manuscrit-zola-misc", "f207"),
    ("ms-page-tei-lectaurep", "FRAN_0025_3056_L-0"),
    ("fran-0025-3056-l-0", "FRAN_0025_3056_L-0"),
    ("print-page-glyphs", "INPUT_0020"),
    ("print-page-lines", "clauren_mimil_1815_0023"),
    ("tess", "alice_1"),
    (FAUX, "p_003"),
    ("onb-940", "0007_p007"),
]


def some_boxes(folio, count):
    chance = random.Random(folio.width)
    for _ in range(count):
        x, y = chance.randrange(folio.width), chance.randrange(folio.height)
        yield Box(x, y, x + chance.choice([3, 40, 600]), y + chance.choice([3, 40, 300]))


def test_all_are_added_with_all_their_lines(real_folios):
    assert (len(real_folios.report.added), real_folios.report.refused) == (13, [])
    context = LibraryContext(real_folios.folder)

    def count(*versions):
        parts = (part for version in versions for part in context.parts.of_version(version))
        return sum(part.schemes[0].levels[1].count for part in parts)

    cursive = [v for v in real_folios.library.versions() if v.startswith(("manuscrit", "lettre"))]
    assert (count("ms-alto-medieval"), count(*cursive), count("tess")) == (487, 207, 37)
    assert count("ms-page-tei-lectaurep") == count("fran-0025-3056-l-0") == 165
    assert (count("onb-940"), len(real_folios.labels("onb-940"))) == (7966, 290)


def test_only_the_missing_images_are_missed(real_folios):
    warned = {
        path.rpartition("/")[2] for path, text in real_folios.report.warnings if "image" in text
    }
    assert warned == {"faux_visage_1589.xml", "ONB_940.xml"}
    folios = real_folios.json("/api/folios", version=FAUX)["folios"]
    assert [each["images"][0]["name"] for each in folios if each["images"]] == [
        "p_003.png",
        "p_006.png",
    ]


@pytest.mark.parametrize("version, name", PAGES)
def test_both_queries_equal_a_scan(real_folios, version, name):
    manuscript = Manuscript(LibraryContext(real_folios.folder), version)
    folio, tree = manuscript.folio(name), manuscript.tree
    shapes = {c.offset: shape_of(c) for line in tree.lines(folio).values() for c in line.characters}
    hits = 0
    for box in some_boxes(folio, 20):
        found = [c.offset for run in tree.text_range(folio, box) for c in run.characters]
        assert_same_hits(found, shapes, box)
        hits += len(found)
        start = min(shapes) + box.left % (max(shapes) - min(shapes))
        end = min(start + box.width, max(shapes))
        found = [
            c.offset for run in tree.image_range(folio.document, start, end) for c in run.characters
        ]
        assert sorted(found) == sorted(offset for offset in shapes if start <= offset < end)
    assert hits


@pytest.mark.parametrize("file", ["manuscrit-sand-fadette/f45", "manuscrit-zola-misc/f485"])
def test_the_lines_hit_are_those_of_the_files_own_polygons(real_folios, data, file):
    lines = etree.parse(data / "ms-alto-cursive" / f"{file}.xml").iter("{*}TextLine")
    shapes = {
        str(number): solid(parse_points(line.find(".//{*}Polygon").get("POINTS")))
        for number, line in enumerate(lines, 1)
        if line.find("{*}String").get("CONTENT").strip()
    }
    version, name = file.split("/")
    for box in some_boxes(Manuscript(LibraryContext(real_folios.folder), version).folio(name), 40):
        found = real_folios.region(",".join(map(str, box.xywh)), name, version)["regions"]
        assert_same_hits({region["line"] for region in found}, shapes, box)


def test_every_glyphs_own_box_returns_that_glyph(real_folios, data):
    manuscript, count = Manuscript(LibraryContext(real_folios.folder), "print-page-glyphs"), 0
    for path in (data / "print-page-glyphs").glob("*GLYPH/*.xml"):
        page = etree.parse(path).find("{*}Page")
        folio = manuscript.folio(page.get("imageFilename").split("/")[1].removesuffix(".tif"))
        for glyph in page.iter("{*}Glyph"):
            outline = parse_points(glyph.find("{*}Coords").get("points"))
            found = [
                c
                for run in manuscript.tree.text_range(folio, box_of(outline))
                for c in run.characters
            ]
            own = "".join(each.value for each in found if each.zone.outline == outline)
            assert own == glyph.findtext("{*}TextEquiv/{*}Unicode"), glyph.get("id")
            count += 1
    assert count == 1781


def test_page_and_its_tei_have_the_same_lines(real_folios):
    page, source = (real_folios.lines(name, version) for version, name in PAGES[3:5])
    assert sorted(line[1:] for line in page) == sorted(line[1:] for line in source)


def test_citations_and_search(real_folios):
    assert real_folios.library.passage("tess 1.1").text == "1 Down the Rabbit-Hole"
    assert (
        real_folios.library.passage("ms-alto-medieval 10.2").text == "de trauail. La poeste du ro"
    )
    assert real_folios.library.passage("ÖNB 940 6.4").text == "HIERONIMUS"
    assert real_folios.text("98,290,900,8", "p_003", FAUX) == "LE FAUX VISAGE DESCOUVERT"
    (hit,) = real_folios.json("/api/search", q="dabstinẽce", version="ms-alto-medieval")["results"]
    assert hit["citation"] == "ms-alto-medieval 10.1"
