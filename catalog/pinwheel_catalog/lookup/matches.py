"""One row of a catalog query."""

from dataclasses import dataclass
from fractions import Fraction

from pinwheel_catalog.geometry.pinwheels.patterns import Pattern, style_at
from pinwheel_catalog.inputs.pallets import Pallet
from pinwheel_catalog.inputs.units import Size
from pinwheel_catalog.store.queries import StoredRange

_PER_MM = 10**9


@dataclass(frozen=True, slots=True)
class Match:
    """A pattern in one of its β ranges.

    Fields that need a β, a pallet or a height are None without.

    Attributes:
        notation, category, subtype, boxes: The pattern.
        style: `P1`, `P3` or `solid`.
        beta_min, beta_max: The range that holds β; the P1 range where two touch.
        rigid_min, rigid_max, rigid_min_open, rigid_max_open: Its rigid part, and whether each end
            is itself not rigid; None if there is none.
        beta, rigid, contour_ratio: At the query's β, or at the perfect one.
        deviation, box_length, box_width, utilization: With a β and a pallet.
        layers, arrangement, min_support, tilt_angle: With a height: as `stack` gives them for this
            `pattern`. Otherwise None.
        column_tilt_angle: With a height: the tilt of the same layer in columns.
    """

    notation: str
    category: str
    subtype: str | None
    boxes: int
    style: str
    beta_min: float
    beta_max: float
    rigid: bool | None
    rigid_min: float | None
    rigid_max: float | None
    rigid_min_open: bool | None
    rigid_max_open: bool | None
    beta: float | None
    contour_ratio: float | None
    deviation: float | None
    box_length: float | None
    box_width: float | None
    utilization: float | None
    layers: int | None = None
    arrangement: str | None = None
    min_support: float | None = None
    tilt_angle: float | None = None
    column_tilt_angle: float | None = None


def describe(
    pattern: Pattern, stored: StoredRange, beta: Fraction | None, pallet: Pallet | None
) -> Match:
    style, rigid, ratio = stored.style, None, None
    deviation = box_length = box_width = utilization = None
    if beta is not None:
        a, b = beta.as_integer_ratio()
        length, width = pattern.contour.size(a, b)
        style, rigid, ratio = style_at(pattern, a, b), pattern.is_rigid(a, b), length / width
        if pallet is not None:
            x, y = pallet.length.as_integer_ratio(), pallet.width.as_integer_ratio()
            along, across = x[0] * y[1] * width, y[0] * x[1] * length
            deviation = (across - along) / along
            # The largest box is (a, b) times mm/per, rounded down so that it fits.
            mm, per = (x[0], x[1] * length) if along <= across else (y[0], y[1] * width)
            box_length, box_width = (side * mm * _PER_MM // per / _PER_MM for side in (a, b))
            utilization = pattern.boxes * a * b * mm**2 * x[1] * y[1] / (per**2 * x[0] * y[0])
    has_rigid_part = stored.rigid_min is not None
    return Match(
        notation=pattern.notation,
        category=pattern.category,
        subtype=pattern.subtype,
        boxes=pattern.boxes,
        style=style,
        beta_min=stored.beta_min,
        beta_max=stored.beta_max,
        rigid=rigid,
        rigid_min=stored.rigid_min,
        rigid_max=stored.rigid_max,
        rigid_min_open=bool(stored.rigid_min_open) if has_rigid_part else None,
        rigid_max_open=bool(stored.rigid_max_open) if has_rigid_part else None,
        beta=None if beta is None else float(beta),
        contour_ratio=ratio,
        deviation=deviation,
        box_length=box_length,
        box_width=box_width,
        utilization=utilization,
    )


def holds(pattern: Pattern, box: Size, pallet: Pallet) -> bool:
    """Return whether a pattern that lies lengthwise fits the pallet with this very box."""
    largest = largest_base(pattern, box.length / box.width, pallet)
    return box.width <= largest[1]


def largest_base(pattern: Pattern, beta: Fraction, pallet: Pallet) -> tuple[Fraction, Fraction]:
    """Return the length and width of the largest box of this ratio, exactly."""
    a, b = beta.as_integer_ratio()
    length, width = pattern.contour.size(a, b)
    scale = min(pallet.length / length, pallet.width / width)
    return a * scale, b * scale
