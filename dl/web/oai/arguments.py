"""Checking the arguments of an OAI-PMH request, and the tokens that continue a list."""

import re
from datetime import date
from typing import NamedTuple
from urllib.parse import parse_qsl, urlencode

from werkzeug.datastructures import MultiDict

_NOT_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_NAME = r"[A-Za-z0-9_.!~*'()-]+"
_URI_CHARACTER = r"([A-Za-z0-9_.!~*'();/?:@&=+$,-]|%[0-9A-Fa-f]{2})"
_DAY = "[0-9]{4}-[0-9]{2}-[0-9]{2}"
_PATTERNS = {
    "identifier": f"{_NAME}|[A-Za-z][A-Za-z0-9+.-]*:(?!//[^/]*[:@]){_URI_CHARACTER}+",
    "metadataPrefix": _NAME,
    "set": f"{_NAME}(:{_NAME})*",
    "from": _DAY,
    "until": _DAY,
    "resumptionToken": "[ -~]+",
}


class _Signature(NamedTuple):
    required: tuple[str, ...] = ()
    optional: tuple[str, ...] = ()
    is_list: bool = False


_OF_RECORDS = _Signature(("metadataPrefix",), ("from", "until", "set"), is_list=True)
_SIGNATURES = {
    "Identify": _Signature(),
    "ListMetadataFormats": _Signature(optional=("identifier",)),
    "ListSets": _Signature(is_list=True),
    "GetRecord": _Signature(("identifier", "metadataPrefix")),
    "ListIdentifiers": _OF_RECORDS,
    "ListRecords": _OF_RECORDS,
}


class ProtocolError(Exception):
    """One of the protocol's errors, such as `badArgument`."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(message)
        self.code = code


def xml_text(text: str) -> str:
    """Return text without the characters that XML cannot hold."""
    return _NOT_XML.sub("\ufffd", text)


def checked_arguments(given: MultiDict[str, str]) -> dict[str, str]:
    """Return a request's arguments, or raise `badVerb` or `badArgument`."""
    verbs = given.getlist("verb")
    if len(verbs) != 1 or verbs[0] not in _SIGNATURES:
        raise ProtocolError("badVerb", f"give one verb, of {', '.join(_SIGNATURES)}")
    signature = _SIGNATURES[verbs[0]]
    if signature.is_list and "resumptionToken" in given:
        signature = _Signature(("resumptionToken",))
    for name in signature.required:
        if name not in given:
            raise ProtocolError("badArgument", f"{verbs[0]} needs the argument {name}")
    for name, values in given.lists():
        if name not in ("verb", *signature.required, *signature.optional) or len(values) > 1:
            raise ProtocolError("badArgument", f"{name!r} is repeated, or not allowed here")
        if name != "verb" and not _is_well_formed(name, values[0]):
            hint = "; give a day, such as 2001-12-31" if name in ("from", "until") else ""
            raise ProtocolError("badArgument", f"{values[0]!r} is no value for {name}{hint}")
    if given.get("from", "") > given.get("until", "9999-12-31"):
        raise ProtocolError("badArgument", "from is later than until")
    return given.to_dict()


def _is_well_formed(name: str, value: str) -> bool:
    if not re.fullmatch(_PATTERNS[name], value):
        return False
    try:
        return _PATTERNS[name] != _DAY or bool(date.fromisoformat(value))
    except ValueError:
        return False


def resumption_token(arguments: dict[str, str], last_id: str) -> str:
    """Return a token for the records after `last_id`. It holds all its state, so never expires."""
    selection = {name: value for name, value in arguments.items() if name != "verb"}
    return urlencode({**selection, "after": last_id})


def resumed(arguments: dict[str, str]) -> tuple[dict[str, str], str]:
    """Return the arguments that began a list, and the id after which it goes on, if any."""
    if "resumptionToken" not in arguments:
        return arguments, ""
    original = MultiDict([("verb", arguments["verb"]), *parse_qsl(arguments["resumptionToken"])])
    last_id = original.pop("after", "")
    try:
        if last_id and "resumptionToken" not in original:
            return checked_arguments(original), last_id
    except ProtocolError:
        pass
    raise ProtocolError("badResumptionToken", "the token is not one of this repository's")
