"""The text inventory, and the labels of texts."""

from lxml import etree
from lxml.builder import ElementMaker

from dl.language.codes import three_letter_code
from dl.library.catalogue.browse import credits_of
from dl.library.catalogue.listing import GENERAL_COLLECTION
from dl.library.lookup.citation_trees import WorkInVersion
from dl.model.parts import Work
from dl.web.cts.targets import Target
from dl.web.cts.urns import Urn, all_editions, editions_under, urn_of
from dl.web.current import current_library

NAMESPACE = "http://chs.harvard.edu/xmlns/cts"
E = ElementMaker(namespace=NAMESPACE, nsmap={None: NAMESPACE})
_LANG = "{http://www.w3.org/XML/1998/namespace}lang"
_IN_ENGLISH = {_LANG: "eng"}
"""The language of titles is not recorded, and clients look for English ones."""


def inventory(only: Urn | None) -> etree._Element:
    """Return the TextInventory of the texts under a URN, or of all texts."""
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
    """Return the name of a work's text group."""
    return work.author_name or work.collection or GENERAL_COLLECTION


def _group(urn: str, works: dict[str, list[WorkInVersion]]) -> etree._Element:
    name = group_name(_main_work(next(iter(works.values()))))
    return E.textgroup(
        E.groupname(name, _IN_ENGLISH),
        *(_work(work_urn, editions) for work_urn, editions in works.items()),
        urn=urn,
    )


def _main_work(editions: list[WorkInVersion]) -> Work:
    """Return the work that a URN stands for, and not a commentary that shares the URN."""
    return min((edition.work for edition in editions), key=lambda work: work.id.count("."))


def _work(urn: str, editions: list[WorkInVersion]) -> etree._Element:
    work = _main_work(editions)
    language = work.language or editions[0].version.language
    versions = (_version(edition, language) for edition in editions)
    return E.work(
        E.title(work.title, _IN_ENGLISH), *versions, _language_attribute(language), urn=urn
    )


def _version(edition: WorkInVersion, original: str) -> etree._Element:
    version = edition.version
    credits = credits_of(current_library(), version)
    about = "; ".join(f"{name}: {', '.join(values)}" for name, values in credits.items())
    description = " ".join(credits.get("description", ())) or about or version.title
    content = [E.label(version.title, _IN_ENGLISH), E.description(description, _IN_ENGLISH)]
    content.append(E.online(E.citationMapping(_citation(_level_names(edition)))))
    if version.language in ("", original):
        return E.edition(*content, urn=urn_of(edition).text)
    return E.translation(*content, _language_attribute(version.language), urn=urn_of(edition).text)


def _level_names(edition: WorkInVersion) -> list[str]:
    schemes = (scheme for part in edition.parts for scheme in part.schemes)
    return next(([level.unit for level in scheme.levels] for scheme in schemes), ["text"])


def _citation(units: list[str]) -> etree._Element:
    """Return nested `citation` elements, without XPaths: milestones and counts have none."""
    element = E.citation(label=units[0])
    if len(units) > 1:
        element.append(_citation(units[1:]))
    return element


def _language_attribute(language: str) -> dict[str, str]:
    return {_LANG: three_letter_code(language)}


def label(target: Target) -> etree._Element:
    """Return the `label` element of a text or a passage."""
    work = target.edition.work
    version = target.edition.version
    place = target.urn.removeprefix(urn_of(target.edition).text).lstrip(":")
    units = [level.unit for level in target.tree.scheme.levels] if target.tree else ["text"]
    name = ", ".join(filter(None, (work.author_name, work.title)))
    return E.label(
        f"{name} {place}".strip() + (f" ({version.title})" if version.title != work.title else ""),
        E.groupname(group_name(work)),
        E.title(work.title),
        E.work(urn_of(target.edition).up_to(2)),
        E.version(version.title),
        E.citation(", ".join(units)),
    )
