"""A folder or an archive is compared as a whole with what was added from it."""

import gzip
import io
import json
import tarfile
import zipfile

import pytest

from dl import Library
from tests.documents import messages, tei
from tests.library.ingest.test_lasting_ids import poem

WORDS = "over the harbour wall two birds fly home"


def names(files):
    return [(file.path.rpartition("/")[2], file.version) for file in files]


def test_the_report_names_new_changed_moved_and_missing_files(library, write, run, text):
    write("a.xml", poem("Alpha", "one fish"))
    draft = write("draft.xml", poem("Beta", WORDS.replace("birds", "brids")))
    gone = write("gone.xml", poem("Gamma", "three cats"))
    library.add(draft.parent)
    draft.unlink()
    gone.unlink()
    write("a.xml", poem("Alpha", "one red fish"))
    write("final.xml", poem("Beta", WORDS))
    write("new.xml", poem("Hymns", "four hens"))
    plan = json.loads(run("add", draft.parent, "--dry-run", "--json").stdout)
    assert (text("Alpha 1.1"), library.versions()) == ("one fish", ["alpha", "beta", "gamma"])
    report = library.add(draft.parent)
    assert [warning.pop("severity") for warning in plan["warnings"]] == ["warning"]
    assert plan == {key: [row._asdict() for row in rows] for key, rows in vars(report).items()}
    assert [
        names(files) for files in (report.new, report.changed, report.moved, report.missing)
    ] == [
        [("new.xml", "hymns")],
        [("a.xml", "alpha")],
        [("final.xml", "beta")],
        [("gone.xml", "gamma")],
    ]
    assert (text("Beta 1.1"), text("Gamma 1.1")) == (WORDS, "three cats")
    assert names(library.add(draft.parent, prune=True).removed) == [("gone.xml", "gamma")]
    assert library.versions() == ["alpha", "beta", "hymns"]


def test_a_dry_run_makes_no_library(run, write, tmp_path):
    assert "new: " in run("add", write("a.xml", poem("Alpha", "one")), "--dry-run").output
    assert not (tmp_path / "library").exists()


def test_swapped_and_corrected_files_keep_their_ids(library, write):
    path = write("1.xml", poem("Alpha", WORDS))
    write("2.xml", poem("Beta", "three cats sit on a wide green mat"))
    library.add(path.parent)
    write("2.xml", poem("Alpha", f"{WORDS} again"))
    write("1.xml", poem("Beta", "three cats sit on a wide red mat"))
    report = library.add(path.parent)
    assert (names(report.moved), report.removed) == ([("1.xml", "beta"), ("2.xml", "alpha")], [])


def test_a_new_volume_is_not_taken_for_a_missing_one(library, write, text):
    old = write("4.xml", poem("Epic", "a line of book 4", book=4))
    library.add(old.parent)
    old.unlink()
    write("5.xml", poem("Epic", "a line of book 5", book=5))
    assert names(library.add(old.parent).missing) == [("4.xml", "epic")]
    assert text("Epic") == "a line of book 4\na line of book 5"


def test_a_volume_that_comes_to_clash_is_kept_apart_until_it_is_mended(library, write, client):
    path = write("1.xml", poem("Epic", "one"))
    write("2.xml", poem("Epic", "two", book=2))
    library.add(path.parent)
    write("2.xml", poem("Epic", "two", book=1))
    assert "1.xml has 1 of epic too" in messages(library.add(path.parent))
    assert library.passage("Epic 1.1", version="epic-2").text == "two"
    write("2.xml", poem("Epic", "two", book=2))
    library.add(path.parent)
    assert library.versions() == ["epic"]
    assert client.get("/read/epic/weller.epic/2.1").status_code == 200
    assert client.get("/read/epic/weller.epic/2.9").status_code == 404


def test_ids_do_not_depend_on_the_order_of_the_arguments(library, write, tmp_path):
    paths = [write(f"{word}.xml", poem("Ode", word)) for word in ("first", "second")]
    with Library(tmp_path / "other") as other:
        assert other.add(*reversed(paths)).added == library.add(*paths).added


def test_a_linked_folder_is_named(library, write, tmp_path):
    path = write("a/a.xml", poem("Alpha", "one"))
    elsewhere = write("b/b.xml", poem("Beta", "two")).parent
    (path.parent / "more").symlink_to(elsewhere)
    assert f"to add its files, name {elsewhere}" in messages(library.add(path.parent))
    assert not library.add(path.parent, elsewhere).warnings


def pack(path, files):
    if path.suffix == ".zip":
        with zipfile.ZipFile(path, "w") as archive:
            for name, content in files.items():
                archive.writestr(name, content)
        return path
    with tarfile.open(path, "w:gz") as archive:
        for name, content in files.items():
            member = tarfile.TarInfo(name)
            member.size = len(content)
            archive.addfile(member, io.BytesIO(content.encode()))
    return path


@pytest.mark.parametrize("name", ["texts.zip", "texts.tar.gz"])
def test_an_archive_is_added_as_a_folder_is(library, tmp_path, text, run, name):
    files = {"t/a.xml": poem("Alpha", "one"), "t/b.xml": poem("Beta", "two"), "t/._a.xml": "junk"}
    path = pack(tmp_path / name, files)
    assert library.add(path).added == [(f"{path}/t/a.xml", "alpha"), (f"{path}/t/b.xml", "beta")]
    assert len(library.add(path).unchanged) == 2
    report = library.add(pack(path, {"t/a.xml": poem("Alpha", "one more")}))
    assert (names(report.changed), names(report.missing)) == (
        [("a.xml", "alpha")],
        [("b.xml", "beta")],
    )
    library.remove(path / "t/b.xml")
    path.unlink()
    assert run("reindex").exit_code == 0
    assert (library.versions(), text("Alpha 1.1")) == (["alpha"], "one more")
    assert not (tmp_path / "library/archives").exists()


@pytest.mark.parametrize("name", ["texts.zip", "texts.tgz"])
def test_a_faulty_archive_is_refused_and_prunes_nothing(library, tmp_path, name):
    path = pack(tmp_path / name, {"a.xml": poem("Alpha", "one")})
    library.add(path)
    path.write_bytes(path.read_bytes()[:60])
    assert "cannot be unpacked" in library.add(path, prune=True).refused[0].reason
    pack(path, {"../a.xml": poem("Alpha", "two")})
    assert "cannot be the name of a file" in library.add(path, prune=True).refused[0].reason
    assert library.passage("Alpha 1.1").text == "one"


@pytest.mark.parametrize(
    ("name", "content", "kind"),
    [
        ("notes.docx", b"PK\3\4\x14\0\xff\xfe", "a Word document"),
        ("ode.xml", gzip.compress(tei("<l>x</l>").encode()), "a gzip file"),
        ("ode.pdf", b"%PDF-1.7\n\xe2\xe3", "a PDF file"),
        ("ode.xml", b"\x7fELF\2\1\0\0", "a binary file"),
    ],
)
def test_a_binary_file_is_called_what_it_is(library, write, name, content, kind):
    assert f"it is {kind}, not XML" in library.add(write(name, content)).refused[0].reason
