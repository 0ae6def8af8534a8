"""Whatever is typed or added, only known errors come out, and never a 500."""

import json
import re
from urllib.parse import parse_qsl, quote, unquote, urlencode, urlsplit

import pytest
from lxml import etree

from dl import DlError, Library
from dl.facsimile.images.iiif import parse_request
from dl.language.query import parse as parse_query
from dl.library.mappings.dry_run import check_mapping
from dl.structure.units.declarations.base import DeclarationError
from dl.structure.units.declarations.pointers import parse_pointer
from dl.support.shipped import CORPUS, MAPPINGS
from tests.documents import lines, osis, p4, tei
from tests.facsimile import builders
from tests.faults.limits.fuzzing import ODD, damaged, fuzz, rearranged
from tests.stock import MAPPING, reads

CITATIONS = (
    *("Matt 5:7-8; 6:1", "Mt. v. 7f", "Catull. 85.1-2", "Catullus LXXXV 1, 2", "codex 1r.1-2"),
    *("urn:cts:latinLit:phi0472.phi001.dl-lat1:5.1@Viuamus[1]-5.2", "Beowulf p. 1", "Ps 23:1a"),
    *("Harbour Log day 2", "Notes on Matthew chapter 1", "Arist. Poet. 1447a10", "Hamlet III.i.64"),
)
QUERIES = (
    *('"blessed are" OR (merci* AND NOT cent?rion)', "lemma:amo lang:la author:catullus"),
    *('"odi amo"~3 work:matt', "odi NEAR/2 amo", "lo/gos -λόγος | version:plain"),
)
POINTERS = (
    "CHILD (1 DIV N %1)",
    "ID (x) DESCENDANT (ALL (L|P) TYPE 'a b' N %2) DITTO",
    "ROOT NEXT (-1)",
)


def among(*seeds):
    return lambda random: damaged(random, random.choice(seeds), seeds)


def test_citations(stocked):
    library = Library(stocked)
    fuzz(400, among(*CITATIONS), lambda text: (library.passage(text).text, library.cited_by(text)))


def test_search_queries(site):
    fuzz(200, among(*QUERIES), lambda text: parse_query(text, len(text) % 2))
    fuzz(60, among(*QUERIES), lambda text: answered(site.get("/search", query_string={"q": text})))


def test_pointers():
    fuzz(1000, among(*POINTERS), parse_pointer, DeclarationError)


def test_iiif_parameters():
    def attempt(text):
        request = parse_request((800, 600), *[*text.split("/"), "", "", ""][:4])
        assert min(request.size) > 0 and request.region.right <= 800

    seeds = ("pct:10,10,50.5,50/!200,200/!90.5/gray.png", "1,2,300,400/^pct:50/0/default.jpg")
    fuzz(1000, among(*seeds, "square/,100/360/bitonal.tif"), attempt)


@pytest.mark.parametrize("form", ["pseudo", "master", "milestones"])
def test_concurrent_markup(run, write, form):
    master = run("markup", "merge", *sorted(CORPUS.glob("samples/hierarchies/*.xml"))).stdout
    seed = run("markup", "convert", write("master.xml", master), "--to", form).stdout

    def attempt(text):
        result = run(
            "markup", "convert", write("case.xml", text), *["--pseudo"] * (form == "pseudo")
        )
        if result.exit_code:
            raise DlError(result.stderr)
        etree.fromstring(result.stdout_bytes, etree.XMLParser(huge_tree=True, collect_ids=False))

    fuzz(60, among(seed), attempt)
    if form != "pseudo":
        fuzz(30, lambda random: rearranged(random, re.sub(r"<\?xml.*?>", "", seed)), attempt)


def test_mappings(tmp_path):
    shipped = [
        (MAPPINGS / f"{name}.toml").read_text("utf-8") for name in ("usx", "zefania", "jats")
    ]
    seeds = [re.sub(r"(?m)^#.*\n", "", text) for text in shipped]
    more = ('extends = "osis"\n[namespaces]\na = "urn:a"\n[roles]\nnote = "a:n[@b]"', MAPPING)
    fuzz(60, among(*seeds, *more), lambda text: check_mapping(tmp_path, "case", text))


def _divisions(name):
    return "".join(
        f'<{name} type="book" n="{n}"><pb n="{n}"/>{lines(1, 2)}</{name}>' for n in (1, 2)
    )


DOCUMENTS = (
    tei(_divisions("div"), refs='<refsDecl><citeStructure unit="book" match="//body/div" use="@n"><citeData property="dc:title" use="head"/><citeStructure unit="line" match="l" use="position()" delim="."/></citeStructure></refsDecl>'),
    tei(_divisions("div"), refs="""<refsDecl><cRefPattern n="line" matchPattern="(\\w+).(\\w+)" replacementPattern="#xpath(//div[@n='$1']/l[$2])"/></refsDecl>"""),
    p4(f"<text><body>{_divisions('div1')}</body></text>", '<step refunit="book" delim=":" from="DESCENDANT (1 DIV1 N %1)"/><step length="2" from="CHILD (%2 L)" to="DITTO"/>'),
    p4('<text lang="greek"><body><p><milestone unit="page" n="1"/>lo/gos <bibl n="Hom. Il. 1.1">x</bibl><milestone unit="line" n="5"/>a)/lfa<note>n</note></p></body></text>', '<state unit="page" delim="."/><state unit="line" n="chunk"/>'),
    osis({"Matt": {5: [6, 7]}}).replace("</chapter>", '<verse sID="a" osisID="Matt.5.8"/>b<verse eID="a"/></chapter>'),
    builders.alto(),
    builders.page_xml(),
    builders.tei('<p><pb n="1r" facs="#s1r"/><lb facs="#z1"/>in principio <w facs="#z2">uerbum</w></p>'),
    builders.hocr().replace("<br>", "").replace("=ocr_page", '="ocr_page"').replace("=utf-8", '="utf-8"/').removeprefix("<!DOCTYPE html>"),
)  # fmt: skip


def test_documents(library, client, write):
    client.application.testing = True
    write("1r.png", builders.image((80, 60)))

    def attempt(xml):
        report = library.add(write("case.xml", xml))
        assert not (own := [why for _, why in report.refused if "fault of dl" in why]), own[0][70:]
        try:
            for _, version in report.added:
                for address in (
                    *("/read/{}", "/api/export?version={}&format=html", "/iiif/3/{}/manifest"),
                    *("/api/dts/navigation/?resource={}&down=-1", "/versions/{}"),
                ):
                    answered(client.get(address.format(quote(version)), follow_redirects=True))
        finally:
            library.remove(*library.versions())

    fuzz(27, lambda random: rearranged(random, random.choice(DOCUMENTS)), attempt)


def answered(response):
    assert response.status_code < 500 or response.status_code == 501, response.text
    assert "default-src" in response.headers["Content-Security-Policy"]
    if response.data and response.mimetype.endswith("json"):
        json.loads(response.data, parse_constant=pytest.fail)
    elif response.data and response.mimetype.endswith("xml"):
        etree.fromstring(response.data)


HEADERS = {
    "Accept": "text/turtle;q=0.9, */*",
    "Accept-Language": "la, en;q=0.5",
    "Authorization": "Bearer abc",
    "Cookie": "dl-prefers=plain|la; dl-desk=abc; dl-links=places",
    "Host": "localhost:8000",
    "If-None-Match": 'W/"abc"',
    "Range": "bytes=0-10",
    "X-Forwarded-Prefix": "/library",
    "X-Forwarded-Host": "localhost",
}
OF_PAGES = ("chunk", "with", "diff", "translit", "layer", "by", "hit", "links", "remember", "find")
VALUES = ("whole", "line", "page", "verse", "damage", "words", "codex", "plain", "la", "1r", "csv")


def parameters_of(site):
    """The names that each route is described with. A page takes those of its twin in the API."""
    description = site.get("/api/openapi.json").json
    shared = description["components"]["parameters"]
    return {
        path.removeprefix("/api"): [
            each.get("name") or shared[each["$ref"].rpartition("/")[2]]["name"]
            for each in item.get("get", {}).get("parameters", ())
        ]
        for path, item in description["paths"].items()
    }


def seeds_of(library):
    """Other tests cannot use the last two: one needs a file, and the other tells the time."""
    return [*reads(library), "/site/about", "/oai?verb=ListRecords&metadataPrefix=oai_dc"]


def test_the_seeds_reach_every_route_that_is_open_to_all(site, stocked):
    routes = site.application.url_map
    reached = {routes.bind("").match(unquote(urlsplit(a).path))[0] for a in seeds_of(stocked)}
    assert {r.endpoint for r in routes.iter_rules() if "/desk" not in r.rule} == reached


def test_routes(site, stocked):
    seeds = [urlsplit(a) for a in seeds_of(stocked) if "pdf" not in a]
    described = parameters_of(site)
    values = [*VALUES, *CITATIONS, *(value for s in seeds for _, value in parse_qsl(s.query))]

    def make(random):
        seed = random.choice(seeds)
        path, query, headers = unquote(seed.path), dict(parse_qsl(seed.query)), {}
        names = [
            *query,
            *described.get(path.removeprefix("/api"), (*OF_PAGES, *described["/passage"])),
        ]
        for name in random.sample(names, min(random.randint(0, 2), len(names))):
            known = query.get(name) or random.choice(values)
            query[name] = random.choice((damaged(random, known, values), random.choice(ODD), known))
        if random.random() < (0.1 if query else 0.6):
            path = "/" + damaged(random, path[1:], values).lstrip("/")
        if random.random() < 0.2:
            name = random.choice(list(HEADERS))
            headers[name] = re.sub("[^ -~\xa0-\xff]", "", damaged(random, HEADERS[name]))
        return f"{quote(path)}?{urlencode(query)}", headers

    def attempt(case):
        given = {f"HTTP_{name.upper().replace('-', '_')}": value for name, value in case[1].items()}
        answered(site.open(case[0], environ_overrides=given))

    fuzz(500, make, attempt, known=())
