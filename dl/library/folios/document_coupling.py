"""How a parsed document is tied to its images, as its mapping says."""

from weakref import WeakKeyDictionary

from dl.facsimile.coupled_text.coupling import Coupling, read_coupling
from dl.facsimile.coupled_text.surfaces import FacsimileRules
from dl.structure.mapping.rules import Mapping
from dl.structure.source.offsets import Offsets
from dl.structure.source.xpath import Tree
from dl.structure.text.fragment import parse_fragment
from dl.structure.units.document import Document

_couplings: "WeakKeyDictionary[Document, Coupling | None]" = WeakKeyDictionary()


def parse_document(xml: bytes, mapping: Mapping) -> Document:
    """A stored delivery copy, parsed again."""
    root = parse_fragment(xml)
    return Document(Tree(root, mapping.namespaces), Offsets(xml, root), mapping, "", [])


def coupling_of(document: Document) -> Coupling | None:
    """A document's coupling to images, or None. It is cached: the scheme and the index need it."""
    if document not in _couplings:
        bodies = {body: document.offsets.span(body)[0] for body in document.bodies}
        rules = FacsimileRules(**document.mapping.facsimile)
        roles = document.flow.roles
        _couplings[document] = read_coupling(document.tree, rules, bodies, roles, document.warnings)
    return _couplings[document]
