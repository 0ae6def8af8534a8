"""DTS passages and readers' pages over HTTP, against dapytains and an empty Flask route."""

import random
from pathlib import Path

from lxml import etree

from benchmarks.speed.bench import AENEID, TEI, Bench, dl, report
from benchmarks.speed.servers import Asked, rates, serving, serving_library

EMPTY = [("/", "ok")]
GOSPELS = {"matt": 28, "mark": 16, "luke": 24, "john": 21}


def measure_dts(bench: Bench) -> None:
    file = _with_cite_structure(bench)
    library = bench.folder / "aeneid-library"
    dl("add", file, "--library", library)
    peer = f"dapytains_site:site({str(file)!r}, {AENEID!r})"
    with (
        serving("empty_site:app") as bare,
        serving(peer, bench.python_with("dapytains")) as other,
        serving_library(library) as own,
    ):
        loads = (other, passages(bench, "")), (own, passages(bench, "/api/dts"))
        empty, theirs, ours = rates((bare, EMPTY), *loads)
    report("an empty Flask route", empty, "/s")
    report("dapytains", theirs, "/s")
    report("dl", ours, "/s", f"{ours / theirs:.0f}x dapytains, {ours / empty:.2f} of empty")


def passages(bench: Bench, root: str) -> list[Asked]:
    return [(f"{root}/document/?resource={AENEID}&ref={r}", word) for r, word in bench.lines(9000)]


def _with_cite_structure(bench: Bench) -> Path:
    """dapytains reads no other declaration, so both are given this copy."""
    tree = etree.parse(bench.aeneid)
    declaration = etree.Element(f"{TEI}refsDecl", default="true")
    level = f"{TEI}citeStructure"
    books = etree.SubElement(declaration, level, unit="book", match="//body/div/div", use="@n")
    etree.SubElement(books, level, unit="line", match=".//l", use="@n", delim=".")
    etree.strip_elements(tree, f"{TEI}refsDecl")
    tree.find(f".//{TEI}encodingDesc").insert(0, declaration)
    tree.write(file := bench.folder / bench.aeneid.name, encoding="utf-8")
    return file


def measure_pages(bench: Bench) -> None:
    """The demo has places, terms and a commentary to link. No page is kept in a cache."""
    chapters = [(book, n + 1) for book, count in GOSPELS.items() for n in range(count)]
    random.Random(1).shuffle(chapters)
    pages = {
        f"a chapter of the Gospels, {name}": [
            (f"/read/{version}/{book}/{n}", 'class="number') for book, n in chapters
        ]
        for name, version in (("KJV", "kjv"), ("Greek", "sblgnt-morphgnt"))
    }
    caesar = "/read/urn:cts:latinLit:phi0448.phi001.perseus-lat2"
    gallic = [
        (f"{caesar}/{book}.{n}", 'class="number') for book in range(1, 8) for n in range(1, 30)
    ]
    with (
        serving("empty_site:app") as bare,
        serving_library(bench.demo) as demo,
        serving_library(bench.library) as latin,
    ):
        loads = [*((demo, asked) for asked in pages.values()), (latin, gallic)]
        empty, *ours = rates((bare, EMPTY), *loads)
    report("an empty Flask route", 1000 / empty, "ms")
    for title, rate in zip([*pages, "a chapter of Caesar"], ours, strict=True):
        report(title, 1000 / rate, "ms", f"{empty / rate:.0f}x")
