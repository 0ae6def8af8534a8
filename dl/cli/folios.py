"""`dl folios`: from a manuscript's text to its images, and back."""

from pathlib import Path
from typing import Any

import click

from dl.cli.common import (
    json_option,
    library_option,
    open_existing_library,
    open_library,
    open_or_create_library,
    say,
    say_json,
)
from dl.support.messages import count_of

_version_option = click.option("--version", default="", metavar="ID", help="The version to use.")


@click.group()
def folios() -> None:
    """Go between a manuscript's text and its images."""


@folios.command("list")
@click.argument("version")
@json_option
@library_option
def list_folios(version: str, as_json: bool) -> None:
    """List a version's folios, with their sizes and images."""
    from dl.library.folios.manuscript import Manuscript
    from dl.render.folios import folio_json

    library = open_library()

    def read() -> list[dict[str, Any]]:
        manuscript = Manuscript(library, version)
        return [folio_json(folio, manuscript.scans(folio)) for folio in manuscript.folios()]

    answer = library.read(read)
    if as_json:
        say_json(answer)
        return
    for folio in answer:
        names = ", ".join(image["name"] for image in folio["images"]) or "(no image)"
        say(f"{folio['folio']}\t{folio['width']}x{folio['height']}\t{names}")


@folios.command()
@click.argument("version")
@click.argument("folio")
@click.argument("xywh")
@json_option
@library_option
def region(version: str, folio: str, xywh: str, as_json: bool) -> None:
    """Print the text in a box, given as X,Y,WIDTH,HEIGHT in the image's pixels."""
    from dl.library.folios.manuscript import Manuscript
    from dl.library.folios.queries import parse_box, text_in
    from dl.render.folios import contents_json

    library = open_library()

    def read() -> dict[str, Any]:
        manuscript = Manuscript(library, version)
        return contents_json(text_in(manuscript, manuscript.folio(folio), parse_box(xywh)))

    answer = library.read(read)
    if as_json:
        say_json(answer)
    else:
        say(answer["text"])
        _say_if_estimated(answer["estimated"])


@folios.command()
@click.argument("citation")
@_version_option
@json_option
@library_option
def zones(citation: str, version: str, as_json: bool) -> None:
    """Print where a passage stands: folio, line, box and text."""
    from dl.library.folios.manuscript import cited_in
    from dl.library.folios.queries import regions_cited
    from dl.library.lookup.options import LookupOptions
    from dl.render.folios import regions_json

    library = open_library()

    def read() -> dict[str, Any]:
        manuscript, selection = cited_in(library, citation, LookupOptions(version=version))
        return regions_json(regions_cited(manuscript, selection))

    answer = library.read(read)
    if as_json:
        say_json(answer)
        return
    for line in answer["regions"]:
        box = ",".join(map(str, line["xywh"]))
        say(f"{line['folio']}\t{line['line'] or '-'}\t{box}\t{line['text']}")
    _say_if_estimated(answer["estimated"])


def _say_if_estimated(is_estimated: bool) -> None:
    if is_estimated:
        say("The places of letters within a line or a word are estimates.", err=True)


@folios.command()
@click.argument("citation")
@click.argument("picture", type=click.Path(dir_okay=False, path_type=Path))
@_version_option
@click.option("--width", type=click.IntRange(1), help="The most pixels across. Default: 1600.")
@click.option("--image", type=click.IntRange(1), default=1, help="Which of a folio's images.")
@library_option
def crop(citation: str, picture: Path, version: str, width: int | None, image: int) -> None:
    """Save a passage as a picture: .jpg, .png, .gif, .tif or .webp."""
    from dl.facsimile.images.iiif import FORMATS, encode
    from dl.library.folios import images
    from dl.library.folios.manuscript import cited_in
    from dl.library.lookup.options import LookupOptions

    suffixes = {
        f".{spelling}": short for short, long in FORMATS.items() for spelling in (short, long)
    }
    if (suffix := suffixes.get(picture.suffix.lower())) is None:
        raise click.UsageError(f"{picture.name} must end in one of {', '.join(suffixes)}")
    library = open_library()

    def read() -> bytes:
        manuscript, selection = cited_in(library, citation, LookupOptions(version=version))
        cropped = images.crop(manuscript, selection, width or images.USUAL_WIDTH, image)
        return encode(cropped, suffix)

    content = library.read(read)
    try:
        picture.write_bytes(content)
    except OSError as error:
        raise click.FileError(str(picture), error.strerror) from None


@folios.command()
@click.argument("version")
@click.argument("folder", type=click.Path(file_okay=False, path_type=Path))
@click.option(
    "--format",
    "form",
    type=click.Choice(["tei", "xptr", "alto", "page"]),
    default="tei",
    help="TEI with a facsimile; a transcription with an xptr mapping file; ALTO; or PAGE.",
)
@library_option
def export(version: str, folder: Path, form: str) -> None:
    """Write a version's text, zones and images into a new folder."""
    from dl.library.folios.export_version import export_version

    written = export_version(open_library(), version, form, folder)
    say(f"{count_of(len(written), 'file')} written to {folder}")


_images_argument = click.argument(
    "images", nargs=-1, required=True, type=click.Path(path_type=Path)
)


@folios.command()
@_images_argument
@click.option("--title", required=True, help="It gives the version its id, and is how it is cited.")
@click.option("--lang", default="", metavar="CODE", help="The language of the text.")
@library_option
def start(images: tuple[Path, ...], title: str, lang: str) -> None:
    """Begin an edition for the workbench from scans: images, a folder of them, or a PDF."""
    from dl.library.workbench.scans import start_edition as start_edition

    version = start_edition(open_or_create_library(), title, lang, images)
    say(f"started {version}; with `dl serve`, edit it at /desk/workbench/{version}")


@folios.command()
@click.argument("version")
@_images_argument
@library_option
def append(version: str, images: tuple[Path, ...]) -> None:
    """Add scans to the end of a version, as further folios."""
    from dl.library.workbench.scans import append_scans as append_scans

    say(f"{version}: {append_scans(open_existing_library(), version, images).title}")
