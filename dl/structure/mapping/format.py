"""The keys that a mapping file may have, and the check of each value."""

import re
from collections.abc import Container, Iterator
from itertools import pairwise
from typing import Any

from lxml import etree

from dl.model.errors import MappingError
from dl.model.roles import ROLES
from dl.structure.source.xpath import Tree, compile_xpath, split_outside_brackets, tokens
from dl.support.toml_checks import (
    Check,
    flag,
    invalid,
    one_of,
    one_or_more,
    regex,
    table,
    table_of,
    tables,
    text,
    unknown,
)

METADATA = (
    *("id", "urn", "title", "author", "editor", "translator", "language"),
    *("possible_languages", "date", "publisher", "source", "licence", "comments_on", "identifier"),
    *("origin_date", "origin_place", "material"),
)
_KINDS_THAT_ALLOW = {
    "end": ("milestone", "paired"),
    "nested": ("container", "paired"),
    "series": ("milestone",),
    "within": ("milestone",),
    "start_id": ("paired",),
    "end_id": ("paired",),
}
_FUNCTIONS = frozenset(
    "last position count id local-name namespace-uri name string concat starts-with contains"  # noqa: SIM905
    " substring-before substring-after substring string-length normalize-space translate boolean"
    " not true false lang number sum floor ceiling round text node comment processing-instruction"
    " lower-case replace expand-prefixes and or div mod".split()
)


class XPathText(str):
    """An XPath from a mapping, with its key and the check that `check_xpaths` runs on it.

    That check is put off because it is slow, and the shipped mappings do not need it.
    """

    key: str
    check: Check


def _deferred(check: Check) -> Check:
    def wrap(value: Any, key: str) -> XPathText:
        xpath = XPathText(text(value, key))
        xpath.key = key
        xpath.check = check
        return xpath

    return wrap


def xpaths_in(value: Any) -> Iterator[XPathText]:
    if isinstance(value, XPathText):
        yield value
    elif isinstance(value, dict):
        yield from xpaths_in(list(value.values()))
    elif isinstance(value, list | tuple):
        for item in value:
            yield from xpaths_in(item)


def check_xpaths(content: dict[str, Any]) -> None:
    """Raise MappingError unless every XPath of a mapping compiles and can be evaluated."""
    for xpath in xpaths_in(content):
        xpath.check(str(xpath), xpath.key)


def check_prefixes(content: dict[str, Any], declared: Container[str]) -> None:
    """Raise MappingError if an XPath of a mapping uses a prefix that is not declared."""
    for xpath in xpaths_in(content):
        for prefix in sorted(prefixes_in(xpath)):
            if prefix not in declared:
                cause = f"the prefix {prefix!r} is not in [namespaces]"
                raise MappingError(cause, key=xpath.key, value=prefix)


def may_run_away(content: dict[str, Any]) -> bool:
    """Whether a mapping has a regular expression or an XPath that might run for very long."""
    from dl.structure.mapping.xpath_cost import is_cheap_xpath

    rules = (content.get("recognise", {}), *content.get("units", ()))
    has_regex = any(key in rule for rule in rules for key in ("pattern", "doctype"))
    return has_regex or not all(map(is_cheap_xpath, xpaths_in(content)))


def _check_xpath(value: str, key: str) -> None:
    words = [token for token in tokens(value) if not token.isspace()]
    for word, following in pairwise(words):
        if following == "(" and word[0].isalpha() and word not in _FUNCTIONS:
            raise unknown(key, "XPath 1.0 function", word, _FUNCTIONS)
    prefixes = tuple((prefix, "urn:x") for prefix in prefixes_in(value))
    try:
        compiled = compile_xpath(value, "", prefixes, trusted=True)
    except (etree.XPathError, ValueError) as error:
        raise invalid(key, value, f"is not XPath 1.0: {error}") from None
    try:
        compiled(etree.Element("empty"))
    except (etree.XPathError, TypeError) as error:
        raise invalid(key, value, f"cannot be evaluated: {error}") from None


def prefixes_in(expression: str) -> set[str]:
    names = (re.fullmatch(r"([^\W\d][\w.-]*):.+", token) for token in tokens(expression))
    return {name[1] for name in names if name} - {"xml", "xlink"}


def _check_values(value: str, key: str) -> None:
    """An XPath, or `nodes ! value` as in XPath 3: a value for each node."""
    for expression in value.split(" ! ", 1):
        _check_xpath(expression, key)


def _check_pattern(value: str, key: str) -> None:
    _check_xpath(value, key)
    for branch in split_outside_brackets(value, ("|",)):
        try:
            compile_xpath(f"({branch.removeprefix('|')})/self::*", "")
            if "::" in branch.split("[")[0].split("/")[0] or branch.lstrip("| ")[0] in "@.'\"":
                raise ValueError
            Tree(etree.Element("empty")).select(branch.removeprefix("|"))
        except etree.XPathEvalError:
            pass  # a prefix that only the whole mapping can judge
        except (etree.XPathError, ValueError, IndexError):
            raise invalid(key, value, "does not select elements by name") from None


def _attribute(value: Any, key: str) -> Any:
    if not re.fullmatch(r"@(xml:)?[^\W\d][\w.-]*", text(value, key)):
        raise invalid(key, value, "is not an attribute such as '@xml:lang'")
    return value


def _namespace(value: Any, key: str) -> Any:
    if not (text(value, key) and value.isprintable()):
        raise invalid(key, value, "is not the address of a namespace")
    return value


def _unit_name(value: Any, key: str) -> Any:
    if not re.fullmatch(r"[^\W\d_][\w-]*", text(value, key)):
        raise invalid(key, value, "is not one word of letters, digits and hyphens")
    return value.lower()


def _unit(value: Any, key: str) -> Any:
    """A [[units]] table, whose keys must suit its kind."""
    unit = table(KEYS["units"], required=("name", "match"))(value, key)
    kind = unit.get("kind", "container")
    for name in ("start_id", "end_id"):
        if kind == "paired" and name not in unit:
            raise MappingError("a paired unit needs this key", key=f"{key}.{name}")
    for name, kinds in _KINDS_THAT_ALLOW.items():
        if name in unit and kind not in kinds:
            raise MappingError(f"this key does not go with kind = {kind!r}", key=f"{key}.{name}")
    if "label" not in unit and ("pattern" in unit or unit.get("count") is False):
        raise MappingError("needed with a pattern, and where count is false", key=f"{key}.label")
    return unit


def _scheme(value: Any, key: str) -> Any:
    """A [[schemes]] table."""
    scheme = table(KEYS["schemes"], required=("units",))(value, key)
    if scheme.get("below") and (len(scheme["units"]) > 1 or scheme.get("use") == "fallback"):
        raise MappingError("such a scheme has one unit, and is no fallback", key=f"{key}.below")
    return scheme


_xpath = _deferred(_check_xpath)
_values = _deferred(_check_values)
_pattern = _deferred(_check_pattern)
_texts = one_or_more(text)
_xpaths = one_or_more(_xpath)
_patterns = one_or_more(_pattern)

KEYS: dict[str, dict[str, Check]] = {
    "recognise": {"root": _texts, "namespace": _texts, "doctype": regex, "test": _xpath},
    "text": {
        "body": _xpaths,
        "regions": _patterns,
        "matter": _patterns,
        "continues": _patterns,
        "next": _attribute,
        "previous": _attribute,
        "joins": _patterns,
        "join_targets": _xpath,
        "language": one_or_more(_attribute),
        "link": _xpaths,
        "place": _xpaths,
        "speaker": _xpaths,
        "sign": _xpaths,
        "source_spelling": _xpaths,
        "aside_heading": _xpaths,
        "declarations": one_of("tei", "none"),
        "canonical": _xpath,
        "chunking": _texts,
    },
    "works": {
        "units": _texts,
        "codes": one_of("osis", "usfm", "ces", "number", "name"),
        "edition": one_of("file", "folder"),
    },
    "words": {"match": _patterns, **dict.fromkeys(("lemma", "pos", "morph", "strong"), _xpaths)},
    "metadata": dict.fromkeys(METADATA, one_or_more(_values)),
    "facsimile": {
        **dict.fromkeys(
            ("surface", "zone", "patch", "image", "folio_break", "line_break", "line"), _patterns
        ),
        **dict.fromkeys(
            (
                "link",
                "label",
                "kind",
                "box",
                "points",
                "baseline",
                "url",
                "size",
                "caption",
                "series",
            ),
            _xpaths,
        ),
    },
    "roles": dict.fromkeys(ROLES, _patterns),
    "units": {
        "name": _unit_name,
        "match": _patterns,
        "kind": one_of("container", "milestone", "paired"),
        "name_from": _xpaths,
        "label": _xpaths,
        "pattern": regex,
        "count": flag,
        "repeats": flag,
        "piece": _xpath,
        "nested": flag,
        "series": _xpaths,
        "within": one_or_more(_unit_name),
        "whole_reference": flag,
        "end": _patterns,
        "start_id": _xpath,
        "end_id": _xpath,
        "heading": _xpaths,
        "index": table_of(_xpaths),
    },
    "schemes": {
        "name": _unit_name,
        "units": _texts,
        "use": one_of("always", "named", "fallback"),
        "below": flag,
    },
    "citations": {"match": _patterns, "target": _xpaths, "comments": flag},
    "generated": {"match": _patterns, "text": _xpaths, "target": _xpaths},
}

check_mapping: Check = table(
    {
        "title": text,
        "extends": text,
        "namespaces": table_of(_namespace),
        **{
            name: table(KEYS[name])
            for name in ("recognise", "text", "works", "words", "metadata", "facsimile", "roles")
        },
        "units": tables(_unit),
        "schemes": tables(_scheme),
        "citations": tables(table(KEYS["citations"], required=("match", "target"))),
        "generated": tables(table(KEYS["generated"], required=("match", "text"))),
    }
)
