"""What search engines, reference managers and harvesters are told."""

import json
from urllib.parse import urlsplit

import pytest
from lxml import etree, html
from sickle import Sickle
from sickle.response import OAIResponse

import dl
from dl.web.app import create_app
from dl.web.oai import verbs
from dl.web.site import sitemap
from tests.documents import lines, osis, tei

TITLE = 'Songs & "Sonnets" {100%} </script>'
OAI = "{http://www.openarchives.org/OAI/2.0/}"


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("indexed")
    credits = "</author><editor>B. Reed</editor><editor>Reed and Sons</editor><author>"
    body = f'<div type="edition" n="urn:cts:demo:ada.songs.ed1">{lines(1, 2)}</div>'
    title = TITLE.replace("&", "&amp;").replace("<", "&lt;")
    documents = {
        "songs.xml": tei(body, title, author=f"Ada Thorne{credits}"),
        "kjv.xml": osis({"Matt": {5: [6, 7]}, "Gen": {1: [1]}}, "kjv"),
        "poems.xml": tei(lines(1, 2), "Стихи", lang="ru"),
    }
    for name, content in documents.items():
        (folder / name).write_text(content, "utf-8")
    with dl.Library(folder / "library") as library:
        library.add(*folder.glob("*.xml"))
    (folder / "library/site.toml").write_text('name = "Fen Press"\ncontact = "desk@example.org"')
    return create_app(folder / "library").test_client()


def test_a_passage_carries_its_reference_in_its_head(site):
    page = html.fromstring(site.get("/read/urn:cts:demo:ada.songs.ed1/2").text)

    def content(name):
        return page.xpath("//meta[@name=$name or @property=$name]/@content", name=name)

    assert content("citation_title") == [TITLE]
    assert content("citation_author") == ["Ada Thorne"]
    assert content("og:site_name") == ["Fen Press"]
    assert content("description") == [f"{TITLE} 2, by Ada Thorne (ed. B. Reed and Reed and Sons)"]
    linked = json.loads(page.findtext(".//script[@type='application/ld+json']"))
    assert (linked["name"], linked["inLanguage"]) == (TITLE, "en")
    assert linked["url"] == "http://localhost/read/urn:cts:demo:ada.songs.ed1/2"


def test_a_list_describes_itself(site):
    page = html.fromstring(site.get("/authors/urn:cts:demo:ada").text)
    assert page.xpath("//meta[@name='description']/@content") == [f"1 work by Ada Thorne: {TITLE}"]


def test_references(site):
    def cite(**query):
        return site.get("/cite", query_string=query).text

    assert cite(q="Matt 5:7", format="text") == (
        "Matthew 5:7. kjv Bible. Fen Press. http://localhost/read/kjv/matt/5.7"
    )
    assert "“kjv Matt@5.7” (Matt 5:7)" in html.fromstring(cite(q="Matt 5:7")).text_content()
    bibtex = cite(version="urn:cts:demo:ada.songs.ed1", format="bibtex")
    assert "editor = {B. Reed and {Reed and Sons}}," in bibtex
    assert r'{{Songs \& "Sonnets" \textbraceleft{}100\%\textbraceright{} </script>}}' in bibtex
    ris = cite(q="Matt 5:7; Gen 1:1", format="ris")
    assert ris.startswith("TY  - CHAP\r\nTI  - Matthew\r\nT2  - kjv Bible\r\nSE  - 5:7\r\n")
    assert ris.count("ER  - \r\n") == 2
    assert site.get("/cite?q=Matt 5:7&format=doc").status_code == 400


@pytest.mark.parametrize("works_per_file", [2000, 3])
def test_robots_leads_to_a_sitemap_of_every_text(site, monkeypatch, works_per_file):
    monkeypatch.setattr(sitemap, "WORKS_PER_FILE", works_per_file)
    pending = [site.get("/robots.txt").text.split("Sitemap: ")[1].strip()]
    paths = set()
    while pending:
        root = etree.fromstring(site.get(pending.pop()).data)
        addresses = [element.text for element in root.iter("{*}loc")]
        if root.tag.endswith("sitemapindex"):
            pending += addresses
        else:
            paths.update(urlsplit(address).path for address in addresses)
    assert {"/", "/works/matt", "/read/kjv/gen", "/read/urn:cts:demo:ada.songs.ed1"} <= paths
    assert sum(path.startswith("/read/") for path in paths) == 4
    assert {site.get(path).status_code for path in paths} == {200}


class Harvester(Sickle):
    """Sickle, asking a test client."""

    def harvest(self, **arguments):
        if self.http_method == "POST":
            response = self.endpoint.post("/oai", data=arguments)
        else:
            response = self.endpoint.get("/oai", query_string=arguments)
        response.content = response.data
        return OAIResponse(response, arguments)


@pytest.mark.parametrize("method", ["GET", "POST"])
def test_a_harvester_gets_every_record_once(site, monkeypatch, method):
    monkeypatch.setattr(verbs, "PAGE_SIZE", 2)
    harvester = Harvester(site, method)
    identity = harvester.Identify()
    assert (identity.repositoryName, identity.adminEmail) == ("Fen Press", "desk@example.org")
    since = {"metadataPrefix": "oai_dc", "from": identity.earliestDatestamp}
    records = list(harvester.ListRecords(**since))
    assert [record.metadata["title"] for record in records] == [["kjv Bible"], [TITLE], ["Стихи"]]
    assert records[1].metadata["creator"] == ["Ada Thorne"]
    for record in records:
        again = harvester.GetRecord(identifier=record.header.identifier, metadataPrefix="oai_dc")
        assert again.metadata == record.metadata
    sets = {
        each.setSpec: len(list(harvester.ListIdentifiers(**since, set=each.setSpec)))
        for each in harvester.ListSets()
    }
    assert sets == {"old-testament": 1, "new-testament": 1, "general-collection": 2}
    assert records[0].header.setSpecs == ["old-testament", "new-testament"]


@pytest.mark.parametrize(
    ("query", "code"),
    [
        ("", "badVerb"),
        ("verb=Identify&verb=Identify", "badVerb"),
        ("verb=Identify&%00=1", "badArgument"),
        ("verb=ListRecords", "badArgument"),
        ("verb=ListRecords&metadataPrefix=oai_dc&from=2001-02-30", "badArgument"),
        ("verb=ListRecords&metadataPrefix=oai_dc&from=2001-01-01T00:00:00Z", "badArgument"),
        ("verb=ListRecords&metadataPrefix=oai_dc&from=2002-01-01&until=2001-01-01", "badArgument"),
        ("verb=ListRecords&metadataPrefix=oai_dc&resumptionToken=x", "badArgument"),
        ("verb=ListRecords&resumptionToken=x", "badResumptionToken"),
        ("verb=ListRecords&metadataPrefix=marc", "cannotDisseminateFormat"),
        ("verb=ListRecords&metadataPrefix=oai_dc&until=2001-01-01", "noRecordsMatch"),
        ("verb=ListRecords&metadataPrefix=oai_dc&set=none", "noRecordsMatch"),
        ("verb=GetRecord&metadataPrefix=oai_dc&identifier=oai:localhost:", "idDoesNotExist"),
        ("verb=ListMetadataFormats&identifier=::", "badArgument"),
        ("verb=ListMetadataFormats&identifier=kjv", "idDoesNotExist"),
    ],
)
def test_the_protocols_errors(site, query, code):
    root = etree.fromstring(site.get(f"/oai?{query}").data)
    assert root.find(f"{OAI}error").get("code") == code
    is_echoed = bool(root.find(f"{OAI}request").attrib)
    assert is_echoed == (code not in ("badVerb", "badArgument"))
