"""Reads the list again with a hint, and judges the cartons that come of it."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import reduce
from operator import or_
from typing import NamedTuple, TypeAlias

from pinwheel_catalog.errors import InputError
from pinwheel_catalog.inputs.pallets import Pallet, standard_of
from pinwheel_catalog.inputs.plausibility import USUAL_CARTON_MM, density_verdict
from pinwheel_catalog.inputs.units import MM_PER, Size
from pinwheel_catalog.lists.columns.choice import Hint, Question
from pinwheel_catalog.lists.headings.heading import SIDES
from pinwheel_catalog.lists.rows.carton import Carton

_MOST_SLENDER = 25  # The longest side over the shortest.
_PALLET_MM2 = 900_000  # A base this large is a pallet's.
_ROUNDS_OF_QUESTIONS = 4
_ABOUT_WEIGHT = {"weight", "weight_unit", "units_per_box"}
_WEIGHT_LIMITS = {"max_weight", "max_gross_weight"}
_EVERYDAY_MM = 100, 1000  # A carton's longest side.
_EVERYDAY_KG_A_LITRE = 0.02, 5
_CM, _INCHES = (Hint(options={"unit": each}) for each in ("cm", "in"))
_GRAMS, _POUNDS = (Hint(options={"weight_unit": each}) for each in ("g", "lb"))

Outcome: TypeAlias = tuple[Sequence[Question], Sequence[Carton | str]]
"""The questions that are left; if there are none, each row's carton or error."""


class Trial(NamedTuple):
    """Tries hints on a list. `read_with` reads some rows with a hint.

    `given` holds the unit options that the user set.
    """

    read_with: Callable[[Hint], Outcome]
    given: set[str]

    def works(self, hint: Hint) -> bool:
        """Return whether most rows then give a believable carton."""
        return self._are_believable(self._outcome(hint)[1], hint)

    def is_right_without(self, hint: Hint) -> bool:
        """Return whether what the hint would change is believable as it is."""
        return self._are_believable(self._outcome(Hint())[1], hint)

    def _are_believable(self, cartons: Sequence[Carton | str], hint: Hint) -> bool:
        is_weighed = not _ABOUT_WEIGHT.isdisjoint({*hint.mapping, *hint.options})
        is_sized = not hint.mapping.keys().isdisjoint({*SIDES, "size"})
        believable = (
            isinstance(each, Carton)
            and _is_believable(each, is_weighed)
            and not (is_sized and _is_a_pallet_in_another_unit(each.box))
            for each in cartons
        )
        return 2 * sum(believable) > len(cartons)

    def readings(self, hint: Hint) -> list[Hint]:
        """List the ways in which a hint works, with the answers and the units that it needs.

        The likeliest comes first. Another is listed only if nearly all its cartons are usual ones.
        """
        for _ in range(_ROUNDS_OF_QUESTIONS):
            likeliest = [each.answers[0] for each in self._outcome(hint)[0] if each.answers]
            if not likeliest:
                break
            hint = reduce(or_, likeliest, hint)
        inches = _INCHES | _POUNDS if hint.mapping.get("weight") else _INCHES
        found: dict[Size, Hint] = {}
        for units in (
            (Hint(), _CM, inches, _INCHES, _GRAMS, _CM | _GRAMS) if hint.mapping else (Hint(),)
        ):
            is_open = (
                self.given.isdisjoint(units.options) and not hint.options.keys() & units.options
            )
            if is_open and self.works(hint | units):
                found.setdefault(self.first_carton(hint | units).box, hint | units)
        return [each for each in found.values() if self.is_usual(each)] or [*found.values()][:1]

    def is_usual(self, hint: Hint) -> bool:
        boxes = [each.box for each in self._outcome(hint)[1] if isinstance(each, Carton)]
        least, most = _EVERYDAY_MM
        usual = sum(least <= max(each.length, each.height or 0) <= most for each in boxes)
        return usual >= 0.9 * len(boxes) > 0

    def is_usually_heavy(self, hint: Hint) -> bool:
        box, weight, *_ = self.first_carton(hint)
        least, most = _EVERYDAY_KG_A_LITRE
        return least <= (weight or 0) * 10**6 / (box.length * box.width * (box.height or 1)) <= most

    def first_carton(self, hint: Hint) -> Carton:
        """Return the first row that a working hint reads."""
        return next(each for each in self._outcome(hint)[1] if isinstance(each, Carton))

    def _outcome(self, hint: Hint) -> Outcome:
        try:
            return self.read_with(hint)
        except InputError:
            return (), ()


def _is_believable(carton: Carton, is_weighed: bool) -> bool:
    box, weight, own = carton.box, carton.weight, dict(carton.options)
    sides = [side for side in (*box.base, box.height) if side]
    least, most = USUAL_CARTON_MM
    return (
        least <= box.length
        and max(sides) <= most
        and max(sides) <= _MOST_SLENDER * min(sides)
        and box.length * box.width < _PALLET_MM2
        and not (is_weighed and weight and density_verdict(box, weight))
        and own.get("max_height", most) >= (box.height or 0)
        and all(own[name] >= (weight or 0) for name in own.keys() & _WEIGHT_LIMITS)
    )


def _is_a_pallet_in_another_unit(box: Size) -> bool:
    def is_a_pallet(length: Fraction, width: Fraction) -> bool:
        return length * width >= _PALLET_MM2 and bool(standard_of(Pallet(None, length, width)).code)

    typed = [side / MM_PER[box.unit] for side in box.base]
    return any(is_a_pallet(*(side * mm for side in typed)) for mm in MM_PER.values())
