"""A librarian's Markdown as HTML, or as plain text. HTML in it is shown as text."""

from functools import cache, lru_cache
from typing import TYPE_CHECKING

from markupsafe import Markup

if TYPE_CHECKING:
    from markdown_it import MarkdownIt


@cache
def _parser() -> "MarkdownIt":
    from markdown_it import MarkdownIt

    return MarkdownIt("commonmark", {"html": False}).enable("table")


@lru_cache(maxsize=256)
def markdown_html(text: str) -> Markup:
    """Return safe HTML. Links with schemes such as `javascript:` are left as text."""
    return Markup(_parser().render(text))


def markdown_text(text: str) -> str:
    """Return the words alone, on one line."""
    return markdown_html(text).striptags()
