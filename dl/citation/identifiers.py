"""Citations made for machines: CTS URNs and Perseus's abstract bibliographic objects."""

import re

from dl.citation.mention import Mention
from dl.citation.names import Names
from dl.model.errors import NotFoundError, RequestError

_IDENTIFIER = re.compile(r"(?:https?://\S*?/)?(urn:cts:|perseus:abo:)", re.IGNORECASE)
_URN = re.compile(
    r"urn:cts:(?P<work>[^:\s]+:[^:.\s]+\.[^:.\s]+)(?P<version>\.[^:\s]+)?(?:[:\s](?P<place>.*))?",
    re.IGNORECASE,
)
_ONE_URN = re.compile(r"urn:cts:[\w-]+:[\w.-]+:[\w.-]+", re.ASCII)
_SUBREFERENCE = re.compile(r"@[^-]*")
_ABO = re.compile(r"perseus:abo:([a-z]+),(\w+)(?:,(\w+))?(?::(.*))?", re.IGNORECASE)
_CANON_NUMBERS = re.compile(r"(tlg|phi) ?(\d+)\.(?:\1)?(\d+)(?:[ :](.*))?", re.IGNORECASE)
_NAMESPACES = {"phi": "latinLit", "stoa": "latinLit", "tlg": "greekLit"}


def read_identifiers(text: str, names: Names) -> list[Mention]:
    """One mention for each identifier in a text that begins with one; else none."""
    if _ONE_URN.fullmatch(text):
        return [_read_urn(text, names)]
    if numbered := _CANON_NUMBERS.fullmatch(text):
        canon, group, number, place = numbered.groups("")
        work = _numbered_work(canon.lower(), group.zfill(4), number.zfill(3), names)
        return [Mention((work,), place, name=text[: numbered.end(3)])]
    if not _IDENTIFIER.match(text):
        return []
    found = list(_IDENTIFIER.finditer(text))
    ends = [each.start() for each in found[1:]] + [len(text)]
    mentions = []
    for each, end in zip(found, ends, strict=True):
        identifier = text[each.start(1) : end].rstrip(" ;,/")
        read = _read_urn if each[1].lower() == "urn:cts:" else _read_abo
        mentions.append(read(identifier, names))
    return mentions


def _read_urn(urn: str, names: Names) -> Mention:
    found = _URN.fullmatch(urn)
    if not found:
        raise RequestError(
            f"{urn!r} is not the CTS URN of a work, such as urn:cts:latinLit:phi0690.phi003:6.851"
        )
    work_urn = f"urn:cts:{found['work']}"
    known = names.by_urn(work_urn)
    version = work_urn + found["version"] if found["version"] else None
    place = _SUBREFERENCE.sub("", found["place"] or "").strip()
    works = (known.id if known else work_urn,)
    return Mention(works, place, version, version or work_urn, is_address=bool(version))


def _read_abo(identifier: str, names: Names) -> Mention:
    found = _ABO.fullmatch(identifier)
    if not found:
        raise RequestError(f"{identifier!r} is not of the form Perseus:abo:phi,0690,003:6:851")
    canon = found[1].lower()
    group = found[2]
    number = found[3]
    place = ".".join(level.rpartition("=")[2] for level in (found[4] or "").split(":"))
    name = identifier[: found.end(3 if number else 2)]
    if canon in _NAMESPACES and number:
        return Mention((_numbered_work(canon, group, number, names),), place, name=name)
    if known := names.by_label(f"{canon} {group}") or names.identify(group, canon):
        return Mention((known.id,), place, name=name)
    raise NotFoundError(f"No work is known as {name!r}")


def _numbered_work(canon: str, group: str, number: str, names: Names) -> str:
    stem = f"urn:cts:{_NAMESPACES[canon]}:{canon}{group}."
    # Perseus numbers the lives by Suetonius and Nepos itself, as "abo".
    known = names.by_urn(stem + canon + number) or names.by_urn(f"{stem}abo{number}")
    return known.id if known else stem + canon + number
