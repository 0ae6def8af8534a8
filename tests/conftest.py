import os
import re
import shutil
import subprocess
import sys
import tarfile
from functools import cache
from pathlib import Path

import pytest
from click.testing import CliRunner
from flask import Flask
from hypothesis import settings
from jinja2 import BytecodeCache

import dl
from dl.cli import cli
from dl.support.locks import locked
from dl.web.app import create_app

pytest_plugins = [
    "tests.fixtures.adding",
    "tests.fixtures.desk",
    "tests.fixtures.folios",
    "tests.fixtures.words",
    "tests.fixtures.workbench",
]

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


class CompiledTemplates(BytecodeCache):
    """Each test makes its own application, which would compile the same templates again."""

    def __init__(self):
        self.compiled = {}

    def load_bytecode(self, bucket):
        bucket.code = self.compiled.get((bucket.key, bucket.checksum))

    def dump_bytecode(self, bucket):
        self.compiled[bucket.key, bucket.checksum] = bucket.code


Flask.jinja_options = {"bytecode_cache": CompiledTemplates()}

SHARED = Path(__file__).resolve().parents[2] / "shared"


@pytest.fixture(scope="session")
def data():
    """The folder of real editions, which is not part of the project."""
    if not (SHARED / "data").is_dir():
        pytest.skip("../shared/data is absent")
    return SHARED / "data"


@pytest.fixture(scope="session")
def built_once(tmp_path_factory):
    """Fill a folder once for all of pytest-xdist's workers, and give it. Tests must not change it."""
    root = tmp_path_factory.getbasetemp()
    root = root.parent if "PYTEST_XDIST_WORKER" in os.environ else root

    def folder_of(name, fill):
        with locked(root / f"{name}.lock"):
            if not (root / f"{name}.done").exists():
                fill(root / name)
                (root / f"{name}.done").touch()
        return root / name

    return folder_of


@pytest.fixture(scope="session")
def built_demo(built_once):
    def build(folder):
        result = CliRunner().invoke(cli, ["demo", "--library", str(folder)])
        assert result.exit_code == 0, result.output

    return built_once("demo", build)


@pytest.fixture(scope="session")
def perseus_latin(data, built_once):
    def unpack(folder):
        with tarfile.open(data / "perseus-latin.tar.xz") as archive:
            archive.extractall(folder, filter="data")

    return built_once("archive", unpack) / "perseus-latin"


@pytest.fixture(scope="session")
def real_library(data, tmp_path_factory, request):
    """A library that holds some paths of the real data. Tests must not change it."""

    def where(path):
        is_packed = path.startswith("perseus-latin")
        return (request.getfixturevalue("perseus_latin").parent if is_packed else data) / path

    @cache
    def holding(*paths):
        library = dl.Library(tmp_path_factory.mktemp("library"))
        library.report = library.add(*map(where, paths))
        return library

    return holding


@pytest.fixture
def library(tmp_path):
    with dl.Library(tmp_path / "library") as opened:
        yield opened


@pytest.fixture
def write(tmp_path):
    """Write text or bytes to a file below the test's `in` folder, and give its path."""

    def written(name, content):
        path = tmp_path / "in" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return written


@pytest.fixture
def run(tmp_path):
    """Run a `dl` command in this process, on the same folder as the `library` fixture."""

    def invoke(*arguments):
        environment = {"DL_LIBRARY": str(tmp_path / "library")}
        return CliRunner().invoke(cli, map(str, arguments), env=environment, catch_exceptions=False)

    return invoke


@pytest.fixture
def client(library, tmp_path):
    """A test client of the site of the `library` fixture."""
    return create_app(tmp_path / "library").test_client()


@pytest.fixture(scope="session")
def serve():
    """Start `dl serve` on a library's folder, on a free loopback port, and give its address."""
    servers = []

    def start(folder, **environment):
        command = [sys.executable, "-m", "dl", "serve", "--port", "0", "--workers", "1"]
        environment = os.environ | {"DL_LIBRARY": str(folder)} | environment
        servers.append(
            subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, text=True)
        )
        for line in servers[-1].stdout:
            if found := re.search(r"http://127\.0\.0\.1:\d+", line):
                return found.group()
        pytest.fail("the server did not start")

    yield start
    for server in servers:
        server.terminate()
        server.communicate()


@pytest.fixture(scope="session")
def browser():
    if not (program := shutil.which("chromium") or shutil.which("chromium-browser")):
        pytest.skip("Chromium is not on the PATH")
    from playwright.sync_api import sync_playwright

    quiet = ["--disable-gpu", "--disable-background-networking", "--disable-component-update"]
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=quiet)


@pytest.fixture
def page(browser):
    """A fresh browser page, on which a script's error or a breach of policy fails the test."""
    # It asks for no language, so that a citation opens in the library's default version.
    context, errors = browser.new_context(extra_http_headers={"Accept-Language": "*"}), []
    opened = context.new_page()
    opened.on("pageerror", errors.append)
    opened.on("console", lambda m: "Content Security Policy" in m.text and errors.append(m.text))
    yield opened
    context.close()
    assert not errors
