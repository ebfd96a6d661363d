"""The ways that a box may stand on the deck, each with the layers found for it."""

from fractions import Fraction
from typing import NamedTuple

from pinwheel_catalog import limits
from pinwheel_catalog.errors import InputError, blaming
from pinwheel_catalog.geometry.asymmetric import AsymmetricBlock
from pinwheel_catalog.geometry.patterns import Pattern
from pinwheel_catalog.geometry.space import LayerSpace
from pinwheel_catalog.layers.choices import LayerChoices, LayerFinder
from pinwheel_catalog.layers.deck import problem_of
from pinwheel_catalog.loads import tuning
from pinwheel_catalog.loads.limits.capacity import Capacity, capacity
from pinwheel_catalog.loads.limits.refusals import check_capacity
from pinwheel_catalog.loads.request.load_request import LoadRequest, Orientation
from pinwheel_catalog.lookup.placing import existing, place
from pinwheel_catalog.solver import candidates
from pinwheel_catalog.solver.budget import Budget
from pinwheel_catalog.solver.candidates import Candidate
from pinwheel_catalog.solver.two_block import grid


class LayerFamily(NamedTuple):
    """The layers that the box can make in one orientation.

    `choices` is for all the room. `searched` may leave out the overhang.
    `forced` is the pattern that the user named.
    """

    orientation: Orientation
    choices: LayerChoices
    searched: LayerChoices
    forced: Candidate | None

    @property
    def best_count(self) -> int:
        return self.choices.shortlist[0].boxes

    @property
    def leaves_out_overhang(self) -> bool:
        return self.searched is not self.choices

    @property
    def most(self) -> int:
        return self.searched.shortlist[0].boxes


def layer_families(request: LoadRequest, finder: LayerFinder, budget: Budget) -> list[LayerFamily]:
    """The given orientation first. If the box can stand in no way, the error is the given one's."""
    found, refusals, orientations = [], [], request.orientations()
    for done, orientation in enumerate(orientations):
        try:
            with budget.sharing(1 / (len(orientations) - done)):
                found += _families(request, orientation, finder, budget)
        except InputError as refusal:
            refusals.append(refusal)
    if not found:
        raise refusals[0]
    return found


def plain_boxes(request: LoadRequest) -> int:
    """The boxes of a plain grid in columns: a load's size, known before any search."""
    counts = (
        (each, grid(problem_of(request.deck.space(each.base))).count)
        for each in request.orientations()
    )
    return max(
        (capacity(request, orientation, count).boxes for orientation, count in counts if count > 0),
        default=0,
    )


def _families(
    request: LoadRequest, orientation: Orientation, finder: LayerFinder, budget: Budget
) -> list[LayerFamily]:
    """The family within the deck, if an overhang is allowed; then that of all the room."""
    options = request.options
    space, within_deck = _spaces(request, orientation)
    with blaming("pattern"):
        forced = None if options.pattern is None else _forced(options.pattern, space, request.unit)
    count = forced.boxes if forced else options.per_layer or grid(problem_of(space)).count
    roughly = capacity(request, orientation, count)
    if roughly.boxes or orientation.height > request.free_height:
        check_capacity(request, orientation, roughly)  # Before any slow search.
    budget.keep_back(_seconds_to_stack(roughly, options.column) * (2 if within_deck else 1))
    with budget.sharing(0.5**0.5 if within_deck else 1):
        choices = finder.choices(space, budget)
    family = LayerFamily(orientation, choices, choices, forced)
    _check_per_layer(request, family)
    if within_deck and within_deck.holds_a_box:
        flush = family._replace(searched=finder.choices(within_deck, budget))
        if flush.most >= (options.per_layer or 1):
            return [flush, family]
    return [family]


def _spaces(request: LoadRequest, orientation: Orientation) -> tuple[LayerSpace, LayerSpace | None]:
    """All the room; and where that has an overhang to do without, the room within the deck."""
    deck, base = request.deck, orientation.base
    # Layers that stand on different sides must be measured in the same ticks.
    sides = [*deck.overhang, *([orientation.height] if request.options.mix_sides else [])]
    with blaming("box"):
        space = deck.checked_space(base, request.unit, sides)
    if max(deck.overhang) <= 0 or request.options.pattern:
        return space, None
    return space, deck.without_overhang().space(base, sides)


def _seconds_to_stack(roughly: Capacity, in_columns: bool) -> float:
    """The search for the stack goes by counts, not by the clock, so its time is set aside."""
    return (
        roughly.per_layer * tuning.SECONDS_TO_STACK_A_BOX
        + min(roughly.per_layer, tuning.MOST_BOXES_VARIED) * tuning.SECONDS_TO_VARY_A_BOX
        + min(roughly.boxes, limits.TILT_BOXES) * tuning.SECONDS_TO_TILT_A_BOX * (not in_columns)
        + roughly.boxes * tuning.SECONDS_TO_LIST_A_BOX
    )


def _check_per_layer(request: LoadRequest, family: LayerFamily) -> None:
    if not family.forced and (request.options.per_layer or 0) > family.most:
        proof = "holds at most" if family.most == family.choices.upper_bound else "was found with"
        raise InputError(
            f"a layer {proof} {family.most} boxes; lower {request.name_of('per_layer')} to that",
            "per_layer",
        )


def _forced(pattern: Pattern | AsymmetricBlock, space: LayerSpace, unit: str) -> Candidate:
    pattern = existing(pattern, Fraction(space.a, space.b))
    layout, _ = place(pattern, space, unit)
    if isinstance(pattern, AsymmetricBlock):
        return candidates.of_layout(layout, as_is=True)._replace(notation=pattern.notation)
    return candidates.of_pattern(pattern, space.a, space.b)._replace(layout=layout)
