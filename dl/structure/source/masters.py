"""Reading a master document, which holds overlapping hierarchies by splitting elements."""

from lxml import etree

_NAMESPACE = "urn:dl:markup"
LINK = f"{{{_NAMESPACE}}}link"
"""The attribute whose value is shared by the fragments of one split element."""
_HIERARCHIES = f"{{{_NAMESPACE}}}hierarchies"
_IN = f"{{{_NAMESPACE}}}in"


def is_master(root: etree._Element) -> bool:
    return root.get(_HIERARCHIES) is not None


def fragments_of(root: etree._Element) -> dict[str, list[etree._Element]]:
    """The fragments of each split element, by the value of their LINK attribute."""
    by_link: dict[str, list[etree._Element]] = {}
    if not is_master(root):
        return by_link
    for element in root.iter(etree.Element):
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
    elements: dict[str, list[etree._Element]] = {name: [] for name in record.names}
    for element in root.iterdescendants(etree.Element):
        name = ":".join(filter(None, (element.prefix, etree.QName(element).localname)))
        hierarchy = element.get(_IN) or homes.get(name) or ""
        if hierarchy in elements:
            elements[hierarchy].append(element)
    return elements
