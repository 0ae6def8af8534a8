"""Requests of the IIIF Image API 3.0: parsing them, and rotating and encoding the result."""

import math
import re
from io import BytesIO
from typing import TYPE_CHECKING, NamedTuple

from dl.facsimile.geometry import Box
from dl.model.errors import RequestError

if TYPE_CHECKING:
    from PIL import Image

MAX_AREA = 40_000_000
MAX_SIDE = 16_000  # WebP's limit is a little over this
TILE = 512
QUALITIES = ("default", "color", "gray", "bitonal")
FORMATS = {"jpg": "jpeg", "png": "png", "gif": "gif", "tif": "tiff", "webp": "webp"}

_INTEGER = r"([0-9]{1,9})"
_DECIMAL = r"([0-9]{1,9}(?:\.[0-9]{1,20})?)"
_PIXELS = re.compile(",".join([_INTEGER] * 4))
_PERCENTS = re.compile(",".join([_DECIMAL] * 4))
_SIZE = re.compile(rf"(\^)?(?:(max)|pct:{_DECIMAL}|!{_INTEGER},{_INTEGER}|{_INTEGER}?,{_INTEGER}?)")
_ROTATION = re.compile(rf"(!)?{_DECIMAL}")

Size = tuple[int, int]


class UpscalingError(RequestError):
    """A well-formed request to enlarge an image, which this server does not do."""


class ImageRequest(NamedTuple):
    """A valid request, with its region and its size in pixels."""

    region: Box
    size: Size
    is_mirrored: bool = False
    rotation: float = 0
    quality: str = "default"
    format: str = "jpg"

    @property
    def media_type(self) -> str:
        return f"image/{FORMATS[self.format]}"

    def canonical(self, full_size: Size) -> str:
        """The canonical path of this request, for an image of the size `full_size`."""
        is_full = self.region == Box(0, 0, *full_size)
        region = "full" if is_full else ",".join(map(str, self.region.xywh))
        is_max = self.size == largest(self.region.width, self.region.height)
        size = "max" if is_max else ",".join(map(str, self.size))
        degrees = f"{self.rotation:f}".rstrip("0").rstrip(".")
        rotation = f"!{degrees}" if self.is_mirrored else degrees
        quality = "default" if self.quality == "color" else self.quality
        return f"{region}/{size}/{rotation}/{quality}.{self.format}"


def parse_request(
    full_size: Size, region: str, size: str, rotation: str, name: str
) -> ImageRequest:
    """Parse the four parts of a request's path. Raises RequestError with the cause."""
    quality, _, suffix = name.partition(".")
    if quality not in QUALITIES:
        raise RequestError(f"the quality {quality!r} is not one of {', '.join(QUALITIES)}")
    if suffix not in FORMATS:
        raise RequestError(f"the format {suffix!r} is not one of {', '.join(FORMATS)}")
    rotation_match = _ROTATION.fullmatch(rotation)
    if not rotation_match or float(rotation_match[2]) > 360:
        raise RequestError(f"the rotation {rotation!r} is not from 0 to 360, with ! to mirror")
    box = _parse_region(region, full_size)
    degrees = float(rotation_match[2]) % 360
    request = ImageRequest(
        box, _parse_size(size, box), bool(rotation_match[1]), degrees, quality, suffix
    )
    if degrees % 90 and math.hypot(*request.size) ** 2 > MAX_AREA:
        raise RequestError(
            f"the picture is too large to turn by {rotation}; ask for a smaller size"
        )
    return request


def _parse_region(text: str, full_size: Size) -> Box:
    width, height = full_size
    if text in ("full", "square"):
        w, h = full_size if text == "full" else (min(full_size), min(full_size))
        x, y = (width - w) // 2, (height - h) // 2
    elif match := _PIXELS.fullmatch(text):
        x, y, w, h = map(int, match.groups())
    elif text.startswith("pct:") and (match := _PERCENTS.fullmatch(text[4:])):
        shares = zip(match.groups(), (width, height, width, height), strict=True)
        x, y, w, h = (round(float(share) * side / 100) for share, side in shares)
    else:
        raise RequestError(f"the region {text!r} is not full, square, x,y,w,h or pct:x,y,w,h")
    if not (w and h and x < width and y < height):
        raise RequestError(
            f"the region {text} has no pixel of the image, which is {width}×{height}"
        )
    return Box(x, y, min(x + w, width), min(y + h, height))


def _parse_size(text: str, region: Box) -> Size:
    match = _SIZE.fullmatch(text)
    if not match or not any(match.groups()[1:]):
        raise RequestError(f"the size {text!r} is not max, w, ,h pct:n w,h or !w,h")
    may_grow = match[1]
    is_max = match[2]
    percent = match[3]
    max_w, max_h, w, h = (None if n is None else int(n) for n in match.groups()[3:])
    width, height = region.width, region.height
    if is_max:
        return largest(width, height)
    if max_w is not None and max_h is not None:
        # A frame larger than the region is a request to enlarge it, as IIIF's validator reads it.
        scale = min(max_w / width, max_h / height)
        size = _scaled(width, height, scale)
        size = largest(*size) if scale <= 1 else size
    elif w is not None and h is not None:
        size = w, h
    elif percent:
        size = _scaled(width, height, float(percent) / 100)
    elif w is not None:
        size = _scaled(width, height, w / width)
    else:
        size = _scaled(width, height, (h or 0) / height)
    return _checked_size(size, region, text, bool(may_grow))


def _checked_size(size: Size, region: Box, text: str, may_grow: bool) -> Size:
    if not min(size):
        raise RequestError(f"the size {text} is less than a pixel")
    if size[0] > region.width or size[1] > region.height:
        message = f"the size {text} is larger than the region, and images are never enlarged"
        raise (UpscalingError if may_grow else RequestError)(message)
    if size != largest(*size):
        raise RequestError(f"the size {text} is over {MAX_SIDE} a side or {MAX_AREA} pixels")
    return size


def _scaled(width: float, height: float, scale: float) -> Size:
    """A scaled size. A thin strip keeps one pixel, as viewers ask for edge tiles by width alone."""
    minimum = 1 if max(width, height) * scale >= 0.5 else 0
    return max(round(width * scale), minimum), max(round(height * scale), minimum)


def fitted(size: Size, width: int, height: int) -> Size:
    """A size scaled down, if need be, to fit within `width` and `height`."""
    return _scaled(*size, min(width / size[0], height / size[1], 1))


def largest(width: float, height: float) -> Size:
    """The largest size at which a region of this size is served."""
    if width * height <= MAX_AREA and max(width, height) <= MAX_SIDE:
        return int(width), int(height)
    scale = min(math.sqrt(MAX_AREA / (width * height)), MAX_SIDE / max(width, height))
    return max(int(width * scale), 1), max(int(height * scale), 1)


def level_count(size: Size) -> int:
    """How many sizes, each half the last, lead down to a thumbnail."""
    return max(math.ceil(math.log2(2 * max(size) / TILE)), 0) + 1


def finish(image: "Image.Image", request: ImageRequest) -> bytes:
    """Mirror, turn, colour and encode a region that already has its size."""
    from PIL import Image, ImageOps

    if request.is_mirrored:
        image = ImageOps.mirror(image)
    if request.rotation:
        image = image.rotate(-request.rotation, Image.Resampling.BICUBIC, True, fillcolor="white")
    if request.quality in ("gray", "bitonal"):
        image = image.convert("L")
    if request.quality == "bitonal":
        image = image.convert("1", dither=Image.Dither.NONE)
    return encode(image, request.format)


def encode(image: "Image.Image", suffix: str) -> bytes:
    options = {"jpg": {"quality": 88}, "webp": {"quality": 88}, "png": {"compress_level": 3}}
    image.save(output := BytesIO(), FORMATS[suffix], **options.get(suffix, {}))
    return output.getvalue()
