"""One renderer for every DTD: roles become HTML, and spans are laid over the text."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from html import escape
from typing import NamedTuple

from dl.language.codes import direction
from dl.language.greek import transliterate
from dl.library.lookup.passage import PassageContent, flows_of
from dl.markup.sweep import sweep
from dl.model.roles import BLOCKS, PARATEXT
from dl.model.units import Level, Unit
from dl.structure.text.tokens import Close, Open, TextRun, Token

_TAGS = {
    "heading": "h2",
    "block-quotation": "blockquote",
    "preformatted": "pre",
    "deleted": "del",
    "added": "ins",
    "strong": "b",
    "superscript": "sup",
    "subscript": "sub",
    "code": "code",
    "title": "cite",
    "emphasis": "i",
    "cell": "div",
    "ruby": "ruby",
    "ruby-text": "rt",
}
_ARIA = {"list": "list", "item": "listitem", "table": "table", "row": "row", "cell": "cell"}
_UNTAGGED = frozenset(
    {"word", "segmented-word", "prefix", "infix", "suffix"}
    | {"marker", "sign", "phrase", "inline", "choice"}
)
_JOINED = '<span class="joined"></span><br>'
SAFE_LINK = re.compile(r"(?i)(https?://|mailto:)[^\s]+")


class Overlay(NamedTuple):
    """A span of the document's text to be wrapped: the cited part, a link, a hit, a layer."""

    start: int
    end: int
    tag: str
    attributes: dict[str, str]


class Label(NamedTuple):
    """A unit's number, to stand before the first word from `offset` on."""

    offset: int
    text: str
    href: str
    style: str
    mark: tuple[tuple[str, str], ...] = ()
    """The attributes of a link without words, which stands in the opposite margin."""


def label_style(unit: Unit, level: Level, opens_parent: bool) -> str:
    """Verses have their numbers in the line; of a poem's lines, only every fifth shows its own."""
    if unit.kind == "verse":
        return "inline"
    is_dense = unit.kind in ("line", "tln") and not level.gap and unit.label.isdecimal()
    return (
        "margin quiet" if is_dense and unit.label[-1] not in "05" and not opens_parent else "margin"
    )


@dataclass
class Rendered:
    """The HTML of one section, and its notes with their numbers."""

    html: str = ""
    notes: list[tuple[int, str]] = field(default_factory=list)
    has_other_readings: bool = False


@dataclass
class _Output:
    """The main text or a note."""

    pieces: list[str] = field(default_factory=list)
    wrapped: list[int] = field(default_factory=list)
    is_between_blocks: bool = True


class Renderer:
    """Renders the sections of one page, numbering their notes through."""

    def __init__(self, transliterated: bool = False) -> None:
        self._transliterated = transliterated
        self._note_count = 0

    def render(
        self,
        tokens: Sequence[Token],
        overlays: Sequence[Overlay] = (),
        labels: Sequence[Label] = (),
    ) -> Rendered:
        """Return the HTML of some tokens, with overlays around them and labels among them."""
        self._overlays = [overlay for overlay in overlays if overlay.start < overlay.end]
        self._events = list(sweep([overlay[:2] for overlay in self._overlays]))[::-1]
        self._labels = sorted(labels, reverse=True)
        self._active = list[int]()
        self._outputs = [_Output()]
        self._result = Rendered()
        self._open: list[tuple[str, str]] = []  # each open element's role and end tag
        # How many of the open elements hide their text, stand beside the text, or are links.
        self._hidden = 0
        self._around = 0
        self._links = 0
        self._link: Open | None = None
        for token in tokens:
            if isinstance(token, TextRun):
                self._run(token)
            elif isinstance(token, Open):
                self._start(token)
            elif isinstance(token, Close):
                self._end(token)
            else:
                self._outputs[-1].pieces.append(" ")
        self._markup("")
        self._result.html = "".join(self._outputs[0].pieces)
        return self._result

    def _start(self, token: Open) -> None:
        role = token.role
        if role == "note" and len(self._outputs) == 1:
            self._start_note()
            return
        if role == "link" and (self._links or not web_addresses(token.href)):
            role = "inline"
        if role == "link":
            self._link = token
        self._count(role, 1)
        start, end = self._tags(role, token)
        self._open.append((role, end))
        if start:
            self._markup(start, role in BLOCKS)

    def _end(self, token: Close) -> None:
        role, end = self._open.pop()
        if role == "footnote":
            self._end_note()
            return
        self._count(role, -1)
        if role == "link" and self._link:
            end = _link_end(self._link.href, is_empty=token.offset == self._link.offset)
        if end:
            self._markup(end, role in BLOCKS)

    def _count(self, role: str, change: int) -> None:
        self._hidden += change * (role in ("number", "gap"))
        self._around += change * (role in PARATEXT)
        self._links += change * (role == "link")

    def _tags(self, role: str, token: Open) -> tuple[str, str]:
        if role in ("break", "joined-break"):
            output = self._outputs[-1]
            # A page and a line that break inside one word are one break.
            if output.is_between_blocks or "".join(output.pieces[-1:]).endswith(_JOINED):
                return "", ""
            return ("<br>" if role == "break" else _JOINED), ""
        if role == "number" or (role in _UNTAGGED and not token.language):
            return (" " if role == "phrase" else ""), ""
        self._result.has_other_readings |= role == "rejected"
        tag = "a" if role == "link" else _TAGS.get(role, "div" if role in BLOCKS else "span")
        if tag == "h2" and len(self._outputs) > 1:
            tag = "b"
        attributes = {"class": role + (f" cut-{token.cut}" if token.cut else "")}
        if role in _ARIA:
            attributes["role"] = _ARIA[role]
        if role == "link":
            attributes |= _link_attributes(web_addresses(token.href)[0])
        if role == "speech" and token.href:
            attributes["data-speaker"] = token.href
        if token.language:
            attributes |= self.language_attributes(token.language)
        start = _start_tag(tag, attributes) + self._sign(role)
        if role == "aside" and token.href:
            start += (
                f'<h2 class="aside-heading">{escape(token.href[:1].upper() + token.href[1:])}</h2>'
            )
        return start, f"</{tag}>"

    def _sign(self, role: str) -> str:
        if role != "gap":
            return ""
        return "…" if any(outer == "supplied" for outer, _ in self._open) else "[…]"

    def language_attributes(self, language: str) -> dict[str, str]:
        is_latinised = self._transliterated and language == "grc"
        return {"lang": "grc-Latn" if is_latinised else language, "dir": direction(language)}

    def _start_note(self) -> None:
        self._note_count += 1
        number = self._note_count
        self._markup(
            f'<a class="note-mark" id="mark-{number}" href="#note-{number}" role="doc-noteref">'
            f"{number}</a>"
            if not self._links
            else f'<sup id="mark-{number}">{number}</sup>'
        )
        self._open.append(("footnote", ""))
        self._outputs.append(_Output())

    def _end_note(self) -> None:
        self._markup("")
        self._result.notes.append((self._note_count, "".join(self._outputs.pop().pieces)))

    def _run(self, run: TextRun) -> None:
        if self._hidden:
            return
        start = run.offset
        end = start + len(run.text)
        while self._events and self._events[-1][0] < end:
            position, opens, index = self._events.pop()
            if position > start:
                self._text(run, start, position)
                start = position
            if opens:
                self._active.append(index)
            else:
                self._active.pop()
        self._text(run, start, end)

    def _text(self, run: TextRun, start: int, end: int) -> None:
        output = self._outputs[-1]
        text = run.shown(start - run.offset, end - run.offset)
        if text.isspace():
            if not output.is_between_blocks:
                self._wrap(output, self._active)
            output.pieces.append(text)
            return
        if len(self._outputs) == 1 and not self._around:
            self._number(output, end)
        self._wrap(output, self._active)
        output.is_between_blocks = False
        output.pieces.append(escape(transliterate(text) if self._transliterated else text, False))

    def _number(self, output: _Output, end: int) -> None:
        """Of units that start at one word, only the last has text there."""
        label = None
        while self._labels and self._labels[-1].offset < end:
            label = self._labels.pop()
        if label:
            self._wrap(output, [])
            attributes = {"class": f"number {label.style}", "href": label.href, "tabindex": "-1"}
            if not label.text:  # it shows nothing, and only tells scripts where a unit begins
                attributes = {"class": "unit-start", "href": label.href, "hidden": ""}
            tag = "span" if self._links else "a"
            output.pieces.append(f"{_start_tag(tag, attributes)}{escape(label.text)}</{tag}>")
            if label.mark and not self._links:
                output.pieces.append(f"{_start_tag('a', dict(label.mark))}</a>")

    def _markup(self, html: str, is_block: bool = False) -> None:
        """The document's own elements are never split; overlays give way to them."""
        output = self._outputs[-1]
        self._wrap(output, [])
        output.pieces.append(html)
        output.is_between_blocks = is_block

    def _wrap(self, output: _Output, wanted: list[int]) -> None:
        if wanted:
            wanted = self._without_inner_links(wanted)
        wrapped = output.wrapped
        while wrapped != wanted[: len(wrapped)]:
            output.pieces.append(f"</{self._overlays[wrapped.pop()].tag}>")
        for index in wanted[len(wrapped) :]:
            output.pieces.append(_start_tag(*self._overlays[index][2:]))
            wrapped.append(index)

    def _without_inner_links(self, indexes: list[int]) -> list[int]:
        """HTML has no link within a link, and a note is no part of the text that is marked."""
        links = [index for index in indexes if self._overlays[index].tag == "a"]
        unwanted = set(links if self._links else links[1:])
        if len(self._outputs) > 1:
            unwanted |= {i for i in indexes if self._overlays[i].attributes.get("class") == "cited"}
        return [index for index in indexes if index not in unwanted]


def web_addresses(target: str) -> list[str]:
    """The addresses in a link's target that are safe to link to. It may list several."""
    return [address for address in target.split() if SAFE_LINK.fullmatch(address)]


def _link_attributes(address: str) -> dict[str, str]:
    return {"href": address, "rel": "noopener noreferrer"}


def _link_end(target: str, is_empty: bool) -> str:
    """Close a link. One without words shows its address, and further addresses are numbered."""
    first, *others = web_addresses(target)
    end = f"{escape(first) if is_empty else ''}</a>"
    for number, address in enumerate(others, 2):
        attributes = {"class": "link", "title": address, **_link_attributes(address)}
        end += f" {_start_tag('a', attributes)}[{number}]</a>"
    return end


def _start_tag(tag: str, attributes: dict[str, str]) -> str:
    return f"<{tag}{''.join(f' {name}={_quoted(value)}' for name, value in attributes.items())}>"


def _quoted(value: str) -> str:
    return f'"{escape(value)}"'


def passage_html(passage: PassageContent) -> str:
    """A passage alone, with its notes after it. The class names are the roles."""
    renderer = Renderer()
    sections = [renderer.render(tokens) for tokens in flows_of(passage)]
    for section in sections:
        section.html = section.html.replace(
            '<span class="rejected"', '<span hidden class="rejected"'
        )
    notes = "".join(
        f'<li id="note-{number}" value="{number}">{html}</li>'
        for section in sections
        for number, html in section.notes
    )
    start = _start_tag("div", {"class": "text", **renderer.language_attributes(passage.lang)})
    after = f'<ol class="notes">{notes}</ol>' if notes else ""
    notice = f'<p class="notice" lang="en">{escape(passage.note)}</p>' if passage.note else ""
    return f"{start}{notice}{''.join(section.html for section in sections)}{after}</div>"
