"""Building a USX tree in the order of the USFM, in which most elements end without a marker."""

from lxml import etree

from dl.structure.source.usfm.markers import VERSE_PARAGRAPHS, without_level

Element = etree._Element
_INLINE = ("char", "note", "figure", "ref")
_TEXT_BLOCKS = ("book", "para", "cell")


class UsxBuilder:
    """Keeps the open elements, and writes the milestones that end verses and chapters."""

    def __init__(self, book: str, description: str) -> None:
        self.root = etree.Element("usx", version="3.0")
        self.open = [self.root]
        """The open elements, outermost first."""
        self._book = book
        self._chapter = ""
        self._verse_id = ""
        self._last_with_verse_text: Element | None = None
        """The paragraph or cell in which the open verse will end, unless it goes on."""
        self._last_child: Element | None = None
        """Of the innermost open element. Asking lxml for it each time is slow."""
        self.start("book", code=book, style="id")
        self.add_text(description)

    def finish(self) -> Element:
        """End all that is open, and return the root."""
        self._end_chapter()
        return self.root

    def start(self, tag: str, **attributes: str) -> Element:
        """Open an element inside the innermost open one."""
        element = self.add_empty(tag, **attributes)
        self.open.append(element)
        self._last_child = None
        return element

    def add_empty(self, tag: str, **attributes: str) -> Element:
        """Add an element without opening it."""
        if tag in _INLINE or tag == "optbreak":
            self._prepare_for_text()
        self._last_child = etree.SubElement(self.open[-1], tag, attributes)
        return self._last_child

    def add_text(self, text: str) -> None:
        """Add text, in which white space is already normalised."""
        if self._last_child is None and not self.open[-1].text:
            text = text.lstrip(" ")
        if text.strip(" "):
            self._prepare_for_text()
        elif not text or self.open[-1].tag not in _TEXT_BLOCKS + _INLINE:
            return
        if self._last_child is None:
            self.open[-1].text = (self.open[-1].text or "") + text
        else:
            self._last_child.tail = (self._last_child.tail or "") + text

    def innermost(self, *tags: str) -> Element | None:
        """The innermost open element that has one of these tags."""
        return next((element for element in reversed(self.open) if element.tag in tags), None)

    def end(self, element: Element) -> None:
        """End an open element, and all that are open inside it."""
        self.end_inside(element)
        self._end_innermost()

    def end_inside(self, element: Element) -> None:
        """End all that is open inside an element."""
        while self.open[-1] is not element:
            self._end_innermost()

    def start_block(self, tag: str, **attributes: str) -> Element:
        """End the paragraph or table that is open, and open another, or a sidebar."""
        container = self.innermost("sidebar", "periph", "usx")
        assert container is not None
        self.end_inside(container)
        self._new_line()
        return self.start(tag, **attributes)

    def start_row(self) -> Element:
        """Open a row, in the open table or a new one."""
        table = self.innermost("table")
        self.end_inside(self.start_block("table") if table is None else table)
        return self.start("row", style="tr")

    def start_chapter(self, number: str) -> Element:
        """End the chapter that is open, and return the milestone of the next."""
        self._end_chapter()
        self._chapter = number
        self._new_line()
        return self.add_empty("chapter", number=number, style="c", sid=f"{self._book} {number}")

    def start_verse(self, number: str) -> Element:
        """End the verse that is open, and return the milestone of the next."""
        block = self.innermost(*_TEXT_BLOCKS)
        if block is None or not _holds_verses(block):
            block = self.start_block("para", style="p")
        self.end_inside(block)
        self._end_verse()
        self._verse_id = f"{self._book} {self._chapter}:{number}"
        self._last_with_verse_text = block
        return self.add_empty("verse", number=number, style="v", sid=self._verse_id)

    def _prepare_for_text(self) -> None:
        """Open a paragraph if none is open, and note that the open verse reaches this far."""
        if self.open[-1] is self._last_with_verse_text or self.open[-1].tag in _INLINE:
            return
        if self.open[-1].tag not in _TEXT_BLOCKS:
            self.start_block("para", style="p")
        block = self.open[-1]
        if self._verse_id and _holds_verses(block) and self.innermost("sidebar") is None:
            if block.tag == "para":
                block.set("vid", self._verse_id)
            self._last_with_verse_text = block

    def _end_verse(self) -> None:
        if self._verse_id and self._last_with_verse_text is not None:
            end = etree.SubElement(self._last_with_verse_text, "verse", eid=self._verse_id)
            if self._last_with_verse_text is self.open[-1]:
                self._last_child = end
            self._verse_id = ""

    def _end_chapter(self) -> None:
        self.end_inside(self.root)
        self._end_verse()
        if self._chapter:
            self._new_line()
            self.add_empty("chapter", eid=f"{self._book} {self._chapter}")

    def _end_innermost(self) -> None:
        element = self.open.pop()
        if element.tag in ("book", "para"):
            if self._last_child is None:
                element.text = (element.text or "").rstrip(" ") or None
            else:
                self._last_child.tail = (self._last_child.tail or "").rstrip(" ") or None
        self._last_child = element

    def _new_line(self) -> None:
        if self._last_child is not None:
            self._last_child.tail = "\n"


def _holds_verses(block: Element) -> bool:
    return block.tag == "cell" or without_level(block.get("style", "")) in VERSE_PARAGRAPHS
