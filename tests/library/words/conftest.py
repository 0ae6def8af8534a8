import pytest


@pytest.fixture
def site(word_site):
    return word_site
