"""The desk's credentials: checking them, limiting guesses at them, and login sessions."""

import hashlib
import hmac
import math
import os
import secrets
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from dl.library.admin.people import LIBRARIAN, People, Person
from dl.model.errors import LibraryError, RequestError
from dl.support.files import read_json, write_json, write_whole
from dl.support.locks import locked

SHORTEST = 16
SESSION_SECONDS = 12 * 3600
_FREE_GUESSES_PER_CLIENT = 5
_FREE_GUESSES_IN_ALL = 100
_MAX_WAIT_SECONDS = 900
_GUESS_MEMORY_SECONDS = 3600


class SlowDownError(RequestError):
    """There have been too many wrong guesses; the client must wait `seconds`."""

    def __init__(self, seconds: int) -> None:
        super().__init__(f"too many wrong credentials; try again in {seconds} seconds")
        self.seconds = seconds


class _Failure(NamedTuple):
    time: float
    client: str


def _digest(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


class Credentials:
    """The secrets that open the desk: people's own, and one that has no name.

    That one is DL_CREDENTIAL if it is set, or else a generated one. Only digests are stored, so a
    copy of the library reveals none.
    """

    def __init__(self, library_folder: Path) -> None:
        self._folder = library_folder / "desk"
        self.people = People(library_folder)
        self._from_environment = os.environ.get("DL_CREDENTIAL", "").strip()
        if 0 < len(self._from_environment) < SHORTEST:
            raise RequestError(f"DL_CREDENTIAL must have at least {SHORTEST} characters")

    @property
    def is_set(self) -> bool:
        return bool(self.holders())

    def holders(self) -> list[Person]:
        """Everyone who can sign in."""
        unnamed = self._unnamed_digest()
        people = self.people.all()
        return [Person("", LIBRARIAN, unnamed), *people] if unnamed else people

    def renew(self) -> str:
        """Generate a new unnamed credential, store its digest, and return it."""
        secret = secrets.token_hex(16)
        write_whole(self._folder / "credential", _digest(secret).encode(), 0o600)
        return secret

    def renew_named(self, name: str, role: str) -> tuple[Person, str]:
        """Generate a person's credential, in place of any earlier, and return both."""
        secret = secrets.token_hex(16)
        return self.people.put(name, role, _digest(secret)), secret

    def revoke(self) -> None:
        """End the unnamed credential."""
        (self._folder / "credential").unlink(missing_ok=True)

    def holder_of(self, guess: str, client: str) -> Person | None:
        """Whose credential a guess is. Raises SlowDownError, unchecked, if it comes too soon."""
        failures_path = self._folder / "guesses.json"
        with self._guess_lock():
            now = time.time()
            recorded = map(_Failure._make, read_json(failures_path, []))
            failures = [f for f in recorded if now - _GUESS_MEMORY_SECONDS < f.time <= now]
            if (wait := _next_guess_at(failures, client) - now) > 0:
                raise SlowDownError(math.ceil(wait))
            holder = self._with_digest(_digest(guess.strip()))
            if holder is None:
                write_json(failures_path, [*failures, _Failure(now, client)])
            return holder

    def _with_digest(self, digest: str) -> Person | None:
        holders = (each for each in self.holders() if hmac.compare_digest(each.digest, digest))
        return next(holders, None)

    @contextmanager
    def _guess_lock(self) -> Iterator[None]:
        """Check one guess at a time, or simultaneous guesses would escape the limit."""
        try:
            self._folder.mkdir(exist_ok=True)
            with locked(self._folder / "guesses.lock"):
                yield
        except OSError as error:
            raise LibraryError(f"{self._folder} cannot be written: {error.strerror}") from None

    def open_session(self, person: Person) -> str:
        """Start a session and return its token. Expired sessions are deleted."""
        for path in self._folder.glob("sessions/*"):
            if _is_expired(path):
                path.unlink(missing_ok=True)
        session = secrets.token_urlsafe(32)
        write_whole(self._session_path(session), person.digest.encode(), 0o600)
        return session

    def holder_of_session(self, session: str) -> Person | None:
        """Who has signed in. A session ends with the credential that began it."""
        path = self._session_path(session)
        return None if _is_expired(path) else self._with_digest(_read_digest(path))

    def close_session(self, session: str) -> None:
        self._session_path(session).unlink(missing_ok=True)

    def _session_path(self, session: str) -> Path:
        return self._folder / "sessions" / _digest(session)

    def _unnamed_digest(self) -> str:
        if self._from_environment:
            return _digest(self._from_environment)
        return _read_digest(self._folder / "credential")


def _read_digest(path: Path) -> str:
    try:
        return path.read_text("ascii", "ignore").strip()
    except OSError:
        return ""


def _is_expired(session: Path) -> bool:
    try:
        return session.stat().st_mtime + SESSION_SECONDS < time.time()
    except OSError:
        return True


def _next_guess_at(failures: list[_Failure], client: str) -> float:
    """The time from which a client may guess again.

    One client's wait doubles with each failure, and many clients share one guess a second.
    """
    allowed_at = 0.0
    times = [failure.time for failure in failures if failure.client == client]
    excess = len(times) - _FREE_GUESSES_PER_CLIENT
    if excess >= 0:
        allowed_at = times[-1] + min(2 << min(excess, 20), _MAX_WAIT_SECONDS)
    if len(failures) >= _FREE_GUESSES_IN_ALL:
        allowed_at = max(allowed_at, failures[-1].time + 1)
    return allowed_at
