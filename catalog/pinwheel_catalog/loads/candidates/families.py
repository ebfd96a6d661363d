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
from pinwheel_catalog.layers.placing import existing, place
from pinwheel_catalog.loads import tuning
from pinwheel_catalog.loads.limits.capacity import Capacity, capacity
from pinwheel_catalog.loads.limits.refusals import check_capacity
from pinwheel_catalog.loads.request.load_request import LoadRequest, Orientation
from pinwheel_catalog.solver import candidates
from pinwheel_catalog.solver.budget import Budget
from pinwheel_catalog.solver.candidates import Candidate
from pinwheel_catalog.solver.two_block import grid


class LayerFamily(NamedTuple):
    """The layers that the box can make in one orientation, either within the deck or past it.

    `choices` is for all the room that is allowed, and `searched` for this family's own.
    `within_deck` is given only for layers that overhang: it is the room that they would else have.
    """

    orientation: Orientation
    choices: LayerChoices
    searched: LayerChoices
    within_deck: LayerSpace | None

    @property
    def best_count(self) -> int:
        return self.choices.shortlist[0].boxes

    @property
    def overhangs(self) -> bool:
        return self.within_deck is not None

    @property
    def most(self) -> int:
        return self.searched.shortlist[0].boxes


def layer_families(request: LoadRequest, finder: LayerFinder, budget: Budget) -> list[LayerFamily]:
    """Find the layers for each way that the box may stand, the given way first.

    If it can stand in no way, raise the error of the given one.
    """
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
    """Count the boxes of a plain grid in columns, which gives a load's size before any search."""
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
    """Return the family within the deck, and then the one that overhangs, if that is allowed."""
    options, deck = request.options, request.deck
    # Layers that stand on different sides must be measured in the same ticks.
    sides = [*deck.overhang, *([orientation.height] if options.mix_sides else [])]
    with blaming("box"):
        space = deck.checked_space(orientation.base, request.unit, sides)
    within_deck = deck.without_overhang().space(orientation.base, sides)
    asked = options.pattern.boxes if options.pattern else options.per_layer
    roughly = capacity(request, orientation, asked or grid(problem_of(space)).count)
    if roughly.boxes or orientation.height > request.free_height:
        check_capacity(request, orientation, roughly)  # Before any slow search.
    budget.keep_back(_seconds_to_stack(roughly, options.column))
    if within_deck == space:
        choices = finder.choices(space, budget)
        return [LayerFamily(orientation, choices, choices, None)]
    with budget.sharing(0.5):
        choices = finder.choices(space, budget)
    past = LayerFamily(orientation, choices, choices, within_deck)
    if not within_deck.holds_a_box:
        return [past]
    return [LayerFamily(orientation, choices, finder.choices(within_deck, budget), None), past]


def _seconds_to_stack(roughly: Capacity, in_columns: bool) -> float:
    """Return the time that the search for a layer leaves for stacking it."""
    measured = 0 if in_columns else min(roughly.boxes, limits.TILT_BOXES)
    return (roughly.per_layer + measured) * tuning.SECONDS_TO_STACK_A_BOX


def named_layer(pattern: Pattern | AsymmetricBlock, space: LayerSpace, unit: str) -> Candidate:
    """Lay a pattern out as its notation says, turned if only that fits; or raise InputError."""
    with blaming("pattern"):
        pattern = existing(pattern, Fraction(space.a, space.b))
        layout, _ = place(pattern, space, unit)
    if isinstance(pattern, AsymmetricBlock):
        return candidates.of_layout(layout, as_is=True)._replace(notation=pattern.notation)
    return candidates.of_pattern(pattern, space.a, space.b)._replace(layout=layout)
