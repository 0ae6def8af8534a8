"""Sorting a document's elements into kinds, and measuring each kind."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

from lxml import etree

from dl.structure.drafting import hints

Element = etree._Element
_XML = "http://www.w3.org/XML/1998/namespace"
_CLASS_VALUE = re.compile(r"[^\W\d_][\w -]{0,30}")
_SAMPLE_ELEMENTS = 400
_MAX_CLASSES = 40
_LONGEST_NAME_CHARACTERS = 40


def text_of(element: Element) -> str:
    """An element's text, with white space normalised."""
    return " ".join("".join(element.itertext()).split())


def children_of(element: Element) -> list[Element]:
    return list(element.iterchildren(etree.Element))


def name_of(element: Element) -> str:
    """An element's name without its namespace."""
    return str(element.tag).rpartition("}")[2]


@dataclass(eq=False)
class Kind:
    """The elements of one name, or those of them that an attribute sets apart."""

    pattern: str
    word: str
    """Its name, or that attribute's value."""
    elements: list[Element]
    role: str = ""

    @cached_property
    def sample(self) -> list[Element]:
        return self.elements[:: len(self.elements) // _SAMPLE_ELEMENTS + 1]

    @cached_property
    def texts(self) -> list[str]:
        return list(map(text_of, self.sample))

    @cached_property
    def words(self) -> float:
        """The average number of words in an element."""
        return sum(len(text.split()) for text in self.texts) / len(self.texts)

    @cached_property
    def parents(self) -> set[Element | None]:
        return {element.getparent() for element in self.elements}

    @property
    def is_empty(self) -> bool:
        return sum(map(bool, self.texts)) <= 0.1 * len(self.texts)

    def share(self, test: Callable[[Element], object]) -> float:
        """The share of the sampled elements that pass a test."""
        return sum(bool(test(element)) for element in self.sample) / len(self.sample)


class Prefixes(dict[str, str]):
    """Writes names for XPath, and holds the prefix that it gave each foreign namespace."""

    def __init__(self, root: Element) -> None:
        super().__init__()
        self._own = etree.QName(root).namespace

    def element(self, element: Element) -> str:
        name = etree.QName(element)
        if name.namespace == self._own:
            return name.localname
        if name.namespace is None:
            return f"*[name() = '{name.localname}']"
        return f"{self._prefix(name.namespace)}:{name.localname}"

    def attribute(self, key: str) -> str:
        name = etree.QName(key)
        prefix = "xml" if name.namespace == _XML else self._prefix(name.namespace or "")
        return f"@{prefix}:{name.localname}" if prefix else f"@{name.localname}"

    def _prefix(self, namespace: str) -> str:
        return self.setdefault(namespace, f"ns{len(self) + 1}") if namespace else ""


class DocumentShape:
    """The kinds of element outside the header, and each element's position and size."""

    def __init__(self, root: Element, header: list[Element], prefixes: Prefixes) -> None:
        self.root = root
        self.prefixes = prefixes
        left_out = {inner for element in header for inner in element.iter()}
        by_tag: dict[object, list[Element]] = {}
        for element in root.iter(etree.Element):
            if element not in left_out:
                by_tag.setdefault(element.tag, []).append(element)
        self.kinds = [kind for elements in by_tag.values() for kind in self._kinds(elements)]
        self.kind_of = {element: kind for kind in self.kinds for element in kind.elements}
        self._has_text: dict[Element, bool] = {}
        self.measure(())

    def measure(self, unread: Iterable[Kind]) -> None:
        """Set `spans`, counted in tags, and `sizes`, in characters outside the `unread` kinds."""
        self.spans: dict[Element, tuple[int, int]] = {}
        self.sizes: dict[Element, int] = {}
        skipped = set(unread)
        opened = list[tuple[int, int]]()
        size = 0
        walk = etree.iterwalk(self.root, events=("start", "end"))
        for position, (event, element) in enumerate(walk):
            kind = self.kind_of.get(element)
            if event == "start":
                opened.append((position, size))
                if kind is None or kind in skipped:
                    walk.skip_subtree()
                else:
                    size += len((element.text or "").strip())
            else:
                start, before = opened.pop()
                self.spans[element] = (start, position)
                self.sizes[element] = size - before
                size += len((element.tail or "").strip())

    def outermost(self, elements: list[Element]) -> list[Element]:
        """Those of the elements that are read and lie in none of the others, in document order."""
        outermost: list[Element] = []
        for element in sorted(filter(self.spans.get, elements), key=self.spans.__getitem__):
            if not outermost or self.spans[outermost[-1]][1] < self.spans[element][0]:
                outermost.append(element)
        return outermost

    def coverage(self, elements: list[Element]) -> float:
        """The share of the text that lies in these elements."""
        return sum(self.sizes[e] for e in self.outermost(elements)) / (self.sizes[self.root] or 1)

    def has_text(self, element: Element | None) -> bool:
        """Whether it holds running text of its own: characters, tagged words, or broken lines."""
        if element is None:
            return False
        if element not in self._has_text:
            texts = (element.text, *(child.tail for child in element))
            kinds = {self.kind_of[child] for child in element if child in self.kind_of}
            is_paragraph = hints.role_named(name_of(element)) == "paragraph"
            self._has_text[element] = (
                any(text and not text.isspace() for text in texts)
                or any(kind.role == "word" for kind in kinds)
                or (is_paragraph and any(hints.role_named(k.word) == "break" for k in kinds))
            )
        return self._has_text[element]

    def is_inline(self, kind: Kind) -> bool:
        """Whether most elements of a kind stand in running text."""
        return kind.share(self.is_in_running_text) > 0.5

    def is_in_running_text(self, element: Element) -> bool:
        """True also for the parts of a word or a name that stands in running text."""
        for ancestor in element.iterancestors():
            if self.has_text(ancestor):
                return True
            if self.sizes.get(ancestor, 0) > _LONGEST_NAME_CHARACTERS:
                break
        return False

    def _kinds(self, elements: list[Element]) -> Iterator[Kind]:
        whole = Kind(self.prefixes.element(elements[0]), name_of(elements[0]), elements)
        key, values = max(_classes(whole), key=_usefulness, default=("", []))
        tests = [f"{self.prefixes.attribute(key)} = '{value}'" for value in values]
        for value, test in zip(values, tests, strict=True):
            with_value = [element for element in elements if element.get(key) == value]
            value_is_name = hints.matches(hints.CLASS, key) or hints.unit_named(value)
            yield Kind(
                f"{whole.pattern}[{test}]", value if value_is_name else whole.word, with_value
            )
        if rest := [e for e in elements if not values or e.get(key) not in values]:
            condition = f"[not({' or '.join(tests)})]" if tests else ""
            yield Kind(whole.pattern + condition, whole.word, rest)


def _classes(kind: Kind) -> Iterator[tuple[str, list[str]]]:
    """Attributes that say what an element is, as in <div type="book">, with their useful values."""
    unit = hints.unit_named(kind.word)
    role = hints.role_named(kind.word)
    if role in ("gap", "phrase"):
        return  # their attributes give an extent, and make no other kind of thing
    is_generic = role in ("", "paragraph") and unit in ("", "division", "section", "paragraph")
    nests = not kind.parents.isdisjoint(kind.elements)
    for key in dict.fromkeys(str(key) for element in kind.sample for key in element.attrib):
        values = Counter(element.get(key, "") for element in kind.elements)
        named = [value for value in values if _CLASS_VALUE.fullmatch(value)]
        is_class = hints.matches(hints.CLASS, key)
        is_few = 3 * len(values) <= len(kind.elements)
        if kind.is_empty and (is_class or (is_few and 1 < len(named) == len(values) <= 4)):
            yield key, named[:_MAX_CLASSES]  # markers of several numberings
        elif is_generic and len(values) <= _MAX_CLASSES and (is_class or is_few):
            meaningful = [value for value in named if _is_meaningful(value, is_class)]
            yield key, named if meaningful and nests else meaningful


def _usefulness(attribute: tuple[str, list[str]]) -> tuple[int, int]:
    """An attribute with more values tells more apart; of two alike, the one that names units."""
    _, values = attribute
    return len(values), sum(bool(hints.unit_named(value)) for value in values)


def _is_meaningful(value: str, is_class: bool) -> bool:
    if len(value) < 3:  # an initial may mean anything
        return False
    is_role = hints.role_named(value) or hints.matches(hints.EDITION, value)
    return bool(hints.unit_named(value) or (is_class and is_role))
