"""Finding a document's header, and the metadata fields in it."""

import re
from collections import Counter
from collections.abc import Iterator

from lxml import etree

from dl.language.codes import language_code
from dl.structure.drafting import hints
from dl.structure.drafting.shape import Element, Prefixes, children_of, name_of, text_of

_MAX_TITLE_CHARACTERS = 200


def spine_of(root: Element) -> list[Element]:
    """The root, and each wrapper below it that holds nearly all the text."""
    spine = [root]
    while True:
        sizes = {child: len(text_of(child)) for child in _unique_children(spine[-1]) if len(child)}
        largest = max(sizes, key=sizes.__getitem__, default=None)
        if (
            largest is None
            or sizes[largest] < 0.6 * len(text_of(root))
            or _has_header_name(largest)
        ):
            return spine
        spine.append(largest)


def header_of(spine: list[Element]) -> list[Element]:
    """The children of the spine that hold metadata rather than text."""
    children = (child for holder in spine for child in _unique_children(holder))
    return [
        c for c in children if c not in spine and (_has_header_name(c) or _is_list_of_fields(c))
    ]


def _unique_children(element: Element) -> list[Element]:
    counts = Counter(child.tag for child in element)
    return [child for child in children_of(element) if counts[child.tag] == 1]


def _has_header_name(element: Element) -> bool:
    name = name_of(element)
    is_credit = any(hints.matches(hints.FIELDS[field], name) for field in ("licence", "language"))
    return hints.matches(hints.HEADER, name) or is_credit


def _is_list_of_fields(element: Element) -> bool:
    """Whether it has known field names, or stands first and has short leaves of varied names."""
    leaves = [node for node in element.iterdescendants(etree.Element) if not len(node)]
    names = {name_of(leaf) for leaf in leaves}
    known = sum(any(hints.matches(p, name) for p in hints.FIELDS.values()) for name in names)
    is_first = next(element.itersiblings(etree.Element, preceding=True), None) is None
    is_varied = len(names) >= max(0.7 * len(leaves), 2 if known else 3)
    is_short = all(len(text_of(leaf)) < _MAX_TITLE_CHARACTERS for leaf in leaves)
    return known >= 3 or (is_first and is_varied and (known >= 2 or is_short))


def metadata_of(spine: list[Element], header: list[Element], prefixes: Prefixes) -> dict[str, str]:
    """A path for each field that the document seems to have."""
    fields = list(_fields(spine, header))
    paths: dict[str, str] = {}
    for field, pattern in hints.FIELDS.items():
        # <title> comes before <subtitle>, and <article-title> before <journal-title>.
        best_name = f"({re.escape(name_of(spine[0]).lower())})?{field}"
        ranked = sorted(fields, key=lambda pair: not hints.matches(best_name, _field_name(*pair)))
        for element, key in ranked:
            value = element.get(key, "").strip() if key else text_of(element)
            if hints.matches(pattern, _field_name(element, key)) and _fits(field, value):
                steps = _steps(element, prefixes)
                if key:
                    steps.append(prefixes.attribute(key))
                paths[field] = "/".join(steps)
                break
    if "title" not in paths and (title := _first_line(fields)) is not None:
        paths = {"title": "/".join(_steps(title, prefixes)), **paths}
    return paths


def stated_language(text: Element, prefixes: Prefixes) -> str:
    """The path of the attribute that states the text's language. A header may list several."""
    for element in (text, *text.iterancestors()):
        for key, value in element.attrib.items():
            if hints.matches(hints.FIELDS["language"], str(key)) and language_code(str(value)):
                return "/".join([*_steps(element, prefixes), prefixes.attribute(str(key))])
    return ""


def _fields(spine: list[Element], header: list[Element]) -> Iterator[tuple[Element, str]]:
    """Elements, and attributes of them, the likeliest first."""
    yield from ((node, "") for element in header for node in element.iter(etree.Element))
    for holder in spine:
        leaves = (child for child in children_of(holder)[:12] if child not in spine)
        yield from ((child, "") for child in leaves if len(child) < 4)
        yield from ((holder, str(key)) for key in holder.attrib)
    yield from ((element, str(key)) for element in header for key in element.attrib)


def _field_name(element: Element, attribute: str) -> str:
    return attribute or name_of(element)


def _fits(field: str, value: str) -> bool:
    if field == "language":
        return bool(language_code(value))
    # A field that the sample leaves empty may be filled in other files, unless it is the title.
    return 0 < len(value) <= _MAX_TITLE_CHARACTERS if field == "title" else len(value) < 5000


def _first_line(fields: list[tuple[Element, str]]) -> Element | None:
    for element, key in fields:
        parent = element.getparent()
        if not key and not len(element) and parent is not None:
            is_alone = element in _unique_children(parent)
            return element if is_alone and 0 < len(text_of(element).split()) <= 15 else None
    return None


def _steps(element: Element, prefixes: Prefixes) -> list[str]:
    """The steps of the path from the root down to an element."""
    below_root = [element, *element.iterancestors()][:-1]
    return [prefixes.element(node) for node in reversed(below_root)]


def patterns_of(header: list[Element], prefixes: Prefixes) -> list[str]:
    """A pattern "parent/name" for each header element, as <info> may stand in chapters too."""
    patterns = []
    for element in header:
        parent = element.getparent()
        assert parent is not None
        patterns.append(f"{prefixes.element(parent)}/{prefixes.element(element)}")
    return patterns
