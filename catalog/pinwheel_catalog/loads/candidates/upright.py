"""Decides which side of the box stands upright in a layout code.

The rule is part of the stored format: a code must mean the same load in every release.
"""

from fractions import Fraction
from math import lcm

from pinwheel_catalog.errors import InputError
from pinwheel_catalog.geometry.layout import has_overlap, outline_of
from pinwheel_catalog.inputs.layout_code import LayoutCode
from pinwheel_catalog.inputs.units import format_size
from pinwheel_catalog.layers.draft import boxes_of, layout_of
from pinwheel_catalog.loads.request.load_request import LoadRequest, Orientation

_SAME_SIDE_MM = Fraction(1, 100)  # A switch of units rounds the box's sides.


def side_meant(request: LoadRequest, code: LayoutCode) -> Orientation:
    """Return the box as it stands in a code.

    Unless the code states the side, it is the one with which no boxes overlap and the odd layer is
    best centred. If that leaves a choice, it is the one with the largest base.
    """
    allowed = request.orientations()
    if code.upright is None:
        if len(allowed) == 1:
            return allowed[0]
        return min(allowed, key=lambda it: _misfit(request, code, it))
    stated = min(request.box.on_each_side(), key=lambda it: abs(it.height - (code.upright or 0)))
    problem = f"the layout has a side of {format_size(code.upright, unit=request.unit)} upright"
    if abs(stated.height - code.upright) > _SAME_SIDE_MM and not request.options.refit:
        raise InputError(
            f"{problem}, and this box has no such side", "layout", cure="add [[refit]]"
        )
    if stated not in allowed:
        raise InputError(problem, "layout", cure="give that side last in [[box]]")
    return stated


def with_its_side(request: LoadRequest, code: LayoutCode, box: Orientation) -> LayoutCode:
    """Return a code that means this side. It states the side only if it would be misread."""
    return code if side_meant(request, code) == box else code._replace(upright=box.height)


def _misfit(
    request: LoadRequest, code: LayoutCode, box: Orientation
) -> tuple[bool, Fraction, Fraction]:
    space = request.space(box)
    space = space.in_ticks(lcm(space.per_mm, code.denominator))
    (left, bottom, right, top), (length, width) = outline_of(boxes_of(space, code.odd)), space.deck
    off_centre = Fraction(abs(left + right - length) + abs(bottom + top - width), space.per_mm)
    overlaps = any(has_overlap(layout_of(space, it)) for it in code.layers)
    return overlaps and not request.options.refit, off_centre, box.height
