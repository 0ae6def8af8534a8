import pytest

from dl.citation.names import Names, author_keys, name_key, title_keys


class Catalogue:
    """A catalogue in memory, from (id, title, author id, author name)."""

    def __init__(self, *works):
        self.works = works

    def works_named(self, key):
        return [
            (id, author)
            for id, title, author, _ in self.works
            if key in title_keys(title) or key == name_key(id)
        ]

    def authors_named(self, key):
        return [author for _, _, author, name in self.works if author and key in author_keys(name)]

    def work(self, work):
        return next((each for each in self.works if each[0] == work), None)

    def works_starting(self, key_prefix, limit):
        return []

    def version_named(self, name):
        return None

    def works_by(self, author):
        return [id for id, _, by, _ in self.works if by == author]

    def names_starting(self, key_prefix, limit):
        titles = (title for _, title, _, _ in self.works)
        return [t for t in titles if any(k.startswith(key_prefix) for k in title_keys(t))][:limit]


@pytest.fixture(scope="session")
def names():
    return Names.load()


@pytest.fixture(scope="session")
def catalogued():
    """Makes the names of a library that holds the given works."""
    return lambda *works: Names.load(catalogued=Catalogue(*works))
