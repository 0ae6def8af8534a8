"""The `dl` command. Start with `reading.py`, which has `dl get`.

A command reads its arguments, calls a use case of `dl.library`, and prints the answer. It imports
what it needs when it runs, so that all commands start fast.
"""

import errno
import gc
import sys

import click

from dl import __version__
from dl.cli.backup import backup, restore
from dl.cli.catalog import catalog
from dl.cli.check import check
from dl.cli.common import library_option
from dl.cli.credential import credential
from dl.cli.export import export
from dl.cli.folios import folios
from dl.cli.holdings import add, demo, list_versions, reindex, remove
from dl.cli.imports import imports
from dl.cli.mapping import mapping
from dl.cli.markup import markup
from dl.cli.reading import get, serve
from dl.cli.search import search
from dl.cli.segment import segment
from dl.cli.verbose import add_verbose_option
from dl.cli.words import collocations, places, vocabulary, word
from dl.model.errors import AmbiguousError, DlError, NotFoundError
from dl.support.interrupts import exit_on_interrupt


class _RootGroup(click.Group):
    """Turns the errors that are meant for a user into a message and exit status 1."""

    def invoke(self, ctx: click.Context) -> object:
        try:
            return super().invoke(ctx)
        except DlError as error:
            raise click.ClickException(_error_message(error)) from None
        except OSError as error:
            if error.errno == errno.EPIPE:
                raise
            cause = error.strerror or error
            raise click.ClickException(f"{error.filename or 'a file'}: {cause}") from None


def _error_message(error: DlError) -> str:
    if isinstance(error, AmbiguousError):
        return "\n  ".join([f"{error}. Choose one of:", *error.candidates])
    if isinstance(error, NotFoundError) and error.suggestions:
        return f"{error}\nNear: {'; '.join(error.suggestions)}"
    return str(error)


@click.group(cls=_RootGroup, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__)
@library_option
def cli() -> None:
    """A digital library: add XML of any DTD, type a citation, read the passage."""


_READING = (get, export, serve, search, word, vocabulary, collocations, places)
_MANAGING = (add, list_versions, remove, check, demo, reindex, backup, restore, credential)
_GROUPS = (mapping, catalog, imports, markup, folios)
for _command in (*_READING, *_MANAGING, *_GROUPS, segment):
    cli.add_command(_command)
add_verbose_option(cli)


def main() -> None:
    exit_on_interrupt()
    gc.set_threshold(20_000)  # a fast path: starting makes many objects and no garbage
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):  # the terminal's code page may lack Greek
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        cli(prog_name="dl")
    finally:
        gc.freeze()  # spares the interpreter a last collection as it exits
