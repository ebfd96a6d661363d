"""What goes into a database of plans: the results, the user's columns, and every box's place."""

from __future__ import annotations

import re

from pinwheel_catalog.errors import InputError
from pinwheel_catalog.geometry.space import Placement
from pinwheel_catalog.lists.planning.results import ListResults, distinct_names
from pinwheel_catalog.lists.planning.row_plan import RowPlan
from pinwheel_catalog.lists.reading import SkuList
from pinwheel_catalog.loads.results.report import LoadReport
from pinwheel_catalog.store.plans import BOX, MOST_COLUMNS, ROW, SKU, Field, PlansWriter, StoredLoad

_RESULTS = (
    Field("status", "TEXT", None, "ok or error"),
    Field("error", "TEXT", None, "Why the row was not planned"),
    Field("boxes_per_layer", "INTEGER", "boxes", "In layer 1"),
    Field("layers", "INTEGER", None, "Counting a part layer"),
    Field("boxes", "INTEGER", "boxes", "On the pallet"),
    Field("notation", "TEXT", None, "Layer 1's pinwheel notation, if it has one"),
    Field("category", "TEXT", None, "Layer 1's kind"),
    Field("proven", "INTEGER", None, "1 if boxes_per_layer meets upper_bound"),
    Field("upper_bound", "INTEGER", "boxes", "No layer holds more"),
    Field("cut_short", "INTEGER", None, "1 if the time limit ended a search"),
    Field("pinwheel_notation", "TEXT", None, "The best pinwheel"),
    Field("pinwheel_boxes", "INTEGER", "boxes", "In a layer of the best pinwheel"),
    Field("pinwheel_loss", "INTEGER", "boxes", "How many fewer that is than most_per_layer"),
    Field("interlock", "REAL", "share", "Of the boxes above layer 1, those on two or more"),
    Field("min_support", "REAL", "share", "The least share of a base that is carried"),
    Field("stack_height", "REAL", "mm", "With the deck"),
    Field("stack_weight", "REAL", "kg", "Without the pallet"),
    Field("gross_weight", "REAL", "kg", "With the pallet"),
    Field("limited_by", "TEXT", None, "height, weight, both, layers, boxes or strength"),
    Field("box_height", "REAL", "mm", "The side that is upright in layer 1"),
    Field("warnings", "TEXT", None, "Risks"),
    Field("notes", "TEXT", None, "What was not counted, and why the load is as it is"),
    Field("bonded", "INTEGER", None, "1 if the layers tie each other together"),
    Field("most_per_layer", "INTEGER", "boxes", "The best count found for a layer"),
    Field("load_proven", "INTEGER", None, "1 if no load of equal layers holds more"),
    Field("top_load", "REAL", "kg", "On the most loaded box"),
    Field("strength_margin", "REAL", None, "Allowed over carried, for the worst box"),
    Field("labels_out", "REAL", "share", "Of the boxes, those whose label faces the outside"),
    Field("vehicle_pallets", "INTEGER", None, "Pallets in the vehicle"),
    Field("vehicle_boxes", "INTEGER", "boxes", "In the vehicle"),
)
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
            (
                at.x,
                at.y,
                at.dx,
                at.dy,
                None,
                at.x + at.dx / 2,
                at.y + at.dy / 2,
                90 * (at.dx < at.dy),
                None,
            )
            for at in result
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


def write_plans(results: ListResults, writer: PlansWriter) -> None:
    assert tuple(field.name for field in _RESULTS) == RowPlan._fields
    fields = [ROW, SKU, *_RESULTS]
    titles = (title.replace("\0", " ") for title in results.own.values())
    names = distinct_names(titles, (field.name for field in fields), "input_", key=str.casefold)
    for name, at in zip(names, results.own, strict=True):
        cells = filter(None, (item.row.cell(at) for item, _ in results.pairs))
        is_numeric = at != results.sku_at and all(map(_PLAIN_NUMBER.fullmatch, cells))
        kind = "NUMERIC" if is_numeric else "TEXT"
        fields.append(Field(name, kind, None, f"The list's own column {at + 1}, as typed"))
    rows = (
        [
            item.row.number,
            item.sku and str(item.sku),
            *("; ".join(each) or None if isinstance(each, tuple) else each for each in plan),
            *(str(item.row.cell(at)) or None for at in results.own),
        ]
        for item, plan in results.pairs
    )
    writer.add_plans(fields, rows)
