"""DTDs: validation of a hierarchy, and what a set of them must be to serve one text."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import combinations
from pathlib import Path
from typing import Any
from urllib.parse import unquote, urlsplit

from lxml import etree

from dl.markup.element import local_name
from dl.markup.parse import parse, text_of
from dl.markup.standoff import Standoff
from dl.markup.writing import write_distributed
from dl.model.errors import DocumentError


def read_dtd(path: Path) -> etree.DTD:
    """Read a DTD. It may draw on files in its own folder and below, and on nothing else."""
    parser = etree.XMLParser(load_dtd=True, no_network=True, resolve_entities=False)
    parser.resolvers.add(_Folder(path))
    try:
        holder = etree.fromstring(f'<!DOCTYPE r SYSTEM "{path.resolve().as_uri()}"><r/>', parser)
    except etree.XMLSyntaxError as error:
        raise DocumentError(f"{path} is not a DTD: {error.msg}") from None
    dtd = holder.getroottree().docinfo.externalDTD
    if dtd is None or not declared_names(dtd):
        raise DocumentError(f"{path} declares no element")
    return dtd


class _Folder(etree.Resolver):
    def __init__(self, dtd: Path) -> None:
        super().__init__()
        self.dtd = dtd

    def resolve(self, url: str | None, public_id: str | None, context: Any) -> Any:
        address = urlsplit(url or "")
        path = Path(unquote(address.path)).resolve()
        local = address.scheme in ("", "file") and not address.netloc
        if not local or not path.is_relative_to(self.dtd.resolve().parent):
            raise DocumentError(f"{self.dtd} draws on {url}, which is outside its folder")
        return self.resolve_string(text_of(path, str(path)), context, base_url=path.as_uri())


def declared_names(dtd: etree.DTD) -> list[str]:
    """The qualified names of the elements that a DTD declares."""
    return [f"{e.prefix}:{e.name}" if e.prefix else str(e.name) for e in _declarations(dtd)]


def _declarations(dtd: etree.DTD) -> list[Any]:
    return [element for element in dtd.iterelements() if element.type != "undefined"]


def best_hierarchy(document: Standoff, dtd: etree.DTD) -> str:
    """The hierarchy of whose element names a DTD declares the most, and leaves out the fewest."""
    declared = set(declared_names(dtd))

    def fit(hierarchy: str) -> tuple[int, int]:
        names = {e.name for e in document.elements if e.hierarchy == hierarchy}
        return len(names & declared), -len(names)

    return max(document.hierarchies, key=fit)


def validate(document: Standoff, dtds: Mapping[str, etree.DTD]) -> list[str]:
    """What is wrong with each named hierarchy by its own DTD. Empty if all are valid."""
    faults = []
    for hierarchy, dtd in dtds.items():
        own = document.select(hierarchy)
        own = replace(own, elements=tuple(e._replace(parts=()) for e in own.elements))
        if not dtd.validate(parse(write_distributed(own)[hierarchy], hierarchy)):
            faults += [f"{hierarchy}, line {e.line}: {e.message}" for e in dtd.error_log]
    return faults


def check_dtds(root: str, dtds: Mapping[str, etree.DTD]) -> list[str]:
    """Why DTDs do not define concurrent hierarchies under `root`. Empty if they do.

    Each must declare the root, no two may share another element, and every element must be able
    to occur below the root.
    """
    names = {label: declared_names(dtd) for label, dtd in dtds.items()}
    faults = []
    for label, dtd in dtds.items():
        if root not in names[label]:
            faults.append(f"{label} does not declare the root <{root}>")
            continue
        below = _reachable(dtd, local_name(root))
        stray = (name for name in names[label] if local_name(name) not in below)
        faults += [f"{label}: <{name}> cannot occur below the root <{root}>" for name in stray]
    for first, second in combinations(names, 2):
        shared = sorted({*names[first]} & {*names[second]} - {root})
        faults += [f"{first} and {second} both declare <{name}>" for name in shared]
    return faults


def _reachable(dtd: etree.DTD, root: str) -> set[str]:
    """Local names, since lxml gives a content model's names without their prefixes."""
    declared = {element.name: element for element in _declarations(dtd)}
    found = {root}
    pending = [root]
    while pending:
        element = declared[pending.pop()]
        children = set(declared if element.type == "any" else _mentioned(element.content))
        pending += (children & declared.keys()) - found
        found |= children
    return found


def _mentioned(content: Any) -> Iterator[str]:
    pending = [content]
    while pending:
        if (node := pending.pop()) is not None:
            pending += (node.left, node.right)
            if node.name:
                yield node.name
