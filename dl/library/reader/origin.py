"""When, where and on what a document such as an inscription or a letter was written."""

from dl.library.catalogue.records import CatalogueRecord
from dl.library.reader.page import ReaderPage
from dl.model.statements import iri_of

_PROPERTIES = {"date": "origin-date", "place": "origin-place", "material": "material"}


def origin_of(page: ReaderPage) -> dict[str, str]:
    """Return whichever of `date`, `place` and `material` are known of what a page shows.

    A page that is one dated letter of a collection gives that letter's date.
    """
    record = CatalogueRecord(page.library, iri_of("version", page.selection.version.id))
    origin = {name: record.first(property_name) for name, property_name in _PROPERTIES.items()}
    first = page.sections[0].first.unit
    if first and first == page.sections[-1].last.unit:
        origin["date"] = dict(first.data).get("date", origin["date"])
    return {name: value for name, value in origin.items() if value}
