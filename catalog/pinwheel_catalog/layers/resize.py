"""The paper's "reverse way": slightly smaller boxes that get more per layer."""

import os
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from typing import NamedTuple, TypeAlias

from pinwheel_catalog import limits
from pinwheel_catalog.errors import InputError, blaming, quoted
from pinwheel_catalog.geometry.layout import Layout
from pinwheel_catalog.geometry.space import LayerSpace
from pinwheel_catalog.inputs.numbers import Value, parse_share
from pinwheel_catalog.inputs.units import SizeValue, parse_length
from pinwheel_catalog.layers.carried import CarriedLayers
from pinwheel_catalog.layers.choices import LayerFinder
from pinwheel_catalog.layers.deck import problem_of
from pinwheel_catalog.layers.request import LayerRequest
from pinwheel_catalog.solver.budget import Budget
from pinwheel_catalog.solver.search import Memo, least_solution
from pinwheel_catalog.store.database import Database

Steps: TypeAlias = tuple[int, int]
"""How many steps come off the length and the width."""

_SHARE_FOR_ONE_HARD_BOX = 1 / 3


@dataclass(frozen=True, slots=True)
class ResizeOption:
    """A smaller box.

    `gain` is in boxes per layer, and `footprint_loss` is the share of its base given up.
    """

    boxes: int
    gain: int
    box_length: float
    box_width: float
    footprint_loss: float
    notation: str | None
    category: str
    upper_bound: int
    proven: bool


@dataclass(frozen=True, slots=True)
class ResizePlan:
    """What `resize` returns.

    `boxes` is for the box as it is, and is 0 if only a smaller one fits.

    Attributes:
        boxes, upper_bound, proven, cut_short: For the box as it is.
        options: By ascending count: `boxes`, `gain`, `box_length`, `box_width`, `footprint_loss`,
            `notation`, `category`, `upper_bound`, `proven`.
    """

    boxes: int
    upper_bound: int
    proven: bool
    cut_short: bool
    options: tuple[ResizeOption, ...]


class Count(NamedTuple):
    """The most boxes found for a layer, an upper bound on them, and the room that holds them."""

    boxes: int
    upper_bound: int
    room: LayerSpace


class ResizeReport(NamedTuple):
    """A `ResizePlan` with each option's layer, by its count, for drawing."""

    plan: ResizePlan
    layers: dict[int, tuple[LayerSpace, Layout]]


def resize(
    box: SizeValue,
    pallet: SizeValue,
    *,
    within: Value = "3%",
    step: Value = "1mm",
    overhang: Value | SizeValue = 0,
    gap: Value = 0,
    min_support: Value = "75%",
    time_limit: Value = 2,
    unit: str | None = None,
    db: os.PathLike[str] | str | None = None,
    progress: Callable[[float], None] | None = None,
) -> ResizePlan:
    """Find, for each higher count within reach, the box with the largest base that gives it.

    Args:
        box: Length and width, as "400x300" or two values.
        pallet: A code such as "P1208", or a size.
        within: The share by which each side may shrink.
        step: Sides shrink by multiples of this length.
        overhang: Allowed past each edge, or for ends and sides apart; negative for a margin.
        gap: Clearance between neighbouring boxes.
        min_support: The share of each box's base that the deck must carry, as in `stack`.
        time_limit: The longest that the search may take, in seconds.
        unit: The unit of bare lengths; mm by default.
        db: A catalog to use instead of the shipped one.
        progress: Is called with the share of the time limit that is used, once the search is slow.

    Raises:
        InputError: If a value cannot be read, or no size within reach fits.
        FileError: If the catalog cannot be read.
    """
    request = LayerRequest.parse(box, pallet, overhang, gap, time_limit, unit, min_support)
    return plan_resize(request, within=within, step=step, db=db, progress=progress).plan


def plan_resize(
    request: LayerRequest,
    *,
    within: Value,
    step: Value,
    db: os.PathLike[str] | str | None,
    progress: Callable[[float], None] | None,
) -> ResizeReport:
    size, deck = request.box, request.deck
    share, stride = parse_reach(request, within, step)
    budget = Budget(request.seconds, progress)
    along, across = (
        min(side * share, side - limits.SHORTEST_SIDE_MM) // stride for side in size.base
    )
    if along > limits.RESIZE_STEPS:
        raise InputError(
            f"{along:,} steps of {quoted(step)} exceed the limit of {limits.RESIZE_STEPS:,} "
            "a side; raise [[step]] or lower [[within]]"
        )

    def base(steps: Steps) -> tuple[Fraction, Fraction]:
        return size.length - steps[0] * stride, size.width - steps[1] * stride

    smallest = base((along, across))
    deck.checked_space(smallest if deck.space(smallest).holds_a_box else size.base, size.unit)
    with closing(Database(db)) as database:
        finder = LayerFinder(database)
        carried = CarriedLayers(finder, budget, request.min_support)

        @cache
        def solved(steps: Steps) -> Count:
            return count_for(request, base(steps), carried, budget, finder.memo)

        def footprint(steps: Steps) -> Fraction:
            length, width = base(steps)
            return length * width

        boxes, bound, _ = solved((0, 0))
        largest = _largest_per_count(lambda at: solved(at)[0], footprint, (along, across), budget)
        options: dict[int, ResizeOption] = {}
        layers: dict[int, tuple[LayerSpace, Layout]] = {}
        for steps in sorted(largest.values(), key=footprint, reverse=True):
            if solved(steps)[0] <= boxes:
                continue
            count, at_most, space = solved(steps)
            best = carried.layer(space, count) or finder.best_layer(space, budget)
            count = space.verified(best.layout, best.boxes).count
            option = ResizeOption(
                boxes=count,
                gain=count - boxes,
                box_length=float(max(base(steps))),
                box_width=float(min(base(steps))),
                footprint_loss=float(1 - footprint(steps) / footprint((0, 0))),
                notation=best.notation,
                category=best.category,
                upper_bound=at_most,
                proven=count == at_most,
            )
            options.setdefault(count, option)
            layers.setdefault(count, (space, best.layout))
    ascending = tuple(options[count] for count in sorted(options))
    plan = ResizePlan(boxes, bound, boxes == bound, budget.time_outs > 0, ascending)
    return ResizeReport(plan, layers)


def parse_reach(request: LayerRequest, within: Value, step: Value) -> tuple[Fraction, Fraction]:
    with blaming("step"):
        stride = parse_length(step, "step", unit=request.bare_unit, least=Fraction(1, 1000))
    with blaming("within"):
        return parse_share(within, "reduction"), stride


def count_for(
    request: LayerRequest,
    base: tuple[Fraction, Fraction],
    carried: CarriedLayers,
    budget: Budget,
    memo: Memo,
) -> Count:
    """Count the boxes of a layer as `stack` does, with enough of each on the deck."""
    allowed, within_deck = request.spaces(base)
    if not allowed.holds_a_box:
        return Count(0, 0, allowed)
    if allowed != within_deck:
        boxes, room = carried.best(allowed, within_deck)
        return Count(boxes, carried.upper_bound(allowed), room)
    found = least_solution(problem_of(allowed), budget, memo, l_share=_SHARE_FOR_ONE_HARD_BOX)
    return Count(found.layout.count, found.upper_bound, allowed)


def _largest_per_count(
    count: Callable[[Steps], int],
    footprint: Callable[[Steps], Fraction],
    last: Steps,
    budget: Budget,
) -> dict[int, Steps]:
    """Find the largest box size that gives each count.

    A smaller box gives no lower count, unless it can overhang less. So a range of sizes is not
    searched if the counts at its two corners leave nothing to gain.
    """
    largest: dict[int, Steps] = {}

    def is_beaten(boxes: int, steps: Steps) -> bool:
        return boxes in largest and footprint(largest[boxes]) >= footprint(steps)

    patches = [((0, 0), last)]
    with budget.spending():
        for first, final in patches:
            fewest, most = count(first), count(final)
            for boxes, steps in ((fewest, first), (most, final)):
                if not is_beaten(boxes, steps):
                    largest[boxes] = steps
            if all(is_beaten(boxes, first) for boxes in range(fewest + 1, most + 1)):
                continue
            budget.check()
            (i, j), (k, m) = first, final
            if k - i >= m - j:
                patches += [(first, ((i + k) // 2, m)), (((i + k) // 2 + 1, j), final)]
            else:
                patches += [(first, (k, (j + m) // 2)), ((i, (j + m) // 2 + 1), final)]
    return largest
