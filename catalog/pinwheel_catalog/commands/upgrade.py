from pathlib import Path
from typing import Annotated

import typer

from pinwheel_catalog.commands import options
from pinwheel_catalog.commands.options import file_option


def upgrade(
    file: Annotated[Path, typer.Argument(help="The catalog, which is only read.", readable=False)],
    output: Annotated[Path, file_option("NEW.db", "Where to write the copy.")],
    layer_boxes: options.LayerBoxes = None,
    force: options.Force = False,
) -> None:
    """Copy an older catalog into the newest format.

    Example: pinwheel-catalog upgrade old.db --output new.db
    """
    from pinwheel_catalog.builder import build as builder
    from pinwheel_catalog.files import check_suffix
    from pinwheel_catalog.render.terminal.console import note, progress_bar
    from pinwheel_catalog.store.format import FORMAT_VERSION

    check_suffix(output, ".db")
    with progress_bar("Solving layers") as progress:
        is_as_built = builder.upgrade(file, output, layer_boxes, force=force, progress=progress)
    if not is_as_built:
        note(
            "the catalog was edited after it was built; so is the copy, for `info --check`.",
            "Warning",
        )
    note(f"Wrote {output} in format {FORMAT_VERSION}", label="")
