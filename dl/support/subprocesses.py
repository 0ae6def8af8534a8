"""Running a function in another process: under limits of time and memory, or in the background.

A regular expression or an XPath cannot be interrupted, but a process can be killed.
"""

import os
import pickle
import resource
import signal
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import IO, TYPE_CHECKING, NamedTuple, TypeVar

if TYPE_CHECKING:
    from subprocess import Popen

T = TypeVar("T")

MIN_SECONDS = 10.0
SECONDS_PER_MEGABYTE = 3.0
_MIN_MEMORY_BYTES = 1 << 30
_MEMORY_PER_BYTE = 60
_PR_SET_PDEATHSIG = 1


class Limits(NamedTuple):
    """How much time and memory a child process may use."""

    seconds: float
    """Processor time, so that a busy machine refuses nothing."""
    memory: int = 4 << 30
    """Bytes, beyond what the process has when the work begins."""

    @classmethod
    def for_input(cls, size: int) -> "Limits":
        """Limits that grow with the number of bytes to be processed."""
        seconds = MIN_SECONDS + SECONDS_PER_MEGABYTE * size / 1e6
        return cls(seconds, _MIN_MEMORY_BYTES + _MEMORY_PER_BYTE * size)


class LimitExceededError(Exception):
    """The work was stopped at its limit of time or memory."""


def run_with_limits(action: Callable[[], T], limits: Limits, *, fork: bool = True) -> T:
    """Return what `action` returns in a child process, or raise what it raises there.

    A forked child sees the caller's objects, such as a parsed tree. Work that opens the database
    needs `fork=False`, as SQLite's state must not cross a fork; `action` is then pickled.
    """
    read_end, write_end = os.pipe()
    with os.fdopen(read_end, "rb") as pipe:
        call = _LimitedCall(action, limits, write_end, os.getpid()).run
        try:
            child = _ForkedChild(call) if fork else _spawn(call, write_end)
        finally:
            os.close(write_end)
        try:
            outcome: T | Exception = pickle.load(pipe)
        except (EOFError, pickle.UnpicklingError):
            message = f"it was stopped after {limits.seconds:.0f} seconds, which is its limit"
            raise LimitExceededError(message) from None
        finally:
            child.kill()
            child.wait()
    if isinstance(outcome, MemoryError):
        raise LimitExceededError("it was stopped at its limit of memory")
    if isinstance(outcome, Exception):
        raise outcome
    return outcome


def run_in_background(action: Callable[[], object], lock: IO[bytes]) -> None:
    """Start `action` in a process that outlives this one, and that holds `lock` while it lives."""
    import threading

    with lock:
        child = _spawn(action, lock.fileno(), new_session=True)
    threading.Thread(target=child.wait, daemon=True).start()  # or it would stay a zombie


def exit_with_parent(parent: int) -> None:
    """Have this process killed when its parent dies, even by `kill -9`. Only Linux can."""
    if sys.platform == "linux":
        import ctypes

        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
    if os.getppid() != parent:
        os._exit(1)


class _LimitedCall(NamedTuple):
    """The child's side of `run_with_limits`."""

    action: Callable[[], object]
    limits: Limits
    result_descriptor: int
    parent: int

    def run(self) -> None:
        exit_with_parent(self.parent)
        _apply_limits(self.limits)
        try:
            outcome = self.action()
        except Exception as error:
            outcome = error.with_traceback(None)
        with os.fdopen(self.result_descriptor, "wb") as pipe:
            pickle.dump(outcome, pipe)


def _apply_limits(limits: Limits) -> None:
    signal.signal(signal.SIGPROF, signal.SIG_DFL)  # whose default is to kill
    signal.setitimer(signal.ITIMER_PROF, limits.seconds)
    with suppress(OSError, ValueError):
        used = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
        resource.setrlimit(resource.RLIMIT_AS, (used + limits.memory, used + limits.memory))


class _ForkedChild:
    """Runs a function in a fork, and is ended as a `Popen` is."""

    def __init__(self, action: Callable[[], object]) -> None:
        self._pid = os.fork()
        if self._pid == 0:
            try:
                action()
            finally:
                os._exit(0)

    def kill(self) -> None:
        os.kill(self._pid, signal.SIGKILL)

    def wait(self) -> None:
        os.waitpid(self._pid, 0)


def _spawn(
    action: Callable[[], object], descriptor: int, new_session: bool = False
) -> "Popen[bytes]":
    """Run `action` in a new Python, which inherits one file descriptor."""
    from subprocess import DEVNULL, PIPE, Popen

    pickled = pickle.dumps(action)
    search_path = os.pathsep.join(str(Path(entry).resolve()) for entry in sys.path)
    process = Popen(
        [sys.executable, "-P", "-c", "import pickle, sys; pickle.load(sys.stdin.buffer)()"],
        stdin=PIPE,
        stdout=DEVNULL,
        # NumPy would reserve memory for a thread on every core, which counts against the limit.
        env=os.environ | {"PYTHONPATH": search_path, "OPENBLAS_NUM_THREADS": "1"},
        pass_fds=[descriptor],
        start_new_session=new_session,
    )
    assert process.stdin is not None
    with process.stdin as pipe:
        pipe.write(pickled)
    return process
