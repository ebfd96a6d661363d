"""What marks a file as a catalog, checked before SQLite touches it."""

import stat
from pathlib import Path

from pinwheel_catalog.errors import FileError
from pinwheel_catalog.files import shown

FORMAT_VERSION = 1
APPLICATION_ID = int.from_bytes(b"PINW")

_MAGIC = b"SQLite format 3\x00"
_HEADER_BYTES = 100
REBUILD = "copy it again, or make one with: pinwheel-catalog build --output FILE.db"


def read_only_uri(path: Path) -> str:
    """A URI that opens the catalog without creating or changing any file."""
    header, size = _read_header(path)

    def field(start: int, length: int = 4) -> int:
        return int.from_bytes(header[start : start + length])

    if not header.startswith(_MAGIC):
        raise FileError(f"{shown(path)} is not an SQLite database; give --db a pinwheel catalog")
    page_size = 65536 if field(16, 2) == 1 else field(16, 2)
    if len(header) < _HEADER_BYTES or size < page_size * field(28):
        raise FileError(f"{shown(path)} is truncated; {REBUILD}")
    if field(68) != APPLICATION_ID:
        raise FileError(f"{shown(path)} is another program's database, not a pinwheel catalog")
    if field(60) != FORMAT_VERSION:
        cure = "upgrade pinwheel-catalog" if field(60) > FORMAT_VERSION else REBUILD
        raise FileError(
            f"{shown(path)} has format {field(60)} and this program reads format "
            f"{FORMAT_VERSION}; {cure}"
        )
    # Another tool may have switched the file to WAL, whose readers leave side files behind.
    is_idle_wal = field(18, 1) == 2 and not Path(f"{path.resolve()}-wal").exists()
    return f"{path.resolve().as_uri()}?mode=ro{'&immutable=1' if is_idle_wal else ''}"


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
