import pytest

from dl.library.catalogue.version_names import display_names, edition_statement
from dl.library.context import LibraryContext
from tests.documents import lines, tei


@pytest.mark.parametrize(
    ("credits", "statement"),
    [
        ({"editor": ["A. Reed"], "date": ["1881"]}, "ed. A. Reed, 1881"),
        ({"editor": ["A"], "translator": ["B", "C"], "date": ["c. 1908-9"]}, "tr. B and C, 1908"),
        ({"editor": ["A", "B", "C"], "date": ["no. 123456"]}, "ed. A and others"),
        ({"date": ["2004-08-24"]}, "2004"),
        ({}, ""),
    ],
)
def test_a_version_is_named_by_its_maker_and_year(credits, statement):
    assert edition_statement(credits) == statement


def test_only_versions_that_nothing_else_tells_apart_show_their_ids(library, write, run, tmp_path):
    for name in ("a", "b", "c"):
        body = f'<div type="edition" n="urn:cts:demo:poet.epic.{name}">{lines(1, 2)}</div>'
        library.add(write(f"{name}.xml", tei(body, "Epic")))
    run("catalog", "set", "urn:cts:demo:poet.epic.a", "editor", "A. Reed")
    context = LibraryContext(tmp_path / "library")
    names = display_names(context, context.records.versions())
    assert list(names.values()) == ["Epic (ed. A. Reed)", "Epic [b]", "Epic [c]"]
