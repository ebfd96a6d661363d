"""An item with its options, checked, and the cases to choose from."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from typing import Any, NamedTuple

from pinwheel_catalog import limits
from pinwheel_catalog.errors import InputError, blaming, quoted
from pinwheel_catalog.inputs.board import CALIPER_MM
from pinwheel_catalog.inputs.numbers import Value, parse_count, parse_counts
from pinwheel_catalog.inputs.units import (
    format_weight,
    parse_length,
    parse_size,
    parse_weight,
)
from pinwheel_catalog.loads.design.cases import Case, cases_for
from pinwheel_catalog.loads.request.load_request import (
    LoadRequest,
    typed_weight_unit,
)
from pinwheel_catalog.loads.request.option_sets import DESIGN_OPTIONS
from pinwheel_catalog.loads.request.options import LoadOptions
from pinwheel_catalog.loads.request.profiles import profile_named
from pinwheel_catalog.loads.request.sources import merged, only_given

_USUAL_WALL_MM = Fraction(3)
_NOT_FOR_A_CASE = "any_side", "mix_sides"  # A case stays upright, whatever a profile allows.


class DesignRequest(NamedTuple):
    """A checked request for cases. Each case varies `of_one_item`, a request for the bare item."""

    of_one_item: LoadRequest
    cases: list[Case]
    limit: int

    @classmethod
    def parse(cls, given: Mapping[str, Any]) -> DesignRequest:
        profile = profile_named(given.get("profile"), given.get("library"))
        typed = only_given({name: given.get(name) for name in DESIGN_OPTIONS})
        rules = merged(profile.options if profile else {}, typed)
        rules = {name: it for name, it in rules.items() if name not in _NOT_FOR_A_CASE}
        options = LoadOptions.parse(rules, rules.keys() - typed.keys())
        unit = options.unit or "mm"
        with blaming("item"):
            size = parse_size(given["item"], "item", unit=unit)
        if size.height is None:
            raise InputError(
                f"the item {quoted(given['item'])} has no height; write it like 70x50x120"
            )
        each, heaviest = _weights(given, options)
        wall = _wall(given["wall"], options)
        if given["wall"] is None and not options.ect:
            options = replace(options, flute=None, caliper=None)  # They have had their effect.
        shown = options.weight_unit or typed_weight_unit(given["item_weight"])
        options = replace(
            options, weight=each, typed={**options.typed, "weight": given["item_weight"]}
        )
        request = replace(
            LoadRequest.of(size, options, shown),
            typed_size=given["item"],
            is_of_an_item=True,
            profile=profile.name if profile else None,
        )
        with blaming("count"):
            counts = parse_counts(given["count"], "count", limits.CASE_ITEMS, limits.CASE_COUNTS)
        if each and heaviest and not (counts := [n for n in counts if n * each <= heaviest]):
            raise InputError(
                f"every case weighs over {format_weight(heaviest, shown)}; raise "
                "[[max_case_weight]], or lower [[count]]"
            )
        orientations = request.box.on_each_side() if given["any_side"] else [request.box]
        if not (cases := list(cases_for(orientations, counts, wall))):
            raise InputError(
                "every case for this count is higher than twice, or longer than four times, its "
                f"width; try another [[count]]{'' if given['any_side'] else ', or [[any_side]]'}"
            )
        with blaming("limit"):
            return cls(request, cases, parse_count(given["limit"], "limit"))

    def request_for(self, case: Case) -> LoadRequest:
        each = self.of_one_item.options.weight
        request = self.of_one_item.changed(weight=each and each * case.count)
        return replace(request, box=case.outside, typed_size=None)


def _wall(typed: Value | None, options: LoadOptions) -> Fraction:
    if typed is not None:
        with blaming("wall"):
            return parse_length(typed, "wall", unit=options.unit or "mm", least=Fraction(0))
    return options.caliper or (CALIPER_MM[options.flute] if options.flute else _USUAL_WALL_MM)


def _weights(given: Mapping[str, Any], options: LoadOptions) -> list[Fraction | None]:
    """Read the weight of one item, and the most that a case may weigh."""
    unit = options.weight_unit or "kg"

    def weight(name: str) -> Fraction | None:
        with blaming(name):
            typed = given[name]
            return None if typed is None else parse_weight(typed, name.replace("_", " "), unit=unit)

    each, heaviest = weights = [weight("item_weight"), weight("max_case_weight")]
    if not each and (heaviest or options.strength_source):
        what = "[[max_case_weight]]" if heaviest else "a carton's strength"
        raise InputError(f"{what} needs the item's weight; add [[item_weight]]", "item_weight")
    return weights
