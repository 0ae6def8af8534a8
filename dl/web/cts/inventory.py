"""The text inventory, and the labels of texts."""

from lxml import etree
from lxml.builder import ElementMaker

from dl.language.codes import three_letter_code
from dl.library.catalogue.browse import credits_of
from dl.library.lookup.citation_trees import WorkInVersion
from dl.model.parts import Work
from dl.web.cts.targets import Target
from dl.web.cts.urns import Urn, all_editions, editions_under, urn_of
from dl.web.current import current_library

NAMESPACE = "http://chs.harvard.edu/xmlns/cts"
E = ElementMaker(namespace=NAMESPACE, nsmap={None: NAMESPACE})
_LANG = "{http://www.w3.org/XML/1998/namespace}lang"
_NAMES = {_LANG: "eng"}
"""The language of titles is not recorded, and clients look for English ones."""


def inventory(only: Urn | None) -> etree._Element:
    groups: dict[str, dict[str, list[WorkInVersion]]] = {}
    for edition in editions_under(only) if only else all_editions():
        urn = urn_of(edition)
        groups.setdefault(urn.up_to(1), {}).setdefault(urn.up_to(2), []).append(edition)
    namespaces = dict.fromkeys(group.split(":")[2] for group in groups)
    return E.TextInventory(
        *(E.ctsnamespace(abbr=name, ns=f"urn:cts:{name}:") for name in namespaces),
        *(_group(urn, works) for urn, works in groups.items()),
        tiversion="5.0.rc.1",
        tiid="dl",
    )


def group_name(work: Work) -> str:
    return work.author_name or work.collection or "Other works"


def _group(urn: str, works: dict[str, list[WorkInVersion]]) -> etree._Element:
    name = group_name(_chief(next(iter(works.values()))))
    return E.textgroup(E.groupname(name, _NAMES), *map(_work, works.items()), urn=urn)


def _chief(editions: list[WorkInVersion]) -> Work:
    """A commentary shares the URN of the work that it is on."""
    return min((edition.work for edition in editions), key=lambda work: work.id.count("."))


def _work(entry: tuple[str, list[WorkInVersion]]) -> etree._Element:
    urn, editions = entry
    work = _chief(editions)
    language = work.language or editions[0].parts[0].version.language
    versions = (_version(edition, language) for edition in editions)
    return E.work(E.title(work.title, _NAMES), *versions, _in(language), urn=urn)


def _version(edition: WorkInVersion, original: str) -> etree._Element:
    version = edition.parts[0].version
    credits = credits_of(current_library(), version)
    about = "; ".join(f"{name}: {', '.join(values)}" for name, values in credits.items())
    description = " ".join(credits.get("description", ())) or about or version.title
    content = [E.label(version.title, _NAMES), E.description(description, _NAMES)]
    content.append(E.online(E.citationMapping(_citation(_units(edition)))))
    if version.language in ("", original):
        return E.edition(*content, urn=urn_of(edition).text)
    return E.translation(*content, _in(version.language), urn=urn_of(edition).text)


def _units(edition: WorkInVersion) -> list[str]:
    schemes = (scheme for part in edition.parts for scheme in part.schemes)
    return next(([level.unit for level in scheme.levels] for scheme in schemes), ["text"])


def _citation(units: list[str]) -> etree._Element:
    """No XPath is given: a unit may be counted, or be the stretch between two milestones."""
    return E.citation(*([_citation(units[1:])] if units[1:] else []), label=units[0])


def _in(language: str) -> dict[str, str]:
    return {_LANG: three_letter_code(language)}


def label(target: Target) -> etree._Element:
    work = target.edition.work
    version = target.edition.parts[0].version
    place = target.urn.removeprefix(urn_of(target.edition).text).lstrip(":")
    units = [level.unit for level in target.tree.scheme.levels] if target.tree else ["text"]
    name = ", ".join(filter(None, (work.author_name, work.title)))
    return E.label(
        f"{name} {place}".strip() + (f" ({version.title})" if version.title != work.title else ""),
        E.groupname(group_name(work)),
        E.title(work.title),
        E.work(urn_of(target.edition).up_to(2)),
        E.version(version.title),
        _citation(units),
    )
