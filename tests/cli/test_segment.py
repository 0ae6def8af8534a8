"""`dl segment`."""

import json

import pytest
from PIL import ExifTags, Image

from dl.facsimile.linefinding import FoundLine
from tests.facsimile.linefinding.drawn import Drawn


@pytest.fixture
def drawn():
    return Drawn(600, 300).column(40, 60, 500, 5)


def lines_in(result):
    return [FoundLine(**line) for line in json.loads(result.stdout)["lines"]]


@pytest.mark.parametrize("suffix", ["png", "jpg", "tif", "gif"])
def test_it_prints_outlines_and_makes_no_library(run, tmp_path, drawn, suffix):
    drawn.image.save(path := tmp_path / f"scan.{suffix}")
    assert drawn.which(lines_in(run("segment", path))) == [0, 1, 2, 3, 4]
    assert list(tmp_path.iterdir()) == [path]


def test_a_photograph_on_its_side_is_turned_upright(run, tmp_path, drawn):
    exif = Image.Exif()
    exif[ExifTags.Base.Orientation] = 6
    drawn.image.rotate(90, expand=True).save(tmp_path / "scan.jpg", exif=exif)
    result = run("segment", tmp_path / "scan.jpg")
    assert json.loads(result.stdout)["width"] == 600
    assert drawn.which(lines_in(result)) == [0, 1, 2, 3, 4]


def test_further_pages_are_not_passed_over_in_silence(run, tmp_path, drawn):
    drawn.image.save(tmp_path / "scan.tif", save_all=True, append_images=[Drawn().image])
    result = run("segment", tmp_path / "scan.tif")
    assert len(lines_in(result)) == 5
    assert "has 2 pages" in result.stderr


@pytest.mark.parametrize(("kept", "cause"), [(0, "is not a JPEG"), (2000, "cannot be read")])
def test_a_broken_image_is_named(run, tmp_path, drawn, kept, cause):
    drawn.image.save(path := tmp_path / "scan.jpg")
    path.write_bytes(path.read_bytes()[:kept])
    result = run("segment", path)
    assert (result.exit_code, result.stdout) == (1, "")
    assert f"scan.jpg {cause}" in result.stderr
