from typing import Annotated

import typer

from pinwheel_catalog.commands import options
from pinwheel_catalog.commands.options import Format


def show(
    notation: Annotated[str, typer.Argument(help="A pattern such as 2,3-1x1-1x2.")],
    beta: options.Beta = None,
    box: options.BoxForBeta = None,
    pallet: options.OptionalPallet = None,
    box_height: options.BoxHeight = None,
    max_height: options.MaxHeight = None,
    draw: options.Draw = None,
    unit: options.Unit = None,
    weight_unit: options.NoWeights = None,
    format: options.OutputFormat = Format.table,
    db: options.Db = None,
) -> None:
    """Explain and draw one pattern, of any size.

    Example: pinwheel-catalog show 2,3-1x1-1x2 --box 257x114 --pallet P1210
    """
    from pinwheel_catalog.commands import common
    from pinwheel_catalog.geometry.space import Placement
    from pinwheel_catalog.inputs.plausibility import is_bare, size_warnings
    from pinwheel_catalog.inputs.units import KG_PER, parse_size, parse_unit
    from pinwheel_catalog.lookup import show as planning
    from pinwheel_catalog.render.exports.records import field_names
    from pinwheel_catalog.render.pictures.patterns import pattern_drawing
    from pinwheel_catalog.render.terminal.console import note
    from pinwheel_catalog.render.terminal.pattern import print_pattern
    from pinwheel_catalog.store.format import read_only_uri

    if db:
        read_only_uri(db)  # Patterns are computed, but a wrong --db is still worth an error.
    common.check_drawing(draw, db)
    parse_unit(weight_unit, KG_PER)
    view = planning.show(
        notation,
        beta,
        box=box,
        pallet=pallet,
        unit=unit,
        box_height=box_height,
        max_height=max_height,
    )
    common.note_inverted(beta)
    deck = view._pallet
    common.check_pallet(deck, is_stacked=bool(view.layers))
    if box and deck:
        size = parse_size(box, unit=parse_unit(unit) or "mm")
        common.warn(size_warnings(size, deck, is_bare=is_bare(box, size, unit)))
        common.note_unused_height(size.height, is_stacked=bool(view.layers))
    if view.turned:
        note("the pattern was turned by 90° to fit the pallet.")
    elif deck and not box and deck.alpha > 1 and view.length < view.width:
        note(f"turned by 90°{f', as {view.twin},' if view.twin else ''} it takes a larger box.")
    if draw:
        common.write_drawing(draw, pattern_drawing(view), db)
    if format is Format.table:
        print_pattern(view)
    else:
        common.print_result(view, view.placements, field_names(Placement), format)
