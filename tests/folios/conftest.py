import pytest

import dl
from dl.demo.manuscript import draw_folios
from dl.web.app import create_app


class Site:
    """A library, asked through its routes."""

    def __init__(self, library, client, write=None):
        self.library, self.client, self._write = library, client, write

    def add(self, files, only=None):
        """Write files into the folder `codex`, and add that, or one of them."""
        paths = {name: self._write(f"codex/{name}", content) for name, content in files.items()}
        folder = self._write("codex/.keep", "").parent
        self.report = self.library.add(paths[only] if only else folder)
        self.warnings = " | ".join(warning.message for warning in self.report.warnings)
        return self.report

    def json(self, route, **parameters):
        response = self.client.get(route, query_string=parameters)
        assert response.status_code == 200, response.text
        return response.json

    def region(self, xywh, folio="1r", version="codex"):
        return self.json("/api/region", version=version, folio=folio, xywh=xywh)

    def text(self, xywh, folio="1r", version="codex"):
        return self.region(xywh, folio, version)["text"]

    def folio(self, folio="1r", version="codex"):
        return self.json("/api/folio", version=version, folio=folio)

    def lines(self, folio="1r", version="codex"):
        return [(e["line"], e["text"], e["xywh"]) for e in self.folio(folio, version)["lines"]]

    def labels(self, version="codex"):
        return [each["folio"] for each in self.json("/api/folios", version=version)["folios"]]


@pytest.fixture
def site(library, client, write):
    return Site(library, client, write)


def _site_of(folder, *paths):
    library = dl.Library(folder)
    site = Site(library, create_app(folder).test_client())
    site.report, site.folder = library.add(*paths), folder
    return site


@pytest.fixture
def site_of(tmp_path_factory):
    return lambda *paths: _site_of(tmp_path_factory.mktemp("library"), *paths)


@pytest.fixture(scope="session")
def demo(tmp_path_factory):
    """The demo's manuscript. Tests must not change it."""
    draw_folios(folder := tmp_path_factory.mktemp("drawn"))
    return _site_of(tmp_path_factory.mktemp("library"), folder)


@pytest.fixture(scope="session")
def real(data, tmp_path_factory):
    patterns = ("ms-*", "print-page-*", "hocr", "tei-sourcedoc-*", "tei-facsimile-*")
    paths = [path for pattern in patterns for path in data.glob(pattern)]
    return _site_of(tmp_path_factory.mktemp("library"), *paths)
