"""The librarian's credential: checking it, limiting guesses at it, and login sessions."""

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


class Credential:
    """The secret that opens the desk: DL_CREDENTIAL if that is set, or else a generated one.

    Only digests are stored, so a copy of the library does not reveal it.
    """

    def __init__(self, library_folder: Path) -> None:
        self._folder = library_folder / "desk"
        self._from_environment = os.environ.get("DL_CREDENTIAL", "").strip()
        if 0 < len(self._from_environment) < SHORTEST:
            raise RequestError(f"DL_CREDENTIAL must have at least {SHORTEST} characters")

    @property
    def is_set(self) -> bool:
        return bool(self._expected_digest())

    def renew(self) -> str:
        """Generate a new credential, store its digest, and return it."""
        secret = secrets.token_hex(16)
        write_whole(self._folder / "credential", _digest(secret).encode(), 0o600)
        return secret

    def revoke(self) -> None:
        (self._folder / "credential").unlink(missing_ok=True)

    def accepts(self, guess: str, client: str) -> bool:
        """Whether a guess is right. Raises SlowDownError, without checking, if it is too soon."""
        failures_path = self._folder / "guesses.json"
        with self._guess_lock():
            now = time.time()
            recorded = map(_Failure._make, read_json(failures_path, []))
            failures = [f for f in recorded if now - _GUESS_MEMORY_SECONDS < f.time <= now]
            if (wait := _next_guess_at(failures, client) - now) > 0:
                raise SlowDownError(math.ceil(wait))
            is_right = hmac.compare_digest(_digest(guess.strip()), self._expected_digest())
            if not is_right:
                write_json(failures_path, [*failures, _Failure(now, client)])
            return is_right

    @contextmanager
    def _guess_lock(self) -> Iterator[None]:
        """Check one guess at a time, or simultaneous guesses would escape the limit."""
        try:
            self._folder.mkdir(exist_ok=True)
            with locked(self._folder / "guesses.lock"):
                yield
        except OSError as error:
            raise LibraryError(f"{self._folder} cannot be written: {error.strerror}") from None

    def open_session(self) -> str:
        """Start a session and return its token. Expired sessions are deleted."""
        for path in self._folder.glob("sessions/*"):
            if _is_expired(path):
                path.unlink(missing_ok=True)
        session = secrets.token_urlsafe(32)
        write_whole(self._session_path(session), b"", 0o600)
        return session

    def has_session(self, session: str) -> bool:
        return self.is_set and not _is_expired(self._session_path(session))

    def close_session(self, session: str) -> None:
        self._session_path(session).unlink(missing_ok=True)

    def _session_path(self, session: str) -> Path:
        """A session's file. Its name depends on the credential, so a new one ends them all."""
        return self._folder / "sessions" / _digest(f"{self._expected_digest()} {session}")

    def _expected_digest(self) -> str:
        if self._from_environment:
            return _digest(self._from_environment)
        try:
            return (self._folder / "credential").read_text("ascii", "ignore").strip()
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
