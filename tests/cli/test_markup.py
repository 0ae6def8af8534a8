import shutil
from pathlib import Path

import pytest
from click.testing import CliRunner

from dl.cli.markup import markup
from dl.model.errors import DlError
from tests.markup.strategies import canonical

SAMPLE = Path(__file__).parents[2] / "corpus/samples/hierarchies"
NAMES = ["manuscript", "verse", "words", "damage"]
FILES = [f"{name}.xml" for name in NAMES]


def run(*arguments):
    result = CliRunner().invoke(markup, arguments, catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return result.stdout_bytes


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    shutil.copytree(SAMPLE, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    Path("master.xml").write_bytes(run("merge", *FILES))


@pytest.mark.parametrize("form", ["master", "milestones", "pseudo"])
@pytest.mark.parametrize("name", NAMES)
def test_the_sample_comes_back_from_every_form(form, name):
    Path("all.xml").write_bytes(run("convert", *FILES, "--to", form))
    for option in (("--dtd", f"{name}.dtd"), ("--hierarchy", name)):
        filtered = run("filter", "all.xml", *option)
        assert canonical(filtered) == canonical(Path(f"{name}.xml").read_bytes())


def test_distributing_writes_each_hierarchy_and_overwrites_nothing():
    run("convert", "master.xml", "--to", "distributed", "--out", "parts")
    assert run("merge", *(f"parts/{file}" for file in FILES)) == Path("master.xml").read_bytes()
    with pytest.raises(DlError, match="already there"):
        run("convert", "master.xml", "--to", "distributed", "--out", ".")


def test_update_and_remove():
    Path("more.xml").write_bytes(run("update", "master.xml", "9", "16", 'name type="people"'))
    assert b'<name type="people">Gardena</name>' in run("filter", "more.xml", "--elements", "name")
    assert b"<name" not in run("remove", "more.xml", "9", "16", "name")


def test_check_validates_and_names_the_overlapping_pair():
    dtds = [word for name in NAMES for word in ("--dtd", f"{name}.dtd")]
    assert b"verse: 11 elements (l)" in run("check", "master.xml", *dtds, "--elements", "l,w")
    with pytest.raises(DlError, match=r"<line> at 0-14 .* overlaps <w> at 9-16 'Gardena'"):
        run("check", "master.xml", "--elements", "line,w")
    Path("strict.dtd").write_text("<!ELEMENT poem (w*)><!ELEMENT w (#PCDATA)>")
    with pytest.raises(DlError, match="words, line"):
        run("check", *FILES, "--dtd", "strict.dtd")


def test_differing_texts_are_refused_with_both_files():
    Path("words.xml").write_bytes(Path("words.xml").read_bytes().replace(b">we<", b">ge<"))
    with pytest.raises(DlError, match=r"position 6: verse\.xml has 'Hwæt, we.*words\.xml has"):
        run("merge", "verse.xml", "words.xml")


def test_a_misspelt_name_is_warned_of():
    result = CliRunner().invoke(markup, ["filter", "master.xml", "--elements", "l,wrd"])
    assert result.stderr == "warning: master.xml has no element <wrd>\n"


def test_files_of_one_name_in_two_folders_are_two_hierarchies():
    Path("old").mkdir()
    shutil.copy("words.xml", "old/verse.xml")
    assert b'"verse(l) old-verse(w)"' in run("merge", "verse.xml", "old/verse.xml")


@pytest.mark.parametrize(
    "doctype",
    [
        "",
        '<!DOCTYPE r SYSTEM "a.dtd">\n',
        '<!DOCTYPE r PUBLIC "-//A//EN" "a.dtd">\n',
        '<!DOCTYPE r [\n<!ENTITY thorn "þ">\n]>\n',
    ],
)
def test_entities_are_resolved_and_the_doctype_survives(doctype):
    Path("a.xml").write_text(f"{doctype}<r><a>&thorn;</a></r>", "utf-16")
    Path("b.xml").write_text("<r><b>þ</b></r>", "utf-8")
    Path("ab.xml").write_bytes(run("merge", "a.xml", "b.xml"))
    assert run("filter", "ab.xml", "--elements", "a").decode() == f"{doctype}<r><a>þ</a></r>\n"


@pytest.mark.parametrize(
    "arguments",
    [
        ["filter", "master.xml"],
        ["filter", "master.xml", "--elements", ","],
        ["convert", "master.xml", "--to", "distributed"],
        ["convert", "master.xml", "--keep", "verse"],
        ["convert", *FILES, "--pseudo"],
    ],
)
def test_options_that_do_not_fit_are_usage_errors(arguments):
    assert CliRunner().invoke(markup, arguments).exit_code == 2
