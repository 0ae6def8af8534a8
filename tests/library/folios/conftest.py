import pytest


@pytest.fixture
def site(folio_site):
    return folio_site
