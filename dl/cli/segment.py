"""`dl segment`: propose line outlines on a scan."""

import json
from pathlib import Path

import click

from dl.cli.common import say
from dl.model.errors import DocumentError


@click.command()
@click.argument("image", type=click.Path(exists=True, dir_okay=False, path_type=Path))
def segment(image: Path) -> None:
    """Find the lines of writing on a scan, and print their outlines as JSON."""
    from dl.facsimile.images.scans import decode, measure
    from dl.facsimile.linefinding import find_lines

    try:
        data = image.read_bytes()
    except OSError as error:
        raise DocumentError(f"the image {image} cannot be read: {error.strerror}") from None
    measured = measure(data, str(image))
    if measured.frames > 1:
        say(f"warning: {image} has {measured.frames} pages, and only the first is read", err=True)
    scan = decode(data, str(image), 0, measured.orientation != 1)
    lines = [{"polygon": line.polygon, "baseline": line.baseline} for line in find_lines(scan)]
    click.echo(json.dumps({"width": scan.width, "height": scan.height, "lines": lines}))
