"""Lexicons are built once, wherever there is room for them."""

import pytest

from dl.model.errors import LibraryError
from dl.store.cache_files import CacheFile


def fill(connection):
    connection.execute("CREATE TABLE word AS SELECT 'arma'")


def fail(connection):
    fill(connection)
    raise OSError("the disk is full")


def test_a_failed_build_leaves_nothing_and_a_finished_one_is_reused(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    with pytest.raises(LibraryError, match="the disk is full"):
        CacheFile("words", "words", fail).prepare()
    assert CacheFile("words", "words", fill).all("SELECT * FROM word") == [("arma",)]
    assert CacheFile("words", "words", fail).all("SELECT * FROM word") == [("arma",)]


def test_without_a_cache_folder_the_temporary_one_is_used(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "file"))
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    assert CacheFile("words", "words", fill).prepare().parent.parent == tmp_path


def test_a_damaged_file_is_named(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    CacheFile("words", "words", fill).prepare().write_bytes(b"damaged" * 100)
    with pytest.raises(LibraryError, match=r"words\.sqlite is damaged"):
        CacheFile("words", "words", fill).all("SELECT * FROM word")
