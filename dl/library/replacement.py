"""The last step of a restore: putting a prepared state in the place of a library's own.

The database and the other files cannot change in one step. So a restore first prepares all of them
in one folder, and renames that to `RESTORING`. From then on the restore counts as made: whoever
finds the folder finishes it before doing anything else, and each step can be repeated.
"""

import os
import shutil
from pathlib import Path

from dl.library.folder import (
    CREDENTIAL,
    DATABASE,
    NAMED_CREDENTIALS,
    PUBLIC_PATHS,
    RESTORING,
    STAGING,
    UPLOADS,
)
from dl.model.errors import LibraryError
from dl.store.database_file import overwrite
from dl.support.files import files_under, link_or_copy
from dl.support.locks import locked


def wait_for_restore(folder: Path) -> None:
    """Return when the restore that is under way has ended, and finish it if it was killed."""
    with locked(folder):
        finish_restore(folder)


def finish_restore(folder: Path) -> None:
    """Put the prepared state in place, if there is one. The caller holds the write lock."""
    prepared = folder / RESTORING
    if not prepared.exists():
        return
    if not os.access(folder, os.W_OK):
        raise LibraryError(f"a restore of {folder} was cut short; run `dl check` as its owner")
    try:
        _add_files(prepared, folder, "files")
        overwrite(folder / DATABASE, prepared / DATABASE)
        _add_files(prepared, folder, CREDENTIAL)
        _add_files(prepared, folder, NAMED_CREDENTIALS)
        for name in (*PUBLIC_PATHS, UPLOADS):
            _delete_other_files(prepared, folder, name)
            _add_files(prepared, folder, name)
        prepared.rename(folder / STAGING)
    except (LibraryError, OSError) as error:
        raise LibraryError(
            f"the restore of {folder} is not finished: {error}."
            " Mend the cause, and the next command finishes it"
        ) from None
    shutil.rmtree(folder / STAGING, ignore_errors=True)


def _add_files(prepared: Path, folder: Path, name: str) -> None:
    for path in files_under(prepared / name):
        link_or_copy(path, folder / path.relative_to(prepared))


def _delete_other_files(prepared: Path, folder: Path, name: str) -> None:
    for path in files_under(folder / name):
        if not (prepared / path.relative_to(folder)).is_file():
            path.unlink()
