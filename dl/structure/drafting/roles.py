"""Guessing the role of each kind of element, by its name or else by its shape."""

import re
from collections.abc import Iterator
from itertools import pairwise

from lxml import etree

from dl.language.numerals import from_roman
from dl.model.roles import BLOCKS
from dl.structure.drafting import hints
from dl.structure.drafting.shape import DocumentShape, Element, Kind, children_of, name_of, text_of

_NUMBER = re.compile(r"\W{0,3}(\d+([.:]\d+)?[a-z]?|[IVXLC]+)\W{0,2}")
_SENTENCE = re.compile(r"\W?[^\Wa-z].*[.!?]\W?")
_NOT_NUMBERS = ("cell", "heading")
_REJECTED = r"sic|orig|abbr|rdg|variant"
_ALTERNATIVES = r"choice|app|alt.*"


def assign_roles(shape: DocumentShape) -> None:
    """Set the `role` of each kind. The first guess that gives one wins."""
    kinds = [kind for kind in shape.kinds if kind.elements != [shape.root]]
    for kind in kinds:  # first, since tagged words make their parents running text
        kind.role = "word" if _is_word(shape, kind) else ""
    for guess in (_as_number, _by_name, _as_first_child, _as_flat_heading, _as_note, _by_content):
        for kind in kinds:
            kind.role = kind.role or guess(shape, kind)


def conditional_roles(shape: DocumentShape) -> Iterator[tuple[str, str]]:
    """The roles that only some of a kind have, with patterns: breaks inside a word, say."""
    words = [kind for kind in shape.kinds if kind.role == "word"]
    for kind in shape.kinds:
        if kind.is_empty and any(element.get("break") == "no" for element in kind.elements):
            yield "joined-break", f"{kind.pattern}[@break = 'no']"
        elif kind.role == "phrase" and kind.words < 1:
            yield from (("infix", f"{word.pattern}//{kind.pattern}") for word in words)
        elif kind.role != "rejected" and hints.matches(_REJECTED, kind.word):
            parents = {
                shape.prefixes.element(_parent(e)) for e in kind.elements if _is_in_choice(e)
            }
            yield from (("rejected", f"{parent}/{kind.pattern}") for parent in sorted(parents))


def roles_by_name(companions: list[Element], shape: DocumentShape) -> Iterator[tuple[str, str]]:
    """The role and pattern of each usual name that occurs only beside the edition."""
    seen = {kind.elements[0].tag for kind in shape.kinds}
    for companion in companions:
        for element in companion.iterdescendants(etree.Element):
            if element.tag not in seen and (role := hints.role_named(name_of(element))):
                is_cited_title = name_of(element) == "title"
                yield "title" if is_cited_title else role, shape.prefixes.element(element)
            seen.add(element.tag)


def _is_word(shape: DocumentShape, kind: Kind) -> bool:
    is_dense = len(kind.elements) >= max(4 * len(kind.parents), 30)
    if hints.role_named(kind.word) == "word":
        is_headword = kind.word != "w" and len(kind.elements) <= 1.5 * len(kind.parents)
        return kind.words < 3 and not is_headword
    return is_dense and 0.9 < kind.words < 1.15 and shape.coverage(kind.elements) > 0.5


def _as_number(shape: DocumentShape, kind: Kind) -> str:
    is_numeric = sum(bool(_NUMBER.fullmatch(text)) for text in kind.texts) >= 0.9 * len(kind.texts)
    if not is_numeric or len(set(kind.texts)) < 2:
        return ""
    if shape.is_inline(kind) and not _counts_up(kind.elements):
        return ""  # figures in the text, such as years and sums
    is_named = hints.matches(hints.NUMBER, kind.word) or hints.unit_named(kind.word)
    is_placed = not shape.is_inline(kind) or kind.share(_begins_a_sentence) > 0.7
    is_other = (
        hints.matches(hints.POINTER, kind.word) or hints.role_named(kind.word) in _NOT_NUMBERS
    )
    return "number" if (is_named or is_placed) and not is_other else ""


def _counts_up(elements: list[Element]) -> bool:
    """Whether most of these numbers are 1, or one more than the number before."""
    numbers = [_last_number(text_of(element)) for element in elements]
    steps = [after in (1, before + 1) for before, after in pairwise([0, *numbers])]
    return 2 * sum(steps) > len(steps)


def _last_number(text: str) -> int:
    digits = re.findall(r"[0-9]{1,9}", text)
    return int(digits[-1]) if digits else from_roman(re.sub(r"\W", "", text)) or 0


def _by_name(shape: DocumentShape, kind: Kind) -> str:
    if hints.matches(_REJECTED, kind.word) and kind.share(_is_in_choice) > 0.9:
        return "rejected"
    role = hints.role_named(kind.word)
    if role == "gap":
        return role
    if kind.is_empty:
        return role if role in ("break", "phrase") else ""
    if role in ("note", "heading", "speaker", "stage", "deleted", "word", "break"):
        if role in ("word", "break") or shape.coverage(kind.elements) > 0.6:
            return ""  # it is the text itself, as the notes of a commentary are
        if role == "heading" and shape.is_inline(kind) and kind.share(_has_no_text_before) < 0.7:
            return "title"
    is_block = not shape.is_inline(kind) and shape.coverage(kind.elements) > 0.5
    return "" if is_block and role not in BLOCKS else role


def _as_first_child(shape: DocumentShape, kind: Kind) -> str:
    """A short first child is its parent's heading, or its speaker if the same texts recur."""

    def leads(element: Element) -> bool:
        before = element.itersiblings(etree.Element, preceding=True)
        kinds = (shape.kind_of.get(other) for other in before if text_of(other))
        is_first = all(other is None or other.role in ("number", "heading") for other in kinds)
        return is_first and not (_parent(element).text or "").strip()

    is_short = 0 < kind.words <= 14 and 0 < shape.coverage(kind.elements) < 0.35
    is_once = len(kind.elements) <= 1.05 * len(kind.parents)
    if not (is_short and is_once and kind.share(leads) >= 0.9):
        return ""
    if kind.share(lambda element: shape.is_in_running_text(_parent(element))) > 0.5:
        return ""  # the first part of a word or a name
    if kind.share(lambda element: len(children_of(element)) > 1) > 0.5:
        return ""
    alike = {shape.kind_of[parent] for parent in kind.parents if parent is not None}
    is_rare = len(kind.parents) == 1 or 2 * len(kind.parents) < sum(len(k.elements) for k in alike)
    if shape.is_inline(kind) and is_rare:
        return ""  # a phrase that happens to open some paragraphs
    return _heading_or_speaker(kind)


def _heading_or_speaker(kind: Kind) -> str:
    recurs = len(kind.texts) >= 4 and len(set(kind.texts)) <= 0.5 * len(kind.texts)
    numbered = sum(bool(re.search(r"\d|\b[IVX]+\b", text)) for text in kind.texts)
    is_speaker = recurs and kind.words <= 4 and 2 * numbered < len(kind.texts)
    return "speaker" if is_speaker else "heading"


def _as_flat_heading(shape: DocumentShape, kind: Kind) -> str:
    """In a text without nesting, short lines that open runs of other elements are headings."""

    def opens_a_run(element: Element) -> bool:
        following = next(element.itersiblings(etree.Element), None)
        is_phrase = not text_of(element).endswith((".", ",", ";", "?", "!")) or kind.words < 3
        return is_phrase and following is not None and following.tag != element.tag

    if not (is_flat(shape, kind) and 0 < kind.words <= 8 and kind.share(opens_a_run) >= 0.9):
        return ""
    before = kind.elements[0].itersiblings(etree.Element, preceding=True)
    is_early = sum(shape.sizes.get(other, 0) for other in before) < 0.2 * shape.sizes[shape.root]
    return _heading_or_speaker(kind) if is_early and shape.coverage(kind.elements) < 0.25 else ""


def is_flat(shape: DocumentShape, kind: Kind) -> bool:
    """Whether several of them stand between the blocks of one parent."""
    return len(kind.elements) >= 1.5 * len(kind.parents) and not shape.is_inline(kind)


def _as_note(shape: DocumentShape, kind: Kind) -> str:
    """An inline sentence is a note if it touches the word before it, or text runs on past it."""

    def interrupts(element: Element) -> bool:
        before = _text_before(element)
        after = (element.tail or "").lstrip()
        touches_word = bool(before) and (before[-1].isalnum() or before[-1] in ".,;!?")
        is_passed = before.rstrip()[-1:].isalnum() and after[:1].islower()
        is_sentence = bool(_SENTENCE.fullmatch(text_of(element)))
        return touches_word or (is_passed and is_sentence)

    is_aside = shape.is_inline(kind) and kind.words >= 2.5 and shape.coverage(kind.elements) < 0.5
    return "note" if is_aside and kind.share(interrupts) >= 0.6 else ""


def _by_content(shape: DocumentShape, kind: Kind) -> str:
    if kind.is_empty or shape.is_inline(kind):
        return ""
    if kind.share(shape.has_text) < 0.5:
        kinds = (shape.kind_of.get(child) for element in kind.sample for child in element)
        speakers = sum(other is not None and other.role == "speaker" for other in kinds)
        return "speech" if speakers >= 0.8 * len(kind.sample) else "division"
    if hints.unit_named(kind.word) == "verse" and kind.words > 12:
        return "phrase"
    is_dense = len(kind.elements) >= 2 * len(kind.parents)
    is_prose = sum(bool(_SENTENCE.fullmatch(text)) for text in kind.texts) > 0.8 * len(kind.texts)
    return "line" if is_dense and kind.words <= 12 and not is_prose else "paragraph"


def _is_in_choice(element: Element) -> bool:
    return hints.matches(_ALTERNATIVES, name_of(_parent(element)))


def _parent(element: Element) -> Element:
    parent = element.getparent()
    return element if parent is None else parent


def _text_before(element: Element) -> str:
    previous = element.getprevious()
    return (_parent(element).text if previous is None else previous.tail) or ""


def _has_no_text_before(element: Element) -> bool:
    return not _text_before(element).strip()


def _begins_a_sentence(element: Element) -> bool:
    before = _text_before(element).rstrip()
    return not before or not before[-1].isalnum()
