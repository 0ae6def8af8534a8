"""How many tagged citations resolve, and whether the words quoted beside them are at the target.

    python benchmarks/quotations.py LIBRARY CITING.xml...

The library must hold the cited works. A quotation is "at" a passage if 60% of its words of three
letters or more occur there, and "near" if they occur within three units on either side.
"""

import re
import sys
import unicodedata
from collections import Counter
from pathlib import Path

from lxml import etree

from dl import DlError, NotFoundError
from dl.citation.parser import split_mentions
from dl.library.context import LibraryContext
from dl.library.lookup.find_version import WorkVersions
from dl.library.lookup.find_work import work_of
from dl.library.lookup.neighbours import neighbours
from dl.library.lookup.options import LookupOptions
from dl.library.lookup.passage import PassageContent
from dl.library.lookup.resolve import resolve
from dl.library.lookup.selection import Selection
from dl.structure.source.read import read_source

SHARE = 0.6
REACH = 3


def words(text: str) -> set[str]:
    plain = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", text.lower()))
    return set(re.findall(r"[^\W\d_]{3,}", plain.translate(str.maketrans("vj", "ui"))))


def is_held(library: LibraryContext, citation: str) -> bool:
    try:
        work = work_of(library, split_mentions(citation, library.names)[0])
    except NotFoundError:
        return False
    except DlError:
        return True  # an ambiguous name counts against us
    return library.records.is_held(work.id)


def surroundings(library: LibraryContext, selection: Selection) -> list[Selection]:
    place_finder = WorkVersions(library, selection.work).place_finder(selection.version.id)
    around = [selection]
    for _ in range(REACH):
        before = neighbours(place_finder, around[0])[0]
        after = neighbours(place_finder, around[-1])[1]
        around = list(filter(None, [before, *around, after]))
    return around


def verdict(library: LibraryContext, selection: Selection, quoted: set[str]) -> str:
    for name, found in (("at", [selection]), ("near", surroundings(library, selection))):
        if len(quoted & words(PassageContent(library, found).text)) >= SHARE * len(quoted):
            return name
    return "elsewhere"


def measure(library: LibraryContext, path: Path, verbose: bool) -> Counter[str]:
    counts: Counter[str] = Counter()
    for bibl in read_source(path).root.iterfind(".//{*}bibl[@n]"):
        citation = bibl.get("n")
        if not is_held(library, citation):
            continue
        counts["citations"] += 1
        try:
            selection = resolve(library, citation, LookupOptions())[0]
        except DlError as error:
            counts["unresolved"] += 1
            if verbose:
                print(f"  {citation}: {error}")
            continue
        is_cit = etree.QName(bibl.getparent()).localname == "cit"
        quote = bibl.getparent().find("{*}quote") if is_cit else None
        quoted = words("".join(quote.itertext())) if quote is not None else set()
        # A Latin quotation cannot be found where the library has only a translation.
        if (
            len(quoted) > 1
            and selection.pieces
            and selection.version.language == selection.work.language
        ):
            counts[found := verdict(library, selection, quoted)] += 1
            if verbose and found == "elsewhere":
                print(f"  {citation}: not at {selection.citation} in {selection.version.id}")
    return counts


def main(arguments: list[str]) -> None:
    folder, *paths = (Path(argument) for argument in arguments if argument != "-v")
    library = LibraryContext(folder)
    for path in paths:
        counts = measure(library, path, "-v" in arguments)
        total = counts["citations"]
        quoted = counts["at"] + counts["near"] + counts["elsewhere"]
        resolved = total - counts["unresolved"]
        print(f"{path.name}: {resolved} of {total} resolve ({resolved / max(total, 1):.1%})")
        if quoted:
            at = counts["at"] / quoted
            near = (counts["at"] + counts["near"]) / quoted
            print(
                f"  of {quoted} quotations, {at:.1%} are at the target and {near:.1%} at or near it"
            )


if __name__ == "__main__":
    main(sys.argv[1:])
