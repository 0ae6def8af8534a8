"""Telling cheap XPaths from those that must be run under limits of time and memory."""

import re

from dl.structure.source.xpath import tokens

_NAME = r"[\w.:*-]+"
_VALUE = rf"(?:@{_NAME}|\$\d|\d+|''|position\(\))"
_TEST = rf"(?:{_VALUE}(?:!?={_VALUE})?|not\(@{_NAME}\)|self::{_NAME}|{_NAME})"
_STEP = rf"(?>(?:@?{_NAME}|(?:text|position)\(\))(?:\[{_TEST}(?:&{_TEST})*\])*)"
_PATH = re.compile(rf"/{{0,2}}{_STEP}(?://?{_STEP})*")
_MAX_CHARACTERS = 500


def is_cheap_xpath(xpath: str, max_searches: int = 2) -> bool:
    """Whether an XPath only walks downward, with simple tests and few `//` in each path."""
    if len(xpath) > _MAX_CHARACTERS:
        return False
    outline = "".join(map(_simplified, tokens(xpath)))
    has_other_axis = (
        ".." in outline or "::" in outline.replace("self::", "") or "-self::" in outline
    )
    paths = outline.split("|")
    return not has_other_axis and all(
        path.count("//") <= max_searches and _PATH.fullmatch(path) for path in paths
    )


def _simplified(token: str) -> str:
    if token in ("and", "or"):
        return "&"
    return "''" if token[0] in "'\"" else token.strip()
