from pinwheel_catalog.commands import options
from pinwheel_catalog.commands.options import Format


def pallets(
    unit: options.Unit = None,
    weight_unit: options.WeightUnit = None,
    format: options.OutputFormat = Format.table,
    db: options.Db = None,
) -> None:
    """List the standard pallets.

    Example: pinwheel-catalog pallets --format csv
    """
    from pinwheel_catalog.commands import common
    from pinwheel_catalog.inputs.pallets import PALLETS
    from pinwheel_catalog.inputs.units import (
        KG_PER,
        format_amount,
        format_length,
        format_size,
        parse_unit,
    )
    from pinwheel_catalog.render.terminal.console import say
    from pinwheel_catalog.render.terminal.tables import Column, print_table
    from pinwheel_catalog.store.format import read_only_uri

    unit, weight_unit = parse_unit(unit) or "mm", parse_unit(weight_unit, KG_PER) or "kg"
    if db:
        read_only_uri(db)
    if format is not Format.table:
        names = [
            "code",
            "aliases",
            "length_mm",
            "width_mm",
            "deck_height_mm",
            "weight_kg",
            "safe_load_kg",
        ]
        rows = [(each.code, each.aliases, *each.outline, *each.figures) for each in PALLETS]
        common.print_list([dict(zip(names, row, strict=True)) for row in rows], names, format)
        return
    figures = f"Deck\nheight, {unit}", f"Weight,\n{weight_unit}", f"Safe\nload, {weight_unit}"
    print_table(
        [
            Column("Code"),
            Column("Aliases", minor=1),
            Column("Size"),
            *(Column(each, right=True) for each in figures),
        ],
        (
            [str(each.code), ", ".join(each.aliases), format_size(*each.deck, unit=unit)]
            + [format_length(each.deck_height, unit) if each.deck_height else "-"]
            + [
                format_amount(float(kg / KG_PER[weight_unit])) if kg else "-"
                for kg in (each.weight, each.safe_load)
            ]
            for each in PALLETS
        ),
    )
    say("Typical published values. A dash is not known, and not counted unless you give it.", "dim")
