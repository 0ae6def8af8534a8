"""Lines are found, and in order, on pages of each kind that makes it hard."""

import numpy as np
import pytest
import shapely
from PIL import Image, ImageOps

from benchmarks.lines import f1, pages, score
from dl.facsimile.linefinding import find_lines
from tests.facsimile.linefinding.drawn import Drawn


def assert_all_found(page):
    assert page.which(find_lines(page.image)) == list(range(len(page.boxes)))


def two_columns(**style):
    return Drawn().column(90, 130, 340, 14, **style).column(470, 130, 340, 14, **style)


@pytest.mark.parametrize("count", [1, 2, 3, 15])
def test_any_number_of_lines(count):
    assert_all_found(Drawn().column(60, 80, 700, count))


def test_a_strip_cut_round_one_line():
    assert_all_found(Drawn(800, 50).line(20, 33, 760))


@pytest.mark.parametrize("pitch", [23, 28, 50, 75, 110])
def test_lines_from_touching_to_far_apart(pitch):
    assert_all_found(Drawn().column(60, 80, 700, 560 // pitch, pitch))


@pytest.mark.parametrize("factor", [0.45, 1, 3])
def test_columns_are_read_one_after_another_at_any_size(factor):
    assert_all_found(two_columns().scale(factor))


@pytest.mark.parametrize("count", [4, 6])
def test_short_columns(count):
    assert_all_found(Drawn().column(60, 80, 340, count).column(440, 80, 340, count))


def test_a_heading_over_columns_and_a_line_under_them():
    page = Drawn().line(200, 60, 520, size=32).column(60, 120, 370, 13).column(470, 120, 370, 13)
    assert_all_found(page.line(60, 600, 780))


def test_paragraphs_with_space_between_them():
    page = Drawn(900, 1100)
    for top in range(70, 1000, 125):
        page.line(60, top, 760).line(60, top + 34, 760).line(60, top + 68, 300)
    assert_all_found(page)


def test_a_date_on_the_right_comes_before_the_greeting_below_it():
    assert_all_found(Drawn().line(600, 60, 220).line(60, 128, 200).column(60, 196, 780, 8))


def test_a_gloss_in_a_smaller_hand():
    page = Drawn().column(50, 80, 560, 14, 40, size=28).column(670, 200, 190, 8, 22, size=16)
    assert_all_found(page)


@pytest.mark.parametrize("degrees", [-14, -3, 6])
def test_a_slanted_page_on_a_black_ground(degrees):
    assert_all_found(two_columns().turn(degrees))


def test_lines_that_slant_differently():
    upper, lower = Drawn().column(90, 90, 700, 6).turn(3), Drawn().column(90, 430, 700, 6).turn(-4)
    upper.image.paste(lower.image.crop((0, 345, 900, 700)), (0, 345))
    upper.boxes += lower.boxes
    assert_all_found(upper)


def test_stains_and_a_dark_border():
    page = two_columns()
    page.pen.rectangle((0, 0, 899, 699), outline=(15, 12, 10), width=55)
    assert_all_found(page.soil())


def test_the_grain_of_a_dark_cloth_is_not_writing():
    page = Drawn(1200, 700).column(60, 80, 620, 16)
    grain = np.where(np.random.default_rng(1).random((140, 90)) < 0.06, 5, 80).astype(np.uint8)
    page.image.paste(Image.fromarray(grain).resize((450, 700), Image.Resampling.NEAREST), (750, 0))
    assert_all_found(page)


def test_faint_ink():
    assert_all_found(two_columns(ink=(208, 195, 168)))


def test_a_faint_leaf_on_a_black_table_is_not_taken_for_a_negative():
    page = Drawn(500, 400).column(40, 60, 420, 9, ink=(212, 199, 170))
    page.pen.rectangle((0, 0, 499, 399), outline="white", width=6)
    page.image = page.image.crop((0, 0, 1100, 900))
    assert_all_found(page)


def test_writing_that_shows_through_is_left_out():
    page = Drawn().column(60, 97, 700, 16, ink=(200, 188, 160))
    page.image = ImageOps.mirror(page.image)
    front = Drawn().column(60, 80, 700, 10)
    front.image = Image.fromarray(np.minimum(page.image, front.image))
    assert_all_found(front)


def test_ruling_is_not_writing():
    page = two_columns()
    for y in range(133, 690, 34):
        page.pen.line((20, y, 880, y), (110, 90, 80))
    for x in (80, 450):
        page.pen.line((x, 20, x, 680), (60, 50, 40), 2)
    assert_all_found(page)


def test_a_ruled_table_is_read_by_columns():
    page = Drawn()
    for x in (60, 280, 500):
        page.column(x, 80, 216, 14)
        page.pen.line((x - 5, 40, x - 5, 600), (60, 50, 40), 2)
    assert_all_found(page)


def test_a_crease_does_not_part_lines():
    page = Drawn().column(60, 80, 760, 16)
    page.pen.line((450, 0, 450, 700), (110, 100, 80), 2)
    assert_all_found(page)


def test_initials_set_apart_stay_with_their_verses():
    page = Drawn().column(110, 80, 600, 14)
    for y in page.baselines:
        page.pen.text((70, y), "E", "black", font_size=24, anchor="ls")
    assert [round(line.baseline[0][0], -1) for line in find_lines(page.image)] == [70] * 14


def test_the_edges_of_other_leaves_are_not_writing():
    page = Drawn().column(60, 80, 620, 16)
    page.pen.rectangle((800, 0, 900, 700), "black")
    edges = np.random.default_rng(1).integers(60, 230, (14, 25), np.uint8)
    page.image.paste(Image.fromarray(edges).resize((60, 700)), (760, 0))
    assert_all_found(page)


def test_a_picture_is_not_writing():
    page = Drawn().column(60, 380, 760, 9)
    blots = np.random.default_rng(1).integers(0, 230, (40, 100), np.uint8)
    page.image.paste(Image.fromarray(blots).resize((700, 280)), (80, 40))
    assert_all_found(page)


def test_light_writing_on_a_dark_ground():
    page = two_columns()
    page.image = ImageOps.invert(page.image)
    assert_all_found(page)


@pytest.mark.parametrize("mode", ["L", "P", "RGBA", "CMYK", "1", "I;16", "F", "clear"])
def test_every_kind_of_pixel(mode):
    page = Drawn(paper="white").column(60, 80, 700, 5)
    grey = page.image.convert("L")
    if mode == "I;16":
        page.image = Image.fromarray(np.asarray(grey).astype(np.uint16) * 257)
    elif mode == "clear":
        page.image = Image.merge("LA", (Image.new("L", grey.size), ImageOps.invert(grey)))
    else:
        page.image = page.image.convert(mode, dither=Image.Dither.NONE)
    assert_all_found(page)


@pytest.mark.parametrize("size", [(1, 1), (9, 9), (3000, 8), (8, 3000), (600, 800)])
@pytest.mark.parametrize("shade", [0, 255])
def test_an_empty_image_has_no_lines(size, shade):
    assert find_lines(Image.new("L", size, shade)) == []


def test_a_soiled_blank_page_has_no_lines():
    assert find_lines(Drawn().soil().image) == []


@pytest.mark.parametrize("size", [(8, 8), (9, 40), (2000, 8), (8, 2000), (150, 150)])
def test_noise_gives_nothing_but_sound_outlines(size):
    noise = np.random.default_rng(1).random(size[::-1]) > 0.2
    for line in find_lines(Image.fromarray(noise)):
        assert shapely.box(0, 0, *size).covers(shapely.Polygon(line.polygon))
        assert shapely.Polygon(line.polygon).is_valid


def test_outlines_stay_on_an_image_that_cuts_its_lines():
    found = find_lines(Drawn().column(-20, 12, 1000, 21).turn(4).image)
    assert len(found) >= 19
    for line in found:
        assert shapely.Polygon(line.polygon).is_valid
        assert shapely.box(0, 0, 900, 700).covers(shapely.Polygon(line.polygon))


def test_baselines_run_along_the_feet_of_the_letters():
    page = Drawn().column(60, 80, 700, 12)
    for line, y, box in zip(find_lines(page.image), page.baselines, page.boxes, strict=True):
        xs, ys = zip(*line.baseline, strict=True)
        assert ys == pytest.approx([y] * len(ys), abs=3)
        assert (xs[0], xs[-1]) == pytest.approx(box.bounds[::2], abs=8)


@pytest.mark.parametrize("name", ["ms-alto-medieval", "ms-alto-cursive"])
def test_published_outlines_are_matched(data, name):
    first, *others = map(score, pages(data / name))
    assert f1(sum(others, first)) >= 0.9
