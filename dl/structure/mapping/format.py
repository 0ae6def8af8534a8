"""The keys that a mapping file may have, and the check of each value."""

import re
from collections.abc import Callable, Container, Iterable, Iterator
from typing import Any

from lxml import etree

from dl.model.errors import MappingError
from dl.model.roles import ROLES
from dl.structure.source.xpath import Tree, compile_xpath, split_outside_brackets, tokens

Check = Callable[[Any, str], Any]
"""Takes a value and its key, and returns the value in its normal form or raises."""

METADATA = (
    *("id", "urn", "title", "author", "editor", "translator", "language"),
    *("date", "publisher", "source", "licence", "comments_on"),
)
_FUNCTIONS = frozenset(
    "last position count id local-name namespace-uri name string concat starts-with contains"  # noqa: SIM905
    " substring-before substring-after substring string-length normalize-space translate boolean"
    " not true false lang number sum floor ceiling round text node comment processing-instruction"
    " lower-case replace and or div mod".split()
)


class XPathText(str):
    """An expression that remembers its key and its check, which shipped mappings are spared."""

    key: str
    check: Check

    @classmethod
    def checked_by(cls, check: Check) -> Check:
        def make(value: Any, key: str) -> XPathText:
            made = cls(_text(value, key))
            made.key = key
            made.check = check
            return made

        return make


def xpaths_in(value: Any) -> Iterator[XPathText]:
    if isinstance(value, XPathText):
        yield value
    elif isinstance(value, dict | list | tuple):
        for item in value.values() if isinstance(value, dict) else value:
            yield from xpaths_in(item)


def check_xpaths(table: dict[str, Any]) -> None:
    for xpath in xpaths_in(table):
        xpath.check(str(xpath), xpath.key)


def check_prefixes(table: dict[str, Any], declared: Container[str]) -> None:
    for xpath in xpaths_in(table):
        for prefix in sorted(prefixes_in(xpath)):
            if prefix not in declared:
                raise MappingError(f"{xpath.key}: the prefix {prefix!r} is not in [namespaces]")


def may_run_away(table: dict[str, Any]) -> bool:
    from dl.structure.mapping.xpath_cost import is_plain

    rules = (table.get("recognise", {}), *table.get("units", ()))
    has_regex = any(key in rule for rule in rules for key in ("pattern", "doctype"))
    return has_regex or not all(map(is_plain, xpaths_in(table)))


def unknown(key: str, what: str, name: str, known: Iterable[str]) -> MappingError:
    import difflib

    names = sorted(known)
    near = difflib.get_close_matches(name, names, 1)
    hint = f"did you mean {near[0]!r}?" if near else f"expected one of {', '.join(names)}"
    return MappingError(f"{key}: unknown {what} {name!r}; {hint}")


def _typed(kind: type, described: str) -> Check:
    def check(value: Any, key: str) -> Any:
        if not isinstance(value, kind):
            raise MappingError(f"{key}: expected {described}, found {value!r}")
        return value

    return check


_text = _typed(str, "text in quotes")
_flag = _typed(bool, "true or false")
_dictionary = _typed(dict, "a table")
_array = _typed(list, "tables in double brackets")


def _several(item: Check) -> Check:
    return lambda value, key: tuple(
        item(each, key) for each in (value if isinstance(value, list) else [value])
    )


def _one_of(*choices: str) -> Check:
    def check(value: Any, key: str) -> Any:
        if value not in choices:
            raise unknown(key, "value", str(value), choices)
        return value

    return check


def _regex(value: Any, key: str) -> Any:
    try:
        re.compile(_text(value, key))
    except (re.error, OverflowError, RecursionError) as error:
        raise MappingError(f"{key}: {value!r} is not a regular expression: {error}") from None
    return value


def _check_xpath(value: str, key: str) -> None:
    words = [token for token in tokens(value) if not token.isspace()]
    for word, following in zip(words, words[1:], strict=False):  # noqa: RUF007
        if following == "(" and word[0].isalpha() and word not in _FUNCTIONS:
            raise unknown(key, "XPath 1.0 function", word, _FUNCTIONS)
    try:
        compiled = compile_xpath(value, "", tuple((p, "urn:x") for p in prefixes_in(value)), True)
    except (etree.XPathError, ValueError) as error:
        raise MappingError(f"{key}: {value!r} is not XPath 1.0: {error}") from None
    try:
        compiled(etree.Element("empty"))
    except (etree.XPathError, TypeError) as error:
        raise MappingError(f"{key}: {value!r} cannot be evaluated: {error}") from None


def prefixes_in(expression: str) -> set[str]:
    names = (re.fullmatch(r"([^\W\d][\w.-]*):.+", token) for token in tokens(expression))
    return {name[1] for name in names if name} - {"xml", "xlink"}


def _check_values(value: str, key: str) -> None:
    """An XPath, or `nodes ! value` as in XPath 3: a value for each node."""
    for piece in value.split(" ! ", 1):
        _check_xpath(piece, key)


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
            raise MappingError(f"{key}: {value!r} does not select elements by name") from None


def _attribute(value: Any, key: str) -> Any:
    if not re.fullmatch(r"@(xml:)?[^\W\d][\w.-]*", _text(value, key)):
        raise MappingError(f"{key}: {value!r} is not an attribute such as '@xml:lang'")
    return value


def _namespace(value: Any, key: str) -> Any:
    if not (_text(value, key) and value.isprintable()):
        raise MappingError(f"{key}: {value!r} is not the address of a namespace")
    return value


def _unit_name(value: Any, key: str) -> Any:
    if not re.fullmatch(r"[^\W\d_][\w-]*", _text(value, key)):
        raise MappingError(f"{key}: {value!r} is not one word of letters, digits and hyphens")
    return value.lower()


def _table(keys: dict[str, Check], required: tuple[str, ...] = ()) -> Check:
    def check(value: Any, key: str) -> Any:
        prefix = f"{key}." if key else ""
        for name in _dictionary(value, key):
            if name not in keys:
                raise unknown(prefix + name, "key", name, keys)
        for name in required:
            if not value.get(name):
                raise MappingError(f"{prefix}{name}: this key is required")
        return {name: keys[name](item, prefix + name) for name, item in value.items()}

    return check


def _tables(table: Check) -> Check:
    return lambda value, key: [
        table(item, f"{key}[{number}]") for number, item in enumerate(_array(value, key), 1)
    ]


def _any_keys(item: Check) -> Check:
    return lambda value, key: {
        name: item(each, f"{key}.{name}") for name, each in _dictionary(value, key).items()
    }


_xpath, _values, _pattern = map(XPathText.checked_by, (_check_xpath, _check_values, _check_pattern))
_texts = _several(_text)
_xpaths = _several(_xpath)
_patterns = _several(_pattern)

KEYS: dict[str, dict[str, Check]] = {
    "recognise": {"root": _texts, "namespace": _texts, "doctype": _regex, "test": _xpath},
    "text": {
        "body": _xpaths,
        "regions": _patterns,
        "matter": _patterns,
        "continues": _patterns,
        "language": _several(_attribute),
        "link": _xpaths,
        "place": _xpaths,
        "declarations": _one_of("tei", "none"),
        "chunking": _texts,
    },
    "works": {
        "units": _texts,
        "codes": _one_of("osis", "usfm", "number", "name"),
        "edition": _one_of("file", "folder"),
    },
    "metadata": dict.fromkeys(METADATA, _several(_values)),
    "facsimile": {
        **dict.fromkeys(
            ("surface", "zone", "image", "folio_break", "line_break", "line"), _patterns
        ),
        **dict.fromkeys(
            ("link", "label", "box", "points", "baseline", "url", "size", "caption"), _xpaths
        ),
    },
    "roles": dict.fromkeys(ROLES, _patterns),
    "units": {
        "name": _unit_name,
        "match": _patterns,
        "kind": _one_of("container", "milestone", "paired"),
        "name_from": _xpaths,
        "label": _xpaths,
        "pattern": _regex,
        "count": _flag,
        "repeats": _flag,
        "nested": _flag,
        "end": _patterns,
        "start_id": _xpath,
        "end_id": _xpath,
        "heading": _xpaths,
        "index": _any_keys(_xpaths),
    },
    "schemes": {"name": _unit_name, "units": _texts, "use": _one_of("always", "named", "fallback")},
    "citations": {"match": _patterns, "target": _xpaths, "comments": _flag},
}

check_mapping: Check = _table(
    {
        "title": _text,
        "extends": _text,
        "namespaces": _any_keys(_namespace),
        **{
            name: _table(KEYS[name])
            for name in ("recognise", "text", "works", "metadata", "facsimile", "roles")
        },
        "units": _tables(_table(KEYS["units"], ("name", "match"))),
        "schemes": _tables(_table(KEYS["schemes"], ("units",))),
        "citations": _tables(_table(KEYS["citations"], ("match", "target"))),
    }
)
