"""A request of the IIIF Image API 3.0, parsed into a value, and carried out."""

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

_WHOLE = r"([0-9]{1,9})"
_DECIMAL = r"([0-9]{1,9}(?:\.[0-9]{1,20})?)"
_PIXELS, _PERCENTS = (re.compile(",".join([number] * 4)) for number in (_WHOLE, _DECIMAL))
_SIZE = re.compile(rf"(\^)?(?:(max)|pct:{_DECIMAL}|!{_WHOLE},{_WHOLE}|{_WHOLE}?,{_WHOLE}?)")
_ROTATION = re.compile(rf"(!)?{_DECIMAL}")

Size = tuple[int, int]


class UpscalingError(RequestError):
    """The request is well formed, and asks for what this server does not do."""


class ImageRequest(NamedTuple):
    region: Box
    size: Size
    is_mirrored: bool = False
    rotation: float = 0
    quality: str = "default"
    format: str = "jpg"

    @property
    def media_type(self) -> str:
        return f"image/{FORMATS[self.format]}"

    def canonical(self, whole: Size) -> str:
        """The one spelling of all requests that give this picture."""
        is_full = self.region == Box(0, 0, *whole)
        region = "full" if is_full else ",".join(map(str, self.region.xywh))
        is_max = self.size == largest(self.region.width, self.region.height)
        size = "max" if is_max else ",".join(map(str, self.size))
        rotation = "!" * self.is_mirrored + f"{self.rotation:f}".rstrip("0").rstrip(".")
        quality = "default" if self.quality == "color" else self.quality
        return f"{region}/{size}/{rotation}/{quality}.{self.format}"


def parse_request(whole: Size, region: str, size: str, rotation: str, name: str) -> ImageRequest:
    quality, _, suffix = name.partition(".")
    if quality not in QUALITIES:
        raise RequestError(f"the quality {quality!r} is not one of {', '.join(QUALITIES)}")
    if suffix not in FORMATS:
        raise RequestError(f"the format {suffix!r} is not one of {', '.join(FORMATS)}")
    turn = _ROTATION.fullmatch(rotation)
    if not turn or float(turn[2]) > 360:
        raise RequestError(f"the rotation {rotation!r} is not from 0 to 360, with ! to mirror")
    box = _region(region, whole)
    degrees = float(turn[2]) % 360
    request = ImageRequest(box, _size(size, box), bool(turn[1]), degrees, quality, suffix)
    if degrees % 90 and math.hypot(*request.size) ** 2 > MAX_AREA:
        raise RequestError(
            f"the picture is too large to turn by {rotation}; ask for a smaller size"
        )
    return request


def _region(text: str, whole: Size) -> Box:
    width, height = whole
    if text in ("full", "square"):
        w, h = whole if text == "full" else (min(whole),) * 2
        x, y = (width - w) // 2, (height - h) // 2
    elif found := _PIXELS.fullmatch(text):
        x, y, w, h = map(int, found.groups())
    elif text.startswith("pct:") and (found := _PERCENTS.fullmatch(text[4:])):
        shares = zip(found.groups(), whole * 2, strict=True)
        x, y, w, h = (round(float(share) * side / 100) for share, side in shares)
    else:
        raise RequestError(f"the region {text!r} is not full, square, x,y,w,h or pct:x,y,w,h")
    if not (w and h and x < width and y < height):
        raise RequestError(
            f"the region {text} has no pixel of the image, which is {width}×{height}"
        )
    return Box(x, y, min(x + w, width), min(y + h, height))


def _size(text: str, region: Box) -> Size:
    found = _SIZE.fullmatch(text)
    if not found or not any(found.groups()[1:]):
        raise RequestError(f"the size {text!r} is not max, w, ,h pct:n w,h or !w,h")
    may_grow = found[1]
    is_max = found[2]
    percent = found[3]
    most_w, most_h, w, h = (None if n is None else int(n) for n in found.groups()[3:])
    width, height = region.width, region.height
    if is_max:
        return largest(width, height)
    if most_w is not None and most_h is not None:
        # A frame larger than the region is a request to enlarge it, as IIIF's validator reads it.
        size = _scaled(width, height, scale := min(most_w / width, most_h / height))
        size = largest(*size) if scale <= 1 else size
    elif w is not None and h is not None:
        size = w, h
    else:
        scale = float(percent) / 100 if percent else (h or 0) / height if w is None else w / width
        size = _scaled(width, height, scale)
    return _allowed(size, region, text, bool(may_grow))


def _allowed(size: Size, region: Box, text: str, may_grow: bool) -> Size:
    if not min(size):
        raise RequestError(f"the size {text} is less than a pixel")
    if size[0] > region.width or size[1] > region.height:
        message = f"the size {text} is larger than the region, and images are never enlarged"
        raise (UpscalingError if may_grow else RequestError)(message)
    if size != largest(*size):
        raise RequestError(f"the size {text} is over {MAX_SIDE} a side or {MAX_AREA} pixels")
    return size


def _scaled(width: float, height: float, scale: float) -> Size:
    """A sliver keeps one pixel, as viewers ask for the last tile of a row by its width alone."""
    least = int(max(width, height) * scale >= 0.5)
    return max(round(width * scale), least), max(round(height * scale), least)


def fitted(size: Size, width: int, height: int) -> Size:
    """A size that is made small enough for a frame."""
    return _scaled(*size, min(width / size[0], height / size[1], 1))


def largest(width: float, height: float) -> Size:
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
