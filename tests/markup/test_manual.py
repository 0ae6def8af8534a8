"""The manual's examples of overlapping markup run, and no public name is missing from it."""

import doctest
import re
import shlex
import shutil
from pathlib import Path

from click.testing import CliRunner

import dl.markup
from dl.cli.markup import markup
from tests.manual import ROOT, page


def test_the_python_examples():
    examples = doctest.DocTestParser().get_doctest(page("markup"), {}, "markup.md", None, 0)
    failed, attempted = doctest.DocTestRunner().run(examples)
    assert attempted
    assert not failed


def test_the_commands(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "corpus/samples/hierarchies", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    examples = re.findall(r"^dl markup (.*?)(?: > (\S+))?$", page("hierarchies"), re.MULTILINE)
    assert {command.split()[0] for command, _ in examples} == set(markup.commands)
    for command, target in examples:
        result = CliRunner().invoke(markup, shlex.split(command), catch_exceptions=False)
        assert (result.exit_code, result.stderr) == (0, "")
        if target:
            Path(target).write_bytes(result.stdout_bytes)


def test_every_name_is_documented():
    assert [name for name in dl.markup.__all__ if f"`{name}" not in page("markup")] == []
