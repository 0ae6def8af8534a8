"""CTS URNs: their syntax, and the URN of every text, whether or not its source has one."""

import re
from typing import NamedTuple
from urllib.parse import quote

from dl.language.slugs import slug
from dl.library.lookup.citation_trees import WorkInVersion, editions_among
from dl.library.lookup.find_version import WorkVersions
from dl.model.parts import Work
from dl.model.units import Unit
from dl.web.cts.errors import Code, CtsError
from dl.web.current import current_library

_OWN = "urn:cts:dl:"
_URN = re.compile(r"(?i:urn:cts):([^:\s]+):([^:.\s]+(?:\.[^:.\s]+){0,3})(?::([^:]*))?")
_RESERVED = re.compile(r"[\s:@%#\[\]]")


class Urn(NamedTuple):
    text: str
    """All before the passage."""
    passage: str

    @property
    def depth(self) -> int:
        """1 for a text group, 2 for a work, 3 for a version."""
        return self.text.rpartition(":")[2].count(".") + 1

    def up_to(self, depth: int) -> str:
        namespace, _, components = self.text.rpartition(":")
        return f"{namespace}:{'.'.join(components.split('.')[:depth])}"


def parse_urn(text: str) -> Urn:
    if not (found := _URN.fullmatch(text)) or not text.isprintable():
        raise CtsError(
            Code.SYNTAX, f"{text!r} is not a CTS URN, such as urn:cts:latinLit:phi0690.phi003:6.851"
        )
    return Urn(f"urn:cts:{found[1]}:{found[2]}", found[3] or "")


def reference_of(unit: Unit) -> str:
    """CTS joins labels with full stops, whatever a declaration does."""
    return _RESERVED.sub(lambda found: quote(found.group()), ".".join(unit.unique_path))


def urn_of(edition: WorkInVersion) -> Urn:
    version = edition.parts[0].version.id
    if version.startswith("urn:cts:"):
        return Urn(version, "")
    return Urn(f"{_work_urn(edition.work)}.{version}", "")


def _work_urn(work: Work) -> str:
    if work.id.startswith("urn:cts:"):
        return Urn(work.id, "").up_to(2)
    if (known := current_library().names.work(work.id)) and known.urns:
        return known.urns[0]
    group = slug(work.author_name) or slug(work.collection) or "works"
    return f"{_OWN}{group}.{work.id.replace('.', '_')}"


def all_editions() -> list[WorkInVersion]:
    return [edition for work in current_library().records.works() for edition in _editions_of(work)]


def editions_under(urn: Urn) -> list[WorkInVersion]:
    """The texts that a URN may mean, the most fitting first."""
    if own := editions_among(current_library(), current_library().parts.of_version(urn.text)):
        return own
    found = _editions_of(work) if urn.depth > 1 and (work := _work_under(urn)) else []
    if urn.depth > 2:
        version = urn.text.removeprefix(f"{urn.up_to(2)}.")
        found = [edition for edition in found if edition.parts[0].version.id == version]
    elif not found:
        found = [each for each in all_editions() if urn_of(each).up_to(urn.depth) == urn.text]
    if not found:
        raise CtsError(Code.UNKNOWN, f"the library has no text of {urn.text}")
    return found


def _work_under(urn: Urn) -> Work | None:
    name = urn.up_to(2)
    if name.startswith(_OWN):  # the group is not read, so a URN outlasts a change of author
        own = name.partition(".")[2]
        return current_library().records.work(own) or current_library().records.work(
            own.replace("_", ".")
        )
    known = current_library().names.by_urn(name)
    return current_library().records.work(known.id if known else name)


def _editions_of(work: Work) -> list[WorkInVersion]:
    return [
        WorkInVersion(work, parts)
        for parts in WorkVersions(current_library(), work).versions.values()
    ]
