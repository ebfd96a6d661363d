"""What one row says, in checked values."""

from fractions import Fraction
from typing import Any, NamedTuple

from pinwheel_catalog.inputs.units import Size


class Carton(NamedTuple):
    """One row's carton.

    `options` holds, by name, the values that the row gives in place of the options.
    `unread` has the role and the fault of each cell that the row is planned without.
    """

    box: Size
    weight: Fraction | None
    is_upright: bool = False
    options: tuple[tuple[str, Any], ...] = ()
    is_stackable: bool = True
    pieces: int | None = None
    current: tuple[int, int] | None = None
    current_boxes: int | None = None
    unread: tuple[tuple[str, str], ...] = ()
    profile: str | None = None
