import shutil
from io import BytesIO

import pytest
from PIL import Image

from tests.facsimile.builders import alto, image, page_xml, surface, tei, zones

LINKED = '<p><lb facs="#z1"/>in principio erat <lb facs="#z2"/>uerbum et uerbum</p>'


def is_red(site, url):
    picture = Image.open(BytesIO(site.client.get(url).data)).convert("RGB")
    red, green, _ = picture.getpixel((picture.width // 2, picture.height // 2))
    return red > 200 and green < 60


@pytest.mark.parametrize(
    "stated, actual",
    [
        ("1r.png", "../1r.png"),
        ("1r.tif", "1r.JPEG"),
        ("1r", "1R.gif"),
        ("C:\\scans\\1r.tif", "../images/1r.jp2"),
        ("https://example.invalid/scans/1r.jpg", "jpg/1r.jpg"),
        ("other/a%20b.png", "../other/a b.png"),
        ("renamed.png", "1r.tiff"),
    ],
)
def test_the_image_is_found(site, stated, actual):
    kind = Image.registered_extensions()["." + actual.rpartition(".")[2].lower()]
    site.add({"1r.xml": alto(name=stated), actual: image(format=kind)}, only="1r.xml")
    assert site.warnings == ""
    assert is_red(site, site.region("100,200,600,60", version="1r")["image"])


@pytest.mark.parametrize("elsewhere", ["../other-codex/1r.png", "../other-images/1r.png"])
def test_another_manuscripts_image_is_not_taken(site, elsewhere):
    site.add({"1r.xml": alto(), elsewhere: image()})
    assert "no image was found" in site.warnings and "1r.png" in site.warnings
    assert site.text("100,200,600,60") == "uerbum et uerbum"


def test_an_image_out_of_reach_is_not_read(site, tmp_path):
    (tmp_path / "private.png").write_bytes(image())
    site._write("codex/.keep", "").with_name("2r.png").symlink_to(tmp_path / "private.png")
    site.add({"1r.xml": alto(name="../../private.png"), "2r.xml": alto(name="2r.png")})
    assert site.folio("1r")["images"] == site.folio("2r")["images"] == []


def test_an_image_that_turns_up_is_taken_in_and_outlasts_its_folder(site, run, tmp_path):
    site.add({"1r.xml": alto()})
    assert len(site.add({"../scans/1r.jpg": image(format="JPEG")}).added) == 1
    before = site.folio()
    shutil.rmtree(tmp_path / "in")
    assert run("reindex").exit_code == run("check").exit_code == 0
    assert site.folio() == before
    assert is_red(site, site.region("100,200,600,60")["image"])


def test_an_image_scaled_since_it_was_measured(site):
    site.add({"1r.xml": page_xml(), "1r.png": image((400, 300))})
    assert site.lines()[1] == ("2", "uerbum et uerbum", [50, 100, 300, 30])
    assert site.warnings == ""
    site.add({"1r.png": image((400, 400))})
    assert "another shape" in site.warnings


@pytest.mark.parametrize(
    "content", [b"", b"not an image", image(format="JPEG")[:3000], image()[:500]], ids=len
)
def test_a_damaged_image_leaves_the_text(site, content):
    site.add({"1r.xml": alto(), "1r.png": content})
    assert "1r.png" in site.warnings
    assert (site.folio()["images"], site.text("0,0,800,170")) == ([], "in principio erat")


@pytest.mark.parametrize("mode, kind", [("CMYK", "JPEG"), ("RGBA", "PNG"), ("P", "GIF")])
def test_colour_modes(site, mode, kind):
    site.add({"1r.xml": alto(), "1r.png": image(format=kind, mode=mode)})
    assert is_red(site, site.region("100,200,600,60")["image"])


def test_sixteen_bits_are_scaled_and_not_clipped(site):
    picture = Image.new("I;16", (800, 600), 60_000)
    picture.paste(Image.new("I;16", (400, 600), 15_000))
    picture.save(output := BytesIO(), "TIFF")
    site.add({"1r.xml": alto(), "1r.tif": output.getvalue()})
    url = site.region("0,0,800,600")["image"].replace(".jpg", ".png")
    served = Image.open(BytesIO(site.client.get(url).data))
    assert (served.getpixel((0, 0)), served.getpixel((799, 0))) == (64, 255)


@pytest.mark.parametrize("is_stored_on_its_side", [True, False])
def test_a_cameras_orientation_is_heeded_if_the_page_was_measured_so(site, is_stored_on_its_side):
    picture, exif = Image.open(BytesIO(image())), Image.Exif()
    exif[0x0112] = 6
    picture = picture.rotate(90, expand=True) if is_stored_on_its_side else picture
    picture.save(output := BytesIO(), "JPEG", exif=exif)
    site.add({"1r.xml": alto(), "1r.jpg": output.getvalue()})
    assert site.warnings == ""
    assert is_red(site, site.region("100,200,600,60")["image"])


def test_several_images_of_different_sizes(site):
    others = {"1r_uv.png": image((400, 300)), "infrared/1r.png": image((1600, 1200))}
    site.add({"1r.xml": alto(), "1r.png": image(), **others})
    found = [(each["caption"], each["width"], each["covers"]) for each in site.folio()["images"]]
    whole = [0, 0, 800, 600]
    assert found == [("", 800, whole), ("ultraviolet", 400, whole), ("infrared", 1600, whole)]
    assert all(is_red(site, f"/api/crop?q=codex 1r.2&image={number}") for number in (1, 2, 3))


def test_a_detail_and_a_surface_that_does_not_begin_at_the_origin(site):
    detail = '<zone ulx="400" uly="300" lrx="800" lry="600"><graphic url="detail.png"/></zone>'
    shifted = surface(zones() + detail).replace('ulx="0" uly="0"', 'ulx="-800" uly="-600"')
    site.add({"c.xml": tei(LINKED, shifted), "1r.png": image(), "detail.png": image()})
    assert site.folio()["images"][1]["covers"] == [600, 450, 200, 150]
    assert site.lines()[0][2] == [450, 350, 300, 30]
