"""A passage's hierarchies in the textual forms, and its elements as JSON."""

from typing import Any, cast

from dl.library.context import LibraryContext
from dl.library.lookup.hierarchies import FoundElement, markup_of
from dl.library.lookup.passage import PassageContent, selections_of
from dl.markup import Element, Standoff, write, write_distributed
from dl.markup.writing import Form
from dl.model.errors import RequestError

FORMS = ("master", "milestones", "pseudo", "distributed")
_MAX_TEXT_CHARACTERS = 500


def chosen_markup(library: LibraryContext, passage: PassageContent, hierarchies: str) -> Standoff:
    """A passage's markup in the hierarchies listed, as in "verse,damage", or else in all."""
    stretches = [stretch for selection in selections_of(passage) for stretch in selection.stretches]
    if len(stretches) > 1:
        raise RequestError(
            f"{passage.citation} is several stretches; ask for the hierarchies of one"
        )
    document = markup_of(library, stretches[0])
    names = dict.fromkeys(name.strip() for name in hierarchies.split(",") if name.strip())
    return document.select(*names) if names else document


def markup_in_form(document: Standoff, form: str) -> str | dict[str, str]:
    """A document in one of FORMS: one text, or for "distributed" one for each hierarchy."""
    if form not in FORMS:
        raise RequestError(f"the form {form!r} is not one of {', '.join(FORMS)}")
    if form == "distributed":
        return write_distributed(document)
    return write(document, cast(Form, form))


def element_json(found: FoundElement) -> dict[str, Any]:
    element = found.element
    return {
        "name": element.name,
        "hierarchy": element.hierarchy,
        "start": element.start,
        "end": element.end,
        "attributes": source_attributes(element),
        "text": found.text[:_MAX_TEXT_CHARACTERS],
    }


def source_attributes(element: Element) -> dict[str, str]:
    """An element's attributes, without the one that marks it as cut at a passage's edge."""
    return {name: value for name, value in element.attributes if not name.endswith(":cut")}
