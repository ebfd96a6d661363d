"""Writes a file whole or not at all."""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from pinwheel_catalog.errors import FileError, InputError, quoted


def shown(path: os.PathLike[str] | str) -> str:
    """A path as an error message names it."""
    return quoted(os.fspath(path), longest=300)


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


def write_text(path: Path, text: str, *, inputs: Iterable[Path] = ()) -> None:
    with whole_file(path, inputs=inputs) as draft:
        draft.write_text(text, encoding="utf-8", newline="\n")


def shipped(name: str) -> Path:
    """A top-level item: inside the package once installed, at the root in a checkout."""
    package = Path(__file__).resolve().parent
    in_checkout = package.parent.name == "catalog" and not (package / name).exists()
    return (package.parents[1] if in_checkout else package) / name
