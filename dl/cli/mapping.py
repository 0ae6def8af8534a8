"""`dl mapping`: the descriptions of DTDs."""

from pathlib import Path

import click

from dl.cli.common import (
    json_option,
    library_folder,
    library_option,
    open_existing_library,
    open_library,
    open_or_create_library,
    progress_bar,
    report,
    say,
    say_json,
)

_FILE = click.Path(exists=True, dir_okay=False, path_type=Path)
_MAX_ENTRIES_SHOWN = 20


@click.group()
@library_option
def mapping() -> None:
    """Draft, preview, register and restore mappings."""


def _name_and_text(file: Path) -> tuple[str, str]:
    from dl.library.mappings.revisions import text_of

    if file.suffix.lower() != ".toml":
        raise click.UsageError(f"{file.name}: a mapping's file is named NAME.toml")
    return file.stem, text_of(file.read_bytes(), file.name)


@mapping.command("list")
@library_option
def list_mappings() -> None:
    """List the shipped mappings and the library's own."""
    from dl.library.mappings.registry import mapping_summaries

    for summary in mapping_summaries(open_library()):
        say(f"{summary.name:<23} {summary.origin:<10}{summary.title}")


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
    from dl.library.mappings.preview import draft as draft_mapping

    drafted = draft_mapping(library_folder(), sample)
    click.echo(drafted.text, nl=False)
    if drafted.rival:
        say(f"The mapping {drafted.rival} already reads {sample.name}.", err=True)


@mapping.command("check")
@click.argument("file", type=_FILE)
@library_option
def check_mapping(file: Path) -> None:
    """Check a mapping file without storing it."""
    from dl.library.mappings.dry_run import check_mapping as validate

    title = validate(library_folder(), *_name_and_text(file))
    say(f"{file.name} is a valid mapping: {title}")


@mapping.command()
@click.argument("file", type=_FILE)
@click.argument("sample", type=_FILE)
@click.option("--ref", default="", metavar="R", help="Show this unit, such as 2.1.")
@click.option("--work", type=click.IntRange(1), default=1, metavar="N", help="Show the Nth work.")
@json_option
@library_option
def preview(file: Path, sample: Path, ref: str, work: int, as_json: bool) -> None:
    """Show a sample's contents and a passage through a mapping file. Nothing is stored."""
    from dl.library.mappings.preview import preview as preview_mapping
    from dl.render.preview import preview_json

    name, text = _name_and_text(file)
    answer = preview_json(preview_mapping(library_folder(), name, text, sample, work - 1, ref))
    if as_json:
        say_json(answer)
        return
    for message in answer["warnings"]:
        say(f"warning: {message}", err=True)
    say(f"Works: {', '.join(answer['works'])}\nCite as: {answer['example']}")
    for scheme in answer["schemes"]:
        levels = (f"{level['unit']} ({level['count']})" for level in scheme["levels"])
        say(f"Scheme: {', '.join(levels)}")
    top_level = [entry for entry in answer["contents"] if entry["level"] == 1]
    for entry in top_level[:_MAX_ENTRIES_SHOWN]:
        say("  {unit} {label}  {heading}".format(**entry).rstrip())
    say("\n{ref}\n{text}".format(**answer["passage"]))


@mapping.command("add")
@click.argument("file", type=_FILE)
@library_option
def add_mapping(file: Path) -> None:
    """Store a mapping with the library, and reindex the documents that it concerns."""
    from dl.library.mappings.registry import register

    with progress_bar("Reindexing") as progress:
        outcome = register(open_or_create_library(), *_name_and_text(file), progress)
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
        mark = "  current" if revision.is_current else ""
        say(f"{revision.number:>3}  {revision.saved}{mark}")


@mapping.command()
@click.argument("name")
@click.argument("revision", type=click.IntRange(1))
@library_option
def restore(name: str, revision: int) -> None:
    """Register an earlier revision again."""
    from dl.library.mappings.registry import restore as restore_mapping

    with progress_bar("Reindexing") as progress:
        outcome = restore_mapping(open_existing_library(), name, revision, progress)
    say(f"restored revision {revision} of the mapping {name}")
    report(outcome, "reindexed")


@mapping.command("remove")
@click.argument("name")
@library_option
def remove_mapping(name: str) -> None:
    """Withdraw one of the library's own mappings. Its revisions stay."""
    from dl.library.mappings.registry import withdraw

    with progress_bar("Reindexing") as progress:
        outcome = withdraw(open_existing_library(), name, progress)
    say(f"withdrew the mapping {name}")
    report(outcome, "reindexed")
