"""Pictures of catalog patterns: one, or a query's matches as thumbnails."""

from collections.abc import Sequence
from fractions import Fraction

from pinwheel_catalog import limits
from pinwheel_catalog.errors import InputError
from pinwheel_catalog.inputs.numbers import counted, format_ratio
from pinwheel_catalog.inputs.pallets import Pallet
from pinwheel_catalog.inputs.units import Size
from pinwheel_catalog.lookup.matches import Match
from pinwheel_catalog.lookup.show import PatternView, show_match
from pinwheel_catalog.render.pattern_text import (
    box_text,
    largest_box,
    pattern_title,
    stacking_lines,
)
from pinwheel_catalog.render.pictures.svg import Panel, contact_sheet, dimensioned
from pinwheel_catalog.render.words import ARRANGEMENTS, percent, rigidity


def match_sheet(
    matches: Sequence[Match],
    beta: Fraction | None,
    pallet: Pallet | None,
    unit: str,
    title: str,
    held: Size | None,
) -> str:
    if len(matches) > limits.THUMBNAILS:
        raise InputError(
            f"{len(matches):,} matches exceed the limit of {limits.THUMBNAILS:,} for --draw; "
            "add --limit or a filter"
        )
    panels = [
        match_panel(it, show_match(it, beta, pallet, held), beta, unit, held) for it in matches
    ]
    return contact_sheet(panels, title)


def match_panel(
    match: Match, view: PatternView, beta: Fraction | None, unit: str, held: Size | None
) -> Panel:
    state = f"{counted(view.boxes, 'box')}, {rigidity(view.rigid)}"
    captions = [match.notation, state if beta else f"{state} at β = {format_ratio(view.beta)}"]
    if held:
        captions.append(f"{percent(match.utilization)} of the deck covered")
    elif box := largest_box(match, unit):
        captions.append(f"box up to {box} {unit}")
    return Panel(view.placements, view.deck, (*captions, *stacking_lines(match)))


def pattern_panels(view: PatternView) -> list[Panel]:
    """Return the pattern's layer; and, if it is stacked with an image of it, the even layer too."""
    box = f"box {box_text(view)}, β = {format_ratio(view.beta)}"
    if view.even_placements and view.arrangement != "column":
        even = "Even layers", ARRANGEMENTS[str(view.arrangement)]
        return [
            Panel(view.placements, view.deck, ("Odd layers", box)),
            Panel(view.even_placements, view.deck, (*even, *stacking_lines(view))),
        ]
    title = f"{view.notation}: {counted(view.boxes, 'box')}, {rigidity(view.rigid)}"
    return [Panel(view.placements, view.deck, (title, box, *stacking_lines(view)), view._unit)]


def pattern_drawing(view: PatternView) -> str:
    first, *even = panels = pattern_panels(view)
    return contact_sheet(panels, pattern_title(view), cell=450) if even else dimensioned(first)
