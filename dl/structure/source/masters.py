"""What indexing needs to know of a master document: its glue, and its hierarchies."""

from lxml import etree

_NAMESPACE = "urn:dl:markup"
LINK, _HIERARCHIES, _IN = (f"{{{_NAMESPACE}}}{name}" for name in ("link", "hierarchies", "in"))


def is_master(root: etree._Element) -> bool:
    return root.get(_HIERARCHIES) is not None


def fragments_of(root: etree._Element) -> dict[str, list[etree._Element]]:
    """The fragments of each split element, by their glue."""
    by_link: dict[str, list[etree._Element]] = {}
    for element in root.iter(etree.Element) if is_master(root) else ():
        if link := element.get(LINK):
            by_link.setdefault(link, []).append(element)
    return by_link


def hierarchies_of(root: etree._Element) -> dict[str, list[etree._Element]]:
    """The elements of each hierarchy in document order; nothing, unless it is a master."""
    if not is_master(root):
        return {}
    from dl.markup.element import Root  # reading needs none of dl.markup
    from dl.markup.record import HierarchyRecord

    listed = (("dl:hierarchies", root.get(_HIERARCHIES, "")),)
    record = HierarchyRecord.on(Root("root", listed, (("dl", _NAMESPACE),)), "the master")
    if record is None:
        return {}
    homes = record.homes()
    found: dict[str, list[etree._Element]] = {name: [] for name in record.names}
    for element in root.iterdescendants(etree.Element):
        name = ":".join(filter(None, (element.prefix, etree.QName(element).localname)))
        found.get(element.get(_IN) or homes.get(name) or "", []).append(element)
    return found
