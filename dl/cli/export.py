"""`dl export`: a passage or a whole version as a file."""

import sys
from pathlib import Path

import click

from dl.cli.common import library_option, open_library, say
from dl.render.exports import FORMATS


@click.command()
@click.argument("what", nargs=-1, metavar="CITATION | VERSION")
@click.option(
    "--format",
    "form",
    type=click.Choice(list(FORMATS)),
    help="Default: by the output's name, or else text.",
)
@click.option(
    "--output",
    "-o",
    type=click.Path(dir_okay=False, allow_dash=True, path_type=Path),
    metavar="FILE",
    help="Write to this file. Default: the standard output.",
)
@click.option("--lang", default="", metavar="L", help="Prefer this language, such as grc or en.")
@click.option("--version", default="", metavar="ID", help="Export from this version.")
@click.option("--scheme", default="", metavar="S", help="Read the citation in this scheme.")
@click.option(
    "--numbering", default="", metavar="N", help="Read it in this numbering, such as hebrew."
)
@library_option
def export(
    what: tuple[str, ...],
    form: str | None,
    output: Path | None,
    lang: str,
    version: str,
    scheme: str,
    numbering: str,
) -> None:
    """Export a passage, a work or a whole version, with its credit and licence."""
    from dl.library.lookup.find_work import version_meant_by
    from dl.library.lookup.options import LookupOptions, preferred_languages
    from dl.library.reader.export_contents import ExportRequest, contents_for_request

    library = open_library()
    citation = " ".join(what)
    export_format = FORMATS[form or _format_for(output)]
    options = LookupOptions(preferred_languages(lang), version, scheme, numbering)

    def read() -> bytes:
        if version in ("", citation) and (whole := version_meant_by(library, citation)):
            request = ExportRequest("", options._replace(version=whole))
        else:
            request = ExportRequest(citation, options)
        return export_format.write(library, contents_for_request(library, request))

    write_export(library.read(read), export_format.name, None if output == Path("-") else output)


def _format_for(output: Path | None) -> str:
    if output is None or not output.suffix:
        return "text"
    suffix = output.suffix.lower()
    for export_format in FORMATS.values():
        if export_format.suffix == suffix:
            return export_format.name
    raise click.UsageError(f"no format ends in {suffix}; choose one with --format")


def write_export(content: bytes, form: str, output: Path | None = None) -> None:
    """Write an export to a file, or to the standard output."""
    if output:
        try:
            output.write_bytes(content)
        except OSError as error:
            raise click.FileError(str(output), error.strerror) from None
    elif not sys.stdout.isatty():
        click.echo(content, nl=False)
    elif form in ("pdf", "epub"):
        raise click.UsageError(f"a terminal cannot show {form.upper()}; add > FILE.{form}")
    else:
        say(content.decode().rstrip("\n"))
