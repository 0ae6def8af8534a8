"""Every reader decodes the same bytes in the same way."""

import codecs

import pytest

from dl.language import tables
from dl.markup import read
from dl.model.errors import DocumentError, MappingError
from dl.structure.source.read import read_source
from dl.support.toml_files import parse_toml


def declared(encoding, content):
    return f'<?xml version="1.0" encoding="{encoding}"?>\n<r>'.encode() + content + b"</r>"


@pytest.fixture(params=["library", "markup"])
def xml_text(request, tmp_path):
    def read_text(data):
        path = tmp_path / "a.xml"
        path.write_bytes(data)
        return read(path).text if request.param == "markup" else read_source(path).root.text

    return read_text


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        (declared("ISO-8859-1", "þæt".encode()), "þæt"),
        (declared("windows-1253", "λόγος".encode()), "λόγος"),
        (declared("windows-1253", "λόγος".encode("cp1253")), "λόγος"),
        (declared("US-ASCII", "þæt".encode()), "þæt"),
        (declared("UTF-32", "þæt".encode()), "þæt"),
        (declared("UTF-7", "þæt".encode("utf-7")), "þæt"),
        (declared("ISO-8859-1", b"\x93a\x94 \x81"), "“a” \x81"),
        (declared("windows-1252", b"\x93a\x94 \x81"), "“a” \x81"),
        ('<?xml-model encoding="none"?><r>þæt</r>'.encode(), "þæt"),
    ],
)
def test_xml_is_read_alike_by_the_library_and_by_markup(xml_text, data, expected):
    assert xml_text(data) == expected


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (codecs.BOM_UTF8 + b"<r>\n\n\xfe</r>", "line 3: byte 0xFE is not valid UTF-8"),
        ("<r>ĊĊ\n\udc00</r>".encode("utf-16", "surrogatepass"), "line 2: .* not valid UTF-16"),
        (declared("hex", b"00"), "'hex' is unknown"),
    ],
)
def test_faulty_xml_is_refused_with_the_place(xml_text, data, message):
    with pytest.raises(DocumentError, match=rf"a\.xml.*{message}"):
        xml_text(data)


def test_an_encoding_is_guessed_only_where_a_warning_can_say_so(tmp_path):
    path = tmp_path / "a.xml"
    path.write_bytes("<r>Köln</r>".encode("cp1252"))
    source = read_source(path)
    assert source.root.text == "Köln"
    assert "read as Windows-1252" in source.warnings[0]
    with pytest.raises(DocumentError, match="name its encoding"):
        read(path)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32"])
def test_plain_text_may_have_any_byte_order_mark(encoding):
    data = 'a = "þ"\r\nb = 1\r'.encode(encoding)
    assert parse_toml(data, "a.toml") == {"a": "þ", "b": 1}
    assert tables.read_text_file(data, "a.csv") == 'a = "þ"\nb = 1\n'


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (codecs.BOM_UTF8 + b"#\n#\n\xfe", "line 3 is not UTF-8"),
        ("a = 1".encode("utf-16-le"), "UTF-16 without a mark"),
    ],
)
def test_plain_text_is_never_guessed_at(data, message):
    with pytest.raises(MappingError, match=rf"a\.toml: .*{message}"):
        parse_toml(data, "a.toml")
    with pytest.raises(DocumentError, match=rf"a\.csv: .*{message}"):
        tables.read_text_file(data, "a.csv")
