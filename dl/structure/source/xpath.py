"""XPath as librarians and declarations write it: bare names are in the document's namespace."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

from lxml import etree

from dl.structure.source.prefix_definitions import expand_pointers

XML = "{http://www.w3.org/XML/1998/namespace}"
_NAME = r"[^\W\d][\w.-]*"
_TOKEN = re.compile(rf"""\s+|"[^"]*"|'[^']*'|\d+\.?\d*|{_NAME}(?::(?:{_NAME}|\*))?|::|//|.""", re.S)
_EQUALITY = r"@(\w+) = '([^']*)'"
_BEFORE_OPERAND = {"", "@", "::", "(", "[", ",", "/", "//", "|", "+", "-", "=", "<", ">", "!", "$"}
_KNOWN_PREFIXES = (("xlink", "http://www.w3.org/1999/xlink"),)
_MAX_NODES_IN_VARIABLE = 1000
"""Handing libxml2 a list saves its walk of the tree, but takes the square of its length."""
Prefixes = tuple[tuple[str, str], ...]
"""Pairs of prefix and namespace."""


def tokens(expression: str) -> list[str]:
    """Split an XPath into its tokens, white space included."""
    return _TOKEN.findall(expression)


def split_outside_brackets(expression: str, separators: tuple[str, ...]) -> list[str]:
    """Split at separators outside brackets, keeping them: "a[b/c]/d" gives "a[b/c]" and "/d"."""
    pieces = [""]
    depth = 0
    for token in tokens(expression):
        if token in ("(", "["):
            depth += 1
        elif token in (")", "]"):
            depth -= 1
        if depth == 0 and token in separators:
            pieces.append("")
        pieces[-1] += token
    return [piece for piece in pieces if piece.strip()]


def _element_names(parts: list[str]) -> Iterator[int]:
    """Which tokens are element name tests, by the lexical rules of XPath 1.0, section 3.7."""
    nonblank = [i for i, token in enumerate(parts) if not token.isspace()]
    words = ["", "", *(parts[i] for i in nonblank), ""]
    expects_operand = True
    for position, index in enumerate(nonblank, start=2):
        token = words[position]
        previous = words[position - 1]
        is_name = re.match(_NAME, token) is not None
        if (is_name or token == "*") and not expects_operand:
            expects_operand = True  # and, or, div, mod, *
            continue
        on_attributes = previous in ("@", "$") or (previous, words[position - 2]) == (
            "::",
            "attribute",
        )
        if is_name and words[position + 1] not in ("(", "::") and not on_attributes:
            yield index
        expects_operand = token in _BEFORE_OPERAND


@lru_cache(maxsize=4096)
def compile_xpath(
    expression: str, namespace: str, prefixes: Prefixes = (), trusted: bool = False
) -> etree.XPath:
    """Compile an XPath in which bare names, and those with an unknown prefix, are in `namespace`.

    Only a trusted expression, which is a mapping's, may run regular expressions.
    """
    known = dict(_KNOWN_PREFIXES + prefixes)
    parts = tokens(expression)
    for index in list(_element_names(parts)):
        prefix, _, name = parts[index].rpartition(":")
        if prefix not in known:
            parts[index] = f"own:{name}" if namespace else name
    if namespace:
        known["own"] = namespace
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


def _expand_prefixes(_context: object, value: Any, definitions: Any) -> str:
    nodes = definitions if isinstance(definitions, list) else []
    return expand_pointers(string_of(value), list(filter(etree.iselement, nodes)))


EXTRA_FUNCTIONS: dict[str, Callable[..., str]] = {
    "lower-case": _lower_case,
    "replace": _replace,
    "expand-prefixes": _expand_prefixes,
}


@lru_cache(maxsize=4096)
def _attribute(expression: str) -> str:
    """lxml's name for the attribute if an expression is just one, as "@n" is; otherwise empty."""
    match = re.fullmatch(r"@(xml:)?(\w+)", expression)
    if not match:
        return ""
    return XML + match[2] if match[1] else match[2]


class _Branch(NamedTuple):
    """One alternative of a pattern."""

    names: tuple[str, ...]
    """The element names in its steps. A tree that lacks one of them has no match."""
    path: str
    """Empty where it is only a name."""
    from_first: str
    """The same from the variable $first, which holds the elements of the first name."""
    wanted: tuple[tuple[str, str], ...] = ()
    """Attributes and values, if the first predicate only asks for one of them."""


def _branch(pattern: str) -> _Branch:
    steps = split_outside_brackets(pattern, ("/", "//"))
    name_tests = [re.match(rf"/*({_NAME})\s*(\[|$)", step) for step in steps]
    names = tuple(match[1] for match in name_tests if match)
    if names == (pattern,):
        return _Branch(names, "", "")
    if pattern.startswith(("/", "(")):
        return _Branch(names, pattern, "")
    from_first = f"$first{pattern[len(names[0]) :]}" if name_tests[0] else ""
    return _Branch(names, f"/descendant::{pattern}", from_first, _wanted_values(from_first))


def _wanted_values(from_first: str) -> tuple[tuple[str, str], ...]:
    """The pairs in a first predicate such as `[@type = 'act' or @type = 'scene']`; else none."""
    predicate = re.match(rf"\$first\[{_EQUALITY}(?: or {_EQUALITY})*\]", from_first)
    return tuple(re.findall(_EQUALITY, predicate.group())) if predicate else ()


@lru_cache(maxsize=4096)
def _branches(pattern: str) -> tuple[_Branch, ...]:
    if pattern.isidentifier():  # a fast path: a mapping lists hundreds of plain names
        return (_Branch((pattern,), "", ""),)
    pieces = split_outside_brackets(pattern, ("|",))
    return tuple(_branch(piece.removeprefix("|").strip()) for piece in pieces)


def is_bare(pattern: str) -> bool:
    """Whether a pattern is only element names."""
    return not any(branch.path for branch in _branches(pattern))


def needed_names(pattern: str) -> set[str]:
    """The element names of which a match must have one. The empty name stands for any."""
    return {branch.names[-1] if branch.names else "" for branch in _branches(pattern)}


class Tree:
    """A document or a fragment, on which a mapping's patterns and expressions are evaluated."""

    def __init__(self, root: etree._Element, prefixes: Prefixes = ()) -> None:
        self.root = root
        self.namespace = etree.QName(root).namespace or ""
        self._prefixes = prefixes
        self._by_value: dict[tuple[str, str], dict[str | None, list[int]]] = {}

    @cached_property
    def by_name(self) -> dict[str, list[etree._Element]]:
        """The elements in the root's namespace, by local name."""
        by_tag: dict[Any, list[etree._Element]] = defaultdict(list)
        for element in self.root.iter(f"{{{self.namespace}}}*"):
            by_tag[element.tag].append(element)
        return {tag.rpartition("}")[2]: elements for tag, elements in by_tag.items()}

    def select(self, pattern: str) -> list[etree._Element]:
        """The elements that match a pattern anywhere; in document order within each alternative."""
        matches: list[etree._Element] = []
        for names, path, from_first, wanted in _branches(pattern):
            if not all(map(self.by_name.__contains__, names)):
                continue
            if not path:
                matches += self.by_name[names[0]]
                continue
            first = self.by_name[names[0]] if from_first else []
            if wanted:
                first = self._having(names[0], wanted)
            if not from_first or len(first) > _MAX_NODES_IN_VARIABLE:
                matches += self.elements(path, self.root)
            elif first:
                matches += self.elements(from_first, self.root, first=first)
        return matches

    def _having(self, name: str, wanted: tuple[tuple[str, str], ...]) -> list[etree._Element]:
        """The elements of a name that have one of some attribute values, in document order.

        This is a fast path: many patterns test one attribute, which is read only once.
        """
        elements = self.by_name[name]
        indexes: set[int] = set()
        for attribute, value in wanted:
            if (name, attribute) not in self._by_value:
                by_value = self._by_value[name, attribute] = defaultdict(list)
                for index, element in enumerate(elements):
                    by_value[element.get(attribute)].append(index)
            indexes.update(self._by_value[name, attribute].get(value, ()))
        return [elements[index] for index in sorted(indexes)]

    def evaluate(self, expression: str, context: etree._Element, **variables: Any) -> Any:
        return compile_xpath(expression, self.namespace, self._prefixes, True)(context, **variables)

    def elements(
        self, expression: str, context: etree._Element, **variables: Any
    ) -> list[etree._Element]:
        """The elements that an expression selects, without comments or other nodes."""
        result = self.evaluate(expression, context, **variables)
        nodes = result if isinstance(result, list) else []
        return [node for node in nodes if etree.iselement(node) and isinstance(node.tag, str)]

    def string(self, expression: str, context: etree._Element) -> str:
        """The value of an expression as text, with white space normalised."""
        if attribute := _attribute(expression):  # a fast path for most labels: ten times as fast
            value = context.get(attribute, "")
            return value if value.isalnum() else " ".join(value.split())
        return string_of(self.evaluate(expression, context))

    def first_string(self, expressions: tuple[str, ...], context: etree._Element) -> str:
        """The first value of these expressions that is not empty."""
        for expression in expressions:
            if value := self.string(expression, context):
                return value
        return ""
