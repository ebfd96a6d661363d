"""Steps that several commands share."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from pinwheel_catalog.commands.options import Format
from pinwheel_catalog.errors import InputError
from pinwheel_catalog.files import check_output, check_suffix, shipped, write_files
from pinwheel_catalog.inputs.numbers import format_ratio, parse_ratio
from pinwheel_catalog.inputs.pallets import Pallet
from pinwheel_catalog.inputs.plausibility import pallet_warnings
from pinwheel_catalog.render.exports import records
from pinwheel_catalog.render.terminal.console import note, progress_bar

FAILURES_SHOWN = 10


def catalog_files(db: Path | None) -> list[Path]:
    """Return the catalogs that no output may replace."""
    return [shipped("pinwheel.db"), *([db] if db else [])]


def check_drawing(path: Path | None, db: Path | None) -> None:
    if path is not None:
        check_output(path, inputs=catalog_files(db))
        check_suffix(path, ".svg")


def write_drawing(path: Path, text: str, db: Path | None) -> None:
    write_files({path: text}, inputs=catalog_files(db))
    note(f"Wrote {path}", label="")


def note_inverted(beta: str | None) -> None:
    if beta is not None and (ratio := parse_ratio(beta)) < 1:
        note(f"β is length over width, so {beta} was read as {format_ratio(1 / ratio)}.")


def print_list(items: Sequence[Any], columns: Sequence[str], format: Format) -> None:
    if format is Format.json:
        records.write_json_list(items, records.machine_stdout())
    else:
        records.write_csv_records(columns, items, records.machine_stdout())


def print_result(result: Any, rows: Sequence[Any], columns: Sequence[str], format: Format) -> None:
    """Print the whole result as JSON, or its rows as CSV."""
    if format is Format.json:
        records.write_json(result, records.machine_stdout())
    else:
        print_list(rows, columns, format)


def note_cut_short(cut_short: bool) -> None:
    if cut_short:
        note("the search was cut short; a longer --time-limit may find more.")


def warn(warnings: Sequence[str], *, said: Sequence[str] = ()) -> None:
    for warning in warnings:
        if warning not in said:
            note(warning, label="Warning")


@contextmanager
def searching(doubts: Sequence[str]) -> Iterator[Callable[[float], None]]:
    """Show a progress bar during a search, and print the warnings about units.

    If the search is slow they are printed at once, because a wrong unit is a common cause of that.
    """
    unsaid = list(doubts)

    def advance(share: float) -> None:
        warn(unsaid)
        unsaid.clear()
        show(share)

    try:
        with progress_bar("Searching") as show:
            yield advance
    except InputError as error:
        warn([each for each in unsaid if each not in str(error)])
        raise
    warn(unsaid)


def note_unused_height(height: object, *, is_stacked: bool) -> None:
    if height and not is_stacked:
        note("the box's height was not used: one layer of it exceeds the height limit.")


def check_pallet(pallet: Pallet | None, *, is_stacked: bool = False) -> None:
    """Warn of a pallet whose size is unlikely to be meant.

    If no layers are stacked, also tell the user that a third number in its size is ignored.
    """
    if pallet:
        warn(pallet_warnings(pallet))
    if pallet and not is_stacked:
        note_third_side(pallet)


def note_third_side(pallet: Pallet) -> None:
    if pallet.code is None and (pallet.deck_height or pallet.max_height):
        note("the pallet's third number is a height, which plays no part in one layer.")
