"""Says why the planner found no load, and which option to relax."""

from fractions import Fraction

from pinwheel_catalog.errors import InputError
from pinwheel_catalog.inputs.numbers import format_share
from pinwheel_catalog.layers.overhang import least_overhang
from pinwheel_catalog.loads.limits.refusals import check_capacity
from pinwheel_catalog.loads.request.load_request import LoadRequest
from pinwheel_catalog.loads.search.planner import Planner
from pinwheel_catalog.loads.search.stream import ChosenLoad

_SHARES_OF_SUPPORT = [Fraction(percent, 100) for percent in (90, 75, 70, 60, 50, 25, 1)]


def best_or_refusal(planner: Planner) -> ChosenLoad:
    """Return the planner's best load, or raise an InputError that says why there is none."""
    if best := planner.best():
        return best
    options, is_late = planner.request.options, planner.stock.budget.is_spent
    # Wishes are dropped one by one, so that the refusal names the first cause.
    if options.min_tilt:
        best_or_refusal(planner.changed(min_tilt=None))
        raise _too_little_tilt(planner)
    if options.interlock:
        best_or_refusal(planner.changed(interlock=False))
        raise _no_bond(planner, is_late)
    if options.pinwheel and not options.pattern:
        best_or_refusal(planner.changed(pinwheel=False))
        raise InputError(
            "no pinwheel was found for this box and these limits; drop [[pinwheel]]", "pinwheel"
        )
    raise _no_room(planner)


def _no_room(planner: Planner) -> InputError:
    request, stock = planner.request, planner.stock
    for step in filter(planner.rooms, planner.fullest_steps[::-1]):
        nothing = step.changed(full_layers=0, part_layer=0)
        check_capacity(request, step.family.orientation, nothing.allowed)
    if not stock.families and stock.refusals:
        return stock.refusals[0]
    if (share := support_needed(planner, request)) is not None:
        return InputError(
            "with this overhang, the deck would carry less of a box's base than "
            f"{format_share(request.options.min_support)}",
            "min_support",
            cure=f"use a larger pallet, or allow [[min_support {format_share(share)}]]",
        )
    box = max(request.orientations(), key=stock.best_count)
    most, count, cure = stock.best_count(box), request.options.per_layer or 0, ""
    if not most:
        return InputError("the deck would not carry the box; use a larger pallet", "pallet")
    overhang = least_overhang(request.deck, box.base, count, stock.budget, stock.finder.memo)
    if overhang and any(overhang):
        wider = request.changed(overhang=overhang)
        if (share := support_needed(planner, wider)) is not None:
            is_lower = share < request.options.min_support
            also = f" [[min_support {format_share(share)}]]" if is_lower else ""
            cure = (
                f", or allow [[overhang {overhang.typed(request.unit)}]]{also}, which holds {count}"
            )
    proof = "holds at most" if most == stock.upper_bound(box) else "was found with"
    return InputError(
        f"a layer {proof} {most} boxes; lower {request.name_of('per_layer')} to that{cure}",
        "per_layer",
    )


def support_needed(planner: Planner, request: LoadRequest) -> Fraction | None:
    """Return the highest minimum support, up to the request's own, with which a load is found.

    Return None if no load is found at all.
    """
    asked = request.options.min_support
    lower = [each for each in _SHARES_OF_SUPPORT if each < asked]
    for share in [asked, *lower] if max(request.options.overhang) > 0 else [asked]:
        other = planner.afresh(request.changed(min_support=share, column=True, interlock=False))
        if other.best():
            return share
    return None


def _no_bond(planner: Planner, is_late: bool) -> InputError:
    request = planner.request
    cure = f"{'clear' if 'interlock' in request.cells else 'drop'} {request.name_of('interlock')}"
    if all(step.allowed.layers <= 1 for step in planner.fullest_steps):
        return InputError(
            f"the limits allow only one layer, which cannot be bonded; {cure}",
            "interlock",
        )
    given = ("column_layers", "layout", "pattern", "per_layer", "tight")
    cures = [request.name_of(name) for name in given if getattr(request.options, name)]
    return InputError(
        f"no bonded load was found {'in time' if is_late else 'for this box and these limits'}; "
        + ("raise [[time_limit]], or " if is_late else "")
        + cure
        + (f", or try without {' or '.join(cures)}" if cures else ""),
        "interlock",
    )


def _too_little_tilt(planner: Planner) -> InputError:
    """Return the refusal of `min_tilt`, which states the highest tilt that any load reaches."""
    asked, most = float(planner.request.options.min_tilt or 0), 0.0
    steps = list(planner.steps())
    for step in sorted(steps, key=lambda each: each.allowed.layers):
        while found := planner.changed(min_tilt=most + 0.1).best_of([step]):
            most = max(most + 0.1, int(10 * found.load.tilt.angle) / 10 if found.load.tilt else 0)
    return InputError(
        f"no load was found that withstands {asked:g}°; the most is {most:.1f}°, so lower "
        f"{planner.request.name_of('min_tilt')} to that",
        "min_tilt",
    )
