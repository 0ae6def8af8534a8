"""Turning a tree into a flat list of tokens: text, and the roles that open and close around it.

Renderers and readers see only tokens, and so know no element names.
"""

import re
from typing import NamedTuple

from lxml import etree

from dl.language.codes import language_code
from dl.language.greek import has_greek, looks_like_beta_code
from dl.model.roles import BLOCKS
from dl.structure.mapping.rules import Mapping
from dl.structure.source.masters import LINK, fragments_of
from dl.structure.source.xpath import XML, Tree
from dl.structure.text.fragment import CUT, NAMESPACE
from dl.support.fast_tuples import fast_constructor

_ELEMENT = etree._Element
_CAPITALISED = re.compile("[A-Z][a-z]")


class TextRun(NamedTuple):
    """Characters of the document, from `offset` on."""

    offset: int
    text: str
    beta_code: bool = False


class Open(NamedTuple):
    """The start of an element that has a role, or that changes the language."""

    role: str
    offset: int
    language: str = ""
    """Set where the language changes."""
    cut: str = ""
    """Which of its ends lie outside the fragment: "start", "end" or "both"."""
    href: str = ""
    """Where a link leads, or the key of a place."""


class Close(NamedTuple):
    """The end of the element that was opened last."""

    role: str
    offset: int


class Space(NamedTuple):
    """A space that the markup implies and the characters lack."""


Token = TextRun | Open | Close | Space


_new_run = fast_constructor(TextRun)
_new_open = fast_constructor(Open)
_new_close = fast_constructor(Close)
_AFFECT_SPACE_BEFORE = frozenset({"suffix", "joined-break", "word"})
_JOINED_TO_NEXT = frozenset({"prefix", "joined-break"})
_MAY_SEPARATE_WORDS = frozenset({"marker", "note", "number"})


class Flow:
    """Turns elements of one tree into tokens. White space that only lays out the XML is dropped."""

    def __init__(
        self,
        tree: Tree,
        mapping: Mapping,
        language: str,
        beta_code: bool,
        stated: dict[etree._Element, str] | None = None,
    ) -> None:
        self.roles = mapping.roles_in(tree)
        self.fragments = fragments_of(tree.root)
        self._language = language
        self._beta_code = beta_code
        self._stated_languages = stated_languages(tree, mapping) if stated is None else stated
        self._has_cuts = NAMESPACE in tree.root.nsmap.values()
        self._tree = tree
        self._targets = {"link": mapping.text.link, "place": mapping.text.place}

    def of(self, top: etree._Element, offset: int) -> list[Token]:
        """The tokens of an element whose text starts at `offset`."""
        self._tokens: list[Token] = []
        self._offset = offset
        self._joins_next = False
        self._separated_by = ""
        self._add_element(top, self._inherited_language(top), False)
        return self._tokens

    def _inherited_language(self, element: etree._Element) -> str:
        for ancestor in element.iterancestors():
            if language := self._stated_languages.get(ancestor):
                return language
        return self._language

    def _add_element(self, element: etree._Element, language: str, is_uncertain: bool) -> None:
        """`is_uncertain` is set in a note that states no language, as it may not be the text's."""
        role = self.roles.get(element, "")
        stated = self._stated_languages.get(element)
        changed = ""
        if role == "ignored":
            self._offset += sum(map(len, element.itertext()))
            return
        if stated:
            changed = stated if stated != language else ""
            language = stated
            is_uncertain = False
        if role or changed:
            role = self._open(element, role, changed)
            is_uncertain = is_uncertain or (role == "note" and not stated)
        if text := element.text:
            self._add_text(text, role, language, is_uncertain)
        if len(element):  # a fast path: most elements are leaves, and need no iterator
            for child in element:
                if type(child) is _ELEMENT:  # not a comment or a processing instruction
                    self._add_element(child, language, is_uncertain)
                if text := child.tail:
                    self._add_text(text, role, language, is_uncertain)
        if role:
            self._tokens.append(_new_close((role, self._offset)))
            if role in _JOINED_TO_NEXT:
                self._joins_next = True
            elif role in _MAY_SEPARATE_WORDS:
                self._separated_by = self._separated_by or "marker"

    def _open(self, element: etree._Element, role: str, language: str) -> str:
        """Add an element's Open token, and return the role that it has in this fragment."""
        cut = element.get(CUT, "") if role and self._has_cuts else ""
        if cut and role in ("note", "aside"):
            role = "division"  # the passage was asked for in it, so it is the text
        if role and self.fragments and (fragments := self.fragments.get(element.get(LINK, ""))):
            role, cut = self._fragment(role, element is fragments[0], element is fragments[-1])
        if role in _AFFECT_SPACE_BEFORE:
            self._adjust_space_before(role)
        paths = self._targets.get(role)
        role = role or "inline"
        href = self._tree.first_string(paths, element) if paths else ""
        self._tokens.append(_new_open((role, self._offset, language, cut, href)))
        return role

    def _fragment(self, role: str, is_first: bool, is_last: bool) -> tuple[str, str]:
        """The role and cut of a fragment of a split element, which must begin a line only once."""
        if role in BLOCKS and is_first:
            self._tokens += Open("break", self._offset), Close("break", self._offset)
        cuts = {(True, True): "", (True, False): "end", (False, True): "start"}
        return ("inline" if role in BLOCKS else role), cuts.get((is_first, is_last), "both")

    def _adjust_space_before(self, role: str) -> None:
        if role in ("suffix", "joined-break"):
            self._strip_trailing_space()
        elif role == "word" and not self._joins_next:
            self._separated_by = "word"

    def _add_text(self, text: str, role: str, language: str, is_uncertain: bool) -> None:
        end = self._offset + len(text)
        self._offset = end
        if self._joins_next or role == "choice":
            text = text.lstrip()
            if not text:
                return
            self._joins_next = False
        if self._separated_by:
            self._insert_implied_space(text)
        beta_code = language == "grc" and self._is_beta_code(text, is_uncertain)
        self._tokens.append(_new_run((end - len(text), text, beta_code)))

    def _insert_implied_space(self, text: str) -> None:
        """Supply the space in "<w>a</w><w>b</w>" and in "end.<milestone/>Next"."""
        cause = self._separated_by
        self._separated_by = ""
        before = self._last_character()
        if text[0].isalpha() and (before in ".,;:!?·" or (cause == "word" and before.isalpha())):
            index = len(self._tokens)
            while isinstance(self._tokens[index - 1], Open):
                index -= 1
            self._tokens.insert(index, Space())

    def _last_character(self) -> str:
        note_depth = 0
        for token in reversed(self._tokens):
            if isinstance(token, TextRun):
                if token.text and not note_depth:
                    return token.text[-1]
            elif not isinstance(token, Space) and token.role in ("note", "number"):
                note_depth += 1 if isinstance(token, Close) else -1
                if note_depth < 0:
                    break
        return " "

    def _strip_trailing_space(self) -> None:
        for index in range(len(self._tokens) - 1, -1, -1):
            token = self._tokens[index]
            if isinstance(token, TextRun):
                if text := token.text.rstrip():
                    self._tokens[index] = token._replace(text=text)
                    return
                del self._tokens[index]

    def _is_beta_code(self, text: str, is_uncertain: bool) -> bool:
        if self._beta_code and not is_uncertain:
            return not has_greek(text) and not _CAPITALISED.search(text)
        # Notes in a Greek text are mostly not Greek, though nothing says so.
        return (self._beta_code or self._language != "grc") and looks_like_beta_code(text)


def stated_languages(tree: Tree, mapping: Mapping) -> dict[etree._Element, str]:
    """The language of each element that states one, by the first of the mapping's attributes."""
    elements = list(tree.root.iter(etree.Element))
    stated: dict[etree._Element, str] = {}
    for name in reversed(mapping.text.language):
        key = name[1:].replace("xml:", XML).encode()
        stated |= {e: language_code(value) for e in elements if (value := e.get(key))}
    return stated
