import json
from contextlib import suppress
from io import BytesIO

import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image, ImageChops, ImageStat

from dl.facsimile.geometry import Box
from dl.facsimile.images import iiif
from dl.facsimile.images.pyramids import Pyramids
from dl.model.errors import RequestError
from tests.facsimile.builders import alto, image


@pytest.fixture(scope="module")
def base(demo_folios):
    return "/iiif/3/" + demo_folios.folio("1r", "beatitudes")["images"][0]["id"]


def picture(site, url):
    response = site.client.get(url)
    assert response.status_code == 200, response.text
    return Image.open(BytesIO(response.data))


@pytest.mark.parametrize(
    "request_, size",
    [
        ("full/max/0/default.jpg", (1200, 1400)),
        ("square/100,/0/color.png", (100, 100)),
        ("10,20,30,40/max/0/gray.webp", (30, 40)),
        ("10,20,30,40/^max/0/default.tif", (30, 40)),
        ("10,20,30,40/!30,900/0/bitonal.gif", (30, 40)),
        ("1100,1300,500,500/max/0/default.jpg", (100, 100)),
        ("pct:50,50,100,25/,35/90/default.jpg", (35, 60)),
        ("full/pct:10/!180/default.jpg", (120, 140)),
        ("full/!600,350/360/default.jpg", (300, 350)),
        ("full/9,700/0/default.jpg", (9, 700)),
    ],
)
def test_sizes(demo_folios, base, request_, size):
    assert picture(demo_folios, f"{base}/{request_}").size == size


@pytest.mark.parametrize(
    "request_, status",
    [
        ("1200,0,9,9/max/0/default.jpg", 400),
        ("0,0,0,9/max/0/default.jpg", 400),
        ("0,0,9,9/10,/0/default.jpg", 400),
        ("0,0,9,9/pct:200/0/default.jpg", 400),
        ("0,0,9,9/!20,30/0/default.jpg", 400),
        ("0,0,9,9/^10,/0/default.jpg", 501),
        ("full/full/0/default.jpg", 400),
        ("full/0,/0/default.jpg", 400),
        ("full/,/0/default.jpg", 400),
        ("full/max/361/default.jpg", 400),
        ("full/max/0/sepia.jpg", 400),
        ("full/max/0/default.exe", 400),
    ],
)
def test_refusals(demo_folios, base, request_, status):
    response = demo_folios.client.get(f"{base}/{request_}")
    assert (response.status_code, response.mimetype) == (status, "text/plain")


numbers = st.sampled_from(["0", "1", "7", "50.5", "100", "999", "99999999", ""])
lists = st.lists(numbers, min_size=1, max_size=4).map(",".join)


@given(
    st.sampled_from(["", "pct:"]),
    lists | st.just("9,9,700,50"),
    st.sampled_from(["", "!", "^", "pct:", "^!"]),
    lists,
    numbers,
)
def test_any_request_is_refused_or_is_its_canonical_form(kind, region, mark, size, rotation):
    whole = (30_000, 2_000)
    with suppress(RequestError):
        request = iiif.parse_request(whole, kind + region, mark + size, rotation, "color.jpg")
        assert Box(0, 0, *whole).holds(request.region)
        assert (
            0 < request.size[0] <= request.region.width
            and 0 < request.size[1] <= request.region.height
        )
        canonical = request.canonical(whole)
        assert iiif.parse_request(whole, *canonical.split("/"))[:4] == request[:4]


def test_pixels_are_the_originals_turned_clockwise_after_mirroring(site):
    site.add({"1r.xml": alto(), "1r.png": image()})
    base, original = "/iiif/3/" + site.folio()["images"][0]["id"], Image.open(BytesIO(image()))
    served = picture(site, f"{base}/280,190,90,50/max/!90/default.png")
    expected = original.crop((280, 190, 370, 240)).transpose(Image.Transpose.TRANSVERSE)
    assert served.tobytes() == expected.tobytes()
    small = picture(site, f"{base}/101,53,600,500/60,50/0/default.png")
    expected = original.resize((60, 50), Image.Resampling.LANCZOS, (101, 53, 701, 553))
    assert max(ImageStat.Stat(ImageChops.difference(small, expected)).mean) < 1


def test_the_service(demo_folios, base):
    response = demo_folios.client.get(f"{base}/info.json")
    assert response.content_type.startswith(
        'application/ld+json;profile="http://iiif.io/api/image/3'
    )
    assert response.headers["Access-Control-Allow-Origin"] == "*"
    assert response.json["tiles"] == [{"width": 512, "height": 512, "scaleFactors": [1, 2, 4, 8]}]
    assert demo_folios.client.get(base).location == f"{response.json['id']}/info.json"
    assert demo_folios.client.get("/iiif/3/none/info.json").status_code == 404
    tile = demo_folios.client.get(f"{base}/pct:0,0,100,100/120,/0/color.jpg")
    assert f'{base}/full/120,140/0/default.jpg>;rel="canonical"' in tile.headers["Link"]
    again = {"If-None-Match": tile.headers["ETag"]}
    assert (
        demo_folios.client.get(f"{base}/full/120,140/0/default.jpg", headers=again).status_code
        == 304
    )


def test_a_scan_is_decoded_once_and_the_cache_is_bounded(tmp_path):
    decoded, limit = [], 3_000_000

    def read(key, region, size):
        def decode():
            decoded.append(key)
            return Image.new("L", (1001, 999), 7)

        return Pyramids(tmp_path, limit).read(key, (1001, 999), decode, region, size)

    for region, size in ((Box(0, 0, 512, 512), (512, 512)), (Box(0, 0, 1001, 999), (251, 250))):
        assert read("a", region, size).getextrema() == (7, 7)
    assert decoded == ["a"]
    for key in "bcdef":
        read(key, Box(0, 0, 9, 9), (9, 9))
        assert sum(path.stat().st_size for path in tmp_path.iterdir()) < limit * 1.01
    (tmp_path / "f-0.npy").write_bytes((tmp_path / "f-0.npy").read_bytes()[:999])
    assert read("f", Box(990, 990, 1001, 999), (11, 9)).getextrema() == (7, 7)


def test_the_manifest_loads_and_carries_the_transcription(demo_folios):
    (listed,) = demo_folios.json("/iiif/3/")["items"]
    manifest = demo_folios.json(listed["id"])
    canvas = manifest["items"][0]
    (painting,), (text,) = canvas["items"][0]["items"], canvas["annotations"]
    assert [each["label"]["none"] for each in painting["body"]["items"]] == [
        ["daylight"],
        ["ultraviolet"],
    ]
    assert picture(demo_folios, painting["body"]["items"][1]["id"]).size == (900, 1050)
    first = text["items"][0]
    assert (first["motivation"], first["body"]["value"]) == (
        "supplementing",
        "Beati pauperes spiritu",
    )
    assert first["body"]["value"] in demo_folios.text(
        first["target"].partition("#xywh=")[2], version="beatitudes"
    )
    assert demo_folios.json(text["id"])["items"] == text["items"]
    assert demo_folios.json(canvas["id"])["items"] == canvas["items"]
    prezi = pytest.importorskip("iiif_prezi3")
    assert len(json.loads(prezi.Manifest(**manifest).json())["items"]) == 3


def test_the_real_manifests_load(real_folios):
    prezi = pytest.importorskip("iiif_prezi3")
    collection = real_folios.json("/iiif/3/")
    assert len(prezi.Collection(**collection).items) == 13
    for listed in collection["items"]:
        assert prezi.Manifest(**real_folios.json(listed["id"])).items
