"""Text that a document implies but does not spell out: [[generated]] in a mapping.

It is written into the delivery copy, as entities are, so it has offsets like any other text.
"""

from dataclasses import replace

from lxml import etree

from dl.model.errors import DocumentError
from dl.structure.mapping.rules import GeneratedTextRule, Mapping
from dl.structure.source.read import Source
from dl.structure.source.xpath import XML, Tree

_UNCHECKED_CHARACTERS = 1_000_000


def with_generated_text(source: Source, mapping: Mapping, file: str) -> Source:
    """Return the source with the text that its mapping generates. The tree is changed in place."""
    tree = Tree(source.root, mapping.namespaces)
    generated = 0
    for rule in mapping.generated:
        for element, text in _texts(tree, rule):
            if text and not (element.text or "").startswith(text):  # an export has it already
                generated += len(text)
                if generated > _UNCHECKED_CHARACTERS + len(source.delivery):
                    raise DocumentError(f"{file}: its generated text is longer than the file")
                element.text = text + (element.text or "")
    if not generated:
        return source
    return replace(source, delivery=etree.tostring(source.root, encoding="utf-8"))


def _texts(tree: Tree, rule: GeneratedTextRule) -> list[tuple[etree._Element, str]]:
    """Each element that a rule matches, and its text."""
    elements = [element for pattern in rule.match for element in tree.select(pattern)]
    if not (elements and rule.target):
        return [(element, tree.first_string(rule.text, element)) for element in elements]
    ids = [tree.first_string(rule.target, element).removeprefix("#") for element in elements]
    wanted = set(ids)
    texts = {
        id: tree.first_string(rule.text, target)
        for target in tree.root.iter(etree.Element)
        if (id := target.get(f"{XML}id") or target.get("id")) in wanted
    }
    return [(element, texts.get(id, "")) for element, id in zip(elements, ids, strict=True)]
