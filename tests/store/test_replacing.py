import errno
import os
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path, PureWindowsPath

import pytest

from pinwheel_catalog.commands.app import is_closed_pipe
from pinwheel_catalog.store.format import file_uri
from tests.effort import sample
from tests.paths import FORMAT_1

REPLACERS = [
    f"export old.db --force --db {FORMAT_1}",
    "build --max-boxes 8 --output old.db --force",
]


def leave_side_file(mode, suffix):
    """As after a crash of another program: the files are copied while it is at work."""
    shutil.copyfile(FORMAT_1, "live.db")
    with closing(sqlite3.connect("live.db", isolation_level=None)) as connection:
        connection.executescript(f"PRAGMA journal_mode = {mode}; PRAGMA cache_size = 1")
        connection.execute("BEGIN")
        connection.execute("DELETE FROM leaves")
        connection.execute("CREATE TABLE junk AS SELECT zeroblob(900000)")
        if mode == "WAL":
            connection.execute("COMMIT")
        for end in ("", suffix):
            shutil.copyfile(f"live.db{end}", f"old.db{end}")
    os.remove("live.db")


@pytest.mark.parametrize("line", REPLACERS)
@pytest.mark.parametrize("is_orphan", [False, True])
@pytest.mark.parametrize(("mode", "suffix"), [("WAL", "-wal"), ("DELETE", "-journal")])
def test_an_old_side_file_does_not_reach_the_new_catalog(cli, line, is_orphan, mode, suffix):
    leave_side_file(mode, suffix)
    if is_orphan:
        os.remove("old.db")
    assert cli(line).code == 0
    assert os.listdir() == ["old.db"]
    assert cli("info --check --db old.db").code == 0


@pytest.mark.parametrize("line", sample(REPLACERS, 3))
@pytest.mark.parametrize(
    "script", ["BEGIN IMMEDIATE", "PRAGMA journal_mode = WAL; SELECT * FROM steps"]
)
def test_a_file_in_use_is_refused(cli, line, script):
    shutil.copyfile(FORMAT_1, "old.db")
    with closing(sqlite3.connect("old.db", isolation_level=None)) as connection:
        connection.executescript(script)
        before = Path("old.db").stat().st_ino
        assert cli(line).refuses(1, "in use")
        assert Path("old.db").stat().st_ino == before


def test_a_locked_file_is_called_locked(cli):
    shutil.copyfile(FORMAT_1, "old.db")
    with closing(sqlite3.connect("old.db", isolation_level=None)) as connection:
        connection.execute("BEGIN EXCLUSIVE")
        outcome = cli("info --db old.db")
    assert outcome.refuses(1, "is locked by another program")
    assert "build" not in outcome.err


def test_windows_shares_and_pipes():
    assert (
        file_uri(PureWindowsPath(r"\\server\share\a #1.db")) == "file:////server/share/a%20%231.db"
    )
    assert file_uri(PureWindowsPath(r"C:\a.db")) == "file:///C:/a.db"
    assert is_closed_pipe(OSError(errno.EINVAL, "Invalid argument"))
    assert not is_closed_pipe(OSError(errno.ENOSPC, "No space"))


@pytest.mark.parametrize("values", ["zeroblob(900000000)", "zeroblob(9000000), zeroblob(9000000)"])
def test_a_huge_value_is_refused(cli, values):
    assert cli("sql", f"SELECT {values}").refuses(2, "limit of 10 MB")
