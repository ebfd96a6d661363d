"""What marks a file as a catalog, checked before SQLite touches it."""

import os
import sqlite3
import stat
from pathlib import Path, PurePath

from pinwheel_catalog.errors import FileError
from pinwheel_catalog.files import shown

FORMAT_VERSION = 4
APPLICATION_ID = int.from_bytes(b"PINW")
PLANS_FORMAT_VERSION = 1
PLANS_APPLICATION_ID = int.from_bytes(b"PINP")
LIBRARY_FORMAT_VERSION = 1
LIBRARY_APPLICATION_ID = int.from_bytes(b"PINL")

_MAGIC = b"SQLite format 3\x00"
_HEADER_BYTES = 100
REBUILD = "copy it again, or make one with: pinwheel-catalog build --output FILE.db"


def file_uri(path: PurePath) -> str:
    """Return a file's URI. SQLite takes no host, so a Windows share's server goes into the path."""
    uri = (path.resolve() if isinstance(path, Path) else path).as_uri()
    return uri if uri.startswith("file:///") else uri.replace("file://", "file:////", 1)


def is_lock(error: BaseException) -> bool:
    code = getattr(getattr(error, "orig", error), "sqlite_errorcode", 0) & 0xFF
    return code in (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED)


def read_only_uri(path: Path, *, or_plans: bool = False) -> str:
    """Return a URI that opens a catalog or a list's plans, and creates or changes no file."""
    header, size = _read_header(path)

    def field(start: int, length: int = 4) -> int:
        return int.from_bytes(header[start : start + length])

    if is_library(path):
        raise FileError(f"{shown(path)} is a library, not a catalog; name it with --library")
    if not header.startswith(_MAGIC):
        raise FileError(f"{shown(path)} is not an SQLite database; give --db a pinwheel catalog")
    page_size = 65536 if field(16, 2) == 1 else field(16, 2)
    if len(header) < _HEADER_BYTES or size < page_size * field(28):
        raise FileError(f"{shown(path)} is truncated; {REBUILD}")
    is_plans = field(68) == PLANS_APPLICATION_ID
    if is_plans and not or_plans:
        raise FileError(f"{shown(path)} holds a list's plans, not a catalog; read it with `sql`")
    if field(68) != APPLICATION_ID and not is_plans:
        raise FileError(f"{shown(path)} is another program's database, not a pinwheel catalog")
    newest = PLANS_FORMAT_VERSION if is_plans else FORMAT_VERSION
    if not 1 <= field(60) <= newest:
        cure = "upgrade pinwheel-catalog" if field(60) > newest else REBUILD
        raise FileError(
            f"{shown(path)} has format {field(60)} and this program reads up to format "
            f"{newest}; {cure}"
        )
    return _uri(path, header)


def is_library(path: os.PathLike[str] | str | None) -> bool:
    header = _read_header(Path(path))[0] if path and os.path.isfile(path) else b""
    return header.startswith(_MAGIC) and int.from_bytes(header[68:72]) == LIBRARY_APPLICATION_ID


def sqlite_uri(path: Path) -> str | None:
    """Return the URI that opens any SQLite file for reading, or None if it is no such file."""
    header = _read_header(path)[0] if os.path.isfile(path) else b""
    return _uri(path, header) if header.startswith(_MAGIC) else None


def _uri(path: Path, header: bytes) -> str:
    # Another tool may have switched the file to WAL, whose readers leave side files behind.
    is_idle_wal = header[18:19] == b"\x02" and not Path(f"{path.resolve()}-wal").exists()
    return f"{file_uri(path)}?mode=ro{'&immutable=1' if is_idle_wal else ''}"


def _read_header(path: Path) -> tuple[bytes, int]:
    try:
        status = path.stat()
        if not stat.S_ISREG(status.st_mode):
            raise FileError(f"{shown(path)} is not a file; give --db a pinwheel catalog")
        with path.open("rb") as file:
            return file.read(_HEADER_BYTES), status.st_size
    except FileNotFoundError:
        raise FileError(f"there is no catalog at {shown(path)}; check the path") from None
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", error)
        raise FileError(f"cannot read {shown(path)}: {reason}") from error
