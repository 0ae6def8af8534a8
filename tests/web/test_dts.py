import pytest
from lxml import etree

from dl.web.dts import collection, navigation

EPIC, MATTHEW = "urn:cts:demo:poet.epic.ed1", "urn:dl:version:kjv/matt"
TEI, WRAPPER = "{http://www.tei-c.org/ns/1.0}TEI", "{https://w3id.org/api/dts#}wrapper"


@pytest.fixture
def ask(site):
    return lambda endpoint, **query: site.get(f"/api/dts/{endpoint}/", query_string=query)


def identifiers(response):
    return [unit["identifier"] for unit in response.json["member"]]


def resources(ask, name=""):
    described = ask("collection", id=name).json
    assert described["totalChildren"] == len(described.get("member", ()))
    for member in described.get("member", ()):
        parents = ask("collection", id=member["@id"], nav="parents").json["member"]
        assert described["@id"] in [parent["@id"] for parent in parents]
        assert len(parents) == member["totalParents"]
        yield from [member] if member["@type"] == "Resource" else resources(ask, member["@id"])


def test_the_entry_point_gives_absolute_templates(site):
    for address in ("/api/dts", "/api/dts/"):
        response = site.get(address)
        assert response.mimetype == "application/ld+json"
        assert response.json["collection"] == "http://localhost/api/dts/collection/{?id,page,nav}"


def test_every_unit_of_every_tree_of_every_resource_can_be_read(ask):
    found = {resource["@id"]: resource for resource in resources(ask)}
    assert len(found) == 7
    for name, resource in found.items():
        assert etree.fromstring(ask("document", resource=name).data).tag == TEI
        for tree in (tree.get("identifier", "") for tree in resource["citationTrees"]):
            units = ask("navigation", resource=name, tree=tree, down=-1).json["member"]
            assert len({unit["identifier"] for unit in units}) == len(units)
            for unit in units:
                query = {"resource": name, "tree": tree, "ref": unit["identifier"]}
                assert ask("navigation", **query).json["ref"] == unit
                assert etree.fromstring(ask("document", **query).data)[0].tag == WRAPPER


def test_a_book_of_a_bible_has_its_work_and_its_version_as_parents(ask):
    parents = ask("collection", id=MATTHEW, nav="parents").json["member"]
    assert [parent["title"] for parent in parents] == ["Matthew", "kjv Bible"]


def test_every_scheme_is_a_tree_and_the_first_has_no_name(ask):
    usual, pages = ask("collection", id=EPIC).json["citationTrees"]
    assert "identifier" not in usual
    (book,) = usual["citeStructure"]
    assert (book["citeType"], book["citeStructure"][0]["citeType"]) == ("book", "line")
    assert identifiers(ask("navigation", resource=EPIC, tree=pages["identifier"], down=1)) == list(
        "123"
    )


@pytest.mark.parametrize(
    ("resource", "query", "expected"),
    [
        (EPIC, {"down": 1}, "1 2 3"),
        (EPIC, {"ref": "1", "down": 1}, "1 1.1 1.2 1.3"),
        (EPIC, {"ref": "1", "down": 9}, "1 1.1 1.2 1.3"),
        (EPIC, {"ref": "1.2", "down": -1}, "1.2"),
        (EPIC, {"ref": "1.2", "down": 0}, "1.1 1.2 1.3"),
        (EPIC, {"ref": "2", "down": 0}, "1 2 3"),
        (EPIC, {"start": "1.3", "end": "2.2~2", "down": 1}, "1.3 2 2.1 2.2 2.7 2.2~2"),
        (EPIC, {"start": "3", "end": "3", "down": 1}, "3 3.1 3.2"),
        (MATTHEW, {"down": 2}, "5 5.6 5.7 6 6.1"),
        ("letters", {"down": -1}, "1 1-1 1-2 2 2-1"),
        ("annals", {"start": "2.2", "end": "3.1", "down": -1}, "2.2 3 3.1"),
        ("whole", {"down": 1}, ""),
        ("whole", {"ref": "1", "tree": "any"}, ""),
    ],
)
def test_members(resource, query, expected, ask):
    assert identifiers(ask("navigation", resource=resource, **query)) == expected.split()


def test_without_down_there_are_no_members(ask):
    answer = ask("navigation", resource=EPIC, start="1.2", end="2").json
    assert "member" not in answer
    assert (answer["start"]["parent"], answer["end"]["parent"]) == ("1", None)


def test_a_unit_has_its_heading_and_its_declared_data(ask):
    unit = ask("navigation", resource="letters", ref="1").json["ref"]
    assert unit["dublinCore"] == {"creator": ["Bea"], "title": [{"lang": "en", "value": "To Ann"}]}
    assert unit["extensions"] == {"http://example.org/terms#mood": ["glad"]}


def test_pages_follow_one_another_across_files(ask, site, monkeypatch):
    whole = identifiers(ask("navigation", resource="annals", down=-1))
    monkeypatch.setattr(navigation, "PAGE_SIZE", 5)
    pages = [ask("navigation", resource="annals", down=-1)]
    while following := pages[-1].json["view"]["next"]:
        pages.append(site.get(following))
    assert [name for page in pages for name in identifiers(page)] == whole
    assert (len(pages), pages[0].json["view"]["previous"]) == (3, None)


def test_a_collection_is_paged(ask, monkeypatch):
    whole = ask("collection").json["member"]
    monkeypatch.setattr(collection, "PAGE_SIZE", 2)
    second = ask("collection", page=2).json
    assert (second["member"], second["totalChildren"]) == (whole[2:4], len(whole))


@pytest.mark.parametrize(
    ("endpoint", "query", "status"),
    [
        ("collection", {"id": "nothing"}, 404),
        ("collection", {"nav": "up"}, 400),
        ("collection", {"page": 0}, 400),
        ("collection", {"page": 9}, 404),
        ("navigation", {"resource": EPIC}, 400),
        ("navigation", {"resource": EPIC, "down": 0}, 400),
        ("navigation", {"resource": EPIC, "down": -2}, 400),
        ("navigation", {"resource": EPIC, "down": 0, "start": "1", "end": "2"}, 400),
        ("document", {"resource": EPIC, "mediaType": "image/png"}, 404),
        ("document", {"resource": "whole", "ref": "1"}, 404),
        *(
            (endpoint, query, status)
            for endpoint in ("navigation", "document")
            for query, status in [
                ({"ref": "1"}, 400),
                ({"resource": "nothing", "ref": "1"}, 404),
                ({"resource": "kjv", "ref": "1"}, 404),
                ({"resource": EPIC, "ref": "1.4"}, 404),
                ({"resource": EPIC, "ref": "1", "tree": "nothing"}, 404),
                ({"resource": EPIC, "ref": "1", "start": "1", "end": "2"}, 400),
                ({"resource": EPIC, "start": "1"}, 400),
                ({"resource": EPIC, "end": "1"}, 400),
                ({"resource": EPIC, "start": "1", "end": "9"}, 404),
                ({"resource": EPIC, "start": "2", "end": "1"}, 400),
            ]
        ),
    ],
)
def test_errors(endpoint, query, status, ask):
    response = ask(endpoint, **query)
    assert (response.status_code, bool(response.json["message"])) == (status, True)


@pytest.mark.parametrize(
    ("resource", "query", "tag", "text"),
    [
        (EPIC, {"ref": "2.2~2"}, "{http://www.tei-c.org/ns/1.0}text", "L4"),
        (EPIC, {"start": "1.3", "end": "2.1"}, "{http://www.tei-c.org/ns/1.0}text", "thirdL1"),
        ("old", {"ref": "2"}, "TEI.2", "L2"),
        (
            MATTHEW,
            {"ref": "5.7"},
            "{http://www.bibletechnologies.net/2003/OSIS/namespace}osis",
            "kjv Matt@5.7",
        ),
        ("annals", {"start": "2.2", "end": "3.1"}, "{urn:dl:fragment}passage", "L2L1"),
    ],
)
def test_the_wrapper_holds_the_passage_in_its_own_namespace(resource, query, tag, text, ask):
    response = ask("document", resource=resource, **query)
    (wrapper,) = etree.fromstring(response.data)
    assert (wrapper[0].tag, "".join(wrapper.itertext())) == (tag, text)
    assert response.mimetype == "application/tei+xml"
    assert response.headers["Link"].endswith(f'{resource}>; rel="collection"')


def test_a_whole_tei_document_is_itself(ask):
    root = etree.fromstring(ask("document", resource=EPIC, tree="ignored").data)
    assert [etree.QName(child).localname for child in root] == ["teiHeader", "text"]


def test_media_types(ask, site):
    def read(media_type):
        response = ask("document", resource=EPIC, ref="1.1", mediaType=media_type)
        assert response.mimetype == media_type
        return response.text

    assert read("text/plain") == "arma in armis canō, in altum"
    assert '<i class="emphasis">armis</i>' in read("text/html")
    assert "wrapper" not in read("application/xml")
    unescaped = f"/api/dts/document?resource={EPIC}&mediaType=application/tei+xml"
    assert site.get(unescaped).status_code == 200
