"""Compare a library's units with what each file's own cRefPattern selects in plain lxml.

    python benchmarks/declared_units.py LIBRARY

Every reference that the file's XPath answers is looked up by its URN, and the text of the fragment
is compared with that of the elements, less the speaker who comes with the first line of a speech.
Each difference is printed with its kind.
"""

import re
import sys
from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path

from lxml import etree

from dl import DlError, Library
from dl.library.context import LibraryContext

TEI = {"tei": "http://www.tei-c.org/ns/1.0"}


def selected(root: etree._Element) -> dict[tuple[str, ...], list[etree._Element]]:
    """For each reference, the elements that the patterns select. No code of dl's is used."""
    found = defaultdict(list)
    for pattern in root.iterfind(".//tei:cRefPattern", TEI):
        path = pattern.get("replacementPattern", "")[len("#xpath(") : -1].replace("\\'", "'")
        legs = re.findall(r".*?\$\d[^\]]*\]", path)
        contexts = [((), root)]
        for at, leg in enumerate(legs):
            opened = ("." if at else "") + re.sub(r"@n='\$\d'", "@n", leg)
            contexts = [
                ((*labels, " ".join(element.get("n").split())), element)
                for labels, context in contexts
                for element in context.xpath(opened, namespaces=TEI)
            ]
        for labels, element in contexts:
            if all(labels) and element not in found[labels]:
                found[labels].append(element)
    return found


def text_of(element: etree._Element) -> str:
    return "".join(element.itertext())


def is_cut_by_milestone(element: etree._Element, ours: str) -> bool:
    """Whether `ours` is a division's text up to the first milestone of the division's own kind."""
    kind = element.get("subtype", "")
    inner = element.xpath(".//tei:milestone[@unit = $kind]", namespaces=TEI, kind=kind)
    return bool(inner) and text_of(element).startswith(ours)


def compare(library: Library, version: str, root: etree._Element) -> Iterator[tuple[str, str]]:
    for labels, elements in selected(root).items():
        reference = ".".join(labels)
        try:
            passage = library.passage(f"{version}:{reference}")
        except DlError as error:
            yield "not found", f"{reference}: {error}"
            continue
        fragment = etree.fromstring(passage.xml)
        ours = text_of(fragment)
        texts = list(map(text_of, elements))
        if (speaker := fragment.find(".//tei:speaker", TEI)) is not None and (
            ours.startswith(text_of(speaker)) and texts[0] in ours
        ):
            ours = ours[ours.rindex(texts[0]) if len(texts) == 1 else ours.index(texts[0]) :]
        if len(texts) == 1 and ours != texts[0] and is_cut_by_milestone(elements[0], ours):
            yield "ends at a milestone with the next number", reference
        elif len(texts) == 1:
            yield "equal" if ours == texts[0] else "different", reference
        elif ours == texts[0]:
            yield "repeated label: the first", reference
        else:
            is_joined = ours.startswith(texts[0]) and any(map(ours.endswith, texts[1:]))
            yield "repeated label: neighbours joined" if is_joined else "different", reference


def main(folder: Path) -> None:
    context = LibraryContext(folder)
    library = Library(folder)
    totals = Counter()
    files = 0
    for document in context.documents.all():
        root = etree.fromstring(
            context.blobs.get(document.delivery), etree.XMLParser(collect_ids=False)
        )
        if root.find(".//tei:cRefPattern", TEI) is None:
            continue
        files += 1
        outcomes = list(compare(library, document.version, root))
        totals.update(kind for kind, _ in outcomes)
        listed = sum(
            level.count
            for part in context.parts.of_version(document.version)
            for scheme in part.schemes
            if scheme.source == "cRefPattern"
            for level in scheme.levels
        )
        repeats = sum(kind == "repeated label: the first" for kind, _ in outcomes)
        if not outcomes or (listed != len(outcomes) and not repeats):
            print(f"{document.path.name}: the XPath answers {len(outcomes)}, and dl lists {listed}")
        for kind, detail in [pair for pair in outcomes if pair[0] in ("different", "not found")][
            :5
        ]:
            print(f"{document.path.name}: {kind}: {detail}")
    print(f"{files} files: {dict(totals)}")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
