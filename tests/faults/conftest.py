import shutil
import zipfile
from pathlib import Path

import pytest

from tests.stock import stock


@pytest.fixture(scope="session")
def original(tmp_path_factory):
    """Tests must not change it."""
    return stock(tmp_path_factory.mktemp("stock") / "library")


@pytest.fixture
def stocked(original, tmp_path):
    """A copy of it, where the `run` and `client` fixtures look."""
    return shutil.copytree(original, tmp_path / "library")


@pytest.fixture
def old(tmp_path):
    """A library of format 1, where the `run` fixture looks."""
    with zipfile.ZipFile(Path(__file__).with_name("format-1.zip")) as archive:
        archive.extractall(tmp_path / "library")
    return tmp_path / "library"
