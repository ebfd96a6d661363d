"""Writes a file whole or not at all."""

import os
import signal
import threading
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from pinwheel_catalog.errors import FileError, InputError, quoted

DATABASE_SUFFIXES = ".db", ".db3", ".sqlite", ".sqlite3"
COLUMNAR_SUFFIXES = ".parquet", ".pq", ".arrow", ".feather", ".orc", ".avro", ".duckdb"
FORMATS = (
    *(".html", ".csv", ".json", ".dxf", ".svg", ".pdf", ".xlsx", ".xls", ".ods", ".tsv", ".xml"),
    *(".png", ".jpg", ".jpeg", ".gif", ".dwg", ".doc", ".docx", ".zip", *DATABASE_SUFFIXES),
    *(".sql", ".xlsm", *COLUMNAR_SUFFIXES),
)


def shown(path: os.PathLike[str] | str) -> str:
    """Return a path as an error message shows it."""
    return quoted(os.fspath(path), longest=300)


def check_suffix(path: Path, suffix: str) -> None:
    """Refuse a file name whose extension promises another format. An unknown extension will do."""
    typed = ".html" if path.suffix.lower() == ".htm" else path.suffix.lower()
    typed = ".db" if typed in DATABASE_SUFFIXES else typed
    if typed != suffix and typed in FORMATS:
        is_printable = typed == ".pdf" and suffix == ".svg"
        content = "an SQLite database" if suffix == ".db" else suffix[1:].upper()
        raise InputError(
            f"{shown(path)} would hold {content}; "
            f"name it {shown(path.with_suffix(suffix))}"
            + (". For a PDF, open that in a browser and print it to PDF" if is_printable else "")
        )


def check_output(path: Path, *, inputs: Iterable[Path] = (), replace: bool = True) -> None:
    """Refuse a hopeless target before any slow work is done."""
    try:
        if path.exists():
            if any(source.exists() and path.samefile(source) for source in inputs):
                raise InputError(f"{shown(path)} is an input; choose another output file")
            if not path.is_file():
                raise FileError(f"cannot write {shown(path)}: it is not a regular file")
            if not replace:
                raise FileError(f"{shown(path)} exists; add --force to replace it")
        elif not path.absolute().parent.is_dir():
            raise FileError(f"cannot write {shown(path)}: its folder does not exist")
    except OSError as error:
        raise FileError(f"cannot write {shown(path)}: {error.strerror}") from error


@contextmanager
def whole_file(path: Path, *, inputs: Iterable[Path] = (), replace: bool = True) -> Iterator[Path]:
    """Yield a new file beside `path`, which takes its place only if the block succeeds."""
    check_output(path, inputs=inputs, replace=replace)
    target = path.resolve()
    draft = target.with_name(f".pinwheel-{os.urandom(6).hex()}.tmp")
    try:
        draft.touch(exist_ok=False)
        try:
            if target.exists():
                draft.chmod(target.stat().st_mode | 0o200)
            yield draft
            with draft.open("rb+") as written:
                os.fsync(written.fileno())
            check_output(path, replace=replace)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise FileError(f"cannot write {shown(path)}: {error.strerror or error}") from error


def check_outputs(paths: Sequence[Path], *, inputs: Sequence[Path] = ()) -> None:
    for at, path in enumerate(paths):
        check_output(path, inputs=inputs)
        if any(
            os.path.normcase(path.resolve()) == os.path.normcase(p.resolve()) for p in paths[:at]
        ):
            raise InputError(f"{shown(path)} is given twice; choose a file for each output")


@contextmanager
def holding_signals() -> Iterator[None]:
    """Put off Ctrl-C and requests to stop until the block has ended."""
    names = "SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK"
    is_main = threading.current_thread() is threading.main_thread()  # No other gets signals.
    numbers = [getattr(signal, name) for name in names if is_main and hasattr(signal, name)]
    arrived: list[int] = []
    usual = {it: signal.signal(it, lambda number, _: arrived.append(number)) for it in numbers}
    try:
        yield
    finally:
        for number, handler in usual.items():
            signal.signal(number, handler)
        for number in arrived[:1]:
            signal.raise_signal(number)


@contextmanager
def replacing_together() -> Iterator[ExitStack]:
    """Yield a stack for whole files and folders. No signal comes between their replacements."""
    with ExitStack() as signals, ExitStack() as files:
        yield files
        signals.enter_context(holding_signals())


def write_files(contents: Mapping[Path, str | bytes], *, inputs: Sequence[Path] = ()) -> None:
    """Write each file, with text as UTF-8. No file is replaced until all of them are written."""
    with replacing_together() as files:
        for path, it in contents.items():
            draft = files.enter_context(whole_file(path, inputs=inputs))
            with draft.open("wb") as stream:
                stream.write(it.encode(errors="backslashreplace") if isinstance(it, str) else it)
                stream.flush()
                os.fsync(stream.fileno())


def shipped(name: str) -> Path:
    """Return the path of a shipped file: inside the installed package, or at a checkout's root."""
    package = Path(__file__).resolve().parent
    in_checkout = package.parent.name == "catalog" and not (package / name).exists()
    return (package.parents[1] if in_checkout else package) / name


@contextmanager
def whole_folder(
    path: Path, names: Iterable[str], kept: Sequence[Path] = (), *, replace: bool = True
) -> Iterator[Path]:
    """Yield a scratch folder, whose files move into `path` only if the block succeeds.

    `names` are those that may be written, and `kept` the files that they must not replace.
    """
    from shutil import rmtree

    is_new = not os.path.isdir(path)
    try:
        path.mkdir(exist_ok=True)
        try:
            for name in () if is_new else names:
                check_output(path / name, inputs=kept, replace=replace)
            # Not tempfile's: on Windows its folders are for their owner alone, and a file that is
            # made in one keeps that when it is moved.
            scratch = path / f".pinwheel-{os.urandom(6).hex()}"
            scratch.mkdir()
            try:
                yield scratch
                with holding_signals():
                    for file in list(scratch.iterdir()):
                        file.replace(path / file.name)
            finally:
                rmtree(scratch, ignore_errors=True)
        except BaseException:
            if is_new:
                with suppress(OSError):
                    path.rmdir()
            raise
    except OSError as error:
        raise FileError(f"cannot write into {shown(path)}: {error.strerror or error}") from error
