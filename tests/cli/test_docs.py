"""The manual's examples run, its links lead somewhere, and it leaves nothing out."""

import doctest
import os
import re
import shutil
from pathlib import Path

import click
import pytest

from dl.cli import cli
from dl.model.statements import PROPERTIES
from dl.structure.mapping.format import KEYS
from dl.support.shipped import MAPPINGS
from tests.manual import (
    PAGES,
    ROOT,
    Terminal,
    console_examples,
    is_shown_as,
    page,
    save_files,
    without_code_blocks,
)

PAGES_WITH_COMMANDS = [
    path.stem
    for path in ROOT.glob("docs/*.md")
    if "```console" in path.read_text("utf-8") and path.stem != "tutorial"
]


@pytest.fixture
def terminal(tmp_path, monkeypatch):
    """A terminal in an empty folder."""
    monkeypatch.chdir(tmp_path)
    for name in [name for name in os.environ if name.startswith("DL_")]:
        monkeypatch.delenv(name)
    return Terminal(monkeypatch)


@pytest.fixture
def demo_terminal(terminal, built_demo, tmp_path):
    """A terminal in a folder with a copy of the demo as its `library`."""
    shutil.copytree(built_demo, tmp_path / "library")
    yield terminal
    shutil.rmtree(tmp_path / "library", ignore_errors=True)


def follow(name, terminal):
    save_files(page(name))
    examples = list(console_examples(page(name)))
    assert examples
    for command, shown in examples:
        status, output = terminal.run(command)
        assert is_shown_as(command, output, shown), f"$ {command}\n{output}"
        shows_failure = re.search(r"^Error: |[1-9] refused$", shown, re.MULTILINE)
        assert status == (1 if shows_failure else 0), command


def test_the_tutorial_works_from_an_empty_folder(terminal):
    follow("tutorial", terminal)
    permalink = "https://texts.example.org/read/songs-of-experience/blake.songs-of-experience/2.1"
    _, reading_page = terminal.run(f"curl {permalink}")
    assert "Public domain" in reading_page
    assert permalink in reading_page


@pytest.mark.parametrize("name", sorted(PAGES_WITH_COMMANDS))
def test_the_commands_print_what_the_page_shows(demo_terminal, name):
    follow(name, demo_terminal)


@pytest.mark.parametrize("name", ["index", "python"])
def test_the_python_examples_run(demo_terminal, name):
    examples = doctest.DocTestParser().get_doctest(page(name), {}, name, None, 0)
    failed, attempted = doctest.DocTestRunner().run(examples)
    assert attempted > 0
    assert failed == 0


def test_the_examples_of_the_mapping_format_make_one_mapping(terminal):
    save_files(page("mappings"))
    Path("post.xml").write_text(
        '<TEI xmlns="http://www.tei-c.org/ns/1.0"><text><body><div type="letter" n="4">'
        '<p>Dear reader,<seg type="gloss">a gloss</seg></p></div></body></text></TEI>'
    )
    assert terminal.run("dl mapping add letters.toml")[0] == 0
    assert terminal.run("dl add post.xml")[0] == 0
    assert terminal.run("dl get post 4") == (0, "Dear reader,\n")
    assert "The Letters Project" in terminal.run("dl catalog show post")[1]


def commands_of(group, prefix="dl"):
    for name, command in group.commands.items():
        if isinstance(command, click.Group):
            yield from commands_of(command, f"{prefix} {name}")
        else:
            yield f"{prefix} {name}", command


def options_in(text):
    return set(re.findall(r"`(--[\w-]+)", text))


def test_every_command_has_a_row_with_exactly_its_options():
    rows = re.findall(r"^\| `(dl(?: [a-z][a-z-]*)+)(.*)", page("commands"), re.MULTILINE)
    documented = {name: options_in(row) for name, row in rows}
    actual = {
        name: {option for each in command.params for option in each.opts if option[:2] == "--"}
        for name, command in commands_of(cli)
    }
    introduced = options_in(page("commands").partition("\n## ")[0])
    everywhere = introduced - {"--json", "--version"}
    assert documented == {name: options - everywhere for name, options in actual.items()}
    assert {each.opts[0] for each in cli.params} <= introduced


@pytest.mark.parametrize(
    ("name", "terms"),
    [
        ("mappings", [key for table in KEYS.values() for key in table]),
        ("mappings", [path.stem for path in MAPPINGS.glob("*.toml")]),
        ("catalogue", list(PROPERTIES)),
    ],
)
def test_every_key_mapping_and_property_is_documented(name, terms):
    assert terms
    assert [term for term in terms if f"`{term}`" not in page(name)] == []


def test_every_route_of_the_api_is_documented(client):
    routes = client.get("/api/openapi.json").json["paths"]
    assert routes
    assert [
        route for route in routes if not re.search(f"`{re.escape(route)}[`?]", page("api"))
    ] == []


def anchors_of(path):
    """The anchors that GitHub gives to a page's headings."""
    text = without_code_blocks(path.read_text("utf-8"))
    headings = re.findall(r"^#+ (.*)", text, re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def relative_links_of(path):
    text = without_code_blocks(path.read_text("utf-8"))
    return re.findall(r"\]\((?!https?:)([^)]+)\)", text)


def leads_somewhere(link, source):
    name, _, anchor = link.partition("#")
    target = source.parent / name if name else source
    return target.exists() and (not anchor or anchor in anchors_of(target))


def test_every_relative_link_and_anchor_leads_somewhere():
    links = [(path, link) for path in PAGES for link in relative_links_of(path)]
    assert links
    assert [f"{path.name}: {link}" for path, link in links if not leads_somewhere(link, path)] == []


def test_the_index_lists_every_page():
    listed = set(relative_links_of(ROOT / "docs/index.md"))
    assert {path.name for path in ROOT.glob("docs/*.md")} - listed == {"index.md"}
