"""The manual's examples run, and it leaves nothing out."""

import doctest
import re
import shlex
import shutil
from pathlib import Path

import click
import pytest

from dl.cli import cli
from dl.model.statements import PROPERTIES
from dl.structure.mapping.format import KEYS
from dl.support.shipped import CORPUS, MAPPINGS
from tests.documents import osis, tei
from tests.stock import put

ROOT = Path(__file__).parents[2]
MANUAL = "\n".join(path.read_text("utf-8") for path in sorted(ROOT.glob("docs/*.md")))


def page(name):
    return (ROOT / "docs" / f"{name}.md").read_text("utf-8")


def blocks(text, kind):
    return re.findall(rf"```{kind}\n(.*?)```", text, re.DOTALL)


@pytest.fixture
def workspace(tmp_path, monkeypatch):
    shutil.copytree(CORPUS / "samples", tmp_path / "samples")
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("name", ["mappings", "catalogue", "hierarchies", "deployment"])
def test_the_commands_print_what_the_page_shows(workspace, run, name):
    Path("diary.xml").write_text(blocks(page("mappings"), "xml")[0])
    Path("diary.toml").write_text(blocks(page("mappings"), "toml")[0])
    run("add", "samples/hierarchies", "samples/notes-on-matthew.xml")
    run("catalog", "set", "work:matt", "title", "Matthew")
    for example in "".join(blocks(page(name), "console")).split("$ dl ")[1:]:
        command, _, shown = example.partition("\n")
        result = run(*shlex.split(command))
        assert result.exit_code == 0, command
        assert not shown or result.stdout == shown


def test_the_python_example_runs(workspace):
    example = doctest.DocTestParser().get_doctest(page("reading"), {}, "reading", None, 0)
    assert doctest.DocTestRunner().run(example) == (0, len(example.examples))


def test_the_examples_of_searching_and_lists_run(workspace, run):
    run("add", "samples/notes-on-matthew.xml")
    Path("bible.xml").write_text(osis({"Luke": {2: [1]}, "John": {1: [1]}}))
    Path("aeneid.xml").write_text(tei("<l>primus ab oris</l>", "Aeneid", "", "la", "Vergil"))
    run("add", "bible.xml", "aeneid.xml")
    shutil.copy(CORPUS / "lists/gospel-places.csv", "my-places.csv")
    shutil.copy(CORPUS / "lists/gospel-terms.csv", "subjects.csv")
    Path("treebank.conllu").write_text("1\toris\tora\tNOUN\t_\tCase=Abl\t0\troot\t_\t_\n")
    examples = (
        block for name in ("search", "words", "places") for block in blocks(page(name), "sh")
    )
    results = [
        run(*shlex.split(line.partition(" > ")[0])[1:]) for line in "".join(examples).splitlines()
    ]
    assert [result.stderr for result in results if result.exit_code] == []
    assert "Aen. 1" in results[0].stdout


def test_the_examples_of_names_concordances_and_layouts_work(library, write, run, client, tmp_path):
    examples = (*blocks(page("citing"), "toml"), *blocks(page("reading"), "jinja"))
    places = ("names/own.toml", "concordances/joel.toml", "layouts/own.html")
    for place, example in zip(places, examples, strict=True):
        put(tmp_path / "library" / place, example)
    run("add", write("a.xml", osis({"Matt": {5: [7]}, "Joel": {2: [28, 32]}})))
    run("catalog", "set", "ed", "layout", "own")
    assert run("get", "Matteo 5:7").stdout == "ed Matt@5.7\n"
    joel = client.get("/api/passage?q=Joel+3:1&numbering=hebrew")
    assert joel.json["text"] == "ed Joel@2.28"
    assert "<h1>Matt 5:7</h1><p>ed Bible</p>" in client.get("/read/ed/matt/5.7").text


def options_of(command):
    yield from (name for each in command.params for name in each.opts if name.startswith("--"))
    for name, inner in command.commands.items() if isinstance(command, click.Group) else ():
        yield name
        yield from options_of(inner)


def test_every_command_option_key_property_and_mapping_is_documented():
    names = {*options_of(cli), *PROPERTIES, *(path.stem for path in MAPPINGS.glob("*.toml"))}
    names |= {key for table in KEYS.values() for key in table}
    code = " ".join(re.findall(r"`[^`\n]+`|(?m:^\$? ?dl .*)", MANUAL))
    assert [n for n in sorted(names) if not re.search(rf"(?<![\w-]){n}(?![\w-])", code)] == []


def test_links_between_pages_lead_somewhere():
    for path in (ROOT / "README.md", *ROOT.glob("docs/*.md")):
        for target in re.findall(r"\]\((?!https?:)([^)#]+)", path.read_text("utf-8")):
            assert (path.parent / target).exists(), f"{path.name}: {target}"
