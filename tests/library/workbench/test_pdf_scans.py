from io import BytesIO

import pytest
from PIL import Image
from pypdf import PdfReader, PdfWriter

from dl.facsimile.images.pdf_scans import extract_scans
from dl.library.context import LibraryContext
from dl.library.workbench.scans import append_scans, start_edition
from dl.model.errors import DocumentError
from tests.library.workbench.editions import Editor


def pdf_of(mode="RGB", size=(403, 301), dpi=150):
    """A page that is black in its top left corner."""
    scan = Image.new(mode, size, "white" if mode == "1" else "wheat")
    scan.paste("black", (0, 0, 100, 100))
    file = BytesIO()
    scan.save(file, "PDF", resolution=dpi)
    return file


@pytest.fixture
def pdf(tmp_path):
    """A JPEG, a finer black-and-white scan, a turned JPEG, and a blank page of two inches."""
    writer = PdfWriter()
    for page in (pdf_of(), pdf_of("1", (1201, 905), 600), pdf_of()):
        writer.append(page)
    writer.pages[2].rotate(90)
    writer.add_blank_page(144, 144)
    writer.write(tmp_path / "ms.pdf")
    return tmp_path / "ms.pdf"


def test_each_page_keeps_its_resolution_and_a_jpeg_its_bytes(pdf, tmp_path):
    files = extract_scans(pdf, tmp_path, 10, 2**20)
    assert [file.name for file in files] == ["ms-1.jpg", "ms-2.png", "ms-3.jpg", "ms-4.png"]
    images = [Image.open(BytesIO(file.read_bytes())).convert("L") for file in files]
    assert [image.size for image in images] == [(403, 301), (1201, 905), (301, 403), (600, 600)]
    assert files[0].read_bytes() in pdf.read_bytes()
    assert images[1].histogram()[0] == 100 * 100
    assert images[2].getpixel((290, 10)) < 20 < images[2].getpixel((10, 10))


def test_what_is_refused(pdf, tmp_path):
    with pytest.raises(DocumentError, match=r"ms\.pdf has 4 pages, and 3 can be taken"):
        extract_scans(pdf, tmp_path, 3, 2**20)
    with pytest.raises(DocumentError, match="divide it"):
        extract_scans(pdf, tmp_path, 10, 100)
    locked = PdfWriter(clone_from=PdfReader(pdf))
    locked.add_blank_page(14_400, 14_400)
    locked.write(pdf)
    with pytest.raises(DocumentError, match=r"page 5 of ms\.pdf has over 300 megapixels"):
        extract_scans(pdf, tmp_path, 10, 2**20)
    locked.encrypt("secret")
    locked.write(pdf)
    with pytest.raises(DocumentError, match="needs a password"):
        extract_scans(pdf, tmp_path, 10, 2**20)
    pdf.write_text("words")
    with pytest.raises(DocumentError, match=r"ms\.pdf cannot be read: it is damaged"):
        extract_scans(pdf, tmp_path, 10, 2**20)


def test_an_edition_starts_from_a_pdf_and_takes_another(pdf, write, tmp_path):
    library = LibraryContext(tmp_path / "library")
    start_edition(library, "Codex", "la", [pdf])
    append_scans(library, "codex", [write("more.PDF", pdf_of().getvalue())])
    view = Editor(tmp_path / "library").view("2")
    assert view["folios"] == ["1", "2", "3", "4", "more_1"]
    assert (view["width"], view["height"]) == (1201, 905)
