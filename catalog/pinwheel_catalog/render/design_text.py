"""The results of `design` in words."""

from pinwheel_catalog.inputs.numbers import counted
from pinwheel_catalog.inputs.units import (
    MM_PER,
    format_amount,
    format_at_most,
    format_size,
)
from pinwheel_catalog.loads.design.design import DesignOption, DesignReport


def design_title(report: DesignReport, shown: int) -> str:
    request, item, plan = report.loads[0].request, report.item, report.plan
    size = format_size(item.length, item.width, item.height, unit=request.unit)
    return (
        f"{size} on {request.pallet.heading(request.unit)}: the best {shown} of "
        f"{counted(plan.cases, 'case')}"
        + (f", under the profile {plan.profile}" if plan.profile else "")
    )


def case_size(option: DesignOption, unit: str) -> str:
    sides = option.box_length, option.box_width, option.box_height
    return "×".join(format_at_most(side, unit) for side in sides)


def arrangement(option: DesignOption) -> str:
    return "×".join(map(str, option.arrangement))


def area_unit(unit: str) -> str:
    return "in" if unit in ("in", "ft") else "cm"


def board_an_item(option: DesignOption, unit: str) -> str:
    """Write the board that a case needs for each item, in the square of the `area_unit`."""
    return format_amount(option.board_area / option.count / MM_PER[area_unit(unit)] ** 2)
