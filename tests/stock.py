"""A small library with something of every kind, and a request for each route that reads it."""

import os
import shutil

from click.testing import CliRunner

from dl.cli import cli
from dl.library.context import LibraryContext
from dl.support.shipped import CORPUS
from tests.documents import osis_around
from tests.facsimile import builders

THOROUGH = int(os.environ.get("DL_THOROUGH", "1"))
"""How many times longer the searches for faults run."""

MAPPING = """title = "Logbook"
[recognise]
root = "logbook"
[metadata]
title = "title"
[[units]]
name = "day"
match = "day"
label = "@no"
"""
LAYOUT = '{% extends "layouts/book.html" %}{% block heading %}<h1>Logged</h1>{% endblock %}'
NAMES = '[works.matt]\nnames = "Levi"\n'
VERSES = {7: "Blessed are the merciful in Galilee", 8: "Blessed is the centurion"}
DOCUMENTS = {
    "bible/bible.xml": osis_around(
        '<div type="book" osisID="Matt"><chapter osisID="Matt.5">'
        + "".join(f'<verse osisID="Matt.5.{n}">{text}</verse>' for n, text in VERSES.items())
        + "</chapter></div>",
        "plain",
    ),
    "log/log.xml": '<!DOCTYPE logbook [<!ENTITY second SYSTEM "second.ent">]>'
    '<logbook><title>Harbour Log</title><day no="1">Calm</day>&second;</logbook>',
    "log/second.ent": '<day no="2">Gale</day>',
    "codex/1r.xml": builders.alto(),
    "codex/1r.png": builders.image(),
}


def command(library, *arguments):
    environment = {"DL_LIBRARY": str(library)}
    return CliRunner().invoke(cli, map(str, arguments), env=environment, catch_exceptions=False)


def put(path, content):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def stock(library):
    """The documents lie among its uploads, so that it names no path outside itself."""
    home = library / "uploads" / "stock" / "stock"
    shutil.copytree(CORPUS / "samples", home / "samples")
    for name, content in DOCUMENTS.items():
        put(home / name, content)
    put(library / "layouts" / "logged.html", LAYOUT)
    put(library / "names" / "own.toml", NAMES)
    for arguments in (
        ("mapping", "add", put(library / "cache" / "logbook.toml", MAPPING)),
        ("add", home),
        ("catalog", "set", "version:harbour-log", "layout", "logged"),
        ("catalog", "set", "version:plain", "title", "The Plain Bible"),
        ("import", "places", CORPUS / "lists" / "gospel-places.csv"),
        ("import", "terms", CORPUS / "lists" / "gospel-terms.csv"),
    ):
        result = command(library, *arguments)
        assert result.exit_code == 0, result.output
    return library


READS = """
/ /healthz /static/site.css /vendor/leaflet/leaflet.js /api/openapi.json /api/complete?q=Ma
/api/passage?q=Levi+5:7 /api/passage?q=Catull+85.1-2&lang=la /api/cited-by?q=Matt+5:7
/cited-by?q=Matt+5 /collections/New%20Testament /authors/urn:cts:latinLit:phi0472 /works/matt
/works/matt?format=turtle /works/matt/citations /versions/plain /versions/codex /read?q=Matt+5:7
/read/plain/matt/5.7?hit=blessed /read/harbour-log/2 /read/beowulf?layer=damage /read/codex/1r.1
/wall /wall?version=codex /bookmarks /vendor/fonts/Cardo-Regular.ttf
/read/notes-on-matthew/1 /read/plain/matt/5?with=plain&diff=1
/api/cts?request=GetPassagePlus&urn=urn:cts:latinLit:phi0472.phi001:85.1
/api/cts?request=GetValidReff&urn=urn:cts:latinLit:phi0472.phi001&level=2
/api/dts/ /api/dts/collection/?id=plain /api/dts/navigation/?resource=plain&down=-1
/api/dts/document/?resource=plain&ref=5.7 /api/export?q=Matt+5&format=pdf
/api/export?version=plain&format=epub /api/export?version=plain&format=html
/api/export?version=plain&format=xml /api/export?q=Matt+5&format=text
/api/region?version=codex&folio=1r&xywh=0,0,800,180 /api/zones?q=codex+1r.1
/api/folios?version=codex /api/folio?version=codex&folio=1r /api/crop?q=codex+1r.2
/api/coupling?version=codex /iiif/3/ /iiif/3/codex/manifest /iiif/3/codex/canvas/1r
/iiif/3/codex/text/1r /iiif/3/SCAN /iiif/3/SCAN/info.json /iiif/3/SCAN/0,0,512,512/256,/0/default.jpg
/api/markup?q=Beowulf&form=pseudo /api/markup/covering?q=Beowulf&position=5
/api/markup/related?q=Matt+5&element=verse&to=chapter /api/places?q=Matt+5 /map?q=Matt+5
/api/coastlines?bbox=34,31,36,33 /place?gazetteer=gospel-places&id=galilee
/api/search?q=merciful /api/search?q=bless*&view=kwic&format=csv /search?q=blessed
/api/word?q=amo&lang=la /word?q=amo&lang=la /api/vocabulary?q=Catull+85 /vocabulary?q=Catull+85
/dictionaries /dictionaries/lewis-short?from=amo /dictionaries/lewis-short/amo
/citing-entries?q=Catull+85
/api/collocations?q=blessed&floor=1 /collocations?q=blessed&floor=1 /terms /term?q=centurion
/catalogue?q=matt&language=en&order=date /authors /cite?q=Matt+5:7 /cite?version=plain&format=bibtex
/accent.css /robots.txt /sitemap.xml /sitemap-1.xml
/api/quotation?q=blessed+are+the+merciful
""".split()  # noqa: SIM905


def reads(library):
    context = LibraryContext(library)
    [scan] = context.database.column("SELECT id FROM folio_image")
    context.database.close()
    return [address.replace("SCAN", scan) for address in READS]
