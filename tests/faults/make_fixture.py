"""Writes `format-N.zip`, a small library in the present format: `python -m tests.faults.make_fixture`.

Run it once for each new format. The fixture of a released format is never made again.
"""

import tempfile
import zipfile
from pathlib import Path

from dl.library.admin.backup import back_up
from dl.library.context import LibraryContext
from dl.library.workbench import edits
from dl.library.workbench.session import EditSession
from dl.store.schema import FORMAT
from tests.stock import stock


def main():
    with tempfile.TemporaryDirectory() as folder:
        context, snapshot = LibraryContext(stock(Path(folder, "library"))), Path(folder, "snapshot")
        order = {"folio": "1r", "revision": EditSession(context, "codex").revision}
        edits.edit(context, "codex", order | {"action": "text", "line": 1, "text": "uerbum et lux"})
        back_up(context, snapshot, public=True)
        files = {path: path.read_bytes() for path in sorted(snapshot.rglob("*")) if path.is_file()}
        for path, content in files.items():
            assert Path(folder).name.encode() not in content, f"{path.name} has a local path"
        with zipfile.ZipFile(Path(__file__).with_name(f"format-{FORMAT}.zip"), "w") as archive:
            for path, content in files.items():
                entry = zipfile.ZipInfo(str(path.relative_to(snapshot)))
                archive.writestr(entry, content, zipfile.ZIP_DEFLATED, 9)


if __name__ == "__main__":
    main()
