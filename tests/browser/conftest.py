"""The demo under gunicorn, which all these tests share. None may change it."""

import shutil

import pytest


@pytest.fixture(scope="session")
def demo(built_demo, tmp_path_factory):
    return shutil.copytree(built_demo, tmp_path_factory.mktemp("demo") / "library")


@pytest.fixture(scope="session")
def demo_credential():
    return "a credential for the tests alone"


@pytest.fixture(scope="session")
def site(demo, serve, demo_credential):
    return serve(demo, DL_CREDENTIAL=demo_credential)
