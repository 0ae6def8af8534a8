"""Finding the scans among the files and folders that an editor gives."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from dl.facsimile.labels import natural_key
from dl.library.admin.uploads import MOST_BYTES, MOST_FILES
from dl.library.ingest.image_paths import is_image
from dl.model.errors import RequestError


@contextmanager
def scans_in(paths: Iterable[Path]) -> Iterator[list[Path]]:
    """The images in order of name. A PDF gives a temporary image for each of its pages."""
    files = _uniquely_named(file for given in paths for file in _within(given))
    files.sort(key=lambda path: natural_key(path.stem.casefold()))
    with TemporaryDirectory(prefix="dl-scans-") as folder:
        images = list[Path]()
        for file in files:
            images += _pages_of(file, Path(folder)) if _is_pdf(file) else [file]
        if not images:
            raise RequestError("there are no images among those files")
        yield _uniquely_named(images)


def _pages_of(pdf: Path, folder: Path) -> list[Path]:
    """Extract a PDF's pages. With those in `folder`, they are held to an upload's limits."""
    from dl.facsimile.images.pdf_scans import extract_scans

    sizes = [page.stat().st_size for page in folder.iterdir()]
    return extract_scans(pdf, folder, MOST_FILES - len(sizes), MOST_BYTES - sum(sizes))


def _uniquely_named(paths: Iterable[Path]) -> list[Path]:
    found: dict[str, Path] = {}
    for path in paths:
        if found.setdefault(path.name.casefold(), path) != path:
            raise RequestError(f"two of the images are named {path.name}")
    return list(found.values())


def _is_pdf(path: Path) -> bool:
    return path.suffix.lower() == ".pdf"


def _within(path: Path) -> list[Path]:
    """A file itself, or a folder's images, or the PDFs of a folder that has no images."""
    if path.is_dir():
        files = [file for file in path.iterdir() if file.name[0] != "." and file.is_file()]
        return list(filter(is_image, files)) or list(filter(_is_pdf, files))
    if not path.is_file():
        raise RequestError(f"{path}: no such file or folder")
    if not (is_image(path) or _is_pdf(path)):
        raise RequestError(
            f"{path.name} is not a JPEG, PNG, TIFF, GIF or JPEG 2000 image, or a PDF"
        )
    return [path]
