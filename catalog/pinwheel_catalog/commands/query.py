from collections.abc import Callable
from fractions import Fraction
from functools import partial
from math import prod
from typing import TYPE_CHECKING, Annotated, Any

from pinwheel_catalog import limits
from pinwheel_catalog.commands import options
from pinwheel_catalog.commands.options import Format, flag, option

if TYPE_CHECKING:
    from pinwheel_catalog.lookup.matches import Match
    from pinwheel_catalog.lookup.request import QueryRequest

_WIDER_TOLERANCES = 5, 10, 20, 50, 100  # Per cent.


def query(
    beta: options.Beta = None,
    box: options.BoxForBeta = None,
    pallet: options.OptionalPallet = None,
    fits: Annotated[
        bool, flag("--fits", "The patterns that hold this very --box, the fullest first.")
    ] = False,
    box_height: options.BoxHeight = None,
    max_height: options.MaxHeight = None,
    tolerance: Annotated[
        str | None,
        option(
            "SHARE",
            "How far the layer's shape may be from the pallet's. Default: 5%, or any with --fits.",
            "--tolerance",
            "--lambda",
        ),
    ] = None,
    boxes: Annotated[str | None, option("RANGE", "Box counts: 24, 20-40, 20- or -40.")] = None,
    category: Annotated[str | None, option("NAME", "simple, block, nested or embedded.")] = None,
    rigid: Annotated[bool, flag("--rigid", "Only layers in which no box can slide.")] = False,
    perfect: Annotated[bool, flag("--perfect", "Only layers of just the pallet's shape.")] = False,
    sort: Annotated[str, option("ORDER", "boxes, utilization, deviation or tilt.")] = "boxes",
    limit: options.Limit = None,
    draw: options.Draw = None,
    unit: options.Unit = None,
    weight_unit: options.NoWeights = None,
    format: options.OutputFormat = Format.table,
    db: options.Db = None,
) -> None:
    """List the catalog's pinwheels for a box or a box ratio, and a pallet.

    Example: pinwheel-catalog query --beta 3.5 --pallet P1208
    """
    from pinwheel_catalog.commands import common
    from pinwheel_catalog.inputs.units import KG_PER, parse_unit
    from pinwheel_catalog.lookup.catalog import Catalog
    from pinwheel_catalog.lookup.matches import Match
    from pinwheel_catalog.lookup.request import QueryRequest
    from pinwheel_catalog.lookup.shortlist import fullest_patterns, matches_for
    from pinwheel_catalog.render.exports.records import field_names
    from pinwheel_catalog.render.pattern_text import first_of, query_title
    from pinwheel_catalog.render.terminal.console import note, progress_bar, say
    from pinwheel_catalog.render.terminal.matches import print_matches

    common.check_drawing(draw, db)
    parse_unit(weight_unit, KG_PER)
    asked = QueryRequest.parse(locals())
    ratio, size, deck, unit, held = asked.beta, asked.box, asked.pallet, asked.unit, asked.held
    with Catalog(db) as catalog:
        with progress_bar("Stacking") as progress:
            if fits and format is Format.table:
                matches, in_all = fullest_patterns(catalog, asked, progress)
            else:
                matches, in_all = matches_for(catalog, asked, progress), 0
        common.note_inverted(beta)
        search, flat = partial(matches_for, catalog), asked.unstacked()  # Hints need no stacking.
        fewest, most = asked.boxes or (0, 0)
        if fewest > catalog.max_boxes:
            note(f"No pattern matches. {_past_the_end(catalog.max_boxes, fewest, most)}", label="")
        elif not matches:
            note(f"No pattern matches. {_what_would_match(search, flat)}", label="")
        elif catalog.max_boxes < most < 10**9:
            note(_past_the_end(catalog.max_boxes, fewest, most))
        elif fits and size and deck and prod(deck.deck) / prod(size.base) >= catalog.max_boxes + 1:
            note(f"this catalog ends at {catalog.max_boxes} boxes; `fit` finds fuller pinwheels.")
        holding = _holding(search, flat, matches) if size and deck and not fits else None
    is_stacked = any(match.layers for match in matches)
    common.check_pallet(deck, is_stacked=is_stacked)
    if size and deck and matches:
        common.note_unused_height(size.height, is_stacked=is_stacked)
    title = query_title(matches, ratio, deck, tolerance, unit, perfect=perfect, held=held)
    if len(matches) < in_all or len(matches) == asked.limit:
        title = first_of(title, len(matches))
    if draw:
        from pinwheel_catalog.render.pictures.patterns import match_sheet

        common.write_drawing(draw, match_sheet(matches, ratio, deck, unit, title, held), db)
    if format is not Format.table:
        common.print_list(matches, field_names(Match), format)
    elif matches:
        say(title, "bold")
        print_matches(matches, unit, perfect=perfect, fits=fits)
    if len(matches) < in_all and not limit:
        note(
            f"{in_all:,} patterns hold this box, and only the fuller ones are shown. --limit and "
            "--boxes give others, and --format csv lists all."
        )
    if holding:
        note(holding)


def _past_the_end(max_boxes: int, fewest: int, most: int) -> str:
    wanted, largest = most if most < 10**9 else fewest, limits.CATALOG_BOXES[-1]
    return (
        f"This catalog ends at {max_boxes} boxes. `build --max-boxes {min(wanted, largest)} "
        f"--output big.db` makes a larger one, of at most {largest}; query it with --db big.db."
    )


def _holding(
    search: Callable[..., "list[Match]"], asked: "QueryRequest", listed: "list[Match]"
) -> str:
    """Say how many patterns hold the box itself, for a query that used only the box's ratio."""
    from pinwheel_catalog.inputs.numbers import counted

    holding = {each.notation for each in search(asked._replace(fits=True, tolerance=None))}
    among = len(holding & {each.notation for each in listed})
    verdict = (
        f"{counted(len(holding), 'pattern')} hold{'s' if len(holding) == 1 else ''} this very box"
    )
    cure = f", {among or 'none'} of them in this list; --fits lists them"
    if not holding:
        cure = ", so --fits lists none; `fit` places any box"
    return f"the query uses only the box's ratio. {verdict}{cure}."


def _what_would_match(search: Callable[..., "list[Match]"], asked: "QueryRequest") -> str:
    looser: list[tuple[str, dict[str, Any]]] = []
    if asked.pallet and not asked.perfect:
        looser += [
            (f"With --tolerance {each}%", {"tolerance": Fraction(each, 100)})
            for each in _WIDER_TOLERANCES
        ]
    filters = {"rigid": False, "perfect": False, "category": None, "boxes": None}
    looser[3:3] = [
        (f"Without --{name}", {name: off}) for name, off in filters.items() if getattr(asked, name)
    ]
    looser.append(("With no filter and --tolerance 100%", {**filters, "tolerance": Fraction(1)}))
    for words, change in looser:
        if found := search(asked._replace(**change)):
            return f"{words} the query finds {len(found):,}."
    if asked.fits:
        return "The box is too large for a pinwheel of the catalog; `fit` places any box."
    return "A catalog from `build` with a higher --max-boxes may have some; `fit` takes any box."
