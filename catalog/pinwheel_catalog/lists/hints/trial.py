"""Reads the list again with a hint, and judges the typical carton that comes of it."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import reduce
from operator import or_
from typing import NamedTuple, TypeAlias

from pinwheel_catalog.errors import InputError
from pinwheel_catalog.inputs.pallets import Pallet, standard_of
from pinwheel_catalog.inputs.plausibility import LARGEST_GOODS_MM, USUAL_CARTON_MM, density_verdict
from pinwheel_catalog.inputs.units import MM_PER, Size
from pinwheel_catalog.lists.columns.choice import Hint, Question
from pinwheel_catalog.lists.headings.heading import SIDES
from pinwheel_catalog.lists.rows.carton import Carton

_MOST_SLENDER = 25  # The longest side over the shortest.
_PALLET_MM2 = 900_000  # A base this large is a pallet's.
_ROUNDS_OF_QUESTIONS = 4
_EVERYDAY_MM = 100, 1000  # A carton's longest side.
_WEIGHT_LIMITS = {"max_weight", "max_gross_weight"}
_WEIGHT_UNITS = {None: (None, "g"), "cm": (None, "g"), "in": ("lb", None), "m": (None,)}
"""For each unit that bare lengths may be in, the units of bare weights, the likeliest first."""

Outcome: TypeAlias = tuple[Sequence[Question], Sequence[Carton | str]]
"""The questions that are left; if there are none, each row's carton or error."""


class Answer(NamedTuple):
    """A hint that works, with the `first` and the `typical` carton that it gives."""

    hint: Hint
    first: Carton
    typical: Carton


class Trial(NamedTuple):
    """Tries hints on a list. `read_with` reads some rows with a hint.

    `given` holds the unit options that the user set.
    """

    read_with: Callable[[Hint], Outcome]
    given: set[str]

    def answers(self, hint: Hint) -> list[Answer]:
        """List the ways in which a hint gives a believable typical carton, the likeliest first.

        A hint that names columns is tried in every unit that the list leaves open.
        """
        for _ in range(_ROUNDS_OF_QUESTIONS):
            likeliest = [each.answers[0] for each in self._outcome(hint)[0] if each.answers]
            hint = reduce(or_, likeliest, hint)
            if not likeliest:
                break
        tried = list(filter(None, map(self._answer, self._in_each_unit(hint))))
        is_sized = not hint.mapping.keys().isdisjoint({*SIDES, "size"})
        found = [each for each in tried if _is_believable(each.typical, is_sized)]
        weighed = [each for each in found if not _has_odd_weight(each.typical)]
        if weighed or "weight" in hint.mapping or not hint.mapping:
            found = weighed
        by_box = {each.typical.box: each for each in found[::-1]}
        found = [each for each in found if by_box[each.typical.box] is each]
        return sorted(found, key=lambda each: not _is_everyday(each.typical.box))

    def _in_each_unit(self, hint: Hint) -> Iterator[Hint]:
        stated = {*self.given, *hint.options}
        for unit, weight_units in _WEIGHT_UNITS.items() if hint.mapping else [(None, (None,))]:
            for weight_unit in weight_units:
                units = {"unit": unit, "weight_unit": weight_unit}
                options = {name: value for name, value in units.items() if value}
                is_unused = weight_unit == "lb" and not hint.mapping.get("weight")
                if stated.isdisjoint(options) and not is_unused:
                    yield hint | Hint(options=options)

    def _answer(self, hint: Hint) -> Answer | None:
        rows = self._outcome(hint)[1]
        cartons = [each for each in rows if isinstance(each, Carton)]
        if 2 * len(cartons) <= len(rows):
            return None
        by_size = sorted(cartons, key=lambda each: each.box.length)
        return Answer(hint, cartons[0], by_size[(len(by_size) - 1) // 2])

    def _outcome(self, hint: Hint) -> Outcome:
        try:
            return self.read_with(hint)
        except InputError:
            return (), ()


def _is_everyday(box: Size) -> bool:
    return _EVERYDAY_MM[0] <= max(box.length, box.height or 0) <= _EVERYDAY_MM[1]


def _has_odd_weight(carton: Carton) -> bool:
    return bool(carton.weight and density_verdict(carton.box, carton.weight))


def _is_believable(carton: Carton, are_sides_guessed: bool) -> bool:
    """Return whether a carton has a usual size, and is within its own row's limits.

    If its columns were only guessed, it must also not have the size of a pallet.
    """
    box, weight, own = carton.box, carton.weight, dict(carton.options)
    sides = [side for side in (*box.base, box.height) if side]
    least, most = USUAL_CARTON_MM[0], USUAL_CARTON_MM[1] if are_sides_guessed else LARGEST_GOODS_MM
    is_a_pallet = box.length * box.width >= _PALLET_MM2 or _is_a_pallet_in_another_unit(box)
    return (
        least <= box.length
        and max(sides) <= min(Fraction(most), _MOST_SLENDER * min(sides))
        and not (are_sides_guessed and is_a_pallet)
        and own.get("max_height", most) >= (box.height or 0)
        and all(own[name] >= (weight or 0) for name in own.keys() & _WEIGHT_LIMITS)
    )


def _is_a_pallet_in_another_unit(box: Size) -> bool:
    def is_a_pallet(length: Fraction, width: Fraction) -> bool:
        return length * width >= _PALLET_MM2 and bool(standard_of(Pallet(None, length, width)).code)

    typed = [side / MM_PER[box.unit] for side in box.base]
    return any(is_a_pallet(*(side * mm for side in typed)) for mm in MM_PER.values())
