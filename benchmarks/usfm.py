"""Compare the USX that `dl` makes of USFM with the USX in the USFM committee's test suite.

Usage: python benchmarks/usfm.py FOLDER, where FOLDER is `tests` in usfm-bible/tcdocs.
"""

import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from lxml import etree

from dl.structure.source.read import read_source

# These are optional in USX, and the suite has them in some files only.
OPTIONAL_ATTRIBUTES = ("vid", "version", "closed", "status", "gen")


def tags_and_words(element: etree._Element) -> Iterator[str]:
    """An element as a list to compare, without white space and without the ends of verses."""
    is_milestone = element.tag in ("verse", "chapter")
    if not (is_milestone and "eid" in element.attrib):
        skipped = (*OPTIONAL_ATTRIBUTES, "sid") if is_milestone else OPTIONAL_ATTRIBUTES
        attributes = sorted(
            (str(name).removeprefix("link-"), value.strip())
            for name, value in element.items()
            if value and name not in skipped
        )
        yield f"<{element.tag} {attributes}>"
        yield from (element.text or "").split()
        for child in element:
            yield from tags_and_words(child)
        yield "</>"
    yield from (element.tail or "").split()


def outcome(case: Path) -> str:
    """How one pair of files compares."""
    parser = etree.XMLParser(remove_comments=True)
    expected = list(tags_and_words(etree.parse(case / "origin.xml", parser).getroot()))
    actual = list(tags_and_words(read_source(case / "origin.usfm").root))
    if actual == expected:
        return "the same"
    texts = {"".join(part for part in parts if part[0] != "<") for parts in (actual, expected)}
    return "other markup" if len(texts) == 1 else "other text"


def main(folder: Path) -> None:
    outcomes: Counter[str] = Counter()
    for metadata in sorted(folder.rglob("metadata.xml")):
        case = metadata.parent
        if "<validated>pass" in metadata.read_text("utf-8") and (case / "origin.xml").exists():
            result = outcome(case)
            outcomes[result] += 1
            if result != "the same":
                print(f"{case.relative_to(folder)}: {result}")
    print(dict(outcomes))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
