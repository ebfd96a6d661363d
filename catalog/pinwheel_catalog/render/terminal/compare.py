"""A comparison of pallets in the terminal."""

from collections.abc import Sequence

from pinwheel_catalog.loads.compare.compare import Compared
from pinwheel_catalog.render.compare_text import legend_of, table_of
from pinwheel_catalog.render.terminal.console import say
from pinwheel_catalog.render.terminal.tables import Column, print_facts, print_table


def print_comparison(rows: Sequence[Compared]) -> None:
    titles, table = table_of(rows)
    failed = ["none", *[""] * (len(titles) - 1)]
    print_table(
        [Column("Name", wrap_at=22), *(Column(title, right=True) for title in titles)],
        ([row.name, *(cells or failed)] for row, cells in zip(rows, table, strict=True)),
    )
    for line in legend_of(table):
        say(line)
    if reasons := [(row.name, row.error) for row in rows if row.error]:
        print_facts(reasons)
