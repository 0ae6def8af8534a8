"""Reads image files: their size and orientation, and their pixels as 8-bit grey or sRGB."""

import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from io import BytesIO
from typing import NamedTuple

from PIL import ExifTags, Image, ImageCms, ImageOps, UnidentifiedImageError

from dl.model.errors import DocumentError

_FORMATS = ("JPEG", "PNG", "TIFF", "GIF", "JPEG2000")
_QUARTER_TURN_ORIENTATIONS = (5, 6, 7, 8)
MAX_PIXELS = 300_000_000
_STRIP_PIXELS = 8_000_000  # pixels that are converted at a time
# Pillow refuses twice its own limit, which is less than a scan of a map or a roll.
if Image.MAX_IMAGE_PIXELS and Image.MAX_IMAGE_PIXELS < MAX_PIXELS:
    Image.MAX_IMAGE_PIXELS = MAX_PIXELS


class Measure(NamedTuple):
    """What an image file says of itself."""

    size: tuple[int, int]
    """As stored, before any EXIF orientation is applied."""
    orientation: int
    """Its EXIF orientation, from 1 (upright) to 8."""
    frames: int
    dpi: float

    @property
    def upright_size(self) -> tuple[int, int]:
        """Its size once the orientation is applied."""
        width, height = self.size
        return (height, width) if self.orientation in _QUARTER_TURN_ORIENTATIONS else self.size


@contextmanager
def _opened(data: bytes, name: str, frame: int) -> Iterator[Image.Image]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # scans are large, and their tags are often odd
            with Image.open(BytesIO(data), formats=_FORMATS) as image:
                if frame and image.format == "TIFF":
                    image.seek(min(frame, getattr(image, "n_frames", 1) - 1))
                if image.width * image.height > MAX_PIXELS:
                    raise Image.DecompressionBombError
                yield image
    except Image.DecompressionBombError:
        raise DocumentError(f"the image {name} has over {MAX_PIXELS // 10**6} megapixels") from None
    except UnidentifiedImageError:
        raise DocumentError(f"{name} is not a JPEG, PNG, TIFF, GIF or JPEG 2000 image") from None
    except (OSError, ValueError, SyntaxError, EOFError) as error:
        raise DocumentError(f"the image {name} cannot be read: {error}") from None


def measure(data: bytes, name: str, frame: int = 0) -> Measure:
    """An image's size, orientation and resolution. Raises DocumentError if it is unreadable.

    A truncated JPEG or PNG is noticed here too, as that costs little.
    """
    with _opened(data, name, frame) as image:
        frames = getattr(image, "n_frames", 1) if image.format == "TIFF" else 1
        is_jpeg = image.format in ("JPEG", "MPO")
        dpi = float(image.info.get("dpi", (0,))[0])
        measured = Measure(image.size, _orientation(image), frames, dpi if dpi > 1 else 0)
        if is_jpeg:
            image.draft("L", (1, 1))
            image.load()
        else:
            image.verify()
    return measured


def _orientation(image: Image.Image) -> int:
    # Pillow turns a TIFF by itself, and would decode a whole PNG in search of a tag.
    if image.format == "TIFF" or "exif" not in image.info:
        return 1
    stated = image.getexif().get(ExifTags.Base.Orientation, 1)
    return int(stated) if stated in range(1, 9) else 1


def decode(data: bytes, name: str, frame: int, is_turned: bool) -> Image.Image:
    """An image's pixels as 8-bit grey or sRGB. `is_turned` applies its EXIF orientation."""
    with _opened(data, name, frame) as image:
        image.load()
        return _to_grey_or_srgb(ImageOps.exif_transpose(image) if is_turned else image)


def strips_of(image: Image.Image) -> Iterator[tuple[int, Image.Image]]:
    """An image in horizontal strips, each with its top. A whole copy could take a gigabyte."""
    rows = max(_STRIP_PIXELS // image.width, 1)
    for top in range(0, image.height, rows):
        yield top, image.crop((0, top, image.width, min(top + rows, image.height)))


def _to_grey_or_srgb(image: Image.Image) -> Image.Image:
    """An image as 8-bit grey or sRGB. It may change the image that it is given."""
    if (conversion := _conversion(image)) is None:
        return image
    result = None
    for top, strip in strips_of(image):
        converted = conversion(strip)
        if result is None:
            is_same = converted.mode == image.mode
            result = image if is_same else Image.new(converted.mode, image.size)
        result.paste(converted, (0, top))
    return result or image


def _conversion(image: Image.Image) -> Callable[[Image.Image], Image.Image] | None:
    """The function that makes a strip of an image 8-bit grey or sRGB, or None if it is so."""
    if image.mode.startswith(("I", "F")):
        return _to_eight_bits(image)
    if image.has_transparency_data:
        return _on_white
    if (profile := image.info.get("icc_profile")) and image.mode in ("RGB", "CMYK"):
        with suppress(ImageCms.PyCMSError):
            srgb = ImageCms.createProfile("sRGB")
            return ImageCms.buildTransform(BytesIO(profile), srgb, image.mode, "RGB").apply
    if image.mode in ("L", "RGB"):
        return None
    return lambda strip: strip.convert("L" if image.mode == "1" else "RGB")


def _on_white(image: Image.Image) -> Image.Image:
    paper = Image.new("RGBA", image.size, "white")
    return Image.alpha_composite(paper, image.convert("RGBA")).convert("RGB")


def _to_eight_bits(image: Image.Image) -> Callable[[Image.Image], Image.Image]:
    """A conversion that makes the brightest pixel white.

    Cameras of 12 or 14 bits leave the top of a 16-bit file's range empty.
    """
    import numpy as np

    def values(strip: Image.Image) -> np.ndarray:
        return np.nan_to_num(np.asarray(strip, np.float32)).clip(0)

    scale = 255 / (max(values(strip).max() for _, strip in strips_of(image)) or 1)
    return lambda strip: Image.fromarray((values(strip) * scale).round().astype(np.uint8))
