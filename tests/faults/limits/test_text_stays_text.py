"""What documents and users say is shown, and never obeyed."""

import csv
import io
import re
import socket
import zipfile
from urllib.parse import urlsplit
from xml.sax.saxutils import escape

import pytest
from lxml import etree, html
from pypdf import PdfReader
from rdflib import Graph

from dl.web.app import create_app
from tests.documents import messages, tei
from tests.facsimile import builders
from tests.stock import command, put, reads

NASTY = """=1+1 "'></title></script><x-evil x-evil=1>" x-evil="1' {{7*7}} #panic("x") '); DROP TABLE part;--"""
X = escape(NASTY, {'"': "&quot;"})
LINKS = (
    "javascript:alert(1)",
    " JaVa&#9;Script:alert(1)",
    "data:text/html,x",
    "vbscript:x",
    "//evil.invalid/",
)
XI = 'xmlns:xi="http://www.w3.org/2001/XInclude"'


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder, links = (
        tmp_path_factory.mktemp("nasty"),
        "".join(f'<ref target="{to}">go</ref>' for to in LINKS),
    )
    body = (
        f'<div type="{X}" n="{X}"><head>{X}</head><p n="1" rend="{X}" xml:lang="{X}">{X} Rome centurion '
        f'<note n="{X}">{X}</note>{links}<ref target="https://example.org/{X}">out</ref>'
        f'<ref cRef="Tract {X}">{X}</ref><ref cRef="Tract 2">{X}</ref><pb n="{X}"/><gap reason="{X}"/>'
        f'<app><lem>a</lem><rdg wit="{X}">{X}</rdg></app><graphic url="{LINKS[0]}"/></p></div>'
        f'<div n="2"><sp><speaker>{X}</speaker><p n="1">{X}</p></sp></div>'
    )
    put(folder / "in" / "tract.xml", tei(body, "Tract", author=X))
    zones = f'<p><pb n="{X}" facs="#s1r"/><lb facs="#z1"/>{X} <lb facs="#z2"/>{links}</p>'
    put(folder / "in" / "codex.xml", builders.tei(zones))
    put(folder / "in" / "1r.png", builders.image((80, 60)))
    with (folder / "list.csv").open("w", newline="") as file:
        rows = [
            (NASTY, NASTY, NASTY, 41, 12, "Rome|centurion", NASTY),
            (LINKS[0], "go", "go", 1, 2, "", ""),
        ]
        csv.writer(file).writerows(
            [("id", "name", "term", "latitude", "longitude", "names", "description"), *rows]
        )
    said = {
        "title": NASTY + "\r\nX-Evil: 1",
        "licence": LINKS[0],
        "source": LINKS[2],
        "description": NASTY,
    }
    for arguments in (
        ("add", folder / "in"),
        *(("import", kind, folder / "list.csv", "--name", NASTY) for kind in ("places", "terms")),
        *(
            ("catalog", "set", f"version:{v}", *pair)
            for pair in said.items()
            for v in ("tract", "codex")
        ),
        ("catalog", "set", "work:tract", "collection", NASTY),
    ):
        result = command(folder / "library", *arguments)
        assert result.exit_code == 0, result.output
    app = create_app(folder / "library")
    app.testing = True
    return app.test_client()


def harmless(response):
    """Returns the links of a page."""
    policy = response.headers["Content-Security-Policy"]
    assert "default-src 'self'" in policy and "unsafe" not in policy
    assert response.headers["X-Content-Type-Options"] == "nosniff"
    assert not any(re.search("[\r\n]", value) for _, value in response.headers)
    assert urlsplit(response.location or "").netloc in ("", "localhost")
    is_page = response.data and response.mimetype == "text/html"
    return harmless_page(html.fromstring(response.data)) if is_page else []


def harmless_page(page):
    assert not page.xpath(
        "//*[local-name() = 'x-evil'] | //@x-evil | //@*[starts-with(name(), 'on')]"
    )
    links = page.xpath("//@href | //@src | //@action")
    assert not [to for to in links if urlsplit(to).scheme not in ("", "http", "https", "mailto")]
    assert not [to for to in links if to.startswith("//")]
    return links


def test_every_page_that_links_lead_to(site):
    seen, shown, waiting = set(), 0, ["/", "/terms", "/map?q=Tract", "/search?q=evil", "/wall"]
    while waiting:
        address = urlsplit(waiting.pop(0))
        kind = address.path, *sorted(re.findall(r"(\w+)=", address.query))
        if address.path.startswith("/") and not address.netloc and kind not in seen:
            seen.add(kind)
            response = site.get(f"{address.path}?{address.query}")
            assert response.status_code < 400 or address.path == "/desk", address
            waiting += [*harmless(response), response.location or ""]
            shown += response.mimetype == "text/html" and "&lt;x-evil" in response.text
    assert shown > 15


def test_what_a_user_types(site, stocked):
    for address in dict.fromkeys(re.sub(r"=[^&]*", "=", each) for each in reads(stocked)):
        path, _, query = address.partition("?")
        typed = dict.fromkeys(re.findall(r"(\w+)=", query), NASTY + "\r\nX-Evil: 1")
        for asked in {path, path.rpartition("/")[0] + "/" + NASTY.replace("#", "%23")}:
            response = site.get(asked, query_string=typed)
            assert response.status_code < 500
            harmless(response)
    assert NASTY in site.get("/api/passage?q=Tract+2").json["text"]


@pytest.mark.parametrize(
    "query", ["centurion';--", '"keys : centurion"', "%", "_enturion", "[cx]enturion*"]
)
def test_a_search_is_not_handed_on_as_an_expression(site, query):
    found = site.get("/api/search", query_string={"q": query}).json.get("total", 0)
    assert found == query.startswith("centurion")


def test_exports(site):
    def exported(form):
        return site.get(f"/api/export?version=tract&format={form}").data

    pages = PdfReader(io.BytesIO(exported("pdf"))).pages
    assert "".join(NASTY.split()) in "".join("".join(p.extract_text() for p in pages).split())
    actions = (
        each.get_object().get("/A", {}) for page in pages for each in page.get("/Annots", ())
    )
    assert all(action.get("/URI", "https:").startswith("https:") for action in actions)
    harmless_page(html.fromstring(exported("html")))
    with zipfile.ZipFile(io.BytesIO(exported("epub"))) as book:
        for name in (name for name in book.namelist() if name.endswith((".xhtml", ".opf"))):
            harmless_page(etree.fromstring(book.read(name)))
    assert etree.fromstring(exported("xml")).tag.endswith("TEI")


@pytest.mark.parametrize("view", ["passages", "kwic"])
def test_a_spreadsheet(site, view):
    table = site.get(f"/api/search?q=evil&format=csv&view={view}").data.decode("utf-8-sig")
    cells = [cell for row in csv.reader(io.StringIO(table)) for cell in row]
    assert any(cell.startswith("'=1+1") for cell in cells)
    assert not any(cell.lstrip().startswith(("=", "+", "-", "@")) for cell in cells)


@pytest.mark.parametrize("syntax", ["turtle", "xml"])
def test_the_catalogue(site, syntax):
    graph = Graph().parse(data=site.get(f"/works/tract?format={syntax}").data, format=syntax)
    assert NASTY in map(str, graph.objects())


@pytest.fixture
def listener():
    """The address of a port of our own, which nothing may call."""
    with socket.create_server(("127.0.0.1", 0)) as server:
        yield f"http://127.0.0.1:{server.getsockname()[1]}"
        server.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.accept()


def test_dtds_and_linked_folders_reach_neither_files_nor_the_network(
    library, write, tmp_path, listener
):
    outside = put(tmp_path / "outside" / "a.dtd", '<!ENTITY e "SECRET">').parent
    put(outside / "a.xml", tei("<p>SECRET</p>", "Secret"))
    write(".keep", "").with_name("link").symlink_to(outside)
    for n, place in enumerate(
        ("../outside", "link", "link/../outside", outside, outside.as_uri(), listener)
    ):
        doctype = f'<!DOCTYPE TEI SYSTEM "{place}/a.dtd" [<!ENTITY % p SYSTEM "{place}/a.dtd">%p;]>'
        includes = (
            f'<xi:include href="{place}/a.xml"/><xi:include xml:base="{place}/" href="a.xml"/>'
        )
        write(f"{n}.xml", doctype + tei(f"<p>&e;{includes}</p>", f"Case {'abcdef'[n]}", root=XI))
    report = library.add(tmp_path / "in")
    assert (len(report.added), report.refused) == (6, [])
    assert "outside the folder" in messages(report)
    assert not [p for p in tmp_path.glob("library/files/*/*") if b"SECRET" in p.read_bytes()]


def test_an_inventory_that_links_outside_is_not_read(library, write, tmp_path):
    path = write("work/phi1.phi2.ed-lat1.xml", tei("<l>a</l>"))
    path.with_name("__cts__.xml").symlink_to(put(tmp_path / "outside" / "a.txt", "SECRET"))
    assert library.add(tmp_path / "in").added
    assert not [p for p in tmp_path.glob("library/files/*/*") if b"SECRET" in p.read_bytes()]


def test_the_catalogue_never_asks_the_network(run, write, listener):
    for query in (
        f"SELECT * FROM <{listener}> {{?s ?p ?o}}",
        f"ASK {{SERVICE <{listener}> {{}} }}",
    ):
        assert "are refused" in run("catalog", "query", query).stderr
    for context in (
        f'"{listener}"',
        f'[["{listener}"]]',
        f'{{"a": {{"@id": "urn:a", "@context": "{listener}"}}}}',
    ):
        path = write("a.jsonld", f'{{"@context": {context}, "a": {{}}}}')
        assert "network is never asked" in run("catalog", "import", path).stderr
