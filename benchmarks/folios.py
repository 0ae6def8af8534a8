"""Folios: `python benchmarks/folios.py [PAGE_FOLDER]`.

Whether a query's time grows with the manuscript, and what a tile costs. Given a folder of PAGE
files with glyphs, also how near the estimated places of letters come to those outlines.
"""

import random
import sys
import tempfile
import time
from collections.abc import Callable
from io import BytesIO
from pathlib import Path

import numpy as np
from lxml import etree
from PIL import Image

from dl import Library
from dl.facsimile.geometry import Box
from dl.library.context import LibraryContext
from dl.library.folios.manuscript import Manuscript
from dl.web.app import create_app

SIZES = (20, 2000)
LINES = 25
QUERIES = 200
ROUNDS = 7
WORDS = ["in", "principio", "erat", "uerbum", "et", "apud", "deum", "omnia", "per", "ipsum", "lux"]
Query = Callable[[int, random.Random], object]


def page(rng: random.Random, image: str = "") -> str:
    """Slanted lines, whose boxes overlap."""
    lines = "".join(
        f'<TextLine><Shape><Polygon POINTS="100 {y} 1900 {y + 80} 1900 {y + 170} 100 {y + 90}"/>'
        f'</Shape><String CONTENT="{" ".join(rng.choices(WORDS, k=8))}"/></TextLine>'
        for y in range(100, 100 + 100 * LINES, 100)
    )
    return (
        f"<alto><Description><sourceImageInformation><fileName>{image}</fileName>"
        '</sourceImageInformation></Description><Layout><Page WIDTH="2000" HEIGHT="3000">'
        f"<TextBlock>{lines}</TextBlock></Page></Layout></alto>"
    )


def library_of(folder: Path, files: dict[str, str | bytes]) -> Path:
    (folder / "codex").mkdir(parents=True)
    for name, content in files.items():
        data = content.encode() if isinstance(content, str) else content
        (folder / "codex" / name).write_bytes(data)
    with Library(folder / "library") as library:
        assert not library.add(folder / "codex").refused
    return folder / "library"


def queries(library: Path) -> dict[str, Query]:
    manuscript = Manuscript(LibraryContext(library), "codex")
    client = create_app(library).test_client()
    tree = manuscript.tree
    length = manuscript.parts[0].end.char

    def box(rng: random.Random) -> Box:
        x = rng.randrange(100, 1500)
        y = rng.randrange(200, 2300)
        return Box(x, y, x + 400, y + 250)

    def text_range(folio: int, rng: random.Random) -> object:
        return tree.text_range(manuscript.folio(str(folio)), box(rng))

    def image_range(_folio: int, rng: random.Random) -> object:
        start = rng.randrange(100, length - 300)
        return tree.image_range(1, start, start + 150)

    def region(folio: int, rng: random.Random) -> object:
        xywh = ",".join(map(str, box(rng).xywh))
        return client.get(f"/api/region?version=codex&folio={folio}&xywh={xywh}").json["markup"]

    def zones(folio: int, rng: random.Random) -> object:
        line = rng.randint(1, LINES - 3)
        return client.get(f"/api/zones?q=codex {folio}.{line}-{line + 3}").json["regions"]

    in_tree = {"text range query": text_range, "image range query": image_range}
    return in_tree | {"/api/region": region, "/api/zones": zones}


def seconds(query: Query, size: int, rng: random.Random) -> float:
    """The mean CPU time of a query on random folios."""
    start = time.process_time()
    for _ in range(QUERIES):
        assert query(rng.randint(1, size), rng)
    return (time.process_time() - start) / QUERIES


def growth(folder: Path, rng: random.Random) -> None:
    """Print each query's time in a short manuscript and in a long one."""
    by_size = {
        size: queries(
            library_of(folder / str(size), {f"{n + 1}.xml": page(rng) for n in range(size)})
        )
        for size in SIZES
    }
    for name in by_size[SIZES[0]]:
        rounds = [[seconds(by_size[n][name], n, rng) for n in SIZES] for _ in range(ROUNDS)]
        few, many = map(min, zip(*rounds, strict=True))
        times = f"{few * 1e3:.2f} ms at {SIZES[0]} folios, {many * 1e3:.2f} ms at {SIZES[1]}"
        print(f"{name:18} {times}: ratio {many / few:.2f}")


def tiles(folder: Path, rng: random.Random) -> None:
    """Print what a scan's first tile and its later tiles cost, beside decoding it."""
    noise = np.random.default_rng(1).integers(0, 255, (750, 500, 3), np.uint8)
    scan = BytesIO()
    Image.fromarray(noise).resize((4000, 6000)).save(scan, "JPEG", quality=90)
    library = library_of(folder, {"1.xml": page(rng, "1.jpg"), "1.jpg": scan.getvalue()})
    client = create_app(library).test_client()
    base = "/iiif/3/" + client.get("/api/folio?version=codex&folio=1").json["images"][0]["id"]

    def tile(_folio: int, rng: random.Random) -> object:
        side = 512 * rng.choice([1, 2])
        region = f"{side * rng.randrange(3)},{side * rng.randrange(5)},{side},{side}"
        return client.get(f"{base}/{region}/512,/0/default.jpg").status_code == 200

    times = [time.process_time()]
    for action in (lambda: Image.open(scan).load(), lambda: tile(1, rng)):
        action()
        times.append(time.process_time())
    decoding, first = np.diff(times)
    later = seconds(tile, 1, rng)
    print(
        f"a 24-megapixel JPEG: decoding {decoding * 1e3:.0f} ms, first tile {first * 1e3:.0f} ms,"
        f" later tiles {later * 1e3:.1f} ms ({decoding / later:.0f} times as fast as decoding)"
    )


def letters(folder: Path, pages: list[Path], *stripped: str) -> list[list[Box]]:
    """The box of each letter of each line, from the pages without some of their elements."""
    files: dict[str, str | bytes] = {}
    for path in pages:
        tree = etree.parse(path)
        etree.strip_elements(tree, *(f"{{*}}{name}" for name in stripped))
        files[path.name] = etree.tostring(tree)
    manuscript = Manuscript(LibraryContext(library_of(folder, files)), "codex")
    lines = (
        line for folio in manuscript.folios() for line in manuscript.tree.lines(folio).values()
    )
    return [[character.box for character in line.characters] for line in lines]


def estimates(folder: Path, pages: list[Path]) -> None:
    """Print how far estimated letters lie from their published outlines."""
    true = np.concatenate(letters(folder / "true", pages))
    for given, stripped in (("word", "Glyph"), ("line", "Word")):
        guessed = np.concatenate(letters(folder / given, pages, stripped))
        error = abs((guessed - true)[:, ::2].mean(axis=1)) / np.mean(true[:, 2] - true[:, 0])
        median, high = np.percentile(error, [50, 95])
        print(
            f"from {given} outlines, the middles of {len(true)} letters are off by {median:.2f}"
            f" of a letter's width (median), and 95% by under {high:.2f}"
        )


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        growth(Path(folder, "growth"), random.Random(1))
        tiles(Path(folder, "tiles"), random.Random(1))
        if len(sys.argv) > 1:
            estimates(Path(folder, "estimates"), sorted(Path(sys.argv[1]).glob("*.xml")))


if __name__ == "__main__":
    main()
