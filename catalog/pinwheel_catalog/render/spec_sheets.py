"""Writes a sheet for each spec that is in use."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from pinwheel_catalog.files import whole_folder
from pinwheel_catalog.library.keeper import Keeper
from pinwheel_catalog.library.library import Library
from pinwheel_catalog.render.pictures.pdf import suffix_of_sheets
from pinwheel_catalog.render.pictures.sheet import load_sheet
from pinwheel_catalog.render.pictures.sheet_folder import safe_names


def write_sheets(
    library: Path,
    folder: Path,
    profile: str | None,
    as_pdf: bool,
    given: Mapping[str, Any],
    progress: Callable[[float], None],
) -> list[Path]:
    """Return the files. None of them takes its place until all are written."""
    suffix, rows = suffix_of_sheets(as_pdf), Library(library).list(profile=profile)
    titles = ("-".join(filter(None, [it.sku, it.profile])) for it in rows)
    names = safe_names(((title, at) for at, title in enumerate(titles, 1)), suffix)
    if rows:
        with whole_folder(folder, names, [library]) as scratch:
            for at, (row, name) in enumerate(zip(rows, names, strict=True), 1):
                saved = Keeper(library).show(row.sku, row.profile or "", given=given)
                (scratch / name).write_bytes(load_sheet(saved.report, suffix, saved))
                progress(at / len(rows))
    return [folder / name for name in names]
