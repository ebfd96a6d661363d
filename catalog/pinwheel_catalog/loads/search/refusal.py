"""Says why the planner found no load, and which option to relax."""

from pinwheel_catalog.errors import InputError
from pinwheel_catalog.layers.overhang import least_overhang
from pinwheel_catalog.loads.candidates.families import named_layer
from pinwheel_catalog.loads.limits.refusals import check_capacity
from pinwheel_catalog.loads.search.contenders import ChosenLoad
from pinwheel_catalog.loads.search.planner import Planner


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
    request, options, families = planner.request, planner.request.options, planner.stock.families
    for step in filter(planner.rooms, planner.fullest_steps[::-1]):
        nothing = step.allowed._replace(full_layers=0, part_layer=0)
        check_capacity(request, step.family.orientation, nothing)
    family, stock = max(families, key=lambda each: each.best_count), planner.stock
    if options.pattern:
        named_layer(options.pattern, families[0].choices.space, request.unit)
    most, count = family.best_count, options.per_layer or 0
    proof = "holds at most" if most == family.choices.upper_bound else "was found with"
    mm = least_overhang(
        request.deck, family.orientation.base, count, stock.budget, stock.finder.memo
    )
    cure = f", or allow {request.cure('overhang', mm or 0)}, which holds {count}" * (mm is not None)
    return InputError(
        f"a layer {proof} {most} boxes; lower {request.name_of('per_layer')} to that{cure}",
        "per_layer",
    )


def _no_bond(planner: Planner, is_late: bool) -> InputError:
    request = planner.request
    if all(step.allowed.layers <= 1 for step in planner.fullest_steps):
        return InputError(
            "the limits allow only one layer, which cannot be bonded; drop [[interlock]]",
            "interlock",
        )
    given = ("column_layers", "pattern", "per_layer", "tight")
    cures = [request.name_of(name) for name in given if getattr(request.options, name)]
    return InputError(
        f"no bonded load was found {'in time' if is_late else 'for this box and these limits'}; "
        + "raise [[time_limit]], or " * is_late
        + "drop [[interlock]]"
        + (f", or try without {' or '.join(cures)}" if cures else ""),
        "interlock",
    )


def _too_little_tilt(planner: Planner) -> InputError:
    """Find the most that any load stands, by asking for a tenth of a degree more each time."""
    asked, most = float(planner.request.options.min_tilt or 0), 0.0
    steps = list(planner.steps())
    for step in sorted(steps, key=lambda each: each.allowed.layers):
        while found := planner.changed(min_tilt=most + 0.1).best_of_steps([step]):
            most = max(most + 0.1, int(10 * found.load.tilt.angle) / 10 if found.load.tilt else 0)
    return InputError(
        f"no load was found that stands {asked:g}°; the most is {most:.1f}°, so lower "
        f"{planner.request.name_of('min_tilt')} to that",
        "min_tilt",
    )
