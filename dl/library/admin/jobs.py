"""The desk's background jobs. They run one at a time, each in a process of its own.

A job's status is kept in a JSON file, because the database is locked for as long as there is
progress to report.
"""

import logging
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
from dl.library.ingest.report import AddReport
from dl.model.errors import DlError, NotFoundError
from dl.support.files import read_json, write_json
from dl.support.locks import is_locked, try_lock
from dl.support.subprocesses import run_in_background

_log = logging.getLogger(__name__)

Task = Callable[..., AddReport | None]
"""A job's work: a module-level function of the library, the job's arguments and `progress`."""

_MAX_JOBS_KEPT = 100
_POLL_SECONDS = 0.05
_STOP_SECONDS = 10
_PROGRESS_SECONDS = 0.25


@dataclass
class Status:
    """The state of one job. The names of the fields are the keys of its JSON file."""

    id: str
    title: str
    started: str
    state: str = "waiting"
    """`waiting`, then `running`, and finally `done`, `failed` or `stopped`."""
    done: int = 0
    total: int = 0
    message: str = ""
    line: int | None = None
    """The line of the error, if the job failed because of a mapping."""
    report: dict[str, list[dict[str, str]]] = field(default_factory=dict)
    process: int = 0
    """The id of the job's process, once it has started."""
    by: str = ""
    """Who started it; empty if the credential had no name."""

    @property
    def is_over(self) -> bool:
        return self.state not in ("waiting", "running")


class Jobs:
    """A library's background jobs. A job is alive for as long as it holds its lock file."""

    def __init__(self, library_folder: Path, person: str = "") -> None:
        """`person` is named in the jobs that are started."""
        self._person = person
        self._library_folder = library_folder
        self._folder = library_folder / "desk" / "jobs"

    def start(self, title: str, task: Task, *arguments: object) -> Status:
        """Queue `task(library, *arguments)`, and return at once."""
        job_id = f"{time.time_ns() // 1000:014x}{secrets.token_hex(3)}"
        status = Status(
            job_id, title, datetime.now(UTC).isoformat(timespec="seconds"), by=self._person
        )
        self._folder.mkdir(parents=True, exist_ok=True)
        lock = try_lock(self._lock_path(job_id))
        assert lock is not None
        self._save(status)
        run_in_background(partial(self._run, status, task, arguments), lock)
        _log.info("job %s queued: %r", job_id, title)
        self._delete_old_jobs()
        return status

    def get(self, job_id: str) -> Status:
        """A job's status. One whose process died before it finished is `stopped`."""
        if not re.fullmatch("[0-9a-f]{20}", job_id) or not self._status_path(job_id).is_file():
            raise NotFoundError(f"there is no job {job_id!r}")
        is_alive = is_locked(self._lock_path(job_id))  # first, as it may end meanwhile
        status = Status(**read_json(self._status_path(job_id)))
        if not (is_alive or status.is_over):
            status.state = "stopped"
            status.message = "It was stopped. Each document is whole; do it again to finish."
        return status

    def awaited(self, job_id: str, seconds: float) -> Status:
        """The status as soon as the job is over, or when the time is up."""
        deadline = time.monotonic() + seconds
        while not (status := self.get(job_id)).is_over and time.monotonic() < deadline:
            time.sleep(_POLL_SECONDS)
        return status

    def latest(self, count: int) -> list[Status]:
        """The most recent jobs, newest first."""
        return [self.get(job_id) for job_id in self._ids()[::-1][:count]]

    def stop(self, job_id: str) -> Status:
        """Kill a job's processes, and return its status once they are gone."""
        deadline = time.monotonic() + _STOP_SECONDS
        while not (status := self.get(job_id)).is_over and time.monotonic() < deadline:
            if status.process:  # its lock is held, so that id is still its own
                _log.info("job %s: killing process %d", job_id, status.process)
                with suppress(ProcessLookupError):
                    os.killpg(status.process, signal.SIGKILL)
            time.sleep(_POLL_SECONDS)
        return status

    def _delete_old_jobs(self) -> None:
        for job_id in self._ids()[:-_MAX_JOBS_KEPT]:
            if not is_locked(self._lock_path(job_id)):
                for path in self._folder.glob(f"{job_id}.*"):
                    path.unlink(missing_ok=True)

    def _wait_for_earlier_jobs(self, job_id: str) -> None:
        for other in self._ids():
            while other < job_id and is_locked(self._lock_path(other)):
                time.sleep(_POLL_SECONDS)

    def _run(self, status: Status, task: Task, arguments: tuple[Any, ...]) -> None:
        status.process = os.getpid()
        self._save(status)
        self._wait_for_earlier_jobs(status.id)
        _log.info("job %s running in process %d", status.id, status.process)
        started = time.monotonic()
        status.state = "running"
        self._save(status)
        try:
            report = task(
                LibraryContext(self._library_folder),
                *arguments,
                progress=self._progress_saver(status),
            )
            status.state = "done"
            status.report = self._report_as_json(report or AddReport())
        except DlError as error:
            status.state = "failed"
            status.message = str(error)
            _log.info("job %s: %s", status.id, error)
            status.line = getattr(error, "line", None)
        except Exception:
            status.state = "failed"
            status.message = "It failed; the server's log says why."
            raise
        finally:
            self._save(status)
            _log.info("job %s %s after %.1f s", status.id, status.state, time.monotonic() - started)

    def _progress_saver(self, status: Status) -> Callable[[int, int], None]:
        next_save = 0.0

        def report(done: int, total: int) -> None:
            nonlocal next_save
            status.done = done
            status.total = total
            if time.monotonic() >= next_save:
                self._save(status)
                next_save = time.monotonic() + _PROGRESS_SECONDS

        return report

    def _report_as_json(self, report: AddReport) -> dict[str, list[dict[str, str]]]:
        """A report as JSON, with uploaded files under the names that they were sent with."""
        uploads = re.compile(re.escape(f"{self._library_folder}/uploads/") + "[^/]+/")
        return {
            outcome: [{k: uploads.sub("", v) for k, v in row.items()} for row in rows]
            for outcome, rows in report.as_json().items()
        }

    def _ids(self) -> list[str]:
        return sorted(path.stem for path in self._folder.glob("[!.]*.json"))

    def _save(self, status: Status) -> None:
        write_json(self._status_path(status.id), asdict(status))

    def _status_path(self, job_id: str) -> Path:
        return self._folder / f"{job_id}.json"

    def _lock_path(self, job_id: str) -> Path:
        return self._folder / f"{job_id}.lock"
