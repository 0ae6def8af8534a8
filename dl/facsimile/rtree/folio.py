"""The top level of the folio R-tree: a folio, and its images."""

from typing import NamedTuple

from dl.facsimile.geometry import Box, box_of, moved


class Folio(NamedTuple):
    """A page of a manuscript. Its coordinates are the pixels of its first image."""

    id: int
    document: int
    position: int
    label: str
    width: int
    height: int

    @property
    def box(self) -> Box:
        return Box(0, 0, self.width, self.height)


class Scan(NamedTuple):
    """One image of a folio."""

    id: str
    """Its IIIF identifier, which changes only with its pixels. Empty if the file is missing."""
    name: str
    caption: str
    file: str = ""
    """The content hash of its file."""
    frame: int = 0
    """Its page within a TIFF file."""
    is_turned: bool = False
    """Whether its EXIF orientation is applied."""
    width: int = 0
    height: int = 0
    covers: Box = Box(0, 0, 0, 0)
    """The part of its folio that it shows."""

    @property
    def size(self) -> tuple[int, int]:
        return self.width, self.height

    def own(self, box: Box) -> Box | None:
        """A box of the folio in this image's whole pixels, cropped at its edges."""
        image = Box(0, 0, *self.size)
        scaled = box_of(moved(box.outline, self.covers, image)).grown(-1e-6).whole
        return scaled.within(image) if scaled.meets(image) else None
