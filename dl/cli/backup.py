"""`dl backup` and `dl restore`: a copy of the library, and the way back to it."""

from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING

import click

from dl.cli.common import library_folder, library_option, require_library, say
from dl.support.interrupts import interrupts_raised
from dl.support.messages import count_of, printable

if TYPE_CHECKING:
    from dl.library.admin.backup import Snapshot


@click.command()
@click.argument("target", type=click.Path(path_type=Path))
@click.option("--public", is_flag=True, help="Leave out the credentials, uploads and drafts.")
@library_option
def backup(target: Path, public: bool) -> None:
    """Copy one state of the library into a new folder, which is then a library too.

    Exits with 1 if the library, and so the copy, has damaged files.
    """
    from dl.library.admin.backup import back_up
    from dl.library.context import LibraryContext

    require_library()
    library = LibraryContext(library_folder(), as_is=True)  # a backup comes before an upgrade
    with closing(library.database), interrupts_raised():
        snapshot = back_up(library, target, public)
    for fault in snapshot.damage:
        say(f"DAMAGE: {fault}", err=True)
    documents = count_of(snapshot.documents, "document")
    say(f"{documents} backed up to {target}, {len(snapshot.damage)} damaged")
    if snapshot.damage:
        raise SystemExit(1)


@click.command()
@click.argument("source", metavar="BACKUP", type=click.Path(path_type=Path))
@click.option("--yes", is_flag=True, help="Do not ask first.")
@library_option
def restore(source: Path, yes: bool) -> None:
    """Make the library what a backup holds. Its present state is set aside.

    A server may go on running meanwhile.
    """
    from dl.library.admin.restore import restore as restore_backup

    def confirm(snapshot: "Snapshot") -> None:
        documents = count_of(snapshot.documents, "document")
        say(f"{source} is sound, and holds {documents}.", err=True)
        question = f"Replace all that {library_folder()} holds with it?"
        try:
            with interrupts_raised():
                click.confirm(printable(question), abort=True, err=True)
        except click.Abort:
            raise click.ClickException("nothing was restored; answer y, or give --yes") from None

    restored = restore_backup(library_folder(), source, None if yes else confirm)
    say(f"{count_of(restored.documents, 'document')} restored from {source}")
    if restored.set_aside:
        say(f"What the library held before is now a backup in {restored.set_aside}", err=True)
