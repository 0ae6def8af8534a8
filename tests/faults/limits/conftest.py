import pytest

from dl.support import subprocesses
from dl.web.app import create_app
from tests.stock import stock


@pytest.fixture(scope="session")
def stocked(tmp_path_factory):
    """Tests must not change it."""
    return stock(tmp_path_factory.mktemp("stock") / "library")


@pytest.fixture(scope="session")
def site(stocked):
    app = create_app(stocked)
    app.testing = True  # so that a crash shows its traceback
    return app.test_client(use_cookies=False)


@pytest.fixture
def impatient(monkeypatch):
    monkeypatch.setattr(subprocesses, "MIN_SECONDS", 0.3)
