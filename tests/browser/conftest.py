"""The demo under gunicorn, which all these tests share. None may change it."""

import pytest
from click.testing import CliRunner

from dl.cli import cli


@pytest.fixture(scope="session")
def demo(tmp_path_factory):
    folder = tmp_path_factory.mktemp("demo")
    result = CliRunner().invoke(cli, ["demo", "--library", str(folder)])
    assert result.exit_code == 0, result.output
    return folder


@pytest.fixture(scope="session")
def demo_credential():
    return "a credential for the tests alone"


@pytest.fixture(scope="session")
def site(demo, serve, demo_credential):
    return serve(demo, DL_CREDENTIAL=demo_credential)
