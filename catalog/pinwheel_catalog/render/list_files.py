"""Writes a batch's files as its loads arrive. None takes its place until all are written."""

from collections.abc import Sequence
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import NamedTuple

from pinwheel_catalog.errors import FileError, InputError
from pinwheel_catalog.files import DATABASE_SUFFIXES, check_output, shown, whole_file, whole_folder
from pinwheel_catalog.geometry.space import Placement
from pinwheel_catalog.library.from_list import ListSaver, storable
from pinwheel_catalog.lists.planning.results import ListResults
from pinwheel_catalog.lists.planning.row_plan import Detailer
from pinwheel_catalog.lists.reading import SkuList
from pinwheel_catalog.loads.results.report import LoadReport
from pinwheel_catalog.render.exports import plans_db, sku_plans
from pinwheel_catalog.render.exports.workbook import write_workbook
from pinwheel_catalog.render.pictures.sheet import Sheet, sheet_of
from pinwheel_catalog.render.pictures.sheet_folder import INDEX, file_names, index_page
from pinwheel_catalog.store.library.specs import Content
from pinwheel_catalog.store.plans import StoredLoad, writing_plans
from pinwheel_catalog.store.replacing import whole_database

_TEXT_WRITERS = {".csv": sku_plans.write_csv, ".json": sku_plans.write_json}


class Details(NamedTuple):
    stored: StoredLoad | None
    sheet: Sheet | None
    content: Content | None


def check_target(output: Path, inputs: Sequence[Path]) -> None:
    check_output(output, inputs=inputs)
    if output.suffix.lower() not in (*_TEXT_WRITERS, ".xlsx", *DATABASE_SUFFIXES):
        raise InputError(f"the output {shown(output)} must end in .csv, .json, .xlsx or .db")


def _details(
    for_db: bool, for_sheet: bool, for_library: bool, result: LoadReport | tuple[Placement, ...]
) -> Details:
    return Details(
        plans_db.stored_load(result) if for_db else None,
        sheet_of(result) if for_sheet and isinstance(result, LoadReport) else None,
        storable(result) if for_library and isinstance(result, LoadReport) else None,
    )


class ListFiles:
    """A batch's output files. They are put in place when `files` closes without an error."""

    def __init__(
        self,
        files: ExitStack,
        skus: SkuList,
        output: Path | None,
        sheets: Path | None,
        inputs: Sequence[Path],
        saver: ListSaver | None = None,
        sheet_suffix: str = ".html",
    ) -> None:
        self._saver, self._sheet_suffix = saver, sheet_suffix
        self._skus, self._suffix = skus, output.suffix.lower() if output else None
        self._draft = self._database = self._folder = None
        if sheets:
            if not skus.has_heights:
                raise InputError("load sheets need the boxes' heights; add them, or drop --sheets")
            self._names = file_names(skus.items, sheet_suffix)
            kept = [*inputs, *filter(None, [output])]
            self._folder = files.enter_context(whole_folder(sheets, [*self._names, INDEX], kept))
        if output and self._suffix in DATABASE_SUFFIXES:
            plans_db.check_width(skus)
            draft = files.enter_context(whole_database(output, inputs=inputs))
            self._database = files.enter_context(writing_plans(draft))
        elif output:
            self._draft = files.enter_context(whole_file(output, inputs=inputs))

    @property
    def detailer(self) -> Detailer | None:
        wanted = bool(self._database), bool(self._folder), bool(self._saver)
        return partial(_details, *wanted) if any(wanted) else None

    def receive(self, indices: list[int], details: Details) -> None:
        items = self._skus.items
        if self._database and details.stored:
            self._database.add_load((items[at].row.number for at in indices), details.stored)
        if self._saver:
            self._saver.receive(indices, details.content)
        if details.sheet:
            for at in indices:
                page = details.sheet.as_file(items[at].title, self._sheet_suffix)
                self._write_page(self._names[at], page)

    def finish(self, results: ListResults) -> list[str]:
        """Write what is left to write, and return any warnings."""
        if self._folder:
            index = index_page(results, self._names)
            self._write_page(INDEX, index.encode(errors="backslashreplace"))
        if self._database:
            plans_db.write_plans(results, self._database)
        elif self._draft and self._suffix in _TEXT_WRITERS:
            with self._draft.open(
                "w", encoding="utf-8", errors="backslashreplace", newline=""
            ) as stream:
                _TEXT_WRITERS[self._suffix](results, stream)
        elif self._draft:
            with self._draft.open("wb") as file:
                return write_workbook(results, file)
        return []

    def _write_page(self, name: str, page: bytes) -> None:
        assert self._folder is not None
        try:
            (self._folder / name).write_bytes(page)
        except OSError as error:  # Otherwise the output file, which is open too, would be blamed.
            path = shown(self._folder.parent / name)
            raise FileError(f"cannot write {path}: {error.strerror}") from error
