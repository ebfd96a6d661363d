"""Indexed searches. They compare doubles and lose no match; callers decide the ends exactly."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from pinwheel_catalog.geometry.pinwheels.patterns import Embedded, Pattern, Pinwheel
from pinwheel_catalog.store.cells import SLACK, cell
from pinwheel_catalog.store.database import Database

_PARAMETERS = "i, j, m, n, p, q, inner_m, inner_n, inner_p, inner_q"
_RANGES = "beta_ranges CROSS JOIN patterns ON patterns.id = pattern_id"
_LENGTH = "(i * n * :beta + j * q)"
_WIDTH = "(j * p * :beta + i * m)"
_EXISTS = """beta_ranges.id IN (SELECT range_id FROM range_cells
    WHERE beta_cell = :beta_cell AND ratio_cell BETWEEN :first_cell AND :last_cell)
AND :beta BETWEEN beta_min AND beta_max"""
_ANY_RATIO = Fraction(1), Fraction(10**9)


class StoredRange(NamedTuple):
    style: str
    beta_min: float
    beta_max: float
    rigid_min: float | None
    rigid_max: float | None
    rigid_min_open: int | None
    rigid_max_open: int | None
    first_twin: int


class RangeFilter(NamedTuple):
    """What to look for among the β ranges. `ratios` are the least and the greatest δ.

    If β or `ratios` is given, only ranges in which the pattern can lie lengthwise (δ ≥ 1) match.
    """

    beta: Fraction | None = None
    ratios: tuple[Fraction, Fraction] | None = None
    boxes: tuple[int, int] | None = None
    category: str | None = None
    rigid: bool = False

    def statement(self) -> tuple[str, dict[str, Any]]:
        values = _near(self.beta or Fraction(1), self.ratios or _ANY_RATIO)
        conditions = ["1"]
        if self.beta:
            conditions += [_EXISTS, f"{_LENGTH} / {_WIDTH} BETWEEN :least AND :most"]
            if self.beta.numerator < 2**40:  # Small enough for SQLite's own whole numbers.
                conditions.append("(first_twin OR (i * n - j * p) * :a > (i * m - j * q) * :b)")
                values["a"], values["b"] = self.beta.as_integer_ratio()
        elif self.ratios:
            conditions.append("ratio_max >= :least AND ratio_min <= :most")
        if self.boxes:
            conditions.append("boxes BETWEEN :fewest AND :most_boxes")
            values["fewest"], values["most_boxes"] = self.boxes
        if self.category:
            conditions.append("category = :category")
            values["category"] = self.category
        if self.rigid and self.beta:
            conditions.append("(:beta BETWEEN rigid_min AND rigid_max OR :beta = solid_beta)")
        elif self.rigid:
            conditions.append("(rigid_min IS NOT NULL OR solid_beta IS NOT NULL)")
        source = _RANGES if self.beta else _RANGES.replace("CROSS ", "")
        return (
            f"SELECT {_PARAMETERS}, {', '.join(StoredRange._fields)} FROM {source} "
            f"WHERE {' AND '.join(conditions)} ORDER BY boxes, pattern_id, beta_ranges.id"
        ), values


def _near(beta: Fraction, ratios: tuple[Fraction, Fraction]) -> dict[str, Any]:
    least, most = float(ratios[0]), float(ratios[1])
    return {
        "beta": float(beta),
        "beta_cell": cell(float(beta)),
        "first_cell": cell(least),
        "last_cell": cell(most),
        "least": least * (1 - SLACK),
        "most": most * (1 + SLACK),
    }


def _pattern(row: Sequence[Any]) -> Pattern:
    outer = Pinwheel(*row[:6])
    return outer if row[6] is None else Embedded(Pinwheel(1, 1, *row[6:10]), outer)


def find_ranges(database: Database, wanted: RangeFilter) -> list[tuple[Pattern, StoredRange]]:
    """Return the matching ranges by ascending box count, with those of one pattern together."""
    rows = database.rows(*wanted.statement())
    return [(_pattern(row), StoredRange(*row[10:])) for row in rows]


def find_fitting(database: Database, a: int, b: int, length: int, width: int) -> Iterator[Pattern]:
    """Yield the patterns whose a × b boxes fit length × width unturned, the fullest first."""
    values = _near(Fraction(a, b), _ANY_RATIO)
    values.update(length=length / b * (1 + SLACK), width=width / b * (1 + SLACK))
    rows = database.rows(
        f"SELECT {_PARAMETERS} FROM {_RANGES} "
        f"WHERE {_EXISTS} AND {_LENGTH} <= :length AND {_WIDTH} <= :width "
        "ORDER BY boxes DESC, pattern_id",
        values,
    )
    return map(_pattern, rows)


def count_by_category(database: Database) -> dict[str, tuple[int, int]]:
    """Count, for each category, the patterns stored and those that exist at some β."""
    rows = database.rows(
        "SELECT category, count(*), sum(id IN (SELECT pattern_id FROM beta_ranges)) "
        "FROM patterns GROUP BY category"
    )
    return {category: (stored, existing) for category, stored, existing in rows}


def count_layers(database: Database) -> int:
    has_layers = database.format_version >= 2
    return int(database.rows("SELECT count(*) FROM layers")[0][0]) if has_layers else 0


class StoredLayer(NamedTuple):
    """A best layer, with the chains (u, v) across it along x and along y."""

    key: int
    boxes: int
    spans: Sequence[Sequence[tuple[int, int]]]


def stored_layers(database: Database) -> list[StoredLayer]:
    if not count_layers(database):
        return []
    spans: dict[int, tuple[list[tuple[int, int]], ...]] = defaultdict(lambda: ([], []))
    for layer, axis, u, v in database.rows("SELECT layer, axis, u, v FROM layer_spans"):
        spans[layer][axis].append((u, v))
    rows = database.rows("SELECT id, boxes FROM layers ORDER BY id")
    return [StoredLayer(key, boxes, spans[key]) for key, boxes in rows]


def pallet_codes(database: Database) -> set[str]:
    return {code for (code,) in database.rows("SELECT code FROM pallets")}
