"""Whether each name and id that a library prints leads back to its work or version."""

from benchmarks.accuracy.corpus import Corpus, share
from dl.citation.parser import split_mentions
from dl.library.context import LibraryContext
from dl.library.lookup.find_work import works_named
from dl.library.lookup.selection import cite
from dl.model.errors import DlError


def measure(corpus: Corpus) -> None:
    folders = [path for path in (corpus.shared / "data").iterdir() if path.is_dir()]
    for name, paths in (("latin", [corpus.latin_files]), ("others", sorted(folders))):
        corpus.library(name, *paths)
        library = LibraryContext(corpus.folder / name)
        works = library.records.works()
        printed = [(cite(work, place), work.id) for work in works for place in ("", "2", "2.3")]
        _report(corpus, library, f"{name}, printed names", printed)
        _report(corpus, library, f"{name}, work ids", [(work.id, work.id) for work in works])
        versions = []
        for work, version in library.parts.holdings():
            holds_one = len(library.records.works_in(version)) == 1
            versions.append((version if holds_one else f"{version} {work}", work))
        _report(corpus, library, f"{name}, version ids", versions)


def _report(
    corpus: Corpus, library: LibraryContext, label: str, cases: list[tuple[str, str]]
) -> None:
    right = 0
    for citation, work in cases:
        try:
            mention = split_mentions(citation, library.names)[0]
            found = [each.id for each in works_named(library, mention, mention.version or "")]
        except DlError as error:
            found = [str(error)]
        if found == [work]:
            right += 1
        else:
            corpus.miss(f"{citation} is {work}, but gave {', '.join(found[:3])}")
    print(f"  {label}: {share(right, len(cases))}")
