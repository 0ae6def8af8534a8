"""A library with drafts must answer the public exactly as the same library without them does.

Every route is asked, so a new one is covered at once. If it needs a parameter that no probe has,
`test_the_probes_reach_every_route` fails until one is added.
"""

import re
from contextlib import closing

import pytest
from click.testing import CliRunner

from dl.cli import cli
from dl.library.context import LibraryContext
from dl.render.exports import background
from dl.store.public_views import HIDDEN_ROWS, UNFILTERED_TABLES
from dl.support.shipped import CORPUS
from dl.web.app import create_app
from tests.documents import lines, osis_around, tei
from tests.facsimile.builders import alto, image, rectangle

MARKER = re.compile(rb"quokk|Quokk")
EPIC = "urn:cts:demo:poet.epic"
NOTES = "author.quokka-notes"


def edition(name, *texts):
    verses = "".join(f'<l n="{n}">{text}</l>' for n, text in enumerate(texts, 1))
    return f'<div type="edition" n="{EPIC}.{name}">{verses}</div>'


def gospel(name, book, text):
    verse = f'<verse osisID="{book}.5.7">{text}</verse>'
    chapter = f'<chapter osisID="{book}.5">{verse}</chapter>'
    return osis_around(f'<div type="book" osisID="{book}">{chapter}</div>', name)


CITING = "<l n='1'>See <bibl>Epic 3</bibl>, <bibl>Mark 5:7</bibl>, <bibl>Epic 1</bibl>, <bibl>Essay 1</bibl></l>"
PUBLISHED = {
    "epic.xml": tei(edition("two", "mercy at Cana", "the centurion"), "Epic", author="Poet"),
    "kjv.xml": gospel("kjv", "Matt", "blessed is mercy at Cana"),
    "essay.xml": tei(CITING, "Essay"),
}
DRAFTS = {
    # Another version of a published work, which is longer and would give it another title.
    "epic.xml": tei(
        edition("quokka", "quokkas mercy Cana", "centurion quokkas", "<w lemma='quokka'>mercy</w>"),
        "A Quokka Epic",
        author="A Quokka Poet",
    ),
    "bible.xml": gospel("quokka-bible", "Mark", "quokkas have mercy at Cana"),
    "namesake.xml": tei(f"{lines(1)}<l n='2'>quokkas</l>", "Essay", author="Quokka Author"),
    "notes.xml": tei(
        "<l n='1'>quokkas on <bibl>Epic 1</bibl> and <bibl>Matt 5:7</bibl></l>",
        "Quokka Notes",
        lang="fr",
        author="Quokka Author",
    ),
    "words.xml": tei(
        '<entry n="mercy"><orth>mercy</orth><def>of quokkas</def></entry>', "Quokka Words"
    ),
    "removed.xml": tei(lines(1, 2), "Quokka Removed"),
    "quokka-codex/1r.xml": alto([("quokkas mercy", rectangle(100, 100, 700, 140))]),
    "quokka-codex/1r.png": image(),
}

OF_CODEX = {"version": "quokka-codex", "folio": "1r", "xywh": "0,0,800,600"}
OF_GAZETTEER = {"gazetteer": "gospel-places", "id": "cana", "name": "centurion"}
PROBES = [
    {},
    {"q": "Epic 1", "with": f"{EPIC}.quokka", "links": "words"},
    {"q": "Epic 3"},
    {"q": "Matt 5:7"},
    {"q": "Mark 5:7"},
    {"q": "Essay 1"},
    {"q": "mercy"},
    {"q": "quokkaz"},
    {"q": "quok*"},
    {"q": "quok", "request": "GetCapabilities"},
    {"q": "lemma:quokka"},
    {"q": "Quokka Notes 1", "element": "bibl", "to": "l", "relation": "inside"},
    {"q": "quokka-codex 1r", "start": "0", "end": "3", **OF_CODEX},
    {"version": "quokka-notes", "bbox": "34,31,36,33"},
    {"verb": "ListRecords", "metadataPrefix": "oai_dc"},
    {"verb": "ListSets"},
    OF_GAZETTEER,
    {"request": "GetPassage", "urn": f"{EPIC}:3", "format": "turtle"},
    {"id": EPIC, "resource": f"{EPIC}.quokka", "down": "1"},
]
SEGMENTS = {
    "name": [
        *(
            EPIC,
            "mark",
            "matt",
            NOTES,
            "quokka-notes",
            "quokka-removed",
            "quokka-words",
            "urn:cts:demo:poet",
        ),
        *("author", "quokka-author", "Quokka Papers", "New Testament", "General collection"),
    ],
    "version": ["quokka-codex", f"{EPIC}.two", f"{EPIC}.quokka", "quokka-removed", "essay", "kjv"],
    "rest": ["1"],
    "folio": ["1r"],
    "number": ["1"],
}
OWN_FILES = ("/static/", "/vendor/", "/site/")
"""Routes that send files, and never open the library."""


def run(library, *arguments):
    result = CliRunner().invoke(cli, [*map(str, arguments)], env={"DL_LIBRARY": str(library)})
    assert result.exit_code == 0, result.output
    return result.stdout


def written(folder, documents):
    for name, content in documents.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return folder


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """Holds the libraries `without` and `with` drafts."""
    folder = tmp_path_factory.mktemp("drafts")
    run(folder / "without", "add", written(folder / "published", PUBLISHED))
    for kind in ("places", "terms"):
        run(folder / "without", "import", kind, CORPUS / f"lists/gospel-{kind}.csv")
    run(folder / "without", "backup", library := folder / "with")
    run(library, "add", "--draft", written(folder / "drafts", DRAFTS))
    run(library, "catalog", "set", NOTES, "collection", "Quokka Papers")
    run(library, "catalog", "set", "version:quokka-notes", "date", "1603, says Quokka")
    run(library, "import", "headwords", "quokka-words")
    run(library, "remove", "quokka-removed")
    return folder


@pytest.fixture(scope="module")
def staff(folder):
    client = create_app(folder / "with").test_client()
    client.post("/desk/sign-in", data={"credential": run(folder / "with", "credential").strip()})
    return client


@pytest.fixture(scope="module")
def requests(staff):
    """For each route that is not the desk's, the paths and queries to ask it with."""
    scan = re.search(r"/iiif/3/([^/]+)/full", staff.get("/iiif/3/quokka-codex/manifest").text)[1]
    by_rule = {}
    for rule in staff.application.url_map.iter_rules():
        if "GET" not in rule.methods or "/desk" in rule.rule or rule.rule.startswith(OWN_FILES):
            continue
        paths = [rule.rule.replace("<region>/<size>/<rotation>/<name>", "full/max/0/default.png")]
        for name, values in (SEGMENTS | {"identifier": [scan]}).items():
            pattern = re.compile(rf"<(\w+:)?{name}>")
            paths = list(dict.fromkeys(pattern.sub(v, path) for path in paths for v in values))
        probes = [{}, PROBES[1] | {"format": "turtle"}] if rule.arguments else PROBES
        by_rule[rule.rule] = [(path, query) for path in paths for query in probes]
    return by_rule


def answer(client, path, query):
    response = client.get(path, query_string=query)
    content = re.sub(rb"<responseDate>[^<]*", b"", response.data)
    if response.mimetype == "text/turtle":
        content = sorted(content.split())
    return response.status_code, response.location, content


@pytest.fixture(scope="module")
def seen_by_staff(staff, requests):
    """The routes that show a draft to someone who has signed in, and those that give no answer."""
    telling = set()
    unreached = []
    for rule, own in requests.items():
        is_reached = False
        for path, query in own:
            response = staff.get(path, query_string=query)
            assert response.headers["Cache-Control"] == "private, no-cache"
            is_reached |= response.status_code < 400
            if response.status_code == 200 and MARKER.search(response.data):
                telling.add(rule)
                break
            if path == "/api/openapi.json":
                break
        if not is_reached:
            unreached.append(rule)
    return telling, unreached


def test_the_public_cannot_tell_that_there_are_drafts(folder, staff, requests, seen_by_staff):
    """The same process has just shown the drafts, so its caches are tested too."""
    public = staff.application.test_client()
    without = create_app(folder / "without").test_client()
    differing = []
    for path, query in (request for own in requests.values() for request in own):
        if path == "/api/openapi.json" and query:
            continue  # it takes no parameters, and is slow
        if answer(public, path, query) != answer(without, path, query):
            differing.append((path, query))
    assert differing == []


def test_the_probes_reach_every_route(seen_by_staff):
    telling, unreached = seen_by_staff
    assert set(unreached) <= {"/dictionaries/lewis-short/<name>"}  # it needs an optional extra
    expected = {"/", "/oai", "/sitemap.xml", "/api/cts", "/api/dts/collection/", "/api/region"}
    assert telling >= expected | {"/api/search", "/api/word", "/api/cited-by", "/place", "/term"}


def test_every_table_is_filtered_or_known_to_be_safe(folder):
    with closing(LibraryContext(folder / "with").database) as database:
        sql = "SELECT name FROM pragma_table_list WHERE type IN ('table', 'virtual')"
        tables = {name for name in database.column(sql) if not name.startswith("sqlite_")}
    assert tables == {*HIDDEN_ROWS, *UNFILTERED_TABLES}


def test_a_public_backup_has_no_byte_of_a_draft(folder, tmp_path):
    run(folder / "with", "backup", "--public", tmp_path / "public")
    files = [path for path in (tmp_path / "public").rglob("*") if path.is_file()]
    assert [path.name for path in files if MARKER.search(path.read_bytes())] == []
    assert image() not in [path.read_bytes() for path in files]
    assert [path.name for path in files if "library" in path.name] == ["library.sqlite"]
    assert run(tmp_path / "public", "list") == run(folder / "without", "list")
    assert "Cana" in run(tmp_path / "public", "search", "mercy")
    run(folder / "with", "backup", tmp_path / "whole")
    assert run(tmp_path / "whole", "list").count("[draft]") == 6


def test_a_long_export_is_made_without_drafts_too(folder, tmp_path, monkeypatch):
    run(folder / "with", "backup", library := tmp_path / "library")
    run(library, "catalog", "set", f"{EPIC}.quokka", "priority", "9")
    monkeypatch.setattr(background, "_MAX_DIRECT_BYTES", 0)
    response = create_app(library).test_client().get("/api/export?q=Epic 1")
    assert "mercy at Cana" in response.text
    assert not any(MARKER.search(path.read_bytes()) for path in library.glob("cache/exports/*"))


def test_the_status_takes_effect_at_once_and_lasts(client, write, run, tmp_path):
    path = write("songs.xml", tei(lines(1, 2), "Songs"))
    run("add", path)
    assert client.get("/api/passage?q=Songs 1").status_code == 200
    run("catalog", "set", "songs", "status", "draft")
    write("songs.xml", tei(lines(1, 2, 3), "Songs"))
    for command in (
        ["list"],
        ["add", path],
        ["reindex"],
        ["catalog", "rename", "version:songs", "odes"],
    ):
        assert run(*command).exit_code == 0
        for address in ("/api/passage?q=Songs 1", "/read/songs", "/read/odes"):
            assert client.get(address).status_code == 404, (command, address)
    assert run("get", "Songs 3").exit_code == 0
    run("catalog", "set", "version:odes", "status", "published")
    assert client.get("/api/passage?q=Songs 3").status_code == 200


@pytest.mark.parametrize(
    ("subject", "value", "message"),
    [
        ("songs", "Draft", "is not one of published, draft"),
        ("work:songs", "draft", "only a version"),
    ],
)
def test_a_status_that_would_hide_nothing_is_refused(write, run, subject, value, message):
    run("add", write("songs.xml", tei(lines(1, 2), "Songs")))
    assert message in run("catalog", "set", subject, "status", value).stderr
