"""The librarian's credential, the sessions that it opens, and the guesses made at it."""

import hashlib
import hmac
import math
import os
import secrets
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from dl.model.errors import LibraryError, RequestError
from dl.support.files import read_json, write_json, write_whole
from dl.support.locks import locked

SHORTEST = 16
SESSION_SECONDS = 12 * 3600
_FREE_GUESSES = 5
_FREE_IN_ALL = 100
_LONGEST_WAIT = 900
_REMEMBERED = 3600


class SlowDownError(RequestError):
    def __init__(self, seconds: int) -> None:
        super().__init__(f"too many wrong credentials; try again in {seconds} seconds")
        self.seconds = seconds


def _digest(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


class Credential:
    """Only digests are stored, so a copy of the library opens no desk."""

    def __init__(self, library_folder: Path) -> None:
        self._folder = library_folder / "desk"
        self._given = os.environ.get("DL_CREDENTIAL", "").strip()
        if 0 < len(self._given) < SHORTEST:
            raise RequestError(f"DL_CREDENTIAL must have at least {SHORTEST} characters")

    @property
    def is_set(self) -> bool:
        return bool(self._stored())

    def renew(self) -> str:
        secret = secrets.token_hex(16)
        write_whole(self._folder / "credential", _digest(secret).encode(), 0o600)
        return secret

    def revoke(self) -> None:
        (self._folder / "credential").unlink(missing_ok=True)

    def accepts(self, guess: str, client: str) -> bool:
        """While a client has to wait, its guesses are not even looked at."""
        record = self._folder / "guesses.json"
        with self._one_at_a_time():
            now = time.time()
            wrong = [each for each in read_json(record, []) if now - _REMEMBERED < each[0] <= now]
            if (wait := _next_guess_at(wrong, client) - now) > 0:
                raise SlowDownError(math.ceil(wait))
            is_right = hmac.compare_digest(_digest(guess.strip()), self._stored())
            if not is_right:
                write_json(record, [*wrong, (now, client)])
            return is_right

    @contextmanager
    def _one_at_a_time(self) -> Iterator[None]:
        """Or guesses that are sent at once would all be free."""
        try:
            self._folder.mkdir(exist_ok=True)
            with locked(self._folder / "guesses.lock"):
                yield
        except OSError as error:
            raise LibraryError(f"{self._folder} cannot be written: {error.strerror}") from None

    def open_session(self) -> str:
        for path in self._folder.glob("sessions/*"):
            if _is_expired(path):
                path.unlink(missing_ok=True)
        session = secrets.token_urlsafe(32)
        write_whole(self._session(session), b"", 0o600)
        return session

    def has_session(self, session: str) -> bool:
        return self.is_set and not _is_expired(self._session(session))

    def close_session(self, session: str) -> None:
        self._session(session).unlink(missing_ok=True)

    def _session(self, session: str) -> Path:
        """Its name depends on the credential, so a new credential ends every session."""
        return self._folder / "sessions" / _digest(f"{self._stored()} {session}")

    def _stored(self) -> str:
        if self._given:
            return _digest(self._given)
        try:
            return (self._folder / "credential").read_text("ascii", "ignore").strip()
        except OSError:
            return ""


def _is_expired(session: Path) -> bool:
    try:
        return session.stat().st_mtime + SESSION_SECONDS < time.time()
    except OSError:
        return True


def _next_guess_at(wrong: list[tuple[float, str]], client: str) -> float:
    """One client's wait doubles with each guess; many clients share one guess a second."""
    own = [when for when, who in wrong if who == client]
    excess = len(own) - _FREE_GUESSES
    alone = own[-1] + min(2 << min(excess, 20), _LONGEST_WAIT) if excess >= 0 else 0
    return max(alone, wrong[-1][0] + 1 if len(wrong) >= _FREE_IN_ALL else 0)
