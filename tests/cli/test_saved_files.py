"""Files as spreadsheets and editors save them, given to commands other than `dl add`."""

import pytest

from tests.documents import tei
from tests.stock import put

PSEUDO = "<r><a>Köln <b>“x”</a> y</b></r>"


def test_a_table_in_windows_1252_is_read_with_a_warning(run, write, tmp_path, caplog):
    run("add", write("ode.xml", tei("<l>to Köln</l>", "Ode")))
    table = put(tmp_path / "towns.csv", "name;lat;lon\r\nKöln;50.9;7\r\n".encode("cp1252"))
    assert run("import", "places", table).stdout == "places towns: 1 place\n"
    assert "towns.csv: it is not UTF-8, and was read as Windows-1252" in caplog.text
    assert "Köln" in run("places", "Ode").stdout


@pytest.mark.parametrize(
    ("declared", "true", "warning"),
    [
        ("", "cp1252", "read as Windows-1252"),
        ("UTF-8", "cp1252", "read as Windows-1252"),
        ("ISO-8859-1", "utf-8", "read as UTF-8"),
        ("UTF-8", "utf-16", ""),
    ],
)
def test_pseudo_xml_is_read_in_its_true_encoding(run, tmp_path, declared, true, warning):
    declaration = f'<?xml version="1.0" encoding="{declared}"?>' if declared else ""
    path = put(tmp_path / "in.xml", (declaration + PSEUDO).encode(true))
    result = run("markup", "filter", path, "--pseudo", "--elements", "a")
    assert "<a>Köln “x”</a>" in result.stdout
    assert warning in result.stderr
    recorded = run("markup", "convert", path, "--pseudo", "--to", "pseudo").stdout
    put(path, (declaration + recorded).encode(true))
    assert "<b>“x” y</b>" in run("markup", "filter", path, "--elements", "b").stdout


def test_a_literal_that_a_file_wraps_is_imported_on_one_line(run, write, tmp_path):
    run("add", write("ode.xml", tei("<l>one</l>", "Ode")))
    run("catalog", "set", "version:ode", "title", "MARK")
    turtle = run("catalog", "export").stdout.replace(
        '"MARK"', '"""\n  An\tOde\r\n  to\u00a0Joy """'
    )
    assert run("catalog", "import", put(tmp_path / "in.ttl", turtle)).exit_code == 0
    assert "  An Ode to\u00a0Joy (" in run("list").stdout
