"""`--verbose`, which sends the log of the package `dl` to the standard error."""

import sys
from typing import TYPE_CHECKING

import click

from dl.support.messages import printable

if TYPE_CHECKING:
    from logging import LogRecord

_FORMAT = "%(asctime)s %(levelname)s [%(process)d] %(name)s: %(message)s"
_ERASE_LINE = "\r\x1b[2K"


def add_verbose_option(command: click.Command) -> None:
    """Give the option to a command, and to every command below it."""
    click.option(
        "--verbose",
        "-v",
        count=True,
        callback=_raise_verbosity,
        expose_value=False,
        help="Log each step to the standard error. Twice for more detail.",
    )(command)
    if isinstance(command, click.Group):
        for subcommand in command.commands.values():
            add_verbose_option(subcommand)


def _raise_verbosity(context: click.Context, _parameter: click.Parameter, count: int) -> None:
    """The counts before and after a command's name add up."""
    if not count:
        return
    import logging

    earlier = context.meta.get("verbosity", 0)
    if not earlier:
        _log_to_stderr(context.find_root())
    context.meta["verbosity"] = earlier + count
    logging.getLogger("dl").setLevel(logging.INFO if earlier + count == 1 else logging.DEBUG)


def _log_to_stderr(context: click.Context) -> None:
    """Forked workers, of `dl serve` and of a long add, inherit the handler."""
    import logging

    # On a terminal each line takes the place of the progress bar, which is then drawn below it.
    prefix = _ERASE_LINE if sys.stderr.isatty() else ""

    class PrintableFormatter(logging.Formatter):
        def format(self, record: "LogRecord") -> str:
            return prefix + printable(super().format(record))

    logger = logging.getLogger("dl")
    level = logger.level
    handler = logging.StreamHandler(sys.stderr)
    handler.setFormatter(PrintableFormatter(_FORMAT))
    logger.addHandler(handler)
    context.call_on_close(lambda: logger.removeHandler(handler))
    context.call_on_close(lambda: logger.setLevel(level))
