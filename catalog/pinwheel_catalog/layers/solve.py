"""The fullest layer, from four numbers and no catalog."""

from collections.abc import Callable
from dataclasses import dataclass

from pinwheel_catalog.geometry.space import LayerSpace, Placement
from pinwheel_catalog.inputs.numbers import Value, parse_seconds
from pinwheel_catalog.inputs.pallets import Pallet
from pinwheel_catalog.inputs.units import SizeValue, parse_length, parse_overhang, parse_unit
from pinwheel_catalog.layers.deck import UsableDeck, equivalent_of, parse_gap, problem_of
from pinwheel_catalog.solver import candidates
from pinwheel_catalog.solver.bounds import barnes
from pinwheel_catalog.solver.budget import SECONDS_TO_FINISH_A_BOX, Budget
from pinwheel_catalog.solver.search import best_layout
from pinwheel_catalog.solver.symmetric import BestPatterns


@dataclass(frozen=True, slots=True)
class Layer:
    """What `solve` returns.

    `proven` means that `boxes` meets `upper_bound`, and `cut_short` that time ran out first.

    Attributes:
        boxes, upper_bound, proven: The count, the bound, and whether they meet.
        cut_short: Whether the time limit or Ctrl-C ended a search.
        notation, category: The kind. `notation` is None where the paper has none.
        rigid, jag, length, width, utilization, placements: The layer.
        equivalent: The least equivalent instance, as `[X, Y, a, b]`.
    """

    boxes: int
    upper_bound: int
    proven: bool
    cut_short: bool
    notation: str | None
    category: str
    rigid: bool
    jag: float
    length: float
    width: float
    utilization: float
    placements: tuple[Placement, ...]
    equivalent: tuple[int, int, int, int]


def solve(
    pallet_length: Value,
    pallet_width: Value,
    box_length: Value,
    box_width: Value,
    time_limit: Value = 2,
    *,
    overhang: Value | SizeValue = 0,
    gap: Value = 0,
    unit: str | None = None,
    progress: Callable[[float], None] | None = None,
) -> Layer:
    """Find the most boxes on a layer.

    x runs along `pallet_length`, even if that is the shorter side.

    Args:
        pallet_length, pallet_width: The deck, along x and y.
        box_length, box_width: The box's base, in either order.
        time_limit: The longest that the search may take, in seconds.
        overhang: Allowed past each edge, or for ends and sides apart; negative for a margin.
        gap: Clearance between neighbouring boxes.
        unit: The unit of bare lengths; mm by default.
        progress: Is called with the share of the time limit that is used, once the search is slow.

    Raises:
        InputError: If a value cannot be read, or no box fits.
    """
    bare = parse_unit(unit) or "mm"
    x = parse_length(pallet_length, "pallet length", unit=bare)
    y = parse_length(pallet_width, "pallet width", unit=bare)
    base = (
        parse_length(box_length, "box length", unit=bare),
        parse_length(box_width, "box width", unit=bare),
    )
    ends, sides = parse_overhang(overhang, bare)
    past_x, past_y = (sides, ends) if x < y else (ends, sides)
    space = LayerSpace.of(base, (x, y), (past_x, past_y), between := parse_gap(gap, bare))
    is_turned = space.length < space.width
    deck = UsableDeck(Pallet(None, max(x, y), min(x, y)), (ends, sides), between)
    deck.checked_space(base, bare)
    budget = Budget(parse_seconds(time_limit), progress)
    problem = problem_of(space.transposed() if is_turned else space)
    budget.keep_back(barnes(problem) * SECONDS_TO_FINISH_A_BOX)
    layout, bound, cut_short = best_layout(problem, budget)
    best = candidates.of_layout(layout.transposed() if is_turned else layout)
    if not best.has_straight_cuts_only:
        patterns = BestPatterns(problem)
        with budget.spending():
            patterns.search(bound, budget, at_least=best.boxes)
        equals = [
            each for each in patterns.rigid + patterns.of_any_kind if each.boxes >= best.boxes
        ]
        if pattern := max(equals, key=lambda each: each.boxes, default=None):
            best = candidates.of_pattern(pattern.twin if is_turned else pattern, *problem.box)
    return Layer(
        best.boxes,
        bound,
        best.boxes == bound,
        cut_short,
        best.notation,
        best.category,
        best.rigid,
        float(best.jag),
        *space.footprint(best.layout),
        space.utilization(best.boxes),
        space.placements(best.layout, best.boxes),
        equivalent_of(space),
    )
