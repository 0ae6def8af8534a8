"""The Python API's errors, threads and changes, and how it is shipped and documented."""

import dataclasses
import re
import tomllib
from concurrent.futures import ThreadPoolExecutor
from importlib.resources import files

import pytest

import dl
from tests.documents import lines, tei
from tests.manual import ROOT, page


@pytest.mark.parametrize(
    ("method", "arguments", "options", "error", "named"),
    [
        ("passage", [7], {}, dl.RequestError, "citation must be a string, not 7"),
        ("passage", ["Matt 9:9"], {}, dl.NotFoundError, "9"),
        ("search", ["et"], {"limit": -1}, dl.RequestError, "limit .* not -1"),
        ("search", ["et"], {"offset": True}, dl.RequestError, "offset .* not True"),
        ("search", ["et"], {"order": "best"}, dl.RequestError, "'best'"),
        ("kwic", ["et"], {"version": "absent"}, dl.NotFoundError, "'absent'"),
        ("word", ["amo"], {"lang": "l4"}, dl.RequestError, "'l4'"),
        ("version", ["absent"], {}, dl.NotFoundError, "'absent'"),
        ("contents", ["latin"], {"depth": 0}, dl.RequestError, "depth .* not 0"),
        ("units", ["absent"], {}, dl.NotFoundError, "'absent'"),
        ("units", ["latin"], {"work": "Matt 5"}, dl.RequestError, "'Matt 5'"),
        ("export", ["latin", "docx"], {}, dl.RequestError, "'docx'"),
        ("export", [""], {}, dl.RequestError, "version must be"),
        ("folios", ["latin"], {}, dl.NotFoundError, "latin has no folios"),
        ("region", ["codex", "1r", (1, 2, 3)], {}, dl.RequestError, "four numbers"),
        ("region", ["codex", "1r", None], {}, dl.RequestError, "not None"),
        ("add", [["a.xml"]], {}, dl.RequestError, "each path"),
    ],
)
def test_a_bad_argument_is_named(small_library, method, arguments, options, error, named):
    with pytest.raises(error, match=named):
        getattr(small_library, method)(*arguments, **options)


def test_threads_share_a_library(small_library):
    def read(citation):
        with small_library:
            return small_library.passage(citation, version="latin").text

    with ThreadPoolExecutor(3) as pool:
        texts = list(pool.map(read, ["Matt 5:7", "Matt 6:1"] * 6))
    assert texts == ["Beati misericordes", "Attendite"] * 6


def test_a_passage_keeps_its_words_but_not_its_neighbours_when_its_text_is_replaced(library, write):
    library.add(write("poem.xml", tei(lines(1, 2))))
    passage = library.passage("Sample 1")
    units = library.units(passage.version)
    library.add(write("poem.xml", tei('<l n="1">new</l><l n="2">words</l>')))
    assert passage.text == "L1"
    assert "L1" in passage.html
    for read_again in (passage.next, passage.export, units.__next__):
        with pytest.raises(dl.LibraryError):
            read_again()


def test_the_package_is_marked_as_typed_and_knows_its_version():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    assert dl.__version__ == project["version"]
    assert files("dl").joinpath("py.typed").is_file()


def test_the_manual_names_every_export_method_and_field():
    names = set(dl.__all__)
    for cls in (getattr(dl, name) for name in dl.__all__):
        if dataclasses.is_dataclass(cls):
            names |= {field.name for field in dataclasses.fields(cls)}
    names |= {name for cls in (dl.Library, dl.Passage) for name in vars(cls) if name[0] != "_"}
    documented = set(re.findall(r"`(?:dl\.)?(\w+)[`(]", page("python")))
    assert names - documented == set()
