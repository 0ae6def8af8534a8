"""What commands share: options, the progress bar, and safe printing."""

import json
import os
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

import click

from dl.model.severity import INFO
from dl.support.messages import count_of, printable

if TYPE_CHECKING:
    from dl.library.context import LibraryContext
    from dl.library.ingest.report import AddReport

CommandT = TypeVar("CommandT", bound=Callable[..., None])
_MAX_WARNINGS_SHOWN = 10
_MAX_VERSIONS_NAMED = 5


def _remember_folder(context: click.Context, _option: click.Parameter, value: Path | None) -> None:
    if value is not None:
        context.meta["library"] = value


library_option = click.option(
    "--library",
    type=click.Path(file_okay=False, path_type=Path),
    metavar="DIR",
    callback=_remember_folder,
    expose_value=False,
    help="The library's folder. Default: $DL_LIBRARY, or ./library.",
)
json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON.")
csv_option = click.option("--csv", "as_csv", is_flag=True, help="Print CSV.")


def library_folder() -> Path:
    given = click.get_current_context().meta.get("library")
    return Path(given or os.environ.get("DL_LIBRARY") or "library")


def require_library() -> None:
    """Fail unless the library exists."""
    from dl.library.folder import holds_library

    if not holds_library(library_folder()):
        raise click.ClickException(f"there is no library in {library_folder()}")


def open_library() -> "LibraryContext":
    """The library, for a command that only reads. An absent one reads as empty, and is not made."""
    from dl.library.folder import holds_library

    if holds_library(library_folder()):
        library = _open(library_folder())
        library.warn_of_unindexed_names()
        return library
    from tempfile import TemporaryDirectory

    say(f"note: there is no library in {library_folder()}", err=True)
    return _open(Path(click.get_current_context().with_resource(TemporaryDirectory())))


def open_existing_library() -> "LibraryContext":
    """The library, for a command that makes no sense without one."""
    require_library()
    return _open(library_folder())


def open_or_create_library() -> "LibraryContext":
    """The library, for a command that puts something into it."""
    return _open(library_folder())


def _open(folder: Path) -> "LibraryContext":
    from dl.library.admin import opening

    library = opening.open_library(folder)
    # The last connection to close folds the write-ahead log into the database.
    click.get_current_context().call_on_close(library.database.close)
    return library


def say(text: str, err: bool = False) -> None:
    """Print text that may come from a document."""
    click.echo(printable(text), err=err)


def say_csv(lines: Iterable[str]) -> None:
    for line in lines:
        click.echo(line.encode(), nl=False)


def say_json(value: object) -> None:
    click.echo(json.dumps(value, ensure_ascii=False, indent=2))


@contextmanager
def progress_bar(title: str) -> Iterator[Callable[[int, int], None] | None]:
    """Yield a function that takes (done, total); or None, if stderr is not a terminal."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    # Without a refreshing thread, so that workers can be forked safely.
    with Progress(
        *columns, console=Console(stderr=True), transient=True, auto_refresh=False
    ) as bar:
        task = bar.add_task(title, total=None)
        bar.refresh()
        yield lambda done, total: bar.update(task, completed=done, total=total, refresh=True)


def report(outcome: "AddReport", verb: str, as_json: bool = False, is_plan: bool = False) -> None:
    """Sum up an add, a dry run (`is_plan`) or a reindex. Exit with 1 if a file was refused."""
    if as_json:
        say_json(outcome.as_json())
    else:
        _say_files(outcome, is_plan)
        _say_summary(outcome, f"would be {verb}" if is_plan else verb)
    if outcome.refused:
        raise SystemExit(1)


def _short(path: str) -> str:
    """A path as the user would type it: relative if it is below the working folder."""
    try:
        return str(Path(path).relative_to(Path.cwd()))
    except (ValueError, OSError):
        return path


def _say_files(outcome: "AddReport", is_plan: bool) -> None:
    """Name the files that are missing or removed, and in a plan all that would change."""
    lists = {"missing": outcome.missing, "removed": outcome.removed}
    if is_plan:
        lists = {"new": outcome.new, "changed": outcome.changed} | lists
        for path, version, former_path in outcome.moved:
            say(f"moved: {_short(path)} ({version}), from {_short(former_path)}")
    for word, files in lists.items():
        for path, version in files:
            say(f"{word}: {_short(path)} ({version})")
    if outcome.missing:
        say("The texts of missing files are kept; --prune removes them.")


def _say_warnings(outcome: "AddReport") -> None:
    """Print the first few warnings that need action, and count the others."""
    warnings = [notice for notice in outcome.warnings if notice.severity != INFO]
    for path, message in warnings[:_MAX_WARNINGS_SHOWN]:
        say(f"warning: {Path(path).name}: {message}", err=True)
    if (more := len(warnings) - _MAX_WARNINGS_SHOWN) > 0:
        say(f"{count_of(more, 'more warning')}; `dl check` lists them all", err=True)
    if folded := len(outcome.warnings) - len(warnings):
        notices_need = count_of(folded, "notice needs", "notices need")
        say(f"{notices_need} no action; see `dl check --all`", err=True)


def _say_summary(outcome: "AddReport", verb: str) -> None:
    _say_warnings(outcome)
    for path, reason in outcome.refused:
        say(f"refused: {_short(path)}\n  {reason}", err=True)
    versions = list(dict.fromkeys(added.version for added in outcome.added))
    named = f" ({', '.join(versions)})" if 0 < len(versions) <= _MAX_VERSIONS_NAMED else ""
    counts = f"{len(outcome.unchanged)} unchanged, {len(outcome.refused)} refused"
    for word in ("moved", "missing", "removed"):
        if files := getattr(outcome, word):
            counts += f", {len(files)} {word}"
    say(f"{len(outcome.added)} {verb}{named}, {counts}")
