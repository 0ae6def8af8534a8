"""Line finding and pairing, scored against published outlines and transcriptions.

    python benchmarks/lines.py DATA                  print the figures for each set
    python benchmarks/lines.py DATA --altered        also on scaled, turned and faded copies
    python benchmarks/lines.py DATA --overlays DIR   draw what was found over each page

DATA is the folder of real editions. A found line matches a published one, one to one, where
intersection over union is at least 0.5. Lines are summed over a set's pages.
"""

import argparse
import random
import time
from collections import Counter
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import NamedTuple

import cv2
import numpy as np
import shapely
from lxml import etree
from PIL import Image, ImageDraw

from dl.facsimile.formats.detect import HEAD, READERS, format_of, parse_html
from dl.facsimile.formats.sheets import Faults
from dl.facsimile.geometry import Box, Outline, moved
from dl.facsimile.images.scans import decode
from dl.facsimile.linefinding import FoundLine, find_lines, pair_lines

TUNED_ON = ("ms-alto-medieval", "ms-alto-cursive", "print-page-glyphs")
HELD_OUT = (
    "ms-page-tei-lectaurep",
    "print-page-lines",
    "hocr",
    "tei-sourcedoc-fauxvisage",
)
IMAGES = (".jpg", ".jpeg", ".png", ".tif")


class Page(NamedTuple):
    name: str
    image: Image.Image
    outlines: list[Outline]
    texts: list[str]


def pages(folder: Path) -> Iterator[Page]:
    images = {path.stem: path for path in folder.rglob("*") if path.suffix in IMAGES}
    for path in sorted([*folder.rglob("*.xml"), *folder.rglob("*.hocr")]):
        data = path.read_bytes()
        if (kind := format_of(data[:HEAD])) not in READERS:
            continue
        root = parse_html(data.decode()) if kind == "hOCR" else etree.fromstring(data)
        (sheet,) = READERS[kind](root, Faults())
        scan = images.get(path.stem) or images[Path(sheet.images[0][0]).stem]
        image = decode(scan.read_bytes(), scan.name, 0, False)
        measured = Box(0, 0, *(sheet.size or image.size))
        actual = Box(0, 0, *image.size)
        lines = [line for line in sheet.lines() if line.outline]
        outlines = [moved(line.outline, measured, actual) for line in lines]
        yield Page(scan.stem, image, outlines, [line.text for line in lines])


def matches(published: list[Outline], found: list[FoundLine]) -> dict[int, int]:
    """The found line of each published one that has a match, best overlaps first."""
    if not found:
        return {}
    ours = shapely.make_valid([shapely.Polygon(line.polygon) for line in found])
    theirs = shapely.make_valid([shapely.Polygon(outline) for outline in published])
    a, b = shapely.STRtree(ours).query(theirs)
    shared = shapely.area(shapely.intersection(theirs[a], ours[b]))
    overlap = shared / (shapely.area(theirs[a]) + shapely.area(ours[b]) - shared)
    matched: dict[int, int] = {}
    for index in np.argsort(-overlap):
        if overlap[index] >= 0.5 and a[index] not in matched and b[index] not in matched.values():
            matched[int(a[index])] = int(b[index])
    return matched


def scaled(factor: float, page: Page) -> Page:
    size = round(page.image.width * factor), round(page.image.height * factor)
    outlines = [
        moved(each, Box(0, 0, *page.image.size), Box(0, 0, *size)) for each in page.outlines
    ]
    return page._replace(image=page.image.resize(size, Image.Resampling.BICUBIC), outlines=outlines)


def turned(degrees: float, page: Page) -> Page:
    """A page rotated on a black ground, which adds a dark border."""
    image = page.image.rotate(degrees, Image.Resampling.BILINEAR, expand=True)
    matrix = cv2.getRotationMatrix2D(np.divide(page.image.size, 2), degrees, 1)
    matrix[:, 2] += np.subtract(image.size, page.image.size) / 2
    outlines = [cv2.transform(np.array([each], float), matrix)[0] for each in page.outlines]
    return page._replace(image=image, outlines=outlines)


def toned(tone: Callable[[int], float], page: Page) -> Page:
    return page._replace(image=page.image.convert("L").point(lambda value: round(tone(value))))


ALTERATIONS = {
    "half size": partial(scaled, 0.5),
    "1.5 times the size": partial(scaled, 1.5),
    "turned by 3°": partial(turned, 3),
    "turned by -8°": partial(turned, -8),
    "grey and dark": partial(toned, lambda value: 0.4 * value),
    "negative": partial(toned, lambda value: 255 - value),
    "grey and faded": partial(toned, lambda value: 150 + 0.4 * value),
}


def pairing(page: Page, found: list[FoundLine], matched: dict[int, int], lost: float) -> Counter:
    """Counts of right and possible pairs, with the share `lost` of the texts left out.

    A pair is right if its found line matches the text's own outline.
    """
    rng = random.Random(page.name)
    kept = [index for index in range(len(page.texts)) if rng.random() >= lost]
    pairs = pair_lines([page.texts[index] for index in kept], found)
    judged = [(kept[text], line) for text, line in pairs if kept[text] in matched]
    right = sum(matched[text] == line for text, line in judged)
    return Counter({(lost, "right"): right, (lost, "possible"): len(matched.keys() & kept)})


def score(page: Page, overlays: Path | None = None) -> Counter:
    start = time.process_time()
    found = find_lines(page.image)
    seconds = time.process_time() - start
    matched = matches(page.outlines, found)
    if overlays:
        overlay(page, found, matched).save(overlays / f"{page.name}.jpg")
    counts = Counter(published=len(page.outlines), found=len(found), matched=len(matched))
    counts["seconds"] = seconds
    return counts + pairing(page, found, matched, 0) + pairing(page, found, matched, 0.1)


def overlay(page: Page, found: list[FoundLine], matched: dict[int, int]) -> Image.Image:
    """Matches are green, other found lines red, and published lines without a match blue."""
    image = page.image.convert("RGB")
    pen = ImageDraw.Draw(image)
    width = max(image.size) // 700 + 1
    missed = [(each, "blue") for index, each in enumerate(page.outlines) if index not in matched]
    ours = [
        (f.polygon, "green" if index in matched.values() else "red")
        for index, f in enumerate(found)
    ]
    for outline, colour in missed + ours:
        pen.line([*outline, outline[0]], colour, width)
    image.thumbnail((1600, 1600))
    return image


def f1(counts: Counter) -> float:
    return 2 * counts["matched"] / (counts["published"] + counts["found"])


def summary(scores: list[Counter]) -> str:
    total = sum(scores, Counter())
    paired = (total[lost, "right"] / max(total[lost, "possible"], 1) for lost in (0, 0.1))
    return (
        f"{len(scores)} pages, {total['published']} lines: F1 {f1(total):.3f}"
        f" (precision {total['matched'] / max(total['found'], 1):.3f},"
        f" recall {total['matched'] / total['published']:.3f},"
        f" worst page {min(map(f1, scores)):.2f});"
        f" slowest page {max(each['seconds'] for each in scores):.2f} s of CPU;"
        " paired rightly {:.2f}, with a tenth of the texts lost {:.2f}".format(*paired)
    )


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("data", type=Path)
    parser.add_argument("--altered", action="store_true")
    parser.add_argument("--overlays", type=Path, metavar="DIR")
    options = parser.parse_args()
    cv2.setNumThreads(1)
    if options.overlays:
        options.overlays.mkdir(parents=True, exist_ok=True)
    for name in (*TUNED_ON, *HELD_OUT):
        set_pages = list(pages(options.data / name))
        role = "tuned on" if name in TUNED_ON else "held out"
        print(f"{name} ({role}), {summary([score(page, options.overlays) for page in set_pages])}")
        if options.altered:
            for title, alter in ALTERATIONS.items():
                total = sum((score(alter(page)) for page in set_pages), Counter())
                print(f"  {title}: F1 {f1(total):.3f}")


if __name__ == "__main__":
    main()
