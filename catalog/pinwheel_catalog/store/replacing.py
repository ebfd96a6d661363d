"""Replaces a database file. SQLite would replay an old file's -wal or -journal into the new one."""

import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path

from pinwheel_catalog.errors import FileError
from pinwheel_catalog.files import check_output, shown, whole_file
from pinwheel_catalog.store.format import file_uri, is_library, is_lock

_SIDE_FILES = "-wal", "-shm", "-journal"


@contextmanager
def whole_database(
    path: Path, *, inputs: Sequence[Path] = (), replace: bool = True, is_a_library: bool = False
) -> Iterator[Path]:
    """Replace a database as `whole_file` does, but refuse one that another program is using.

    Only a library's copy may replace a library.
    """
    check_output(path, inputs=inputs, replace=replace)
    if is_library(path) and not is_a_library:
        raise FileError(f"{shown(path)} is a library of approved loads; choose another output file")
    _settle(path)
    with whole_file(path, inputs=inputs, replace=replace) as draft:
        yield draft
        _settle(path)
        for suffix in _SIDE_FILES:
            Path(f"{path.resolve()}{suffix}").unlink(missing_ok=True)


def _settle(path: Path) -> None:
    """Take SQLite's exclusive lock once, to learn that no other program holds the file.

    That also folds side files into the old file, which is then whole if the replacement fails.
    """
    if not path.exists():
        return
    try:
        with closing(sqlite3.connect(f"{file_uri(path)}?mode=rw", uri=True, timeout=1)) as old:
            old.execute("PRAGMA locking_mode = EXCLUSIVE")
            old.execute("BEGIN EXCLUSIVE")
            old.rollback()
    except sqlite3.Error as error:
        if is_lock(error):
            raise FileError(
                f"{shown(path)} is in use, and locked by another program; close that, and try again"
            ) from None
        # Any other complaint is about a file that is no sound database, and may go as it is.
