"""The answers to the six verbs of OAI-PMH."""

import re
from collections.abc import Callable, Iterable, Iterator
from urllib.parse import quote, unquote, urlsplit

from flask import request
from lxml import etree
from lxml.builder import ElementMaker

from dl.language.slugs import slug
from dl.library.catalogue.browse import collections_of_works, works_of_version
from dl.library.catalogue.harvesting import count_versions, earliest_change, first_versions
from dl.library.catalogue.listing import GENERAL_COLLECTION, collections_of
from dl.library.catalogue.references import reference_to_version
from dl.model.listings import ListedVersion, VersionFilter
from dl.model.parts import Work
from dl.render.references import dublin_core
from dl.support.files import hash_of
from dl.web.current import current_library, current_site
from dl.web.oai.arguments import ProtocolError, resumed, resumption_token, xml_text
from dl.web.urls import absolute, site_url

Arguments = dict[str, str]
Element = etree._Element

PAGE_SIZE = 100
NAMESPACE = "http://www.openarchives.org/OAI/2.0/"
_XSI = "http://www.w3.org/2001/XMLSchema-instance"
SCHEMA_LOCATION = f"{{{_XSI}}}schemaLocation"
_PREFIX = "oai_dc"
_OAI_DC = f"{NAMESPACE}oai_dc/"
_OAI_DC_SCHEMA = f"{NAMESPACE}oai_dc.xsd"
_DC = "http://purl.org/dc/elements/1.1/"
E = ElementMaker(namespace=NAMESPACE, nsmap={None: NAMESPACE, "xsi": _XSI})
_OaiDc = ElementMaker(namespace=_OAI_DC, nsmap={"oai_dc": _OAI_DC, "dc": _DC, "xsi": _XSI})
_Dc = ElementMaker(namespace=_DC, nsmap={"dc": _DC})


def base_url() -> str:
    """Return the address at which harvesters ask."""
    return absolute(site_url("oai"))


def _identify(_: Arguments) -> Iterator[Element]:
    site = current_site()
    yield E.repositoryName(site.name)
    yield E.baseURL(base_url())
    yield E.protocolVersion("2.0")
    # The protocol requires an address, and `.invalid` is reserved for one that is none.
    yield E.adminEmail(site.contact or "nobody@example.invalid")
    yield E.earliestDatestamp(earliest_change(current_library()))
    yield E.deletedRecord("no")
    yield E.granularity("YYYY-MM-DD")


def _list_metadata_formats(arguments: Arguments) -> Iterator[Element]:
    if "identifier" in arguments:
        _version_identified(arguments["identifier"])
    yield E.metadataFormat(
        E.metadataPrefix(_PREFIX), E.schema(_OAI_DC_SCHEMA), E.metadataNamespace(_OAI_DC)
    )


def _list_sets(arguments: Arguments) -> Iterator[Element]:
    if "resumptionToken" in arguments:
        raise ProtocolError("badResumptionToken", "the sets come in one list")
    if not (collections := collections_of(current_library())):
        raise ProtocolError("noSetHierarchy", "the library has no collections")
    for collection in collections:
        yield E.set(E.setSpec(_set_spec(collection.name)), E.setName(xml_text(collection.name)))


def _get_record(arguments: Arguments) -> Iterator[Element]:
    listed = _version_identified(arguments["identifier"])
    _require_format(arguments)
    yield _record(listed)


def _list_identifiers(arguments: Arguments) -> Iterator[Element]:
    return _list(arguments, lambda listed: _header(listed, _works_in(listed)))


def _list_records(arguments: Arguments) -> Iterator[Element]:
    return _list(arguments, _record)


def _list(given: Arguments, write: Callable[[ListedVersion], Element]) -> Iterator[Element]:
    """Yield a page of items, and then the token for the next, which on the last page is empty."""
    arguments, last_id = resumed(given)
    _require_format(arguments)
    wanted = VersionFilter(
        collection=_collection_of_set(arguments["set"]) if "set" in arguments else None,
        changed_from=arguments.get("from", ""),
        changed_until=arguments.get("until", ""),
    )
    library = current_library()
    found = first_versions(library, wanted._replace(after=last_id), PAGE_SIZE + 1)
    if not found:
        raise ProtocolError("noRecordsMatch", "no record matches")
    yield from map(write, found[:PAGE_SIZE])
    has_more = len(found) > PAGE_SIZE
    if has_more or last_id:
        token = resumption_token(arguments, found[PAGE_SIZE - 1].version.id) if has_more else ""
        yield E.resumptionToken(token, completeListSize=str(count_versions(library, wanted)))


def _require_format(arguments: Arguments) -> None:
    if arguments["metadataPrefix"] != _PREFIX:
        raise ProtocolError("cannotDisseminateFormat", f"the only format is {_PREFIX}")


def _identifier_prefix() -> str:
    return f"oai:{quote(urlsplit(request.host_url).hostname or '')}:"


def _version_identified(identifier: str) -> ListedVersion:
    prefix = _identifier_prefix()
    version = unquote(identifier.removeprefix(prefix)) if identifier.startswith(prefix) else ""
    found = first_versions(current_library(), VersionFilter(version), 1) if version else []
    if not found:
        raise ProtocolError("idDoesNotExist", f"the library has no record {identifier!r}")
    return found[0]


def _set_spec(collection: str) -> str:
    """A collection's slug; with a hash where that alone might not tell it from another's."""
    words = slug(collection)
    if words.replace("-", " ") == collection.lower() and words.isascii():
        return words
    return re.sub("[^a-z0-9-]", "", f"{words}-").lstrip("-") + hash_of(collection.encode())[:8]


def _collection_of_set(set_spec: str) -> str:
    for collection in collections_of(current_library()):
        if _set_spec(collection.name) == set_spec:
            return collection.stored_name
    raise ProtocolError("noRecordsMatch", f"the library has no set {set_spec!r}")


def _works_in(listed: ListedVersion) -> list[Work]:
    return works_of_version(current_library(), listed.version.id)


def _header(listed: ListedVersion, works: list[Work]) -> Element:
    collections = collections_of_works(current_library(), works)
    return E.header(
        E.identifier(_identifier_prefix() + quote(listed.version.id, safe=":")),
        E.datestamp(listed.changed),
        *(E.setSpec(_set_spec(name or GENERAL_COLLECTION)) for name in collections),
    )


def _record(listed: ListedVersion) -> Element:
    works = _works_in(listed)
    elements = [
        ("identifier", absolute(site_url("versions", listed.version.id))),
        *dublin_core(reference_to_version(current_library(), listed.version, works)),
        ("type", "Text"),
    ]
    metadata = _OaiDc.dc(
        {SCHEMA_LOCATION: f"{_OAI_DC} {_OAI_DC_SCHEMA}"},
        *(_Dc(name, xml_text(value)) for name, value in elements),
    )
    return E.record(_header(listed, works), E.metadata(metadata))


VERBS: dict[str, Callable[[Arguments], Iterable[Element]]] = {
    "Identify": _identify,
    "ListMetadataFormats": _list_metadata_formats,
    "ListSets": _list_sets,
    "GetRecord": _get_record,
    "ListIdentifiers": _list_identifiers,
    "ListRecords": _list_records,
}
"""What each verb puts in its element of the answer."""
