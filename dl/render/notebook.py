"""A passage as a notebook displays it."""

from html import escape

from dl.library.lookup.passage import PassageContent
from dl.render.html import passage_html

_MAX_CHARACTERS = 20_000
_OPENING_CHARACTERS = 2_000
_NO_MATH = "tex2jax_ignore mathjax_ignore"  # or Jupyter sets text between two $ signs as TeX


def notebook_html(passage: PassageContent) -> str:
    """The text under its citation. Of a long passage, only the opening is shown."""
    caption = f"<b>{escape(passage.citation)}</b> ({escape(passage.version)})"
    text = passage.text
    if len(text) > _MAX_CHARACTERS:
        opening = escape(text[:_OPENING_CHARACTERS]).replace("\n", "<br>")
        length = f"The whole has {len(text):,} characters. {escape(passage.note)}".strip()
        body = f'<p dir="auto">{opening} …</p><p>{length}</p>'
    else:
        body = passage_html(passage)
    return f'<div class="{_NO_MATH}"><p>{caption}</p>{body}</div>'
