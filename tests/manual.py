"""Reads the manual's pages, and runs their examples as a reader would.

In a page, a code block marked `file=PATH` is saved under that path, and a `console` block holds
commands with their output, in which `...` stands for any text.
"""

import argparse
import os
import re
import shlex
import subprocess
import sys
from pathlib import Path
from urllib.parse import urlsplit

from click.testing import CliRunner

from dl.cli import cli
from dl.web.app import create_app

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
_CODE_BLOCK = re.compile(r"^```(\w*)(?: file=(\S+))?\n(.*?)^```$", re.DOTALL | re.MULTILINE)


def page(name):
    return (ROOT / "docs" / f"{name}.md").read_text("utf-8")


def without_code_blocks(text):
    return _CODE_BLOCK.sub("", text)


def save_files(text):
    """Save the page's files in the current folder. Blocks with the same path make one file."""
    for _, name, content in _CODE_BLOCK.findall(text):
        if name:
            Path(name).parent.mkdir(parents=True, exist_ok=True)
            with Path(name).open("a", encoding="utf-8") as file:
                file.write(content)


def console_examples(text):
    """Each command on the page, with the output that is shown for it."""
    for language, _, content in _CODE_BLOCK.findall(text):
        if language == "console":
            for example in re.split(r"^\$ ", content, flags=re.MULTILINE)[1:]:
                command, _, shown = example.partition("\n")
                yield command, shown


def is_shown_as(command, output, shown):
    """The manual wraps and spaces the answers to `curl`, so white space is ignored in those."""
    if command.startswith("curl"):
        output = "".join(output.split())
        shown = "".join(shown.split())
    pattern = ".*".join(map(re.escape, shown.rstrip("\n").split("...")))
    return re.fullmatch(pattern, output.rstrip("\n"), re.DOTALL) is not None


class Terminal:
    """Runs the manual's commands in the current folder. `curl` asks the site of `./library`."""

    def __init__(self, monkeypatch):
        self._monkeypatch = monkeypatch

    def run(self, command):
        """The command's exit status, and what a terminal would show."""
        if "$CREDENTIAL" in command:
            credential = CliRunner().invoke(cli, ["credential"]).stdout.strip()
            command = command.replace("$CREDENTIAL", credential)
        command, _, output_file = command.partition(" > ")
        words = shlex.split(command)
        while "=" in words[0]:
            self._monkeypatch.setenv(*words.pop(0).split("=", 1))
        match words:
            case ["cat", name]:
                return 0, Path(name).read_text("utf-8")
            case ["mv", name, new_name]:
                Path(name).rename(new_name)
                return 0, ""
            case ["rm", name]:
                Path(name).unlink()
                return 0, ""
            case ["curl", *arguments]:
                return 0, _curl(arguments)
            case ["dl", "serve", *arguments]:
                return 0, _first_line_of_server(arguments)
            case ["dl", *arguments]:
                result = CliRunner().invoke(cli, arguments, catch_exceptions=False)
                if output_file:
                    Path(output_file).write_bytes(result.stdout_bytes)
                return result.exit_code, result.stderr if output_file else result.output
        raise ValueError(f"cannot run {command!r}")


def _curl(arguments):
    parser = argparse.ArgumentParser()
    parser.add_argument("url", type=urlsplit)
    parser.add_argument("-H", dest="headers", action="append", default=[])
    parser.add_argument("-F", dest="upload")
    request = parser.parse_args(arguments)
    client = create_app("library").test_client()
    target = f"{request.url.path}?{request.url.query}"
    headers = dict(header.split(": ") for header in request.headers)
    if not request.upload:
        return client.get(target, headers=headers).text
    field, name = request.upload.split("=@")
    with Path(name).open("rb") as file:
        return client.post(target, headers=headers, data={field: (file, name)}).text


def _first_line_of_server(arguments):
    """Start the server on a free port, and report that port as the default one."""
    command = [sys.executable, "-m", "dl", "serve", *arguments, "--port", "0"]
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, text=True) as server:
        line = server.stdout.readline()
        server.terminate()
    return re.sub(r":\d+/", ":8000/", line)
