"""Writes the METS file that lists an export's pages in order, with its record in MODS."""

import mimetypes
from collections.abc import Sequence
from typing import NamedTuple
from urllib.parse import quote

from lxml import etree

from dl.facsimile.formats.tei import child
from dl.facsimile.writers.record import Record

_METS = "http://www.loc.gov/METS/"
_MODS = "http://www.loc.gov/mods/v3"
_XLINK = "http://www.w3.org/1999/xlink"
_RECORD_ID = "record"


class MetsFile(NamedTuple):
    """A file of an export."""

    group: str
    """Its file group, such as "images"."""
    path: str
    """Relative to the METS file."""
    media_type: str = ""
    """Empty if its extension tells."""


class MetsPage(NamedTuple):
    """A folio's label and its files."""

    label: str
    files: list[MetsFile]


def write_mets(pages: Sequence[MetsPage], record: Record, language: str) -> etree._Element:
    """A METS document with a physical structure map of the pages."""
    root = etree.Element(f"{{{_METS}}}mets", nsmap={"mets": _METS, "mods": _MODS, "xlink": _XLINK})
    wrapper = child(child(root, "dmdSec", ID=_RECORD_ID), "mdWrap", MDTYPE="MODS")
    _write_mods(child(wrapper, "xmlData"), record, language)
    file_ids = _write_files(root, [file for page in pages for file in page.files])
    structure = child(root, "structMap", TYPE="PHYSICAL")
    book = child(structure, "div", TYPE="physSequence", DMDID=_RECORD_ID)
    for number, page in enumerate(pages, 1):
        division = child(
            book, "div", ID=f"p{number}", TYPE="page", ORDER=str(number), ORDERLABEL=page.label
        )
        for file in page.files:
            child(division, "fptr", FILEID=file_ids[file])
    return root


def _write_mods(parent: etree._Element, record: Record, language: str) -> None:
    mods = etree.SubElement(parent, f"{{{_MODS}}}mods")
    for title in record.values("title"):
        child(child(mods, "titleInfo"), "title").text = title
    for role in ("author", "editor", "translator"):
        for person in record.values(role):
            name = child(mods, "name")
            child(name, "namePart").text = person
            child(child(name, "role"), "roleTerm", type="text").text = role
    if language:
        child(child(mods, "language"), "languageTerm", type="code").text = language
    for publisher in record.values("publisher"):
        child(child(mods, "originInfo"), "publisher").text = publisher
    for licence in record.values("licence"):
        child(mods, "accessCondition", type="use and reproduction").text = licence


def _write_files(root: etree._Element, files: list[MetsFile]) -> dict[MetsFile, str]:
    """Write the file section, and return each file's id."""
    ids = {file: f"f{number}" for number, file in enumerate(dict.fromkeys(files), 1)}
    section = child(root, "fileSec")
    groups = {
        name: child(section, "fileGrp", USE=name)
        for name in dict.fromkeys(file.group for file in files)
    }
    for file, file_id in ids.items():
        media_type = file.media_type or mimetypes.guess_type(file.path)[0] or ""
        element = child(groups[file.group], "file", ID=file_id, MIMETYPE=media_type)
        location = child(element, "FLocat", LOCTYPE="OTHER", OTHERLOCTYPE="FILE")
        location.set(f"{{{_XLINK}}}href", quote(file.path))
    return ids
