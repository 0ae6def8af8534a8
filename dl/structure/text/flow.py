"""Turning a tree into tokens, by the roles that its mapping gives to its elements."""

import re

from lxml import etree

from dl.language.codes import language_code
from dl.language.greek import has_greek, looks_like_beta_code
from dl.model.roles import BLOCKS, SPANNING
from dl.structure.mapping.rules import Mapping
from dl.structure.source.masters import LINK, fragments_of
from dl.structure.source.xpath import XML, Tree
from dl.structure.text.fragment import CUT, NAMESPACE
from dl.structure.text.milestone_pairs import key_of
from dl.structure.text.tokens import Close, Open, TextRun, Token
from dl.structure.text.word_boundaries import (
    UNSPACED_SCRIPT,
    add_implied_space,
    continue_last_word,
    morphemes,
    strip_trailing_space,
    without_line_ends,
)
from dl.support.fast_tuples import fast_constructor

_ELEMENT = etree._Element
_CAPITALISED = re.compile("[A-Z][a-z]")
_MAX_SIGN_CHARACTERS = 8

_new_run = fast_constructor(TextRun)
_new_open = fast_constructor(Open)
_new_close = fast_constructor(Close)
_JOINED_TO_PREVIOUS = frozenset({"suffix", "infix", "joined-break"})
_JOINED_TO_NEXT = frozenset({"prefix", "infix", "joined-break"})
_WORDS = frozenset({"word", "segmented-word"})
_MAY_SEPARATE_WORDS = frozenset({"marker", "note", "number"})
_HOLD_ONLY_ELEMENTS = frozenset({"choice", "ruby"})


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
        rule = mapping.text
        self._hrefs = {"link": rule.link, "place": rule.place, "speech": rule.speaker}
        self._hrefs["rejected"] = rule.source_spelling
        self._hrefs["aside"] = rule.aside_heading
        self._signs = rule.sign

    def of(self, top: etree._Element, offset: int) -> list[Token]:
        """The tokens of an element whose text starts at `offset`."""
        self._tokens: list[Token] = []
        self._offset = offset
        self._joins_next = False
        self._separated_by = ""
        self._has_unspaced_script = False
        self._add_element(top, self._inherited_language(top), False)
        return without_line_ends(self._tokens) if self._has_unspaced_script else self._tokens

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
        if role in SPANNING and key_of(element):
            role = ""  # it belongs to the text between this milestone and its partner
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
            if role in _JOINED_TO_NEXT:
                self._joins_next = True
            elif role in _MAY_SEPARATE_WORDS:
                self._separated_by = self._separated_by or "marker"
            elif role == "sign" and (element.text or len(element)):
                self._add_sign(element, "end")
            self._tokens.append(_new_close((role, self._offset)))

    def _open(self, element: etree._Element, role: str, language: str) -> str:
        """Add an element's Open token, and return the role that it has in this fragment."""
        cut = element.get(CUT, "") if role and self._has_cuts else ""
        if cut and role in ("note", "aside"):
            role = "division"  # the passage was asked for in it, so it is the text
        if role and self.fragments and (fragments := self.fragments.get(element.get(LINK, ""))):
            role, cut = self._fragment(role, element is fragments[0], element is fragments[-1])
        if role in _JOINED_TO_PREVIOUS:
            strip_trailing_space(self._tokens)
            self._separated_by = ""
        elif role in _WORDS and not self._joins_next:
            self._separated_by = "word"
        paths = self._hrefs.get(role)
        role = role or "inline"
        href = self._tree.first_string(paths, element) if paths else ""
        self._tokens.append(_new_open((role, self._offset, language, cut, href)))
        if role == "sign":
            self._add_sign(element, "start")
        return role

    def _fragment(self, role: str, is_first: bool, is_last: bool) -> tuple[str, str]:
        """The role and cut of a fragment of a split element, which must begin a line only once."""
        if role in BLOCKS and is_first:
            self._tokens += Open("break", self._offset), Close("break", self._offset)
        cuts = {(True, True): "", (True, False): "end", (False, True): "start"}
        return ("inline" if role in BLOCKS else role), cuts.get((is_first, is_last), "both")

    def _add_sign(self, element: etree._Element, side: str) -> None:
        """Add the mark that stands at an element's "start" or "end", if that is in the fragment."""
        if element.get(CUT) in (side, "both"):
            return
        sign = self._tree.first_string(self._signs, element)[:_MAX_SIGN_CHARACTERS]
        # The document has no characters for it. Runs of one character reach no later offset.
        self._tokens += (TextRun(self._offset, character) for character in sign)
        self._joins_next = False

    def _add_text(self, text: str, role: str, language: str, is_uncertain: bool) -> None:
        end = self._offset + len(text)
        self._offset = end
        if self._joins_next or role in _HOLD_ONLY_ELEMENTS:
            text = text.lstrip()
            if not text:
                return
            if self._joins_next:
                self._joins_next = False
                self._separated_by = ""
        if self._separated_by:
            add_implied_space(self._tokens, text[0], self._separated_by == "word")
            self._separated_by = ""
        if not (text.isascii() or self._has_unspaced_script):
            self._has_unspaced_script = UNSPACED_SCRIPT.search(text) is not None
        beta_code = language == "grc" and self._is_beta_code(text, is_uncertain)
        if beta_code and text[0].isalpha():
            continue_last_word(self._tokens)
        run = _new_run((end - len(text), text, beta_code, False))
        if role == "segmented-word":
            self._tokens += morphemes(run)
        else:
            self._tokens.append(run)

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
