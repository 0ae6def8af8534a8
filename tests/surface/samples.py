"""Files that give each list in the answers at least one item."""

from io import BytesIO

from PIL import Image, ImageDraw, ImageFont

from tests.documents import tei

BROKEN = "<unclosed>"
LOGBOOK = '<logbook><title>River Log</title><day no="1">Fog</day></logbook>'
# Its repeated line number is warned of, and its citation does not resolve.
FLAWED = tei(
    '<l n="1">amo amas</l><l n="1">amat <bibl n="Nowhere 9.9">Nowhere 9.9</bibl></l>',
    "Flawed",
    lang="la",
)


def scan():
    """A PNG with lines of writing that the line finder can find."""
    picture = Image.new("L", (600, 400), "white")
    for row in range(6):
        text = "in principio erat uerbum et uerbum"
        ImageDraw.Draw(picture).text((50, 50 + 48 * row), text, font=ImageFont.load_default(30))
    picture.save(output := BytesIO(), "PNG")
    return output.getvalue()
