"""What one edit costs as a document grows, beside indexing the document from its files.

python benchmarks/edits.py ../shared/data
"""

import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from dl.library.context import LibraryContext
from dl.library.ingest.add import add
from dl.library.ingest.reindex import reindex
from dl.library.workbench.edits import edit
from dl.library.workbench.session import EditSession
from dl.render.workbench import session_json

SOURCES = (
    "ms-alto-cursive/manuscrit-sand-fadette",
    "ms-alto-medieval",
    "tei-sourcedoc-fauxvisage/TEI",
    "tei-facsimile-onb940",
)
ROUNDS = 5


def seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def correct(library: LibraryContext, version: str, folio: str) -> None:
    """All that the route does: one more letter in a line, and the folio as it then stands."""
    session = EditSession(library, version, folio)
    action = {"action": "text", "line": 2, "text": session.page.lines[2].text + "x"}
    edit(library, version, action | {"folio": folio, "revision": session.revision})
    session_json(EditSession(library, version, folio))


def measure(source: Path, library: LibraryContext) -> str:
    version = add(library, [source]).added[0].version
    indexing = seconds(lambda: reindex(library))
    session = EditSession(library, version)
    lines = {folio.label: len(session.manuscript.tree.rows(folio)) for folio in session.folios}
    fullest = max(lines, key=lines.__getitem__)
    size = len(session.xml) / 1e6
    times = [seconds(lambda: correct(library, version, fullest)) for _ in range(ROUNDS)]
    history = sum(len(session.edits.delta(ROUNDS, is_forward)) for is_forward in (True, False))
    editing = statistics.median(times)
    counts = f"{len(lines)} | {sum(lines.values()):,} | {size:.2f}"
    return f"{counts} | {editing:.2f} | {editing / indexing:.2f} | {history}"


def main() -> None:
    print("| Source | Folios | Lines | MB of XML | Seconds | Over a reindex | Bytes of history |")
    print("|---|---|---|---|---|---|---|")
    for name in SOURCES:
        with tempfile.TemporaryDirectory() as folder:
            print(
                f"| `{name}` | {measure(Path(sys.argv[1], name), LibraryContext(Path(folder)))} |"
            )


if __name__ == "__main__":
    main()
