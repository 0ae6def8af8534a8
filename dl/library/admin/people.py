"""The people who have credentials of their own, and their roles."""

import json
from pathlib import Path
from typing import NamedTuple

from dl.library.folder import NAMED_CREDENTIALS
from dl.model.errors import NotFoundError, RequestError
from dl.support.files import read_json, write_whole
from dl.support.locks import locked

LIBRARIAN = "librarian"
EDITOR = "editor"
_MAX_NAME_CHARS = 60


class Person(NamedTuple):
    """The holder of a credential. The library's unnamed credential is a librarian's."""

    name: str
    role: str
    digest: str
    """The digest of the credential."""

    @property
    def is_librarian(self) -> bool:
        return self.role == LIBRARIAN


class People:
    """The file of named credentials. Only their digests are in it."""

    def __init__(self, library_folder: Path) -> None:
        self._path = library_folder / NAMED_CREDENTIALS

    def all(self) -> list[Person]:
        """Everyone, by name; nobody if the file cannot be read."""
        try:
            return sorted(map(Person._make, read_json(self._path, [])))
        except (OSError, TypeError):
            return []

    def put(self, name: str, role: str, digest: str) -> Person:
        """Give someone a credential. With no `role`, that stays as it was, or is an editor's."""
        name = " ".join(name.split())
        if not (0 < len(name) <= _MAX_NAME_CHARS and name.isprintable()):
            raise RequestError(f"{name!r} is not a name of 1 to {_MAX_NAME_CHARS} characters")
        self._path.parent.mkdir(exist_ok=True)
        with locked(self._path.with_suffix(".lock")):
            people = self._by_name()
            earlier = people.get(name.casefold())
            person = Person(name, role or (earlier.role if earlier else EDITOR), digest)
            self._save(people | {name.casefold(): person})
        return person

    def delete(self, name: str) -> None:
        """End someone's credential, or raise NotFoundError."""
        key = " ".join(name.split()).casefold()
        if key not in self._by_name():
            raise NotFoundError(f"nobody named {name!r} has a credential")
        with locked(self._path.with_suffix(".lock")):
            self._save({each: person for each, person in self._by_name().items() if each != key})

    def _by_name(self) -> dict[str, Person]:
        return {person.name.casefold(): person for person in self.all()}

    def _save(self, people: dict[str, Person]) -> None:
        write_whole(self._path, json.dumps(list(people.values())).encode(), 0o600)
