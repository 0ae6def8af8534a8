"""A tree as a flat run of roles and text, which is all that renderers and readers see."""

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
    role: str
    offset: int
    language: str = ""
    """Set where the language changes."""
    cut: str = ""
    """Which of its ends lie outside the fragment: "start", "end" or "both"."""
    href: str = ""
    """Where a link leads, or the key of a place."""


class Close(NamedTuple):
    role: str
    offset: int


class Space(NamedTuple):
    """A space that the markup implies and the characters lack."""


Token = TextRun | Open | Close | Space


_new_run = fast_constructor(TextRun)
_new_open = fast_constructor(Open)
_new_close = fast_constructor(Close)
_PREPARED = frozenset({"suffix", "joined-break", "word"})
_GLUING = frozenset({"prefix", "joined-break"})
_PARTING = frozenset({"marker", "note", "number"})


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
        self._stated = stated_languages(tree, mapping) if stated is None else stated
        self._has_cuts = NAMESPACE in tree.root.nsmap.values()
        self._tree = tree
        self._targets = {"link": mapping.text.link, "place": mapping.text.place}

    def of(self, top: etree._Element, offset: int) -> list[Token]:
        """The tokens of an element whose text starts at `offset`."""
        self._tokens: list[Token] = []
        self._offset = offset
        self._glue = False
        self._parted = ""
        self._element(top, self._inherited_language(top), False)
        return self._tokens

    def _inherited_language(self, element: etree._Element) -> str:
        return next(filter(None, map(self._stated.get, element.iterancestors())), self._language)

    def _element(self, element: etree._Element, language: str, doubtful: bool) -> None:
        """`doubtful`: the language is only that of the text around a note."""
        role = self.roles.get(element, "")
        stated = self._stated.get(element)
        changed = ""
        if role == "ignored":
            self._offset += sum(map(len, element.itertext()))
            return
        if stated:
            changed = stated if stated != language else ""
            language = stated
            doubtful = False
        if role or changed:
            role = self._open(element, role, changed)
            doubtful = doubtful or (role == "note" and not stated)
        if text := element.text:
            self._run(text, role, language, doubtful)
        for child in element if len(element) else ():
            if type(child) is _ELEMENT:
                self._element(child, language, doubtful)
            if text := child.tail:
                self._run(text, role, language, doubtful)
        if role:
            self._tokens.append(_new_close((role, self._offset)))
            if role in _GLUING:
                self._glue = True
            elif role in _PARTING:
                self._parted = self._parted or "marker"

    def _open(self, element: etree._Element, role: str, language: str) -> str:
        """Returns the role that it has here."""
        cut = element.get(CUT, "") if role and self._has_cuts else ""
        if cut and role in ("note", "aside"):
            role = "division"  # the passage was asked for in it, so it is the text
        if role and (fragments := self.fragments and self.fragments.get(element.get(LINK, ""))):
            role, cut = self._fragment(role, element is fragments[0], element is fragments[-1])
        if role in _PREPARED:
            self._prepare(role)
        paths = self._targets.get(role)
        role = role or "inline"
        href = self._tree.first_string(paths, element) if paths else ""
        self._tokens.append(_new_open((role, self._offset, language, cut, href)))
        return role

    def _fragment(self, role: str, is_first: bool, is_last: bool) -> tuple[str, str]:
        """A master's split element begins a line once, and has its brackets once."""
        if role in BLOCKS and is_first:
            self._tokens += Open("break", self._offset), Close("break", self._offset)
        cut = ("both", "start", "end", "")[2 * is_first + is_last]
        return ("inline" if role in BLOCKS else role), cut

    def _prepare(self, role: str) -> None:
        if role in ("suffix", "joined-break"):
            self._trim_back()
        elif role == "word" and not self._glue:
            self._parted = "word"

    def _run(self, text: str, role: str, language: str, doubtful: bool) -> None:
        end = self._offset = self._offset + len(text)
        if self._glue or role == "choice":
            text = text.lstrip()
            if not text:
                return
            self._glue = False
        if self._parted:
            self._part(text)
        beta_code = language == "grc" and self._is_beta_code(text, doubtful)
        self._tokens.append(_new_run((end - len(text), text, beta_code)))

    def _part(self, text: str) -> None:
        """Supply the space in "<w>a</w><w>b</w>" and in "end.<milestone/>Next"."""
        cause = self._parted
        self._parted = ""
        before = self._last_character()
        if text[0].isalpha() and (before in ".,;:!?·" or (cause == "word" and before.isalpha())):
            at = len(self._tokens)
            while isinstance(self._tokens[at - 1], Open):
                at -= 1
            self._tokens.insert(at, Space())

    def _last_character(self) -> str:
        in_note = 0
        for token in reversed(self._tokens):
            if isinstance(token, TextRun):
                if token.text and not in_note:
                    return token.text[-1]
            elif not isinstance(token, Space) and token.role in ("note", "number"):
                in_note += 1 if isinstance(token, Close) else -1
                if in_note < 0:
                    break
        return " "

    def _trim_back(self) -> None:
        for at in range(len(self._tokens) - 1, -1, -1):
            token = self._tokens[at]
            if isinstance(token, TextRun):
                if text := token.text.rstrip():
                    self._tokens[at] = token._replace(text=text)
                    return
                del self._tokens[at]

    def _is_beta_code(self, text: str, doubtful: bool) -> bool:
        if self._beta_code and not doubtful:
            return not has_greek(text) and not _CAPITALISED.search(text)
        # Notes in a Greek text are mostly not Greek, though nothing says so.
        return (self._beta_code or self._language != "grc") and looks_like_beta_code(text)


def stated_languages(tree: Tree, mapping: Mapping) -> dict[etree._Element, str]:
    """The elements that state their language. The first of the mapping's attributes holds."""
    elements = list(tree.root.iter(etree.Element))
    stated: dict[etree._Element, str] = {}
    for name in reversed(mapping.text.language):
        key = name[1:].replace("xml:", XML).encode()
        stated |= {e: language_code(value) for e in elements if (value := e.get(key))}
    return stated
