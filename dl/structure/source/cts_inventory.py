"""CTS URNs in file names, and CapiTainS's `__cts__.xml` files beside the texts."""

import re
from dataclasses import dataclass, field
from pathlib import Path

from lxml import etree

from dl.language.codes import language_code
from dl.model.errors import DocumentError
from dl.structure.source.files import Files
from dl.structure.source.read import read_source
from dl.structure.source.xpath import string_of

INVENTORY = "__cts__.xml"
_NAMESPACES = {"tlg": "greekLit", "phi": "latinLit", "stoa": "latinLit", "viaf": "pdlrefwk"}
_FILE_NAME = re.compile(rf"({'|'.join(_NAMESPACES)})\d+\w*\.\w+\.[\w-]+")
_URN = re.compile(r"(urn:cts:[\w-]+:[\w-]+\.[\w-]+)(\.[\w.-]+)?:?")
_XML_LANG = "{http://www.w3.org/XML/1998/namespace}lang"


@dataclass
class Inventory:
    """What the URN and the inventory files say of one version."""

    version: str = ""
    work: str = ""
    work_titles: list[str] = field(default_factory=list)
    work_language: str = ""
    author_names: list[str] = field(default_factory=list)
    label: str = ""
    description: str = ""
    language: str = ""
    comments_on: str = ""

    @property
    def author(self) -> str:
        return self.work.rpartition(".")[0]


def read_inventory(path: Path, stated_urn: str, files: Files, warnings: list[str]) -> Inventory:
    """Identify a file by its stated URN, or else by the inventory or its own name."""
    work = _root(path.parent / INVENTORY, files, warnings)
    entries = {} if work is None else {e.get("urn", ""): e for e in work.iter(etree.Element)}
    listed = next((urn for urn in entries if urn.endswith(f":{path.stem}")), "")
    urn = _URN.fullmatch(stated_urn) or _URN.fullmatch(listed or _urn_of_name(path.stem))
    if not urn:
        return Inventory()
    inventory = Inventory(urn[1] + urn[2] if urn[2] else "", urn[1])
    if suffix := re.search(r"-([a-z]{3})\d*[a-z]?$", inventory.version):
        inventory.language = language_code(suffix[1])
    if work is not None and inventory.work in entries:
        _describe(inventory, entries[inventory.work], entries.get(inventory.version))
    group = _root(path.parent.parent / INVENTORY, files, warnings)
    if group is not None and group.get("urn", "").rstrip(":") == inventory.author:
        inventory.author_names = _texts(group, "groupname")
    return inventory


def _urn_of_name(stem: str) -> str:
    match = _FILE_NAME.fullmatch(stem)
    return f"urn:cts:{_NAMESPACES[match[1]]}:{stem}" if match else ""


def _root(path: Path, files: Files, warnings: list[str]) -> etree._Element | None:
    if files.read(path) is None:
        return None
    try:
        return read_source(path, files).root
    except DocumentError as error:
        warnings.append(f"the inventory was passed over: {error}")
        return None


def _describe(inventory: Inventory, work: etree._Element, version: etree._Element | None) -> None:
    inventory.work_titles = _texts(work, "title")
    inventory.work_language = language_code(work.get(_XML_LANG, ""))
    if version is None:
        return
    inventory.label = next(iter(_texts(version, "label")), "")
    inventory.description = next(iter(_texts(version, "description")), "")
    kind = etree.QName(version).localname
    inherited = inventory.work_language if kind == "edition" else ""
    stated = language_code(version.get(_XML_LANG, ""))
    inventory.language = stated or inventory.language or inherited
    if kind == "commentary":
        about = version.find("{*}about")
        inventory.comments_on = inventory.work if about is None else about.get("urn", "")


def _texts(parent: etree._Element, name: str) -> list[str]:
    texts = (string_of(child) for child in parent.iterchildren(f"{{*}}{name}"))
    return [text for text in texts if text]
