import pytest

from dl.library.context import LibraryContext


@pytest.fixture
def add(library, write):
    """Add a document that must be accepted, and give the report."""

    def added(content, name="sample.xml"):
        report = library.add(write(name, content))
        assert not report.refused
        return report

    return added


@pytest.fixture
def text(library):
    return lambda citation, **wishes: library.passage(citation, **wishes).text


@pytest.fixture
def context(library, tmp_path):
    return LibraryContext(tmp_path / "library")
