"""Counts what a library holds, and checks that all of it is as it was saved."""

from dataclasses import dataclass
from pathlib import Path

from sqlalchemy import Connection

from pinwheel_catalog.errors import FileError, quoted
from pinwheel_catalog.files import shown
from pinwheel_catalog.store.format import LIBRARY_FORMAT_VERSION
from pinwheel_catalog.store.library.file import RESTORE, reading
from pinwheel_catalog.store.library.specs import content_of, revision_rows

_COUNTS = """SELECT (SELECT count(*) FROM profiles), (SELECT count(*) FROM specs),
    (SELECT count(retired_at) FROM spec_keys), (SELECT count(*) FROM revisions)"""
_GAPS = """SELECT sku FROM spec_keys AS k
WHERE revision <> (SELECT count(*) FROM revisions WHERE spec_id = k.id)"""


@dataclass(frozen=True)
class LibraryInfo:
    path: str
    format_version: int
    profiles: int
    specs: int
    retired: int
    revisions: int
    checked: bool


def library_info(path: Path, *, check: bool) -> LibraryInfo:
    with reading(path) as connection:
        if connection is None:
            raise FileError(f"there is no library at {shown(path)}")
        if check and (fault := _fault_in(connection)):
            raise FileError(f"the library {shown(path)} is damaged ({fault}); {RESTORE}")
        profiles, specs, retired, revisions = connection.exec_driver_sql(_COUNTS).one()
    return LibraryInfo(
        str(path), LIBRARY_FORMAT_VERSION, profiles, specs, retired, revisions, check
    )


def _fault_in(connection: Connection) -> str:
    if (verdict := connection.exec_driver_sql("PRAGMA integrity_check(1)").scalar()) != "ok":
        return quoted(verdict)
    if orphan := connection.exec_driver_sql("PRAGMA foreign_key_check").first():
        return f"a row of {orphan[0]} refers to one that is gone"
    if sku := connection.exec_driver_sql(_GAPS).scalar():
        return f"a revision of {quoted(sku)} is gone"
    for row in revision_rows(connection, None):
        try:
            is_as_saved = content_of(connection, row).digest == row.digest
        except (ValueError, TypeError):
            is_as_saved = False
        if not is_as_saved:
            return f"revision {row.revision} of {quoted(row.sku)} was changed after it was saved"
    return ""
