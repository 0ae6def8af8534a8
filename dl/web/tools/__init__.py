"""The tools of the reader's page. Each lays spans over the text, and has a panel.

A panel's values reach `templates/tools/NAME/` as `tool`. Each of these templates is optional:
`head.html`, `above.html` (over the text), `options.html` (in the display form), `beside.html`.
"""

from collections.abc import Iterable
from typing import Any, Protocol

from dl.library.lookup.selection import Stretch
from dl.library.reader.page import ReaderPage
from dl.render.html import Overlay
from dl.structure.text.tokens import Token
from dl.web.tools import bookmarks, exports, folios, layers, words


class Tool(Protocol):
    """What each module in this package provides."""

    PARAMETERS: tuple[str, ...]
    """The parameters of the query that links carry to the next page."""

    def overlays(
        self, page: ReaderPage, stretch: Stretch, tokens: list[Token]
    ) -> Iterable[Overlay]:
        """Return the spans to lay over a stretch of the page's text."""

    def panel(self, page: ReaderPage) -> dict[str, Any] | None:
        """Return the values of the tool's templates, or None to leave the tool out."""


TOOLS: dict[str, Tool] = {
    "bookmarks": bookmarks,
    "folios": folios,
    "layers": layers,
    "words": words,
    "exports": exports,
}
