"""What a process remembers never outlives the state of the library that it came from."""

from contextlib import suppress

import pytest

from dl.store.database import Database


@pytest.fixture
def database(tmp_path):
    database = Database(tmp_path / "library.sqlite")
    database.run("CREATE TABLE fact (n)")
    database.run("INSERT INTO fact VALUES (1)")
    return database


def fact(database):
    with database.transaction():
        return database.state_cache.one("fact", "", lambda: database.one("SELECT n FROM fact")[0])


def test_a_fact_is_found_once_while_nothing_changes(database):
    assert fact(database) == 1
    with database.transaction():
        assert database.state_cache.one("fact", "", lambda: "found again") == 1


@pytest.mark.parametrize("is_own", [True, False])
def test_any_writer_makes_it_forget(database, tmp_path, is_own):
    assert fact(database) == 1
    (database if is_own else Database(tmp_path / "library.sqlite")).run("UPDATE fact SET n = 2")
    assert fact(database) == 2


@pytest.mark.parametrize("write", [True, False])
def test_a_change_that_is_rolled_back_is_not_remembered(database, write):
    assert fact(database) == 1
    with suppress(KeyError), database.transaction(write=write):
        database.run("UPDATE fact SET n = 2")
        assert fact(database) == 2
        raise KeyError
    assert fact(database) == 1


def test_only_new_keys_are_sought(database):
    asked = []

    def find(keys):
        asked.append(keys)
        return [(key, key.upper()) for key in keys if key != "b"]

    with database.transaction():
        assert database.state_cache.rows("letters", "ab", find) == [("a", "A")]
        assert database.state_cache.rows("letters", "cba", find) == [("c", "C"), ("a", "A")]
    assert asked == [["a", "b"], ["c"]]
