"""Options that come from several sources: how they are written down, and which of them wins."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import Any

from pinwheel_catalog.errors import InputError, blaming
from pinwheel_catalog.inputs.layouts.whole import WholeLoad
from pinwheel_catalog.inputs.pallets import Pallet, parse_pallet
from pinwheel_catalog.inputs.units import MM_PER, parse_unit, split_unit, typed_amount
from pinwheel_catalog.loads.request.load_request import EXCLUSIVE, LoadRequest
from pinwheel_catalog.loads.request.options import OPTIONS, LoadOptions

OF_THE_RUN = "unit", "weight_unit", "details", "paper", "both_units", "time_limit"
"""These say how to read, search and print, not what the load is. They are never written down."""

_DROPS = (
    *EXCLUSIVE,
    *((other, one) for one, other in EXCLUSIVE),
    *(("flute", "caliper"), ("pattern", "per_layer"), ("per_layer", "pattern")),
    *(
        (source, board)
        for source in ("box_strength", "max_top_load")
        for board in ("flute", "caliper")
    ),
)
"""Pairs of a stronger option and a weaker one that it excludes."""


def only_given(values: Mapping[str, Any]) -> dict[str, Any]:
    """Keep the box and the options that have a value. A flag that is off counts as not given."""
    names = "box", *OPTIONS
    return {
        it: values[it] for it in names if values.get(it) is not None and values[it] is not False
    }


def written(options: LoadOptions, names: Iterable[str] = OPTIONS, *units: str) -> dict[str, Any]:
    """Write those of these options that were given, exactly and with their units.

    An amount keeps the unit in which it was typed. Without one, it takes the first of `units`.
    """
    texts = {}
    for name in names:
        value, typed = getattr(options, name), options.typed.get(name)
        is_unset = value is None or value is False or (typed is None and options.is_usual(name))
        if not (is_unset or name in OF_THE_RUN or isinstance(value, WholeLoad)):
            kind, own = OPTIONS[name].kind, None
            if kind.measure and typed is not None:
                bare = options.weight_unit if kind.measure == "weight" else options.unit
                own = split_unit(typed, name)[1] or bare
            texts[name] = kind.write(value, [own] if typed is not None else units)
    return texts


def written_request(request: LoadRequest) -> dict[str, Any]:
    """Write a request as the keywords of `stack` that give it again."""
    sides = [*request.box.base, request.box.height]
    box = typed_amount(sides, MM_PER, request.unit, "mm")
    return {"box": box, **written(request.options, OPTIONS, request.unit, request.weight_unit)}


def excluded_by(stronger: Iterable[str]) -> set[str]:
    """Name the options that a weaker source loses to these."""
    names = set(stronger)
    return {weak for strong, weak in _DROPS if strong in names} - names


def merged(*sources: Mapping[str, Any]) -> dict[str, Any]:
    """Join options from the weakest source to the strongest.

    A stronger source replaces the weaker ones' values, and drops the options that it excludes.
    """
    options: dict[str, Any] = {}
    for source in sources:
        dropped = excluded_by(source) | _of_another_carrier(options, source)
        options = {name: it for name, it in options.items() if name not in dropped} | dict(source)
    return options


def _of_another_carrier(weaker: Mapping[str, Any], stronger: Mapping[str, Any]) -> set[str]:
    """Name the weaker figures that describe a pallet or a vehicle which is no longer used."""
    dropped = set()
    if stronger.get("vehicle", weaker.get("vehicle")) != weaker.get("vehicle"):
        dropped.add("payload")
    if ours := pallet_in(stronger):
        theirs = None
        with suppress(InputError):
            theirs = pallet_in(weaker)
        if ours.max_height:
            dropped.add("max_height")
        if theirs and ours != theirs and (ours.deck != theirs.deck or ours.deck_height):
            dropped |= {"pallet_height", "pallet_weight"}
    return dropped


def pallet_in(options: Mapping[str, Any]) -> Pallet | None:
    if "pallet" not in options:
        return None
    with blaming("unit"):
        unit = parse_unit(options.get("unit")) or "mm"
    with blaming("pallet"):
        return parse_pallet(options["pallet"], unit=unit)._replace(unit="mm")
