"""A batch's results as CSV or JSON."""

from typing import TextIO

from pinwheel_catalog.lists.planning.results import ListResults
from pinwheel_catalog.render.exports import records


def write_csv(results: ListResults, stream: TextIO) -> None:
    records.write_csv(results.columns, results.rows(), stream)


def write_json(results: ListResults, stream: TextIO) -> None:
    rows = (dict(zip(results.columns, row, strict=True)) for row in results.rows())
    records.write_json_list(rows, stream)
