"""Up to each limit things work, and past it the refusal is clear."""

import io
import json
import os
import struct
import zlib

import pytest
from PIL import Image

from dl.facsimile.images import scans
from dl.model.errors import DocumentError
from dl.render.exports import FORMATS, background
from dl.store import read_budget
from dl.structure.mapping.xpath_cost import is_cheap_xpath
from dl.structure.source.entities import MAX_DEPTH
from dl.structure.source.files import MAX_BYTES
from dl.support import subprocesses
from dl.web import current
from tests.documents import lines, messages, p4, tei
from tests.facsimile import builders
from tests.stock import MAPPING

XI = 'xmlns:xi="http://www.w3.org/2001/XInclude"'
NESTS = {
    "inline": lambda n: f"<l>a</l><l>{'<hi>' * (n - 1)}deep{'</hi>' * (n - 1)}</l>",
    "divisions": lambda n: (
        '<div n="1"><head>h</head>' * (n - 1) + "<p>deep</p>" + "</div>" * (n - 1)
    ),
    "notes": lambda n: f"<p>deep{'<note>n' * (n - 1)}{'</note>' * (n - 1)}</p><p>b</p>",
    "lists": lambda n: "<list><item>i " * (n // 2) + "deep" + "</item></list>" * (n // 2),
    "quotations": lambda n: (
        '<quote><lg xml:lang="la">' * (n // 2) + "deep" + "</lg></quote>" * (n // 2)
    ),
}


@pytest.mark.parametrize("nest", NESTS)
def test_the_deepest_nesting_works_in_every_output(library, write, client, run, nest):
    path = write("deep.xml", tei(NESTS[nest](MAX_DEPTH - 3), "Abyss"))
    assert library.add(path).refused == []
    client.application.testing = True
    for address in (
        *("/api/passage?q=Abyss", "/read/abyss", "/read/abyss?layer=text&translit=1"),
        *("/api/search?q=deep", "/api/vocabulary?q=Abyss", "/api/dts/document/?resource=abyss"),
        "/api/dts/document/?resource=abyss&mediaType=text/html",
        "/api/cts?request=GetPassagePlus&urn=urn:cts:dl:works.abyss.abyss",
        *(
            f"/api/markup?q=Abyss&form={f}"
            for f in ("master", "milestones", "pseudo", "distributed")
        ),
    ):
        assert "deep" in client.get(address, follow_redirects=True).text, address
    for address in ("/api/dts/navigation/?resource=abyss&down=-1", "/versions/abyss"):
        assert client.get(address).status_code == 200
    for form in FORMATS:
        assert client.get(f"/api/export?version=abyss&format={form}").status_code == 200, form
    assert run("mapping", "draft", path).exit_code == 0


@pytest.mark.parametrize("depth", [MAX_DEPTH - 2, 100_000])
@pytest.mark.parametrize("doctype", ["", "<!DOCTYPE TEI>"])
def test_deeper_nesting_is_refused(library, write, depth, doctype):
    [(_, reason)] = library.add(write("deep.xml", doctype + tei(NESTS["inline"](depth)))).refused
    assert reason == f"deep.xml, line 1: elements nest more than {MAX_DEPTH} deep"


def test_a_file_that_is_too_large_is_refused_unread(library, write, monkeypatch):
    os.truncate(path := write("large.xml", tei(lines(1))), MAX_BYTES + 1)
    read = type(path).read_bytes
    monkeypatch.setattr(
        type(path), "read_bytes", lambda p: pytest.fail("read") if p == path else read(p)
    )
    assert "larger than 512 MB" in library.add(path.parent).refused[0].reason


def test_odd_entries_of_a_folder_are_refused_one_by_one(library, write):
    folder = write("good.xml", tei(lines(1))).parent
    (folder / "loop.xml").symlink_to("loop.xml")
    (folder / "dangling.xml").symlink_to("nothing")
    os.mkfifo(folder / "pipe.xml")
    os.mkfifo(folder / "pipe.html")
    write(os.fsdecode(b"caf\xe9.xml"), tei(lines(1), "Other"))
    report = library.add(folder)
    assert (len(report.added), len(report.refused)) == (1, 4)
    assert not any("fault of dl" in reason for _, reason in report.refused)
    assert "rename" in library.add(os.fsdecode(bytes(folder) + b"/caf\xe9.xml")).refused[0].reason


@pytest.mark.parametrize(
    ("files", "copies", "words", "cause"),
    [
        (6, 10, 5000, "more than 5 times"),
        (50, 1, 1, "nest more"),
    ],
)
def test_includes_that_multiply_are_refused(library, write, files, copies, words, cause):
    for n in range(files):
        write(f"{n}.part", f"<p {XI}>" + f'<xi:include href="{n + 1}.part"/>' * copies + "</p>")
    write(f"{files}.part", f"<p>{'word ' * words}</p>")
    path = write("whole.xml", tei('<xi:include href="0.part"/>', root=XI))
    assert cause in library.add(path).refused[0].reason


@pytest.mark.parametrize("declared", [f'"{"x" * 50_000}"', 'SYSTEM "long.ent"'], ids=len)
def test_one_long_entity_used_often_is_refused(library, write, declared):
    write("long.ent", "x" * 50_000)
    path = write(
        "a.xml", f"<!DOCTYPE TEI [<!ENTITY e {declared}>]>" + tei(f"<l>{'&e;' * 50_000}</l>")
    )
    assert "amplification" in library.add(path).refused[0].reason


ROAMING = "//l[count(//l[count(//l[count(//l) > 0]) > 0]) > 0]"


@pytest.mark.parametrize(
    "document",
    [
        tei(lines(*range(1, 400)), refs=f'<refsDecl><citeStructure unit="v" match="{ROAMING}" use="@n"/></refsDecl>'),
        tei(lines(*range(1, 400)), refs=f"""<refsDecl><cRefPattern replacementPattern="#xpath({ROAMING}[@n='$1'])"/></refsDecl>"""),
        p4(f"<text><body>{lines(*range(1, 400))}</body></text>", f'<step from="DESCENDANT (ALL L){" NEXT (ALL L) PREVIOUS (ALL L)" * 3}"/>'),
    ],
    ids=["citeStructure", "cRefPattern", "step"],
)  # fmt: skip
def test_a_declaration_that_runs_away_is_passed_over(library, write, impatient, document):
    assert "refsDecl 1 asks for too much" in messages(library.add(write("a.xml", document)))
    assert library.passage("Sample 7").text == "L7"


@pytest.mark.parametrize(
    ("xpath", "expected"),
    [
        *((plain, True) for plain in ("@n", ".", "/a:b/c[@d='e' and @f]//*[self::l][@n='$1']")),
        *((roams, False) for roams in (ROAMING, "a[/b]", "a[b/c]", "following::l", "../l")),
        *((roams, False) for roams in ("//a//a//a", "ancestor-or-self::a/b", "id(@n)", "a[.=b]")),
    ],
)
def test_which_xpaths_need_no_trial(xpath, expected):
    assert is_cheap_xpath(xpath) == expected


def test_a_mapping_that_runs_away_costs_only_its_document(run, write, impatient, monkeypatch):
    run("add", write("warm.xml", tei(lines(1))))
    assert run("mapping", "add", write("log.toml", MAPPING + 'pattern = "^(a+)+$"')).exit_code == 0
    bad = write("bad.xml", f'<logbook><day no="{"a" * 60}!">Calm</day></logbook>')
    good = write("good.xml", '<logbook><title>Log</title><day no="aa">Gale</day></logbook>')
    [refused] = json.loads(run("add", bad, "--json").stdout)["refused"]
    assert "bad.xml: it was stopped" in refused["reason"]
    monkeypatch.setattr(subprocesses, "MIN_SECONDS", 10)
    assert (run("add", good).exit_code, run("get", "Log aa").output) == (0, "Gale\n")


@pytest.mark.skipif(not os.path.exists("/proc/self/statm"), reason="needs Linux")  # noqa: PTH110
def test_confined_work_has_a_cap_on_memory():
    with pytest.raises(subprocesses.LimitExceededError, match="memory"):
        subprocesses.run_with_limits(lambda: len(bytes(2 << 30)), subprocesses.Limits.for_input(0))


def test_sparql_has_limits_of_size_and_time(run, stocked, impatient):
    def asked(query):
        return run("--library", stocked, "catalog", "query", query).stderr

    everything = " . ".join(f"?s{n} ?p{n} ?o{n}" for n in range(6))
    assert "does too much" in asked(f"SELECT * {{ {everything} }}")
    assert "at most 20000 characters" in asked("ASK {}" + " " * 20_000)


def test_a_request_has_a_limit_of_time(site, monkeypatch):
    monkeypatch.setattr(current, "MAX_SECONDS", 0.01)
    endless = "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT max(i) FROM n"
    monkeypatch.setattr("dl.web.api.complete", lambda context, _: context.database.all(endless))
    response = site.get("/api/complete?q=a")
    assert (response.status_code, "ask for less" in response.text) == (400, True)
    assert site.get("/healthz").status_code == 200


@pytest.mark.parametrize(
    "address",
    [
        "/api/passage?q=Catull",
        "/api/passage?q=" + ";".join(["Catull+85"] * 30),
        "/api/search?q=Catull+5-85",
        "/api/cts?request=GetPassage&urn=urn:cts:latinLit:phi0472.phi001",
        "/api/dts/document/?resource=urn:cts:latinLit:phi0472.phi001.dl-lat1",
    ],
    ids=lambda address: address[:30],
)
def test_an_answer_has_a_limit_of_size(site, monkeypatch, address):
    monkeypatch.setattr(read_budget, "MAX_BYTES", 900)
    response = site.get(address)
    assert response.status_code == (404 if "cts?" in address else 400)  # CTS's code 3
    assert "ask for a part" in response.text
    assert site.get("/api/passage?q=Catull+85").status_code == 200


def test_an_export_has_a_limit_of_size(site, monkeypatch):
    monkeypatch.setattr(background, "MAX_BYTES", 10)
    assert "ask for a part" in site.get("/api/export?version=plain&format=pdf").json["message"]
    assert site.get("/api/export?version=plain&format=xml").status_code == 200


def blank_png(width, height):
    def chunk(kind, data):
        return (
            struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))
        )

    header = chunk(b"IHDR", struct.pack(">IIBBBBB", width, height, 1, 0, 0, 0, 0))
    rows = zlib.compress(bytes((width // 8 + 1) * min(height, 20_000)), 1)
    return b"\x89PNG\r\n\x1a\n" + header + chunk(b"IDAT", rows) + chunk(b"IEND", b"")


def test_a_scan_has_a_limit_of_pixels():
    assert scans.measure(blank_png(20_000, 15_000), "map.png").size == (20_000, 15_000)
    for height in (15_001, 2**30):
        with pytest.raises(DocumentError, match=r"map\.png has over 300 megapixels"):
            scans.measure(blank_png(20_000, height), "map.png")


@pytest.mark.parametrize("mode", ["RGBA", "CMYK", "P", "1", "I;16"])
def test_a_scan_is_converted_in_strips_without_seams(monkeypatch, mode):
    picture = Image.open(io.BytesIO(builders.image((80, 60)))).convert("L").convert(mode)
    picture.save(data := io.BytesIO(), "TIFF")
    whole = scans.decode(data.getvalue(), "a.tif", 0, False)
    monkeypatch.setattr(scans, "_STRIP_PIXELS", 80 * 7)
    assert scans.decode(data.getvalue(), "a.tif", 0, False).tobytes() == whole.tobytes()
    assert len(whole.getcolors()) == 2


def test_includes_have_a_limit_of_number(library, write, monkeypatch):
    monkeypatch.setattr("dl.structure.source.read.MAX_INCLUDES", 3)
    path = write("whole.xml", tei('<xi:include href="absent.xml"/>' * 4, root=XI))
    assert "more than 3 includes" in library.add(path).refused[0].reason


def test_a_document_has_a_limit_of_elements(library, write, monkeypatch):
    monkeypatch.setattr("dl.structure.source.read.MAX_ELEMENTS", 20)
    assert library.add(write("a.xml", tei(lines(*range(1, 9))))).added
    assert (
        "more than 20 elements" in library.add(write("b.xml", tei("<lb/>" * 20))).refused[0].reason
    )
