"""Which XPaths are sure to end soon. The others are run confined."""

import re

from dl.structure.source.xpath import tokens

_NAME = r"[\w.:*-]+"
_VALUE = rf"(?:@{_NAME}|\$\d|\d+|''|position\(\))"
_TEST = rf"(?:{_VALUE}(?:!?={_VALUE})?|not\(@{_NAME}\)|self::{_NAME}|{_NAME})"
_STEP = rf"(?>(?:@?{_NAME}|(?:text|position)\(\))(?:\[{_TEST}(?:&{_TEST})*\])*)"
_PATH = re.compile(rf"/{{0,2}}{_STEP}(?://?{_STEP})*")
_LONGEST = 500


def is_plain(xpath: str, searches: int = 2) -> bool:
    """Whether it only walks downward, with simple tests and no more than `searches` of `//`."""
    if len(xpath) > _LONGEST:
        return False
    solid = "".join(map(_simplified, tokens(xpath)))
    turns = ".." in solid or "::" in solid.replace("self::", "") or "-self::" in solid
    paths = solid.split("|")
    return not turns and all(p.count("//") <= searches and _PATH.fullmatch(p) for p in paths)


def _simplified(token: str) -> str:
    if token in ("and", "or"):
        return "&"
    return "''" if token[0] in "'\"" else token.strip()
