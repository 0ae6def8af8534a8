"""CTS URNs: their syntax, and the URN of every text, whether or not its source has one."""

import re
from typing import NamedTuple
from urllib.parse import quote

from dl.language.slugs import slug
from dl.library.catalogue.browse import all_works, find_work, require_work
from dl.library.lookup.citation_trees import WorkInVersion, editions_of_version, editions_of_work
from dl.library.lookup.former_ids import former_work_of
from dl.model.parts import Work
from dl.model.units import Unit
from dl.web.cts.errors import Code, CtsError
from dl.web.current import current_library

_LOCAL_PREFIX = "urn:cts:dl:"
_URN = re.compile(r"(?i:urn:cts):([^:\s]+):([^:.\s]+(?:\.[^:.\s]+){0,3})(?::([^:]*))?")
_RESERVED = re.compile(r"[\s:@%#\[\]]")


class Urn(NamedTuple):
    """A parsed CTS URN."""

    text: str
    """All before the passage."""
    passage: str

    @property
    def depth(self) -> int:
        """1 for a text group, 2 for a work, 3 for a version."""
        return self.text.rpartition(":")[2].count(".") + 1

    def up_to(self, depth: int) -> str:
        """Return the URN of the text group (1), the work (2) or the version (3)."""
        namespace, _, components = self.text.rpartition(":")
        return f"{namespace}:{'.'.join(components.split('.')[:depth])}"


def parse_urn(text: str) -> Urn:
    if not (match := _URN.fullmatch(text)) or not text.isprintable():
        raise CtsError(
            Code.SYNTAX, f"{text!r} is not a CTS URN, such as urn:cts:latinLit:phi0690.phi003:6.851"
        )
    return Urn(f"urn:cts:{match[1]}:{match[2]}", match[3] or "")


def reference_of(unit: Unit) -> str:
    """Return a unit's labels joined by full stops, as CTS has them whatever a file declares."""
    return _RESERVED.sub(lambda match: quote(match.group()), ".".join(unit.unique_path))


def urn_of(edition: WorkInVersion) -> Urn:
    """Return a text's own URN, or one made from its work and its version's id."""
    version = edition.version.id
    if version.startswith("urn:cts:"):
        return Urn(version, "")
    return Urn(f"{_work_urn(edition.work)}.{version}", "")


def urn_of_ids(version: str, work_id: str) -> Urn:
    """Return the URN of a version's text of a work, or with an empty version that of the work."""
    if version.startswith("urn:cts:"):
        return Urn(version, "")
    work = _work_urn(require_work(current_library(), work_id))
    return Urn(f"{work}.{version}" if version else work, "")


def ids_in(urn: Urn) -> tuple[str, str]:
    """Return the ids of the version and the work that a URN was made from, now or formerly."""
    library = current_library()
    if work := former_work_of(library, urn.text):
        return urn.text, work
    name = urn.up_to(2)
    version = urn.text.removeprefix(f"{name}.") if urn.depth > 2 else ""
    if name.startswith(_LOCAL_PREFIX):
        return version, name.partition(".")[2].replace("_", ".")
    known = library.names.by_urn(name)
    return version, known.id if known else name


def _work_urn(work: Work) -> str:
    if work.id.startswith("urn:cts:"):
        return Urn(work.id, "").up_to(2)
    if (known := current_library().names.work(work.id)) and known.urns:
        return known.urns[0]
    group = slug(work.author_name) or slug(work.collection) or "works"
    return f"{_LOCAL_PREFIX}{group}.{work.id.replace('.', '_')}"


def all_editions() -> list[WorkInVersion]:
    library = current_library()
    return [edition for work in all_works(library) for edition in editions_of_work(library, work)]


def editions_under(urn: Urn) -> list[WorkInVersion]:
    """Return the texts that a URN may mean, the most fitting first."""
    library = current_library()
    if exact := editions_of_version(library, urn.text):
        return exact
    work = _work_under(urn) if urn.depth > 1 else None
    editions = editions_of_work(library, work) if work else []
    if urn.depth > 2:
        version = urn.text.removeprefix(f"{urn.up_to(2)}.")
        editions = [edition for edition in editions if edition.version.id == version]
    elif not editions:
        editions = [
            edition for edition in all_editions() if urn_of(edition).up_to(urn.depth) == urn.text
        ]
    if not editions:
        raise CtsError(Code.UNKNOWN, f"the library has no text of {urn.text}")
    return editions


def _work_under(urn: Urn) -> Work | None:
    name = urn.up_to(2)
    library = current_library()
    if name.startswith(
        _LOCAL_PREFIX
    ):  # the group is not read, so a URN outlasts a change of author
        work_id = name.partition(".")[2]
        return find_work(library, work_id) or find_work(library, work_id.replace("_", "."))
    known = library.names.by_urn(name)
    return find_work(library, known.id if known else name)
