"""Files as they are shipped: encodings, entities and includes."""

import pytest
from lxml import etree

from dl.structure.source.xpath import Tree
from tests.documents import messages, tei

TEXT = "Déjà “vu” – naïve"
DOCUMENT = tei(f"\n<l>{TEXT}</l>\n<l>two\nlines</l>\n")
XI = 'xmlns:xi="http://www.w3.org/2001/XInclude"'


def declared(encoding):
    return f'<?xml version="1.0" encoding="{encoding}"?>\n{DOCUMENT}'


@pytest.mark.parametrize(
    "data",
    [
        declared("UTF-8").encode("utf-8-sig"),
        declared("UTF-16").encode("utf-16"),
        declared("UTF-16").encode("utf-16-be"),
        declared("UTF-8").encode("utf-16"),
        declared("UTF-16").encode(),
        declared("UTF-32").encode("utf-32"),
        declared("windows-1252").encode("cp1252"),
        declared("ISO-8859-1").encode("cp1252"),
        declared("ISO-8859-1").encode("latin-1", "xmlcharrefreplace"),
        declared("ISO-8859-1").encode(),
        DOCUMENT.encode("cp1252"),
        declared("UTF-8").replace("\n", "\r\n").encode(),
        declared("UTF-8").replace("1.0", "1.1", 1).encode(),
        b"\r\n\n " + declared("UTF-8").encode(),
    ],
    ids=lambda data: repr(data[:44]),
)
def test_every_encoding_gives_the_same_passages(add, text, data):
    add(data)
    assert (text("Sample 1"), text("Sample 2")) == (TEXT, "two lines")


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (tei("<l>λόγος</l>").encode("cp1253"), "name its encoding"),
        (DOCUMENT.encode().replace(b"two", b"\xff"), "line 3"),
        (declared("klingon").encode(), "klingon"),
        (b"", "empty"),
        (b"\x89PNG\r\n\x1a\n\0\0", "it is an image, not XML"),
    ],
)
def test_bytes_that_cannot_be_read_surely_are_refused(library, write, data, cause):
    [(_, reason)] = library.add(write("bad.xml", data)).refused
    assert "bad.xml" in reason
    assert cause in reason


def test_the_original_is_kept_byte_for_byte(add, context):
    data = declared("UTF-16").encode("utf-16")
    add(data)
    assert context.blobs.get(context.documents.all()[0].original) == data


def test_a_malformed_file_is_refused_with_its_line_and_the_others_are_added(run, write, text):
    write("good.xml", DOCUMENT)
    bad = write(
        "bad.xml", '<?xml version="1.0"?>\n<!DOCTYPE TEI\n SYSTEM "x.dtd">\n<TEI>\n<p></l>\n</TEI>'
    )
    result = run("add", bad.parent)
    assert result.exit_code == 1
    assert "bad.xml, line 5: not well-formed XML: Opening and ending tag mismatch" in result.output
    assert text("Sample 1") == TEXT


@pytest.mark.parametrize(
    "doctype",
    ["", '<!DOCTYPE TEI PUBLIC "-//X//EN" "absent.dtd" [<!ENTITY % m SYSTEM "m.ent">%m;]>'],
)
def test_standard_entities_become_characters_and_unknown_ones_are_named(add, text, doctype):
    report = add(
        doctype
        + tei('<l n="1" rend="&what;">C&aelig;sar&mdash;&agr;&Bgr;&fund.x; &lt;&amp;</l><l/>')
    )
    assert text("Sample 1") == "Cæsar—αΒ <&"
    assert "&fund.x;, &what;" in messages(report)


def test_a_documents_own_entities_win_and_may_be_files(add, text, write):
    write("dtd/own.dtd", '<!ENTITY % more SYSTEM "more.ent">%more;')
    write("dtd/more.ent", '<!ENTITY aelig "ae">')
    write("two.ent", "<l>&aelig;&eacute;</l>".encode("utf-16"))
    subset = '<!ENTITY mdash "--"><!ENTITY two SYSTEM "two.ent">'
    add(
        f'<!DOCTYPE TEI SYSTEM "dtd/own.dtd" [{subset}]><TEI><text><l>&mdash;</l>&two;</text></TEI>'
    )
    assert text("sample 1-2") == "--\naeé"


def test_nothing_outside_the_folder_is_read(add, library, tmp_path):
    secret = tmp_path / "secret.txt"
    secret.write_text("SECRET")
    (tmp_path / "in").mkdir()
    (tmp_path / "in" / "link.txt").symlink_to(secret)
    hrefs = ("../secret.txt", str(secret), secret.as_uri(), "link.txt", "%2e%2e/secret.txt")
    entities = "".join(f'<!ENTITY e{n} SYSTEM "{href}">' for n, href in enumerate(hrefs))
    uses = "".join(
        f'<l>a&e{n};<xi:include parse="text" href="{href}"/></l>' for n, href in enumerate(hrefs)
    )
    report = add(f"<!DOCTYPE TEI [{entities}]>" + tei(uses, root=XI))
    assert "SECRET" not in library.passage("Sample").xml
    assert "outside the folder" in messages(report)


def test_runaway_entities_are_refused(library, write):
    entities = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(12))
    document = f'<!DOCTYPE TEI [<!ENTITY e0 "xxxxxxxx">{entities}]>' + tei("<l>&e12;</l>")
    assert "amplification" in library.add(write("big.xml", document)).refused[0].reason


@pytest.fixture
def included(write):
    for n in (1, 2):
        write(
            f"parts/{n}.xml",
            f'<div xmlns="http://www.tei-c.org/ns/1.0" n="{n}"><p>part {n}</p></div>',
        )
    body = '<xi:include href="parts/1.xml"/><xi:include href="parts/2.xml"/>'
    body += (
        '<xi:include href="gone.xml"><xi:fallback><div n="3">spare</div></xi:fallback></xi:include>'
    )
    return write("whole.xml", tei(body, root=XI))


def test_included_files_are_one_edition(library, text, included):
    report = library.add(included.parent)
    assert (len(report.added), report.refused) == (1, [])
    assert text("Sample") == "part 1\npart 2\nspare"


def test_adding_a_changed_part_renews_the_whole(library, text, included):
    library.add(included.parent)
    part = included.parent / "parts" / "2.xml"
    part.write_text(part.read_text().replace("part 2", "new"))
    assert library.add(part).added == [(str(included), "sample")]
    assert (text("Sample 2"), library.versions()) == ("new", ["sample"])


def test_includes_that_loop_are_refused(library, write):
    write("b.xml", f'<div {XI}><xi:include href="a.xml"/></div>')
    path = write("a.xml", tei('<xi:include href="b.xml"/>', root=XI))
    assert "loop" in library.add(path.parent).refused[0].reason


def test_an_include_is_found_by_xml_base_and_added_once(library, text, write):
    write("parts/two.xml", '<div xmlns="http://www.tei-c.org/ns/1.0" n="2"><p>included</p></div>')
    body = '<div n="1"><p>own</p></div><xi:include href="two.xml"/>'
    around = '<body xml:base="parts/">{}</body>'
    path = write("a.xml", tei(body, around=around, root=f'{XI} xml:base="urn:x:sample"'))
    report = library.add(path.parent)
    assert (len(report.added), report.refused) == (1, [])
    assert text("Sample 2") == "included"


@pytest.mark.parametrize(
    "pattern",
    [
        "a[@k = 'x']",
        "a[@k = 'y' or @j = 'x']",
        "a[@k = 'x'][2]/b",
        "a[@k = 'x' and @j = 'x']",
        "a[@k = 'none']",
        "a[@k = '']",
    ],
)
def test_patterns_that_test_an_attribute_select_what_xpath_does(pattern):
    root = etree.fromstring(
        "<r><a j='x'/><a k='x'><b/></a><a k='y' j='x'/><a k='x' j='x'><b/></a><a k=''/></r>"
    )
    assert Tree(root).select(pattern) == root.xpath(f"/descendant::{pattern}")
