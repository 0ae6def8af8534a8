"""The title and credits that an export carries, and how they go into its XML."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from lxml import etree

from dl.facsimile.formats.tei import child, xml_safe


class Record(NamedTuple):
    """What the catalogue says of a version."""

    fields: Mapping[str, Sequence[str]]
    """The values of "title", "editor", "licence" and so on."""
    set_by_librarian: frozenset[str] = frozenset()
    """The fields whose values take the place of the document's own."""

    def values(self, name: str) -> list[str]:
        return [xml_safe(value) for value in self.fields.get(name, ())]

    def as_text(self) -> str:
        """A line for each field, such as "Licence: CC BY 4.0"."""
        lines = (f"{name.capitalize()}: {'; '.join(self.values(name))}" for name in self.fields)
        return "\n".join(lines)


def add_comment(root: etree._Element, record: Record) -> None:
    """Put a record in a comment, for a format that has no place for one."""
    text = re.sub("-(?=-)", "- ", record.as_text())
    comment = etree.Comment(f"\n{text}\n")
    root.insert(0, comment)


def add_to_header(root: etree._Element, record: Record) -> None:
    """Put a record into a TEI header.

    A field that the header states stays as it is, with its markup, unless the librarian set it.
    """
    description = root.find("{*}teiHeader/{*}fileDesc")
    titles = None if description is None else description.find("{*}titleStmt")
    if description is None or titles is None:
        add_comment(root, record)
        return
    for name in ("title", "author", "editor", "translator"):
        stated = [element for element in titles if _field_of(element) == name]
        if _is_due(record, name, stated):
            _replace_names(titles, stated, name, record.values(name))
    stated = description.findall("{*}publicationStmt/{*}availability")
    if _is_due(record, "licence", stated):
        _remove(stated)
        availability = _new_availability(description, titles, record)
        for licence in record.values("licence"):
            child(availability, "licence").text = licence


def _field_of(element: etree._Element) -> str:
    if not isinstance(element.tag, str):
        return ""
    name = etree.QName(element).localname
    is_translator = name == "editor" and element.get("role", "").startswith("transl")
    return "translator" if is_translator else name


def _is_due(record: Record, name: str, stated: list[etree._Element]) -> bool:
    return bool(record.values(name)) and (name in record.set_by_librarian or not stated)


def _remove(elements: list[etree._Element]) -> None:
    for element in elements:
        if (parent := element.getparent()) is not None:
            parent.remove(element)


def _replace_names(
    titles: etree._Element, stated: list[etree._Element], name: str, values: list[str]
) -> None:
    if name == "title":
        _remove(stated[:1])  # subtitles and the title of a series stay
        titles.insert(0, child(titles, "title"))
        titles[0].text = values[0]
        return
    _remove(stated)
    for value in values:
        if name == "translator":
            child(titles, "editor", role=name).text = value
        else:
            child(titles, name).text = value


def _new_availability(
    description: etree._Element, titles: etree._Element, record: Record
) -> etree._Element:
    """Append an `availability`, which TEI allows only after a publisher, and not beside prose."""
    statement = description.find("{*}publicationStmt")
    if statement is None:
        statement = child(description, "publicationStmt")
        titles.addnext(statement)
    prose = statement.findall("{*}p")
    if len(prose) == len(statement):
        child(statement, "publisher").text = "; ".join(record.values("publisher"))
    availability = child(statement, "availability")
    _remove(prose)
    availability.extend(paragraph for paragraph in prose if paragraph.text or len(paragraph))
    return availability
