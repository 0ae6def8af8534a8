"""A passage's hierarchies in the textual forms, and its elements as JSON."""

from typing import Any, cast

from dl.library.context import LibraryContext
from dl.library.lookup.hierarchies import FoundElement, markup_of
from dl.library.lookup.passage import Passage, selections_of
from dl.markup import Standoff, write, write_distributed
from dl.markup.writing import Form
from dl.model.errors import RequestError

FORMS = ("master", "milestones", "pseudo", "distributed")
_LONGEST_TEXT = 500


def chosen_markup(library: LibraryContext, passage: Passage, hierarchies: str) -> Standoff:
    """`hierarchies` is a list such as "verse,damage"; an empty one means all."""
    stretches = [stretch for each in selections_of(passage) for stretch in each.stretches]
    if len(stretches) > 1:
        raise RequestError(
            f"{passage.citation} is several stretches; ask for the hierarchies of one"
        )
    document = markup_of(library, stretches[0])
    names = list(dict.fromkeys(filter(None, map(str.strip, hierarchies.split(",")))))
    return document.select(*names) if names else document


def written(document: Standoff, form: str) -> str | dict[str, str]:
    if form not in FORMS:
        raise RequestError(f"the form {form!r} is not one of {', '.join(FORMS)}")
    return (
        write_distributed(document) if form == "distributed" else write(document, cast(Form, form))
    )


def element_json(found: FoundElement) -> dict[str, Any]:
    element = found.element
    return {
        "name": element.name,
        "hierarchy": element.hierarchy,
        "start": element.start,
        "end": element.end,
        "attributes": {
            name: value for name, value in element.attributes if not name.endswith(":cut")
        },
        "text": found.text[:_LONGEST_TEXT],
    }
