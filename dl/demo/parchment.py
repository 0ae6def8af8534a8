"""A made-up folio for the demo: written on, stained, and photographed in two lights."""

from collections.abc import Callable
from itertools import accumulate

import numpy as np
from PIL import Image, ImageChops, ImageDraw, ImageFilter, ImageOps

from dl.demo import pen
from dl.facsimile.geometry import Box, Outline

SIZE = 1200, 1400
_LEFT = 125
_TOP = 250
_PITCH = 145
_PIXELS_PER_PEN_UNIT = 4.7
_ASCENT = 19.5
_DESCENT = -8.5
_SUPERSAMPLING = 2  # ink is laid at twice the size, for smooth edges
_ULTRAVIOLET_SIZE = 900, 1050


class Parchment:
    """One drawn folio. The same seed always gives the same images."""

    def __init__(self, seed: int) -> None:
        self._random = np.random.default_rng(seed)
        fine = SIZE[0] * _SUPERSAMPLING, SIZE[1] * _SUPERSAMPLING
        self._brown = Image.new("L", fine)
        self._red = Image.new("L", fine)
        self._stain = Image.new("L", SIZE)

    def write(
        self, row: int, text: str, damaged: list[bool]
    ) -> tuple[Callable[[int, int], Outline], Outline]:
        """Write a line, and stain the letters that are `damaged`.

        Returns a function that outlines a range of the letters, and the baseline.
        """
        slope = self._random.uniform(-0.035, 0.005)
        lefts = [0, *accumulate(map(pen.advance, text))]

        def placed(points: Outline, left: float = 0, scale: float = 1) -> Outline:
            across = (
                (_LEFT + (left + x) * _PIXELS_PER_PEN_UNIT, y * _PIXELS_PER_PEN_UNIT)
                for x, y in points
            )
            return tuple(
                (x * scale, (_TOP + row * _PITCH + x * slope - y) * scale) for x, y in across
            )

        def outline_of(start: int, end: int) -> Outline:
            return placed(Box(lefts[start] - 1.2, _DESCENT, lefts[end] - 0.4, _ASCENT).outline)

        for index, letter in enumerate(text):
            draw = ImageDraw.Draw(self._red if letter.isupper() else self._brown)
            if letter != " ":
                for polygon in pen.ink(letter):
                    draw.polygon(
                        placed(polygon, lefts[index], _SUPERSAMPLING),
                        fill=255,
                        outline=255,
                        width=2,
                    )
            if damaged[index]:
                self._add_stain(placed(((pen.advance(letter) / 2, 5),), lefts[index])[0])
        return outline_of, placed(((0, 0), (lefts[-1], 0)))

    def _add_stain(self, middle: tuple[float, float]) -> None:
        x, y = middle
        height = self._random.uniform(45, 75)
        ImageDraw.Draw(self._stain).ellipse((x - 34, y - height, x + 34, y + height), 255)

    def in_daylight(self) -> Image.Image:
        """The folio's image in ordinary light, in which stains have washed out the ink."""
        stain = self._stain.filter(ImageFilter.GaussianBlur(9))
        image = ImageOps.colorize(self._grain(), "#cdb68a", "#f6ecd2")
        image.paste("#a8824c", mask=stain.point(lambda depth: depth * 0.55))
        for ink, colour in ((self._brown, "#3a2412"), (self._red, "#a8281a")):
            washed = ImageChops.multiply(
                ink.reduce(_SUPERSAMPLING), stain.point(lambda d: 240 - d * 0.83)
            )
            image.paste(colour, mask=washed)
        return image

    def in_ultraviolet(self) -> Image.Image:
        """The folio's image under ultraviolet light, in which washed-out ink can be read."""
        image = ImageOps.colorize(self._grain(), "#5560b8", "#b9c8f5")
        image.paste(
            "#12102e", mask=ImageChops.lighter(self._brown, self._red).reduce(_SUPERSAMPLING)
        )
        return image.resize(_ULTRAVIOLET_SIZE, Image.Resampling.LANCZOS)

    def _grain(self) -> Image.Image:
        """Blotches of several sizes, darker towards the edges."""
        total = np.zeros(SIZE[::-1], np.float32)
        for cell, depth in ((220, 22), (45, 10), (3, 6)):
            noise = self._random.normal(0, depth, (SIZE[1] // cell, SIZE[0] // cell))
            total += Image.fromarray(noise.astype(np.float32)).resize(
                SIZE, Image.Resampling.BICUBIC
            )
        across, down = (np.linspace(-1, 1, side) ** 12 for side in SIZE)
        return Image.fromarray(
            (180 + total - 110 * (across + down[:, None])).clip(0, 255).astype("u1")
        )
