"""Pages drawn for the tests, which know where their lines are."""

import random

import numpy as np
import shapely
from PIL import Image, ImageDraw, ImageFont

WORDS = ["the", "quiet", "scribe", "copies", "a", "page", "of", "old", "history", "by", "lamplight", "and", "rules", "margins", "in", "lead"]  # fmt: skip


class Drawn:
    def __init__(self, width=900, height=700, paper=(226, 212, 180)):
        self.image = Image.new("RGB", (width, height), paper)
        self.pen = ImageDraw.Draw(self.image)
        self.boxes, self.baselines, self.texts = [], [], []
        self._chance = random.Random(1)

    def line(self, x, y, width, size=24, ink=(50, 35, 25)):
        font, text = ImageFont.load_default(size), "gold"
        while font.getlength(longer := f"{text} {self._chance.choice(WORDS)}") < width:
            text = longer
        self.pen.text((x, y), text, ink, font, anchor="ls")
        right = x + font.getlength(text)
        self.boxes.append(shapely.box(x, y - 0.85 * size, right, y + 0.3 * size))
        self.baselines.append(y)
        self.texts.append(text)
        return self

    def column(self, x, y, width, count, pitch=34, **style):
        for row in range(count):
            self.line(x, y + row * pitch, width, **style)
        return self

    def turn(self, degrees):
        centre = self.image.width / 2, self.image.height / 2
        self.image = self.image.rotate(degrees, Image.Resampling.BICUBIC)
        self.boxes = [shapely.affinity.rotate(box, -degrees, centre) for box in self.boxes]
        return self

    def scale(self, factor):
        self.image = self.image.resize([round(side * factor) for side in self.image.size])
        self.boxes = [shapely.affinity.scale(b, factor, factor, origin=(0, 0)) for b in self.boxes]
        return self

    def soil(self, stains=6):
        """Stains with sharp edges, light that fails towards one side, and grain."""
        chance = np.random.default_rng(1)
        y, x = np.indices(self.image.size[::-1])
        light = 1 - 0.35 * x / self.image.width
        for across, down in chance.random((stains, 2)) * self.image.size:
            light *= np.where(np.hypot(x - across, y - down) < 90, 0.7, 1)
        pixels = np.asarray(self.image) * light[..., None] + chance.normal(0, 4, (*x.shape, 1))
        self.image = Image.fromarray(pixels.clip(0, 255).astype(np.uint8))
        return self

    def which(self, found):
        """For each found line, the drawn one that it matches, or None."""
        return [self._match(shapely.Polygon(line.polygon)) for line in found]

    def _match(self, outline):
        overlaps = [(outline & box).area / (outline | box).area for box in self.boxes]
        return int(np.argmax(overlaps)) if max(overlaps, default=0) >= 0.5 else None
