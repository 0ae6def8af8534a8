"""`dl mapping`: the descriptions of DTDs."""

from pathlib import Path

import click

from dl.cli.common import (
    json_option,
    library_folder,
    library_option,
    open_library,
    progress_bar,
    report,
    say,
    say_json,
)

_FILE = click.Path(exists=True, dir_okay=False, path_type=Path)
_ENTRIES_SHOWN = 20


@click.group()
@library_option
def mapping() -> None:
    """Draft, preview, register and restore mappings."""


def _read(file: Path) -> tuple[str, str]:
    """A mapping's name and text."""
    from dl.library.mappings.revisions import text_of

    if file.suffix.lower() != ".toml":
        raise click.UsageError(f"{file.name}: a mapping's file is named NAME.toml")
    return file.stem, text_of(file.read_bytes(), file.name)


@mapping.command("list")
@library_option
def list_mappings() -> None:
    """List the shipped mappings and the library's own."""
    from dl.library.mappings.registry import mapping_summaries

    for each in mapping_summaries(open_library()):
        say(f"{each.name:<23} {each.origin:<10}{each.title}")


@mapping.command()
@click.argument("name")
@click.option("--revision", type=click.IntRange(1), metavar="N", help="Print this revision.")
@library_option
def show(name: str, revision: int | None) -> None:
    """Print a mapping."""
    from dl.library.mappings.revisions import MappingFile

    say(MappingFile(library_folder(), name).text(revision or 0).rstrip("\n"))


@mapping.command()
@click.argument("sample", type=_FILE)
@library_option
def draft(sample: Path) -> None:
    """Print a mapping drafted from the shape of a sample document."""
    from dl.library.mappings.preview import draft as drafted

    found = drafted(library_folder(), sample)
    click.echo(found.text, nl=False)
    if found.rival:
        say(f"The mapping {found.rival} already reads {sample.name}.", err=True)


@mapping.command("check")
@click.argument("file", type=_FILE)
@library_option
def check_mapping(file: Path) -> None:
    """Check a mapping file without storing it."""
    from dl.library.mappings.dry_run import check_mapping as checked

    say(f"{file.name} is a valid mapping: {checked(library_folder(), *_read(file))}")


@mapping.command()
@click.argument("file", type=_FILE)
@click.argument("sample", type=_FILE)
@click.option("--ref", default="", metavar="R", help="Show this unit, such as 2.1.")
@click.option("--work", type=click.IntRange(1), default=1, metavar="N", help="Show the Nth work.")
@json_option
@library_option
def preview(file: Path, sample: Path, ref: str, work: int, as_json: bool) -> None:
    """Show a sample's contents and a passage through a mapping file. Nothing is stored."""
    from dl.library.mappings.preview import preview as previewed
    from dl.render.preview import preview_json

    found = preview_json(previewed(library_folder(), *_read(file), sample, work - 1, ref))
    if as_json:
        say_json(found)
        return
    for message in found["warnings"]:
        say(f"warning: {message}", err=True)
    say(f"Works: {', '.join(found['works'])}\nCite as: {found['example']}")
    for scheme in found["schemes"]:
        say("Scheme: " + ", ".join("{unit} ({count})".format(**each) for each in scheme["levels"]))
    for entry in [entry for entry in found["contents"] if entry["level"] == 1][:_ENTRIES_SHOWN]:
        say("  {unit} {label}  {heading}".format(**entry).rstrip())
    say("\n{ref}\n{text}".format(**found["passage"]))


@mapping.command("add")
@click.argument("file", type=_FILE)
@library_option
def add_mapping(file: Path) -> None:
    """Store a mapping with the library, and reindex the documents that it concerns."""
    from dl.library.mappings.registry import register

    with progress_bar("Reindexing") as progress:
        outcome = register(open_library(), *_read(file), progress)
    say(f"registered the mapping {file.stem}")
    report(outcome, "reindexed")


@mapping.command()
@click.argument("name")
@library_option
def history(name: str) -> None:
    """List a mapping's revisions."""
    from dl.library.mappings.revisions import MappingFile

    if not (revisions := MappingFile(library_folder(), name).revisions()):
        raise click.ClickException(f"no mapping {name!r} was ever registered in this library")
    for revision in revisions:
        say(f"{revision.number:>3}  {revision.saved}{'  current' * revision.is_current}")


@mapping.command()
@click.argument("name")
@click.argument("revision", type=click.IntRange(1))
@library_option
def restore(name: str, revision: int) -> None:
    """Register an earlier revision again."""
    from dl.library.mappings.registry import restore as restored

    with progress_bar("Reindexing") as progress:
        outcome = restored(open_library(), name, revision, progress)
    say(f"restored revision {revision} of the mapping {name}")
    report(outcome, "reindexed")


@mapping.command("remove")
@click.argument("name")
@library_option
def remove_mapping(name: str) -> None:
    """Withdraw one of the library's own mappings. Its revisions stay."""
    from dl.library.mappings.registry import withdraw

    with progress_bar("Reindexing") as progress:
        outcome = withdraw(open_library(), name, progress)
    say(f"withdrew the mapping {name}")
    report(outcome, "reindexed")
