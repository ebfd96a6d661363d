"""A load as one body: its centre of gravity, and the tilt at which it tips over."""

from fractions import Fraction
from math import atan2, degrees

from pinwheel_catalog.loads.model import Load


def centre_of_gravity(load: Load) -> tuple[Fraction, Fraction, Fraction]:
    """Of the boxes, in mm from the centre of the deck's top."""
    x, y = (
        sum(
            Fraction(int(layer.centred_edges[:, axis::2].sum()) * times, 2 * layer.space.per_mm)
            for layer, times in load.distinct_layers.items()
        )
        for axis in (0, 1)
    )
    z = sum(len(layer) * (z + layer.orientation.height / 2) for layer, z, _ in load.levels())
    return Fraction(x, load.boxes), Fraction(y, load.boxes), Fraction(z, load.boxes)


def tip_angle(load: Load) -> float:
    """In degrees, about the deck's edge. The pallet's own weight counts if both are known."""
    request, (x, y, z) = load.request, centre_of_gravity(load)
    deck = Fraction(request.deck_height or 0)
    share = load.weight / load.gross_weight if load.weight and load.gross_weight else 1
    height = share * (deck + z) + (1 - share) * deck / 2
    length, width = request.pallet.deck
    return degrees(atan2(min(length / 2 - abs(x) * share, width / 2 - abs(y) * share), height))
