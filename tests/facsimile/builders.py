"""Small page files and images. A line is its text and its outline."""

from io import BytesIO
from xml.sax.saxutils import escape, quoteattr

from PIL import Image, ImageDraw

SIZE = (800, 600)


def rectangle(left, top, right, bottom):
    return [(left, top), (right, top), (right, bottom), (left, bottom)]


LINES = [
    ("in principio erat", rectangle(100, 100, 700, 160)),
    ("uerbum et uerbum", rectangle(100, 200, 700, 260)),
]


def spelled(points, joint=",", scale=1):
    return " ".join(f"{x * scale:g}{joint}{y * scale:g}" for x, y in points)


def image(size=SIZE, format="PNG", mode="RGB", **options):
    """White, with a red patch over the middle of the second line."""
    picture = Image.new("RGB", size, "white")
    width, height = size
    patch = (width * 3 // 8, height // 3, width * 5 // 8, height * 13 // 30)
    ImageDraw.Draw(picture).rectangle(patch, "red")
    picture.convert(mode).save(output := BytesIO(), format, **options)
    return output.getvalue()


def alto(lines=LINES, name="1r.png", unit="pixel", scale=1, joint=" ", sized=True, body=None):
    body = body or "<TextBlock>{}</TextBlock>".format(
        "".join(
            f'<TextLine><Shape><Polygon POINTS="{spelled(points, joint, scale)}"/></Shape>'
            f"<String CONTENT={quoteattr(text)}/></TextLine>"
            for text, points in lines
        )
    )
    size = f'WIDTH="{SIZE[0] * scale:g}" HEIGHT="{SIZE[1] * scale:g}"' * sized
    return f"""<alto xmlns="http://www.loc.gov/standards/alto/ns-v4#"><Description>
      <MeasurementUnit>{unit}</MeasurementUnit>
      <sourceImageInformation><fileName>{escape(name)}</fileName></sourceImageInformation>
      </Description><Layout><Page {size}><PrintSpace>{body}</PrintSpace></Page></Layout></alto>"""


def text_line(text, points, more="", joint=",", attributes=""):
    equivalent = f"<TextEquiv><Unicode>{escape(text)}</Unicode></TextEquiv>" * bool(text)
    coords = f'<Coords points="{spelled(points, joint)}"/>'
    return f"<TextLine {attributes}>{coords}{more}{equivalent}</TextLine>"


def page_xml(lines=LINES, name="1r.png", joint=",", body=None):
    own = "".join(text_line(text, points, joint=joint) for text, points in lines)
    return f"""<PcGts xmlns="http://schema.primaresearch.org/PAGE/gts/pagecontent/2019-07-15">
      <Page imageFilename="{name}" imageWidth="{SIZE[0]}" imageHeight="{SIZE[1]}">
      {body or f'<TextRegion id="r">{own}</TextRegion>'}</Page></PcGts>"""


def hocr(*pages, name="1r.png"):
    def line(text, points):
        box = spelled([points[0], points[2]], " ")
        return f"<span class='ocr_line' title='bbox {box}'>{escape(text)}</span><br>"

    body = "".join(
        f"""<div class=ocr_page title='image "{name}"; bbox 0 0 {SIZE[0]} {SIZE[1]}'>"""
        f"{''.join(line(*each) for each in lines)}</div>"
        for lines in pages or [LINES]
    )
    return (
        f"<!DOCTYPE html><html><head><meta charset=utf-8><title/></head><body>{body}</body></html>"
    )


def zones(lines=LINES, prefix="z"):
    return "".join(
        f'<zone xml:id="{prefix}{number}" points="{spelled(points)}"/>'
        for number, (_, points) in enumerate(lines, 1)
    )


def surface(content=None, name="1r"):
    return (
        f'<surface xml:id="s{name}" ulx="0" uly="0" lrx="{SIZE[0]}" lry="{SIZE[1]}">'
        f'<graphic url="{name}.png"/>{zones() if content is None else content}</surface>'
    )


def tei(body, facsimile=None, source=""):
    facsimile = surface() if facsimile is None else facsimile
    text = f"<text><body>{body}</body></text>" if body is not None else ""
    return f"""<TEI xmlns="http://www.tei-c.org/ns/1.0"><teiHeader><fileDesc><titleStmt>
      <title>Codex</title></titleStmt></fileDesc></teiHeader>
      {f"<facsimile>{facsimile}</facsimile>" * bool(facsimile)}{source}{text}</TEI>"""
