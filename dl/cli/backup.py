"""`dl backup`: a copy of the library."""

from pathlib import Path

import click

from dl.cli.common import library_folder, library_option, open_library, say


@click.command()
@click.argument("target", type=click.Path(path_type=Path))
@click.option("--public", is_flag=True, help="Leave out the credential and the uploads.")
@library_option
def backup(target: Path, public: bool) -> None:
    """Copy one state of the library into a new folder, which is then a library too.

    Exits with 1 if the library, and so the copy, has damaged files.
    """
    from dl.library.admin.backup import back_up
    from dl.library.context import DATABASE

    if not (library_folder().expanduser() / DATABASE).is_file():
        raise click.ClickException(f"there is no library in {library_folder()}")
    snapshot = back_up(open_library(), target, public)
    for fault in snapshot.damage:
        say(f"DAMAGE: {fault}", err=True)
    say(f"{snapshot.documents} documents backed up to {target}, {len(snapshot.damage)} damaged")
    if snapshot.damage:
        raise SystemExit(1)
