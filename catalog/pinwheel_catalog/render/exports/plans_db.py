"""What goes into a database of plans: the results, the user's columns, and every box's place."""

import re
import shlex
from typing import get_args, get_type_hints

from pinwheel_catalog.errors import InputError
from pinwheel_catalog.geometry.space import Placement
from pinwheel_catalog.lists.planning.results import ListResults
from pinwheel_catalog.lists.reading import SkuList
from pinwheel_catalog.lists.row_fields import RowPlan
from pinwheel_catalog.loads.results.report import LoadReport
from pinwheel_catalog.store.plans import BOX, MOST_COLUMNS, ROW, SKU, Field, PlansWriter, StoredLoad

_SQL_TYPES = {int: "INTEGER", bool: "INTEGER", float: "REAL"}
_RESULTS = [
    Field(name, _SQL_TYPES.get((get_args(kind) or [kind])[0], "TEXT"), unit, description)
    for name, declared in get_type_hints(RowPlan, include_extras=True).items()
    for kind, unit, description in [get_args(declared)]
]
_BEFORE_OWN = RowPlan._fields.index("vehicle_boxes") + 1
# Only what reads back as typed: 00417, 1E5 and a 20-digit code stay text.
_PLAIN_NUMBER = re.compile(r"-?(0|[1-9][0-9]{0,10})(\.[0-9]{1,4})?")


def check_width(skus: SkuList) -> None:
    most = MOST_COLUMNS - len(_RESULTS) - 2
    if len(skus.titles) > most:
        raise InputError(
            f"a .db file takes at most {most:,} of a list's columns; write a .csv instead"
        )


def stored_load(result: LoadReport | tuple[Placement, ...]) -> StoredLoad:
    if isinstance(result, tuple):
        boxes = [
            (at.x, at.y, at.dx, at.dy, None, *_centre_and_turn(at), None, None) for at in result
        ]
        return StoredLoad([boxes], [(0, 0.0, False)])
    distinct = list(result.placed)
    return StoredLoad(
        [
            [tuple(getattr(box, field.name) for field in BOX) for box in boxes]
            for boxes in result.placed.values()
        ],
        [
            (distinct.index(layer), plan.z, plan.pad_below)
            for layer, plan in zip(result.load.layers, result.plan.layer_plans, strict=True)
        ],
    )


def _centre_and_turn(box: Placement) -> tuple[float, float, int]:
    return box.x + box.dx / 2, box.y + box.dy / 2, 90 if box.dx < box.dy else 0


def fields_of(results: ListResults, before_own: int) -> list[Field]:
    """Describe the columns of the results. The user's own follow `before_own` of ours."""
    own = (_own_field(results, at) for at in results.own)
    return [ROW, SKU, *_RESULTS[:before_own], *own, *_RESULTS[before_own:]]


def write_plans(results: ListResults, writer: PlansWriter) -> None:
    typed, reading = results.options.typed, results.skus.fixed
    given = {name: str(value) for name, value in typed.items() if value is not False}
    given |= {name: "true" for name, value in typed.items() if value is True}
    units = {"unit": reading.unit, "weight_unit": reading.weight_unit}
    given |= {name: unit for name, unit in units.items() if unit}
    writer.add_settings(given | {"reading": shlex.join(reading.arguments())})
    fields = fields_of(results, _BEFORE_OWN)
    names = results.names(_BEFORE_OWN, key=lambda name: _sql_name(name).casefold())
    writer.add_plans(
        [field._replace(name=_sql_name(name)) for field, name in zip(fields, names, strict=True)],
        (list(map(_stored, row)) for row in results.rows(_BEFORE_OWN)),
    )


def _own_field(results: ListResults, at: int) -> Field:
    cells = filter(None, (item.row.cell(at) for item, _ in results.pairs))
    is_numeric = at != results.sku_at and all(map(_PLAIN_NUMBER.fullmatch, cells))
    kind = "NUMERIC" if is_numeric else "TEXT"
    return Field(results.own[at], kind, None, f"The list's own column {at + 1}, as typed")


def _sql_name(name: str) -> str:
    return name.replace("\0", " ")


def _stored(value: object) -> object:
    if isinstance(value, tuple):
        value = "; ".join(value)
    return str(value) or None if isinstance(value, str) else value
