from pathlib import Path
from typing import Annotated

from pinwheel_catalog.commands import options
from pinwheel_catalog.commands.options import file_option, option


def build(
    output: Annotated[Path, file_option("FILE.db", "Where to write the catalog.")],
    max_boxes: Annotated[int, option("N", "The most boxes in a pattern, 4 to 300.")] = 76,
    layer_boxes: options.LayerBoxes = None,
    force: options.Force = False,
) -> None:
    """Build a catalog file.

    Example: pinwheel-catalog build --max-boxes 100 --output big.db
    """
    from pinwheel_catalog.builder import build as builder
    from pinwheel_catalog.files import check_suffix
    from pinwheel_catalog.render.terminal.console import note, progress_bar

    check_suffix(output, ".db")
    with progress_bar("Building") as progress:
        builder.build(output, max_boxes, layer_boxes, force=force, progress=progress)
    megabytes = output.stat().st_size / 1e6
    note(f"Wrote {output}: patterns of up to {max_boxes} boxes, {megabytes:.1f} MB", label="")
