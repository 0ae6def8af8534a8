"""Commands that change or inspect what the library holds."""

from pathlib import Path

import click

from dl.cli.common import (
    json_option,
    library_option,
    open_existing_library,
    open_library,
    open_or_create_library,
    progress_bar,
    report,
    say,
    say_json,
)

_discard_option = click.option(
    "--discard-edits", is_flag=True, help="Go on, though edits from the workbench are lost."
)


@click.command()
@click.argument("paths", nargs=-1, required=True, type=click.Path(path_type=Path, readable=False))
@click.option("--mapping", default="", metavar="NAME", help="Use this mapping, whatever fits.")
@click.option("--distributed", is_flag=True, help="The files are the hierarchies of one document.")
@click.option("--prune", is_flag=True, help="Remove the texts whose files are gone from a folder.")
@click.option("--dry-run", is_flag=True, help="Show what would change, and change nothing.")
@click.option("--draft", is_flag=True, help="Hide the new and changed texts from the public.")
@_discard_option
@json_option
@library_option
def add(
    paths: tuple[Path, ...],
    mapping: str,
    distributed: bool,
    prune: bool,
    dry_run: bool,
    draft: bool,
    discard_edits: bool,
    as_json: bool,
) -> None:
    """Add files, folders or archives. Unchanged files are skipped, and changed ones replaced."""
    from dl.library.ingest.add import add as add_paths

    library = open_library() if dry_run else open_or_create_library()
    with progress_bar("Adding") as progress:
        outcome = add_paths(
            library,
            paths,
            mapping,
            progress,
            distributed,
            discard_edits,
            prune=prune,
            dry_run=dry_run,
            as_draft=draft,
        )
    report(outcome, "added", as_json, is_plan=dry_run)


@click.command()
@json_option
@library_option
def reindex(as_json: bool) -> None:
    """Rebuild the index from the stored originals."""
    from dl.library.ingest.reindex import reindex as reindex_all

    with progress_bar("Reindexing") as progress:
        outcome = reindex_all(open_existing_library(), progress)
    report(outcome, "reindexed", as_json)


@click.command()
@library_option
def demo() -> None:
    """Add the Greek New Testament, the KJV, the ASV and some small samples."""
    from dl.demo.build import build_demo

    with progress_bar("Building the demo") as progress:
        outcome = build_demo(open_or_create_library(), progress)
    report(outcome, "added")


@click.command()
@click.argument("versions", nargs=-1, required=True, metavar="VERSION_OR_FILE...")
@_discard_option
@library_option
def remove(versions: tuple[str, ...], discard_edits: bool) -> None:
    """Remove versions, by the ids that `dl list` shows, or single files, by their paths."""
    from dl.library.ingest.remove import remove as remove_versions

    remove_versions(open_existing_library(), versions, discard_edits)
    say(f"removed {', '.join(versions)}")


@click.command("list")
@json_option
@library_option
def list_versions(as_json: bool) -> None:
    """List the versions: id, language, title and works."""
    from dl.library.catalogue.browse import version_summaries
    from dl.library.catalogue.status import draft_versions

    library = open_library()
    summaries = library.read(lambda: version_summaries(library))
    if as_json:
        say_json([summary._asdict() for summary in summaries])
        return
    drafts = draft_versions(library)
    width = max((len(summary.version) for summary in summaries), default=0)
    for version, title, lang, works in summaries:
        contents = f"{len(works)} works" if len(works) != 1 else f"cite as: {works[0]}"
        status = " [draft]" if version in drafts else ""
        say(f"{version:<{width}}  {lang or '-':<3}  {title} ({contents}){status}")
    if not summaries:
        say("The library is empty. Try `dl add PATH` or `dl demo`.", err=True)
