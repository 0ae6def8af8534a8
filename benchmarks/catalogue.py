"""What the catalogue's pages cost with 500 works and with 50,000, and what hiding drafts costs.

python benchmarks/catalogue.py

The catalogue is filled directly, with works that all point at one small stored text.
"""

import os
import random
import statistics
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

from dl.library.catalogue.records import refresh_version, refresh_works
from dl.library.catalogue.status import make_draft
from dl.library.context import LibraryContext
from dl.library.ingest.add import add
from dl.library.lookup.options import LookupOptions
from dl.library.lookup.passage import PassageContent
from dl.library.lookup.resolve import resolve
from dl.model.statements import HEADER, PROPERTIES, Statement, iri_of
from dl.support.shipped import CORPUS
from dl.web.app import create_app

SIZES = (500, 50_000)
ROUNDS = 3
LOOKUPS = 500
DRAFT_EVERY = 50
CREDENTIAL = "the credential of the benchmark"
SYLLABLES = ("al", "be", "cor", "dun", "el", "fa", "gor", "hi", "ka", "lo", "mer", "nu", "or", "pe")
PAGES = (
    "/",
    "/catalogue",
    "/catalogue?q=cor",
    "/catalogue?order=date&language=la&century=1800",
    "/authors",
    "/collections/Collection 3",
    "/works/work-7",
    "/sitemap-1.xml",
    "/oai?verb=ListRecords&metadataPrefix=oai_dc",
    "/desk",
)


def fill(library: LibraryContext, size: int) -> None:
    """Add works, each with one version, and with one author to every five."""
    chance = random.Random(1)

    def words(count: int) -> str:
        return " ".join("".join(chance.choices(SYLLABLES, k=3)).title() for _ in range(count))

    add(library, [CORPUS / "samples/catullus.xml"])
    sample = library.documents.all()[0]
    part = library.parts.of_version(sample.version)[0]
    authors = [words(2) for _ in range(size // 5)]
    with library.database.transaction(write=True):
        for number in range(size):
            version = f"version-{number}"
            work = f"work-{number}"
            path = Path(f"/{version}.xml")
            document = library.documents.insert(sample._replace(path=path, version=version), {})
            version_iri = iri_of("version", version)
            work_iri = iri_of("work", work)
            library.parts.insert(
                document,
                path,
                subject=version_iri,
                work=work,
                label="",
                start=part.start,
                end=part.end,
                schemes=part.schemes,
                chunking="",
                numbers=None,
            )
            title = words(3)
            facts = [
                (work_iri, "title", title),
                (work_iri, "author", chance.choice(authors)),
                (work_iri, "collection", f"Collection {number % 10}"),
                (version_iri, "title", title),
                (version_iri, "editor", words(2)),
                (version_iri, "date", str(chance.randrange(1500, 2000))),
                (version_iri, "language", chance.choice(["la", "grc", "en", "de"])),
            ]
            statements = (Statement(iri, PROPERTIES[p], v, rank=HEADER) for iri, p, v in facts)
            library.statements.insert(statements, document)
            if number % DRAFT_EVERY == 0:
                make_draft(library, version)
            refresh_version(library, version)
        refresh_works(library, (f"work-{number}" for number in range(size)))


def milliseconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return (time.process_time() - start) * 1000


def page_times(library: LibraryContext) -> dict[str, tuple[float, float]]:
    """For each page: its cost just after the library has changed, and when it is asked again."""
    client = create_app(library.folder).test_client()

    def ask(page: str) -> None:
        headers = {"Authorization": f"Bearer {CREDENTIAL}"} if page == "/desk" else {}
        assert client.get(page, headers=headers).status_code == 200, page

    times = {}
    for page in PAGES:
        ask(page)  # compiles its templates
        first = []
        for number in range(ROUNDS):
            library.records.set_cited_as("work-1", f"{page} {number}")  # empties the caches
            first.append(milliseconds(partial(ask, page)))
        again = [milliseconds(partial(ask, page)) for _ in range(ROUNDS)]
        times[page] = statistics.median(first), statistics.median(again)
    return times


def lookup_ratio(library: LibraryContext) -> float:
    """A lookup's cost to the public, over its cost with no drafts hidden."""

    def look_up(context: LibraryContext) -> None:
        for _ in range(LOOKUPS):
            context.read(
                lambda: PassageContent(context, resolve(context, "Catull. 85.1", LookupOptions()))
            )

    public = LibraryContext(library.folder, is_public=True)
    return statistics.median(
        milliseconds(partial(look_up, public)) / milliseconds(partial(look_up, library))
        for _ in range(3 * ROUNDS)
    )


def main() -> None:
    os.environ["DL_CREDENTIAL"] = CREDENTIAL
    times = []
    for size in SIZES:
        with tempfile.TemporaryDirectory() as folder:
            library = LibraryContext(Path(folder))
            fill(library, size)
            times.append(page_times(library))
            print(
                f"With {size:,} works, a public lookup takes {lookup_ratio(library):.2f} as long."
            )
    print(f"\n| Page | {SIZES[0]:,} works | {SIZES[1]:,} works | Ratio | Asked again |")
    print("|---|---:|---:|---:|---:|")
    for page in PAGES:
        small = times[0][page][0]
        large, again = times[1][page]
        print(f"| `{page}` | {small:.0f} | {large:.0f} | {large / small:.1f} | {again:.0f} |")


if __name__ == "__main__":
    main()
