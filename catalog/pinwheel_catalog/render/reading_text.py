"""How a list was read, for the user to check."""

from typing import Any

from pinwheel_catalog.errors import quoted
from pinwheel_catalog.inputs.units import format_size, format_weight
from pinwheel_catalog.lists.reading import SkuList
from pinwheel_catalog.lists.rows.carton import Carton
from pinwheel_catalog.lists.rows.shown import ShownColumn
from pinwheel_catalog.mentions import Remark

_UNUSED_NAMED = 12


def unit_text(shown: ShownColumn) -> str:
    return f"{shown.unit} (guessed)" if shown.is_unit_assumed else shown.unit or ""


def reading_lines(skus: SkuList) -> list[str]:
    """Describe the first carton as it will be planned, and name the columns that are not used."""
    lines = []
    for row, sku, carton, _ in skus.items:
        if isinstance(carton, Carton):
            size = format_size(*filter(None, (*carton.box.base, carton.box.height)), unit=skus.unit)
            weight = (
                format_weight(carton.weight, skus.weight_unit) if carton.weight else "no weight"
            )
            lines.append(
                f"First carton: {size}, {weight} ({quoted(sku) if sku else f'row {row.number}'})."
            )
            break
    unused = [each.use.column for each in skus.shown if not each.use.role]
    names = [quoted(each.title, 30) if each.title else each.name for each in unused[:_UNUSED_NAMED]]
    more = f" and {len(unused) - len(names):,} more" if len(unused) > len(names) else ""
    if unused:
        lines.append(f"Not used: {', '.join(names)}{more}.")
    count = next((each for each in unused if each.heading.is_a_bare_count), None)
    if count and "quantity" not in skus.columns:
        cure = f"add [[map quantity={count.number}]]"
        lines.append(Remark(f"If {count.name} counts the boxes to ship, {cure}."))
    return lines


def reading_record(skus: SkuList | None, questions: list[str]) -> dict[str, Any]:
    """Return the reading for programs. Without `skus`, no reading was found that works."""
    columns, unused = [], []
    for (column, role, source, reason), unit, _, values in skus.shown if skus else ():
        own = {"column": column.number, "heading": column.title}
        if role:
            columns.append({"role": role, **own, "unit": unit, "source": source, "values": values})
        else:
            unused.append(own | {"values": values, "reason": Remark(reason) or None})
    return {
        "columns": columns,
        "unused": unused,
        "questions": questions,
        "warnings": skus.warnings if skus else [],
        "options": skus.fixed.arguments() if skus else [],
    }
