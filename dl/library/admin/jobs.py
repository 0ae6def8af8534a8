"""The desk's jobs. Each runs in a process of its own, in its turn, and reports in a file.

They are not in the database, which is locked for just as long as there is progress to report.
"""

import os
import re
import secrets
import signal
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from datetime import UTC, datetime
from functools import partial
from pathlib import Path
from typing import Any

from dl.library.context import LibraryContext
from dl.library.ingest.add import AddReport
from dl.model.errors import DlError, NotFoundError
from dl.support.files import read_json, write_json
from dl.support.locks import is_locked, try_lock
from dl.support.subprocesses import (
    run_in_background,
)

Task = Callable[..., AddReport | None]
"""Takes the shelf, its own arguments, and `progress`. It is a function of some module."""

_KEPT = 100
_PAUSE = 0.05
_REPORT_EVERY = 0.25


@dataclass
class Status:
    id: str
    title: str
    started: str
    state: str = "waiting"
    """Then `running`; and at last `done`, `failed` or `stopped`."""
    done: int = 0
    total: int = 0
    message: str = ""
    line: int | None = None
    """Of a mapping, where that is what failed."""
    report: dict[str, list[dict[str, str]]] = field(default_factory=dict)
    process: int = 0

    @property
    def is_over(self) -> bool:
        return self.state not in ("waiting", "running")


class Jobs:
    def __init__(self, library_folder: Path) -> None:
        self._library_folder = library_folder
        self._folder = library_folder / "desk" / "jobs"

    def start(self, title: str, task: Task, *arguments: object) -> Status:
        name = f"{time.time_ns() // 1000:014x}{secrets.token_hex(3)}"
        status = Status(name, title, datetime.now(UTC).isoformat(timespec="seconds"))
        self._folder.mkdir(parents=True, exist_ok=True)
        lock = try_lock(self._lock(name))
        assert lock is not None
        self._save(status)
        run_in_background(partial(self._run, status, task, arguments), lock)
        for old in self._names()[:-_KEPT]:
            if not is_locked(self._lock(old)):
                for path in self._folder.glob(f"{old}.*"):
                    path.unlink(missing_ok=True)
        return status

    def get(self, name: str) -> Status:
        if not re.fullmatch("[0-9a-f]{20}", name) or not self._record(name).is_file():
            raise NotFoundError(f"there is no job {name!r}")
        is_alive = is_locked(self._lock(name))  # asked first, as it may end meanwhile
        status = Status(**read_json(self._record(name)))
        if not (is_alive or status.is_over):
            status.state = "stopped"
            status.message = "It was stopped. Each document is whole; do it again to finish."
        return status

    def awaited(self, name: str, seconds: float) -> Status:
        """The status as soon as the job is over, or when the time is up."""
        deadline = time.monotonic() + seconds
        while not (status := self.get(name)).is_over and time.monotonic() < deadline:
            time.sleep(_PAUSE)
        return status

    def latest(self, count: int) -> list[Status]:
        return [self.get(name) for name in self._names()[: -count - 1 : -1]]

    def stop(self, name: str) -> Status:
        deadline = time.monotonic() + 10
        while not (status := self.get(name)).is_over and time.monotonic() < deadline:
            if status.process:  # its lock is held, so that id is still its own
                with suppress(ProcessLookupError):
                    os.killpg(status.process, signal.SIGKILL)
            time.sleep(_PAUSE)
        return status

    def _run(self, status: Status, task: Task, arguments: tuple[Any, ...]) -> None:
        status.process = os.getpid()
        self._save(status)
        for earlier in (name for name in self._names() if name < status.id):
            while is_locked(self._lock(earlier)):
                time.sleep(_PAUSE)
        status.state = "running"
        self._save(status)
        try:
            report = task(
                LibraryContext(self._library_folder), *arguments, progress=self._reporter(status)
            )
            status.state = "done"
            status.report = self._listed(report or AddReport())
        except DlError as error:
            status.state = "failed"
            status.message = str(error)
            status.line = getattr(error, "line", None)
        except Exception:
            status.state = "failed"
            status.message = "It failed; the server's log says why."
            raise
        finally:
            self._save(status)

    def _reporter(self, status: Status) -> Callable[[int, int], None]:
        due = 0.0

        def report(done: int, total: int) -> None:
            nonlocal due
            status.done = done
            status.total = total
            if time.monotonic() >= due:
                self._save(status)
                due = time.monotonic() + _REPORT_EVERY

        return report

    def _listed(self, report: AddReport) -> dict[str, list[dict[str, str]]]:
        """Uploaded files are named as they were uploaded."""
        uploads = re.compile(re.escape(f"{self._library_folder}/uploads/") + "[^/]+/")
        return {
            name: [{k: uploads.sub("", v) for k, v in row._asdict().items()} for row in rows]
            for name, rows in vars(report).items()
        }

    def _names(self) -> list[str]:
        return sorted(path.stem for path in self._folder.glob("*.json"))

    def _save(self, status: Status) -> None:
        write_json(self._record(status.id), asdict(status))

    def _record(self, name: str) -> Path:
        return self._folder / f"{name}.json"

    def _lock(self, name: str) -> Path:
        return self._folder / f"{name}.lock"
