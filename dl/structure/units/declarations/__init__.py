"""The citation schemes that a TEI document declares in its `refsDecl` elements.

Start at `declared_schemes`. There is one reader for each kind of declaration: `cite_structure`,
`patterns` (cRefPattern), `states` (refState) and `steps` (P4, with `pointers` and `locations`).
"""

import re
from collections.abc import Callable, Iterator

from lxml import etree

from dl.structure.mapping.xpath_cost import is_cheap_xpath
from dl.structure.units.declarations.base import DeclarationError, DeclaredScheme, unused_warning
from dl.structure.units.declarations.cite_structure import read_cite_structures
from dl.structure.units.declarations.patterns import read_patterns
from dl.structure.units.declarations.states import read_states
from dl.structure.units.declarations.steps import read_steps
from dl.structure.units.document import Document
from dl.structure.units.mark_pool import MarkPool
from dl.support.subprocesses import LimitExceededError, Limits, run_with_limits

Reader = Callable[[Document, MarkPool, list[etree._Element]], DeclaredScheme]

# The more exact a kind of declaration is, the earlier its scheme is tried.
_READERS: tuple[tuple[str, Reader], ...] = (
    ("citeStructure", read_cite_structures),
    ("cRefPattern", read_patterns),
    ("step", read_steps),
    ("refState | state", read_states),
)
_MAX_ELEMENTS_WITHOUT_TRIAL = 60


def declared_schemes(document: Document, pool: MarkPool) -> Iterator[DeclaredScheme]:
    """Each declared scheme. One that does not fit, or takes too long, becomes a warning."""
    declarations = document.tree.select("refsDecl")
    numbered = sorted(enumerate(declarations, 1), key=lambda pair: pair[1].get("default") != "true")
    is_small = (
        sum(1 for declaration in declarations for _ in declaration.iter())
        <= _MAX_ELEMENTS_WITHOUT_TRIAL
    )
    costly = [pair for pair in numbered if not (is_small and _is_cheap_declaration(pair[1]))]
    try:
        if costly:  # only a trial run, as elements cannot be sent back from the child process
            size = len(document.offsets.text)
            run_with_limits(
                lambda: sum(1 for _ in _read(document, pool, costly)), Limits.for_input(size)
            )
    except LimitExceededError as error:
        numbers = ", ".join(str(number) for number, _ in costly[:5])
        document.warnings.append(f"refsDecl {numbers} asks for too much and was not used: {error}")
        numbered = [pair for pair in numbered if pair not in costly]
    return _read(document, pool, numbered)


def _is_cheap_declaration(declaration: etree._Element) -> bool:
    patterns = (p.get("replacementPattern", "") for p in declaration.iter("{*}cRefPattern"))
    paths = (re.sub(r"^#xpath1?\(|\)$|^#|\\", "", pattern.strip()) for pattern in patterns)
    return (
        all(map(is_cheap_xpath, paths))
        and all(map(_is_cheap_structure, declaration.iter("{*}citeStructure", "{*}citeData")))
        and next(declaration.iter("{*}step"), None) is None
    )


def _is_cheap_structure(structure: etree._Element) -> bool:
    """XPaths that are evaluated once for each unit may not start at the root, or use `//`."""
    paths = [structure.get("use", "."), structure.get("match", ".")]
    is_outermost = next(structure.iterancestors("{*}citeStructure"), None) is None
    if is_outermost and not is_cheap_xpath(paths.pop()):
        return False
    return all(is_cheap_xpath(path, 0) and not re.search(r"(^|\|)\s*/", path) for path in paths)


def _read(
    document: Document, pool: MarkPool, numbered: list[tuple[int, etree._Element]]
) -> Iterator[DeclaredScheme]:
    tree = document.tree
    for names, read in _READERS:
        for number, declaration in numbered:
            if not (parts := tree.elements(names, declaration)):
                continue
            source = etree.QName(parts[0]).localname
            title = f"the {source} declaration in refsDecl {number}"
            try:
                declared = read(document, pool, parts)
            except (DeclarationError, etree.XPathError) as error:
                document.warnings.append(unused_warning(title, source, error))
                continue
            declared.source = source
            declared.title = title
            yield declared
