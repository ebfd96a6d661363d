"""The gallery as a table."""

from collections.abc import Iterator, Sequence
from textwrap import wrap

from pinwheel_catalog.loads.results.plan import LayoutRow, TradeOff
from pinwheel_catalog.render.gallery_text import EVEN_LAYERS, NOT_ALL, best_at, loss_in_percent
from pinwheel_catalog.render.terminal.console import say
from pinwheel_catalog.render.terminal.tables import Column, print_table
from pinwheel_catalog.render.words import degrees, percent_at_least, yes_no

_WIDEST_TITLES = 26


def print_gallery(rows: Sequence[LayoutRow]) -> None:
    cells = {
        Column("No.", right=True): [str(row.number) for row in rows],
        Column("Ti×Hi"): [f"{row.boxes_per_layer}×{row.layers}" for row in rows],
        Column("Layers", minor=1): [EVEN_LAYERS[row.arrangement] for row in rows],
        Column("Blocks", right=True): [str(row.blocks) for row in rows],
        Column("Tilt", right=True): [degrees(row.tilt_angle) for row in rows],
        Column("Bond"): [yes_no(row.bonded) for row in rows],
        Column("Support", True, minor=2): [percent_at_least(row.min_support) for row in rows],
        Column("Flat", True, minor=3): [f"{int(100 * row.flat_sides)}%" for row in rows],
    }
    if any(row.picks < row.boxes for row in rows):
        cells[Column("Picks", True)] = [f"{row.picks:,}" for row in rows]
    if rows[0].labels_out is not None:
        cells[Column("Labels", True)] = [percent_at_least(row.labels_out) for row in rows]

    def lines() -> Iterator[list[str]]:
        for row, *figures in zip(rows, *cells.values(), strict=True):
            titles = ", ".join(each.replace(" ", "_") for each in best_at(row))
            for words in wrap(titles, _WIDEST_TITLES) or [""]:
                yield [*figures, words.replace("_", " ")]
                figures = [""] * len(figures)

    print_table([*cells, Column("Best at")], lines())
    say(f"{NOT_ALL} Pick one with --layout NUMBER, or see them with --draw FILE.svg.", "dim")


def print_trade_offs(rows: Sequence[TradeOff]) -> None:
    say("Trade-offs: steadier loads with fewer boxes per layer", "bold")
    titles = "Ti×Hi", "Boxes", "Loss", "Blocks", "Tilt", "Bond", "Flat"
    cells = (
        [
            *(f"{row.boxes_per_layer}×{row.layers}", f"{row.boxes:,}", loss_in_percent(row)),
            *(str(row.blocks), degrees(row.tilt_angle), yes_no(row.bonded)),
            f"{int(100 * row.flat_sides)}%",
        ]
        for row in rows
    )
    print_table([Column(title, right=True) for title in titles], cells)
    for row in rows:  # A code is printed on one line, so that it can be copied.
        code = f", or --layout {row.layout}" if row.layout else ""
        print(f"--per-layer {row.boxes_per_layer}{code}")
