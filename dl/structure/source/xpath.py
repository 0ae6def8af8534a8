"""XPath as librarians and declarations write it: bare names are in the document's namespace."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

from lxml import etree

XML = "{http://www.w3.org/XML/1998/namespace}"
_NAME = r"[^\W\d][\w.-]*"
_TOKEN = re.compile(rf"""\s+|"[^"]*"|'[^']*'|\d+\.?\d*|{_NAME}(?::(?:{_NAME}|\*))?|::|//|.""", re.S)
_BEFORE_OPERAND = {"", "@", "::", "(", "[", ",", "/", "//", "|", "+", "-", "=", "<", ">", "!", "$"}
_KNOWN_PREFIXES = (("xlink", "http://www.w3.org/1999/xlink"),)
_FEW = 1000
"""Handing libxml2 a list saves its walk of the tree, but takes the square of its length."""
Prefixes = tuple[tuple[str, str], ...]


def tokens(expression: str) -> list[str]:
    return _TOKEN.findall(expression)


def split_outside_brackets(expression: str, separators: tuple[str, ...]) -> list[str]:
    """Cut at each separator that no bracket holds. A piece begins with its separator."""
    pieces = [""]
    depth = 0
    for token in tokens(expression):
        depth += (token in ("(", "[")) - (token in (")", "]"))
        if depth == 0 and token in separators:
            pieces.append("")
        pieces[-1] += token
    return [piece for piece in pieces if piece.strip()]


def _element_names(parts: list[str]) -> Iterator[int]:
    """Which tokens are element name tests, by the lexical rules of XPath 1.0, section 3.7."""
    solid = [i for i, token in enumerate(parts) if not token.isspace()]
    words = ["", "", *(parts[i] for i in solid), ""]
    operand_due = True
    for at, index in enumerate(solid, start=2):
        token = words[at]
        previous = words[at - 1]
        is_name = re.match(_NAME, token) is not None
        if (is_name or token == "*") and not operand_due:
            operand_due = True  # and, or, div, mod, *
            continue
        on_attributes = previous in ("@", "$") or (previous, words[at - 2]) == ("::", "attribute")
        if is_name and words[at + 1] not in ("(", "::") and not on_attributes:
            yield index
        operand_due = token in _BEFORE_OPERAND


@lru_cache(maxsize=4096)
def compile_xpath(
    expression: str, namespace: str, prefixes: Prefixes = (), trusted: bool = False
) -> etree.XPath:
    """Bare element names, and those with an undeclared prefix, take `namespace`.

    Only a trusted expression, a mapping's, may run regular expressions.
    """
    known = dict(_KNOWN_PREFIXES + prefixes)
    parts = tokens(expression)
    for index in list(_element_names(parts)):
        prefix, _, name = parts[index].rpartition(":")
        if prefix not in known:
            parts[index] = f"own:{name}" if namespace else name
    known |= {"own": namespace} if namespace else {}
    functions = {(None, name): function for name, function in EXTRA_FUNCTIONS.items() if trusted}
    return etree.XPath(
        "".join(parts), namespaces=known, extensions=functions, regexp=False, smart_strings=False
    )


def string_of(value: Any) -> str:
    """XPath's string() of a result, with white space normalised."""
    if isinstance(value, list):
        value = value[0] if value else ""
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if etree.iselement(value):
        value = "".join(value.itertext())
    return " ".join(str(value).split())


def _lower_case(_context: object, value: Any) -> str:
    return string_of(value).lower()


def _replace(_context: object, value: Any, pattern: Any, replacement: Any) -> str:
    try:
        return re.sub(str(pattern), str(replacement), string_of(value))
    except (re.error, IndexError) as error:
        raise etree.XPathEvalError(f"replace(): bad pattern {pattern!r}: {error}") from None


EXTRA_FUNCTIONS: dict[str, Callable[..., str]] = {"lower-case": _lower_case, "replace": _replace}


@lru_cache(maxsize=4096)
def _attribute(expression: str) -> str:
    """lxml's name for the attribute, where an expression is nothing else."""
    found = re.fullmatch(r"@(xml:)?(\w+)", expression)
    return (XML if found[1] else "") + found[2] if found else ""


class _Branch(NamedTuple):
    """One alternative of a pattern."""

    names: tuple[str, ...]
    """Of the elements that its steps need."""
    path: str
    """Empty where it is only a name."""
    from_first: str
    """The same from the variable $first, which holds the elements of the first name."""


def _branch(pattern: str) -> _Branch:
    steps = split_outside_brackets(pattern, ("/", "//"))
    plain = [re.match(rf"/*({_NAME})\s*(\[|$)", step) for step in steps]
    names = tuple(found[1] for found in plain if found)
    if names == (pattern,):
        return _Branch(names, "", "")
    if pattern.startswith(("/", "(")):
        return _Branch(names, pattern, "")
    from_first = f"$first{pattern[len(names[0]) :]}" if plain[0] else ""
    return _Branch(names, f"/descendant::{pattern}", from_first)


@lru_cache(maxsize=4096)
def _branches(pattern: str) -> tuple[_Branch, ...]:
    pieces = split_outside_brackets(pattern, ("|",))
    return tuple(_branch(piece.removeprefix("|").strip()) for piece in pieces)


def is_bare(pattern: str) -> bool:
    """Whether a pattern is only element names."""
    return not any(branch.path for branch in _branches(pattern))


def needed_names(pattern: str) -> set[str]:
    """A tree without any of these has no match. "" stands for any name."""
    return {branch.names[-1] if branch.names else "" for branch in _branches(pattern)}


class Tree:
    """A document or a fragment, to be asked with patterns and expressions."""

    def __init__(self, root: etree._Element, prefixes: Prefixes = ()) -> None:
        self.root = root
        self.namespace = etree.QName(root).namespace or ""
        self._prefixes = prefixes

    @cached_property
    def by_name(self) -> dict[str, list[etree._Element]]:
        """The elements of the root's namespace."""
        by_tag: dict[Any, list[etree._Element]] = defaultdict(list)
        for element in self.root.iter(f"{{{self.namespace}}}*"):
            by_tag[element.tag].append(element)
        return {tag.rpartition("}")[2]: elements for tag, elements in by_tag.items()}

    def select(self, pattern: str) -> list[etree._Element]:
        """The elements that match a pattern anywhere; in document order within each alternative."""
        found: list[etree._Element] = []
        for names, path, from_first in _branches(pattern):
            if not all(map(self.by_name.__contains__, names)):
                continue
            if not path:
                found += self.by_name[names[0]]
            elif from_first and len(first := self.by_name[names[0]]) <= _FEW:
                found += self.elements(from_first, self.root, first=first)
            else:
                found += self.elements(path, self.root)
        return found

    def evaluate(self, expression: str, at: etree._Element, **variables: Any) -> Any:
        return compile_xpath(expression, self.namespace, self._prefixes, True)(at, **variables)

    def elements(
        self, expression: str, at: etree._Element, **variables: Any
    ) -> list[etree._Element]:
        found = self.evaluate(expression, at, **variables)
        nodes = found if isinstance(found, list) else []
        return [node for node in nodes if etree.iselement(node) and isinstance(node.tag, str)]

    def string(self, expression: str, at: etree._Element) -> str:
        if attribute := _attribute(expression):  # most labels; ten times as fast
            value = at.get(attribute, "")
            return value if value.isalnum() else " ".join(value.split())
        return string_of(self.evaluate(expression, at))

    def first_string(self, expressions: tuple[str, ...], at: etree._Element) -> str:
        for expression in expressions:
            if value := self.string(expression, at):
                return value
        return ""
