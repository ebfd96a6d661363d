"""What a carton may carry, and what each one in a load does carry. An estimate, not a rating."""

from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from math import ceil
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from pinwheel_catalog.inputs.board import CALIPER_MM, N_PER_KG
from pinwheel_catalog.loads.layer import Layer
from pinwheel_catalog.loads.model import Load
from pinwheel_catalog.loads.request.load_request import LoadRequest

Kilograms: TypeAlias = NDArray[np.float64]

# The factors that box makers credit to the Fibre Box Handbook; of a range, the middle.
_BY_HUMIDITY = {50: 1, 60: 0.9, 70: 0.8, 80: 0.68, 90: 0.48, 100: 0.15}
_BY_DAYS = {10: 0.63, 30: 0.6, 90: 0.55, 180: 0.5}  # Nothing is given for a shorter stay.
_IN_COLUMNS, _INTERLOCKED, _OVERHANGING = 0.96, 0.5, 0.7
USUAL_HUMIDITY, USUAL_DAYS = Fraction(1, 2), 30
_ROUNDING = (
    1e-9  # Sums of doubles must not turn a limit that is just met into one that is exceeded.
)


class Factor(NamedTuple):
    cause: str
    value: float


class Strain(NamedTuple):
    """The box with the least margin: what it carries and may carry, in kg, and why."""

    layer: int
    carried: float
    allowed: float
    factors: list[Factor]

    @property
    def holds(self) -> bool:
        return self.carried <= self.allowed * (1 + _ROUNDING)


def mckee(ect: float, caliper: float, perimeter: float) -> float:
    """Estimate a carton's strength in N from kN/m and mm, by McKee, Gander and Wachuta (1963)."""
    return float(5.874 * ect * caliper**0.508 * perimeter**0.492)


def box_strength(request: LoadRequest) -> float | None:
    """Return the carton's strength in N, measured or estimated; or None if neither is given."""
    options = request.options
    if options.ect:
        caliper = options.caliper or CALIPER_MM[str(options.flute)]
        return mckee(float(options.ect), float(caliper), float(2 * sum(request.box.base)))
    return float(options.box_strength) if options.box_strength else None


def factors(request: LoadRequest, *, in_columns: bool, overhangs: bool) -> list[Factor]:
    options = request.options
    if options.max_top_load is not None:
        return []
    if options.safety_factor:
        cause = f"safety factor {float(options.safety_factor):g}"
        return [Factor(cause, float(1 / options.safety_factor))]
    humidity = float(100 * (USUAL_HUMIDITY if options.humidity is None else options.humidity))
    days = USUAL_DAYS if options.storage_days is None else options.storage_days
    stay = f"{days} days" if days >= min(_BY_DAYS) or not days else f"as {min(_BY_DAYS)} days"
    found = [
        Factor(f"{humidity:g}% humidity", _interpolated(_BY_HUMIDITY, humidity)),
        Factor(stay, _interpolated(_BY_DAYS, days) if days else 1),
        Factor("columns", _IN_COLUMNS) if in_columns else Factor("interlock", _INTERLOCKED),
    ]
    return [*found, Factor("overhang", _OVERHANGING)] if overhangs else found


def _interpolated(table: dict[int, float], at: float) -> float:
    return float(np.interp(at, list(table), list(table.values())))


def allowed_load(request: LoadRequest, *, in_columns: bool, overhangs: bool) -> Fraction | None:
    """Return the kg that one box may carry, or None if no strength is given."""
    newtons = box_strength(request)
    if newtons is None:
        return request.options.max_top_load
    for factor in factors(request, in_columns=in_columns, overhangs=overhangs):
        newtons *= factor.value
    return Fraction(newtons) / N_PER_KG


def may_need_columns(request: LoadRequest, layers_above: int, *, overhangs: bool) -> bool:
    """Return whether an interlocked box could fail under so many layers and the pallets on top.

    Alternating layers hand their weight down unevenly, so this allows for twice the mean.
    """
    options, allowed = request.options, allowed_load(request, in_columns=False, overhangs=overhangs)
    above = options.pallets_high * (layers_above + request.column_layers) - 1
    return allowed is not None and 2 * above * (options.weight or 0) > allowed


def fewest_column_layers(request: LoadRequest, boxes: int, per_layer: int) -> int:
    """Return how many of the lowest layers must stand in columns for the cartons to hold.

    This is a lower bound for any layout, because some box of the lowest interlocked layer carries
    at least the mean load. A part layer adds its share to that mean.
    """
    options, allowed = request.options, allowed_load(request, in_columns=False, overhangs=False)
    asked = request.column_layers
    if allowed is None or not options.weight:
        return asked
    carried_layers = allowed * Fraction(1 + _ROUNDING) / options.weight
    return max(asked, ceil(Fraction(options.pallets_high * boxes, per_layer) - carried_layers))


def _carried(load: Load) -> Iterator[tuple[int, Kilograms]]:
    """Yield each layer's index, from the top down, with the kg that lie on each of its boxes.

    A box hands its weight, and what it carries, to those under it by their areas of contact.
    """
    options = load.request.options
    own, pad = float(options.weight or 0), float(options.pad_weight or 0)
    pallets_on_top = float((options.pallets_high - 1) * (load.gross_weight or 0))
    cap = pad * len(load.pads_below(len(load.layers)))
    on_each = np.full(len(load.top), (pallets_on_top + cap) / len(load.top))

    @cache
    def shares(layer: Layer, below: Layer) -> Kilograms:
        joint = layer.on(below)
        return np.asarray(joint.areas / joint.carried[joint.uppers], dtype=float)

    for at in reversed(range(len(load.layers))):
        yield at, on_each
        layer, on_each = load.layers[at], on_each + own
        if at and (below := load.layers[at - 1]) is not layer:
            joint = layer.on(below)
            handed = on_each[joint.uppers] * shares(layer, below)
            on_each = np.asarray(np.bincount(joint.lowers, handed, len(below)), dtype=float)
        if pad:
            on_each += pad * len(load.pads_below(at)) / len(on_each)


def top_load(load: Load) -> float | None:
    """Return the kg on the most loaded box."""
    if load.weight is None:
        return None
    return round(max(float(on_each.max()) for _, on_each in _carried(load)), 9)


def worst_strain(load: Load) -> Strain | None:
    """Find the box with the least margin of strength. Return None if no strength is given."""
    request = load.request
    if allowed_load(request, in_columns=True, overhangs=False) is None:
        return None

    @cache
    def rating(in_columns: bool, overhangs: bool) -> tuple[float, list[Factor]]:
        kg = allowed_load(request, in_columns=in_columns, overhangs=overhangs)
        return float(kg or 0), factors(request, in_columns=in_columns, overhangs=overhangs)

    is_aligned = cache(Layer.is_aligned_on)
    strains = []
    for at, on_each in _carried(load):
        layer = load.layers[at]
        in_columns = at + 1 == len(load.layers) or is_aligned(load.layers[at + 1], layer)
        for overhangs in (False, True):
            if len(group := on_each[layer.overhanging == overhangs]):
                strains.append(Strain(at + 1, float(group.max()), *rating(in_columns, overhangs)))
    return max(strains, key=lambda each: (each.carried / (each.allowed or _ROUNDING), -each.layer))


def holds(load: Load) -> bool:
    strain = worst_strain(load)
    return strain is None or strain.holds


def unused_options(request: LoadRequest) -> tuple[list[str], str]:
    """Return the options of strength that were given to no effect, and why they had none."""
    options = request.options
    unused, reason = ([] if options.ect else ["flute", "caliper"]), "beside [[box_strength]]"
    if box_strength(request) is None:
        unused += ["humidity", "storage_days", "safety_factor"]
        reason = "without [[box_strength]] or [[ect]]"
    elif options.safety_factor:
        unused += ["humidity", "storage_days"]
        reason = "beside [[safety_factor]] or [[box_strength]]"
    given = (name for name in unused if name not in options.inherited)
    return [name for name in given if getattr(options, name) is not None], reason
