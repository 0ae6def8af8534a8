"""Ending a command at once when Ctrl-C is pressed.

Python's way is to raise KeyboardInterrupt wherever the program happens to be. In a finaliser or a
callback that is printed and ignored, and in a pool of processes it can leave a lock held for ever.
Every change to a library is safe against being killed, so the process simply ends.
"""

import os
import signal
from collections.abc import Iterator
from contextlib import contextmanager, suppress

_STANDARD_ERROR = 2
_CLEAR_PROGRESS_BAR = b"\r\x1b[2K\x1b[?25h"
"""Erases the line, and shows the cursor again."""


def exit_on_interrupt() -> None:
    """From now on, Ctrl-C ends this process with one line, and its forked workers silently."""
    if signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        return  # it is set already, or the shell wants it ignored
    main_process = os.getpid()

    def end(*_: object) -> None:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
        if os.getpid() == main_process:
            prefix = _CLEAR_PROGRESS_BAR if os.isatty(_STANDARD_ERROR) else b""
            with suppress(OSError):
                os.write(_STANDARD_ERROR, prefix + b"Interrupted; run it again to finish.\n")
        os.kill(os.getpid(), signal.SIGINT)  # so that a shell's loop stops too

    signal.signal(signal.SIGINT, end)


@contextmanager
def interrupts_raised() -> Iterator[None]:
    """Let Ctrl-C raise KeyboardInterrupt, for work that has something to clear away."""
    handler = signal.getsignal(signal.SIGINT)
    if handler in (signal.SIG_IGN, signal.default_int_handler):
        yield
        return
    signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)
